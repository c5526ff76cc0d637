"""A plan's stays as arrays, for the figures that a study works out for dozens of plans."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .plan import Plan, stays_of
from .problem import BOARDING, DEBOARDING, Problem


class StayTable(NamedTuple):
    """Gate by gate, and in order of time."""

    gate: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    turn: NDArray[np.int64]
    first_part: NDArray[np.int64]
    last_part: NDArray[np.int64]

    @classmethod
    def of(cls, problem: Problem, plan: Plan) -> "StayTable":
        rows = [
            (place[0], turn.arrival, turn.departure, position, DEBOARDING, BOARDING)
            for position, (turn, place) in enumerate(zip(problem.turns, plan, strict=True))
            if len(place) == 1
        ]
        towed = (stays_of(problem, position, place) for position, place in enumerate(plan) if len(place) > 1)
        rows += [(s.gate, s.start, s.end, s.turn, s.parts[0], s.parts[-1]) for stays in towed for s in stays]
        return cls(*np.array(sorted(rows), np.int64).reshape(-1, len(cls._fields)).T)
