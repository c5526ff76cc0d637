"""Tells a list of turns from the other forms of a schedule, which would make a nonsense plan if read as turns."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto

from ..domain.clock import DAY
from ..parsing.cells import Cell, Unreadable, key, quoted, text_of
from ..parsing.headers import Heading
from ..parsing.schedule_cells import SIDES, airport_of, direction_words, is_absent, parse_weekdays, route_of
from ..parsing.table import Table
from ..parsing.vocabulary import meaning_of

IMPORT_IT = "Import the schedule instead, which makes turns of it: click Import this sheet, or use gate-xl import."

_NEARLY_ALL = 0.95  # leaves room for a few faulty rows
_MOST = 0.8
_FEWEST_AS_EVIDENCE = 6  # rows; fewer could look like anything by chance


class Rows(Enum):
    """What the rows of a table with a From, a To and two times are."""

    TURNS = auto()
    LEGS = auto()
    EITHER = auto()


def common_airports(ends: Sequence[tuple[str, ...]]) -> list[str]:
    """Those that are at one end of every leg."""
    counts = Counter(code for pair in ends for code in set(pair))
    return sorted(code for code, legs in counts.items() if code and legs >= _NEARLY_ALL * len(ends))


def turns_or_legs(table: Table, ends: list[tuple[str, str]]) -> Rows:
    """`ends` are the From and To of a sample of the rows.

    A turn goes by two flights, may go back to where it came from, and leaves soon after it arrives.
    A leg does none of that, and every leg of an airport's schedule has that airport at one end.
    """
    ends = [pair for pair in ends if all(pair)]
    round_trips = sum(origin == destination for origin, destination in ends)
    if not ends or round_trips > (1 - _NEARLY_ALL) * len(ends) or table.filled("Departure flight"):
        return Rows.TURNS
    stays = _stays(table)
    if len(stays) < _MOST * len(table.sample):
        return Rows.TURNS  # a leg has both its times
    like_turns = sum(stays) / len(stays)
    one_airport = bool(common_airports(ends))
    leaves_first = table.header.used["Departure"].number < table.header.used["Arrival"].number
    if like_turns >= _MOST:
        return Rows.EITHER if one_airport and leaves_first and len(ends) > 2 else Rows.TURNS
    backwards = like_turns <= 1 - _MOST and len(stays) >= _FEWEST_AS_EVIDENCE
    return Rows.LEGS if backwards or leaves_first or (one_airport and len(ends) > 2) else Rows.EITHER


def _stays(table: Table) -> list[bool]:
    """For each sampled row with two times, whether it leaves after it arrives; without dates, within half a day."""
    found = []
    with table.quietly():
        for row in table.sample:
            arrival, departure = (table.stamp(row, side, (f"{side} date",)) for side in SIDES)
            if arrival and departure and arrival.minutes is not None and departure.minutes is not None:
                minutes = departure.minutes - arrival.minutes
                readings = ((arrival.day_first, departure.day_first), (arrival.month_first, departure.month_first))
                days = [(last - first).days for first, last in readings if first and last]
                if days or departure.day_given:
                    found.append(minutes + min(days, key=abs, default=0) * DAY > 0)
                else:
                    found.append(0 < minutes % DAY < DAY / 2 and not arrival.day_given)
    return found


def is_direction(header: str, cells: list[Cell]) -> bool:
    """By its values. Where they all say the same, the header must agree."""
    words = direction_words(cells)
    sides = [words.get(key(text_of(cell))) for cell in cells]
    named = sum(side is not None for side in sides) >= _NEARLY_ALL * len(cells) > 0
    return named and (set(SIDES) <= set(sides) or names_direction(header))


def names_direction(header: str) -> bool:
    known = meaning_of(header).known
    return "direction" in known or {"arrival", "departure"} <= known or key(header) in ("inout", "inoutbound")


def refuse_other_forms(table: Table) -> bool:
    """For the Flights sheet. Whether it holds legs or movements; a series only gets a warning."""
    if 2 * len(table.sampled("Linked by")) > len(table.sample):
        return False  # an import wrote it
    used = {heading.number for heading in table.header.used.values()}
    spare = [heading for heading in table.header.headings if heading.number not in used]
    _warn_of_weekdays(table, spare)
    found = _legs(table, spare) or _movements(table)
    if found:
        table.error(table.header.row, *found, IMPORT_IT)
    return bool(found)


def _legs(table: Table, spare: list[Heading]) -> tuple[Heading, str] | None:
    def column(*meanings: set[str]) -> Heading | None:
        named = (h for h in spare if any(meaning <= meaning_of(h.text).known for meaning in meanings))
        return next((h for h in named if any(airport_of(cell) or route_of(cell) for cell in table.sampled(h))), None)

    origin, destination, route = (
        column({"from"}, {"departure"}),
        column({"to"}, {"arrival"}),
        column({"route"}, {"sector"}),
    )
    if not all(map(table.heading, SIDES)):
        return None
    if origin and destination:
        ends = [(airport_of(table.cell(row, origin)), airport_of(table.cell(row, destination))) for row in table.sample]
    elif route:
        ends = [(codes[0], codes[1]) for row in table.sample if len(codes := route_of(table.cell(row, route))) == 2]
    else:
        return None
    heading, rows = origin if origin and destination else route, turns_or_legs(table, ends)
    assert heading
    fault = "flights from one airport to another, with the departure at one end and the arrival at the other"
    if rows is Rows.EITHER:
        table.warn_heading(heading, f"Each row was read as one stay here, but they could be {fault}.", IMPORT_IT)
    return (heading, f"These rows are not stays at your airport. They are {fault}.") if rows is Rows.LEGS else None


def _movements(table: Table) -> tuple[Heading, str] | None:
    fault = "Each row here is one arrival or one departure, but a row must be one aircraft's whole stay."
    sides = [[not is_absent(table.cell(row, side)) for side in SIDES] for row in table.sample]
    whole_stays = sum(map(all, sides))
    for heading in table.header.headings:
        # Beside two times, a column of A and D may well be a pier or a size.
        trusted = names_direction(heading.text) or (not whole_stays and not heading.column)
        if trusted and is_direction(heading.text, table.sampled(heading)):
            return heading, fault
    if whole_stays or len(sides) < _FEWEST_AS_EVIDENCE or not all(map(table.heading, SIDES)):
        return None
    if table.heading("Linked by"):
        return None  # an import found nothing to pair
    # First departures and night stops alone are a fine list of turns. There, no aircraft leaves after another came.
    with table.quietly():
        arrivals, departures = (
            [stamp.minutes or 0 for row in table.sample if (stamp := table.stamp(row, side))] for side in SIDES
        )
    later = sum(minute > min(arrivals, default=DAY) for minute in departures)
    return (table.header.used["Arrival"], fault) if later >= _FEWEST_AS_EVIDENCE / 2 else None


def _warn_of_weekdays(table: Table, spare: list[Heading]) -> None:
    for heading in spare:
        if meaning_of(heading.text).known & {"days", "day"}:
            with suppress(Unreadable), table.quietly():
                patterns = set(map(parse_weekdays, table.sampled(heading)))
                stamps = (table.stamp(row, "Arrival", ("Arrival date", "Date")) for row in table.sample)
                if len(patterns) > 1 and not any(stamp and stamp.dated for stamp in stamps):
                    break
    else:
        return
    fault = f"{quoted(heading.text)} looks like days of operation, but all the rows were planned on one day."
    table.warn_heading(heading, fault, IMPORT_IT)
