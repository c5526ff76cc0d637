"""Which movements, and which turns, of two schedules are the same."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...domain.clock import DAY, HOUR
from .lines import EACH_SIDE, Leg, Legs, is_dated

SAME_WITHIN = 12 * HOUR


class Dates(NamedTuple):
    """From one midnight to another."""

    opens: int
    closes: int

    def include(self, minute: int) -> bool:
        return self.opens <= minute < self.closes


class Matches(NamedTuple):
    """Each by the place of a new turn, and with that of an old one."""

    turns: dict[int, int]
    sides: tuple[dict[int, int], ...]  # by side: the turn that had this one's movement


def same_movements(old: Sequence[Leg | None], new: Sequence[Leg | None], dates: Dates | None = None) -> dict[int, int]:
    """One to one, exact times first and then the nearest.

    A number can fly at 22:50 and again at 07:55, so outside the `dates` only the exact time will do.
    """
    by_number = defaultdict(list)
    for position, leg in enumerate(old):
        if leg:
            by_number[leg.number].append((position, leg.minute))
    pairs = []
    for place, leg in enumerate(new):
        for position, minute in by_number.get(leg.number, ()) if leg else ():
            assert leg
            may_differ = leg.number and (not dates or (dates.include(minute) and dates.include(leg.minute)))
            if (apart := abs(minute - leg.minute)) <= (SAME_WITHIN if may_differ else 0):
                pairs.append((apart, place, position))
    found: dict[int, int] = {}
    taken: set[int] = set()
    for _, place, position in sorted(pairs):
        if place not in found and position not in taken:
            found[place] = position
            taken.add(position)
    return found


def same_turns(old: Sequence[Legs], new: Sequence[Legs], dates: Dates | None = None) -> Matches:
    """A turn is the same if its arrival is or, failing that, its departure."""
    sides = tuple(same_movements([one[side] for one in old], [one[side] for one in new], dates) for side in EACH_SIDE)
    turns, by_arrival = dict(sides[0]), set(sides[0].values())
    turns |= {
        place: position for place, position in sides[1].items() if place not in turns and position not in by_arrival
    }
    return Matches(turns, sides)


def first_day(arrivals: Sequence[int], departures: Sequence[int]) -> int | None:
    """As a date's ordinal. Last night's arrivals do not make yesterday the first day, so it goes by the departures."""
    minute = min(departures or arrivals, default=0)
    return minute // DAY if is_dated(minute) else None
