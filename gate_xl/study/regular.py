"""Spends the Regularity allowance on more turns at their usual gates.

The allowance caps each weighted objective. The search cannot keep to a cap, so each objective gets a price in turns
away from their usual gates, and the prices are steered until the plans lie along the caps. Exchanges, and on a small
day HiGHS, then use up what is left. Any plan that keeps the caps may be the answer, so nothing here needs a proof.
"""

from functools import partial

import numpy as np

from ..domain.plan import Plan
from ..domain.usual import regularity, usual_gates
from ..solver import tuning
from ..solver.arrays import Floats, Schedule
from ..solver.deadline import Deadline
from ..solver.exchange import exchange, windows_per_pass
from ..solver.goal import Goal, Limit
from ..solver.measures import MOVE_COUNTS, N_OBJECTIVES, PASSENGER_TIES, UNUSUAL, only
from ..solver.planner import Planner
from .steering import Steering

_FIRST_GUESS = 0.2  # the share of the turns away from their gates that the whole allowance is priced at, to begin with
_TRIES, _TRIES_AFTER_A_VOTE = 7, 2  # sets of prices
_ROUNDS = 3  # of the search for each; the fourth seldom brings one more turn
_VOTES = 4  # how often flights without a row get their commonest gate anew
_DISCOUNTS = (1.0, 0.6, 0.3)  # on the prices, in the exchanges that use up the allowance
_NODES = 200  # of the MIP on a small day
_TIE_PRICE = 1e6  # in turns, for one spread of an objective or for a move, when only ties may be broken


def more_regular(
    planner: Planner, plan: Plan, caps: dict[int, float], weights: Floats | None, deadline: Deadline
) -> Plan:
    """`planner` has made `plan`, for these `weights` on the scale. `caps` are by objective. In a re-plan they leave
    no room and there are no weights: only ties are broken, and never against the passengers."""
    problem, prices = planner.network.problem, None
    for vote in range(_VOTES):
        usual = usual_gates(problem, plan)
        own = Planner(planner.network.with_usual_gates(usual), planner.target, planner.threads)
        try:
            search = _Search(own, planner, plan, caps, prices, weights)
            better = search.best_plan(_TRIES_AFTER_A_VOTE if vote else _TRIES, deadline)
        finally:
            own.kernels.give_up()
        planner.cut_short |= own.cut_short or deadline.over
        if regularity(problem, better).at_usual > regularity(problem, plan).at_usual:
            plan, prices = better, search.prices
        if usual_gates(problem, plan) == usual or deadline.over:
            break
    return plan


class _Search:
    """For one set of usual gates. Every plan that it meets goes into its planner's pool."""

    def __init__(
        self,
        planner: Planner,
        first: Planner,
        plan: Plan,
        caps: dict[int, float],
        prices: Floats | None,
        weights: Floats | None,
    ) -> None:
        self.planner, self.network = planner, planner.network
        planner.scope = first.scope
        start = self.network.schedule(plan)
        planner.pool.add(start)
        totals = self.network.totals(start)
        kept = {measure: totals[measure] for measure in PASSENGER_TIES if weights is None}
        self.objectives, self.caps = list(caps), np.array(list(caps.values()))
        self.limits = tuple(Limit(only(measure, len(totals)), cap) for measure, cap in (caps | kept).items())
        self.goal = Goal(self.network, only(UNUSUAL), planner.scope.within(self.limits))
        room = self.caps - totals[self.objectives]
        self.has_room = prices is not None or bool((room > tuning.LEAST_SPREAD).any())
        spreads = self.network.spreads[self.objectives]
        self.prices = _TIE_PRICE / spreads if prices is None else prices
        if prices is None and weights is not None and self.has_room:
            # The plan is best for its own weights, so only prices in nearly that ratio can keep all the caps.
            ratio = weights[self.objectives]
            allowed = ratio @ np.maximum(room, spreads / self.network.n_gates / len(caps))
            self.prices = ratio * _FIRST_GUESS * totals[UNUSUAL] / allowed
        self.steering = Steering(self.prices, totals[self.objectives], self.caps, totals[UNUSUAL])

    @property
    def best(self) -> Schedule:
        return self.planner.pool.best(self.goal).schedule

    @property
    def done(self) -> bool:
        return not self.planner.pool.best(self.goal).totals[UNUSUAL]

    def best_plan(self, tries: int, deadline: Deadline) -> Plan:
        if self.has_room or not self.objectives:
            self.planner.kernels.wait(deadline)
            self._steer(tries, deadline)
        for discount in _DISCOUNTS:
            self._exchange(discount, deadline)
        self.planner.within(only(UNUSUAL), self.limits, _NODES, deadline)
        return self.network.plan(self.best)

    def _weights(self, discount: float = 1.0) -> Floats:
        weights = only(UNUSUAL)
        weights[self.objectives] = self.prices * discount
        return weights

    def _steer(self, tries: int, deadline: Deadline) -> None:
        for _ in range(tries if self.objectives else 1):
            if self.done or deadline.over:
                return
            search = self.planner.search(self._weights(), tuning.OTHER)
            self.planner.minimise([search], deadline, _ROUNDS)
            self.steering.learn(search.best.totals[UNUSUAL], search.best.totals[self.objectives])
            self.prices = self.steering.now

    def _exchange(self, discount: float, deadline: Deadline) -> None:
        """One pass over the day, which keeps each exchange that stays within the caps."""
        network, schedule, random = self.network, self.best, np.random.default_rng(0)
        weights = self._weights(discount)
        weights[MOVE_COUNTS] = _TIE_PRICE * N_OBJECTIVES * tuning.LEVEL_PRICE
        for _ in range(0 if self.done or not network.n_stays else windows_per_pass(network)):
            if deadline.over:
                break
            trial = exchange(network, schedule, partial(network.costs_near, schedule, weights), random)
            if self.goal.scope.holds(network.totals(trial)):
                schedule = trial
        self.planner.pool.add(schedule)
