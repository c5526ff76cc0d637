"""Guesses turns within one airline and one family of types: first in, first out, which makes the most pairs."""

from collections import defaultdict, deque
from functools import lru_cache

from ...domain.problem import Settings
from ...parsing.names import built_in_type, type_key
from ..movement import Basis, Movement, join


def guess_pairs(movements: list[Movement], settings: Settings) -> None:
    """`movements` have no partner, and are in time order."""
    fleets, airlines = defaultdict(list), defaultdict(list)
    for movement in movements:
        fleets[movement.flight.airline, _family(movement.flight.aircraft)].append(movement)
        airlines[movement.flight.airline].append(movement)
    for fleet in fleets.values():
        _pair_aircraft(fleet, settings)
    # A flight with no type may be of any family.
    for flights in (flights for airline, flights in airlines.items() if (airline, "") in fleets):
        for untyped_arrive in (True, False):
            _pair_aircraft(
                [one for one in flights if one.arrives != untyped_arrive or not one.flight.aircraft], settings
            )


@lru_cache(maxsize=1024)
def _family(aircraft: str) -> str:
    known = built_in_type(aircraft)
    return known.family if known else type_key(aircraft)


def _pair_aircraft(movements: list[Movement], settings: Settings) -> None:
    """Two flights that both name their aircraft are not one turn, or they would have been linked by it."""
    _first_in_first_out([one for one in movements if one.arrives == bool(one.flight.registration)], settings)
    _first_in_first_out([one for one in movements if not (one.arrives and one.flight.registration)], settings)


def _first_in_first_out(movements: list[Movement], settings: Settings) -> None:
    waiting: deque[tuple[int, Movement]] = deque()  # each with its instant
    for movement in movements:
        if movement.partner:
            continue
        now = movement.instant
        if movement.arrives:
            waiting.append((now, movement))
            continue
        while waiting and now - waiting[0][0] > settings.longest_guess:
            waiting.popleft()
        if waiting and now - waiting[0][0] >= settings.shortest_guess:
            # A turn list says that these stay and were already there. That fits one aircraft only over a night.
            first = waiting[0][1]
            if not (first.flight.in_turn_list and movement.flight.in_turn_list) or first.day < movement.day:
                join(waiting.popleft()[1], movement, Basis.GUESS)
