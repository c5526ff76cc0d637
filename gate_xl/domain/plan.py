"""A plan, and the stays at gates that it comes down to."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from .problem import BOARDING, PARKING, Problem, Turn

# Where one turn stands: () nowhere, (gate,), or when towed (deboarding, parking, boarding) gates.
# The missing side of a one-sided turn has the parking gate.
Placement = tuple[int, ...]
Plan = tuple[Placement, ...]

PART_NAMES = ("deboarding", "parking", "boarding")


class Stay(NamedTuple):
    """An unbroken spell of one aircraft at one gate."""

    start: int
    end: int
    turn: int
    gate: int
    parts: tuple[int, ...] = (0, 1, 2)
    loose: bool = False  # a piece that may yet share its gate with the one before or after it

    def parked(self, turn: Turn) -> bool:
        """Whether nobody gets on or off here."""
        return set(self.parts) & set(turn.parts) <= {PARKING}


def placement(gates: Sequence[int]) -> Placement:
    """The one way to write these gates: three parts at one gate are not a tow."""
    return tuple(gates[:1] if len(set(gates)) == 1 else gates)


def placement_of_turn(turn: Turn, gates: Sequence[int]) -> Placement:
    """As `placement`. A gate given for a side that the turn lacks means nothing."""
    return placement(
        [gate if part in turn.own_gate_parts else gates[PARKING] for part, gate in enumerate(gates)]
        if len(gates) > 1
        else gates
    )


def since_standing(problem: Problem, turn: Turn, place: Placement) -> Placement:
    """Without the gates that the aircraft had left before it came to stand where it does."""
    if not turn.overnight or len(place) < 2 or turn.standing_at not in place:
        return place
    if not problem.may_tow(turn) and place[BOARDING] == turn.standing_at:
        return place[BOARDING:]
    first = place.index(turn.standing_at)
    return placement([place[max(part, first)] for part in range(len(place))])


def tows(place: Placement) -> int:
    return sum(here != there for here, there in pairwise(place))


def unplaced(plan: Plan) -> int:
    return sum(not place for place in plan)


def describe(problem: Problem, place: Placement) -> str:
    return " → ".join(problem.gates[gate].name for gate, _ in groupby(place))


def stays_of(problem: Problem, position: int, place: Placement) -> list[Stay]:
    turn = problem.turns[position]
    if len(place) < 2:
        return [Stay(turn.arrival, turn.departure, position, place[0])] if place else []
    times = problem.part_times(turn)
    runs = [(gate, tuple(parts)) for gate, parts in groupby(range(3), key=place.__getitem__)]
    return [Stay(times[parts[0]], times[parts[-1] + 1], position, gate, parts) for gate, parts in runs]


def loose_stays(problem: Problem, position: int) -> list[Stay]:
    """The pieces of a turn that can each have a gate of their own, which is yet to be named."""
    turn = problem.turns[position]
    if not problem.may_tow(turn):
        return [Stay(turn.arrival, turn.departure, position, -1)]
    times = problem.part_times(turn)
    return [Stay(times[part], times[part + 1], position, -1, (part,), loose=True) for part in turn.own_gate_parts]


def stays_by_gate(problem: Problem, plan: Plan) -> list[list[Stay]]:
    """Each gate's stays in time order."""
    lines: list[list[Stay]] = [[] for _ in problem.gates]
    for position, place in enumerate(plan):
        for stay in stays_of(problem, position, place):
            lines[stay.gate].append(stay)
    return [sorted(line) for line in lines]


def fixed_plan(problem: Problem) -> Plan:
    """Only the turns that have no choice: with a Fixed gate, or standing at one and not to be towed."""

    def fixed(turn: Turn) -> Placement:
        if turn.fixed_gate is not None:
            return (turn.fixed_gate,)
        return () if turn.standing_at is None or problem.may_tow(turn) else (turn.standing_at,)

    return tuple(map(fixed, problem.turns))


def standing_plan(problem: Problem) -> Plan:
    """As `fixed_plan`, and every other aircraft that stands at a gate is left there."""
    return tuple(pin or turn.begun[:1] for turn, pin in zip(problem.turns, fixed_plan(problem), strict=True))


def current_plan(problem: Problem) -> Plan:
    """The plan that the Current gate column describes."""
    return tuple(() if turn.current_gate is None else (turn.current_gate,) for turn in problem.turns)
