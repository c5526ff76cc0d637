"""What the readers of turns, movements and legs have in common: one row of a table as a flight."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache

from ...domain.clock import DAY
from ...domain.problem import Settings
from ...intake.cancellations import Cancellations
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.schema import FLIGHTS
from ...parsing.cells import Unreadable, Value, fold, key
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, designator_of, is_absent, plain_flight, registration_of
from ...parsing.values import parse_flag
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..movement import Cells, Flight, Moment, Movement
from ..recognition.cell_kinds import parse_seats
from ..recognition.source_table import SourceTable
from ..rotations.screening import CANCELLED, CODE_SHARE, SURFACE, is_surface
from .conversion import Conversion
from .table_times import DATE_ROLES, SERIES_ROLES, TIME_ROLES, TableTimes

_DUPLICATE_MARKS = re.compile("(is)?codeshared?|slave|duplicate|dup|d|marketing|secondary|child")
_ONWARD = re.compile(r"(.*?)\s*(?:[/+]\s*(\d))?")


class TableReader:
    absorbed: tuple[str, ...] = (*TIME_ROLES, *DATE_ROLES, *SERIES_ROLES)

    def __init__(self, source: SourceTable, times: TableTimes, settings: Settings, log: Log) -> None:
        self.source, self.table, self.times, self.settings, self.log = source, source.table, times, settings, log
        self.cancellations = Cancellations(source.table, source.statuses)
        # CX is also an airline, so it counts only under a header that says status.
        self._status_codes = [heading for heading in source.statuses if "stat" in key(heading.text)]
        self._texts = {role: source.table.text_reader(role) for role in source.table.header.used}

    def movements(self) -> Iterator[Movement]:
        raise NotImplementedError

    def cells(self, flight: Flight) -> Cells:
        raise NotImplementedError

    def place(self, line: int) -> str:
        return f"{self.source.name}, row {line}"

    @cached_property
    def conversion(self) -> Conversion:
        return Conversion(self.source, FLIGHTS, self.absorbed)

    def text(self, row: int, role: str) -> str:
        return self._texts[role](row) if role in self._texts else ""

    def number(self, row: int, side: str) -> str:
        number = self.text(row, FLIGHT_COLUMNS[side])
        return "" if is_absent(number) else plain_flight(number)

    def flight(self, row: int, side: str, number: str, station: str) -> Flight:
        airline = fold(self.text(row, "Airline")).upper() or designator_of(number).airline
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
        if side in self.cancellations.sides(row) or self._has_status_cx(row, side):
            flight.dropped = CANCELLED
        elif is_surface(aircraft, self.text(row, "Service")):
            flight.dropped = SURFACE
        elif self._is_code_share(row, number):
            flight.dropped = CODE_SHARE
        return flight

    def movement(self, flight: Flight, moment: Moment | None, role: str, *dates: str) -> Movement:
        """A time that cannot be placed goes to the sheet as it was typed, and is an error there."""
        if moment and (self.times.in_series or moment.dated == self.times.dated):
            return Movement(flight, moment)
        flight.series, day = None, self.times.day(flight.line, role, *dates)
        return Movement(
            flight, Moment(day.toordinal() * DAY if day else 0), self.times.as_typed(flight.line, role, *dates)
        )

    def _has_status_cx(self, row: int, side: str) -> bool:
        other = (DEPARTURE if side == ARRIVAL else ARRIVAL).lower()
        return any(
            self.table.cell(row, heading) == "CX" and other not in meaning_of(heading.text).known
            for heading in self._status_codes
        )

    def _is_code_share(self, row: int, number: str) -> bool:
        if operating := self.text(row, "Operating flight"):
            own, other = designator_of(number), designator_of(operating)
            return own.number != other.number or bool(own.airline and other.airline and own.airline != other.airline)
        mark = self.text(row, "Code share")
        return bool(mark) and (says_yes(mark) or bool(_DUPLICATE_MARKS.fullmatch(key(mark))))

    def pax_from_seats(self, row: int, side: str) -> Value:
        seats = self.table.cell(row, "Departure seats") if side == DEPARTURE else None
        seats = self.table.cell(row, "Seats") if seats is None else seats
        with suppress(Unreadable):
            return None if seats is None else passengers(parse_seats(seats), self.settings)
        return None


def passengers(seats: float, settings: Settings) -> float:
    return float(int(seats * settings.load_factor_percent / 100 + 0.5))


@lru_cache(maxsize=256)
def says_yes(text: str) -> bool:
    with suppress(Unreadable):
        return bool(text) and parse_flag(re.sub(r"(?<=^[01])[.,]0+$", "", text))
    return False
