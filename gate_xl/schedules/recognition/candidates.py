"""The few readings that a table allows. Nothing here says which is best."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

from ...parsing.cells import Cell, key, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, is_absent
from ..request import Form, Request
from .column_pairs import with_pairs
from .place_columns import PLACE_ROLES, ends_in, hub_of, named_ends, unnamed_ends, with_airports
from .reading import Reading, SideBy
from .sides import direction_column, other_side, side_by_name, two_word_columns, words_of
from .survey import Survey
from .time_columns import TIME, is_scheduled, is_unplanned, time_columns, utc_twins

Roles = Mapping[str, Heading]

_CONTESTED = (*SIDES, TIME, "Direction")


class Candidates:
    """`side` is the table's, if the user has said it. `alone` is whether no other table is imported with it."""

    def __init__(self, survey: Survey, request: Request, side: str, alone: bool) -> None:
        self._survey, self._request, self._side, self._alone = survey, request, side, alone
        self._times = time_columns(survey)
        self._direction = direction_column(survey, request)

    def all(self) -> list[Reading]:
        if self._side:
            return list(self._one_side(self._side, SideBy.USER)) or list(self._one_side(self._side, SideBy.USER, True))
        readings = [*self._by_direction(), *self._turns(), *self._legs(), *self._without_direction()]
        return [reading for reading in readings if self._request.form in (None, reading.form)]

    def _reading(self, form: Form, own: Roles, by_values: set[str]) -> Reading:
        """`own` roles, and the headers' for the other columns."""
        survey, taken = self._survey, {heading.number for heading in own.values()}
        replaced = (*_CONTESTED, *(PLACE_ROLES if own.keys() & PLACE_ROLES else ()))
        rest = {role: one for role, one in survey.roles.items() if role not in replaced and one.number not in taken}
        roles = with_airports(survey, rest) | dict(own)
        roles, paired = with_pairs(survey, form, roles | utc_twins(survey, roles))
        return Reading(form, roles, frozenset(by_values | paired))

    def _movements(
        self, own: Roles, side_by: SideBy, side: str = "", words: Mapping[str, str] | None = None
    ) -> Reading:
        return replace(self._reading(Form.MOVEMENTS, own, set()), side_by=side_by, side=side, words=words or {})

    def _two_times(self) -> Iterator[tuple[dict[str, Heading], set[str]]]:
        """An Arrival and a Departure, and which of them no header names."""
        options = (self._times.of(side) or self._times.sideless for side in SIDES)
        for arrival, departure in product(*options):
            if arrival != departure:
                yield {ARRIVAL: arrival, DEPARTURE: departure}, {side for side in SIDES if not self._times.of(side)}

    def _turns(self) -> Iterator[Reading]:
        for times, unnamed in self._two_times():
            yield self._reading(Form.TURNS, times, unnamed)

    def _legs(self) -> Iterator[Reading]:
        named = named_ends(self._survey)
        two_times = list(self._two_times())
        one_time = [({role: one}, set[str]()) for role in (*SIDES, TIME) for one in self._times.of(role)]
        for ends in named or unnamed_ends(self._survey):
            ours = hub_of(ends_in(self._survey, ends)) or self._request.airport
            for times, unnamed in two_times or (one_time if named or ours else []):
                yield self._reading(Form.LEGS, times | ends, unnamed | (set() if named else set(ends)))

    def _by_direction(self) -> Iterator[Reading]:
        if self._direction:
            yield from self._with_direction(self._direction, SideBy.DIRECTION)

    def _with_direction(self, column: Heading, side_by: SideBy) -> Iterator[Reading]:
        words = words_of(self._survey, column, self._request) if side_by is SideBy.DIRECTION else {}
        options = {role: self._times.of(role) for role in (*SIDES, TIME)}
        if any(not is_unplanned(one) for one in options[TIME]):
            options = {role: [one for one in found if not is_unplanned(one)] for role, found in options.items()}
        if any(map(is_scheduled, options[TIME])):
            options = {role: list(filter(is_scheduled, found)) for role, found in options.items()}
        if all(options[side] for side in SIDES):
            options[TIME] = options[TIME][:1]  # it only fills the gaps of the other two
        options = {role: found for role, found in options.items() if found}
        for columns in product(*options.values()) if options else ():
            roles = dict(zip(options, columns, strict=True)) | {"Direction": column} | self._network()
            yield self._movements(roles, side_by, words=words)

    def _network(self) -> dict[str, Heading]:
        """Ends without headers, if only they can show which rows are at our airport."""
        airport = self._request.airport.upper()
        for ends in unnamed_ends(self._survey) if airport and not named_ends(self._survey) else ():
            ours = [airport in pair for pair in ends_in(self._survey, ends)]
            if any(ours) and not all(ours):
                return ends
        return {}

    def _without_direction(self) -> Iterator[Reading]:
        survey, times = self._survey, self._times
        for pair, unnamed in self._two_times():
            if not unnamed and self._has_one_time_a_row(pair):
                yield self._movements(pair, SideBy.FILLED_TIME)
        named = side_by_name(survey)
        timed = [side for side in SIDES if any(map(survey.is_filled, times.of(side)))]
        placed = [side for side, role in zip(SIDES, ("From", "To"), strict=True) if survey.has(role)]
        if named:
            yield from self._one_side(named, SideBy.NAME)
        if len(timed) == 1 and not all(map(times.of, SIDES)):
            yield from self._one_side(timed[0], SideBy.TIME_HEADER)
            # A board may name the time at the other airport, and call its own just Scheduled.
            if any(map(is_scheduled, times.sideless)):
                yield from self._one_side(other_side(timed[0]), SideBy.TIME_HEADER)
        if len(placed) == 1 and not named:
            yield from self._one_side(placed[0], SideBy.PLACE_HEADER)
        if not self._direction and not timed:
            if self._alone or not (named or len(placed) == 1):
                for column in two_word_columns(survey, survey.roles):
                    yield from self._with_direction(column, SideBy.UNKNOWN_WORDS)
            for time in times.of(TIME):
                yield self._movements({TIME: time}, SideBy.NOTHING)

    def _one_side(self, side: str, side_by: SideBy, whatever_its_header: bool = False) -> Iterator[Reading]:
        own, plain = self._times.of(other_side(side) if whatever_its_header else side), self._times.of(TIME)
        if all(map(is_unplanned, own)) and not all(map(is_unplanned, plain)):
            own = []
        for time in own or plain:
            role = side if own and not whatever_its_header else TIME
            yield self._movements({role: time}, side_by, side=side)

    def _has_one_time_a_row(self, times: Roles) -> bool:
        """Words such as N/S say that a row with one time is a whole turn all the same."""
        survey = self._survey
        arrivals, departures = (survey.cells(times[side]) for side in SIDES)
        whole = any(not any(map(_is_blank, pair)) for pair in zip(arrivals, departures, strict=True))
        marks = (cell for side in SIDES for cell in survey.samples.get(times[side].number, ()))
        night_stops = survey.has("Linked by") or any(is_absent(cell) and not _is_blank(cell) for cell in marks)
        possible = self._request.form is Form.MOVEMENTS or not (whole or night_stops)
        return possible and all(map(survey.is_filled, times.values()))


def _is_blank(cell: Cell | None) -> bool:
    return key(text_of(cell)) in ("", "na")
