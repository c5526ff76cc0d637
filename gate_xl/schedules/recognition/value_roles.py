"""Roles that no header names, but that the values of a whole column show once the form is known."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from ...domain.clock import DAY
from ...parsing.cells import Cell, key, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, designator_of
from ...parsing.vocabulary import meaning_of
from ..request import Form
from .cell_kinds import Looks, stamps_of
from .reading import Reading
from .survey import Row, Survey

Found = dict[str, Heading]

LONGEST_TOW = 30  # minutes between two rows of one stay
_MOST, _NEARLY_ALL = 0.8, 0.95
_FEWEST_LINKS = 10  # pairs; fewer could be chance
_FEWEST_TOWS = 2


def completed(survey: Survey, reading: Reading) -> Reading:
    """The reading, with each role that one of the finders can add."""
    finders: tuple[Callable[[Survey, Reading], Found], ...] = (
        _day_change,
        _onward,
        _link,
        _towed_stays,
        _airline,
        _operator,
    )
    for find in finders:
        found = find(survey, reading)
        others = {role: heading for role, heading in reading.roles.items() if heading not in found.values()}
        reading = replace(reading, roles=others | found)
    return reading


def _body(survey: Survey) -> Iterator[Row]:
    return (row for number, row in survey.grid.rows.items() if number > survey.header.row and len(row) > 1)


def _day_change(survey: Survey, reading: Reading) -> Found:
    """'Arr day' counts days if it has a 0, a sign or a blank. With only 1 and 2 it could be Monday and Tuesday."""
    for heading in () if reading.has("Day change") else survey.spare(reading.roles):
        named = meaning_of(heading.text).known - {"local"} in ({"arrival", "day"}, {"arrival", "days"})
        if named or key(heading.text) in ("arrflag", "arrivalflag"):
            marks = {text_of(row.get(heading.number)) for row in _body(survey)}
            if marks <= {"", "0", "1", "2", "+1", "+2", "-1"} and marks - {"1", "2"} and marks != {""}:
                return {"Day change": heading}
    return {}


def _onward(survey: Survey, reading: Reading) -> Found:
    """'Linked flight' may hold the other flight's number, rather than a key that the two share."""
    if not reading.has("Link", "Flight") or reading.has("Onward flight") or "Link" in survey.said.roles:
        return {}
    own, link = reading.roles["Flight"], reading.roles["Link"]
    if "flight" not in meaning_of(link.text).known:
        return {}
    flights = {_number(cell) for cell in {row.get(own.number) for row in _body(survey)}}
    pairs = ((_number(row.get(own.number)), _number(row.get(link.number))) for row in survey.rows)
    others = [linked in flights and linked != number for number, linked in pairs if linked]
    return {"Onward flight": link} if sum(others) >= _MOST * len(others) > 0 else {}


def _number(cell: Cell | None) -> str:
    return designator_of(text_of(cell)).number


def _possible_links(survey: Survey, reading: Reading) -> list[Heading]:
    unnamed = [] if reading.has("Link") else survey.unnamed(reading.roles, Looks.ANYTHING)
    return [one for one in unnamed if not survey.look(one) & (Looks.AIRPORT | Looks.TIME | Looks.DATE)]


def _link(survey: Survey, reading: Reading) -> Found:
    """A column whose values come in pairs of one arrival and one departure."""
    for heading in _possible_links(survey, reading) if reading.has("Direction") else ():
        sides, direction = defaultdict(list), reading.roles["Direction"].number
        for row in _body(survey):
            if heading.number in row:
                sides[row[heading.number]].append(reading.words.get(key(text_of(row.get(direction)))))
        shapes = Counter((len(found), len(set(found))) for found in sides.values() if len(found) > 1)
        if shapes[2, 2] >= max(_FEWEST_LINKS, _NEARLY_ALL * shapes.total()):
            return {"Link": heading}
    return {}


def _towed_stays(survey: Survey, reading: Reading) -> Found:
    """A column whose rows with one value are of one type, and follow each other without a break."""
    if reading.form is not Form.TURNS or not (possible := _possible_links(survey, reading)):
        return {}
    rows = list(_body(survey))
    times = {side: stamps_of([row.get(reading.roles[side].number) for row in rows]) for side in SIDES}
    aircraft = reading.roles["Aircraft"].number if reading.has("Aircraft") else 0

    def follows(first: int, second: int) -> bool:
        left, came = times[DEPARTURE][first], times[ARRIVAL][second]
        if not left or not came or left.minutes is None or came.minutes is None:
            return False
        same_type = rows[first].get(aircraft) == rows[second].get(aircraft)
        return same_type and (came.minutes - left.minutes) % DAY <= LONGEST_TOW

    for heading in possible:
        stays = defaultdict(list)
        for position, row in enumerate(rows):
            if heading.number in row:
                stays[row[heading.number]].append(position)
        steps = [follows(*pair) or follows(*pair[::-1]) for parts in stays.values() for pair in pairwise(parts)]
        if sum(steps) >= max(_FEWEST_TOWS, _NEARLY_ALL * len(steps)):
            return {"Link": heading}
    return {}


def _airline(survey: Survey, reading: Reading) -> Found:
    """A column of short codes just before one of numbers: the airline and its flight."""
    spare = {heading.number: heading for heading in survey.spare(reading.roles)}
    codes = {number: one for number, one in spare.items() if survey.look(one) & Looks.CODE}
    if reading.has("Flight"):
        flight = reading.roles["Flight"]
        airline = reading.roles.get("Airline") or codes.get(flight.number - 1)
        return {"Airline": airline} if airline and survey.look(flight) & Looks.NUMBER else {}
    # Under headers that say nothing, three letters are more likely an airport.
    airlines = {number: one for number, one in codes.items() if not survey.look(one) & Looks.AIRPORT}
    if reading.has("Airline"):
        airlines = {reading.roles["Airline"].number: reading.roles["Airline"]}
    for flight in survey.unnamed(reading.roles, Looks.NUMBER):
        if airline := airlines.get(flight.number - 1):
            return {"Airline": airline, "Flight": flight}
    return {}


def _operator(survey: Survey, reading: Reading) -> Found:
    """A column that names another row's flight, which has the same times; or one that marks rows as Slave."""
    if reading.has("Operating flight") or reading.has("Code share") or not reading.has("Flight"):
        return {}
    times = [reading.roles[role].number for role in (*SIDES, "Time") if reading.has(role)]
    own = reading.roles["Flight"].number
    flights = {(row.get(own), *map(row.get, times)) for row in survey.rows}
    for heading in survey.spare(reading.roles):
        others = [row for row in survey.rows if row.get(heading.number) not in (None, row.get(own))]
        named = sum((row[heading.number], *map(row.get, times)) in flights for row in others)
        if named >= _MOST * len(others) > 0:
            return {"Operating flight": heading}
    marked = (one for one in survey.spare(reading.roles) if set(map(key, survey.values(one))) == {"master", "slave"})
    return next(({"Code share": heading} for heading in marked), {})
