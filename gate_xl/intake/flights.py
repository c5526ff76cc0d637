"""The Flights sheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ..domain.findings import Findings
from ..domain.problem import Skipped, Turn
from ..domain.sizes import Size
from ..domain.words import count, listing
from ..parsing.cells import fold, key, quoted, text_of
from ..parsing.names import GateNames, Types, type_key
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, is_absent
from ..parsing.table import Table
from ..parsing.timeline import Entry, Sides, Timeline
from ..parsing.times import Stamp
from ..parsing.values import parse_flag
from .cancellations import Cancellations, status_headings
from .common_errors import say_common_errors_once
from .flight_times import FLIGHT_COLUMNS, check_time_columns, read_times, sides_meant
from .rule_columns import Traits

UNNAMED = "Unnamed"  # and a number: the name of a turn that has no other
_SIZED_BY = ("Size", "Aircraft")


class FlightRows:
    """Read in two steps, since no time can be placed before all the workbook's times are known."""

    def __init__(self, table: Table, timeline: Timeline) -> None:
        self.table = table
        self._skipped = {row for row in table.rows if table.read(row, "Skip", parse_flag)}
        self._sides = {row: sides_meant(table, row) for row in table.rows}
        self.cancelled = self._cancellations()
        flying = {row: sides - self.cancelled.get(row, set()) for row, sides in self._sides.items()}
        self._skipped |= {row for row in self.cancelled if not flying[row]}
        self.rows = [row for row in table.rows if row not in self._skipped]
        self._times = {row: self._live_times(row, timeline, flying[row]) for row in self.rows}
        with table.quietly():  # nothing in a skipped row is a fault
            self._times |= {row: read_times(table, row, Timeline(Findings()), set(SIDES)) for row in self._skipped}
        self._sides = flying
        check_time_columns(table, [entry for row in self.rows for entry in self._times[row] if entry])

    def _live_times(self, row: int, timeline: Timeline, flying: set[str]) -> Sides:
        arrival, departure = read_times(self.table, row, timeline, flying)
        if ARRIVAL in self.cancelled.get(row, ()):
            # The departure's day still follows from the arrival that it was to have.
            with self.table.quietly():
                arrival = read_times(self.table, row, timeline, {ARRIVAL})[0]
        return arrival, departure

    def _cancellations(self) -> dict[int, set[str]]:
        table = self.table
        statuses = Cancellations(table, status_headings(table))
        rows = [row for row in table.rows if row not in self._skipped]
        for row in rows:
            if heading := statuses.mention(row):
                fault = f"{quoted(table.cell(row, heading))} speaks of a cancellation, but the turn was planned."
                table.warn(row, heading, fault, "If it does not fly, mark the row Skip.")
        cancelled = {row: sides for row in rows if (sides := statuses.sides(row) & self._sides[row])}
        names = [
            self._name(row, self._sides[row]) + ("" if sides == self._sides[row] else f" ({min(sides).lower()} only)")
            for row, sides in cancelled.items()
        ]
        if names:
            fault = f"Cancelled, and so not planned: {listing(names, 12)}."
            table.warn(min(cancelled), "Flight", fault, "To plan one after all, clear its status.")
        return cancelled

    def _number(self, row: int, side: str) -> str:
        name = FLIGHT_COLUMNS[side]
        return "" if is_absent(self.table.cell(row, name)) else self.table.text(row, name)

    def _name(self, row: int, sides: set[str]) -> str:
        numbers = [self._number(row, side) for side in (SIDES if ARRIVAL in sides else reversed(SIDES))]
        return numbers[0] or numbers[1] or text_of(self.table.cell(row, "Registration"))

    def turns(
        self, timeline: Timeline, day_start: Entry | None, types: Types | None, gates: GateNames | None, traits: Traits
    ) -> list[Turn]:
        """`types` is None when no rule needs sizes; `gates` is None when that sheet could not be read.

        Until `with_holds`, a one-sided turn has the minute of its one movement on both sides.
        """
        table = self.table
        timed = {row: times for row in self.rows if sum(map(bool, times := self._times[row])) >= len(self._sides[row])}
        minutes = dict(zip(timed, timeline.place_stays(list(timed.values()), day_start), strict=True))
        current = _current_gates(table, self.rows, gates) if gates else {}
        turns = []
        unknown_types: dict[str, list[int]] = defaultdict(list)
        if types and len(self.rows) > 1 and (column := _size_column(table)) and not any(map(table.filled, _SIZED_BY)):
            table.error(self.rows[0], column, "The gates have sizes, but no turn has one.", "Fill in Size or Aircraft.")
            types = None
        for row in self.rows:
            arrives, departs = (side in self._sides[row] for side in SIDES)
            arrival, departure = minutes.get(row, (0, 0))
            turns.append(
                Turn(
                    self._name(row, self._sides[row]),
                    arrival if arrives else departure,
                    departure,
                    size=_size(table, row, types, unknown_types) if types else None,
                    arriving_pax=float(arrives),
                    departing_pax=float(departs),
                    traits=traits.of_row(row),
                    fixed_gate=_fixed_gate(table, row, gates) if gates else None,
                    current_gate=current.get(row),
                    departure_flight=self._number(row, DEPARTURE) if departs else "",
                    aircraft=text_of(table.cell(row, "Aircraft")),
                    row=row,
                    arrives=arrives or row not in minutes,
                    departs=departs or row not in minutes,
                    registration=text_of(table.cell(row, "Registration")),
                    guessed=arrives and departs and key(text_of(table.cell(row, "Linked by"))) == "guess",
                )
            )
        for rows in unknown_types.values():
            assert types
            table.read(rows[0], "Aircraft", partial(types.parse, rows=len(rows)))
        _check_repeats(table, [turn for turn in turns if turn.row in minutes])
        say_common_errors_once(table)
        return self._named(turns)

    def _named(self, turns: list[Turn]) -> list[Turn]:
        nameless = sorted((turn for turn in turns if not turn.flight), key=lambda turn: turn.movements)
        made_up = {turn.row: f"{UNNAMED} {number}" for number, turn in enumerate(nameless, 1)}
        turns = [replace(turn, flight=made_up[turn.row]) if turn.row in made_up else turn for turn in turns]
        # A first departure goes by its Departure flight as a matter of course.
        expected = [turn for turn in turns if turn.arrives or not turn.departure_flight]
        unnumbered = [turn for turn in expected if not self._number(turn.row, ARRIVAL)]
        if unnumbered and self.table.heading("Flight"):
            subject = count(len(unnumbered), "turn has no Flight, and goes", "turns have no Flight, and go")
            self.table.warn(unnumbered[0].row, "Flight", f"{subject} by {listing(t.flight for t in unnumbered)}.", "")
        return turns

    def grounded(self, side: str, turns: list[Turn], timeline: Timeline) -> Iterator[tuple[str, int, Stamp | None]]:
        """The flights of this side that are cancelled or skipped: each one's number, a minute near it, and its time."""
        near = {turn.row: turn.movements[0] for turn in turns if turn.movements}
        near |= {row.row: time for row in self.skipped(timeline) if (time := row.times[SIDES.index(side)]) is not None}
        heading = self.table.heading(side)
        for row in near.keys() & (self._skipped | {row for row, sides in self.cancelled.items() if side in sides}):
            with self.table.quietly():
                number = self._number(row, side) or self._number(row, ARRIVAL)
            yield number, near[row], self.table.peek_stamp(row, heading) if heading else None

    def skipped(self, timeline: Timeline) -> list[Skipped]:
        listed = []
        for row in sorted(self._skipped):
            for entry in filter(None, self._times[row]):
                certain = entry.stamp.day_first == entry.stamp.month_first and not entry.stamp.yearless
                entry.day = entry.stamp.day_first if certain else None
            arrival, departure = map(timeline.glance, self._times[row])
            with self.table.quietly():
                listed.append(Skipped(self._name(row, set(SIDES)), arrival, departure, row, row in self.cancelled))
        return listed


