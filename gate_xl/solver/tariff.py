"""What each turn costs at each gate. The solver works this out for itself, apart from the checker's figures."""

from typing import NamedTuple

import numpy as np

from ..domain.problem import ANY_TERMINAL, BOARDING, DEBOARDING, OBJECTIVES, Gate, Problem, parts_bound
from ..domain.sizes import rank
from .arrays import Flags, Floats, Ints


class SideTable(NamedTuple):
    """For arrivals, or for departures. Sides that every gate treats alike are of one kind.

    The tables are kinds × gates, with a last column for having no gate.
    """

    kind: Ints  # by turn
    bused: Flags
    walk: Floats
    ride: Floats
    taxi: Floats  # with the ride


def side_table(problem: Problem, side: int) -> SideTable:
    gates, arrives = problem.gates, side == DEBOARDING
    columns = sorted({column for gate in gates for column in gate.bridge_for if side in parts_bound(column)})
    own = [(turn.terminal(side), *(turn.traits.get(column, "") for column in columns)) for turn in problem.turns]
    kinds = {kind: number for number, kind in enumerate(sorted(set(own)))}

    def at_gate(gate: Gate, terminal: str, *values: str) -> tuple[bool, float, float, float]:
        listed = all(value in gate.bridge_for.get(c, (value,)) for c, value in zip(columns, values, strict=True))
        elsewhere = bool(terminal and gate.terminals) and terminal not in gate.terminals and terminal not in gate.walks
        bused = gate.remote or not listed or elsewhere
        walk = gate.walks.get(terminal, gate.arrival_walk if arrives else gate.departure_walk)
        ride = gate.rides.get(terminal, gate.rides.get(ANY_TERMINAL, 0.0)) * bused
        return bused, walk, ride, ride + (gate.taxi_in if arrives else gate.taxi_out)

    figures = np.array([[at_gate(gate, *kind) for gate in gates] for kind in kinds]).reshape(len(kinds), len(gates), 4)
    bused, walk, ride, taxi = np.concatenate([figures, figures.max(axis=1, keepdims=True)], axis=1).transpose(2, 0, 1)
    bused[:, -1] = True  # for its gate cost
    return SideTable(np.array([kinds[kind] for kind in own], np.int64), bused > 0, walk, ride, taxi)


def tariff(problem: Problem, arrivals: SideTable, departures: SideTable) -> tuple[Floats, Floats]:
    """Objectives × turns × gates, for arrivals and for departures. A last column prices having no gate.

    The walks of transfer passengers are not in it: see `links.py`.
    """
    turns, counts = problem.turns, OBJECTIVES.index("gate_cost") in problem.objectives
    too_large, unwished = _size_penalties(problem), _preference_penalties(problem)

    def costs(side: int, table: SideTable, share: Floats) -> Floats:
        pax = np.array([turn.pax(side) for turn in turns]).reshape(-1, 1)
        changing = [turn.changing_pax(side) for turn in turns]
        walking = np.maximum(pax - np.reshape(changing, (-1, 1)), 0) * table.walk[table.kind]
        fit = np.where(table.bused[table.kind], problem.settings.penalty_remote, too_large) + unwished
        return np.array([walking, pax * table.taxi[table.kind], fit * (share * counts)])

    share = np.array([turn.arrival_share for turn in turns]).reshape(-1, 1)
    return costs(DEBOARDING, arrivals, share), costs(BOARDING, departures, 1 - share)


def _size_penalties(problem: Problem) -> Floats:
    """Without a size on either side, no gate counts as too large."""
    gates, turns, settings = problem.gates, problem.turns, problem.settings
    gate_rank = np.array([*(rank(gate.size, problem.scale) if gate.size else -1 for gate in gates), -1])
    turn_rank = np.array([rank(turn.size, problem.scale) if turn.size else len(problem.scale) for turn in turns], int)
    penalties = np.array([0.0, settings.penalty_one_up, settings.penalty_two_up])
    return penalties[np.clip(gate_rank - turn_rank[:, None], 0, 2)]


def _preference_penalties(problem: Problem) -> Floats:
    cost = np.zeros((len(problem.turns), len(problem.gates) + 1))
    for row, turn in zip(cost, problem.turns, strict=True):
        for wish in problem.preferences_of(turn):
            unmet = np.full(len(row), not wish.avoid)
            unmet[list(wish.gates)], unmet[-1] = wish.avoid, True
            row += wish.penalty * unmet
    return cost
