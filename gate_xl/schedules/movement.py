"""Arrivals and departures at our airport: what every form of schedule is read into."""

from dataclasses import dataclass
from datetime import date
from enum import Enum
from typing import NamedTuple, Protocol

from ..domain.clock import DAY
from ..parsing.cells import Value
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE

MOST_MOVEMENTS = 500_000
_FIRST_DATED = 1000 * DAY  # minutes count from the year 1, or from the day itself in a source without dates

Cells = dict[str, Value]  # by header of the Flights sheet


class Basis(Enum):
    """Why an arrival and a departure are one turn, the surest first."""

    LINK = "link"
    ONWARD = "onward flight"
    REGISTRATION = "registration"
    GUESS = "guess"


class Series(NamedTuple):
    first: date | None  # None where the period is open
    last: date | None
    weekdays: frozenset[int]  # Monday is 1
    fortnightly: bool = False


class Sharing(NamedTuple):
    """What a row says of code shares."""

    marked: bool  # as one itself
    flights: frozenset[str]  # the numbers, without their airlines, of the flights that it names


class Origin(Protocol):
    """The source that a flight came from. Its cells are worked out only for the flights that are kept."""

    def place(self, line: int) -> str: ...

    def cells(self, flight: "Flight") -> Cells: ...


@dataclass(slots=True, eq=False)
class Flight:
    """One side of one line of a source. In a series, it moves on many days."""

    origin: Origin
    line: int
    side: str
    number: str = ""
    airline: str = ""
    aircraft: str = ""
    registration: str = ""
    station: str = ""  # where it comes from, or goes to
    link: str = ""
    onward: str = ""  # of an arrival: the flight that its aircraft leaves as
    layover: int = 0  # whole days before it does
    dropped: str = ""  # why it does not fly
    series: Series | None = None
    in_turn_list: bool = False  # then the source itself says that a lone flight is one-sided
    skipped: bool = False  # listed, but not planned
    carried: bool = False  # from the workbook, not from the files: it does not count as read, or towards their dates
    stand: str = ""  # these three only tell code shares
    place: str = ""  # the station, or a column that looks like one
    sharing: Sharing | None = None

    def __str__(self) -> str:
        return f"{self.number or self.side.lower()} ({self.origin.place(self.line)})"


class Moment(NamedTuple):
    minute: int  # on the wall clock; in a series, from the start of each of its days
    offset: int | None = None  # from UTC, if known
    in_utc: bool = False  # and so not local yet

    @property
    def dated(self) -> bool:
        return self.minute > _FIRST_DATED

    def later(self, minutes: int) -> "Moment":
        return Moment(self.minute + minutes, self.offset, self.in_utc)


@dataclass(slots=True, eq=False)
class Movement:
    flight: Flight
    moment: Moment
    fault: str | None = None  # the time as typed, if it could not be read; `moment` is then at best its day
    partner: "Movement | None" = None
    basis: Basis | None = None

    @property
    def arrives(self) -> bool:
        return self.flight.side == ARRIVAL

    @property
    def day(self) -> int:
        """As a date's ordinal."""
        return self.moment.minute // DAY

    @property
    def instant(self) -> int:
        """For the length of a stay, which a change of the clocks does not alter."""
        return self.moment.minute - (self.moment.offset or 0)


def join(arrival: Movement, departure: Movement, basis: Basis) -> None:
    arrival.partner, departure.partner = departure, arrival
    arrival.basis = departure.basis = basis


class Past:
    """What the workbook already knows of the aircraft. This one knows nothing."""

    def still_here(self, movements: list[Movement]) -> list[Movement]:
        """The `carried` movements of aircraft that are on the ground when these begin, but are not among them."""
        return []

    def link_again(self, movements: list[Movement]) -> None:
        """Joins, of these movements without a partner, those that were one turn before."""


class Rotation(NamedTuple):
    """What becomes one row of Flights. One of the two may be missing."""

    arrival: Movement | None
    departure: Movement | None

    @property
    def movements(self) -> list[Movement]:
        return [movement for movement in self if movement]

    @property
    def missing_side(self) -> str:
        return ARRIVAL if not self.arrival else DEPARTURE if not self.departure else ""


def rotations(movements: list[Movement]) -> list[Rotation]:
    return [
        Rotation(movement, movement.partner) if movement.arrives else Rotation(None, movement)
        for movement in movements
        if movement.arrives or not movement.partner
    ]
