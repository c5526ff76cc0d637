"""What a column of someone else's table can be, and what gives it away."""

from dataclasses import replace
from typing import NamedTuple

from ...intake.schema import DISTANCES, FLIGHTS, GATES, TRANSFERS
from ...parsing import values
from ...parsing.layout import Column, Layout
from .cell_kinds import Looks

_NONE = Looks(0)


class Role(NamedTuple):
    """Meanings are those of `parsing/vocabulary.py`."""

    name: str
    needs: str  # meanings that the header must have; | parts the alternatives, the surest first
    allows: str  # that it may have besides; any other rules the column out
    holds: Looks  # the cells must look like one of these
    alone: Looks = _NONE  # with these, a header that has none of `needs` will do
    tentative: Looks = _NONE  # and with these, one that has no word that we do not know


_CLOCK = Looks.TIME | Looks.BARE_TIME
_FLIGHT = Looks.DESIGNATOR | Looks.NUMBER
_ANY = Looks.ANYTHING
_OF_TIMES = "time date scheduled estimated actual utc local flight gate"
_OF_DATES = "date day scheduled estimated actual utc local flight time operating"
_OF_PAX = "number estimated actual scheduled flight aircraft"
_OF_PLACES = "airport flight scheduled"
_OF_PERIODS = "date valid flight operating scheduled start end from to day"

FLIGHT_ROLES = (
    Role("Arrival", "arrival | start time | start | from", _OF_TIMES, _CLOCK),
    Role("Departure", "departure | end time | end | to", _OF_TIMES, _CLOCK),
    Role("Time", "time | scheduled | date", f"{_OF_TIMES} direction", _CLOCK, alone=Looks.TIME),
    Role("Time", "arrival departure", _OF_TIMES, _CLOCK),
    Role("Arrival date", "arrival", _OF_DATES, Looks.DATE),
    Role("Departure date", "departure", _OF_DATES, Looks.DATE),
    Role("Date", "date | day", f"{_OF_DATES} direction", Looks.DATE, alone=Looks.DATE),
    Role(
        "Flight",
        "flight number | flight | arrival | number",
        "arrival number flight scheduled",
        _FLIGHT,
        Looks.DESIGNATOR,
    ),
    Role("Flight", "airline flight number", "", _FLIGHT),
    Role("Departure flight", "departure flight | departure", "number scheduled", _FLIGHT),
    Role("Airline", "airline", "flight operating arrival", _ANY),
    Role(
        "Aircraft",
        "aircraft type | equipment | aircraft | type",
        "aircraft type flight scheduled actual arrival",  # Act is short for aircraft as well
        Looks.TYPE,
        Looks.TYPE,
    ),
    Role("Aircraft", "aircraft type | equipment", "aircraft type flight scheduled arrival", _ANY),
    Role(
        "Departure aircraft", "departure aircraft | departure equipment | departure type", "aircraft type", Looks.TYPE
    ),
    Role("Size", "size", "aircraft", Looks.SIZE | Looks.NUMBER),
    Role("Registration", "registration", "aircraft number flight arrival", _ANY, Looks.REGISTRATION),
    Role("Arriving pax", "arrival pax", _OF_PAX, Looks.NUMBER),
    Role("Departing pax", "departure pax", _OF_PAX, Looks.NUMBER),
    Role("Pax", "pax", _OF_PAX, Looks.NUMBER),
    Role("Seats", "seats", f"{_OF_PAX} pax arrival", Looks.SEATS),
    Role("Departure seats", "departure seats", f"{_OF_PAX} pax", Looks.SEATS),
    Role("Arrival sector", "arrival sector", "flight type", _ANY, _NONE),
    Role("Departure sector", "departure sector", "flight type", _ANY),
    Role(
        "Direction",
        "direction | arrival departure | type",
        "flight type direction status",
        Looks.DIRECTION,
        Looks.DIRECTION,
    ),
    Role("Route", "route | sector | from to", f"{_OF_PLACES} route", Looks.ROUTE, tentative=Looks.ROUTE),
    Role("Sector", "sector", "flight type", _ANY, tentative=Looks.SECTOR),
    Role("Terminal", "terminal", "flight number scheduled", _ANY),
    Role("From", "from | departure airport | departure", f"{_OF_PLACES} arrival departure", Looks.AIRPORT),
    Role("To", "to | arrival airport | arrival", f"{_OF_PLACES} arrival departure onward", Looks.AIRPORT),
    Role("From", "from", f"{_OF_PLACES} arrival", Looks.NAME),
    Role("To", "to", f"{_OF_PLACES} departure", Looks.NAME),
    Role("Airport", "from to | airport", f"{_OF_PLACES} route", Looks.AIRPORT),
    Role("Onward flight", "onward | link flight", "flight number link departure route", _FLIGHT | _ANY),
    Role("Link", "link", "number aircraft flight", _ANY),
    Role("Days", "days | day", "days day flight operating scheduled local utc", Looks.WEEKDAYS, Looks.WEEK_PATTERN),
    Role(
        "Valid from",
        "valid from | start | from | valid",
        _OF_PERIODS.replace(" end", "").replace(" to", ""),
        Looks.DATE,
    ),
    Role("Valid to", "to | end", _OF_PERIODS, Looks.DATE),
    Role("Period", "valid", _OF_PERIODS, Looks.PERIOD, Looks.PERIOD),
    Role("Duration", "duration | flight time", "time scheduled flight other", Looks.TIME | Looks.NUMBER),
    Role("Day change", "change", "day days date arrival", _ANY),
    Role("Code share", "codeshare", "flight status type", _ANY),
    Role("Operating flight", "operating flight", "number codeshare", _FLIGHT),
    Role("Operating flight", "operating", "number codeshare airline", Looks.DESIGNATOR),
    Role("Service", "service | type", "flight type", Looks.LETTER),
    Role("Part", "part", "type link", Looks.PART, Looks.PART),
    Role("Fixed gate", "fixed gate", "number", _ANY),
    Role("Current gate", "gate", "aircraft number scheduled arrival flight", _ANY),
)

