"""Someone else's list of transfer passengers, as our Transfers sheet."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ...intake.schema import TRANSFERS
from ...parsing.cells import Cell, Unreadable, Value, key, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import plain_flight
from ...parsing.table import Table
from ...parsing.times import Habit, Stamp, in_stated_order, parse_stamp
from ..recognition.cell_kinds import Looks
from ..recognition.source_table import SourceTable
from ..recognition.survey import Survey
from .conversion import Conversion, Reader

_FLIGHTS, _DATES = ("From flight", "To flight"), ("From date", "To date")
_OF_ONE_ARRIVAL = ("Arrival", "Arrival date", "Date", "Days", "Valid from", "Period", "Registration")
_BRANCHING = 1.25  # departures for each arrival; a turn has one


def is_no_schedule(transfers: Survey, schedule: Survey) -> bool:
    """A turn has two flights and a count too, but only passengers go on from one arrival to several flights."""
    start, end = (transfers.roles[role] for role in _FLIGHTS)
    headed_as_ours = all(key(transfers.roles[role].text) == key(role) for role in _FLIGHTS)
    if headed_as_ours or key(transfers.grid.name) in TRANSFERS.sheet_keys:
        return True
    columns = [start.number, *(schedule.roles[role].number for role in _OF_ONE_ARRIVAL if role in schedule.roles)]
    days = (one for one in schedule.headings if schedule.look(one) & (Looks.DATE | Looks.WEEK_PATTERN))
    columns += [one.number for one in (*days, *schedule.weekdays.values())]
    rows = (row for number, row in schedule.grid.rows.items() if number > schedule.header.row)
    both = (row for row in rows if all(key(text_of(row.get(one.number))) for one in (start, end)))
    pairs = {(tuple(map(row.get, columns)), row[end.number]) for row in both}
    return len(pairs) > _BRANCHING * len({arrival for arrival, _ in pairs})


def transfer_conversion(source: SourceTable, day_first: bool | None) -> Conversion:
    conversion, table = Conversion(source, TRANSFERS), source.table
    for role in _FLIGHTS:
        conversion.readers[role] = _flight_reader(table, role)
    stamps = {role: _stamps(table, heading) for role in _DATES if (heading := table.heading(role))}
    every = [stamp for column in stamps.values() for stamp in column.values()]
    proven = {bool(stamp.day_first) for stamp in every if not (stamp.day_first and stamp.month_first)}
    for role, column in stamps.items():
        conversion.readers[role] = _date_reader(table, role, column, min(proven) if len(proven) == 1 else day_first)
    return conversion


def _flight_reader(table: Table, role: str) -> Reader:
    text = table.text_reader(role)
    return lambda row: plain_flight(text(row)) or None


def _stamps(table: Table, heading: Heading) -> dict[Cell, Stamp]:
    """Of the cells that have a date."""
    found, habit = {}, Habit.of((), table.grid.date1904)
    for cell in table.distinct(heading):
        with suppress(Unreadable):
            found[cell] = in_stated_order(parse_stamp(cell, habit), heading.text, cell)
    return {cell: stamp for cell, stamp in found.items() if stamp.dated}


def _date_reader(table: Table, role: str, stamps: Mapping[Cell, Stamp], day_first: bool | None) -> Reader:
    """A date that may be read in two ways stays as it was typed, for the dates on Flights to settle."""

    def value(cell: Cell) -> Value:
        stamp = stamps.get(cell)
        if not stamp or stamp.yearless or stamp.offset is not None:
            return text_of(cell)
        day: date | None = stamp.day_first if day_first else stamp.month_first
        if day is None or (day_first is None and stamp.day_first != stamp.month_first):
            return text_of(cell)
        return datetime.combine(day, time()) + timedelta(minutes=round(stamp.minutes or 0))

    values: dict[Cell | None, Value] = {cell: value(cell) for cell in table.distinct(role)}
    return lambda row: values.get(table.cell(row, role))
