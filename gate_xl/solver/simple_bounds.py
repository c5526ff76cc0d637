"""Bounds that take no search."""

from bisect import bisect_right, insort

import numpy as np

from .goal import Goal
from .network import Array, Network

_GATE_SETS = 40


def cheapest_gates(goal: Goal) -> float:
    """What the goal would cost if no turn were in another's way."""
    network = goal.network
    stay = network.costs(goal.weights).min(axis=1, where=goal.scope.arcs, initial=np.inf).tolist()
    served = [min(sum(stay[s] for s in pattern) for pattern in ways) for ways in network.patterns]
    leaving = np.where(goal.scope.may_leave, goal.weights @ network.out_costs, np.inf)
    return float(np.minimum(served, leaving).sum() + goal.weights @ network.constant)


def least_left_out(network: Network) -> int:
    """Turns that can use only some set of gates must lose at least as many as if those gates were all alike."""
    stays = np.flatnonzero(np.bincount(network.turn)[network.turn] == 1)  # of turns that cannot be towed
    kinds, kind, counts = np.unique(network.open[stays], axis=0, return_inverse=True, return_counts=True)
    common = kinds[np.argsort(-counts, kind="stable")[:_GATE_SETS]]
    return max(
        _overflow(network, stays[((kinds & ~gates).sum(axis=1) == 0)[kind.ravel()]], int(gates.sum()))
        for gates in (*common, kinds.any(axis=0))
    )


def _overflow(network: Network, stays: Array, gates: int) -> int:
    """Whenever there is one too many, the one that would stay longest goes."""
    ends: list[int] = []
    dropped = 0
    for start, end in zip(network.start[stays].tolist(), network.end[stays].tolist(), strict=True):
        del ends[: bisect_right(ends, start)]
        insort(ends, end)
        if len(ends) > gates:
            ends.pop()
            dropped += 1
    return dropped
