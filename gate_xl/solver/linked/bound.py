"""A lower bound with links.

Split each link's cost into a price for where it starts and one for where it ends, which together never exceed it.
Those prices are costs of single arcs, so the Lagrangian bound holds with them. To improve them, a start's price rises
where the relaxed plan deboards more often than the link, coming the cheapest way, would start.

It stays weak: a relaxed plan spreads both flights of a link over the same gates, where the link costs little.
"""

from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import Flags, Floats, Ints
from ..goal import Goal
from ..measures import GATE_COST, WALKING
from ..search.compiler import helper, kernel
from ..search.lagrangian import Relaxation
from ..search_state import Reduced

_FAR = np.float32(1e9)  # in units a passenger: stands for a gate that a turn cannot have
_ROUNDING = 1e-6  # of all that the links can cost: taken off the bound, as their prices are single precision


class _Links(NamedTuple):
    """Costs are in units, for one passenger."""

    arriving: Ints
    departing: Ints
    pax: Floats
    kept_apart: Flags
    walk_table: Ints
    walks: Floats
    fine: Floats
    need_table: Ints
    needs: Floats
    minutes: Floats
    can: Flags  # 2 × turns × gates: where each can deboard, and board


class _Prices(NamedTuple):
    """Links × gates."""

    starts: Floats
    speed: Floats  # how far each moved in the last step
    cheapest: Ints  # for each end: the start that limits its price


class LinkBound:
    """It keeps its prices from one climb to the next."""

    def __init__(self, goal: Goal) -> None:
        network, links, weights = goal.network, goal.network.links, goal.weights / goal.unit
        self._goal, self._relaxation = goal, Relaxation(goal)
        ever_late = links.needs.max(axis=(1, 2))[links.need_table] > links.minutes
        self._links = _Links(
            links.arriving,
            links.departing,
            links.pax,
            network.kept_apart,
            links.walk_table,
            (weights[WALKING] * links.walks).astype(np.float32),
            (weights[GATE_COST] * links.fine / links.pax * ever_late).astype(np.float32),
            links.need_table,
            links.needs,
            links.minutes,
            network.by_side(goal.scope.arcs, goal.scope.may_leave) > 0,
        )
        shape = len(links), network.n_gates + 1
        self._own = _Prices(np.zeros(shape, np.float32), np.zeros(shape, np.float32), np.zeros(shape, np.int16))
        self._stride = tuning.LINK_STRIDE * links.spread(weights) / links.pax.sum()
        dearest = self._links.walks.max(axis=(1, 2))[links.walk_table] + self._links.fine
        self._margin = _ROUNDING * float(links.pax @ dearest) * goal.unit
        self._surcharge()
        halt, self.steps = np.zeros(1, bool), 0
        self._prices = self._relaxation.blurred(self._relaxation.first_prices(), tuning.LINK_START, halt)
        self.best = self._proof(halt)

    def climb(self, steps: int, halt: Flags) -> Reduced:
        """The best bound so far, after so many more steps."""
        network, relaxation = self._goal.network, self._relaxation
        for _ in range(steps):
            if halt[0]:
                break
            fading = 1 / (1 + self.steps / tuning.LINK_FADING)
            self._prices, *flows = relaxation.flows(self._prices, tuning.LINK_BLUR * fading, tuning.LINK_CLIMB, halt)
            shares = network.by_side(*flows)
            _move_starts(self._links, shares, self._own, self._stride * fading, tuning.LINK_MOMENTUM)
            self._surcharge()
            self.steps += 1
        self.best = max(self.best, self._proof(halt), key=lambda reduced: reduced.bound)
        return self.best

    def _surcharge(self) -> None:
        sums = _price_ends(self._links, self._own) * self._goal.unit
        self._relaxation.surcharge(self._goal.network.by_stay(*sums), sums[:, :, -1].sum(axis=0))

    def _proof(self, halt: Flags) -> Reduced:
        reduced = self._relaxation.at(self._relaxation.improve(self._prices, tuning.LINK_PROOF, halt)).reduced
        return reduced._replace(bound=reduced.bound - self._margin)


@kernel
def _move_starts(links: _Links, shares: Floats, prices: _Prices, stride: float, momentum: float) -> None:
    """`shares` say how much of each turn the relaxed plan has at each gate."""
    n_gates = prices.starts.shape[1]
    slope = np.empty(n_gates)
    for link in range(len(prices.starts)):
        for start in range(n_gates):
            slope[start] = shares[0, links.arriving[link], start]
        for end in range(n_gates):
            slope[prices.cheapest[link, end]] -= shares[1, links.departing[link], end]
        for start in range(n_gates):
            prices.speed[link, start] = momentum * prices.speed[link, start] + stride * slope[start]
            prices.starts[link, start] += prices.speed[link, start]


@kernel
def _price_ends(links: _Links, prices: _Prices) -> Floats:
    """Gives each end the highest price that the starts allow. Returns the sums of both, as 2 × turns × gates."""
    n_gates, sums = prices.starts.shape[1], np.zeros(links.can.shape)
    fined, ends, cheapest = np.empty(n_gates, np.float32), np.empty(n_gates, np.float32), np.empty(n_gates, np.int32)
    for link in range(len(prices.starts)):
        first, second, fine, minutes = (
            links.arriving[link],
            links.departing[link],
            links.fine[link],
            links.minutes[link],
        )
        for end in range(n_gates):
            ends[end], cheapest[end] = _FAR, 0
        for start in range(n_gates):
            if not links.can[0, first, start]:
                continue
            costs, price = links.walks[links.walk_table[link], start], prices.starts[link, start]
            if fine:
                needs = links.needs[links.need_table[link], start]
                for end in range(n_gates):
                    fined[end] = costs[end] + fine * (needs[end] > minutes)
                costs = fined
            before = ends[start], cheapest[start]
            _lower(ends, cheapest, costs, price, np.int32(start))
            if links.kept_apart[link] and start < n_gates - 1:
                ends[start], cheapest[start] = before
            sums[0, first, start] += links.pax[link] * price
        for end in range(n_gates):
            sums[1, second, end] += links.pax[link] * ends[end] if ends[end] < _FAR else 0.0
            prices.cheapest[link, end] = cheapest[end]
    return sums


@helper
def _lower(ends: Floats, cheapest: Ints, costs: Floats, price: float, start: np.int32) -> None:
    """As a function of its own, this loop is compiled to vector instructions."""
    for end in range(len(ends)):
        left, least, known = costs[end] - price, ends[end], cheapest[end]
        ends[end], cheapest[end] = min(left, least), start if left < least else known
