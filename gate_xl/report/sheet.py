"""A sheet described in plain data, for either way of writing a workbook.

Formats apply to whole areas, and no layout has more areas on a larger day. That keeps down the
number of calls to Excel.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from textwrap import wrap
from typing import Literal, NamedTuple, TypeVar
from unicodedata import east_asian_width

from ..intake.sheets import MARK
from ..parsing.cells import Fault, Grid, Value, address, column_letters, epoch

T = TypeVar("T")

NAVY, LIGHT_BLUE, PALE, LINE = "1F4E79", "BDD7EE", "F2F5F9", "D0D7E0"
INK, GREY, WHITE, RED, AMBER, PALE_AMBER = "1A1A1A", "595959", "FFFFFF", "D92B1F", "F4B183", "FDE9D9"
LINK = "0563C1"
FONT = "Calibri"
TEXT = "@"
TITLE_ROW, NOTE_ROW = 1, 2  # of an output sheet. A banner takes the place of its first note.
PLAIN_WIDTH = 9.0  # characters, of a column that is given none

_BLANK_ROWS = 1  # above a table or a heading
_WIDEST_TEXT, _TALLEST_ROW = 40, 400  # characters that a column grows to; points, which is Excel's limit or near it
_LETTER_WIDTH = 1.1  # of a name in capitals, in the digits that widths are counted in
_WRAPS_AT_SIZE, _BOLD_FITS = 11.5, 0.93  # the font size at which a column holds its width in letters; bold holds less
_LINE_HEIGHT = 1.3  # times the font size
_LONGEST_CELL = 32_000  # characters; Excel's limit is a little more


@dataclass(frozen=True)
class Style:
    format: str = TEXT
    size: int = 10
    bold: bool = False
    color: str = INK
    fill: str = ""
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    line: bool = False  # under each row
    inset: bool = False  # keeps text clear of a number on its left


TITLE = Style(size=16, bold=True, color=NAVY)
NOTE = Style(color=GREY)
SECTION = Style(size=12, bold=True, color=NAVY)
HEADER = Style(bold=True, color=WHITE, fill=NAVY, wrap=True)
BODY = Style(line=True)
PROSE = Style(line=True, wrap=True)
LARGE, SMALL = 11, 9  # font sizes: for what people type or read first, and for the Gantt's labels
ENTRY = Style(fill="FFF9E5", line=True)  # a cell for the user to fill
BANNER = Style(bold=True, color=RED, fill=PALE_AMBER)  # not white, as it runs on over the next cells


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"


class Rule(NamedTuple):
    """A conditional format. Its formula is written for the area's first cell, and the first match wins."""

    area: Area
    formula: str
    fill: str
    color: str = INK
    bold: bool = False
    bar: bool = False  # a white edge above and below parts it from the next row


class Chart(NamedTuple):
    kind: Literal["column", "stacked", "scatter"]
    title: str
    x_title: str
    y_title: str
    x: Area  # one column
    series: Area  # a column each, with their names in the first row
    at: tuple[int, int]
    y_format: str = "General"
    x_format: str = "General"
    size: tuple[int, int] = (440, 270)  # points
    x_scale: tuple[float, float] | None = None
    y_scale: tuple[float, float] | None = None
    x_step: float = 0  # between the labels of a scatter chart; 0 leaves it to Excel
    y_step: float = 0
    label_every: int = 0  # categories; likewise
    lines: int = 0  # how many of the last series are lines over the stack
    marks_last: bool = False  # the last series is a ring round one point, or a pale top to the stack
    source: str = ""  # the sheet that has the figures, if it may be another


SERIES_COLORS = (NAVY, "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00", "000000", "999999", "0072B2", "B8A900")
STACK_COLORS = (NAVY, "4F86B8", "8FB8DE", "B7B7A4", "6B705C", "DDBEA9")  # neighbours differ in grey too
LINE_COLORS = ("D55E00", "E69F00", "009E73", "CC79A7", "999999", "000000")  # the last line is black
RING_SIZE = 16
SERIES_MARKERS = ("circle", "square", "triangle", "diamond")


