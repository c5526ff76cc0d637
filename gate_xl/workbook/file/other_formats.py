"""Reads xls, ods and xlsb files, with their merged cells, error cells and hidden rows."""

import io
import struct
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from lxml import etree

from ...domain.findings import InputError, refusal
from ...parsing.cells import ERROR_VALUES, SCHEDULE_LIMITS, Cell, Fault, Grid, Grids, Percent, Source
from ..number_formats import shown_as, value_shown
from .binary_sheets import add_marks, sheet_parts
from .package import OLE, PARSING, Package

_MAX_UNZIPPED = 100_000_000  # these formats are loaded whole
_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_COLUMNS = 1024


def read_spreadsheet(data: bytes, name: str) -> Source:
    if data.startswith(OLE):
        return Grids(_xls(data, name))
    package = Package(data, name)
    if sum(info.file_size for info in package.zip.infolist()) > _MAX_UNZIPPED:
        raise refusal(f"{name} unzips to more than the limit of 100 MB; save it as .xlsx or .csv.")
    return Grids(_ods(package) if package.stored_name("content.xml") else _xlsb(data, package))


def _damaged(name: str) -> InputError:
    return refusal(f"{name} is damaged, or is not a spreadsheet; open it in Excel and save it as .xlsx.")


def _locked(name: str) -> InputError:
    return refusal(f"{name} is password-protected; save a copy without the password and use that.")


def _xls(data: bytes, name: str) -> Iterator[Grid]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, LookupError, ValueError, AssertionError) as error:
        raise (_locked if "encrypted" in str(error) else _damaged)(name) from None
    codes = (book.format_map.get(style.format_key) for style in book.xf_list)
    formats = [shown_as(code.format_str or "") if code else "" for code in codes]

    def value(cell: Any) -> object:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            shown = formats[cell.xf_index] or ("date" if cell.ctype == xlrd.XL_CELL_DATE else "")
            return value_shown(cell.value, shown, bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Fault(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        grid = Grid.of(sheet.name, (map(value, row) for row in sheet.get_rows()), limits=SCHEDULE_LIMITS)
        grid.merges = [(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        grid.hidden_rows = {number + 1 for number, row in sheet.rowinfo_map.items() if row.hidden}
        grid.date1904 = bool(book.datemode)
        yield grid


def _ods(package: Package) -> Iterator[Grid]:
    if package.stored_name("META-INF/manifest.xml") and b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise _locked(package.name)
    with package.guard():
        grid, number = Grid(""), 1
        tags = (f"{_TABLE}table", f"{_TABLE}table-row")
        for event, element in etree.iterparse(package.open("content.xml"), ("start", "end"), tag=tags, **PARSING):
            if element.tag == tags[0] and event == "start":
                grid, number = Grid(element.get(f"{_TABLE}name", ""), limits=SCHEDULE_LIMITS), 1
            elif element.tag == tags[0]:
                yield grid
            elif event == "end":
                repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                cells = list(_ods_cells(element, number, grid))
                for row in range(number, number + repeats) if cells else ():
                    grid.add_row(row, cells)
                    if element.get(f"{_TABLE}visibility", "visible") != "visible":
                        grid.hidden_rows.add(row)
                number += repeats
                element.clear()


def _ods_cells(row: Any, number: int, grid: Grid) -> Iterator[tuple[int, object]]:
    """Notes the row's merged cells in the grid on the way."""
    column = 1
    for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        value = _ods_value(cell) if cell.tag == f"{_TABLE}table-cell" else None
        if value is not None:
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                grid.merges.append((number, column, number + height - 1, column))
            yield from ((one, value) for one in range(column, min(column + repeats, _MOST_COLUMNS + 1)))
        column += repeats


def _ods_value(cell: Any) -> object:
    for space in cell.iter(f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        space.text = "\n" if space.tag.endswith("break") else " "
    kind, text = (
        cell.get(f"{_OFFICE}value-type"),
        "\n".join("".join(p.itertext()) for p in cell.iterchildren(f"{_TEXT}p")),
    )
    if cell.get(f"{_CALC}value-type") == "error":
        return Fault(text if text in ERROR_VALUES else "#VALUE!")
    if kind in ("float", "currency", "percentage"):
        number = float(cell.get(f"{_OFFICE}value"))
        padded = text.isdigit() and text.startswith("0") and int(text) == number > 0
        return text if padded else Percent(number) if kind == "percentage" else number
    if kind == "date":
        moment = datetime.fromisoformat(cell.get(f"{_OFFICE}date-value"))
        return moment if ":" in text or moment.hour or moment.minute else moment.date()
    if kind == "time":
        hours, minutes, seconds = cell.get(f"{_OFFICE}time-value").strip("-PTS").replace("M", "H").split("H")
        return value_shown((float(hours) + float(minutes) / 60 + float(seconds) / 3600) / 24, "date", False)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return text or None


def _xlsb(data: bytes, package: Package) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        parts = sheet_parts(package)
        for sheet in book.sheet_names:
            rows: list[list[Cell]] = book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)  # type: ignore[assignment]
            grid = Grid.of(sheet, rows, limits=SCHEDULE_LIMITS)
            add_marks(grid, package.read(parts[sheet]))
            yield grid
    except PasswordError:
        raise _locked(package.name) from None
    except (CalamineError, zipfile.BadZipFile, OSError, struct.error, LookupError, ValueError):
        raise _damaged(package.name) from None
