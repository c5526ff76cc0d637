"""Who goes by bus in a plan: by terminal, and how many at once."""

from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from .plan import Plan
from .problem import DEBOARDING, Problem
from .sides import every_side


class AtBridges(NamedTuple):
    terminal: str
    at_a_bridge: float
    passengers: float


class Peak(NamedTuple):
    passengers: float
    minute: int


def by_terminal(problem: Problem, plan: Plan) -> list[AtBridges]:
    """Of the passengers placed. Those of any terminal come last."""
    everyone, at_a_bridge = dict[str, float](), dict[str, float]()
    for one in every_side(problem, plan):
        terminal = one.turn.terminal(one.side)
        everyone[terminal] = everyone.get(terminal, 0.0) + one.pax
        at_a_bridge[terminal] = at_a_bridge.get(terminal, 0.0) + (0.0 if one.bused else one.pax)
    names = sorted((name for name in everyone if everyone[name]), key=lambda name: (not name, len(name), name))
    return [AtBridges(name, at_a_bridge[name], everyone[name]) for name in names]


def most_on_buses(problem: Problem, plan: Plan) -> Peak | None:
    """A ride begins at on-block, or ends at off-block. None if no ride has a length."""
    changes: dict[float, float] = defaultdict(float)
    for one in every_side(problem, plan):
        if one.ride and one.pax:
            start = one.turn.arrival if one.side == DEBOARDING else one.turn.departure - one.ride
            changes[start] += one.pax
            changes[start + one.ride] -= one.pax
    minutes = sorted(changes)
    on_buses = [round(pax, 6) for pax in accumulate(changes[minute] for minute in minutes)]
    return Peak(max(on_buses), int(minutes[on_buses.index(max(on_buses))])) if minutes else None
