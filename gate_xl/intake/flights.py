"""The Flights sheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean

from ..domain.findings import Findings
from ..domain.problem import Skipped, Turn
from ..domain.sizes import LETTERS, Size, rank
from ..domain.words import count
from ..parsing.cells import fold, quoted, text_of
from ..parsing.names import GateNames, Types
from ..parsing.table import Table
from ..parsing.timeline import Entry, Timeline
from ..parsing.values import PAX, parse_flag
from .rule_columns import Traits

_NEEDS_TIME = "Type the time, or mark the row Skip."
# A lone Date column is the arrival's. The departure follows it, past midnight if need be.
DATE_COLUMNS = {"Arrival": ("Arrival date", "Date"), "Departure": ("Departure date",)}


def read_times(table: Table, row: int, timeline: Timeline) -> tuple[Entry | None, Entry | None]:
    entries = []
    for name, dates in DATE_COLUMNS.items():
        stamp = table.stamp(row, name, dates, _NEEDS_TIME)
        if stamp and stamp.minutes is None:
            table.error(row, name, f"{quoted(table.cell(row, name))} has no time of day.", "Add the time.")
            stamp = None
        entries.append(table.entry(row, name, stamp, timeline))
    return entries[0], entries[1]


def check_time_columns(table: Table, entries: list[Entry]) -> None:
    arrival, departure = table.heading("Arrival"), table.heading("Departure")
    if arrival and departure and len({heading.unit in ("utc", "gmt", "z") for heading in (arrival, departure)}) > 1:
        fault = f"Only one of {quoted(arrival.text)} and {quoted(departure.text)} is in UTC."
        table.error(table.header.row, arrival, fault, "Give both in local time.")
    if entries and all(entry.stamp.dated and not entry.stamp.minutes for entry in entries):
        table.error(table.header.row, "Arrival", "These columns hold dates, but no times of day.", "Add the times.")
    table.check_dates(entries)


class FlightRows:
    """Read in two steps, since no time can be placed before all the workbook's times are known."""

    def __init__(self, table: Table, timeline: Timeline) -> None:
        self.table = table
        self._skipped = {row for row in table.rows if table.read(row, "Skip", parse_flag)}
        self.rows = [row for row in table.rows if row not in self._skipped]
        self._times = {row: read_times(table, row, timeline) for row in self.rows}
        with table.quietly():  # nothing in a skipped row is a fault
            self._times |= {row: read_times(table, row, Timeline(Findings())) for row in self._skipped}
        check_time_columns(table, [entry for row in self.rows for entry in self._times[row] if entry])

    def turns(
        self, timeline: Timeline, day_start: Entry | None, types: Types | None, gates: GateNames | None, traits: Traits
    ) -> list[Turn]:
        """`types` is None when no rule needs sizes; `gates` is None when that sheet could not be read."""
        table = self.table
        timed = {row: (a, d) for row in self.rows for a, d in [self._times[row]] if a and d}
        minutes = dict(zip(timed, timeline.place_stays(list(timed.values()), day_start), strict=True))
        turns = []
        for row in self.rows:
            flight = table.text(row, "Flight") or table.text(row, "Departure flight")
            if table.cell(row, "Flight") is None and not flight:
                table.text(row, "Flight", "Type the flight number, or mark the row Skip.")
            turns.append(
                Turn(
                    flight,
                    *minutes.get(row, (0, 0)),
                    size=_size(table, row, types) if types else None,
                    traits=traits.of_row(row),
                    fixed_gate=table.read(row, "Fixed gate", gates.parse) if gates else None,
                    current_gate=_current_gate(table, row, gates) if gates else None,
                    departure_flight=text_of(table.cell(row, "Departure flight")),
                    aircraft=text_of(table.cell(row, "Aircraft")),
                    row=row,
                )
            )
        _check_repeats(table, [turn for turn in turns if turn.row in minutes])
        return turns

    def skipped(self, timeline: Timeline) -> list[Skipped]:
        listed = []
        for row in sorted(self._skipped):
            for entry in filter(None, self._times[row]):
                entry.day = entry.stamp.day_first if entry.stamp.day_first == entry.stamp.month_first else None
            arrival, departure = map(timeline.glance, self._times[row])
            listed.append(Skipped(text_of(self.table.cell(row, "Flight")), arrival, departure, row))
        return listed


