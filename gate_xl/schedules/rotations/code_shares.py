"""Finds the rows that are one aircraft under several flight numbers."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from math import gcd
from operator import attrgetter

from ...domain.words import count, listing
from ...parsing.schedule_cells import designator_of
from ..log import Log
from ..movement import Flight, Movement
from ..request import COUNT_ONCE, KEEP_ALL, Choice, Doubt, Request

Shares = dict[Movement, Movement]  # each with the one whose aircraft flies it
Groups = dict[tuple[int, str, str], list[Movement]]  # by minute, side and clue
Clue = Callable[[Flight], str]

_SHORTEST_SLOT, _LONGEST_SLOT = 5, 30  # minutes
_BEYOND_CHANCE = 4  # times as many flights meet in one minute as in the next slot
_HABIT = 0.03  # of the movements; a large airport has a tenth of that flying to one place at one minute
_PLAIN_HABIT = 0.1  # the same, where no marketing number or no place bears it out
_FEWEST = 3
_MOST_AT_ONE_MINUTE = 50  # aircraft; no airport has more
_FIRST_MARKETING_NUMBER = 4  # digits


def code_shares(movements: list[Movement], request: Request, log: Log) -> Shares:
    """Those that the source marks, and those that it lists at one minute with one aircraft, stand or place."""
    timed = [one for one in movements if one.fault is None and not one.flight.skipped and one.flight.number]
    shares = dict(_marked(timed))
    flying = [] if request.keep_code_shares else [one for one in timed if not one.flight.dropped]
    for clue in ("registration", "stand", "place"):
        found = _alike([one for one in flying if one not in shares] if shares else flying, attrgetter(clue), clue)
        if found:
            fault = f"{count(len(found), 'flight')} taken for a code share of another with its minute and its {clue}"
            remedy = f"If each has its own aircraft, {request.how_to((Choice.CODE_SHARES, KEEP_ALL))}."
            log.warn(f"{fault}: {_named(found)}.", remedy)
        shares |= found
    return shares | _by_minute_alone(
        [one for one in flying if not one.flight.place and one not in shares], request, log
    )


def _by_minute_alone(movements: list[Movement], request: Request, log: Log) -> Shares:
    """That is too little to drop a flight on, so many such are a question."""
    met = _alike(movements, attrgetter("side"), "")
    found = {one: operator for one, operator in met.items() if has_marketing_number(one.flight)}
    if request.code_shares == COUNT_ONCE:
        return found
    if len(found) >= max(_FEWEST, _PLAIN_HABIT * len(movements)):
        fault = f"{count(len(found), 'flight')} at the minute of another airline's may be code shares: {_named(found)}."
        remedy = f"If they are, {request.how_to((Choice.CODE_SHARES, COUNT_ONCE))}."
        log.doubts.append(Doubt(fault, remedy, Choice.CODE_SHARES, (COUNT_ONCE, KEEP_ALL)))
    return {}


def _named(shares: Shares) -> str:
    return listing(dict.fromkeys(f"{one.flight.number} ({its.flight.number})" for one, its in shares.items()))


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


def _alike(movements: list[Movement], clue: Clue, name: str) -> Shares:
    """Those with another's minute and clue, unless chance explains them: a board's Gate may be the baggage belt."""
    # Two airlines do fly to one place at one minute, so that counts only where it is the file's habit.
    least = max(2, _HABIT * len(movements)) if name == "place" else 1
    meetings = Counter(hash((one.moment.minute, one.flight.side, at)) for one in movements if (at := clue(one.flight)))
    if meetings.total() - len(meetings) < least:  # which spares a season the grouping
        return {}
    groups = _grouped(movements, clue)
    found = dict(pair for group in groups.values() if len(group) > 1 for pair in _shares_among(group, _is_twin))
    if name == "place":
        marketed = {one: operator for one, operator in found.items() if has_marketing_number(one.flight)}
        plain_too = len(found) - len(marketed) >= max(2 * _FEWEST, _PLAIN_HABIT * len(movements))
        found = found if plain_too else marketed
    return found if len(found) >= least and len(found) >= _BEYOND_CHANCE * _by_chance(groups) else {}


def _by_chance(groups: Groups) -> int:
    """How many would be found if each flight were held against those of the schedule's next slot."""
    step = min(max(gcd(*(minute for minute, _, _ in groups)), _SHORTEST_SLOT), _LONGEST_SLOT)
    return sum(
        any(_is_twin(later, one) for one in group[:2] for later in groups.get((minute + step, side, clue), ())[:2])
        for (minute, side, clue), group in groups.items()
    )


def _grouped(movements: list[Movement], clue: Clue) -> Groups:
    groups: Groups = defaultdict(list)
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
    high = not flight.in_turn_list and has_marketing_number(flight)
    bare = not (flight.aircraft or flight.registration or flight.link)
    return bool(flight.sharing and flight.sharing.marked), bare, high, flight.line


def has_marketing_number(flight: Flight) -> bool:
    return len(designator_of(flight.number).number) >= _FIRST_MARKETING_NUMBER
