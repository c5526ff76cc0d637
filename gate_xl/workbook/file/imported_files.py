"""Opens the files that are imported: text and spreadsheets of any common kind, packed or not."""

import codecs
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path

from ...domain.findings import Findings, refusal
from ...parsing.cells import SCHEDULE_LIMITS, Limits
from ...parsing.delimited import check_lines
from ...parsing.encoding import guess_text
from ...parsing.json_tables import is_json
from ...schedules.request import ENCODINGS, Choice, Request
from ...schedules.sources.documents import Document
from .other_formats import read_spreadsheet
from .package import OLE, Package, read_bytes
from .reader import FileSource

_MAX_TEXT = 120_000_000  # 500,000 records of SSIM
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")  # PK alone may be the start of flight PK301
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NO_TABLE = re.compile(
    r"\s*(<|%PDF|\{\\rtf|MIME-Version:|From: <?Saved by)|(?s:.{0,2000})<(html|table)\b", re.IGNORECASE
)


def open_foreign(path: Path, request: Request, findings: Findings, limits: Limits = SCHEDULE_LIMITS) -> Document:
    """By its content, not its name."""
    data, name = _unpacked(read_bytes(path), path.name), path.name
    fingerprint = hashlib.sha256(data).hexdigest()[:16]
    if data.startswith(_ZIP):
        package = Package(data, name)
        if package.stored_name("xl/workbook.xml"):
            return Document(name, FileSource(package, limits), fingerprint)
    if data.startswith((*_ZIP, OLE)):
        return Document(name, read_spreadsheet(data, name), fingerprint)
    if len(data) > _MAX_TEXT:
        raise refusal(f"{name} is larger than the limit of 120 MB for a text file.", "Use a file for a shorter period.")
    text = _decode(data, name, request, findings).rstrip("\x1a\0")
    if "\0" in text or _NO_TABLE.match(text):
        raise refusal(f"{name} is neither a text table nor a spreadsheet; open it in Excel and save it as .xlsx.")
    if limits is not SCHEDULE_LIMITS and not is_json(text):
        check_lines(text, name, limits)
    return Document(name, text, fingerprint)


def _unpacked(data: bytes, name: str) -> bytes:
    """The content of a .gz, or of a .zip with one file in it; only as much as shows that it is too large."""
    try:
        if data.startswith(_GZIP):
            return gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_TEXT + 1)
        if data.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(data))
            files = [one for one in archive.infolist() if not one.is_dir() and not one.filename.startswith("__MACOSX")]
            if len(files) == 1:
                return archive.open(files[0]).read(_MAX_TEXT + 1)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, NotImplementedError):
        raise refusal(f"{name} is damaged or cut short; save or download it again.") from None
    return data


def _decode(data: bytes, name: str, request: Request, findings: Findings) -> str:
    encoding = request.encoding or next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if not encoding and data[:2000].count(0) > min(len(data), 2000) / 8:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise request.ask(f"There is no encoding “{encoding}”.", Choice.ENCODING, ENCODINGS) from None
    except UnicodeError:
        if encoding:
            raise request.ask(f"{name} is not readable as {encoding} text.", Choice.ENCODING, ENCODINGS) from None
    if request.usual_encoding:
        return _decode(data, name, replace(request, encoding=request.usual_encoding), findings)
    # Headers that the user has named can settle it.
    named = (part.strip() for listed in request.columns.values() for one in listed for part in one.headers.split("+"))
    text, codec = guess_text(data, [header for header in named if not header.isascii()])
    if not codec:
        return text
    sample = next(word for word in re.findall(r"[^ \t\r\n,;|\"]+", text) if not word.isascii())
    findings.warn(
        "",
        "",
        f"{name} does not say its encoding. It was read as {codec}, which gives “{sample[:30]}”.",
        f"If that is garbled, name the encoding: for example, {request.how_to((Choice.ENCODING, 'cp1251'))}.",
    )
    return text
