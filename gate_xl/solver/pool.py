"""Every schedule worth keeping. All goals share it, so none ends up with less than another has found."""

from collections import defaultdict
from itertools import compress
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Schedule
from .goal import Goal, Rank
from .measures import N_OBJECTIVES, PASSENGER_TIES
from .network import Network

_DECIMALS = 7  # totals are rounded, so that the order of a sum cannot break a tie
_SAME_COST = 1e-12  # relative


class Found(NamedTuple):
    schedule: Schedule
    totals: Floats
    number: int  # of the offer


class Pool:
    """Keeps the schedules that no other beats on every measure."""

    def __init__(self, network: Network, first: list[Schedule]) -> None:
        self._network = network
        self.offered = 0  # seeds the exchanges, so that no two calls try the same windows
        self._found: list[Found] = []
        self._best: dict[Goal, Found] = {}
        self._ranks: dict[Goal, dict[int, Rank]] = defaultdict(dict)  # by the number of the schedule
        self._tied: dict[Goal, list[Found]] = {}
        for schedule in first:
            self.add(schedule)

    def add(self, schedule: Schedule | None) -> None:
        if schedule is None:
            return
        network = self._network
        self.offered += 1
        if network.problem.towing:  # parts that ended up at one gate are not a tow
            schedule = network.schedule(network.plan(schedule))
        totals = network.totals(schedule).round(_DECIMALS)
        known = np.array([found.totals for found in self._found]).reshape(-1, len(totals))
        if not (known <= totals).all(axis=1).any():
            self._found = list(compress(self._found, np.any(totals > known, axis=1).tolist()))
            self._found.append(Found(schedule, totals, self.offered))
            self._best.clear()
            self._tied.clear()

    @property
    def any_one(self) -> Schedule:
        return self._found[0].schedule

    def best(self, goal: Goal) -> Found:
        """Ties go by the objectives without a weight, so that it is Pareto-efficient, and then by passengers."""
        if goal not in self._best:
            scale = np.maximum(np.min([found.totals for found in self._found], axis=0), 1)
            unweighted = np.flatnonzero(goal.weights[:N_OBJECTIVES] == 0)

            def order(found: Found) -> tuple[float, ...]:
                shares = found.totals / scale
                return shares[unweighted].sum(), *found.totals[PASSENGER_TIES], shares.sum()

            self._best[goal] = min(self._ties(goal), key=order)
        return self._best[goal]

    def equals(self, goal: Goal) -> list[Found]:
        """The schedules that tie with the best. Only the best if an objective has no weight, as that breaks ties."""
        weighs_all = all(goal.weights[objective] for objective in self._network.problem.objectives)
        best = self.best(goal)
        ties = self._ties(goal) if weighs_all else [best]
        return [found for found in ties if (found.totals == best.totals)[PASSENGER_TIES].all()]

    def _ties(self, goal: Goal) -> list[Found]:
        if goal not in self._tied:
            ranks = self._ranks[goal]
            ranks |= {found.number: goal.rank(found.totals) for found in self._found if found.number not in ranks}
            least = min(ranks[found.number] for found in self._found)
            limit = least._replace(cost=least.cost * (1 + _SAME_COST))
            self._tied[goal] = [found for found in self._found if ranks[found.number] <= limit]
        return self._tied[goal]
