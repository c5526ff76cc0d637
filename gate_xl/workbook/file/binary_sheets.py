"""What the reader of xlsb files leaves out: merged cells, error cells and hidden rows. The records are [MS-XLSB]'s."""

import posixpath
import struct
from collections.abc import Iterator

from ...parsing.cells import Fault, Grid
from .package import Package

_ROW, _ERROR, _FORMULA_ERROR, _SHEET, _MERGE = 0, 3, 11, 156, 176
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ROW_FLAGS, _HIDDEN = 11, 0x10  # the byte of a row's record, and its bit
_AFTER_CELL = 8  # bytes of a cell's column and style, or of a sheet's state and number


def sheet_parts(package: Package) -> dict[str, str]:
    """The part of the zip that holds each sheet, by the sheet's name."""
    links = package.tree("xl/_rels/workbook.bin.rels")
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    parts = {}
    for kind, body in _records(package.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, end = _text(body, _AFTER_CELL)
            parts[_text(body, end)[0]] = targets[link]
    return parts


def add_marks(grid: Grid, part: bytes) -> None:
    row = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0] + 1
            if len(body) > _ROW_FLAGS and body[_ROW_FLAGS] & _HIDDEN:
                grid.hidden_rows.add(row)
        elif kind in (_ERROR, _FORMULA_ERROR):
            column = struct.unpack_from("<I", body)[0] + 1
            grid.rows.setdefault(row, {})[column] = Fault(_ERRORS.get(body[_AFTER_CELL], "#VALUE!"))
        elif kind == _MERGE:
            top, bottom, left, right = (number + 1 for number in struct.unpack_from("<4I", body))
            grid.merges.append((top, left, bottom, right))
    grid.rows = dict(sorted(grid.rows.items()))


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(data):
        kind, position = _number(data, position)
        size, position = _number(data, position)
        yield kind, data[position : position + size]
        position += size


def _number(data: bytes, position: int) -> tuple[int, int]:
    """Seven bits to a byte, the lowest first; and where it ends."""
    number = shift = 0
    while data[position] & 0x80:
        number |= (data[position] & 0x7F) << shift
        position, shift = position + 1, shift + 7
    return number | data[position] << shift, position + 1


def _text(body: bytes, position: int) -> tuple[str, int]:
    """A text with its length before it; and where it ends."""
    end = position + 4 + 2 * struct.unpack_from("<I", body, position)[0]
    return body[position + 4 : end].decode("utf-16-le"), end
