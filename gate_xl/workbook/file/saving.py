"""Saves a file whole or not at all, and under another name rather than not at all."""

import errno
import os
import re
import shutil
import stat
import sys
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from ...domain.findings import FileError

_DRAFT = re.compile(r"\.gate-xl-[0-9a-f]{12}\.tmp")


def write_atomically(path: Path, data: bytes) -> None:
    path = path.resolve()  # through a link, not over it
    _remove_abandoned_drafts(path.parent)
    draft = path.with_name(f".gate-xl-{uuid.uuid4().hex[:12]}.tmp")
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):  # some file shares have no locks
                _lock(stream)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            if sys.platform == "win32":  # which cannot rename an open file
                stream.close()
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _lock(stream: BinaryIO) -> None:
    """Raises OSError if another process has the file. Windows needs no lock: it will not delete an open file."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _remove_abandoned_drafts(folder: Path) -> None:
    """Deletes the drafts of runs that were killed while they wrote."""
    for draft in folder.glob(".gate-xl-*.tmp"):
        if _DRAFT.fullmatch(draft.name) and draft.is_file():
            with suppress(OSError):
                with draft.open("rb") as stream:
                    _lock(stream)
                draft.unlink()


def free_names(path: Path) -> Iterator[Path]:
    numbered = (path.with_name(f"{path.stem} ({number}){path.suffix}") for number in range(2, 10_000))
    return (candidate for candidate in (path, *numbered) if not candidate.exists())


def _obstacle(path: Path) -> str:
    if not path.exists():
        return ""
    if not path.stat().st_mode & stat.S_IWUSR or not os.access(path, os.W_OK):
        return "is read-only"
    # On a Mac or a file share, only the lock file shows that a workbook is open.
    locks = (f"~${path.name}", f".~lock.{path.name}#")
    return "is open in another program" if any(path.with_name(lock).exists() for lock in locks) else ""


def save(path: Path, data: bytes, keep_because: str = "") -> tuple[Path, str]:
    """The path written and, if that is not `path`, a sentence that says why."""
    reason = keep_because or _obstacle(path)
    if not reason:
        try:
            write_atomically(path, data)
            return path, ""
        except OSError as error:
            locked = error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY)
            reason = "is locked or read-only" if locked else f"cannot be written ({error.strerror})"
    for place in (path, Path.home() / path.name):
        try:
            write_atomically(other := next(free_names(place)), data)
        except OSError:
            continue
        return other, f"{path.name} {reason}, so the workbook was saved as {other}."
    raise FileError(f"{path} {reason}, and no other place could be written to. Choose one with -o.")
