"""What the readers of turns, movements and legs have in common: one row of a table as a flight."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache

from ...domain.clock import DAY
from ...domain.problem import Settings
from ...domain.words import count, listing
from ...intake.cancellations import Cancellations
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.schema import FLIGHTS
from ...parsing.cells import Unreadable, Value, fold, key, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import (
    ARRIVAL,
    DEPARTURE,
    SIDES,
    cancelled_sides,
    designator_of,
    is_absent,
    place_of,
    plain_flight,
    registration_of,
)
from ...parsing.times import is_date
from ...parsing.values import parse_flag
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..movement import Cells, Flight, Moment, Movement, Sharing
from ..recognition.cell_kinds import Looks, parse_seats
from ..recognition.source_table import SourceTable
from ..request import Request
from ..rotations.screening import CANCELLED, CODE_SHARE, SURFACE, is_surface
from .conversion import Conversion
from .own_terminals import own_terminals
from .table_times import DATE_ROLES, SERIES_ROLES, TIME_ROLES, TableTimes

_DUPLICATE_MARKS = re.compile("slave|duplicate|dup|d|marketing|secondary|child")
_SHARED_MARKS = re.compile("(is)?codeshared?|cs|shared")
_FLIGHTS = re.compile(r"\b(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]?\b")
_ONWARD = re.compile(r"(.*?)\s*(?:[/+]\s*(\d))?")


class TableReader:
    absorbed: tuple[str, ...] = (*TIME_ROLES, *DATE_ROLES, *SERIES_ROLES)

    def __init__(self, source: SourceTable, times: TableTimes, request: Request, settings: Settings, log: Log) -> None:
        self.request = request
        self.source, self.table, self.times, self.settings, self.log = source, source.table, times, settings, log
        self.cancellations = Cancellations(source.table, source.statuses)
        self.terminals = own_terminals(source, request, log)
        self._texts = {role: source.table.text_reader(role) for role in source.table.header.used}

    def movements(self) -> Iterator[Movement]:
        raise NotImplementedError

    def cells(self, flight: Flight) -> Cells:
        raise NotImplementedError

    def leave_out_notes(self) -> None:
        """Takes the notes that stand alone on a line out of the table."""
        lines = ((row, self.table.grid.rows[row]) for row in self.table.rows)
        alone = {row: cells[min(cells)] for row, cells in lines if len(cells) == 1}
        notes = {row: cell for row, cell in alone.items() if isinstance(cell, str) and self._is_note(cell)}
        if notes:
            listed = listing((f"{quoted(note)} in row {row}" for row, note in notes.items()), 3)
            self.log.warn(f"{self.source.name}: {count(len(notes), 'line')} left out as no flight: {listed}.")
            self.table.keep([row for row in self.table.rows if row not in notes])

    def _is_note(self, text: str) -> bool:
        return not is_date(text)

    def place(self, line: int) -> str:
        return f"{self.source.name}, row {line}"

    @cached_property
    def conversion(self) -> Conversion:
        conversion = Conversion(self.source, FLIGHTS, self.absorbed)
        conversion.rename(self.terminals, self.source)
        return conversion

    def text(self, row: int, role: str) -> str:
        return self._texts[role](row) if role in self._texts else ""

    def number(self, row: int, side: str) -> str:
        number = self.text(row, FLIGHT_COLUMNS[side])
        return "" if is_absent(number) else plain_flight(number)

    def flight(self, row: int, side: str, number: str, station: str) -> Flight:
        airline = fold(self.text(row, "Airline")).upper() or designator_of(number).airline
        if len(listed := _FLIGHTS.findall(number)) > 1:  # the operator's number comes before its code shares
            airline = re.split("[,/;]", airline)[0].strip() or designator_of(listed[0]).airline
        aircraft = self.text(row, "Aircraft")
        if side == DEPARTURE:
            aircraft = self.text(row, "Departure aircraft") or aircraft
        flight = Flight(self, row, side, number, airline, aircraft, station=station, series=self.times.series(row))
        flight.registration, flight.link = registration_of(self.text(row, "Registration")), self.text(row, "Link")
        if (
            side == ARRIVAL
            and "Onward flight" in self._texts
            and (onward := _ONWARD.fullmatch(self.text(row, "Onward flight")))
        ):
            flight.onward, flight.layover = "" if is_absent(onward[1]) else onward[1], int(onward[2] or 0)
        if side in self.cancellations.sides(row) or self._is_cancelled_in_short(row, side):
            flight.dropped = CANCELLED
        elif is_surface(aircraft, self.text(row, "Service")):
            flight.dropped = SURFACE
        elif _DUPLICATE_MARKS.fullmatch(key(self.text(row, "Code share"))):
            flight.dropped = CODE_SHARE
        flight.sharing = self._sharing(row, number)
        flight.place = key(place_of(station or (self._far_end and self.table.cell(row, self._far_end))))
        flight.stand = registration_of(self.text(row, "Current gate"))  # the same placeholders
        return flight

    def movement(self, flight: Flight, moment: Moment | None, role: str, *dates: str) -> Movement:
        """A time that cannot be placed goes to the sheet as it was typed, and is an error there."""
        if moment and self.times.fits(moment):
            return Movement(flight, moment)
        flight.series, day = None, self.times.day(flight.line, role, *dates)
        return Movement(
            flight, Moment(day.toordinal() * DAY if day else 0), self.times.as_typed(flight.line, role, *dates)
        )

    def _is_cancelled_in_short(self, row: int, side: str) -> bool:
        """CX is also an airline, so it counts only under a header that says status."""
        other = (DEPARTURE if side == ARRIVAL else ARRIVAL).lower()
        own = (heading for heading in self.source.statuses if other not in meaning_of(heading.text).known)
        cells = ((text_of(self.table.cell(row, heading)), heading) for heading in own)
        return any((text == "CX" and "stat" in key(one.text)) or _cancelled_with_reason(text) for text, one in cells)

    def _sharing(self, row: int, number: str) -> Sharing | None:
        own = designator_of(number)
        if operating := self.text(row, "Operating flight"):
            other = designator_of(operating)
            differs = own.number != other.number or bool(own.airline and other.airline and own.airline != other.airline)
            return Sharing(True, frozenset([other.number])) if differs else None
        mark = self.text(row, "Code share")
        if says_yes(mark) or _SHARED_MARKS.fullmatch(key(mark)):
            return Sharing(True, frozenset())
        others = {designator_of(flight) for flight in _FLIGHTS.findall(mark)} - {own}
        return Sharing(False, frozenset(other.number for other in others)) if others else None

    @cached_property
    def _far_end(self) -> Heading | None:
        """A column without a role that looks like the place at the other end."""
        survey = self.source.survey
        varied = (one for one in self.source.spare() if len(survey.values(one)) > 1)
        places = (one for one in varied if not survey.look(one) & (Looks.SECTOR | Looks.TYPE))
        return next(
            (h for h in places if survey.look(h) & Looks.AIRPORT or "airport" in meaning_of(h.text).known), None
        )

    def pax_from_seats(self, row: int, side: str) -> Value:
        seats = self.table.cell(row, "Departure seats") if side == DEPARTURE else None
        seats = self.table.cell(row, "Seats") if seats is None else seats
        with suppress(Unreadable):
            return None if seats is None else passengers(parse_seats(seats), self.settings)
        return None


@lru_cache(maxsize=256)
def _cancelled_with_reason(text: str) -> bool:
    """As in 'Cancelled - fog'; but not 'Cancelled, then reinstated'."""
    word, *reason = re.split(r" [-–] | ?[:(]| due ", text, maxsplit=1)
    return bool(reason) and cancelled_sides(word) == SIDES and not re.search(r"(?i)\?|\bnot?\b|reinst|cater", reason[0])


def passengers(seats: float, settings: Settings) -> float:
    return float(int(seats * settings.load_factor_percent / 100 + 0.5))


@lru_cache(maxsize=256)
def says_yes(text: str) -> bool:
    with suppress(Unreadable):
        return bool(text) and parse_flag(re.sub(r"(?<=^[01])[.,]0+$", "", text))
    return False
