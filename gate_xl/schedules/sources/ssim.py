"""SSIM chapter 7: an airline's legs in series, in records of 200 characters.

Positions are counted from 1, as the standard counts them.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ...domain.clock import DAY
from ...domain.findings import refusal
from ...domain.problem import Settings
from ...parsing.cells import Unreadable
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE
from ..forms.airports import our_airport
from ..log import Log
from ..movement import Flight, Moment, Movement, Series
from ..recognition.cell_kinds import parse_seats
from ..request import Request
from ..rotations.screening import CODE_SHARE, SURFACE, is_surface
from .records import MEND, Records, checked, lines_of, parse_clock, parse_day, parse_days

_WIDTH = 200
_SHORTEST_LEG = 75  # up to the aircraft type
_OPEN = "00XXX00"
_DUPLICATE_LEG = "050"  # the data element that names the operating flight
_SECTORS = {"D": "Domestic", "I": "International"}
_CENTURY_TURNS = 80  # two-digit years from here are 19xx


class _End(NamedTuple):
    airport: str
    minute: int  # from the start of the leg's day, in the file's own time mode
    offset: int
    terminal: str
    sector: str


@dataclass(slots=True)
class _Leg:
    line: int
    flight: str
    itinerary: str  # the same for all the legs of one journey
    sequence: int
    series: Series
    departure: _End
    arrival: _End
    in_utc: bool
    day_variation: int
    service: str
    aircraft: str
    seats: float | None
    onward: str
    layover: int
    duplicate: bool = False


def is_ssim(text: str) -> bool:
    start = text[:20_000]
    return "AIRLINE STANDARD SCHEDULE DATA SET" in start[:2000] or bool(
        re.search(r"(?m)^3[ A-Z].{3}[ \d]{4}\d{4}[A-Z]\d\d[A-Z]{3}\d\d", start)
    )


def read_ssim(name: str, text: str, request: Request, settings: Settings, log: Log) -> list[Movement]:
    records = Records(name, settings)
    legs = _legs(text, records, log)
    records.refuse_if_faulty()
    if not legs:
        raise refusal(f"{name} has no flight records, which start with a 3.", "Ask for the file again.")
    airport = our_airport(name, [(leg.departure.airport, leg.arrival.airport) for leg in legs], request, log)
    journeys = {(leg.itinerary, leg.sequence): leg for leg in legs}
    log.elsewhere += sum(airport not in (leg.departure.airport, leg.arrival.airport) for leg in legs)
    return [movement for leg in legs for movement in _movements(leg, airport, journeys, records)]


def _legs(text: str, records: Records, log: Log) -> list[_Leg]:
    lines = lines_of(text)
    if len(lines[0]) >= 2 * _WIDTH:  # blocks, without line ends
        whole = "".join(lines)
        lines = [whole[start : start + _WIDTH] for start in range(0, len(whole), _WIDTH)]
    # Some files are saved without their trailing blanks. Where the rest are whole, a short line has been cut.
    whole_legs = Counter(len(line) >= _WIDTH for line in lines if line.startswith("3"))
    shortest = _WIDTH if whole_legs[True] > whole_legs[False] else _SHORTEST_LEG
    legs: list[_Leg] = []
    mode = last_kind = ""
    for number, line in enumerate(lines, 1):
        if not line.strip(" 0"):
            continue
        try:
            last_kind = checked(line[0], "[1-5]", "a record type")
            if last_kind == "2":
                mode = "?"  # one fault for a bad header, not one for each leg after it
                mode = checked(line[1:2], "[UL]", "a time mode, U or L")
            elif last_kind == "3":
                if len(line) < shortest or len(line.rstrip()) > _WIDTH:
                    raise Unreadable(f"The record has {len(line)} characters instead of {_WIDTH}.", MEND)
                if not mode:
                    mode = "?"
                    raise Unreadable("No record of type 2 before it says whether times are local or in UTC.", MEND)
                legs.append(_leg(number, line.ljust(_WIDTH), mode == "U"))
            elif last_kind == "4" and checked(line[30:33], r"\d{3}", "a data element") == _DUPLICATE_LEG and legs:
                legs[-1].duplicate = True
        except Unreadable as problem:
            records.fault(number, problem)
    if legs and last_kind != "5":
        log.warn(f"{records.name} has no closing record, so it may have been cut short.", "Check the counts.")
    return legs


def _leg(number: int, record: str, in_utc: bool) -> _Leg:
    def field(first: int, last: int, pattern: str = ".*", what: str = "") -> str:
        return checked(record[first - 1 : last], pattern, what)

    def end(airport: int, clock: int, offset: int, sector: int) -> _End:
        zone = field(offset, offset + 4, r"[+-](0\d|1[0-4])[0-5]\d", "an offset from UTC")
        return _End(
            field(airport, airport + 2, "[A-Z]{3}", "an airport"),
            parse_clock(record[clock - 1 : clock + 3]),
            parse_clock(zone[1:]) * (-1 if zone[0] == "-" else 1),
            field(offset + 5, offset + 6),
            _SECTORS.get(field(sector, sector), ""),
        )

    first, last = _date(record[14:21]), _date(record[21:28])
    if first and last and last < first:
        raise Unreadable("The period ends before it starts.", MEND)
    fortnightly = field(36, 36, "[ 12]", "a frequency") == "2"
    departure, arrival = end(37, 44, 48, 120), end(55, 58, 66, 121)
    leaves, lands = (_variation(field(position, position, r"[ \dAJ]", "a date variation")) for position in (193, 194))
    zones = 0 if in_utc else arrival.offset - departure.offset
    airborne = arrival.minute - departure.minute - zones + ((lands or 0) - (leaves or 0)) * DAY
    if lands is None or airborne <= 0:  # overnight legs are often left without their variation
        airborne %= DAY
    airline = field(3, 5, r"[A-Z\d]{2}[A-Z\d ]", "an airline")
    flight = airline + str(int(field(6, 9, r" *\d+", "a flight number"))) + field(2, 2, "[A-Z ]", "a suffix")
    onward = field(138, 144, r" *|[A-Z\d ]{3} *\d+", "an onward flight")
    return _Leg(
        line=number,
        flight=flight,
        itinerary=record[1:11] + record[127],
        sequence=int(field(12, 13, r"[ \d]\d", "a leg number")),
        series=Series(first, last, parse_days(record[28:35]), fortnightly),
        departure=departure,
        arrival=arrival._replace(minute=departure.minute + airborne + zones),
        in_utc=in_utc,
        day_variation=leaves or 0,
        service=field(14, 14, "[A-Z]", "a service type"),
        aircraft=field(73, 75, r"[A-Z\d]{3}", "an aircraft type"),
        seats=_seats(field(173, 192)),
        onward=onward and f"{field(138, 140) or airline}{int(record[140:144])}{field(146, 146)}",
        layover=int(field(145, 145, r"[ \d]", "a layover") or 0),
    )


def _date(text: str) -> date | None:
    if text == _OPEN:
        return None
    year = int(checked(text, r".{5}\d\d", "a date")[-2:])
    return parse_day(text[:5], year + (1900 if year >= _CENTURY_TURNS else 2000))


def _variation(mark: str) -> int | None:
    return None if not mark else -1 if mark in "AJ" else int(mark)


def _seats(text: str) -> float | None:
    """The field may also name the cabins without their seats, or a version."""
    try:
        return parse_seats(text.partition("VV")[0])
    except Unreadable:
        return None


def _movements(leg: _Leg, airport: str, journeys: dict[tuple[str, int], _Leg], records: Records) -> Iterator[Movement]:
    # A later leg has its own days. If it only repeats those of the first, its date variation moves them.
    opening = journeys.get((leg.itinerary, 1), leg)
    shift = leg.day_variation * DAY if opening is not leg and opening.series == leg.series else 0
    following = journeys.get((leg.itinerary, leg.sequence + 1))
    for side, here, there in ((DEPARTURE, leg.departure, leg.arrival), (ARRIVAL, leg.arrival, leg.departure)):
        if here.airport != airport:
            continue
        airline = leg.itinerary[1:4].strip()
        flight = Flight(
            records, leg.line, side, leg.flight, airline, leg.aircraft, station=there.airport, series=leg.series
        )
        if side == ARRIVAL and following and following.departure.airport == airport:
            flight.onward = leg.flight
        elif side == ARRIVAL:
            flight.onward, flight.layover = leg.onward, leg.layover
        flight.dropped = SURFACE if is_surface(leg.aircraft, leg.service) else CODE_SHARE if leg.duplicate else ""
        records.details[flight] = {
            "sector": here.sector,
            "terminal": here.terminal,
            "service": leg.service,
            "seats": leg.seats,
        }
        yield Movement(flight, Moment(here.minute + shift + (here.offset if leg.in_utc else 0), here.offset))
