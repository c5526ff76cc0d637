"""Pairs arrivals with departures, by what the source says of them, and the rest by a guess."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ...domain.clock import DAY
from ...domain.problem import Settings
from ...parsing.schedule_cells import designator_of
from ..movement import Basis, Movement, Past, join
from .guessing import guess_pairs

_LONGEST_STAY = 7 * DAY
_FEW_GAPS = 0.002  # of an aircraft's steps: two arrivals in a row, or two departures
_LONGEST_CALL = 12 * 60  # a flight that goes on under its own number does so within this

BACKWARDS, USED_TWICE, TOO_LONG = "leaving before the arrival", "used twice", "over a week long"
NO_PARTNER, NOT_FLYING = "with no other half", "to a flight that does not leave then"


class UnusedLink(NamedTuple):
    reason: str
    movements: tuple[Movement, ...]


def link(movements: list[Movement], settings: Settings, past: Past) -> list[UnusedLink]:
    """Gives movements their partners. Returns the source's links that cannot be right."""
    timed = [movement for movement in movements if movement.fault is None and not movement.flight.skipped]
    timed.sort(key=attrgetter("instant", "arrives", "flight.number"))
    unused = [*_by_link(_single(timed)), *_by_onward_flight(timed), *_by_registration(timed)]
    past.link_again(_single(timed))
    guess_pairs(_single(timed), settings)
    return unused


def _single(movements: Iterable[Movement]) -> list[Movement]:
    return [movement for movement in movements if not movement.partner]


def _grouped(movements: Iterable[Movement], by: Callable[[Movement], Hashable]) -> dict[Hashable, list[Movement]]:
    groups = defaultdict(list)
    for movement in movements:
        if name := by(movement):
            groups[name].append(movement)
    return groups


def _try(arrival: Movement, departure: Movement, basis: Basis, longest: float = _LONGEST_STAY) -> list[UnusedLink]:
    stay = departure.instant - arrival.instant
    if not 0 < stay <= longest:
        return [UnusedLink(TOO_LONG if stay > 0 else BACKWARDS, (arrival, departure))]
    join(arrival, departure, basis)
    return []


def _by_link(movements: list[Movement]) -> list[UnusedLink]:
    unused = []
    for group in _grouped(movements, lambda movement: movement.flight.link).values():
        arrivals, departures = [one for one in group if one.arrives], [one for one in group if not one.arrives]
        if len(arrivals) == len(departures) == 1:
            unused += _try(arrivals[0], departures[0], Basis.LINK)
        elif len(group) == 1:
            unused.append(UnusedLink(NO_PARTNER, tuple(group)))
        elif all(len({one.day for one in side}) == len(side) > 1 for side in (arrivals, departures)):
            # The same link on several days, as in a series: each arrival takes the departure that follows it.
            for first, second in pairwise(group):
                unused += _try(first, second, Basis.LINK) if first.arrives and not second.arrives else []
        else:
            unused.append(UnusedLink(USED_TWICE, tuple(group)))
    return unused


def _by_onward_flight(movements: list[Movement]) -> list[UnusedLink]:
    if not any(movement.flight.onward for movement in movements):
        return []
    single = _single(movements)
    by_number = _grouped(
        (one for one in movements if not one.arrives), lambda one: designator_of(one.flight.number).number
    )
    claims: dict[Movement, list[Movement]] = defaultdict(list)
    unused = []
    for arrival in (one for one in single if one.arrives and one.flight.onward):
        departure = _onward_departure(arrival, by_number)
        if departure:
            claims[departure].append(arrival)
        elif not _goes_on_as_itself(arrival):
            unused.append(UnusedLink(NOT_FLYING, (arrival,)))
    for departure, arrivals in claims.items():
        if len(arrivals) > 1 or departure.partner:
            unused.append(UnusedLink(USED_TWICE, (*arrivals, departure)))
        else:
            unused += _try(arrivals[0], departure, Basis.ONWARD)
    return unused


def _goes_on_as_itself(arrival: Movement) -> bool:
    return designator_of(arrival.flight.onward).number == designator_of(arrival.flight.number).number


def _onward_departure(arrival: Movement, by_number: dict[Hashable, list[Movement]]) -> Movement | None:
    """A layover counts whole days on the ground. Some sources count midnights instead, which is tried next."""
    onward, layover = designator_of(arrival.flight.onward), arrival.flight.layover
    same_number = by_number.get(onward.number, [])
    start = bisect_right(same_number, arrival.instant, key=lambda one: one.instant)
    stop = bisect_right(same_number, arrival.instant + (layover + 1) * DAY - 1, key=lambda one: one.instant)
    airline = onward.airline or designator_of(arrival.flight.number).airline
    flights = [
        one
        for one in same_number[start:stop]
        if not airline or designator_of(one.flight.number).airline in (airline, "")
    ]
    if _goes_on_as_itself(arrival) and not layover:
        return next((one for one in flights if one.instant - arrival.instant <= _LONGEST_CALL), None)
    whole_days = (one for one in flights if (one.instant - arrival.instant) // DAY == layover)
    midnights = (one for one in flights if one.day - arrival.day == layover)
    return next(whole_days, None) or next(midnights, None)


def _by_registration(movements: list[Movement]) -> list[UnusedLink]:
    """Each arrival takes its aircraft's next movement, if that is a departure."""
    unused = []
    aircraft = _grouped(movements, lambda movement: movement.flight.registration).values()
    steps = [step for group in aircraft for step in pairwise(group)]
    # Where flights are missing, a long stay is more likely two visits. Where none are, the aircraft was parked.
    gaps = sum(first.arrives == second.arrives for first, second in steps)
    longest = math.inf if gaps <= _FEW_GAPS * len(steps) else _LONGEST_STAY
    for first, second in steps:
        if first.arrives and not second.arrives and not first.partner and not second.partner:
            unused += _try(first, second, Basis.REGISTRATION, longest)
    return unused
