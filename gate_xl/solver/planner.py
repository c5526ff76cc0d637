"""Runs searches in the order of what matters: turns placed, then turns unmoved, then costs."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from .deadline import Budget
from .goal import Goal, Scope
from .greedy import first_schedule
from .highs import LiveModel
from .network import GATE_COST, LEFT_OUT, MOVES, Array, Network, only
from .pool import Pool
from .search.rounds import Search, is_small, live_model
from .simple_bounds import cheapest_gates, least_left_out

_TIE_STEPS = 3


class Planner:
    def __init__(self, network: Network, target: float) -> None:
        self.network, self.target = network, target
        self.pool = Pool(network)
        self.pool.add(first_schedule(network))
        self.scope = Scope(network.open, np.ones(network.n_turns, bool), network.n_turns)
        self._whole: dict[Scope, LiveModel | None] = {}
        self._searches: list[Search] = []

    def settle_counts(self, budget: Budget, share: float) -> tuple[Search, Search | None]:
        """Fixes how many turns are left out and, in a re-plan, how many move."""
        replanning = bool(self.network.out_costs[MOVES].any())
        left_out = self._settle(LEFT_OUT, budget.share(min(share, 0.5) if replanning else share))
        return left_out, self._settle(MOVES, budget.share(share)) if replanning else None

    def _settle(self, measure: int, budget: Budget) -> Search:
        search = self._search(only(measure), self.scope, 0.0)
        if measure == LEFT_OUT and not search.done:
            search.raise_bound(least_left_out(self.network))
        while not search.done and not budget.over:
            search.step(budget)
        self.scope = search.narrowed()
        return search

    def _search(self, weights: Array, scope: Scope, target: float, floor: bool = True) -> Search:
        if scope not in self._whole:
            small = scope.arcs.any() and is_small(self.network, scope)
            self._whole[scope] = live_model(self.network, scope) if small else None
        search = Search(Goal(self.network, weights, scope), self.pool, target, self._whole[scope])
        if floor:
            search.raise_bound(cheapest_gates(search.goal))
        return search

    def minimise(self, goals: Sequence[Array], budget: Budget) -> list[Search]:
        """Searches for several weightings of the objectives at once, the widest gap first."""
        sweep = len(goals) > 3  # whose goals inherit their first bounds from the single objectives
        searches = [self._search(weights, self.scope, self.target, floor=not sweep) for weights in goals]
        self._searches += searches
        if not self._whole[self.scope]:
            # A quick, rough plan for each, in case the time runs out before its turn comes.
            rough = budget.share(0.15 if sweep else 0.4)
            for done, search in enumerate(searches):
                if not search.done and not rough.over:
                    start, passes = self.pool.best(search.goal).schedule, 1 if sweep else 4
                    search.polish(start, passes, rough.share(min(2 / (len(goals) - done), 1)))
        self.resume(searches, budget)
        return searches

    def resume(self, searches: list[Search], budget: Budget) -> None:
        while not budget.over and (waiting := [search for search in searches if not search.done]):
            if fresh := [search for search in waiting if not search.steps]:
                search = self._start_next(fresh)
            else:
                search = max(waiting, key=lambda search: (not search.stuck, search.gap / search.steps**2))
            search.step(budget)
        self._share_bounds()

    def _start_next(self, fresh: list[Search]) -> Search:
        """On a large day, the goal farthest from those begun, with prices blended from the nearest."""
        priced = [search for search in self._searches if search.prices is not None]
        if not priced or np.count_nonzero(fresh[0].goal.weights) == 1:
            return fresh[0]
        known = np.array([search.goal.weights[:3] for search in priced])
        usual = np.mean([search.goal.weights[:3] for search in fresh], axis=0)
        scale = 1 / np.where(usual > 0, usual, np.inf)

        def distances(search: Search) -> Array:
            return np.abs(_direction(known * scale) - _direction(search.goal.weights[None, :3] * scale)).sum(axis=1)

        search = max(fresh, key=lambda search: distances(search).min())
        nearest = np.argsort(distances(search), kind="stable")[:5]
        blend = np.linalg.lstsq((known[nearest] * scale).T, search.goal.weights[:3] * scale, rcond=None)[0]
        prices = blend @ np.array([priced[index].prices for index in nearest])
        prices[len(self.network.duty_turn) :].clip(min=0, out=prices[len(self.network.duty_turn) :])
        search.prices = prices
        return search

    def _share_bounds(self) -> None:
        """A goal that is a positive mix of others costs at least the same mix of their bounds."""
        weights = np.array([search.goal.weights for search in self._searches])
        weights = weights[:, weights.any(axis=0)]
        open_ = [index for index, search in enumerate(self._searches) if not search.done]
        if not open_ or not weights.size:
            return
        weights /= np.array([np.median(column[column > 0]) for column in weights.T])
        bounds = np.array([search.bound for search in self._searches])
        solid = sorted(range(len(bounds)), key=lambda i: (np.count_nonzero(weights[i]), -self._searches[i].steps))
        corners = np.array(list(combinations(solid[:40], weights.shape[1])), int).reshape(-1, weights.shape[1])
        corners = corners[np.abs(np.linalg.det(weights[corners] / weights[corners].max(axis=2, keepdims=True))) > 1e-6]
        inverses = np.linalg.inv(weights[corners])
        for index in open_:
            mixes = weights[index] @ inverses
            inside = (mixes >= 0).all(axis=1)
            mixed = (mixes * bounds[corners]).sum(axis=1)[inside]
            self._searches[index].raise_bound(float(mixed.max(initial=0.0)) * (1 - 1e-10))

    def break_ties(self, search: Search, others: Array, budget: Budget) -> None:
        """Among the plans as good as this search's best, looks for the best by `others`."""
        if not others.any() or not self.scope.arcs.any() or budget.over:
            return
        ties = self._search(others, search.narrowed(), self.target)
        if self._whole.pop(ties.goal.scope) is None:
            slight = 1e-6 * search.goal.unit / ties.goal.unit
            weights = search.goal.priced + 1e3 * search.goal.unit * only(MOVES) + slight * others
            ties.polish(self.pool.best(ties.goal).schedule, 3, budget, weights)
            # Walking and taxi time seldom tie, except at twin gates, which the polish has just dealt with.
            if not search.goal.weights[GATE_COST] or np.count_nonzero(search.goal.weights) > 1:
                return
        while not ties.done and ties.steps < _TIE_STEPS and not budget.over:
            ties.step(budget)
        search.seconds += ties.seconds


def _direction(weights: Array) -> Array:
    return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
