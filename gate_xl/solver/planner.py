"""The search loop. It takes any number of goals, and works on them in rounds until each is over.

On a small day a round is HiGHS's, on the whole flow model (`exact.py`). On a large day it is ours (`search/`).
Size goes by the arcs in scope, so a large day can become small once a count is held, as most re-plans do.
All goals share one pool of plans, which has a greedy plan from the start, so there is an answer at any moment.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from . import tuning
from .arrays import Floats
from .deadline import Deadline
from .exact import exact_round, solve_mip
from .exchange import polish
from .flow import FlowModel, count_arcs
from .goal import Goal, Limit, Scope
from .greedy import first_schedules
from .highs import LiveModel
from .measures import GATE_COST, PASSENGER_TIES, PAX_LEFT_OUT, TAXI, WALKING, only
from .network import Network
from .pairs import count_pairs
from .pool import Pool
from .search.loading import Loading
from .search_state import Reduced, Search
from .simple_bounds import cheapest_gates, mix_of_bounds
from .threads import side_by_side, thread_count


class Planner:
    """`target` is the gap that the user asks for. `cores` is None for all of the machine's."""

    def __init__(self, network: Network, target: float, cores: int | None = None) -> None:
        self.network, self.target = network, target
        self.pool = Pool(network, first_schedules(network))
        self.scope = Scope(network.open, ~network.on_the_ground, network.n_turns)
        self.cut_short = False  # whether a deadline has ended any work
        self._small: dict[tuple[Scope, bool], bool] = {}
        self._whole: dict[tuple[Scope, bool], LiveModel] = {}
        self._searches: list[Search] = []  # for costs, all within `scope`
        self.is_large = not self._fits(self.scope, bool(len(network.links)))
        self.threads = thread_count(network.open.size, cores) if self.is_large else 1
        self.kernels = Loading(
            needed=self.is_large, annealing=bool(network.conflicts.n_spaces), links=bool(len(network.links))
        )

    def minimise(self, searches: Sequence[Search], deadline: Deadline, rounds: float = math.inf) -> None:
        """Works on searches of one scope, for at most so many rounds."""
        while rounds > 0 and (waiting := [search for search in searches if not search.over]):
            small = [search for search in waiting if self._is_small(search.goal)]
            large = [search for search in waiting if search not in small]
            if deadline.over:
                rounds = 0
            elif small:
                alike = [search for search in small if search.goal.sees_links == small[0].goal.sees_links]
                exact_round(alike, self._whole_model(small[0].goal), deadline)
            elif self.kernels.ready:
                self._large_round(large, deadline)
            else:  # the kernels are still compiling
                self._polish([(search, search.goal.steering) for search in large], deadline)
            self.cut_short |= deadline.over
            rounds -= 1

    def _large_round(self, waiting: list[Search], deadline: Deadline) -> None:
        from .search.kinds import solve_by_kinds  # these load Numba
        from .search.rounds import search_round

        if plain := [search for search in waiting if not search.goal.linked]:
            search_round(plain, self._searches, self.threads, deadline)
        if linked := [search for search in waiting if search.goal.linked]:
            from .linked.rounds import linked_round

            linked_round(linked, self.threads, deadline)
        for search in waiting:
            if search.wants_kinds and not deadline.over:
                with search.timed():
                    solve_by_kinds(search, self.threads, deadline)

    def find_extremes(self, alone: dict[int, Search], deadline: Deadline) -> None:
        """Minimises these objectives, each by itself. The least gate cost may be tiny beside its range, and a gap that
        is wide for it then hardly moves the scale. If it comes in clear steps, the very least is still sought."""
        searches = list(alone.values())
        if self.is_large and self.target:
            self.minimise(searches, deadline, tuning.WARM_ROUND)
            for objective, search in alone.items():
                extent = max(other.best.totals[objective] for other in searches) - search.cost
                enough = search.target * extent
                search.enough = enough if search.goal.grain < tuning.FINE_GRAIN * enough else 0.0
        self.minimise(searches, deadline)

    def head_start(self, search: Search, deadline: Deadline) -> None:
        """Gets this search a good plan, but nothing that might take long."""
        self.minimise([search], deadline, rounds=1 if self._is_small(search.goal) else tuning.HEAD_START)

    def hold(self, measure: int, deadline: Deadline) -> Search:
        """Minimises one of the network's levels, and holds all later goals to the result. Take them in their order."""
        search = self._begin(self._only(measure), self.scope, tuning.COUNT)
        if search.goal.counts_left_out and not search.cost:
            self.scope = search.as_good()
            return search
        unhindered = cheapest_gates(search.goal)
        search.raise_bound(unhindered.bound)
        if search.goal.counts_left_out and self.network.has_tangled_tows:
            self.minimise([search], deadline.share(tuning.BEFORE_FEWER_TOWS))
            self._try_without_tows(search, deadline)
        self.minimise([search], deadline)
        self.scope = search.as_good(unhindered, self._reduced(search))
        return search

    def _try_without_tows(self, search: Search, deadline: Deadline) -> None:
        """Tows only add choices, but beside neighbours or lanes they make a count much harder to find. So that they
        never hurt, the plans without them are searched too, until their bound shows that none is better."""
        network, scope = self.network, search.goal.scope
        if not search.on_target:
            untowed = network.stays.parts.all(axis=1) | network.on_the_ground[network.turn]
            fewer = replace(scope, arcs=scope.arcs & untowed[:, None])
            self.minimise([self._begin(search.goal.weights, fewer, tuning.COUNT)], deadline)

    def search(self, weights: Floats, effort: tuning.Effort) -> Search:
        """A new search for a weighting of the objectives."""
        search = self._begin(weights, self.scope, effort)
        if np.count_nonzero(weights) < 2 or not self._searches:  # the others get theirs from `share_bounds`
            search.raise_bound(cheapest_gates(search.goal).bound)
        self._searches.append(search)
        return search

    def reweigh(self, old: Search, weights: Floats) -> Search:
        """A search for slightly other weights. It goes on where the old one stopped, unless they widen the gap much."""
        search = self.search(weights, old.effort)
        self.share_bounds([search])
        if old.prices is not None and search.gap <= tuning.REWEIGHED_GAP * max(old.gap, old.target):
            search.prices, search.rounds, search.idle_rounds = old.prices, old.rounds, old.idle_rounds
        search.seconds, search.coolings = old.seconds, old.coolings
        search.idle_rounds = old.idle_rounds if search.anneals_links else search.idle_rounds
        return search

    def aim(self, search: Search, effort: tuning.Effort) -> None:
        """Sets how hard to try. Idle rounds from an earlier effort still count."""
        effort = effort if self.target else effort.tireless()
        search.anneals_links = search.goal.linked and not self._is_small(search.goal)
        if effort.coolings != search.effort.coolings:
            search.coolings = 0
        search.effort = effort
        if not effort.leeway:  # a count, which the Target gap does not loosen
            search.target = search.slack = 0.0
        elif self._is_small(search.goal):  # cheap to finish exactly, unless the user has asked for less
            search.target, search.slack = 0.0 if self.target <= tuning.EXACT_BELOW else self.target, self.target
        else:
            search.target = search.slack = max(self.target, min(self.target * effort.leeway, tuning.WORST_IN_A_STUDY))

    def break_ties(self, search: Search, others: Floats, deadline: Deadline) -> None:
        """Among the plans as good as this search's best, looks for the best by `others`.

        What it finds reaches `search` through the pool.
        """
        if not others.any() or not self.scope.arcs.any():
            return
        if deadline.over:
            self.cut_short = True
            return
        goal, ties = search.goal, self._begin(others, search.as_good(self._reduced(search)), tuning.OTHER)
        small = self._fits(self.scope, False) and self._is_small(ties.goal)
        # On a large day, walking and taxi time seldom tie except at gates that are alike, which exchanges deal with.
        if small or np.flatnonzero(goal.weights).tolist() == [GATE_COST] or (ties.goal.linked and not goal.linked):
            self.minimise([ties], deadline, tuning.TIE_ROUNDS)
        if not small:
            self._polish([(ties, _with_tie_breaker(goal, ties.goal))], deadline)
        search.seconds += ties.seconds

    def favour_passengers(self, search: Search, deadline: Deadline) -> None:
        """Among the plans as good as this search's best, and no worse in an objective without a weight, looks for
        the one that leaves out the fewest passengers, and then buses the fewest."""
        goal, objectives = search.goal, self.network.problem.objectives
        if not search.best.totals[PASSENGER_TIES].any() or not self.scope.arcs.any():
            return
        if deadline.over:
            self.cut_short = True
            return
        unweighted = (Limit(self._only(k), search.best.totals[k]) for k in objectives if not goal.weights[k])
        scope = search.as_good(self._reduced(search)).within(tuple(unweighted))
        for measure in PASSENGER_TIES:
            ties = self._begin(self._only(measure), scope, tuning.PASSENGERS)
            unhindered = cheapest_gates(ties.goal)
            ties.raise_bound(unhindered.bound)
            if not ties.on_target and scope.holds(ties.best.totals):
                self._search_ties(goal, ties, deadline.share(tuning.FOR_LEFT_OUT if measure == PAX_LEFT_OUT else 1.0))
            scope = ties.as_good(unhindered, self._reduced(ties))
            search.seconds += ties.seconds

    def _search_ties(self, goal: Goal, ties: Search, deadline: Deadline) -> None:
        scope, objectives = ties.goal.scope, self.network.problem.objectives
        few_pairs = not ties.goal.sees_links or count_pairs(self.network, scope) <= tuning.WHOLE_MODEL_PAIRS
        if few_pairs and count_arcs(self.network, scope.arcs) <= tuning.TIE_ARCS:
            with ties.timed():
                solve_mip(
                    ties, LiveModel(FlowModel(self.network, scope, ties.goal.sees_links)), tuning.TIE_NODES, deadline
                )
        elif WALKING not in objectives and TAXI not in objectives:  # only then do many plans tie
            self.minimise([ties], deadline, tuning.PASSENGER_ROUNDS)
        else:
            self._polish([(ties, _with_tie_breaker(goal, ties.goal))], deadline)
        self.cut_short |= deadline.over

    def within(self, weights: Floats, limits: tuple[Limit, ...], nodes: int, deadline: Deadline) -> Search:
        """The best plan by these weights that keeps within the limits: of those found so far or, on a small day, of all
        that HiGHS reaches in so many nodes."""
        search = self._begin(weights, self.scope.within(limits), tuning.OTHER)
        if not search.on_target and self._is_small(search.goal) and not deadline.over:
            solve_mip(search, self._whole_model(search.goal), nodes, deadline)
            self.cut_short |= deadline.over
        return search

    def share_bounds(self, searches: Sequence[Search]) -> None:
        """Gives these searches what follows from the bounds of all the others."""
        weights = np.array([search.goal.weights for search in self._searches])
        bounds = np.array([search.bound for search in self._searches])
        for search in searches:
            if not search.on_target:
                search.raise_bound(mix_of_bounds(search.goal.weights, weights, bounds))

    def _only(self, measure: int) -> Floats:
        return only(measure, len(self.network.out_costs))

    def _begin(self, weights: Floats, scope: Scope, effort: tuning.Effort) -> Search:
        search = Search(Goal(self.network, weights, scope), self.pool, effort)
        self.aim(search, effort)
        return search

    def _polish(self, searches: list[tuple[Search, Floats]], deadline: Deadline) -> None:
        """Exchanges alone, on each search's best plan, by the weights given with it."""
        tasks = []
        for search, weights in searches:
            random = np.random.default_rng(self.pool.offered)
            tasks.append(partial(polish, self.network, search.best.schedule, weights, tuning.POLISH_PASSES, random))
        for schedule in side_by_side(tasks, self.threads, deadline):
            self.pool.add(schedule)
        self.cut_short |= deadline.over

    def _reduced(self, search: Search) -> Reduced | None:
        """From the prices on a large day, and from the LP on a small one. None if it has had no round."""
        if search.prices is None:
            return search.relaxed
        from .search.lagrangian import Relaxation

        return Relaxation(search.goal).at(search.prices).reduced

    def _is_small(self, goal: Goal) -> bool:
        return self._fits(goal.scope, goal.sees_links)

    def _fits(self, scope: Scope, linked: bool) -> bool:
        if (scope, linked) not in self._small:
            most = tuning.WHOLE_MODEL_ARCS / (tuning.TANGLED_TOWS if self.network.has_tangled_tows else 1)
            few_stays = scope.arcs.any(axis=1).sum() <= most  # which is far quicker to see
            few_arcs = bool(few_stays) and count_arcs(self.network, scope.arcs) <= most
            few_pairs = not (linked and few_arcs) or count_pairs(self.network, scope) <= tuning.WHOLE_MODEL_PAIRS
            self._small[scope, linked] = few_arcs and few_pairs
        return self._small[scope, linked]

    def _whole_model(self, goal: Goal) -> LiveModel:
        if (key := (goal.scope, goal.sees_links)) not in self._whole:
            self._whole[key] = LiveModel(FlowModel(self.network, *key))
        return self._whole[key]


def _with_tie_breaker(goal: Goal, ties: Goal) -> Floats:
    return goal.steering + tuning.TIE_WEIGHT * goal.unit / ties.unit * ties.weights
