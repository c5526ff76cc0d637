"""The method from end to end: counts, ranges, the sweep, its clusters and the choice."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from ..domain import costs
from ..domain.metrics import idle_variance
from ..domain.plan import Plan, unplaced
from ..domain.problem import Problem, Triple
from ..solver.deadline import Budget
from ..solver.network import LEFT_OUT, Array, Network, only
from ..solver.planner import Planner
from ..solver.search.rounds import Search
from .clusters import cluster, load_in_background
from .delays import Delays
from .outcome import Outcome, Ranges, Solved, divisor, normalised
from .robust import more_robust
from .steady import steadier

Progress = Callable[[str, float], None]  # what is being done, and about how much of the run is over


@dataclass(frozen=True)
class Restart:
    """Where a re-plan starts from."""

    before: Plan
    pins: Plan
    weights: Triple | None = None
    ranges: Ranges = field(default_factory=dict)


def weight_sets(objectives: tuple[int, ...], step: float) -> list[Triple]:
    """Every mix of the objectives, in whole steps, in which each has some weight."""
    steps = round(1 / step)
    mixes = product(*(range(1, steps) if objective in objectives else (0,) for objective in range(3)))
    return [(a / steps, b / steps, c / steps) for a, b, c in mixes if a + b + c == steps]


def scaled(weights: Triple, objectives: tuple[int, ...]) -> Triple:
    """Adding up to 1 over the objectives that there is data for."""
    total = sum(weights[objective] for objective in objectives)
    walking, taxi, gate_cost = (weights[k] / total if total and k in objectives else 0.0 for k in range(3))
    return walking, taxi, gate_cost


def run(
    problem: Problem,
    restart: Restart | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    pick: Triple | None = None,
) -> Outcome:
    """Setting `stop` ends the search early, with the best plan so far.

    `pick` takes that set of the sweep in place of the recommended one.
    """
    return _Run(problem, restart, progress, stop).outcome(pick)


class _Run:
    def __init__(
        self, problem: Problem, restart: Restart | None, progress: Progress | None, stop: threading.Event | None
    ) -> None:
        self.problem, self.restart, self.progress = problem, restart, progress
        self.began = self.last_report = time.monotonic()
        self.stage, self.floor = "", 0.0
        self.whole_budget = Budget(problem.settings.time_limit, stop, self._report)
        self.budget = self.whole_budget.share(0.55 if problem.settings.allowance_percent else 1.0)
        self._enter("Placing turns", 0.0)
        self.network = Network(problem, *((restart.pins, restart.before) if restart else ()))
        self.planner = Planner(self.network, problem.settings.target_gap_percent / 100)
        self.delays = Delays(problem)
        self.ranges: Ranges = {}
        self.described: dict[bytes, tuple[Plan, Triple, float, float]] = {}

    def _enter(self, stage: str, floor: float) -> None:
        self.stage, self.floor, self.last_report = stage, floor, -np.inf
        self._report()

    def _report(self) -> None:
        now = time.monotonic()
        if self.progress and now - self.last_report > 0.25:
            self.last_report = now
            self.progress(self.stage, min(max(self.floor, (now - self.began) / self.problem.settings.time_limit), 1))

    def _weights(self) -> tuple[Triple | None, str]:
        objectives = self.problem.objectives
        equal = scaled((1, 1, 1), objectives)
        if len(objectives) < 2:
            return equal, "one objective" if objectives else "none"
        if self.problem.settings.weights:
            return scaled(self.problem.settings.weights, objectives), "given"
        if self.restart is None:
            return None, "study"
        last = scaled(self.restart.weights or (0, 0, 0), objectives)
        return (last, "last run") if any(last) else (equal, "equal")

    def _goal(self, weights: Triple) -> Array:
        goal = np.array([*weights, 0.0, 0.0])
        for objective, bounds in self.ranges.items():
            goal[objective] /= divisor(*bounds)
        return goal

    def _others(self, weights: Triple, scale: Array) -> Array:
        """The objectives without a weight, each relative to `scale`."""
        return np.array(
            [(k in self.problem.objectives and not weights[k]) / max(scale[k], 1) for k in range(3)] + [0, 0]
        )

    def outcome(self, pick: Triple | None) -> Outcome:
        weights, basis = self._weights()
        loading = load_in_background() if weights is None else None
        left_out, moves = self.planner.settle_counts(self.budget, 1.0 if basis == "none" else 0.5)
        alone: dict[int, Search] = {}
        if weights is None or np.count_nonzero(weights) > 1:
            if self.restart and set(self.restart.ranges) == set(self.problem.objectives):
                self.ranges = self.restart.ranges
            else:
                alone = self._find_ranges()
        equal = scaled((1, 1, 1), self.problem.objectives)
        sets = [weights] if weights else weight_sets(self.problem.objectives, self.problem.settings.weight_step)
        self._enter("Solving" if weights else f"Trying {len(sets)} sets of weights", 0.4)
        searches, of_equal = self._solve(sets, equal if alone else None, studying=weights is None)
        self.planner.resume(list(alone.values()), self.budget.share(0.5))

        self._enter("Comparing plans", 0.8)
        passes = 2 if weights is None else 10
        solved = [self._solved(*pair, passes) for pair in zip(sets, searches, strict=True)]
        outcome = Outcome(solved[0], basis, round(left_out.bound), self.ranges)
        outcome.alone = {k: self._solved(scaled((1, 1, 1), (k,)), search, 0) for k, search in alone.items()}
        outcome.equal = self._solved(equal, of_equal, 0) if of_equal else None
        if weights is None:
            outcome.sweep = solved
            # Many sets give the same plan. The most even weights then name it.
            outcome.chosen = outcome.recommended = min(solved, key=lambda one: (one.idle_variance, max(one.weights)))
            if pick:
                outcome.chosen, outcome.basis = solved[sets.index(pick)], "picked"
        if self.problem.settings.allowance_percent:
            self._spend_allowance(outcome)
        if loading:
            loading.join()
            points = np.array([list(normalised(one.objectives, self.ranges).values()) for one in solved])
            labels, outcome.silhouettes = cluster(points)
            for one, label in zip(solved, labels, strict=True):
                one.cluster = label
        outcome.counts_proven = unplaced(outcome.chosen.plan) <= outcome.least_left_out and not (moves and moves.gap)
        outcome.interrupted, outcome.seconds = self.budget.interrupted, time.monotonic() - self.began
        return outcome

    def _find_ranges(self) -> dict[int, Search]:
        self._enter("Minimising each objective alone", 0.1)
        objectives, budget = self.problem.objectives, self.budget.share(0.3)
        searches = self.planner.minimise([only(objective) for objective in objectives], budget.share(0.7))
        alone = dict(zip(objectives, searches, strict=True))
        least = np.array([alone[k].cost if k in alone else 0.0 for k in range(3)])
        for done, (objective, search) in enumerate(alone.items()):
            others = self._others(scaled((1, 1, 1), (objective,)), least)
            self.planner.break_ties(search, others, budget.share(1 / (len(alone) - done)))
        totals = np.array([self.planner.pool.best(search.goal).totals for search in searches]).round(6)
        self.ranges = {k: (float(totals[:, k].min()), float(totals[:, k].max())) for k in objectives}
        return alone

    def _solve(self, sets: list[Triple], equal: Triple | None, studying: bool) -> tuple[list[Search], Search | None]:
        planner, budget = self.planner, self.budget.share(0.97)  # the rest is for comparing the plans
        if studying and equal:
            *searches, of_equal = planner.minimise([self._goal(weights) for weights in (*sets, equal)], budget)
            return searches, of_equal
        (weights,) = sets
        unweighted = any(not weights[objective] for objective in self.problem.objectives)
        share = 1 - 0.05 * unweighted - 0.1 * bool(equal)
        (search,) = planner.minimise([self._goal(weights)], budget.share(share))
        others = self._others(weights, planner.pool.best(search.goal).totals)
        planner.break_ties(search, others, budget.share(0.5 if equal else 1.0))
        return [search], planner.minimise([self._goal(equal)], budget)[0] if equal else None

    def _describe(self, schedule: Array) -> tuple[Plan, Triple, float, float]:
        plan = self.network.plan(schedule)
        return (
            plan,
            costs.objectives(self.problem, plan),
            idle_variance(self.problem, plan),
            self.delays.conflicts(plan),
        )

    def _solved(self, weights: Triple, search: Search, passes: int) -> Solved:
        candidates = []
        for found in self.planner.pool.equals(search.goal)[:4]:
            if (known := found.schedule.tobytes()) not in self.described:
                self.described[known] = self._describe(steadier(search.goal, found.schedule, passes, self.budget))
            candidates.append(self.described[known])
        plan, objectives, variance, conflicts = min(candidates, key=lambda candidate: candidate[2])
        return Solved(weights, plan, objectives, variance, search.cost, search.bound, search.seconds, conflicts)

    def _spend_allowance(self, outcome: Outcome) -> None:
        self._enter("Making the plan more robust", 0.85)
        start = outcome.before_allowance = outcome.chosen
        weighted = [objective for objective in range(3) if start.weights[objective]]
        allowance = self.problem.settings.allowance_percent / 100
        schedule = more_robust(
            self.network, self.network.schedule(start.plan), weighted, allowance, self.whole_budget.share(0.98)
        )
        plan, objectives, variance, conflicts = self._describe(schedule)
        if conflicts < start.conflicts:
            cost = float(self._goal(start.weights)[:LEFT_OUT] @ objectives)
            outcome.chosen = replace(
                start, plan=plan, objectives=objectives, idle_variance=variance, conflicts=conflicts, cost=cost
            )
