"""Reads the workbook that is open in Excel, unsaved edits included."""

import re
import sys
from datetime import datetime, time, timedelta
from typing import Any

from ...intake.annotations import Annotations
from ...parsing.cells import MAX_CELLS, Cell, Fault, Grid, address, check_extent, epoch
from ..hexadecimal import decoded
from ..number_formats import shown_as, value_shown
from .macros import Macros

_LARGEST_BLOCK = 4 * MAX_CELLS
_FIRST_ROW_COLUMNS = 78
_ODDITY = re.compile(r"(hidden|merge|error|format) \d")


def from_excel(value: Any) -> Any:
    """Undoes what COM does to cells on the way."""
    if isinstance(value, datetime) and value.year < 1950 and value.year != 1904:
        return (value.replace(tzinfo=None) - epoch()) / timedelta(days=1)  # 25:30, not a date
    if type(value) is int and -2_146_826_300 < value < -2_146_826_200:  # an error newer than xlwings' list
        return Fault("#VALUE!")
    return value


class LiveSource:
    """`book` is an xlwings Book."""

    def __init__(self, book: Any) -> None:
        self.book, self.macro = book, Macros(book)
        self.names = [sheet.name for sheet in book.sheets]
        self.date1904 = self.macro.date1904
        self._grids: dict[str, Grid] = {}
        self._first_rows: dict[str, list[Cell]] = {}

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            self._grids[name] = self._read(name)
        return self._grids[name]

    def annotations(self, name: str) -> Annotations:
        rows = self.grid(name).rows
        area = f"A1:{address(*self._extent(name))}"
        # Text that looks like a formula is its own value.
        typed = enumerate(self.book.sheets[name].range(area).formula, 1)
        cells = (((row, column), text) for row, line in typed for column, text in enumerate(line, 1))
        formulas = {at: text for at, text in cells if str(text)[:1] == "=" and rows.get(at[0], {}).get(at[1]) != text}
        if self.macro.are_first:
            return Annotations(formulas, None)
        listed = (line.split(" ") for line in (self.macro("GateXlNotes", name) or "").splitlines())
        return Annotations(formulas, {(int(row), int(column)): decoded(digits) for row, column, digits in listed})

    def as_read(self, name: str) -> Grid | None:
        """What a sheet held, if it has been read."""
        return self._grids.get(name)

    def first_row(self, name: str) -> list[Cell]:
        if name not in self._first_rows:
            self._first_rows[name] = list(
                Grid.of(name, self._values(name, 1, _FIRST_ROW_COLUMNS)).rows.get(1, {}).values()
            )
        return self._first_rows[name]

    def changed(self) -> bool:
        """Whether any sheet that was read now holds something else."""
        return any(self._read(name).rows != grid.rows for name, grid in self._grids.items())

    def _values(self, name: str, rows: int, columns: int) -> list[list[Any]]:
        sheet = self.book.sheets[name]
        try:
            # Not with err_to_str, which fails on the Mac for more than one row. The macro reports errors instead.
            values = sheet.range(f"A1:{address(rows, columns)}").options(ndim=2).value
        except Exception:  # one number that is too large for its date format fails the whole block
            areas = (f"{address(1, column)}:{address(max(rows, 2), column)}" for column in range(1, columns + 1))
            values = list(zip(*(_column(sheet.range(area)) for area in areas), strict=True))[:rows]
        return [[from_excel(value) for value in row] for row in values]

    def _extent(self, name: str) -> tuple[int, int]:
        """The rows and columns that are filled; never one cell alone, whose value would not come as rows."""
        rows, columns, filled = map(int, self.macro("GateXlExtent", name).split(";"))
        check_extent(name, 0, max(filled, rows * columns * MAX_CELLS // _LARGEST_BLOCK))
        return max(rows, 2), max(columns, 2)

    def _read(self, name: str) -> Grid:
        extent = self._extent(name)
        values, hidden, merges = self._values(name, *extent), set(), []
        lines = (self.macro("GateXlOddities", name, f"A1:{address(*extent)}") or "").split("\n")
        for line in filter(_ODDITY.match, lines):  # the first add-in passes on the line feeds in a number format
            kind, *facts = line.split(" ", 3)
            row = int(facts[0])
            if kind == "hidden":
                hidden.add(row)
            elif kind == "merge":
                bottom, right = map(int, facts[2].split())
                merges.append((row, int(facts[1]), bottom, right))
            else:
                cells, column = values[row - 1], int(facts[1]) - 1
                cells[column] = Fault(facts[2] or "#N/A") if kind == "error" else self._shown(cells[column], facts[2])
        grid = Grid.of(name, values)
        grid.hidden_rows, grid.merges, grid.date1904 = hidden, merges, self.date1904
        return grid

    def _shown(self, value: Any, code: str) -> Any:
        if isinstance(value, datetime):
            return value.date() if shown_as(code) == "day" and value.time() == time() else value
        return value_shown(value, shown_as(code), self.date1904) if isinstance(value, float) else value


def _column(cells: Any) -> list[Any]:
    """Failing its values, those without formats, in which a date is a number."""
    try:
        return [value for (value,) in cells.options(ndim=2).value]
    except Exception:
        return [value for (value,) in (cells.api.value2.get() if sys.platform == "darwin" else cells.api.Value2)]
