"""Finds the rows that are one aircraft under several flight numbers."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from operator import attrgetter

from ...domain.words import count, listing
from ...parsing.schedule_cells import designator_of
from ..log import Log
from ..movement import Flight, Movement
from ..request import KEEP_ALL, Choice, Request

Shares = dict[Movement, Movement]  # each with the one whose aircraft flies it
Clue = Callable[[Flight], str]

_NEXT_SLOT = 5  # minutes
_BEYOND_CHANCE = 4  # times as many flights meet in one minute as in the next slot
_HABIT = 0.03  # of the movements; a large airport has a tenth of that flying to one place at one minute
_MOST = 0.8
_MOST_AT_ONE_MINUTE = 50  # aircraft; no airport has more
_FIRST_MARKETING_NUMBER = 4  # digits


def code_shares(movements: list[Movement], request: Request, log: Log) -> Shares:
    """Those that the source marks, and those that it lists at one minute with one aircraft, stand or place."""
    timed = [one for one in movements if one.fault is None and not one.flight.skipped and one.flight.number]
    shares = dict(_marked(timed))
    flying = [] if request.keep_code_shares else [one for one in timed if not one.flight.dropped]
    for clue, least in (("registration", 1), ("stand", 1), ("place", max(2, _HABIT * len(flying)))):
        found = _alike([one for one in flying if one not in shares] if shares else flying, attrgetter(clue), least)
        if found:
            names = listing(dict.fromkeys(f"{one.flight.number} ({its.flight.number})" for one, its in found.items()))
            fault = f"{count(len(found), 'flight')} taken for a code share of another with its minute and its {clue}"
            remedy = f"If each has its own aircraft, {request.how_to((Choice.CODE_SHARES, KEEP_ALL))}."
            log.warn(f"{fault}: {names}.", remedy)
        shares |= found
    return shares


def _marked(movements: list[Movement]) -> Iterator[tuple[Movement, Movement]]:
    """A mark alone drops no flight: it may only say that the flight has code shares, or the operator's be missing."""
    minutes = {one.moment.minute for one in movements if one.flight.sharing}
    groups = _grouped([one for one in movements if one.moment.minute in minutes], lambda _: "all")
    for group in (group for group in groups.values() if any(one.flight.sharing for one in group)):
        yield from _shares_among(group, _marked_as_one)


def _shares_among(
    group: list[Movement], is_share: Callable[[Movement, Movement], bool]
) -> Iterator[tuple[Movement, Movement]]:
    operators: deque[Movement] = deque(maxlen=_MOST_AT_ONE_MINUTE)
    for one in sorted(group, key=_as_operator):
        if operator := next((other for other in operators if is_share(one, other)), None):
            yield one, operator
        else:
            operators.append(one)


def _marked_as_one(share: Movement, operator: Movement) -> bool:
    own, other = share.flight, operator.flight
    named, naming = (flight.sharing.flights if flight.sharing else frozenset() for flight in (own, other))
    if own.sharing and own.sharing.marked and designator_of(other.number).number in named:
        return True
    if named & naming or designator_of(other.number).number in named or designator_of(own.number).number in naming:
        return not (own.place and other.place and own.place != other.place)
    marked = own.sharing and own.sharing.marked and not named
    return bool(marked) and not other.dropped and _could_be_one(share, operator)


def _alike(movements: list[Movement], clue: Clue, least: float) -> Shares:
    """Empty unless there are `least`, besides what chance explains: a board's Gate may be the baggage belt."""
    meetings = Counter(hash((one.moment.minute, one.flight.side, at)) for one in movements if (at := clue(one.flight)))
    if meetings.total() - len(meetings) < least:  # which spares a season the grouping
        return {}
    groups = _grouped(movements, clue)
    found = dict(pair for group in groups.values() if len(group) > 1 for pair in _shares_among(group, _is_twin))
    # Where nearly all have a marketing number, one that has none met the other by chance.
    marketed = {one: operator for one, operator in found.items() if _has_marketing_number(one.flight)}
    found = marketed if len(marketed) >= _MOST * len(found) else found
    if len(found) < least:
        return {}
    chance = sum(
        any(_is_twin(later, one) for one in group[:2] for later in groups.get((minute + _NEXT_SLOT, *rest), ())[:2])
        for (minute, *rest), group in groups.items()
    )
    return found if len(found) >= max(least, _BEYOND_CHANCE * chance) else {}


def _grouped(movements: list[Movement], clue: Clue) -> dict[tuple[int, *tuple[Hashable, ...]], list[Movement]]:
    groups: dict[tuple[int, *tuple[Hashable, ...]], list[Movement]] = defaultdict(list)
    for one in movements:
        if value := clue(one.flight):
            groups[one.moment.minute, one.flight.side, value].append(one)
    return groups


def _is_twin(one: Movement, other: Movement) -> bool:
    airlines = {designator_of(flight.number).airline or flight.airline for flight in (one.flight, other.flight)}
    return len(airlines) > 1 and _could_be_one(one, other)


def _could_be_one(one: Movement, other: Movement) -> bool:
    facts = (attrgetter("place", "aircraft", "registration", "stand")(each.flight) for each in (one, other))
    ends = {each.partner and each.partner.moment.minute for each in (one, other)}
    return len(ends) == 1 and all(own == its or not own or not its for own, its in zip(*facts, strict=True))


def _as_operator(movement: Movement) -> tuple[bool, bool, bool, int]:
    """Sorts the likeliest operator first. Both sides of a row of turns come to the same place."""
    flight = movement.flight
    high = not flight.in_turn_list and _has_marketing_number(flight)
    bare = not (flight.aircraft or flight.registration or flight.link)
    return bool(flight.sharing and flight.sharing.marked), bare, high, flight.line


def _has_marketing_number(flight: Flight) -> bool:
    return len(designator_of(flight.number).number) >= _FIRST_MARKETING_NUMBER
