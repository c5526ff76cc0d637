"""What a re-plan may no longer change: whatever has happened by Now."""

from dataclasses import replace
from typing import NamedTuple

from .plan import Placement, Plan, fixed_plan
from .problem import BOARDING, DEBOARDING, PARKING, Problem, Turn


class Holds(NamedTuple):
    problem: Problem  # in which aircraft on the ground know their `held` gates
    pins: Plan  # the turns of which nothing can change
    arrived: frozenset[int]


def holds(problem: Problem, before: Plan) -> Holds:
    now, turns, pins = problem.settings.now, list(problem.turns), list(fixed_plan(problem))
    if now is None:
        return Holds(problem, tuple(pins), frozenset())
    # Where it is standing is a fact, whatever the plan said.
    places = [
        old if turn.standing_at in (None, *old[:1]) else turn.begun for turn, old in zip(turns, before, strict=True)
    ]
    arrived = [position for position, turn in enumerate(turns) if turn.arrival <= now and places[position]]
    for position in arrived:
        turns[position] = _on_the_ground(problem, turns[position], places[position], now)
        if not turns[position].held:
            pins[position] = pins[position] or places[position]
    return Holds(replace(problem, turns=tuple(turns)), tuple(pins), frozenset(arrived))


def _on_the_ground(problem: Problem, turn: Turn, place: Placement, now: int) -> Turn:
    """The turn with its `held` gates; unchanged if no tow can lie ahead."""
    if not problem.may_tow(turn):
        return turn
    gates, times = place if len(place) > 1 else place * 3, problem.part_times(turn)
    if (
        DEBOARDING in turn.own_gate_parts
        and gates[DEBOARDING] == gates[PARKING]
        and times[PARKING] <= now < times[BOARDING] - 1
    ):
        return replace(turn, tow_from=now + 1, held=gates[:1])
    begun = sum(start <= now for start in times[: BOARDING + 1])
    return replace(turn, held=gates[:begun]) if begun <= turn.parts[-1] else turn
