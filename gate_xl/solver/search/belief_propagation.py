"""Turns the relaxation's prices into a schedule, by belief propagation.

Gates and turns take it in turns to say how likely each arc is: a gate weighs all its paths through the
day, a turn all its ways of being served. A growing nudge towards what is already likely makes them agree.
"""

import numpy as np

from ..deadline import Budget
from ..goal import Goal
from ..greedy import place
from ..network import Array, Network, incidence
from .lagrangian import Reduced

_GATES_PER_STAY = 25
_DAMPING = 0.3
_TOLL_RATE = 0.6  # how fast an overused Neighbours row gets dearer
_ALMOST_CERTAIN = -1e-11  # as a logarithm; keeps the odds finite


def settle(
    goal: Goal, reduced: Reduced, heat: float, sweeps: int, random: np.random.Generator, budget: Budget
) -> Array:
    """`heat` is the cost, in the goal's units, that counts as a toss-up."""
    network, temperature = goal.network, heat * goal.unit
    shaken = reduced.arcs + temperature * random.random(reduced.arcs.shape)
    last = min(_GATES_PER_STAY, network.n_gates) - 1
    likely = (shaken <= np.partition(shaken, last, axis=1)[:, last, None]) & goal.scope.arcs
    stays, gates = np.nonzero(likely)
    score = shaken / temperature + 1e6
    if len(stays):
        paths, turns = _Paths(network, stays, gates), _Turns(network, stays)
        clashes = network.clashes[:, stays * network.n_gates + gates]
        # The noise tells twin gates apart.
        field = reduced.profit[stays, gates] / temperature + 0.5 * random.random(len(stays))
        leaving = np.maximum(-reduced.leaving / temperature, -1e6)
        from_turns, tolls = np.zeros(len(stays)), np.zeros(clashes.shape[0])
        for sweep in range(sweeps):
            chance = paths.chances(field + from_turns - tolls @ clashes)
            from_gates = _odds(chance) - from_turns
            wanted, left_out = turns.chances(from_gates, leaving)
            from_turns += _DAMPING * (_odds(wanted) - from_gates - from_turns)
            held = np.exp(chance)
            excess = clashes @ held - 1
            tolls = np.maximum(tolls + _TOLL_RATE * excess, 0)
            nudge = 120 * sweep / sweeps**2
            field += nudge * np.exp(wanted)
            too_many = left_out.sum() - goal.scope.most_left_out
            leaving += nudge * left_out - np.clip(too_many, 0, 2)
            agreed = np.abs(held - np.exp(wanted)).max() < 0.1 and np.abs(held - held.round()).max() < 0.2
            if budget.over or (agreed and too_many < 0.5 and excess.max(initial=0) < 0.5):
                break
        score[stays, gates] = np.minimum(-chance, 1e5)
    doubt = np.full(network.n_turns, np.inf)
    np.minimum.at(doubt, network.turn, score.min(axis=1))
    return place(network, np.argsort(doubt, kind="stable"), np.minimum(score, 1e12))


def _odds(log_chance: Array) -> Array:
    log_chance = np.minimum(log_chance, _ALMOST_CERTAIN)
    return log_chance - np.log(-np.expm1(np.maximum(log_chance, -40)))


class _Paths:
    """Sums over every path of every gate, forwards and backwards in one pass."""

    def __init__(self, network: Network, stays: Array, gates: Array) -> None:
        self._width = width = 2 * network.n_gates
        self._depth = int(np.bincount(gates).max())
        self._gates = gates
        self._before = np.zeros(self._depth * width, int)
        self._slots, self._reads = [], []
        start, end = network.start[stays], network.end[stays]
        stride = 4 * int(max(np.abs(start).max(), np.abs(end).max()) + 1)
        # Column `gate` holds its stays by rising end; column `gate + n_gates` holds them with time reversed.
        for column, opens, closes in ((gates, start, end), (gates + network.n_gates, -end, -start)):
            order = np.argsort(column * stride + closes, kind="stable")
            first = np.searchsorted(column[order], column)
            rank = np.empty(len(stays), int)
            rank[order] = np.arange(len(stays))
            done = np.searchsorted((column * stride + closes)[order], column * stride + opens, "right") - first
            self._slots.append((rank - first) * width + column)
            self._reads.append(done * width + column)
            self._before[self._slots[-1]] = self._reads[-1]

    def chances(self, field: Array) -> Array:
        """The log chance that each arc is on its gate's path."""
        weight = np.full(self._depth * self._width, -np.inf)
        weight[self._slots[0]] = weight[self._slots[1]] = field
        total = np.zeros((self._depth + 1, self._width))
        flat = total.ravel()
        rows = zip(weight.reshape(self._depth, -1), self._before.reshape(self._depth, -1), strict=True)
        for step, (weights, before) in enumerate(rows):
            np.logaddexp(total[step], weights + flat[before], out=total[step + 1])
        return field + flat[self._reads[0]] + flat[self._reads[1]] - total[-1, self._gates]


class _Turns:
    """Sums over every way to serve each turn."""

    def __init__(self, network: Network, stays: Array) -> None:
        self._stays, self._n_stays = stays, len(network.start)
        self._usable, self._first_arc = np.unique(stays, return_index=True)
        self._patterns = incidence([pattern for ways in network.patterns for pattern in ways], self._n_stays)
        counts = list(map(len, network.patterns))
        self._turn = np.repeat(np.arange(network.n_turns), counts)
        self._first_pattern = np.cumsum([0, *counts[:-1]])
        by_stay = self._patterns.T.tocsr()
        self._pattern_of, self._first_use = by_stay.indices, by_stay.indptr[:-1]

    def chances(self, field: Array, leaving: Array) -> tuple[Array, Array]:
        """The log chance of each arc, and the chance of each turn being left out."""
        peak = np.full(self._n_stays, -1e9)
        peak[self._usable] = np.maximum.reduceat(field, self._first_arc)
        share = np.exp(np.maximum(field - peak[self._stays], -60))
        stay = peak + np.log(np.maximum(np.bincount(self._stays, share, self._n_stays), 1))
        pattern = self._patterns @ stay
        turn = np.logaddexp(np.logaddexp.reduceat(pattern, self._first_pattern), leaving)
        made = np.logaddexp.reduceat((pattern - turn[self._turn])[self._pattern_of], self._first_use)
        return field + (made - stay)[self._stays], np.exp(leaving - turn)
