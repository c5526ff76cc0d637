"""Tells an output that is still as gate-xl wrote it from one that somebody has saved since."""

import hashlib
import zipfile

from .package import CONTENT_TYPES, Package, rels_name

_OWN_WORK = b"gate-xl"  # in the zip's comment, which no spreadsheet keeps


def stamp(archive: zipfile.ZipFile, is_copy: bool) -> None:
    """A workbook that is written in place may have something that is nowhere else, so it never counts as a copy."""
    archive.comment = _OWN_WORK + (b" copy " + _digest(archive) if is_copy else b"")


def is_untouched_copy(package: Package) -> bool:
    if package.zip.comment:
        return package.zip.comment == _OWN_WORK + b" copy " + _digest(package.zip)
    # Earlier releases left no stamp, but nothing else puts the parts in their order.
    names = package.zip.namelist()
    return [names[0], *names[-2:]] == [CONTENT_TYPES, package.workbook_part, rels_name(package.workbook_part)]


def _digest(archive: zipfile.ZipFile) -> bytes:
    parts = sorted((entry.filename, entry.CRC) for entry in archive.infolist())
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16].encode()
