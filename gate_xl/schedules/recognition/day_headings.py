"""Gives every row its date, where the source states each day only once."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, pairwise

from ...parsing.cells import Cell, Grid, text_of
from ...parsing.headers import Header, Heading
from ...parsing.times import is_date

_DATES = ("Date", "Arrival date", "Departure date")
_LONGEST_LINE = 10  # words
_TIMES = ("Arrival", "Departure", "Time")


def date_in(cell: Cell) -> Cell | None:
    """The cell if it is a date, or the date in a line such as 'Flights of 15 June 2026'."""
    words = text_of(cell).strip("-=*#: ").split()[:_LONGEST_LINE]
    spans = sorted(combinations(range(len(words) + 1), 2), key=lambda span: span[0] - span[1])
    return next(filter(is_date, (cell, *(" ".join(words[start:end]).strip("(),") for start, end in spans))), None)


def with_day_headings(grid: Grid, header: Header) -> Grid:
    """Dates that stand alone on a line above their flights become a column, which is added to the header."""
    days = {n: day for n, row in grid.rows.items() if len(row) == 1 and (day := date_in(row[min(row)]))}
    if not days:
        return grid
    body = {n: row for n, row in grid.rows.items() if n > header.row and len(row) > 1}
    if not body or min(days) > min(body) or not header.row < max(days) < max(body):
        return grid
    if any(is_date(cell) for row in body.values() for cell in row.values()):
        return grid
    dates = (heading.number for heading in header.headings if heading.text.casefold() == "date")
    column = next(dates, 1 + max(heading.number for heading in header.headings))
    if any(column in row for row in body.values()):
        return grid
    rows: dict[int, dict[int, Cell]] = {}
    day = days[min(days)]
    for number, row in grid.rows.items():
        day = days.get(number, day)
        if number not in days:
            rows[number] = row | {column: day} if number in body else row
    if all(heading.number != column for heading in header.headings):
        header.headings.append(Heading(column, "Date"))
    return replace(grid, rows=rows)


def filled_down(grid: Grid, header: Header, used: Mapping[str, Heading]) -> tuple[Grid, list[int]]:
    """A copy in which a blank date is the one above, and the rows that had one."""
    dates = [used[role].number for role in _DATES if role in used]
    times = [used[role].number for role in _TIMES if role in used]
    if len(dates) != 1 or used.keys() & {"Valid from", "Valid to", "Period"}:
        return grid, []
    (column,) = dates
    body = {n: row for n, row in grid.rows.items() if n > header.row}
    # Where other rows repeat their date, a blank is an omission.
    if any(one == other for one, other in pairwise(row[column] for row in body.values() if column in row)):
        return grid, []
    rows, filled = dict(grid.rows), []
    day: Cell | None = None
    for number, row in body.items():
        day = row.get(column, day)
        if day is None or not is_date(day):
            continue
        if row.keys() == {column}:
            del rows[number]
        elif column not in row and len(row) > 1 and any(time in row for time in times):
            rows[number] = row | {column: day}
            filled.append(number)
    return (replace(grid, rows=rows) if filled else grid), filled
