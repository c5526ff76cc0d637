"""Cells as the reader sees them, whether they came from a file, from Excel or from a DataFrame."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from difflib import get_close_matches
from functools import lru_cache
from numbers import Number
from typing import Any, NamedTuple, Protocol

from ..domain.findings import refusal

MAX_ROWS = 50_000
MAX_CELLS = 1_500_000
ERROR_VALUES = frozenset(
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!", "#FIELD!"]
)
_TEXTS_REMEMBERED = 16_384  # a season repeats a few thousand names in millions of cells
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\u00ad"))


@dataclass(frozen=True)
class Fault:
    """A cell with an error value or, when `code` is empty, a formula that has no saved value."""

    code: str = ""


class Percent(float):
    """A number that its cell shows as a percentage: 0.02 for 2%."""


class Day(datetime):
    """A date whose cell shows no time of day."""


Cell = str | float | bool | datetime | timedelta | Fault
Value = str | float | datetime | timedelta | None  # what we write to a cell


def epoch(date1904: bool = False) -> datetime:
    """The moment that Excel counts days from."""
    return datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)


class Unreadable(Exception):
    """One cell's fault and its remedy."""

    def __init__(self, fault: str, remedy: str) -> None:
        super().__init__(fault, remedy)
        self.fault, self.remedy = fault, remedy


class Limits(NamedTuple):
    rows: int
    cells: int
    why: str
    remedy: str = "Split the schedule into shorter periods."


SHEET_LIMITS = Limits(MAX_ROWS, MAX_CELLS, "far past the limit of 10,000 turns and 600 gates")
MAX_LIST_ROWS = 200_000  # of Transfers or Distances. A large hub has 60,000 transfers in a week.
SCHEDULE_LIMITS = Limits(500_100, 12_000_000, "past the limit of 500,000 movements")  # with room for titles
LIST_LIMITS = Limits(
    MAX_LIST_ROWS + 100,
    MAX_CELLS,
    "the limit for transfers and for distances",
    "Keep the transfers of a shorter period, with one row for each pair of flights; or give distances as a grid.",
)
LIST_FILE_LIMITS = LIST_LIMITS._replace(cells=SCHEDULE_LIMITS.cells)  # a file may have columns that we do not need


@dataclass
class Grid:
    """The cells of one sheet that hold something. Rows and columns count from 1."""

    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
    date1904: bool = False
    fields: dict[int, int] = field(default_factory=dict)  # of a text file: how many each line has
    limits: Limits = SHEET_LIMITS
    _cells: int = 0

    def add_row(self, number: int, values: Iterable[tuple[int, Any]]) -> None:
        row = {column: cell for column, value in values if (cell := to_cell(value)) is not None}
        if row:
            self.rows[number] = row
            self._cells += len(row)
            check_extent(self.name, len(self.rows), self._cells, self.limits)

    @classmethod
    def of(
        cls, name: str, rows: Iterable[Iterable[Any]], top: int = 1, left: int = 1, limits: Limits = SHEET_LIMITS
    ) -> "Grid":
        grid = cls(name, limits=limits)
        for number, values in enumerate(rows, top):
            grid.add_row(number, enumerate(values, left))
        return grid


def limits_of(sheet: str, limits: Limits) -> Limits:
    """A workbook's Transfers and Distances may be longer than its other sheets."""
    return LIST_LIMITS if limits is SHEET_LIMITS and re.search("transfer|distance", key(sheet)) else limits


def check_extent(sheet: str, rows: int, cells: int, limits: Limits = SHEET_LIMITS) -> None:
    if rows <= limits.rows and cells <= limits.cells:
        return
    limits = limits_of(sheet, limits)
    if rows > limits.rows or cells > limits.cells:
        extent = (
            f"{limits.rows // 1000 * 1000:,} filled rows" if rows > limits.rows else f"{limits.cells:,} filled cells"
        )
        raise refusal(f"The sheet has more than {extent}, {limits.why}.", limits.remedy, sheet)


