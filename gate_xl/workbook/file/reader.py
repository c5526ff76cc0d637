"""Reads the cells of an .xlsx or .xlsm file.

openpyxl's reader cannot tell a formula without a saved value from a blank in one pass, and takes many
seconds over a million formatted empty rows. So the sheet XML is streamed here, and openpyxl reads the
formats, dates and addresses in it.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.utils.escape import unescape

from ...domain.findings import refusal
from ...intake.annotations import Annotations
from ...parsing.cells import LIST_LIMITS, SHEET_LIMITS, Cell, Fault, Grid, Limits, check_extent, limits_of
from ..number_formats import shown_as, value_shown
from .annotations import read_annotations
from .package import MAIN, PARSING, Package

_CHUNK, _FIRST_CHUNK = 1 << 18, 1 << 13  # bytes; often only a sheet's first row is wanted
_LONGEST_ROW = 30_000_000
_ROW = re.compile(rb"<(?:\w+:)?row r=")
_VALUE = re.compile(rb"[<:][vt]>[^<]")
_CONTENT = (b"v>", b"is>", b"<f", b":f", b"sheetData")
_VALUE_TAG, _INLINE_TAG, _TEXT_TAG = (f"{{{MAIN}}}{tag}" for tag in ("v", "is", "t"))
_ASIAN_DATE_FORMATS = {*range(27, 37), *range(50, 59)}


class FileSource:
    def __init__(self, package: Package, limits: Limits = SHEET_LIMITS) -> None:
        self.package, self._limits = package, limits
        self.names = list(package.sheets)
        properties = package.tree(package.workbook_part).find("{*}workbookPr")
        self.date1904 = properties is not None and properties.get("date1904") in ("1", "true")
        self._grids: dict[str, Grid] = {}
        self._first_rows: dict[str, list[Cell]] = {}
        self._strings: list[str] = []
        self._unread_strings = self._shared_strings()

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            self._grids[name] = self._read(name, None)
        return self._grids[name]

    def first_row(self, name: str) -> list[Cell]:
        if name not in self._first_rows:
            self._first_rows[name] = list(self._read(name, 1).rows.get(1, {}).values())
        return self._first_rows[name]

    def annotations(self, name: str) -> Annotations:
        return read_annotations(self.package, self.package.sheets[name].part)

    def _read(self, name: str, last_row: int | None) -> Grid:
        grid, number = Grid(name, date1904=self.date1904, limits=self._limits), 0
        link = self.package.sheets[name]
        with self.package.guard():
            if not last_row and link.kind == "worksheet" and limits_of(name, self._limits).rows == LIST_LIMITS.rows:
                self._count_rows(name, link.part)
            for element in self._elements(link.part) if link.kind == "worksheet" else ():
                if element.tag.endswith("mergeCell"):
                    left, top, right, bottom = range_boundaries(element.get("ref", ""))
                    grid.merges += [(top, left, bottom, right)] if top and left else []
                    continue
                number = int(element.get("r", number + 1))
                if last_row and number > last_row:
                    break
                grid.add_row(number, self._cells(element))
                if number in grid.rows and element.get("hidden") in ("1", "true"):
                    grid.hidden_rows.add(number)
        return grid

    def _count_rows(self, name: str, part: str) -> None:
        """Refuses too long a list in a fraction of the time that parsing it would take."""
        filled, rest = 0, b""
        with self.package.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                *rows, rest = (rest[-_CHUNK:] + chunk).split(b"row>")
                filled += sum(1 for row in rows if _VALUE.search(row))
                check_extent(name, filled, 0, self._limits)

    def _elements(self, part: str) -> Iterator[Any]:
        parser = etree.XMLPullParser(tag=("{*}row", "{*}mergeCell"), **PARSING)
        pending, unparsed, size = b"", 0, _FIRST_CHUNK
        with self.package.open(part) as stream:
            while True:
                chunk, size = stream.read(size), _CHUNK
                data = pending + chunk
                starts = [match.start() for match in _ROW.finditer(data, max(len(data) - 4096, 1))] if chunk else []
                cut = starts[-1] if starts else len(data)
                data, pending = data[:cut], data[cut:]
                # Whole rows with nothing but formatting in them never reach the parser.
                if not (starts and _ROW.match(data) and not any(mark in data for mark in _CONTENT)):
                    parser.feed(data)
                    unparsed += len(data)
                for _, element in parser.read_events():
                    yield element
                    unparsed = 0
                    _forget(element)
                if unparsed > _LONGEST_ROW:
                    raise refusal(
                        f"{self.package.name} has a row larger than the limit of 30 MB; "
                        "copy the data to a new workbook."
                    )
                if not chunk:
                    break
        parser.close()

    def _cells(self, row: Any) -> Iterator[tuple[int, Any]]:
        column = 0
        for cell in row:
            reference = cell.get("r")
            column = column_index_from_string(reference.rstrip("0123456789")) if reference else column + 1
            if len(cell):
                yield column, self._value(cell)

    def _value(self, cell: Any) -> Any:
        kind, last = cell.get("t", "n"), cell[-1]
        if kind == "inlineStr" and (inline := last if last.tag == _INLINE_TAG else cell.find("{*}is")) is not None:
            return _text(inline)
        text = last.text or "" if last.tag == _VALUE_TAG else cell.findtext("{*}v")  # a search by name is slow
        if not text:
            unsaved = cell.find("{*}f") is not None and not (kind == "str" and text is not None)
            return Fault() if unsaved else None
        if kind == "s":
            return self._string(int(text))
        if kind != "n":
            convert = {"b": lambda flag: flag in ("1", "true"), "e": Fault, "d": from_ISO8601}.get(kind, unescape)
            return convert(text)
        try:
            number = float(text)
        except ValueError:  # some programs write NULL where a number should be
            return text
        if self._never_calculated and not number and cell.find("{*}f") is not None:
            return Fault()
        shown = self._formats.get(cell.get("s"))
        return value_shown(number, shown, self.date1904) if shown else number

    @cached_property
    def _never_calculated(self) -> bool:
        """XlsxWriter saves 0 for every formula and asks Excel to calculate on opening. That 0 is no value."""
        calculation = self.package.tree(self.package.workbook_part).find("{*}calcPr")
        asks = calculation is not None and calculation.get("fullCalcOnLoad") in ("1", "true")
        return asks and calculation.get("calcId") == "124519"

    def _string(self, index: int) -> str:
        while len(self._strings) <= index and (text := next(self._unread_strings, None)) is not None:
            self._strings.append(text)
        return self._strings[index]

    def _shared_strings(self) -> Iterator[str]:
        """Read only as far as needed: the user's other sheets may hold millions."""
        if part := self.package.linked("sharedStrings"):
            size = 0
            for _, element in etree.iterparse(self.package.open(part), tag="{*}si", **PARSING):
                text = _text(element)
                if (size := size + len(text) + 60) > 300_000_000:
                    raise refusal(
                        f"{self.package.name} holds more text than the limit of 300 MB; "
                        "copy the data to a new workbook."
                    )
                yield text
                _forget(element)

    @cached_property
    def _formats(self) -> dict[str | None, str]:
        """How each style shows a number."""
        part = self.package.linked("styles")
        if not part:
            return {}
        styles = self.package.tree(part)
        codes = BUILTIN_FORMATS | {
            int(f.get("numFmtId")): f.get("formatCode") for f in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        formats: dict[str | None, str] = {}
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            number = int(style.get("numFmtId", 0))
            code = codes.get(number) or ""
            formats[str(index)] = "date" if not code and number in _ASIAN_DATE_FORMATS else shown_as(code)
        return formats


def _text(element: Any) -> str:
    """Plain and rich text, without the phonetic guides of East Asian workbooks."""
    if len(element) == 1 and (only := element[0]).tag == _TEXT_TAG:
        text: str = only.text or ""
    else:
        text = "".join(run.text or "" for run in (*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t")))
    return unescape(text) if "_x" in text else text


def _forget(element: Any) -> None:
    element.clear()
    while element.getprevious() is not None:
        del element.getparent()[0]
