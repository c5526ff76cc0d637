"""Saves a file whole or not at all, and under another name rather than not at all."""

import errno
import os
import shutil
import stat
import uuid
from collections.abc import Iterator
from pathlib import Path

from ...domain.findings import FileError


def write_atomically(path: Path, data: bytes) -> None:
    path = path.resolve()  # through a link, not over it
    draft = path.with_name(f".gate-xl-{uuid.uuid4().hex[:12]}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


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
