"""Files that another process holds."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class BusyError(Exception):
    """Another process has the lock."""


@contextmanager
def exclusive(path: Path) -> Iterator[None]:
    """The system frees the lock however the process ends."""
    with path.open("a") as lock:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise BusyError from None
        yield


def in_use(path: Path) -> bool:
    """Windows lets nobody write to an open add-in, a running program or a loaded library."""
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    except FileNotFoundError:
        pass
    return False
