"""What a search minimises, among which plans, and what counts before what.

There is one order: the levels of `levels.py`, then the limits that earlier goals have set, then the goal's own cost.
`Goal.rank` states it exactly. Objectives without a weight, and then passengers, come last: each is a goal of its own,
which has the weighted cost as a limit.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import tuning
from .arrays import Flags, Floats, Ints
from .measures import LEFT_OUT, MEASURES, MOVE_COUNTS, WALKING
from .network import Network
from .rounding import ROUNDING

_FINEST_GRAIN = 10_000  # costs with over four decimals have no grain
_GRAIN_SLACK = 1e-5  # of a grain: what rounding may have added to a figure
_LARGEST_WHOLE = 1e15  # up to here a float holds every whole number


class Limit(NamedTuple):
    """A cap on a weighted sum of the measures."""

    weights: Floats
    cap: float

    @property
    def ceiling(self) -> float:
        """The cap, with room for rounding."""
        return self.cap + ROUNDING * max(abs(self.cap), 1.0)


@dataclass(frozen=True, eq=False)
class Scope:
    """The plans still in question: those within the limits that earlier goals have set."""

    arcs: Flags  # stays × gates that such a plan may use
    may_leave: Flags  # turns that it may leave out
    most_left_out: int
    limits: tuple[Limit, ...] = ()
    crowding: Floats | None = None  # the prices that bounded the turns left out: they show where gates are short
    most_by_priority: tuple[int, ...] = ()  # left out, of the priorities that are held so far

    def within(self, limits: tuple[Limit, ...]) -> "Scope":
        return replace(self, limits=(*self.limits, *limits))

    def holds(self, totals: Floats) -> bool:
        within = all(limit.weights @ totals <= limit.ceiling for limit in self.limits)
        quotas = zip(totals[len(MEASURES) :], self.most_by_priority, strict=False)
        return within and totals[LEFT_OUT] <= self.most_left_out and all(own <= most for own, most in quotas)


class Rank(NamedTuple):
    """Lower is better."""

    levels: list[float]
    over_a_limit: bool
    cost: float


class Goal:
    """A weighted sum of the measures, to be minimised within a scope."""

    def __init__(self, network: Network, weights: Floats, scope: Scope) -> None:
        self.network, self.weights, self.scope = network, network.widened(weights), scope
        self.constant = float(self.weights @ network.constant)  # what the pinned turns cost
        self.levels = network.levels

    @cached_property
    def linked(self) -> bool:
        """Whether its cost depends on pairs of gates."""
        return self.network.links.weighed_by(self.weights)

    @cached_property
    def sees_links(self) -> bool:
        """Whether its cost does, or one of its limits."""
        return self.linked or any(self.network.links.weighed_by(limit.weights) for limit in self.scope.limits)

    def rank(self, totals: Floats) -> Rank:
        return Rank(totals[self.levels].tolist(), not self.scope.holds(totals), float(self.weights @ totals))

    @cached_property
    def counts_left_out(self) -> bool:
        return bool(self.weights[self.network.leaving_levels].any())

    @cached_property
    def quotas(self) -> Ints:
        """For each priority, the most turns that may be left out."""
        quotas = np.full(len(self.network.leaving_levels), self.scope.most_left_out, np.int64)
        quotas[: len(self.scope.most_by_priority)] = self.scope.most_by_priority
        return quotas

    @cached_property
    def steering(self) -> Floats:
        """Weights for exchanges, which leave no turn out. Moves are dear; `rank` has the last word."""
        weights = self.priced.copy()
        weights[MOVE_COUNTS] += tuning.LEVEL_PRICE * self.unit
        return weights

    @cached_property
    def limit_prices(self) -> list[float]:
        """For each limit, a price high enough that going over it seldom pays."""
        steps = (
            max(self._grain(limit.weights), tuning.LEAST_OVERSTEP * self._spread(limit.weights))
            for limit in self.scope.limits
        )
        return [tuning.LIMIT_PRICE * self.unit / step for step in steps]

    @cached_property
    def priced(self) -> Floats:
        """The weights with the limits priced in."""
        pairs = zip(self.limit_prices, self.scope.limits, strict=True)
        return self.weights + sum(price * limit.weights for price, limit in pairs)

    @cached_property
    def unit(self) -> float:
        """About how much one turn's choice of gate matters. Step sizes and temperatures scale with it."""
        return float(self.weights[self.levels].sum()) or self._spread(self.weights)

    @cached_property
    def grain(self) -> float:
        """A step that every value of the goal is a multiple of, or 0."""
        return self._grain(self.weights)

    def rounded_up(self, bound: float) -> float:
        """No plan costs something between two grains, so a bound rises to the next."""
        return float(np.ceil(bound / self.grain - _GRAIN_SLACK)) * self.grain if self.grain else bound

    def _spread(self, weights: Floats) -> float:
        """How much more a stay's average gate costs than its cheapest, over a sample of stays. Never 0."""
        usable = np.flatnonzero(self.scope.arcs.any(axis=1))
        sample = usable[:: len(usable) // tuning.SAMPLED_STAYS + 1]
        costs, arcs = self.network.costs(weights, sample), self.scope.arcs[sample]
        spread = costs.mean(axis=1, where=arcs) - costs.min(axis=1, where=arcs, initial=np.inf)
        leaving = (weights @ self.network.out_costs).sum() / max(self.network.n_turns, 1)
        linking = self.network.links.spread(weights) / max(self.network.n_turns, 1)
        return float(max(spread.sum() / max(len(spread), 1) + linking, tuning.LEAST_UNIT * leaving) or 1.0)

    def _grain(self, weights: Floats) -> float:
        if np.count_nonzero(weights) != 1:
            return 0.0
        if weights[self.levels].any():
            return float(weights.max())
        network, alone = self.network, np.sign(weights)
        values: list[Floats] = [
            network.costs(alone)[network.open],
            alone @ network.out_costs,
            np.array([alone @ network.constant]),
        ]
        if (links := network.links).weighed_by(alone):
            values.append(
                np.outer(np.unique(links.pax), np.unique(links.walks)).ravel() if alone[WALKING] else links.fine
            )
        scaled = np.unique(np.concatenate(values)) * _FINEST_GRAIN
        if np.abs(scaled - scaled.round()).max() > _GRAIN_SLACK or scaled.max() > _LARGEST_WHOLE:
            return 0.0
        return float(np.gcd.reduce(scaled.round().astype(np.int64)) / _FINEST_GRAIN * weights.max())
