"""Slot messages (SCR, SIR; SSIM chapter 6): turns and single flights in series, in UTC."""

import re
from collections.abc import Iterator
from datetime import date

from ...domain.clock import DAY
from ...domain.findings import refusal
from ...domain.problem import Settings
from ...parsing.cells import Unreadable, quoted
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, designator_of
from ...parsing.weekdays import EVERY_DAY
from ..forms.airports import our_airport
from ..log import Log
from ..movement import Basis, Flight, Moment, Movement, Series, join
from ..request import Request
from ..rotations.screening import SURFACE, is_surface
from .records import MEND, MONTHS, Records, checked, lines_of, parse_clock, parse_day, parse_days

_TYPES = ("SCR", "SIR")
_FLYING = "NKHRLABFIPTVY"  # asked for, held, confirmed or accepted
_NOT_FLYING = {
    "C": "replaced by a change",
    **dict.fromkeys("DXE", "deleted"),
    **dict.fromkeys("UW", "refused"),
    **dict.fromkeys("OZ", "only offered"),
    "Q": "only asked about",
}
_HEADER = (
    (r"[SW]\d\d", "a season, like S26"),
    (r"\d\d[A-Z]{3}(\d\d)?", "a date, like 01FEB"),
    ("[A-Z]{3,4}", "an airport"),
)
_STATIONS = r"(?:[A-Z]{3}|[A-Z]{4}|[A-Z]{6}|[A-Z]{8})"
_LINE = re.compile(
    r"(?P<action>[A-Z])(?P<gap> )?(?P<first>[A-Z\d]{3,8})(?: (?P<second>(?!\d\d[A-Z]{3})[A-Z\d]{3,8}))?"
    r" (?P<start>\d\d[A-Z]{3})(?P<end>\d\d[A-Z]{3})?(?: (?P<days>\d{7})(?= \d{3}[A-Z\d]{3,4} ))?"
    r" (?P<seats>\d{3})(?P<type>[A-Z\d]{3,4})"
    rf"(?: (?P<origin>{_STATIONS})(?P<arrives>\d{{4}}))?(?: (?P<leaves>\d{{4}})(?P<nights>\d)?(?P<next>{_STATIONS}))?"
    r" (?P<service>[A-Z]{1,2})(?P<rate>[12])?(?: ?/.*)?",
    re.ASCII,
)
_WINTER_STARTS = 7  # a winter season's months from July on are in its own year, and the rest in the next


def is_slot_message(text: str) -> bool:
    """A mail's own header may stand above the message."""
    return bool(re.search(rf"(?im)^[ \t]*({'|'.join(_TYPES)})[ \t]*\r?$", text[:3000]))


def read_slots(name: str, text: str, request: Request, settings: Settings, log: Log) -> list[Movement]:
    records = Records(name, settings)
    found = []
    for number, line, season, airport in _data_lines(text, records):
        try:
            found.append((airport, _movements(number, line, season, records)))
        except Unreadable as problem:
            records.fault(number, problem)
    records.refuse_if_faulty()
    if not found:
        raise refusal(f"{name} has no line with a flight after its header.", "Ask for the message again.")
    ours = our_airport(name, [(airport,) for airport in {airport for airport, _ in found}], request, log)
    log.elsewhere += sum(airport != ours for airport, _ in found)
    return [movement for airport, movements in found if airport == ours for movement in movements]


def _data_lines(text: str, records: Records) -> Iterator[tuple[int, str, str, str]]:
    """Each with its number, and the season and airport of its message."""
    header: list[str] | None = None  # None outside a message
    for number, typed in enumerate(lines_of(text), 1):
        line = " ".join(typed.upper().split())
        if line in _TYPES:
            header = []
        elif header is None or not line or line.startswith(("/", "REYT/")):
            continue  # a reference, or more about the line above
        elif len(header) < len(_HEADER):
            try:
                header.append(checked(line, *_HEADER[len(header)]))
            except Unreadable as problem:
                records.fault(number, problem)
                header = None
        elif re.match(r"[SG]I\b", line):
            header = None  # free text follows
        else:
            yield number, line, header[0], header[2]


def _movements(number: int, line: str, season: str, records: Records) -> list[Movement]:
    match = _LINE.fullmatch(line)
    if not match:
        raise Unreadable(f"{quoted(line)} is not a whole slot line.", MEND)
    checked(match["action"], f"[{_FLYING}{''.join(_NOT_FLYING)}]", "an action code")
    numbers = {ARRIVAL: match["first"], DEPARTURE: match["second"]}
    if match["gap"] and not match["second"]:
        numbers = {ARRIVAL: None, DEPARTURE: match["first"]}
    timed = [bool(match["arrives"]), bool(match["leaves"])]
    if timed != [bool(flight) for flight in numbers.values()] or len(match["service"]) != sum(timed):
        raise Unreadable("Its flights, times and service types do not go together.", MEND)
    series, movements = _series(match, season), []
    sides = [side for side, flight in numbers.items() if flight]
    for side, service in zip(sides, match["service"], strict=True):
        # Of two stations, the one next to the time is the nearer.
        stations = match["origin"] if side == ARRIVAL else match["next"]
        width = 3 if len(stations) % 3 == 0 else 4
        airline, digits = designator_of(numbers[side])
        flight = Flight(records, number, side, airline + digits, airline, match["type"], series=series)
        flight.station = stations[-width:] if side == ARRIVAL else stations[:width]
        flight.dropped = _NOT_FLYING.get(match["action"]) or (SURFACE if is_surface(match["type"], service) else "")
        records.details[flight] = {"service": service, "seats": float(match["seats"])}
        clock = parse_clock(match["arrives" if side == ARRIVAL else "leaves"])
        nights = int(match["nights"] or 0) if len(sides) == 2 and side == DEPARTURE else 0
        movements.append(Movement(flight, Moment(clock + nights * DAY, 0, True)))
    if len(movements) == 2:
        arrival, departure = movements
        if departure.instant <= arrival.instant:
            raise Unreadable(
                "It leaves before it arrives.", "If it stays the night, put a 1 after the departure's time."
            )
        join(arrival, departure, Basis.LINK)
    return movements


def _series(match: re.Match[str], season: str) -> Series:
    first, last = (_date(text, season) for text in (match["start"], match["end"] or match["start"]))
    if last < first:
        raise Unreadable("The period ends before it starts.", MEND)
    if not match["days"] and last != first:
        raise Unreadable("A period needs its days, like 1234567.", MEND)
    days = parse_days(match["days"]) if match["days"] else EVERY_DAY
    if (last - first).days < 7 and not days & {
        (first.isoweekday() + n - 1) % 7 + 1 for n in range((last - first).days + 1)
    }:
        raise Unreadable(f"None of its days falls in its period, in the season {season}.", MEND)
    return Series(first, last, days, match["rate"] == "2")


def _date(text: str, season: str) -> date:
    month = MONTHS.index(text[2:]) + 1 if text[2:] in MONTHS else 1
    return parse_day(text, 2000 + int(season[1:]) + (season[0] == "W" and month < _WINTER_STARTS))
