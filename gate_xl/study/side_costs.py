"""What each side of a turn would cost at every gate, for ranking gates quickly."""

import numpy as np

from ..domain.costs import gate_cost
from ..domain.problem import Problem, Triple, Turn
from ..solver.arrays import Floats


class SideCosts:
    """`prices` weigh the objectives."""

    def __init__(self, problem: Problem, prices: Triple) -> None:
        walking, taxi, self._fit = prices
        self._problem = problem
        self._inward = np.array([walking * gate.arrival_walk + taxi * gate.taxi_in for gate in problem.gates])
        self._outward = np.array([walking * gate.departure_walk + taxi * gate.taxi_out for gate in problem.gates])
        self._by_kind: dict[object, Floats] = {}

    def of(self, turn: Turn) -> tuple[Floats, Floats]:
        """By gate: deboarding there, and boarding."""
        if (kind := turn.kind) not in self._by_kind:
            gates = range(len(self._problem.gates))
            self._by_kind[kind] = self._fit * np.array([gate_cost(self._problem, turn, gate) for gate in gates])
        fit, share = self._by_kind[kind], turn.arrival_share
        return turn.arriving_pax * self._inward + fit * share, turn.departing_pax * self._outward + fit * (1 - share)
