"""The search for one goal, in steps, so that many goals can share the time."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..deadline import Budget
from ..exchange import exchange, windows_per_pass
from ..flow import FlowModel, count_arcs
from ..goal import Goal, Limit, Scope, relative_gap
from ..highs import Answer, LiveModel
from ..network import LEFT_OUT, MOVES, Array, Network, only
from ..pool import Pool
from .belief_propagation import settle
from .lagrangian import Reduced, Relaxation
from .neighbourhood import resolve_part

WHOLE_MODEL_ARCS = 4_000  # up to here the LP is quicker than the relaxation
CORE_ARCS = 8_000  # the MIP takes over after one round without progress; twice as many after two
DEFAULT_TARGET = 1e-4

# Steps and stride of the first runs of the volume algorithm. Restarts help, except on a bare count.
_COST_RUNS = [(100, 1e-2), (100, 3e-3), (200, 1e-3), (400, 3e-4)]
_COUNT_RUNS = [(800, 0.1)]
_HEATS = (0.002, 0.001, 0.004, 0.0005, 0.01, 0.03)


def live_model(network: Network, scope: Scope) -> LiveModel:
    stays, turns = np.arange(len(network.start)), np.arange(network.n_turns)
    model = FlowModel(network, stays, scope.arcs, turns, scope.may_leave)
    for limit in scope.limits:
        model.limit(limit, network.constant)
    if scope.most_left_out < scope.may_leave.sum():
        model.limit(Limit(only(LEFT_OUT), scope.most_left_out), network.constant)
    return LiveModel(model)


def is_small(network: Network, scope: Scope) -> bool:
    return count_arcs(network, scope.arcs) <= WHOLE_MODEL_ARCS


class Search:
    """`whole` is the live model of the goal's scope, for a day small enough to have one."""

    def __init__(self, goal: Goal, pool: Pool, target: float, whole: LiveModel | None) -> None:
        self.goal, self.pool, self.target, self._whole = goal, pool, target, whole
        self.prices: Array | None = None
        self.seconds = 0.0
        self.steps = 0
        self.stuck = False  # only a MIP of unknown length can still help
        self._finished = not goal.scope.arcs.any()
        self._bound = self.cost if self._finished else 0.0
        self._random = np.random.default_rng(0)
        self._work: Iterator[None] | None = None
        self._budget = Budget(0)
        self._lp: Answer | None = None

    @property
    def cost(self) -> float:
        return float(self.goal.weights @ self.pool.best(self.goal).totals)

    @property
    def bound(self) -> float:
        totals = self.pool.best(self.goal).totals
        # Placing one more turn can take the best plan out of the scope that the bound was proved for.
        bound = self._bound if self.goal.scope.holds(totals) else float(self.goal.weights @ self.goal.network.constant)
        if self.goal.grain:
            bound = math.ceil(bound / self.goal.grain - 1e-5) * self.goal.grain
        return min(bound, float(self.goal.weights @ totals))

    @property
    def gap(self) -> float:
        return relative_gap(self.cost, self.bound)

    @property
    def done(self) -> bool:
        # A small day is cheap to finish exactly, unless the user has asked for less.
        return self._finished or self.gap <= (0.0 if self._whole and self.target <= DEFAULT_TARGET else self.target)

    def raise_bound(self, bound: float) -> None:
        self._bound = max(self._bound, bound)

    def step(self, budget: Budget) -> None:
        began = time.monotonic()
        self._budget = budget
        self._work = self._work or (self._solve_whole(self._whole) if self._whole else self._solve_large())
        self._finished = next(self._work, False) is False
        self.steps += 1
        self.seconds += time.monotonic() - began

    def narrowed(self) -> Scope:
        """The scope of the plans that are at least as good, by this goal, as the best one found."""
        goal, best = self.goal, self.pool.best(self.goal)
        scope = goal.scope
        if self.prices is not None and scope.holds(best.totals):
            reduced = Relaxation(goal).reduced(self.prices)
            scope = self._core(reduced.arcs, reduced.leaving, self.cost - reduced.bound)
        elif self._whole and self._lp and self._lp.reduced is not None and scope.holds(best.totals):
            bound = self._lp.bound + float(goal.weights @ goal.network.constant)
            scope = self._core(*self._whole.model.by_arc(self._lp.reduced), self.cost - bound)
        if goal.weights[LEFT_OUT]:
            most = round(best.totals[LEFT_OUT])
            return replace(scope, most_left_out=most, may_leave=scope.may_leave & (most > 0))
        return replace(scope, limits=(*scope.limits, Limit(goal.weights, self.cost)))

    def _solve_whole(self, whole: LiveModel) -> Iterator[None]:
        goal = self.goal
        answer = self._lp = whole.relax(goal.weights, goal.unit, self._budget)
        self.pool.add(answer.schedule)
        self.raise_bound(answer.bound + float(goal.weights @ goal.network.constant))
        if not answer.finished and not self.done and np.isfinite(answer.bound):
            self.pool.add(whole.dive(self._budget))
        if not answer.finished:
            self.stuck = True
            yield
            yield from self._solve_mip(whole, np.inf)

    def _solve_mip(self, live: LiveModel, outside: float) -> Iterator[None]:
        """`outside` is a bound on the plans that the model does not hold."""
        goal = self.goal
        while True:
            start, slack = self.pool.best(goal).schedule, self.target * max(self.bound, 0.0)
            answer = live.solve(
                goal.weights, goal.unit, self._budget, start, slack, polish=self.target <= DEFAULT_TARGET
            )
            self.pool.add(answer.schedule)
            self.raise_bound(min(answer.bound + float(goal.weights @ goal.network.constant), outside))
            if not self._budget.over:
                return
            yield  # this share of the time is up, but another may come

    def _core(self, arc_extras: Array, leaving_extras: Array, room: float) -> Scope:
        """Drops the choices that would add more than `room` to the bound, but keeps the best plan's."""
        scope, best = self.goal.scope, self.pool.best(self.goal).schedule
        room += 1e-5 * self.goal.unit
        arcs = scope.arcs & (arc_extras <= room)
        twins = self.goal.network.twins
        arcs[best >= 0] |= twins == twins[best[best >= 0], None]
        may_leave = (scope.may_leave & (leaving_extras <= room)) | self.goal.network.left_out(best)
        return replace(scope, arcs=arcs, may_leave=may_leave)

    def _solve_large(self) -> Iterator[None]:
        """Rounds of bound, beliefs and parts; then the MIP, once few enough arcs are left in question."""
        idle_rounds = 0
        for round_ in range(2**30):
            gap = self.gap
            reduced = self._tighten(round_)
            if not self.done:
                heat, sweeps = _HEATS[round_ % len(_HEATS)], min(100 * (round_ + 1), 400)
                schedule = settle(self.goal, reduced, heat, sweeps, self._random, self._budget)
                self._resolve_parts(self.polish(schedule, 3, self._budget), reduced, 4 * round_, idle_rounds)
            if not self.done and round_:
                self._resolve_parts(self.pool.best(self.goal).schedule, reduced, 4 * round_, idle_rounds)
            idle_rounds = idle_rounds + 1 if self.gap > 0.9 * gap else 0
            better = self.cost - self.goal.grain
            core = self._core(reduced.arcs, reduced.leaving, better - reduced.bound)
            del reduced  # a study keeps dozens of searches waiting
            self.stuck = count_arcs(self.goal.network, core.arcs) <= min(idle_rounds, 3) * CORE_ARCS
            yield
            if self.stuck:
                yield from self._solve_mip(live_model(self.goal.network, core), better + self.goal.grain)
                return

    def _tighten(self, round_: int) -> Reduced:
        relaxation = Relaxation(self.goal)
        runs = [(600 if round_ else 250, 2e-4)]
        if self.prices is None:
            self.prices = relaxation.first_prices()
            runs = _COUNT_RUNS if self.goal.weights[LEFT_OUT] else _COST_RUNS
        for steps, stride in runs:
            self.prices = relaxation.improve(self.prices, steps, stride, self._budget)
        reduced = relaxation.reduced(self.prices)
        self.raise_bound(reduced.bound)
        return reduced

    def polish(self, schedule: Array, passes: int, budget: Budget, weights: Array | None = None) -> Array:
        goal, network = self.goal, self.goal.network
        costs = network.costs(goal.priced + 1e3 * goal.unit * only(MOVES) if weights is None else weights)
        for _ in range(passes * windows_per_pass(network)):
            if budget.over:
                break
            schedule = exchange(network, schedule, costs.__getitem__, self._random)
        self.pool.add(schedule)
        return schedule

    def _resolve_parts(self, schedule: Array, reduced: Reduced, parts: int, idle_rounds: int) -> None:
        goal, network = self.goal, self.goal.network
        size = min(60 + 20 * idle_rounds, 160)
        over = round(network.totals(schedule)[LEFT_OUT] - self.pool.best(goal).totals[LEFT_OUT])
        for _ in range(parts + 2 * min(max(over, 0), 4)):
            if self._budget.over or self.done:
                break
            trial = resolve_part(goal, schedule, reduced, size, self._random, self._budget)
            schedule = min(trial, schedule, key=lambda candidate: goal.rank(network.totals(candidate).round(7)))
            self.pool.add(schedule)