def _size(table: Table, row: int, types: Types) -> Size | None:
    heading = table.heading("Size")
    if heading is None or table.cell(row, "Size") is None:
        if table.cell(row, "Aircraft") is None:
            column = "Size" if heading else "Aircraft" if table.heading("Aircraft") else ""
            if column:
                table.error(row, column, "The gates have sizes, but this turn has none.", "Fill in Size or Aircraft.")
        return table.read(row, "Aircraft", types.parse)
    size = table.read(row, "Size", partial(types.parse_size, unit=heading.unit))
    name = text_of(table.cell(row, "Aircraft"))
    of_type = types.find(name) if name else None
    if size and of_type:
        if size.is_class and size.least <= of_type.span < size.span:
            return replace(of_type, label=f"{size.label}, {of_type.label}")  # the same class, known more exactly
        if not size.least - 0.5 <= of_type.span <= size.span + 0.5 and (size.is_class or of_type.span > size.span):
            fault = f"Size {size.label} was used, but a {name} has a span of {of_type.label}."
            table.warn(row, "Size", fault, "Correct one of them, or clear Size.")
    return size


def _current_gate(table: Table, row: int, gates: GateNames) -> int | None:
    text = table.text(row, "Current gate")
    position = gates.find(text) if text else None
    if text and position is None:
        table.warn(
            row,
            "Current gate",
            f"There is no gate {quoted(text)}, so this cell is not used.",
            "Use a name from the Gates sheet.",
        )
    return position


def _check_repeats(table: Table, turns: Sequence[Turn]) -> None:
    first_row: dict[tuple[str, int], int] = {}
    for turn in turns:
        if turn.flight and (first := first_row.setdefault((fold(turn.flight), turn.arrival), turn.row)) != turn.row:
            fault = f"{turn.flight} is also in {table.address(first, 'Flight')}, with the same arrival."
            table.error(turn.row, "Flight", fault, "Delete one of the rows, or mark it Skip.")


def with_passengers(table: Table, turns: list[Turn], matter: bool) -> list[Turn]:
    """`matter` is whether any objective counts passengers; if not, missing counts need no warning."""
    columns = [name if table.filled(name) else "Pax" for name in ("Arriving pax", "Departing pax")]
    if not any(map(table.filled, columns)):
        if matter and turns:
            fault = "There are no passenger counts, so each turn counts as one passenger."
            table.warn(table.header.row, "Arriving pax", fault, "Fill in Arriving pax and Departing pax.")
        return turns
    counts = {name: _counts(table, name, turns) for name in dict.fromkeys(columns)}
    if single := table.heading("Pax") if "Pax" in columns and table.filled("Pax") else None:
        sides = " and the ".join(
            side for side, name in zip(("arriving", "departing"), columns, strict=True) if name == "Pax"
        )
        table.warn_heading(single, f"{quoted(single.text)} was used for the {sides} passengers.", "")
    elif "Pax" in columns and matter:
        empty = ("Arriving pax", "Departing pax")[columns.index("Pax")]
        table.warn(table.header.row, empty, f"There are no {empty} counts, so they count as 0.", "Fill them in.")
    return [
        replace(turn, arriving_pax=arriving, departing_pax=departing)
        for turn, arriving, departing in zip(turns, counts[columns[0]], counts[columns[1]], strict=True)
    ]


def _counts(table: Table, name: str, turns: list[Turn]) -> list[float]:
    parse = table.number_parser(name, PAX)
    counts = [table.read(turn.row, name, parse) for turn in turns]
    groups = [rank(turn.size, LETTERS) if turn.size else -1 for turn in turns]
    known = defaultdict(list)
    for group, pax in zip(groups, counts, strict=True):
        if pax is not None:
            known[group].append(pax)
    if not known:
        return [0.0] * len(turns)
    means = {group: fmean(figures) for group, figures in known.items()}
    overall = fmean(pax for pax in counts if pax is not None)
    for turn, group in zip(turns, groups, strict=True):
        if table.cell(turn.row, name) is None:
            basis = count(len(known[group]), "turn") + " of its size" if group in means else "all turns"
            fault = f"The count is blank, so the mean of {basis} was used: {means.get(group, overall):.0f}."
            table.warn(turn.row, name, fault, "Type the count, or 0 if nobody is on board.")
    return [means.get(group, overall) if pax is None else pax for group, pax in zip(groups, counts, strict=True)]
