"""The three objectives of a plan, turn by turn. Every figure that users see comes from here."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from math import fsum
from operator import add
from typing import NamedTuple

from .connections import Connection, Connections
from .plan import Placement, Plan, tows
from .problem import BOARDING, DEBOARDING, Problem, Transfer, Triple, Turn
from .sides import Side
from .sizes import rank

DECIMALS = 6  # of an objective, as users see it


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


def _gate_cost(problem: Problem, turn: Turn, position: int | None, bused: bool) -> float:
    """What it would cost the airport if the whole turn were as this side is, at this gate or at none."""
    if 2 not in problem.objectives:
        return 0.0
    settings = problem.settings
    wishes = problem.preferences_of(turn) if problem.preferences else ()
    cost = fsum([wish.penalty for wish in wishes if not wish.is_met(position)])
    if position is None or bused:
        return cost + settings.penalty_remote
    size = problem.gates[position].size
    steps = rank(size, problem.scale) - rank(turn.size, problem.scale) if size and turn.size else 0
    return cost + (0.0 if steps < 1 else settings.penalty_one_up if steps == 1 else settings.penalty_two_up)


def side_cost(problem: Problem, turn: Turn, side: int, position: int | None) -> Triple:
    """A side without a gate is charged the worst of any, so that full aircraft are not the ones dropped."""
    if position is None:
        anywhere = [Side(turn, side, gate) for gate in problem.gates]
        walk, taxi, bused = max(one.walk for one in anywhere), max(one.taxi for one in anywhere), True
    else:
        there = Side(turn, side, problem.gates[position])
        walk, taxi, bused = there.walk, there.taxi, there.bused
    share = turn.arrival_share if side == DEBOARDING else 1 - turn.arrival_share
    return turn.local_pax(side) * walk, turn.pax(side) * taxi, share * _gate_cost(problem, turn, position, bused)


def turn_cost(problem: Problem, turn: Turn, place: Placement) -> TurnCost:
    """Without the walks and the risks of its transfer passengers, which depend on other turns too."""
    arrival_walk, taxi_in, at_first = side_cost(problem, turn, DEBOARDING, place[0] if place else None)
    departure_walk, taxi_out, at_last = side_cost(problem, turn, BOARDING, place[-1] if place else None)
    towing = tows(place) * problem.settings.tow_penalty
    at_first, at_last = (at_first + towing, at_last) if turn.arrives else (at_first, at_last + towing)
    return TurnCost(arrival_walk, departure_walk, taxi_in, taxi_out, at_first, at_last)


def connection_cost(problem: Problem, connection: Connection) -> Triple:
    pax = connection.transfer.pax
    return pax * connection.walk, 0.0, pax * problem.settings.penalty_at_risk * connection.at_risk


def turn_costs(problem: Problem, plan: Plan) -> list[TurnCost]:
    """Each of the two flights of a transfer has half of its cost."""
    each = [turn_cost(problem, turn, place) for turn, place in zip(problem.turns, plan, strict=True)]
    inward, outward = ([[0.0, 0.0] for _ in each] for _ in range(2))
    for connection in Connections(problem).of(plan):
        walking, _, risk = connection_cost(problem, connection)
        for half in (inward[connection.transfer.arriving], outward[connection.transfer.departing]):
            half[0], half[1] = half[0] + walking / 2, half[1] + risk / 2
    return [
        TurnCost(*map(add, own, (off[0], on[0], 0.0, 0.0, off[1], on[1])))
        for own, off, on in zip(each, inward, outward, strict=True)
    ]


def objectives(problem: Problem, plan: Plan) -> Triple:
    each = [turn_cost(problem, turn, place).objectives for turn, place in zip(problem.turns, plan, strict=True)]
    return summed(each + [connection_cost(problem, connection) for connection in Connections(problem).of(plan)])


def summed(each: list[Triple]) -> Triple:
    walking, taxi, gate = (round(fsum(cost[objective] for cost in each), DECIMALS) for objective in range(3))
    return walking, taxi, gate


class Changes:
    """What moving a few turns of a plan does to its objectives."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan, self._connections = problem, plan, Connections(problem)
        self._transfers_of: dict[int, set[Transfer]] = defaultdict(set)
        for transfer in problem.transfers:
            self._transfers_of[transfer.arriving].add(transfer)
            self._transfers_of[transfer.departing].add(transfer)

    def by(self, moves: Mapping[int, Placement]) -> Triple:
        problem, transfers = self._problem, {one for position in moves for one in self._transfers_of[position]}

        def total(place_of: Callable[[int], Placement]) -> Triple:
            each = [turn_cost(problem, problem.turns[position], place_of(position)).objectives for position in moves]
            made = (self._connections.one(one, place_of(one.arriving), place_of(one.departing)) for one in transfers)
            return summed(each + [connection_cost(problem, connection) for connection in made])

        new, old = total(lambda position: moves.get(position, self._plan[position])), total(self._plan.__getitem__)
        walking, taxi, gate = (round(after - before, DECIMALS) for after, before in zip(new, old, strict=True))
        return walking, taxi, gate
