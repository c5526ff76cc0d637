"""Turns the solver's schedules into plans with the figures that users see."""

import time
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ..domain.costs import DECIMALS
from ..domain.metrics import idle_variance
from ..domain.plan import Plan
from ..domain.problem import Triple
from ..solver.arrays import Schedule
from ..solver.deadline import Deadline
from ..solver.measures import N_OBJECTIVES
from ..solver.planner import Planner
from ..solver.search_state import Search
from ..solver.threads import side_by_side
from .delays import Delays
from .outcome import Solved
from .steady import steadier

_PLANS_SAMPLED = 3
_WORTH_STEADYING = 0.99  # of the variance: any less of a gain would seldom change which plan is recommended
_TIES_COMPARED = 4  # of the plans that cost the same, so many are compared by their idle times


class Figures(NamedTuple):
    plan: Plan
    objectives: Triple
    idle_variance: float
    conflicts: float


class Describer:
    """Many goals share a schedule, so each is worked on once."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._problem = planner, planner.network.problem
        self._delays = Delays(self._problem)
        self._steadied: dict[bytes, Schedule] = {}
        self._known: dict[bytes, Figures] = {}

    def seconds_for(self, schedule: Schedule) -> float:
        """How long one schedule's figures take."""
        self._delays.simulate()
        began = time.monotonic()
        self.figures(schedule)
        return time.monotonic() - began

    def figures(self, schedule: Schedule) -> Figures:
        if (key := schedule.tobytes()) not in self._known:
            problem, plan = self._problem, self._planner.network.plan(schedule)
            walking, taxi, gate_cost = self._planner.network.totals(schedule)[:N_OBJECTIVES].round(DECIMALS).tolist()
            figures = (walking, taxi, gate_cost), idle_variance(problem, plan), self._delays.conflicts(plan)
            self._known[key] = Figures(plan, *figures)
        return self._known[key]

    def count_new(self, searches: Sequence[Search]) -> int:
        """How many of these searches' best plans are yet to be worked on."""
        best = {search.best.schedule.tobytes() for search in searches}
        return len(best - self._known.keys() - self._steadied.keys())

    def gains_by_steadying(self, searches: Sequence[Search], passes: int, deadline: Deadline) -> bool:
        """Tries it on a few of these. Where gates and loads all differ, hardly a swap is free."""
        sample = searches[:: len(searches) // _PLANS_SAMPLED + 1]
        self.steady(sample, passes, deadline)
        network, best = self._planner.network, [search.best.schedule for search in sample]
        return any(
            self.figures(self._steadied.get(schedule.tobytes(), schedule)).idle_variance
            < _WORTH_STEADYING * idle_variance(self._problem, network.plan(schedule))
            for schedule in best
        )

    def steady(self, searches: Sequence[Search], passes: int, deadline: Deadline) -> None:
        """Evens out the idle times of these searches' best plans, at no cost."""
        tasks = {
            schedule.tobytes(): partial(steadier, search.goal, schedule, passes)
            for search in searches
            for schedule in self._best(search)
            if schedule.tobytes() not in self._steadied
        }
        if tasks:
            results = side_by_side(list(tasks.values()), self._planner.threads, deadline)
            self._steadied |= {key: result for key, result in zip(tasks, results, strict=True) if result is not None}
            self._planner.cut_short |= deadline.over

    def solved(self, weights: Triple, search: Search, deadline: Deadline) -> Solved:
        """Past the deadline, it no longer compares ties."""
        late = deadline.over  # looking also reports progress
        first, *ties = (self._steadied.get(schedule.tobytes(), schedule) for schedule in self._best(search))
        candidates = [self.figures(first)]
        candidates += [self.figures(tie) for tie in ties if tie.tobytes() in self._known or not late]
        self._planner.cut_short |= len(candidates) <= len(ties)
        plan, objectives, variance, conflicts = min(candidates, key=lambda figures: figures.idle_variance)
        return Solved(weights, plan, objectives, variance, search.cost, search.bound, search.seconds, conflicts)

    def _best(self, search: Search) -> list[Schedule]:
        return [found.schedule for found in self._planner.pool.equals(search.goal)[:_TIES_COMPARED]]