def _size_column(table: Table) -> str:
    return next(filter(table.heading, _SIZED_BY), "")


def _size(table: Table, row: int, types: Types, unknown_types: dict[str, list[int]]) -> Size | None:
    """Rows of a type that is not known are noted, so that the type gets one error."""
    heading = table.heading("Size")
    if heading is None or table.cell(row, "Size") is None:
        if table.cell(row, "Aircraft") is None and (column := _size_column(table)):
            table.error(row, column, "The gates have sizes, but this turn has none.", "Fill in Size or Aircraft.")
        name = table.text(row, "Aircraft")
        if name and not types.find(name):
            unknown_types[type_key(name)].append(row)
        return types.find(name) if name else None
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


def _fixed_gate(table: Table, row: int, gates: GateNames) -> int | None:
    if (cell := table.cell(row, "Fixed gate")) is not None and gates.is_absent(cell):
        table.warn(
            row, "Fixed gate", f"Gate {text_of(cell)} is not in this scenario, so the turn may have any gate.", ""
        )
        return None
    return table.read(row, "Fixed gate", gates.parse)


def _current_gates(table: Table, rows: list[int], gates: GateNames) -> dict[int, int | None]:
    names = {row: text for row in rows if (text := table.text(row, "Current gate"))}
    positions = {text: gates.find(text) for text in set(names.values())}
    if unknown := [row for row, text in names.items() if positions[text] is None and not gates.is_absent(text)]:
        listed = listing(dict.fromkeys(quoted(names[row]) for row in unknown)).replace("” and “", "” or “")
        cells = "this cell is" if len(unknown) == 1 else f"{len(unknown):,} cells of this column are"
        fault = f"There is no gate {listed}, so {cells} not used."
        table.warn(unknown[0], "Current gate", fault, "Use a name from the Gates sheet.")
    return {row: positions[text] for row, text in names.items()}


def _check_repeats(table: Table, turns: Sequence[Turn]) -> None:
    first_row: dict[tuple[str, bool, int], int] = {}
    for turn in turns:
        identity = fold(turn.flight), turn.arrives, turn.arrival
        if turn.flight and (first := first_row.setdefault(identity, turn.row)) != turn.row:
            side = ARRIVAL if turn.arrives else DEPARTURE
            fault = f"{turn.flight} is also in {table.address(first, 'Flight')}, with the same {side.lower()}."
            table.error(turn.row, "Flight", fault, "Delete one of the rows, or mark it Skip.")
