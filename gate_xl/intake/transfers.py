"""The Transfers sheet. Its rows name flights by their numbers, so they follow them through any import or update."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from math import fsum
from typing import NamedTuple

from ..domain.clock import DAY, Clock
from ..domain.problem import BOARDING, DEBOARDING, Transfer, Turn
from ..domain.words import count, listing
from ..parsing.cells import quoted
from ..parsing.schedule_cells import SIDES
from ..parsing.table import Table
from ..parsing.timeline import Timeline
from ..parsing.times import Stamp
from .areas import headed
from .flight_times import AS_SCHEDULED
from .flights import FlightRows
from .rules import NEEDED
from .schema import TRANSFERS
from .usual_gates import flight_key

_COLUMNS = {DEBOARDING: ("From flight", "From date"), BOARDING: ("To flight", "To date")}
_UNKNOWN, _GROUNDED = "no such arrival or departure", "a flight that does not fly"
_TOO_EARLY, _TOO_LATE = "a departure too early", "no departure within a day"
_EXAMPLES = 3

Pair = tuple[int, int]  # of turns


class _Flight(NamedTuple):
    scheduled: int  # a delay does not change which flight is meant
    position: int | None  # of its turn; None if it is cancelled or skipped


class _Ambiguous(Exception):
    """Its arguments are the column, the fault and the remedy."""


class _Timetable:
    """Each side's flights by number."""

    def __init__(self, rows: FlightRows, turns: list[Turn], timeline: Timeline, day_first: bool | None) -> None:
        self._turns, self._clock, self._day_first = turns, timeline.clock, day_first
        self._by_number: dict[int, dict[str, list[_Flight]]] = {side: defaultdict(list) for side in _COLUMNS}
        for side, name, as_scheduled in zip(_COLUMNS, SIDES, AS_SCHEDULED, strict=True):
            heading = next(iter(headed(rows.table, as_scheduled)), None)
            for position, turn in (pair for pair in enumerate(turns) if side in pair[1].sides):
                arrives, stamp = side == DEBOARDING, rows.table.peek_stamp(turn.row, heading) if heading else None
                scheduled = self._scheduled(turn.arrival if arrives else turn.departure, stamp)
                number = turn.flight if arrives else turn.departure_flight or turn.flight
                self._by_number[side][flight_key(number)].append(_Flight(scheduled, position))
            for number, near, stamp in rows.grounded(name, turns, timeline):
                self._by_number[side][flight_key(number)].append(_Flight(self._scheduled(near, stamp), None))
            for flights in self._by_number[side].values():
                flights.sort(key=lambda flight: (flight.scheduled, flight.position is None))

    def _scheduled(self, minute: int, stamp: Stamp | None) -> int:
        if not stamp or stamp.minutes is None:
            return minute
        origin, late = self._clock.origin, self._clock.wall(minute) - round(stamp.minutes)
        if origin and stamp.day_first and stamp.day_first == stamp.month_first and not stamp.yearless:
            return minute - late + (stamp.day_first - origin.date()).days * DAY
        return minute - ((late + DAY // 2) % DAY - DAY // 2)

    def _on(self, side: int, number: str, stamp: Stamp | None) -> list[_Flight]:
        """Those that are scheduled on this date, and at its time if it has one."""
        flights = self._by_number[side].get(flight_key(number), [])
        return [flight for flight in flights if self._is_on(flight.scheduled, stamp)] if stamp else flights

    def _is_on(self, minute: int, stamp: Stamp) -> bool:
        moment = self._clock.moment(minute)
        if stamp.minutes and self._clock.wall(minute) % DAY != round(stamp.minutes) % DAY:
            return False
        if not (stamp.dated and isinstance(moment, datetime)):
            return True
        days = [day for day in (stamp.day_first, stamp.month_first) if day]
        days = days if self._day_first is None else [days[0 if self._day_first else -1]]
        return any(
            (day.month, day.day) == (moment.month, moment.day) and (stamp.yearless or day.year == moment.year)
            for day in days
        )

    def joined(self, start: str, end: str, starts_on: Stamp | None, ends_on: Stamp | None) -> tuple[list[Pair], str]:
        """The turns that a row joins, and why it joins no more, if it should."""
        arrivals, departures = self._on(DEBOARDING, start, starts_on), self._on(BOARDING, end, ends_on)
        if not arrivals or not departures:
            return [], _UNKNOWN
        recurs = any(len(self._on(*flight, None)) > 1 for flight in ((DEBOARDING, start), (BOARDING, end)))
        if ends_on and not starts_on:  # then it is about one departure, and the last arrival before that
            arrivals = [one for one in arrivals if one.scheduled <= departures[-1].scheduled][-1:]
        if starts_on and len(arrivals) > 1:
            fault = f"{start} arrives {len(arrivals)} times on that date."
            raise _Ambiguous("From date", fault, "Add the time of the arrival to From date.")
        pairs, why_not = [], ""
        for arrival in arrivals:
            departure = _next_departure(arrival, departures, end, dated=bool(ends_on))
            if departure is None:  # which is natural for the last arrival of several days
                continue
            if arrival.position is None or departure.position is None:
                why_not = _GROUNDED
            elif recurs and not (starts_on and ends_on) and departure.scheduled - arrival.scheduled >= DAY:
                why_not = _TOO_LATE  # that day's does not fly
            elif self._turns[departure.position].departure < self._turns[arrival.position].arrival:
                why_not = _TOO_EARLY
            else:
                pairs.append((arrival.position, departure.position))
        return pairs, why_not or ("" if pairs else _TOO_EARLY)


def _next_departure(arrival: _Flight, departures: list[_Flight], number: str, dated: bool) -> _Flight | None:
    later = departures[bisect_left(departures, arrival.scheduled, key=lambda flight: flight.scheduled) :]
    flying = [flight for flight in later[:2] if flight.position is not None]
    if len(flying) > 1 and flying[0].scheduled == flying[1].scheduled:
        raise _Ambiguous(
            "To flight", f"Two turns leave as {number} at the same time.", "Correct one of them on Flights."
        )
    if len(later) > 1 and dated:
        raise _Ambiguous(
            "To date", f"{number} leaves {len(later)} times on that date.", "Add the time of the departure to To date."
        )
    return later[0] if later else None


def read_transfers(
    table: Table, rows: FlightRows, turns: list[Turn], timeline: Timeline, day_first: bool | None
) -> list[Transfer]:
    """One for each pair of turns."""
    joined, quantity = cache(_Timetable(rows, turns, timeline, day_first).joined), TRANSFERS["Pax"].quantity
    assert quantity
    parse_pax = cache(table.number_parser("Pax", quantity))
    starts_on, ends_on = (_dates(table, column, timeline.clock) for _, column in _COLUMNS.values())
    landed = {flight_key(turn.flight) for turn in turns if turn.landed is not None}  # their passengers are history
    pax_of: dict[Pair, list[float]] = defaultdict(list)
    left_out: list[_LeftOut] = []
    for row, start, end in zip(table.rows, table.texts("From flight"), table.texts("To flight"), strict=True):
        pax = table.read(row, "Pax", parse_pax, NEEDED)
        if not (table.text(row, "From flight", NEEDED) and table.text(row, "To flight", NEEDED) and pax):
            continue
        try:
            pairs, why_not = joined(start, end, starts_on(row), ends_on(row))
        except _Ambiguous as doubt:
            table.error(row, *doubt.args)
            continue
        for pair in pairs:
            pax_of[pair].append(pax)
        if why_not and not (why_not == _UNKNOWN and flight_key(start) in landed):
            left_out.append(_LeftOut(row, why_not, f"{start} to {end}", pax))
    _warn_of_left_out(table, left_out)
    return [Transfer(*pair, fsum(pax)) for pair, pax in sorted(pax_of.items())]


def _dates(table: Table, column: str, clock: Clock) -> Callable[[int], Stamp | None]:
    """A column's dates by row. Each different cell is read once."""
    stamps = {cell: table.stamp(row, column) for cell, row in table.distinct(column).items()}
    days: dict[date | None, int] = {s.day_first: table.distinct(column)[c] for c, s in stamps.items() if s and s.dated}
    if len(days) > 1 and not clock.origin and column == "From date":
        fault = f"Transfers has {count(len(days), 'date')}, but the times on Flights have none."
        table.error(sorted(days.values())[1], column, fault, "Give Flights its dates, or keep one day's transfers.")
    return lambda row: stamps.get(table.cell(row, column)) if stamps else None  # type: ignore[arg-type]


class _LeftOut(NamedTuple):
    row: int
    why: str
    flights: str
    pax: float


def _warn_of_left_out(table: Table, rows: list[_LeftOut]) -> None:
    if not rows:
        return
    kinds = []
    for why, number in Counter(one.why for one in rows).items():
        examples = listing((f"{one.flights} in row {one.row}" for one in rows if one.why == why), _EXAMPLES)
        kinds.append(f"{number:,} with {why}: {examples}.")
    passengers = count(round(fsum(one.pax for one in rows)), "passenger")
    fault = f"{count(len(rows), 'transfer')} of {passengers} left out. {' '.join(kinds)}"
    table.warn(rows[0].row, "From flight", fault, "Those who still fly count as walking to or from the hall.")


def with_transfer_pax(flights: Table, turns: list[Turn], transfers: list[Transfer]) -> list[Turn]:
    arriving, departing = defaultdict(list), defaultdict(list)
    for transfer in transfers:
        arriving[transfer.arriving].append(transfer.pax)
        departing[transfer.departing].append(transfer.pax)
    turns = [
        replace(turn, arriving_transfers=fsum(arriving[position]), departing_transfers=fsum(departing[position]))
        for position, turn in enumerate(turns)
    ]
    over = [t for t in turns if t.arriving_transfers > t.arriving_pax or t.departing_transfers > t.departing_pax]
    if over and any(map(flights.filled, ("Arriving pax", "Departing pax", "Pax"))):
        fault = f"Transfers has more passengers than are on board for {listing(quoted(turn.flight) for turn in over)}."
        column = "Arriving pax" if over[0].arriving_transfers > over[0].arriving_pax else "Departing pax"
        flights.warn(over[0].row, column, fault, "The counts here should include those who change planes.")
    return turns
