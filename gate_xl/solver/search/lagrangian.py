"""A lower bound for days too large for the LP.

Putting a price on "each turn once" and on the Neighbours rows leaves one longest-path problem per gate.
Any prices give a valid bound; the volume algorithm looks for good ones.
"""

from typing import NamedTuple

import numpy as np

from ..deadline import Budget
from ..goal import Goal
from ..network import Array


class Reduced(NamedTuple):
    """A bound, and how far above it any plan that makes a given choice must cost."""

    bound: float
    arcs: Array  # stays × gates
    leaving: Array  # per turn; negative for those that the bound leaves out
    profit: Array  # stays × gates: what a gate gains from a stay, at these prices


class Relaxation:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        network = self.network = goal.network
        scope = goal.scope
        self._costs = np.where(scope.arcs, network.costs(goal.priced), np.inf)
        self._out = np.where(scope.may_leave, goal.priced @ network.out_costs, np.inf)
        self._constant = float(goal.priced @ network.constant) - sum(
            price * limit.ceiling for price, limit in zip(goal.prices, scope.limits, strict=True)
        )
        self._n_duties = len(network.duty_turn)
        self._duties_of = network.cover.T.tocsr()
        self._clash_arcs = np.unique(network.clashes.indices)
        self._clashes = network.clashes[:, self._clash_arcs]
        n_stays = len(network.start)
        self._next = np.append(np.searchsorted(network.start, network.end), n_stays)
        # No stay of a block can follow another of the same block, so a block takes one array operation.
        self._blocks = []
        high = n_stays
        for stay in range(n_stays - 1, -2, -1):
            if stay < 0 or self._next[stay] < high:
                self._blocks.append((stay + 1, high))
                high = stay + 1

    def first_prices(self) -> Array:
        """Each turn at the cost of the gate it would get if the gates filled up from the cheapest."""
        network = self.network
        whole = np.flatnonzero(network.parts.all(axis=1))
        start, end = network.start[whole], network.end[whole]
        middle = (start + end) / 2
        present = np.searchsorted(start, middle) - np.searchsorted(np.sort(end), middle)
        costs = np.sort(self._costs[whole], axis=1)
        usable = np.isfinite(costs).sum(axis=1)
        place = (np.minimum(present / network.n_gates, 0.99) * usable).astype(int)
        per_turn = np.zeros(network.n_turns)
        per_turn[network.turn[whole]] = np.where(usable > 0, costs[np.arange(len(whole)), place], 0.0)
        if self.goal.scope.limits:
            per_turn[network.turn[whole]] = np.where(usable > 0, costs[:, 0], 0.0)
        # With every price at the cost of every gate, no step in any direction raises the bound.
        per_turn += 0.3 * self.goal.unit * (np.ptp(per_turn) == 0)
        duties = (per_turn / np.bincount(network.duty_turn))[network.duty_turn]
        return np.concatenate([duties, np.zeros(self._clashes.shape[0])])

    def improve(self, prices: Array, steps: int, stride: float, budget: Budget) -> Array:
        """The volume algorithm: step along a running average of the rows' violations."""
        costs = self._costs.astype(np.float32)  # twice as fast; `reduced` works in full precision
        best, direction = self._evaluate(prices, costs)
        reach, misses = stride * self.goal.unit * self.network.n_turns, 0
        least_reach = 1e-7 * self.goal.unit * self.network.n_turns
        for _ in range(steps):
            heading = direction.copy()
            heading[self._n_duties :][(prices[self._n_duties :] <= 0) & (heading[self._n_duties :] < 0)] = 0
            length = float(np.square(heading).sum())
            if length < 1e-12 or reach < least_reach or budget.over:
                break
            trial = prices + reach / length * heading
            np.maximum(trial[self._n_duties :], 0, out=trial[self._n_duties :])
            value, violation = self._evaluate(trial, costs)
            change = np.where(heading != 0, violation - direction, 0)
            blend = -(heading * change).sum() / max(np.square(change).sum(), 1e-12)
            direction += min(max(blend, 0.01), 0.1) * (violation - direction)
            if value > best:
                reach *= 1.1 if (violation * heading).sum() >= 0 else 1.0
                best, prices, misses = value, trial, 0
            elif (misses := misses + 1) == 10:
                reach, misses = reach * 0.66, 0
        return prices

    def _profit(self, prices: Array, costs: Array) -> Array:
        profit = (self._duties_of @ prices[: self._n_duties]).astype(costs.dtype)[:, None] - costs
        if len(self._clash_arcs):
            profit.ravel()[self._clash_arcs] -= prices[self._n_duties :] @ self._clashes
        return profit

    def _best_from(self, profit: Array) -> Array:
        """Stays × gates: the most that a gate can gain from this stay and the later ones."""
        ahead = np.zeros((len(profit) + 1, profit.shape[1]), profit.dtype)
        for low, high in self._blocks:
            gain = profit[low:high] + ahead[self._next[low:high]]
            np.maximum(gain[-1], ahead[high], out=gain[-1])
            np.maximum.accumulate(gain[::-1], axis=0, out=ahead[low:high][::-1])
        return ahead

    def _value(self, prices: Array, ahead: Array) -> tuple[float, Array]:
        """The bound, and each turn's reduced cost of being left out when only so many may be."""
        duties, clashes = prices[: self._n_duties], prices[self._n_duties :]
        leaving: Array = self._out - np.bincount(self.network.duty_turn, duties)
        most, toll = self.goal.scope.most_left_out, 0.0
        if 0 < most < len(leaving):
            toll = -float(np.minimum(np.partition(leaving, (most - 1, most))[most - 1 : most + 1], 0).mean())
        leaving += toll
        value = duties.sum() - clashes.sum() - ahead[0].sum(dtype=float) + np.minimum(leaving, 0).sum()
        return float(value - toll * most + self._constant), leaving

    def _evaluate(self, prices: Array, costs: Array) -> tuple[float, Array]:
        network = self.network
        n_stays, n_gates = costs.shape
        ahead = self._best_from(self._profit(prices, costs))
        value, leaving = self._value(prices, ahead)
        # Walk all gates' best paths at once. Each gate's row ends in a mark, which stops its walk.
        marks = np.ones((n_gates, n_stays + 1), bool)
        marks[:, :-1] = (ahead[:-1] > ahead[1:]).T
        marked = np.flatnonzero(marks)
        row = at = np.arange(n_gates) * (n_stays + 1)
        visited = []
        while len(row):
            stay = marked[np.searchsorted(marked, at)] - row
            row, stay = row[stay < n_stays], stay[stay < n_stays]
            visited.append(row + stay)
            at = row + self._next[stay]
        gates, stays = np.divmod(np.concatenate(visited), n_stays + 1)
        unserved = 1.0 - network.cover @ np.bincount(stays, minlength=n_stays) - (leaving < 0)[network.duty_turn]
        if not len(self._clash_arcs):
            return value, unserved
        used = np.zeros(costs.shape, bool)
        used[stays, gates] = True
        return value, np.concatenate([unserved, self._clashes @ used.ravel()[self._clash_arcs] - 1.0])

    def reduced(self, prices: Array) -> Reduced:
        profit = self._profit(prices, self._costs)
        ahead = self._best_from(profit)
        behind = np.zeros_like(ahead)  # the most that a gate can gain before this stay starts
        for stay, following in enumerate(self._next[:-1].tolist()):
            np.maximum(behind[following], behind[stay] + profit[stay], out=behind[following])
            np.maximum(behind[stay + 1], behind[stay], out=behind[stay + 1])
        bound, leaving = self._value(prices, ahead)
        return Reduced(bound, ahead[0] - (behind[:-1] + profit + ahead[self._next[:-1]]), leaving, profit)
