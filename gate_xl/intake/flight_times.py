"""The two times of a row of flights, and which of them it has."""

from ..parsing.cells import quoted
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, cancelled_sides, is_absent
from ..parsing.table import Table
from ..parsing.timeline import Entry, Sides, Timeline
from ..parsing.times import could_be_typed_hours, lacks_time

AS_SCHEDULED = tuple(f"{side} as scheduled" for side in SIDES)  # where an update keeps the first times
FLIGHT_COLUMNS = {ARRIVAL: "Flight", DEPARTURE: "Departure flight"}
# A lone Date column is the arrival's. The departure follows it, past midnight if need be.
DATE_COLUMNS = {ARRIVAL: ("Arrival date", "Date"), DEPARTURE: ("Departure date",)}


def sides_meant(table: Table, row: int) -> set[str]:
    """The sides that a row has, or should have: with both its flights named, or no time at all, it needs both."""
    timed = {side for side in SIDES if not is_absent(table.cell(row, side))}
    both_named = not any(is_absent(table.cell(row, name)) for name in FLIGHT_COLUMNS.values())
    return set(SIDES) if both_named or not timed else timed


def date_columns(table: Table, row: int, side: str) -> tuple[str, ...]:
    alone = side == DEPARTURE and (is_absent(arrival := table.cell(row, ARRIVAL)) or cancelled_sides(arrival))
    return (*DATE_COLUMNS[side], *DATE_COLUMNS[ARRIVAL]) if alone else DATE_COLUMNS[side]


def read_times(table: Table, row: int, timeline: Timeline, sides: set[str]) -> Sides:
    entries: list[Entry | None] = []
    for side in SIDES:
        stamp = None
        if side in sides and is_absent(table.cell(row, side)):
            _report_blank_time(table, row, side)
        elif side in sides:
            stamp = table.stamp(row, side, date_columns(table, row, side))
        if stamp and (stamp.minutes is None or lacks_time(table.cell(row, side))):
            table.error(row, side, f"{quoted(table.cell(row, side))} has no time of day.", "Add the time.")
            stamp = None
        if stamp and could_be_typed_hours(cell := table.cell(row, side)):
            fault = (
                f"This time was read as {quoted(cell)}, past midnight. Excel also makes that of hours typed with a dot."
            )
            table.warn(row, side, fault, "If that is how it was typed, type it again with a colon.")
        entries.append(table.entry(row, side, stamp, timeline))
    return entries[0], entries[1]


def _report_blank_time(table: Table, row: int, side: str) -> None:
    if heading := table.heading(side):
        remedy = "Type the time, or mark the row Skip."
        if not all(is_absent(table.cell(row, name)) for name in SIDES):
            meant = "is already there" if side == ARRIVAL else "stays"
            remedy = f"Type the time. If the aircraft {meant}, clear {FLIGHT_COLUMNS[side]} too."
        table.error(row, side, f"{heading.text} is blank.", remedy)


def check_time_columns(table: Table, entries: list[Entry]) -> None:
    arrival, departure = table.heading("Arrival"), table.heading("Departure")
    if arrival and departure and len({heading.unit in ("utc", "gmt", "z") for heading in (arrival, departure)}) > 1:
        fault = f"Only one of {quoted(arrival.text)} and {quoted(departure.text)} is in UTC."
        table.error(table.header.row, arrival, fault, "Give both in local time.")
    if entries and all(entry.stamp.dated and not entry.stamp.minutes for entry in entries):
        table.error(table.header.row, "Arrival", "These columns hold dates, but no times of day.", "Add the times.")
    table.check_dates(entries)
