"""What each side of a turn would cost at every gate, for ranking gates quickly."""

import numpy as np

from ..domain.problem import BOARDING, DEBOARDING, Problem, Triple
from ..solver.arrays import Floats
from ..solver.tariff import side_table, tariff


def side_costs(problem: Problem, prices: Triple) -> tuple[Floats, Floats]:
    """Turns × gates: deboarding there, and boarding. `prices` weigh the objectives."""
    arriving, departing = tariff(problem, side_table(problem, DEBOARDING), side_table(problem, BOARDING))
    return np.einsum("k,ktg->tg", prices, arriving)[:, :-1], np.einsum("k,ktg->tg", prices, departing)[:, :-1]