class Validation(NamedTuple):
    area: Area
    title: str
    hint: str
    choices: str = ""  # a formula for the drop-down
    between: tuple[float, float] | None = None
    strict: bool = False


class Edit(NamedTuple):
    """A new value for one cell of a sheet that otherwise stays as it is."""

    sheet: str
    row: int
    column: int
    value: Value
    style: Style | None = None  # None keeps the cell's own


class Field(NamedTuple):
    """A column of a table."""

    header: str
    width: float
    format: str = TEXT
    wrap: bool = False


@dataclass
class Sheet:
    title: str
    cells: dict[tuple[int, int], Value] = field(default_factory=dict)
    styles: list[tuple[Area, Style]] = field(default_factory=list)  # areas do not overlap
    widths: dict[int, float] = field(default_factory=dict)  # in characters; 0 hides the column
    rules: list[Rule] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    links: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)  # to a sheet and a cell
    frozen: tuple[int, int] = (0, 0)  # rows and columns, which also repeat on every printed page
    filtered: Area | None = None
    printed: Area | None = None
    page_breaks: tuple[int, ...] = ()  # after these columns; without any, the sheet is fitted to one page wide
    row_breaks: tuple[int, ...] = ()  # a page ends after each of these rows
    zoom: int = 100  # percent, for printing with page breaks
    portrait: bool = False
    one_page: bool = False
    padding: float = 5  # points, in each row besides its text
    merges: list[Area] = field(default_factory=list)  # each within one row
    hidden: bool = False
    empty: bool = False  # it has nothing to show, so it is added hidden
    is_copy: bool = False  # of the user's rows, which the same write replaces
    validations: list[Validation] = field(default_factory=list)
    # Only input sheets use these.
    column_styles: dict[int, Style] = field(default_factory=dict)
    gridlines: bool = False
    # Only an import uses these, for what the planner had in the cells. A formula's last value is in `cells`.
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: dict[tuple[int, int], str] = field(default_factory=dict)

    @classmethod
    def headed(cls, title: str, *notes: str) -> "Sheet":
        """An output sheet: its title, with the mark that makes it ours, and lines of explanation."""
        sheet = cls(title)
        sheet.write(TITLE_ROW, 1, [[f"{MARK} {title}"]], TITLE)
        sheet.write(NOTE_ROW, 1, [[note] for note in notes], NOTE)
        return sheet

    @property
    def last_row(self) -> int:
        return max((area.bottom for area, _ in self.styles), default=0)

    def grid(self) -> Grid:
        """As the reader will find it."""
        rows: dict[int, list[tuple[int, Value | Fault]]] = defaultdict(list)
        unsaved = dict.fromkeys(self.formulas, Fault())
        for (row, column), value in sorted((unsaved | self.cells).items()):
            rows[row].append((column, value))
        grid = Grid(self.title)
        for row, values in rows.items():
            grid.add_row(row, values)
        return grid

    def write(self, top: int, left: int, rows: Sequence[Sequence[Value]], style: Style | None = None) -> None:
        for row, values in enumerate(rows, top):
            for column, value in enumerate(values, left):
                if value is not None and value != "" and value == value:  # NaN is a blank too
                    self.cells[row, column] = value
        if style and rows:
            self.styles.append((Area(top, left, top + len(rows) - 1, left + max(map(len, rows)) - 1), style))

    def table(self, top: int, fields: Sequence[Field], rows: Iterable[Sequence[Value]], left: int = 1) -> Area:
        """Returns the area of the rows under the header."""
        listed = list(rows)
        body = Area(top + 1, left, top + max(len(listed), 1), left + len(fields) - 1)
        self.write(top, left, [[field.header for field in fields], *listed])
        for column, column_field in enumerate(fields, left):
            width = column_field.width
            if width and column_field.format == TEXT and not column_field.wrap:
                longest = max((text_width(row[column - left]) for row in listed), default=0)
                width = max(width, min(longest * _LETTER_WIDTH + 2, _WIDEST_TEXT))
            self.widths[column] = max(width, self.widths.get(column, 0))
        looks = [
            replace(BODY, format=one.format, wrap=one.wrap, align="left" if one.format == TEXT else "right")
            for one in fields
        ]
        looks[1:] = [replace(look, inset=look.align == "left" != before.align) for before, look in pairwise(looks)]
        for first, last, style in runs(looks, left):
            self.styles.append((Area(body.top, first, body.bottom, last), style))
        for first, last, style in runs([replace(HEADER, align=look.align, inset=look.inset) for look in looks], left):
            self.styles.append((Area(top, first, top, last), style))
        return body

    def main_table(self, fields: Sequence[Field], rows: Iterable[Sequence[Value]]) -> Area:
        """The table under the title and its notes. Its header stays in view."""
        top = self.last_row + 1 + _BLANK_ROWS
        self.frozen, listed = (top, 0), list(rows)
        self.empty = not listed
        return self.table(top, fields, listed)

    def section(self, heading: str, fields: Sequence[Field], rows: Iterable[Sequence[Value]], gap: int = 2) -> Area:
        """A table under a heading, below everything so far."""
        top = self.last_row + gap
        self.write(top, 1, [[heading]], SECTION)
        return self.table(top + 1, fields, rows)


