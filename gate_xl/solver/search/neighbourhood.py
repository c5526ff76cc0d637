"""Frees a part of a schedule, some related gates over some hours, and solves its flow model."""

import numpy as np

from ..deadline import Budget
from ..flow import FlowModel
from ..goal import Goal
from ..highs import LiveModel
from ..network import LEFT_OUT, MOVES, Array, only
from .lagrangian import Reduced


def resolve_part(
    goal: Goal, schedule: Array, reduced: Reduced, size: int, random: np.random.Generator, budget: Budget
) -> Array:
    """Frees about `size` turns round one that costs more than the bound says it should."""
    network = goal.network
    placed = np.flatnonzero(schedule >= 0)
    left_out = network.left_out(schedule)
    usable = goal.scope.arcs.any(axis=1)
    regret = np.zeros(len(schedule))
    regret[placed] = np.minimum(reduced.arcs[placed, schedule[placed]], goal.unit)
    regret[left_out[network.turn] & usable] = np.clip(reduced.leaving, 0, 20 * goal.unit)[network.turn][
        left_out[network.turn] & usable
    ]
    regret = np.maximum(regret, 0) + 1e-4 * goal.unit
    centre = random.choice(len(regret), p=regret / regret.sum())

    reach = (network.end - network.start).mean() * random.uniform(1.5, 8)
    during = (network.end > network.start[centre] - reach) & (network.start < network.end[centre] + reach)
    inside = placed[during[placed]]
    gates = _related_gates(reduced.arcs, schedule, inside, centre, size, goal.unit, random)
    freed = np.zeros(network.n_turns, bool)
    freed[network.turn[inside[gates[schedule[inside]]]]] = True
    waiting = np.flatnonzero(during & left_out[network.turn] & goal.scope.arcs[:, gates].any(axis=1))
    freed[network.turn[random.permutation(waiting)[: size // 2]]] = True
    freed[network.turn[centre]] = True

    stays = np.flatnonzero(freed[network.turn])
    rest = np.where(freed[network.turn], -1, schedule)
    arcs = goal.scope.arcs[stays] & gates & ~network.blocked(stays, rest, rest >= 0)
    held = np.flatnonzero(schedule[stays] >= 0)
    arcs[held, schedule[stays[held]]] = True
    # Every turn may be left out at a price, so that the part can mend a schedule that leaves out too many.
    may_leave = left_out | (goal.scope.may_leave & bool(left_out[freed].any()))
    live = LiveModel(FlowModel(network, stays, arcs, np.flatnonzero(freed), may_leave))
    weights = goal.priced + goal.unit * (20 * only(MOVES) + 400 * only(LEFT_OUT)) * (goal.weights[LEFT_OUT] == 0)
    answer = live.relax(weights, goal.unit, budget)
    present = weights @ live.model.measures @ live.model.values(schedule)[: len(live.model.choices)]
    if not answer.finished and answer.bound < present - max(0.999 * goal.grain, 1e-4 * goal.unit):
        answer = live.solve(weights, goal.unit, budget, schedule, 1e-3 * goal.unit, nodes=1)
    return schedule if answer.schedule is None else np.where(freed[network.turn], answer.schedule, schedule)


def _related_gates(
    reduced: Array, schedule: Array, inside: Array, centre: int, size: int, unit: float, random: np.random.Generator
) -> Array:
    """Grows a set of gates by adding one that a turn already in the set would like to have."""
    gates = np.zeros(reduced.shape[1], bool)
    members = [centre]
    wish = schedule[centre]
    for _ in range(4 * len(gates)):
        if wish >= 0:
            gates[wish] = True
            members += inside[schedule[inside] == wish].tolist()
        if len(members) >= size:
            break
        stay = centre if gates.sum() < 3 else members[random.integers(len(members))]
        appeal = np.where(gates, np.inf, reduced[stay] + 0.02 * unit * random.random(len(gates)))
        wish = appeal.argmin() if np.isfinite(appeal.min()) else -1
    return gates
