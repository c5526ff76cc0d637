"""A lower bound for days too large for the LP.

Put a price on each duty ("serve this turn once"), a toll on each conflict row and a toll on leaving a turn out, and
drop those rows. What is left falls apart: each gate picks the most profitable path through its own day. Any prices
give a valid bound, and the best prices give the LP's. A vector of prices lists the duties, the rows, and last the
tolls on leaving out, one for each priority.

The bound has a kink wherever two paths tie, and subgradient methods stall in those. So each choice between taking
and skipping a stay is blurred: within `blur` of a tie, the gate does some of both (Mensch and Blondel,
"Differentiable dynamic programming", 2018). L-BFGS climbs the smooth bound that results, and the blur is lowered
level by level.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import Flags, Floats
from ..goal import Goal
from ..search_state import Reduced
from .climb import climb_prices
from .paths import Day, Flow, Paths, blurred_bound, fill_detours, fill_slope, sharp_bound

_ROUNDING = 1e-13  # of the prices' sum: taken off the bound, so that rounding cannot make it false


class Priced(NamedTuple):
    """The relaxation at some prices."""

    reduced: Reduced
    profit: Floats  # stays × gates: what a gate gains from a stay
    tolls: Floats  # per row of shared space; the profits are net of these


class Relaxation:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        network, scope = goal.network, goal.scope
        limits = sum(price * limit.ceiling for price, limit in zip(goal.limit_prices, scope.limits, strict=True))
        self._constant = float(goal.priced @ network.constant) - limits
        costs = np.where(scope.arcs, network.costs(goal.priced), np.inf)
        node = np.searchsorted(np.unique(network.following), np.arange(network.n_stays + 1), "right")
        self._day = Day(
            costs=costs,
            out_costs=np.where(scope.may_leave, goal.priced @ network.out_costs, np.inf),
            quotas=goal.quotas,
            priority_rank=network.priority_rank,
            node=node,
            node_after=node[network.following],
            first_duty=network.duties.indptr.astype(np.int64),
            duties=network.duties.indices.astype(np.int64),
            duty_turn=network.duty_turn,
            runs=network.conflicts.runs,
        )
        self._paths = Paths(
            costs=costs.copy() if network.conflicts.n_rows else costs,
            pay=np.zeros(network.n_stays),
            ahead=np.zeros((node[-1] + 1, network.n_gates)),
            leaving=np.zeros(network.n_turns),
            loss=np.empty(costs.shape, np.float32),
        )

    def first_prices(self) -> Floats:
        """Each turn at the cost of the gate it would get if the gates filled up from the cheapest."""
        network, whole = self.goal.network, self.goal.network.whole
        start, end = network.start[whole], network.end[whole]
        middle = (start + end) / 2
        present = np.searchsorted(start, middle) - np.searchsorted(np.sort(end), middle)
        costs = np.sort(self._day.costs[whole], axis=1)
        usable = np.isfinite(costs).sum(axis=1)
        place = np.minimum(present * usable // network.n_gates, usable - 1)
        if self.goal.scope.limits:  # the gates further down are those that a limit has made dear
            place[:] = 0
        per_turn = np.zeros(network.n_turns)
        per_turn[network.turn[whole]] = np.where(usable > 0, costs[np.arange(len(whole)), place], 0.0)
        duties = (per_turn / np.bincount(network.duty_turn))[network.duty_turn]
        quotas, toll = self._day.quotas, tuning.FIRST_TOLL * self.goal.unit
        prices = np.concatenate([duties, np.zeros(network.conflicts.n_rows + len(quotas))])
        held = (quotas > 0) & (quotas < network.n_turns)
        if self.goal.counts_left_out:  # from the last count's prices, the tolls would multiply level by level
            prices[-len(quotas) :] = toll * held
        elif (crowding := self.goal.scope.crowding) is not None:
            # Were leaving a turn out dearer by some toll, the prices would rise by that toll times these.
            prices += toll * crowding
            prices[-len(quotas) :] = np.maximum(prices[-len(quotas) :], toll * held)
        return prices

    def improve(self, prices: Floats, climb: tuning.Climb, halt: Flags) -> Floats:
        """Better prices, or these if none are found."""
        n_duties, found = len(self._day.duty_turn), [prices]
        blurs = [tuning.BLUR_STEP**power for power in range(climb.widest, climb.narrowest + 1)]
        for level, blur in enumerate(blurs):
            prices, _ = self._climbed(prices, blur, climb.steps, climb.flat, halt)
            if halt[0]:
                break
            found.append(prices)
            if level:
                # The best prices are nearly linear in the blur, so the last two levels point at the next, or at none.
                following = blurs[level + 1] if level + 1 < len(blurs) else 0.0
                prices = prices + (prices - found[-2]) * (blur - following) / (blurs[level - 1] - blur)
                np.maximum(prices[n_duties:], 0, out=prices[n_duties:])
        # Climbing a blurred bound can lower the true one, so the start competes with the last level and its guess.
        return max([found[0], found[-1], prices], key=self.bound)

    def blurred(self, prices: Floats, climb: tuning.Climb, halt: Flags) -> Floats:
        """The best prices at the climb's widest blur, though they prove less than these may."""
        return self._climbed(prices, tuning.BLUR_STEP**climb.widest, climb.steps, climb.flat, halt)[0]

    def flows(self, prices: Floats, blur: float, steps: int, halt: Flags) -> tuple[Floats, Floats, Floats]:
        """Better prices at this blur, in units; the flow on each arc; and how much of each turn is left out."""
        (prices, flow), blur = self._climbed(prices, blur, steps, 0.0, halt), blur * self.goal.unit
        blurred_bound(self._day, flow, prices, blur)
        fill_slope(self._day, flow, blur, np.empty_like(prices))
        return prices, flow.take, np.clip((blur - flow.leaving) / (2 * blur), 0, 1)

    def _climbed(self, start: Floats, blur: float, steps: int, flat: float, halt: Flags) -> tuple[Floats, Flow]:
        """`blur` is in units."""
        paths, prices = self._paths, start.copy()
        sharp_bound(self._day, paths, start)
        flow = Flow(
            base=start,
            base_loss=paths.loss,
            loss=paths.loss.copy() if self.goal.network.conflicts.n_rows else paths.loss,
            pay=np.empty_like(paths.pay),
            ahead=np.empty(paths.ahead.shape, np.float32),
            leaving=np.empty_like(paths.leaving),
            take=self._take,
        )
        climb_prices(self._day, flow, prices, blur * self.goal.unit, steps, flat, tuning.MEMORY, halt)
        return prices, flow

    @cached_property
    def _take(self) -> Floats:
        return np.empty_like(self._paths.loss)

    def surcharge(self, arcs: Floats, leaving: Floats) -> None:
        """From now on, each arc and leaving out each turn cost so much more than the goal says."""
        self._day.costs[:] = self._paths.costs[:] = self._own_costs[0] + arcs
        self._day.out_costs[:] = self._own_costs[1] + leaving

    @cached_property
    def _own_costs(self) -> tuple[Floats, Floats]:
        return self._day.costs.copy(), self._day.out_costs.copy()

    def bound(self, prices: Floats) -> float:
        """Leaves the paths at these prices, which `at` reads."""
        value = sharp_bound(self._day, self._paths, prices)
        return value + self._constant - _ROUNDING * float(np.abs(prices).sum())

    def at(self, prices: Floats) -> Priced:
        """The bound that these prices prove, with its reduced costs."""
        bound, paths = self.bound(prices), self._paths
        profit, extra = np.empty_like(paths.costs), np.empty_like(paths.costs)
        fill_detours(self._day, paths, np.zeros_like(paths.ahead), profit, extra)
        conflicts, of_rows = self.goal.network.conflicts, prices[len(self._day.duty_turn) : -len(self._day.quotas)]
        tolls = np.bincount(conflicts.space_of_row, of_rows, conflicts.n_spaces).astype(float)
        return Priced(Reduced(bound, extra, paths.leaving.copy()), profit, tolls)
