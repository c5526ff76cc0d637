"""Each turn's best few gates that are free for it as the plan stands."""

from collections.abc import Iterator, Set
from itertools import islice

import numpy as np

from ..domain.checker import Board
from ..domain.plan import Plan, Stay, placement_of_turn, stays_of
from ..domain.problem import Problem, Triple
from ..solver.arrays import Floats
from .side_costs import side_costs


def free_gates(problem: Problem, plan: Plan, prices: Triple, arrived: Set[int], most: int) -> list[list[int]]:
    """Those that could be typed under Gate without breaking a rule, the cheapest first."""
    board, turns = Board(problem, plan), problem.turns
    empty, costs = _is_empty(board, plan), np.add(*side_costs(problem, plan, prices))

    def free(position: int) -> Iterator[int]:
        turn, old = turns[position], plan[position]
        if turn.fixed_gate is not None or turn.begun or position in arrived or (old[1:] and not turn.arrives):
            return
        first = Stay(turn.arrival, turn.departure, position, 0, (0,) if old[1:] else (0, 1, 2))
        gates = np.array(board.takers(first), int)
        gates = gates[empty[position, gates]]
        cheapest_first = gates[np.argsort(costs[position, gates], kind="stable")].tolist()
        for gate in (gate for gate in cheapest_first if (gate,) != old[:1]):
            if all(map(board.takes, stays_of(problem, position, placement_of_turn(turn, (gate, *old[1:]))))):
                yield gate

    return [list(islice(free(position), most)) for position in range(len(turns))]


def _is_empty(board: Board, plan: Plan) -> Floats:
    """Turns × gates: a quick first test, that no other aircraft is there as the turn arrives or just after."""
    problem = board.problem
    start = np.array([turn.arrival for turn in problem.turns])
    end = np.array([problem.part_times(t)[1 if place[1:] else 3] for t, place in zip(problem.turns, plan, strict=True)])
    empty = np.ones((len(start), len(board.lines)), bool)
    for gate, line in enumerate(board.lines):
        if line:
            starts, ends = np.sort(np.array([stay[:2] for stay in line]), axis=0).T
            empty[:, gate] = np.searchsorted(starts, end) <= np.searchsorted(ends, start, side="right")
    return empty