def runs(values: Sequence[T], first: int) -> list[tuple[int, int, T]]:
    """First position, last position and value of each run of equal values."""
    found = []
    for value, group in groupby(values):
        length = len(list(group))
        found.append((first, first + length - 1, value))
        first += length
    return found


def width_runs(sheet: Sheet) -> list[tuple[int, int, float]]:
    widths = [sheet.widths.get(column, PLAIN_WIDTH) for column in range(1, max(sheet.widths, default=0) + 1)]
    return runs(widths, 1)


def row_heights(sheet: Sheet) -> dict[int, float]:
    """Points, with room for wrapped text. Previews and LibreOffice do not always work them out."""
    heights: dict[int, float] = {}
    merged = {
        (one.top, one.left): sum(sheet.widths.get(c, PLAIN_WIDTH) for c in range(one.left, one.right + 1))
        for one in sheet.merges
    }
    for area, style in sheet.styles:
        fits = _WRAPS_AT_SIZE / style.size * (_BOLD_FITS if style.bold else 1)
        for row in range(area.top, area.bottom + 1):
            lines = 1
            for column in range(area.left, area.right + 1) if style.wrap else ():
                text, width = (
                    sheet.cells.get((row, column)),
                    merged.get((row, column)) or sheet.widths.get(column, PLAIN_WIDTH),
                )
                if width and text and isinstance(text, str):
                    lines = max(lines, len(wrap(text, max(int((width - 1 - style.inset) * fits), 1))))
            needed = lines * style.size * _LINE_HEIGHT + sheet.padding
            heights[row] = min(max(heights.get(row, 0), needed), _TALLEST_ROW)
    return heights


def text_width(value: Value) -> int:
    """In characters; East Asian ones take two."""
    if not isinstance(value, str):
        return 0
    return len(value) + (0 if value.isascii() else sum(east_asian_width(letter) in "WF" for letter in value))


def series_color(chart: Chart, index: int) -> str:
    columns = chart.series.right - chart.series.left + 1 - chart.lines
    if index >= columns:
        return LINE_COLORS[-1 if index - columns == chart.lines - 1 else index - columns]
    if chart.marks_last and index == columns - 1:
        return LINE if chart.kind == "stacked" else RED
    return STACK_COLORS[index] if chart.kind == "stacked" else SERIES_COLORS[index % len(SERIES_COLORS)]


def anchored(area: Area, column: int) -> str:
    """One column of an area, as an absolute reference."""
    letters = column_letters(column)
    return f"${letters}${area.top}:${letters}${area.bottom}"


def stored(value: Value, date1904: bool) -> str | float | None:
    """A value as Excel keeps it: times are numbers of days."""
    if isinstance(value, datetime):
        value = value - epoch(date1904)
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    return value[:_LONGEST_CELL] if isinstance(value, str) else value