GATE_ROLES = (
    Role("Gate", "gate", "aircraft number", _ANY),
    Role("Size", "size", "aircraft gate type", _ANY, tentative=Looks.SIZE),
    Role("Remote", "remote", "gate contact type", Looks.YES_NO | Looks.REMOTENESS, Looks.REMOTENESS),
    Role("Contact", "contact", "gate pax", Looks.YES_NO),
    Role("Taxi-in", "taxi arrival", "time other", Looks.NUMBER),
    Role("Taxi-out", "taxi departure", "time other", Looks.NUMBER),
    Role("Taxi", "taxi time", "other", Looks.NUMBER),
    Role("Arrival walk", "walk arrival", "pax", Looks.NUMBER),
    Role("Departure walk", "walk departure", "pax", Looks.NUMBER),
    Role("Walk", "walk", "pax", Looks.NUMBER),
)

_OF_CONNECTIONS = "flight number link other"
_DAY = Looks.DATE | Looks.TIME

TRANSFER_ROLES = (
    Role("From flight", "arrival | from | flight", _OF_CONNECTIONS, _FLIGHT),
    Role("To flight", "departure | to | onward", _OF_CONNECTIONS, _FLIGHT),
    Role("Pax", "pax", "number other link", Looks.NUMBER),
    Role("From date", "arrival date | from date | date", "flight scheduled local time", _DAY),
    Role("To date", "departure date | to date | onward date", "flight scheduled local time", _DAY),
)

DISTANCE_ROLES = (
    Role("From", "from | start | arrival", "gate terminal number", _ANY),
    Role("To", "to | end | departure", "gate terminal number", _ANY),
    Role("Walk", "walk", "pax gate", Looks.NUMBER),
    Role("Arrival sector", "arrival sector | from sector", "type", _ANY),
    Role("Departure sector", "departure sector | to sector", "type", _ANY),
)

STATUS = "Status"  # any number of columns may be this
_TIMES = ("Time", "Arrival in UTC", "Departure in UTC", "Time in UTC")
_DATES = ("Valid from", "Valid to")
_OTHERS = [*dict.fromkeys(role.name for role in FLIGHT_ROLES), "Station"]

# Every role of a schedule, by its own name only: other spellings are found by their words.
SCHEDULE = Layout(
    "Flights",
    "",
    (
        *(replace(column, required=False, synonyms="") for column in FLIGHTS.columns),
        *(Column(name, kind="time") for name in _TIMES),
        *(Column(name, kind="date") for name in _DATES),
        *(Column(name, kind="number", quantity=values.PAX) for name in ("Seats", "Departure seats")),
        *(
            Column(name)
            for name in _OTHERS
            if name not in (*_TIMES, *_DATES, "Seats", "Departure seats", *(column.name for column in FLIGHTS.columns))
        ),
    ),
)


class Subject(NamedTuple):
    """What a table is to be read as."""

    sheet: Layout  # our sheet, whose usual spellings are tried first
    layout: Layout
    roles: tuple[Role, ...]


FLIGHT_LIST = Subject(FLIGHTS, SCHEDULE, FLIGHT_ROLES)
GATE_LIST = Subject(GATES, GATES, GATE_ROLES)
TRANSFER_LIST = Subject(TRANSFERS, TRANSFERS, TRANSFER_ROLES)
DISTANCE_LIST = Subject(DISTANCES, DISTANCES, DISTANCE_ROLES)
