"""Where the search for one goal stands, and when it is over."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from . import tuning
from .arrays import NOWHERE, Floats
from .goal import Goal, Limit, Scope
from .measures import GATE_COST, LEFT_OUT, MOVES
from .pool import Found, Pool
from .rounding import relative_gap

_SAFETY = 1e-5  # in units: how far past its room a choice is still kept, lest rounding rule out a good one


class Reduced(NamedTuple):
    """A bound, and how far above it any plan that makes a given choice must cost."""

    bound: float
    arcs: Floats  # stays × gates
    leaving: Floats  # per turn; negative for those that the bound leaves out


class Search:
    """It is over when the gap is down to `target`, or when `effort` says that more rounds no longer pay."""

    def __init__(self, goal: Goal, pool: Pool, effort: tuning.Effort) -> None:
        self.goal, self.pool, self.effort = goal, pool, effort
        self.target = 0.0
        self.slack = 0.0  # a gap that will do if HiGHS cannot easily reach the target
        self.enough = 0.0  # a cost: being this near the bound will do, whatever the gap
        self.rounds = 0  # that are behind it, or that borrowed prices let it skip: its place in `tuning.ROUNDS`
        self.idle_rounds = 0  # in a row, that hardly narrowed the gap
        self.seconds = 0.0
        self.prices: Floats | None = None  # on a large day: the best found for the Lagrangian bound
        self.relaxed: Reduced | None = None  # from the LP on a small day, and from `link_bound` on a large one
        self.anneals_links = False  # whether it goes by the effort's `coolings`
        self.coolings = 0  # of those, that are behind it
        self.link_bound: Any = None  # a LinkBound, which loads Numba
        self.core_tried = self.kinds_tried = False
        self.solved = not goal.scope.arcs.any()  # HiGHS has had the last word, or there was no choice
        self._bound = self.cost if self.solved else 0.0

    @property
    def best(self) -> Found:
        return self.pool.best(self.goal)

    @property
    def cost(self) -> float:
        return float(self.goal.weights @ self.best.totals)

    @property
    def bound(self) -> float:
        # Placing one more turn can take the best plan out of the scope that the bound was proved for.
        bound = self._bound if self.goal.scope.holds(self.best.totals) else self.goal.constant
        return min(self.goal.rounded_up(bound), self.cost)

    @property
    def gap(self) -> float:
        return relative_gap(self.cost, self.bound)

    @property
    def on_target(self) -> bool:
        return self.solved or self.gap <= self.target or self.cost - self.bound <= self.enough

    @property
    def over(self) -> bool:
        if self.anneals_links:
            done = self.coolings >= len(self.effort.coolings) and self.idle_rounds >= self.effort.idle_coolings
            return self.on_target or done
        patience = max(self.effort.patience, tuning.FAR_PATIENCE if self.gap > tuning.FAR else 0)
        return self.on_target or self.idle_rounds >= patience

    @property
    def cooling(self) -> tuning.Cooling:
        return self.effort.coolings[min(self.coolings, len(self.effort.coolings) - 1)]

    @property
    def core_arcs(self) -> int:
        """How large a MIP is worth solving by now."""
        most_growth = 1 if self.goal.network.has_tangled_tows else tuning.CORE_GROWTH
        return self.effort.core_arcs * min(self.idle_rounds, most_growth)

    @property
    def annealing_steps(self) -> int:
        """For its next attempt. Annealing is slow, so it waits until the other steps have stalled, except where they
        are known to: on a fresh plan with tangled tows."""
        network, doublings = self.goal.network, self.rounds - tuning.FIRST_ANNEALING
        if not network.conflicts.n_spaces or self.gap <= self.effort.anneal_above:
            return 0
        due = doublings >= 0 or (self.rounds > 0 and self.gap > tuning.LOST)
        hard = network.has_tangled_tows and MOVES not in self.goal.levels
        if not (hard and due) and self.idle_rounds < tuning.IDLE_BEFORE_ANNEALING:
            return 0
        steps = tuning.STEPS_PER_TURN * network.n_turns * 2.0 ** min(doublings, tuning.MOST_DOUBLINGS)
        return int(min(steps, self.effort.most_steps))

    @property
    def wants_core(self) -> bool:
        return self.core_arcs > 0 and not self.core_tried and not self.on_target

    @property
    def wants_kinds(self) -> bool:
        """Only gate cost has so few different values."""
        alone = np.flatnonzero(self.goal.weights).tolist() == [GATE_COST] and not self.goal.sees_links
        return alone and self.core_arcs > 0 and not self.kinds_tried and not self.on_target

    @contextmanager
    def timed(self) -> Iterator[None]:
        began = time.monotonic()
        yield
        self.seconds += time.monotonic() - began

    def raise_bound(self, bound: float) -> None:
        self._bound = max(self._bound, bound)

    def core(self, reduced: Reduced, most: float, scope: Scope | None = None) -> Scope:
        """The scope without the choices that no plan costing at most `most` makes. The best plan's are kept."""
        scope, network, best = scope or self.goal.scope, self.goal.network, self.best.schedule
        room = most - reduced.bound + _SAFETY * self.goal.unit
        arcs = scope.arcs & ~(reduced.arcs > room)  # written so that a figure that is not a number rules out nothing
        placed = np.flatnonzero(best != NOWHERE)
        arcs[placed] |= network.twins == network.twins[best[placed], None]
        may_leave = (scope.may_leave & ~(reduced.leaving > room)) | network.left_out(best)
        return replace(scope, arcs=arcs, may_leave=may_leave)

    def as_good(self, *proofs: Reduced | None) -> Scope:
        """The scope of the plans that are at least as good, by this goal, as the best one found."""
        goal, scope = self.goal, self.goal.scope
        for reduced in proofs:
            if reduced is not None and scope.holds(self.best.totals):
                scope = self.core(reduced, self.cost, scope)
        if not goal.counts_left_out:
            return scope.within((Limit(goal.weights, self.cost),))
        most, rank = round(self.cost), len(scope.most_by_priority)
        scope = replace(scope, may_leave=scope.may_leave & ((most > 0) | (goal.network.priority_rank != rank)))
        if most and self.prices is not None:
            scope = replace(scope, crowding=self.prices)
        if goal.weights[LEFT_OUT]:
            return replace(scope, most_left_out=most)
        return replace(scope, most_by_priority=(*scope.most_by_priority, most))
