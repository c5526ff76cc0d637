"""Reads the tables that `gate-xl new` imports: text files and spreadsheets of any common kind."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import charset_normalizer
from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from ..domain.findings import Findings, refusal
from ..parsing.cells import Cell, Grid, Grids, Source
from .file_reader import FileSource
from .package import OLE, Package, read_bytes

_MAX_TEXT = 30_000_000
_MAX_SPREADSHEET = 100_000_000  # unzipped; these formats are loaded whole
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "gb18030",
    "cp1251",
    "cp1250",
    "cp932",
    "cp949",
    "big5",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp874",
]


def open_foreign(path: Path, findings: Findings, encoding: str | None = None, wanted: tuple[str, ...] = ()) -> Source:
    """By its content, not its name. `wanted` are headers known to be there, which can settle the encoding."""
    data = read_bytes(path)
    if data.startswith(b"PK"):
        package = Package(data, path.name)
        if package.stored_name("xl/workbook.xml"):
            return FileSource(package)
        if sum(info.file_size for info in package.zip.infolist()) > _MAX_SPREADSHEET:
            raise refusal(f"{path.name} unzips to more than the limit of 100 MB; save it as .xlsx or .csv.")
    if data.startswith((b"PK", OLE)):
        return _Calamine(data, path.name)
    if len(data) > _MAX_TEXT:
        raise refusal(f"{path.name} is larger than the limit of 30 MB for a text file.")
    text = _decode(data, path.name, encoding, wanted, findings).rstrip("\x1a\0")
    if "\0" in text or re.match(r"\s*(<|%PDF|\{\\rtf)", text):
        raise refusal(f"{path.name} is neither a text table nor a spreadsheet; open it in Excel and save it as .xlsx.")
    return Grids([_table(text, path.name)])


class _Calamine:
    def __init__(self, data: bytes, name: str) -> None:
        self._damaged = refusal(f"{name} is damaged, or is not a spreadsheet; open it in Excel and save it as .xlsx.")
        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except PasswordError:
            raise refusal(f"{name} is password-protected; save a copy without the password and use that.") from None
        except (CalamineError, zipfile.BadZipFile, OSError):
            raise self._damaged from None
        self.names = self._book.sheet_names

    def grid(self, name: str) -> Grid:
        try:
            return Grid.of(name, self._book.get_sheet_by_name(name).to_python(skip_empty_area=False))
        except CalamineError:
            raise self._damaged from None

    def first_row(self, name: str) -> list[Cell]:
        return list(self.grid(name).rows.get(1, {}).values())


def _decode(data: bytes, name: str, encoding: str | None, wanted: tuple[str, ...], findings: Findings) -> str:
    encoding = encoding or next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if not encoding and data[:2000].count(0) > min(len(data), 2000) / 8:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise refusal(f"There is no encoding “{encoding}”.", "Use a name like utf-8, cp1252 or gbk.") from None
    except UnicodeError:
        if encoding:
            raise refusal(f"{name} is not readable as {encoding} text.", "Name its encoding with --encoding.") from None
    texts = {}
    for codec in _CODE_PAGES:
        with suppress(UnicodeError):
            texts[codec] = data.decode(codec)
    foreign = [header for header in wanted if not header.isascii()]
    if proven := next((text for text in texts.values() if foreign and all(header in text for header in foreign)), None):
        return proven
    # A lone accent between plain letters is Western text, which statistics get wrong on so little evidence.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", data)]
    guess = None
    if "cp1252" not in texts or sum(runs) / len(runs) > 1.5:
        guess = charset_normalizer.from_bytes(data, cp_isolation=list(texts) or None).best()
    codec = guess.encoding if guess else next(iter(texts), "latin-1")
    text = data.decode(codec)
    sample = next(word for word in re.findall(r"[^ \t\r\n,;|\"]+", text) if not word.isascii())
    findings.warn(
        "",
        "",
        f"{name} does not say its encoding. It was read as {codec}, which gives “{sample[:30]}”.",
        "If that is garbled, name the encoding with --encoding.",
    )
    return text


def _table(text: str, name: str) -> Grid:
    declared = re.match(r"sep=(.)\r?\n", text)

    def rows(separator: str, strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)

    def regularity(separator: str) -> int:
        """How many lines agree on a number of fields. A decimal comma cannot agree with the header too."""
        lengths = [len(row) for row in islice(rows(separator), 200) if len(row) > 1]
        return max(Counter(lengths).values(), default=0)

    try:
        separator = declared[1] if declared else max("\t;|,", key=regularity)
        if not regularity(separator) and " " in text.partition("\n")[0].strip():
            gap = " {2,}" if re.search(r"\S {2,}\S", text) else " "
            return Grid.of(name, (re.split(gap, line.strip()) for line in text.splitlines()))
        grid, lines = Grid(name), rows(separator)
        for number, line in enumerate(lines, 1):
            grid.add_row(number, enumerate(line, 1))
            grid.fields |= {number: len(line)} if number in grid.rows else {}
        # A stray quotation mark does no harm, unless it swallows the lines after it.
        if any(isinstance(cell, str) and "\n" in cell for row in grid.rows.values() for cell in row.values()):
            deque(rows(separator, strict=True), 0)
        return grid
    except csv.Error:
        raise refusal(
            f"{name} has a quotation mark that is never closed; mend it, or save the table as .xlsx."
        ) from None
