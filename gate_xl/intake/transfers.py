"""The Transfers sheet. Its rows name flights by their numbers, so they follow them through any import or update."""

from bisect import bisect_right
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
from ..parsing.table import Table
from ..parsing.times import Stamp
from .areas import headed
from .flight_times import AS_SCHEDULED
from .rules import NEEDED
from .schema import TRANSFERS
from .usual_gates import flight_key

_COLUMNS = {DEBOARDING: ("From flight", "From date"), BOARDING: ("To flight", "To date")}
_UNKNOWN, _CANCELLED, _TOO_EARLY = (
    "a flight that is not on Flights",
    "a flight that does not fly",
    "a departure too early",
)
_EXAMPLES = 3


class _Flight(NamedTuple):
    scheduled: int  # a delay does not change which flight is meant
    position: int  # of its turn


class _Ambiguous(Exception):
    """Its arguments are the column, the fault and the remedy."""


class _Timetable:
    """Each side's flights by number."""

    def __init__(self, flights: Table, turns: list[Turn], clock: Clock, day_first: bool | None) -> None:
        self._flights, self._clock, self._day_first = flights, clock, day_first
        self.by_number: dict[int, dict[str, list[_Flight]]] = {}
        for side, as_scheduled in zip(_COLUMNS, AS_SCHEDULED, strict=True):
            by_number, heading = defaultdict(list), next(iter(headed(flights, as_scheduled)), None)
            for position, turn in (pair for pair in enumerate(turns) if side in pair[1].sides):
                arrives, stamp = side == DEBOARDING, flights.peek_stamp(turn.row, heading) if heading else None
                scheduled = self._scheduled(turn.arrival if arrives else turn.departure, stamp)
                number = turn.flight if arrives else turn.departure_flight or turn.flight
                by_number[flight_key(number)].append(_Flight(scheduled, position))
            self.by_number[side] = {number: sorted(own) for number, own in by_number.items()}

    def _scheduled(self, minute: int, stamp: Stamp | None) -> int:
        if not stamp or stamp.minutes is None:
            return minute
        origin, late = self._clock.origin, self._clock.wall(minute) - round(stamp.minutes)
        if origin and stamp.day_first and stamp.day_first == stamp.month_first and not stamp.yearless:
            return minute - late + (stamp.day_first - origin.date()).days * DAY
        return minute - ((late + DAY // 2) % DAY - DAY // 2)

    def on(self, flights: list[_Flight], stamp: Stamp | None) -> list[_Flight]:
        """Those that are scheduled on this date, and at its time if it has one."""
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


def _pairs(
    timetable: _Timetable, numbers: tuple[str, str], stamps: tuple[Stamp | None, Stamp | None]
) -> list[tuple[int, int]] | None:
    """The turns that a row joins. None if one of its flights is not there."""
    arrivals, departures = (
        timetable.on(timetable.by_number[side].get(flight_key(number), []), stamp)
        for side, number, stamp in zip(_COLUMNS, numbers, stamps, strict=True)
    )
    if not arrivals or not departures:
        return None
    if stamps[1] and not stamps[0]:  # then it is about one departure, and the last arrival before that
        arrivals = [one for one in arrivals if one.scheduled <= departures[-1].scheduled][-1:]
    if stamps[0] and len(arrivals) > 1:
        fault = f"{numbers[0]} arrives {len(arrivals)} times on that date."
        raise _Ambiguous("From date", fault, "Add the time of the arrival to From date.")
    pairs = []
    for arrival in arrivals:
        later = departures[bisect_right(departures, (arrival.scheduled, -1)) :]
        if len(later) > 1 and later[0].scheduled == later[1].scheduled:
            fault = f"Two turns leave as {numbers[1]} at the same time."
            raise _Ambiguous("To flight", fault, "Correct one of them on Flights.")
        if len(later) > 1 and stamps[1]:
            fault = f"{numbers[1]} leaves {len(later)} times on that date."
            raise _Ambiguous("To date", fault, "Add the time of the departure to To date.")
        pairs += [(arrival.position, one.position) for one in later[:1]]
    return pairs


def read_transfers(
    table: Table, flights: Table, turns: list[Turn], clock: Clock, day_first: bool | None
) -> list[Transfer]:
    """One for each pair of turns."""
    timetable, quantity = _Timetable(flights, turns, clock, day_first), TRANSFERS["Pax"].quantity
    assert quantity
    parse_pax, pairs_of = cache(table.number_parser("Pax", quantity)), cache(lambda *row: _pairs(timetable, *row))
    dates = [_dates(table, column, clock) for _, column in _COLUMNS.values()]
    listed = {flight_key(text) for name in ("Flight", "Departure flight") for text in flights.texts(name)}
    landed = {flight_key(turn.flight) for turn in turns if turn.landed is not None}
    pax_of: dict[tuple[int, int], list[float]] = defaultdict(list)
    left_out: list[_LeftOut] = []
    for row, *numbers in zip(table.rows, table.texts("From flight"), table.texts("To flight"), strict=True):
        pax = table.read(row, "Pax", parse_pax, NEEDED)
        for (name, _), number in zip(_COLUMNS.values(), numbers, strict=True):
            if not number or number[0] in "#(":  # blank, or a cell with an error
                table.text(row, name, NEEDED)
        if not pax or not all(numbers):
            continue
        try:
            pairs = pairs_of(tuple(numbers), (dates[0](row), dates[1](row)))
        except _Ambiguous as doubt:
            table.error(row, *doubt.args)
            continue
        made = [pair for pair in pairs or () if turns[pair[0]].arrival <= turns[pair[1]].departure]
        for pair in made:
            pax_of[pair].append(pax)
        if pairs is None and flight_key(numbers[0]) not in landed:
            missing = [
                flight_key(n)
                for side, n in zip(_COLUMNS, numbers, strict=True)
                if flight_key(n) not in timetable.by_number[side]
            ]
            flies_not = (
                bool(missing) and all(number in listed for number in missing) and not _any_flies(timetable, missing)
            )
            left_out.append(_LeftOut(row, _CANCELLED if flies_not else _UNKNOWN, " to ".join(numbers), pax))
        elif pairs is not None and len(made) < max(len(pairs), 1):
            left_out.append(_LeftOut(row, _TOO_EARLY, " to ".join(numbers), pax))
    _warn_of_left_out(table, left_out)
    return [Transfer(*pair, fsum(pax)) for pair, pax in sorted(pax_of.items())]


def _any_flies(timetable: _Timetable, numbers: list[str]) -> bool:
    return any(number in by_number for by_number in timetable.by_number.values() for number in numbers)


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
