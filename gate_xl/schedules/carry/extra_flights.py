"""Makes turns of the flights that an update has and Flights does not, or says why not."""

from collections.abc import Mapping, Sequence

from ...domain.clock import DAY
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.one_sided import NEEDED_FROM
from ...intake.passengers import PAX_COLUMNS
from ...intake.usual_gates import flight_key
from ...parsing.cells import Value
from ...parsing.names import terminal_key
from ...parsing.schedule_cells import SIDES, designator_of, registration_of
from ..movement import Basis, Cells, Flight, Moment, Movement, Past, Rotation, join, rotations
from ..rotations.linking import link
from .differences import Difference, Kind
from .finding_flights import Finder, told
from .lines import IN, Line, column_key, is_dated, terminal_header
from .news import News
from .time_cells import time_like


class _Origin:
    """The news, by its place in a list."""

    def __init__(self, listed: Sequence[News], terminals: Mapping[str, str]) -> None:
        self.listed, self.terminals = listed, terminals

    def place(self, line: int) -> str:
        return self.listed[line].place

    def cells(self, flight: Flight) -> Cells:
        news = self.listed[flight.line]
        cells: Cells = {FLIGHT_COLUMNS[flight.side]: news.flight, PAX_COLUMNS[flight.side]: news.pax}
        cells |= {"Airline": flight.airline, "Aircraft": news.aircraft, "Registration": news.registration}
        side = SIDES.index(flight.side)
        cells[terminal_header(side)] = self.terminals.get(terminal_key(news.terminals[side]))
        return {header: cell for header, cell in cells.items() if cell not in (None, "")}


def extra_turns(unknown: Sequence[News], found: Sequence[News], finder: Finder) -> tuple[list[Line], list[Difference]]:
    """The lines to add, and the news that is only named."""
    origin, movements, named, taken = _Origin(unknown, finder.terminals), {}, [], list(found)
    for position, news in enumerate(unknown):
        minute = _minute(news, finder)
        if why := _why_not(news, minute, taken, finder):
            named.append(Difference(Kind.NOT_FOUND, news.flight, f"{news.place} ({told(news) or 'no time'}): {why}"))
        elif news.side is not None and minute is not None:
            flight = Flight(origin, position, SIDES[news.side], news.flight, designator_of(news.flight).airline)
            flight.aircraft, flight.registration = news.aircraft, registration_of(news.registration)
            movements[flight_key(news.flight), news.side, minute // DAY] = Movement(flight, Moment(minute))
            taken.append(news)
    listed = list(movements.values())
    by_row = {one.flight.origin.place(one.flight.line): one for one in listed if one.arrives}
    for departure in (one for one in listed if not one.arrives):
        if arrival := by_row.get(origin.place(departure.flight.line)):
            departure.moment = departure.moment.later(DAY * (departure.instant <= arrival.instant))
            join(arrival, departure, Basis.LINK)
    link(listed, finder.old.settings, Past())
    return [_line(turn, finder) for turn in rotations(listed)], named


def _minute(news: News, finder: Finder) -> int | None:
    """Its best known time, on the plan's own line of time."""
    if not news.times:
        return None
    first, *_, best = [*news.times.values()] * 2
    day = finder.day if news.day is None or not finder.dated else news.day
    if is_dated(first) and finder.dated:
        return finder.minute(best, first)
    return None if day is None else finder.minute(best, day * DAY + (first % DAY if is_dated(first) else first))


def _why_not(news: News, minute: int | None, taken: Sequence[News], finder: Finder) -> str:
    if news.cancelled:
        return "it is not on Flights, so there is nothing to cancel."
    if news.shared:
        return "it is a code share, so it was not added."
    if twin := next((one for one in taken if _is_twin(news, one)), None):
        return f"it looks like a code share of {twin.flight}, so it was not added."
    if news.side is None or minute is None:
        lacking = "whether it arrives or leaves" if news.side is None else "its date" if news.times else "its time"
        return f"it is not on Flights. To add it, say {lacking}."
    if finder.has_other_side(news):
        does = "leaves from" if news.side == IN else "arrives"
        return f"on Flights it only {does} here, so this looks like its time at the other airport. It was not added."
    if finder.dated and not finder.old.full_days[0] <= minute // DAY <= finder.old.full_days[-1]:
        return "it is for another day, so it was not added."
    return ""


def _is_twin(news: News, other: News) -> bool:
    """Two numbers at one minute, with one aircraft or to one place."""
    if (news.side, news.times, news.day) != (other.side, other.times, other.day) or not news.times:
        return False
    if flight_key(news.flight) == flight_key(other.flight):
        return False
    if news.registration and other.registration:
        return registration_of(news.registration) == registration_of(other.registration)
    return bool(news.station) and news.station == other.station


def _line(turn: Rotation, finder: Finder) -> Line:
    like = finder.old.turns[0]
    cells: dict[str, Value] = {}
    for movement in reversed(turn.movements):
        cells |= movement.flight.origin.cells(movement.flight)
        cells[movement.flight.side] = time_like(like, movement.moment.minute)
    if turn.arrival and turn.arrival.basis:
        cells["Linked by"] = turn.arrival.basis.value
    if turn.departure and not turn.arrival:  # the day is under way, so it cannot have held a gate since the morning
        cells[NEEDED_FROM] = time_like(like, turn.departure.moment.minute - finder.old.settings.boarding)
    return Line(cells={column_key(header): cell for header, cell in cells.items()})
