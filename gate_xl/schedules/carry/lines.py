"""The rows of an input sheet as they stand, whatever faults they have."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from ...domain.clock import DAY
from ...domain.findings import Findings
from ...domain.problem import DEBOARDING, Problem, Skipped, Turn, parts_bound
from ...intake.annotations import Annotations
from ...intake.flights import FlightRows
from ...intake.previous_plan import Label
from ...intake.rule_columns import Traits
from ...intake.schema import FLIGHTS
from ...intake.settings import read_settings
from ...intake.usual_gates import flight_key
from ...parsing.cells import Cell, Fault, Grid, Value, epoch, key, text_of
from ...parsing.headers import find_header
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, is_absent, registration_of
from ...parsing.table import Table
from ...parsing.timeline import Timeline
from ..movement import Moment
from ..rotations.local_time import datetime_of

IN, OUT = EACH_SIDE = range(len(SIDES))  # places in a pair of legs


class Leg(NamedTuple):
    number: str  # in one spelling; the registration where there is none
    minute: int  # on the wall clock, from the year 1 if it has a date


Legs = tuple[Leg | None, Leg | None]


@dataclass(eq=False)
class Line:
    """Its cells, formulas and notes go by `column_key`."""

    row: int = 0  # where it stands; for a new line, in the import's own order
    cells: dict[str, Value] = field(default_factory=dict)
    formulas: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    label: Label = field(default_factory=lambda: Label("", None, None))
    legs: Legs = (None, None)
    skipped: bool = False

    def __getitem__(self, header: str) -> Value:
        return self.cells.get(column_key(header))

    def text(self, header: str) -> str:
        return text_of(self[header])

    @property
    def name(self) -> str:
        return self.label.flight or f"row {self.row}"


@dataclass
class Lines:
    """A sheet's."""

    lines: list[Line] = field(default_factory=list)
    headers: dict[int, str] = field(default_factory=dict)  # by column: our own spelling, or else the sheet's
    problem: Problem = field(default_factory=lambda: Problem((), ()))  # of Flights: its turns and settings, no gates
    now_cell: tuple[str, str] = ("", "")  # the sheet and the cell of that setting


def column_key(header: str) -> str:
    return key(header) or header


def side_of(column: str) -> int | None:
    """The side that a column is about, if it is about one."""
    if key(column) == "flight":
        return IN
    parts = parts_bound(column)
    return None if len(parts) > 1 else IN if parts == (DEBOARDING,) else OUT


def terminal_header(side: int) -> str:
    return f"{SIDES[side]} terminal"


def token(value: Cell | Value) -> str:
    """For comparing: the same for a value as we write it and as Excel hands it back."""
    value = value - epoch() if isinstance(value, datetime) else value
    value = value / timedelta(days=1) if isinstance(value, timedelta) else value
    return str(round(value * DAY)) if isinstance(value, float | int) else text_of(value)


def is_dated(minute: int) -> bool:
    return Moment(minute).dated


def time_value(minute: int) -> Value:
    """A leg's minute as a cell that is read back as the same."""
    if is_dated(minute):
        return datetime_of(minute)
    days, minutes = divmod(minute, DAY)
    return f"{text_of(timedelta(minutes=minutes))}{days:+d}" if days else timedelta(minutes=minutes)


def time_text(minute: int) -> str:
    return text_of(timedelta(minutes=minute % DAY))


def minutes_of(lines: Iterable[Line], side: int) -> list[int]:
    return [leg.minute for line in lines if (leg := line.legs[side])]


def read_lines(table: Table, annotations: Annotations) -> Lines:
    """Every row under the header that has a value, a formula or a note. A note on the header is that of row 0."""
    headers = {heading.number: heading.text for heading in table.header.headings}
    headers |= {heading.number: table.layout[name].header for name, heading in table.header.used.items()}
    lines: dict[int, Line] = {}
    placed = [*annotations.formulas, *(annotations.notes or ())]
    filled = {column for row, cells in table.grid.rows.items() if row > table.header.row for column in cells}
    keys: dict[int, str] = {}
    for column in range(1, max([*headers, *filled, *(column for _, column in placed)]) + 1):
        header = headers.get(column, f"Column {column}")
        headers[column] = f"{header} {column}" if column_key(header) in keys.values() else header
        keys[column] = column_key(headers[column])
    for row, cells in table.grid.rows.items():
        if row > table.header.row:
            lines[row] = Line(row, {keys[column]: _value(cell) for column, cell in cells.items()})
    for (row, column), formula in annotations.formulas.items():
        if row > table.header.row:
            lines.setdefault(row, Line(row)).formulas[keys[column]] = formula
    for (row, column), note in (annotations.notes or {}).items():
        row = row if row > table.header.row else 0
        lines.setdefault(row, Line(row)).notes[keys[column]] = note
    return Lines([lines[row] for row in sorted(lines)], headers)


def _value(cell: Cell) -> Value:
    return None if cell == Fault() else text_of(cell) if isinstance(cell, Fault | bool) else cell


def read_flight_lines(table: Table, annotations: Annotations, settings: Table | None) -> Lines:
    """With their times, as the workbook's reader places them. A row whose times cannot be read has no legs."""
    sheet, timeline = read_lines(table, annotations), Timeline(Findings())
    with table.quietly():
        given = read_settings(settings, {}, timeline, Findings())
        rows = FlightRows(table, timeline)
        timeline.settle_dates(given.day_first)
        turns = rows.turns(timeline, given.times.get("day_start"), None, None, Traits(table, Findings()))
        turns = [turn for turn in turns if turn.arrival < turn.departure or not (turn.arrives and turn.departs)]
        skipped = rows.skipped(timeline)
    clock = timeline.clock
    sheet.problem = Problem((), tuple(turns), given.settings(timeline, Findings()), skipped=tuple(skipped), clock=clock)
    sheet.now_cell = given.places.get("now", sheet.now_cell)
    origin, by_row = clock.origin.toordinal() * DAY if clock.origin else 0, {line.row: line for line in sheet.lines}
    listed: list[Turn | Skipped] = [*turns, *skipped]
    for turn in listed:
        line = by_row[turn.row]
        arrival, departure = (None if minute is None else origin + clock.wall(minute) for minute in turn.times)
        line.label, line.legs = Label(turn.flight, arrival, departure), _legs(line, arrival, departure)
    for turn in skipped:
        by_row[turn.row].skipped = True
    return sheet


def _legs(line: Line, arrival: int | None, departure: int | None) -> Legs:
    inbound, outbound = ("" if is_absent(line[name]) else line.text(name) for name in ("Flight", "Departure flight"))
    tail = registration_of(line["Registration"])
    return (
        None if arrival is None else Leg(flight_key(inbound) or tail, arrival),
        None if departure is None else Leg(flight_key(outbound or inbound) or tail, departure),
    )


def lines_of_columns(columns: Mapping[str, Sequence[Value]], settings: Table | None) -> Lines:
    """Of a Flights sheet that is yet to be written."""
    headers = list(dict.fromkeys(["Flight", ARRIVAL, DEPARTURE, *columns]))
    length = len(next(iter(columns.values()), ()))
    rows = zip(*(columns.get(header, [None] * length) for header in headers), strict=True)
    return lines_of_grid(Grid.of(FLIGHTS.name, [headers, *rows]), settings)


def lines_of_grid(grid: Grid, settings: Table | None) -> Lines:
    header = find_header(grid, FLIGHTS)
    assert header
    return read_flight_lines(Table(grid, FLIGHTS, header, Findings()), Annotations({}, {}), settings)