class Source(Protocol):
    """A workbook whose sheets are read only when asked for."""

    @property
    def names(self) -> list[str]: ...

    def grid(self, name: str) -> Grid: ...

    def first_row(self, name: str) -> list[Cell]: ...


class Grids:
    """A source made of grids in memory."""

    def __init__(self, grids: Iterable[Grid]) -> None:
        self._grids = {grid.name: grid for grid in grids}
        self.names = list(self._grids)

    def grid(self, name: str) -> Grid:
        return self._grids[name]

    def first_row(self, name: str) -> list[Cell]:
        return list(self._grids[name].rows.get(1, {}).values())


@lru_cache(maxsize=_TEXTS_REMEMBERED)
def _text_cell(text: str) -> Cell | None:
    """Remembered, so that equal texts are also one object in memory."""
    return Fault(text) if text in ERROR_VALUES else text if tidy(text) else None


_AS_THEY_ARE = (bool, Fault, Percent)


def to_cell(value: Any) -> Cell | None:
    if isinstance(value, str):
        return _text_cell(value)
    if value is None or isinstance(value, _AS_THEY_ARE):
        return value
    if isinstance(value, (float, Number)):  # the first is far quicker to see
        number = float(value)  # type: ignore[arg-type]
        return None if number != number else number if abs(number) < 1e300 else Fault("#NUM!")
    if isinstance(value, datetime | timedelta):
        return value
    if isinstance(value, date):
        return Day(value.year, value.month, value.day)
    if isinstance(value, time):
        return datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    return to_cell(str(value))


@lru_cache(maxsize=_TEXTS_REMEMBERED)
def tidy(text: str) -> str:
    """Without invisible characters, and with plain single spaces."""
    return " ".join(text.translate(_INVISIBLE).split())


@lru_cache(maxsize=_TEXTS_REMEMBERED)
def fold(text: str) -> str:
    """For comparing values: case and character width do not count."""
    return tidy(unicodedata.normalize("NFKC", text)).casefold()


@lru_cache(maxsize=_TEXTS_REMEMBERED)
def key(text: str) -> str:
    """For comparing headers and names of things: only letters and digits count."""
    return re.sub(r"[\W_]", "", fold(text))


@lru_cache(maxsize=_TEXTS_REMEMBERED)
def bare(text: str) -> str:
    """For comparing words of any language: a `key` whose Latin and Greek letters have no accents."""
    letters = unicodedata.normalize("NFD", key(text).replace("ı", "i"))
    return unicodedata.normalize("NFC", re.sub("(?<=[a-zα-ω])[\u0300-\u036f]+", "", letters))


def text_of(cell: Cell | None) -> str:
    """A cell as its user would type it: gate 101 is '101', not '101.0'."""
    match cell:
        case None:
            return ""
        case str():
            return tidy(cell)
        case bool():
            return "TRUE" if cell else "FALSE"
        case Fault(code):
            return code or "(no saved value)"
        case datetime():
            return cell.isoformat(" ", "minutes")
        case timedelta():
            return "{:02d}:{:02d}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return f"{cell:.15g}"


def quoted(cell: Cell | None) -> str:
    text = text_of(cell)
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def sound(cell: Cell) -> Cell:
    """The cell, unless it is a fault."""
    if not isinstance(cell, Fault):
        return cell
    if cell.code:
        raise Unreadable(f"The cell shows the error {cell.code}.", "Mend its formula, or type the value.")
    raise Unreadable("The cell has a formula but no saved value.", "Open the workbook in Excel and save it.")


def suggestion(text: str, known: Mapping[str, str], cutoff: float = 0.75, most: int = 1) -> str:
    """'Did you mean …?' with the closest names in `known` (key: name), if any is close."""
    close = get_close_matches(key(text)[:60], known, most, cutoff)
    return f"Did you mean {' or '.join(f'“{known[one]}”' for one in close)}? " if close else ""


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(65 + digit) + letters
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"
