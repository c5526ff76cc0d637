"""Applies a reading to a sample of its table, and scores what comes out.

Points are roughly log-odds: each sign adds what it says for or against the reading, and a plain list of turns has none.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import NamedTuple

from ...domain.clock import DAY
from ...intake.other_forms import names_direction
from ...parsing.cells import key, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, airport_of, registration_of
from ...parsing.times import Stamp
from ..request import Form
from .cell_kinds import Looks, days_between, stamps_of
from .place_columns import Ends, ends_in, hub_of
from .reading import Reading, SideBy
from .survey import Survey
from .time_columns import TIME, is_understood, time_columns

CLEAR_LEAD = 3  # points; with less, the user is asked

_STATED = 30  # more than all other signs together
_STRONG, _FAIR, _WEAK = 8, 4, 2
_BY_SIDE = {
    SideBy.USER: _STATED,
    SideBy.DIRECTION: _STATED,
    SideBy.FILLED_TIME: _STATED,
    SideBy.NAME: _FAIR,
    SideBy.PLACE_HEADER: -_FAIR,  # half a schedule is less likely than a whole one
    SideBy.TIME_HEADER: -_FAIR,
    SideBy.UNKNOWN_WORDS: -_FAIR,
    SideBy.NOTHING: -_STRONG,
}
_SHORTEST, _LONGEST = 10, DAY // 2  # minutes that nearly every stay and every flight lasts
_ROUND_TRIPS = 0.2  # the share of rows that no list of legs has
_CHAIN_BY_TAIL, _CHAIN_BY_ROW = 0.9, 0.7  # the share of legs that start where the last ended; by chance it is half
_FEWEST = 3  # rows, for a pattern among them to count


class Trial(NamedTuple):
    reading: Reading
    points: float
    outcome: tuple[Hashable, ...]  # for each row; readings with the same outcome are no rivals


class Sample:
    """`airport` is the one that the user named, if any."""

    def __init__(self, survey: Survey, airport: str) -> None:
        self._survey, self._airport = survey, key(airport)
        self._stamps: dict[int, list[Stamp | None]] = {}
        self._times = time_columns(survey)

    def trial(self, reading: Reading) -> Trial:
        signs = {Form.TURNS: self._of_turns, Form.LEGS: self._of_legs, Form.MOVEMENTS: self._of_movements}
        points = sum(signs[reading.form](reading)) + sum(self._of_schedules(reading))
        return Trial(reading, points, self._outcome(reading))

    def _of_turns(self, reading: Reading) -> Iterable[float]:
        yield -_STRONG * _odd_share(self._lengths(reading, ARRIVAL, DEPARTURE))
        if reading.has("Departure flight") and self._survey.is_filled(reading.roles["Departure flight"]):
            yield CLEAR_LEAD if "Departure flight" in reading.by_values else _STRONG
        if self._survey.has("Linked by"):  # an import wrote it
            yield _STATED

    def _of_legs(self, reading: Reading) -> Iterable[float]:
        roles, every = reading.roles, ends_in(self._survey, reading.roles)
        ends = [pair for pair in every if all(pair)]
        round_trips = sum(origin == destination for origin, destination in ends)
        beyond_one = (round_trips - (0 < round_trips < len(ends))) / len(ends)
        yield -_STRONG * min(beyond_one / _ROUND_TRIPS, 2)
        yield _FAIR * (len(ends) >= _FEWEST and bool(hub_of(ends)))
        yield self._of_our_airport(ends)
        yield _WEAK * self._is_chain(reading, every)  # weak, as a turn too may come from where the last one went
        if reading.has(*SIDES):
            lengths = self._lengths(reading, DEPARTURE, ARRIVAL)
            yield -_STRONG * _odd_share(lengths)
            yield -_STRONG * (1 - len(lengths) / len(every))  # a leg has both its times
            yield _WEAK * (roles[DEPARTURE].number < roles[ARRIVAL].number and not reading.by_values & set(SIDES))
        if "From" in reading.by_values:
            yield -_WEAK * (not self._survey.look(roles["From"]) & Looks.AIRPORT)
            yield -CLEAR_LEAD * _against_custom(reading)

    def _of_our_airport(self, ends: list[Ends]) -> float:
        """It is at one end of a leg, and at neither end of a turn."""
        ours = sum([key(place) for place in pair].count(self._airport) == 1 for pair in ends)
        if ours:
            return _FAIR + _WEAK * (ours >= _ROUND_TRIPS * len(ends))
        return -_WEAK * bool(self._airport and all(airport_of(pair[0]) for pair in ends))

    def _of_movements(self, reading: Reading) -> Iterable[float]:
        assert reading.side_by
        survey, column = self._survey, reading.roles.get("Direction")
        two_times = [self._times.of(side) for side in SIDES]
        both = all(two_times) and any(all(row) for row in zip(*(self._read(one[0]) for one in two_times), strict=True))
        told = column and ("Direction" in survey.said.roles or names_direction(column.text))
        # Beside two times, a column of A and D may well be a pier, and a file called Arrivals a list of turns.
        if both and reading.side_by in (SideBy.DIRECTION, SideBy.NAME) and not told:
            yield -_FAIR
        else:
            yield _BY_SIDE[reading.side_by]

    def _of_schedules(self, reading: Reading) -> Iterable[float]:
        """Among times that no header tells apart, the scheduled one is on the five minutes."""
        for role in (role for role in (*SIDES, TIME) if reading.has(role)):
            heading, named = reading.roles[role], self._times.of(role)
            rivals = named if heading in named else self._times.sideless
            if heading in rivals:
                yield -_STRONG * (max(map(self._roundness, rivals)) - self._roundness(heading))
                yield -CLEAR_LEAD * (any(map(is_understood, named)) and not is_understood(heading))

    def _roundness(self, heading: Heading) -> float:
        minutes = [stamp.minutes for stamp in self._read(heading) if stamp and stamp.minutes is not None]
        return sum(round(minute) % 5 == 0 for minute in minutes) / max(len(minutes), 1)

    def _read(self, heading: Heading) -> list[Stamp | None]:
        if heading.number not in self._stamps:
            self._stamps[heading.number] = stamps_of(self._survey.cells(heading))
        return self._stamps[heading.number]

    def _dates(self, reading: Reading, side: str, *others: str) -> list[Stamp | None]:
        """For each row, whatever has the date of this side's time."""
        columns = [self._read(reading.roles[role]) for role in (side, f"{side} date", *others) if reading.has(role)]
        return [next((one for one in row if one and one.dated), None) for row in zip(*columns, strict=True)]

    def _lengths(self, reading: Reading, first: str, last: str) -> list[tuple[float, bool]]:
        """For each row with both times, the minutes from one to the other, and whether its days are stated."""
        times = (self._read(reading.roles[side]) for side in (first, last))
        lengths = []
        for start, end, *days in zip(*times, self._dates(reading, first), self._dates(reading, last), strict=True):
            if start and end and start.minutes is not None and end.minutes is not None:
                minutes = end.minutes - start.minutes
                if days[0] and days[1]:
                    lengths.append((minutes + DAY * min(days_between(days[0], days[1]), key=abs, default=0), True))
                elif start.day_given or end.day_given:
                    lengths.append((minutes, True))
                else:
                    lengths.append((minutes % DAY, False))
        return lengths

    def _is_chain(self, reading: Reading, ends: list[Ends]) -> bool:
        """Whether an aircraft starts where it last ended: by its registration, or else from row to row."""
        if not reading.has("Registration", DEPARTURE):
            return _follow(pairwise(ends), _CHAIN_BY_ROW)
        tails = map(registration_of, self._survey.cells(reading.roles["Registration"]))
        times, days = self._read(reading.roles[DEPARTURE]), self._dates(reading, DEPARTURE, "Date")
        flown = defaultdict(list)
        for pair, tail, time, day in zip(ends, tails, times, days, strict=True):
            if tail and time and time.minutes is not None:
                flown[tail, day and (day.day_first, day.month_first)].append((time.minutes, pair))
        steps = (step for legs in flown.values() for step in pairwise(pair for _, pair in sorted(legs)))
        return _follow(steps, _CHAIN_BY_TAIL)

    def _outcome(self, reading: Reading) -> tuple[Hashable, ...]:
        def minutes(side: str) -> list[float | None]:
            role = next(role for role in (side, TIME, *SIDES) if reading.has(role))
            return [stamp.minutes if stamp else None for stamp in self._read(reading.roles[role])]

        times = {side: minutes(side) for side in SIDES}
        if reading.form is Form.TURNS:
            return tuple(zip(*times.values(), strict=True))
        return tuple(side and (side, times[side][row]) for row, side in enumerate(self._sides(reading)))

    def _sides(self, reading: Reading) -> list[str]:
        """Of each row of legs or movements; empty where it has none here."""
        if reading.form is Form.LEGS:
            ends = ends_in(self._survey, reading.roles)
            ours = next((place for pair in ends for place in pair if place and key(place) == self._airport), "")
            ours = ours or hub_of(ends) or min(min(pair) for pair in ends if all(pair))
            return [ARRIVAL if pair[1] == ours else DEPARTURE if pair[0] == ours else "" for pair in ends]
        if reading.has("Direction"):
            return [
                reading.words.get(key(text_of(cell)), "") for cell in self._survey.cells(reading.roles["Direction"])
            ]
        if reading.side_by is SideBy.FILLED_TIME:
            return [ARRIVAL if stamp else DEPARTURE for stamp in self._read(reading.roles[ARRIVAL])]
        return [reading.side] * len(self._survey.rows)


def _odd_share(lengths: list[tuple[float, bool]]) -> float:
    odd = sum(minutes < _SHORTEST or (minutes >= _LONGEST and not stated) for minutes, stated in lengths)
    return odd / max(len(lengths), 1)


def _follow(steps: Iterable[tuple[Ends, Ends]], share: float) -> bool:
    joined = [before[1] == after[0] for before, after in steps if all(before) and all(after)]
    return len(joined) >= _FEWEST and sum(joined) >= share * len(joined)


def _against_custom(reading: Reading) -> bool:
    """From stands before To, unless each stands beside its own time. Where the arrival is first, anything goes."""
    origin, destination = (reading.roles[role].number for role in ("From", "To"))
    if not reading.has(*SIDES):
        return destination < origin
    arrival, departure = (reading.roles[side].number for side in SIDES)
    if departure < arrival:
        return destination < origin
    interleaved = sum(arrival < place < departure for place in (origin, destination)) == 1
    return interleaved and origin < destination
