"""What each turn costs at each gate. The solver works this out for itself, apart from the checker's figures."""

import numpy as np

from ..domain.problem import OBJECTIVES, Problem
from ..domain.sizes import rank
from .arrays import Floats


def tariff(problem: Problem) -> tuple[Floats, Floats]:
    """Objectives × turns × gates, for arrivals and for departures. A last column prices having no gate."""
    gates, turns = problem.gates, problem.turns
    gate_cost = _gate_cost(problem)

    def side(pax: list[float], walk: list[float], taxi: list[float], share: Floats) -> Floats:
        return np.array([np.outer(pax, [*walk, max(walk)]), np.outer(pax, [*taxi, max(taxi)]), gate_cost * share])

    share = np.array([[turn.arrival_share] for turn in turns]).reshape(-1, 1)
    arriving, departing = [turn.arriving_pax for turn in turns], [turn.departing_pax for turn in turns]
    return (
        side(arriving, [gate.arrival_walk for gate in gates], [gate.taxi_in for gate in gates], share),
        side(departing, [gate.departure_walk for gate in gates], [gate.taxi_out for gate in gates], 1 - share),
    )


def _gate_cost(problem: Problem) -> Floats:
    gates, turns, settings = problem.gates, problem.turns, problem.settings
    cost = np.zeros((len(turns), len(gates) + 1))
    if OBJECTIVES.index("gate_cost") not in problem.objectives:
        return cost
    # Without a size on either side, no gate counts as too large.
    gate_rank = np.array([rank(gate.size, problem.scale) if gate.size else -1 for gate in gates])
    turn_rank = np.array([rank(turn.size, problem.scale) if turn.size else len(problem.scale) for turn in turns], int)
    penalties = np.array([0.0, settings.penalty_one_up, settings.penalty_two_up])
    cost[:, :-1] = penalties[np.clip(gate_rank - turn_rank[:, None], 0, 2)]
    cost[:, [gate.remote for gate in gates] + [True]] = settings.penalty_remote
    for wish in sorted(problem.preferences, key=lambda wish: wish.penalty):  # rounding must not follow the rows
        concerned = np.array([turn.traits.get(wish.column) == wish.value for turn in turns], bool)
        cost[concerned] += np.where(np.isin(np.arange(len(gates) + 1), list(wish.gates)), 0.0, wish.penalty)
    return cost
