"""The three objectives of a plan, turn by turn. Every figure that users see comes from here."""

from math import fsum
from typing import NamedTuple

from .plan import Placement, Plan, tows
from .problem import Problem, Triple, Turn
from .sizes import rank


class TurnCost(NamedTuple):
    arrival_walk: float
    departure_walk: float
    taxi_in: float
    taxi_out: float
    arrival_gate_cost: float  # its share of the first gate's cost, and the tows
    departure_gate_cost: float

    @property
    def objectives(self) -> Triple:
        return (
            self.arrival_walk + self.departure_walk,
            self.taxi_in + self.taxi_out,
            self.arrival_gate_cost + self.departure_gate_cost,
        )


def gate_cost(problem: Problem, turn: Turn, position: int | None) -> float:
    """What it costs the airport to have this turn at this gate, or at none."""
    if 2 not in problem.objectives:
        return 0.0
    settings = problem.settings
    cost = fsum(
        wish.penalty
        for wish in problem.preferences
        if turn.traits.get(wish.column) == wish.value and position not in wish.gates
    )
    if position is None or problem.gates[position].remote:
        return cost + settings.penalty_remote
    size = problem.gates[position].size
    steps = rank(size, problem.scale) - rank(turn.size, problem.scale) if size and turn.size else 0
    return cost + (0.0 if steps < 1 else settings.penalty_one_up if steps == 1 else settings.penalty_two_up)


def turn_cost(problem: Problem, turn: Turn, place: Placement) -> TurnCost:
    # A turn without a gate is charged the worst of each column, so that full aircraft are not dropped.
    first = [problem.gates[place[0]]] if place else problem.gates
    last = [problem.gates[place[-1]]] if place else problem.gates
    share, towing = turn.arrival_share, tows(place) * problem.settings.tow_penalty
    at_first = gate_cost(problem, turn, place[0] if place else None)
    at_last = gate_cost(problem, turn, place[-1]) if len(place) > 1 else at_first
    return TurnCost(
        turn.arriving_pax * max(gate.arrival_walk for gate in first),
        turn.departing_pax * max(gate.departure_walk for gate in last),
        turn.arriving_pax * max(gate.taxi_in for gate in first),
        turn.departing_pax * max(gate.taxi_out for gate in last),
        at_first * share + (towing if turn.arrives else 0.0),
        at_last * (1 - share) + (0.0 if turn.arrives else towing),
    )


def turn_costs(problem: Problem, plan: Plan) -> list[TurnCost]:
    return [turn_cost(problem, turn, place) for turn, place in zip(problem.turns, plan, strict=True)]


def objectives(problem: Problem, plan: Plan) -> Triple:
    return summed([cost.objectives for cost in turn_costs(problem, plan)])


def summed(each: list[Triple]) -> Triple:
    walking, taxi, gate = (round(fsum(cost[objective] for cost in each), 6) for objective in range(3))
    return walking, taxi, gate
