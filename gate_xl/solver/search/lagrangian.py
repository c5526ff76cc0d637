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
from ..arrays import Flags, Floats, Ints
from ..conflicts import Runs
from ..goal import Goal
from ..search_state import Reduced
from .compiler import kernel

_SHARP = 1e-13  # in units: as good as no blur. Blur only ever lowers the bound.
_ROUNDING = 1e-13  # of the prices' sum: taken off the bound, so that rounding cannot make it false
_ENOUGH_GAIN = 1e-4  # Armijo's rule: a step must gain this share of what its slope promises
_SHORTEST_RETREAT = 0.1  # of a step that went too far
_NOISE = 1e-9  # a slope or a change of slope that is no more than rounding


class Priced(NamedTuple):
    """The relaxation at some prices."""

    reduced: Reduced
    profit: Floats  # stays × gates: what a gate gains from a stay
    tolls: Floats  # per row of shared space; the profits are net of these


class _Day(NamedTuple):
    """What the kernels know of a goal."""

    costs: Floats  # stays × gates; infinite outside the scope
    out_costs: Floats  # per turn; infinite if it may not be left out
    quotas: Ints  # for each priority, the most turns that may be left out
    priority_rank: Ints
    following: Ints  # for each stay, the first that can come after it at a gate
    first_duty: Ints  # stay s does duties[first_duty[s] : first_duty[s + 1]]
    duties: Ints
    duty_turn: Ints
    runs: Runs


class _Paths(NamedTuple):
    """What the kernels fill in."""

    costs: Floats  # stays × gates, with the tolls
    pay: Floats  # per stay: the prices of its duties
    ahead: Floats  # (stays + 1) × gates: the most that a gate can gain from this stay and the later ones
    take: Floats  # stays × gates: how much of the flow that reaches a stay takes it
    leaving: Floats  # per turn: the reduced cost of leaving it out


class Relaxation:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        network, scope = goal.network, goal.scope
        limits = sum(price * limit.ceiling for price, limit in zip(goal.limit_prices, scope.limits, strict=True))
        self._constant = float(goal.priced @ network.constant) - limits
        costs = np.where(scope.arcs, network.costs(goal.priced), np.inf)
        self._day = _Day(
            costs=costs,
            out_costs=np.where(scope.may_leave, goal.priced @ network.out_costs, np.inf),
            quotas=goal.quotas,
            priority_rank=network.priority_rank,
            following=network.following,
            first_duty=network.duties.indptr.astype(np.int64),
            duties=network.duties.indices.astype(np.int64),
            duty_turn=network.duty_turn,
            runs=network.conflicts.runs,
        )
        self._paths = _Paths(
            costs=costs.copy() if network.conflicts.n_rows else costs,
            pay=np.zeros(network.n_stays),
            ahead=np.zeros((network.n_stays + 1, network.n_gates)),
            take=np.zeros(costs.shape),
            leaving=np.zeros(network.n_turns),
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
            prices = prices.copy()
            _climb(self._day, self._paths, prices, blur * self.goal.unit, climb.steps, climb.flat, tuning.MEMORY, halt)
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
        prices, blur = prices.copy(), tuning.BLUR_STEP**climb.widest * self.goal.unit
        _climb(self._day, self._paths, prices, blur, climb.steps, climb.flat, tuning.MEMORY, halt)
        return prices

    def flows(self, prices: Floats, blur: float, steps: int, halt: Flags) -> tuple[Floats, Floats, Floats]:
        """Better prices at this blur, in units; the flow on each arc; and how much of each turn is left out."""
        prices, blur = prices.copy(), blur * self.goal.unit
        _climb(self._day, self._paths, prices, blur, steps, 0.0, tuning.MEMORY, halt)
        _value(self._day, self._paths, prices, blur)
        _fill_slope(self._day, self._paths, blur, np.empty_like(prices))
        return prices, self._paths.take, np.clip((blur - self._paths.leaving) / (2 * blur), 0, 1)

    def surcharge(self, arcs: Floats, leaving: Floats) -> None:
        """From now on, each arc and leaving out each turn cost so much more than the goal says."""
        self._day.costs[:] = self._paths.costs[:] = self._own_costs[0] + arcs
        self._day.out_costs[:] = self._own_costs[1] + leaving

    @cached_property
    def _own_costs(self) -> tuple[Floats, Floats]:
        return self._day.costs.copy(), self._day.out_costs.copy()

    def bound(self, prices: Floats) -> float:
        """Leaves the paths at these prices, which `at` reads."""
        value = _value(self._day, self._paths, prices, _SHARP * self.goal.unit)
        return value + self._constant - _ROUNDING * float(np.abs(prices).sum())

    def at(self, prices: Floats) -> Priced:
        """The bound that these prices prove, with its reduced costs."""
        bound, paths = self.bound(prices), self._paths
        profit = paths.pay[:, None] - paths.costs
        extra = np.empty_like(profit)
        _fill_detours(self._day.following, profit, paths.ahead, np.zeros_like(paths.ahead), extra)
        conflicts, of_rows = self.goal.network.conflicts, prices[len(self._day.duty_turn) : -len(self._day.quotas)]
        tolls = np.bincount(conflicts.space_of_row, of_rows, conflicts.n_spaces).astype(float)
        return Priced(Reduced(bound, extra, paths.leaving.copy()), profit, tolls)


@kernel
def _climb(
    day: _Day, paths: _Paths, prices: Floats, blur: float, steps: int, flat: float, memory: int, halt: Flags
) -> None:
    """Moves `prices` uphill by L-BFGS with backtracking. No toll falls below 0. Each try counts as a step."""
    n_prices, n_duties = len(prices), len(day.duty_turn)
    slope, trial, trial_slope, heading = np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices)
    # The last steps, and how each bent the slope.
    moves, bends = np.zeros((memory, n_prices)), np.zeros((memory, n_prices))
    value = _value(day, paths, prices, blur)
    _fill_slope(day, paths, blur, slope)
    remembered, stride = 0, blur  # `stride` is the step for each unit of slope, where nothing is remembered
    length = 1.0  # the share of the heading to try; less than 1 only while backtracking
    for _ in range(steps):
        if length == 1.0:
            steepness = _fill_heading(prices, slope, n_duties, moves, bends, remembered, stride, heading)
            if steepness < flat:
                return
        promised = 0.0
        for row in range(n_prices):
            moved = prices[row] + length * heading[row]
            trial[row] = moved if row < n_duties else max(moved, 0.0)
            promised += slope[row] * (trial[row] - prices[row])
        if halt[0] or (promised < _NOISE * blur and not remembered):
            return
        if promised < _NOISE * blur:  # what was remembered leads nowhere
            remembered, length = 0, 1.0
            continue
        gain = _value(day, paths, trial, blur) - value
        if not gain >= _ENOUGH_GAIN * promised:
            # Back to the top of a parabola through what is known.
            length *= max(promised / (promised - gain) / 2, _SHORTEST_RETREAT)
            continue

        _fill_slope(day, paths, blur, trial_slope)
        slot, curvature, size = remembered % memory, 0.0, 0.0
        for row in range(n_prices):
            moves[slot, row] = trial[row] - prices[row]
            bends[slot, row] = slope[row] - trial_slope[row] if trial[row] != prices[row] else 0.0
            curvature += moves[slot, row] * bends[slot, row]
            size += bends[slot, row] ** 2
            prices[row], slope[row] = trial[row], trial_slope[row]
        value, length = value + gain, 1.0
        if curvature > _NOISE * promised:
            remembered, stride = remembered + 1, curvature / size
        else:  # the bound is straight here, so go further
            remembered, stride = 0, 2 * stride


@kernel
def _fill_heading(
    prices: Floats,
    slope: Floats,
    n_duties: int,
    moves: Floats,
    bends: Floats,
    remembered: int,
    stride: float,
    heading: Floats,
) -> float:
    """The two loops of L-BFGS, over the prices that are not held at 0. Returns the length of their slope."""
    memory, n_prices = moves.shape
    free, shares, curvatures = np.zeros(n_prices), np.zeros(memory), np.zeros(memory)
    steepness = 0.0
    for row in range(n_prices):
        free[row] = 1.0 if row < n_duties or prices[row] > 0 or slope[row] > 0 else 0.0
        heading[row] = free[row] * slope[row]
        steepness += heading[row] ** 2
    oldest = max(remembered - memory, 0)
    for step in range(remembered - 1, oldest - 1, -1):
        slot, along, curvature = step % memory, 0.0, 0.0
        for row in range(n_prices):
            along += moves[slot, row] * heading[row]
            curvature += moves[slot, row] * bends[slot, row]
        shares[slot], curvatures[slot] = along / curvature, curvature
        for row in range(n_prices):
            heading[row] -= free[row] * along / curvature * bends[slot, row]
    for row in range(n_prices):
        heading[row] *= stride
    for step in range(oldest, remembered):
        slot, along = step % memory, 0.0
        for row in range(n_prices):
            along += bends[slot, row] * heading[row]
        share = shares[slot] - along / curvatures[slot]
        for row in range(n_prices):
            heading[row] += free[row] * share * moves[slot, row]
    return steepness**0.5


@kernel
def _blurred(gain: float, blur: float) -> tuple[float, float]:
    """max(gain, 0) with its corner rounded off upwards; and its slope, which is how much of the gain is taken."""
    share = min(max((gain + blur) * (0.5 / blur), 0.0), 1.0)
    return blur * share * share + max(gain - blur, 0.0), share


@kernel
def _value(day: _Day, paths: _Paths, prices: Floats, blur: float) -> float:
    """The blurred bound at these prices, without the goal's constant. Fills in `paths` on the way."""
    n_stays, n_gates = day.costs.shape
    n_duties, runs = len(day.duty_turn), day.runs
    first_quota, value = len(prices) - len(day.quotas), 0.0
    for rank in range(len(day.quotas)):
        value -= prices[first_quota + rank] * day.quotas[rank]
    for turn in range(len(day.out_costs)):
        paths.leaving[turn] = day.out_costs[turn] + prices[first_quota + day.priority_rank[turn]]
    for duty in range(n_duties):
        value += prices[duty]
        paths.leaving[day.duty_turn[duty]] -= prices[duty]
    for turn in range(len(day.out_costs)):
        value -= _blurred(-paths.leaving[turn], blur)[0]
    for stay in range(n_stays):
        paths.pay[stay] = 0.0
        for entry in range(day.first_duty[stay], day.first_duty[stay + 1]):
            paths.pay[stay] += prices[day.duties[entry]]

    # Each arc pays the tolls of its runs of rows. An arc's runs come one after the other.
    tolls_before = np.zeros(first_quota - n_duties + 1)
    for row in range(len(tolls_before) - 1):
        tolls_before[row + 1] = tolls_before[row] + prices[n_duties + row]
    value -= tolls_before[-1]
    plain, tolled, toll = day.costs.ravel(), paths.costs.ravel(), 0.0
    for run in range(len(runs.arc)):
        toll = toll if run > 0 and runs.arc[run] == runs.arc[run - 1] else 0.0
        toll += tolls_before[runs.last[run]] - tolls_before[runs.first[run]]
        tolled[runs.arc[run]] = plain[runs.arc[run]] + toll

    # The best path of every gate at once, from the end of the day back.
    costs, ahead, take = paths.costs, paths.ahead, paths.take
    for gate in range(n_gates):
        ahead[n_stays, gate] = 0.0
    for stay in range(n_stays - 1, -1, -1):
        after = day.following[stay]
        _choose(paths.pay[stay], costs[stay], ahead[after], ahead[stay + 1], blur, ahead[stay], take[stay])
    for gate in range(n_gates):
        value -= ahead[0, gate]
    return value


@kernel
def _choose(
    pay: float, cost: Floats, if_taken: Floats, if_skipped: Floats, blur: float, best: Floats, take: Floats
) -> None:
    """One stay at every gate. As a function of its own, this loop is compiled to vector instructions."""
    for gate in range(len(cost)):
        skip = if_skipped[gate]
        gain, take[gate] = _blurred(pay - cost[gate] + if_taken[gate] - skip, blur)
        best[gate] = skip + gain


@kernel
def _send(idle: Floats, back_now: Floats, back_later: Floats, take: Floats) -> float:
    """One stay at every gate: turns `take` from a share into a flow, and returns its sum."""
    served = 0.0
    for gate in range(len(idle)):
        here = idle[gate] + back_now[gate]
        held = here * take[gate]
        take[gate], idle[gate] = held, here - held
        back_later[gate] += held
        served += held
    return served


@kernel
def _fill_slope(day: _Day, paths: _Paths, blur: float, slope: Floats) -> None:
    """After `_value`: sends each gate's unit of flow down its paths, and sees by how much each row is missed."""
    n_stays, n_gates = day.costs.shape
    n_duties, runs = len(day.duty_turn), day.runs
    first_quota = len(slope) - len(day.quotas)
    for rank in range(len(day.quotas)):
        slope[first_quota + rank] = -day.quotas[rank]
    for turn in range(len(day.out_costs)):
        slope[first_quota + day.priority_rank[turn]] += _blurred(-paths.leaving[turn], blur)[1]
    for duty in range(n_duties):
        slope[duty] = 1.0 - _blurred(-paths.leaving[day.duty_turn[duty]], blur)[1]

    flow, returning, idle = paths.take, paths.ahead, np.ones(n_gates)  # both arrays have served, and are used again
    returning.fill(0.0)
    for stay in range(n_stays):
        served = _send(idle, returning[stay], returning[day.following[stay]], flow[stay])
        for entry in range(day.first_duty[stay], day.first_duty[stay + 1]):
            slope[day.duties[entry]] -= served

    # A run's flow loads its rows: it is added where the run begins, and taken off where it ends.
    by_arc, change, load = flow.ravel(), np.zeros(first_quota - n_duties + 1), 0.0
    for run in range(len(runs.arc)):
        if by_arc[runs.arc[run]] > 0:
            change[runs.first[run]] += by_arc[runs.arc[run]]
            change[runs.last[run]] -= by_arc[runs.arc[run]]
    for row in range(len(change) - 1):
        load += change[row]
        slope[n_duties + row] = load - 1.0


@kernel
def _fill_detours(following: Ints, profit: Floats, ahead: Floats, behind: Floats, extra: Floats) -> None:
    """Fills `extra`, the reduced costs: how much less a gate gains on its best path through a stay than on its best.

    `behind` starts as zeros, and becomes the most that a gate can gain before each stay.
    """
    for stay in range(len(following)):
        after = following[stay]
        for gate in range(profit.shape[1]):
            gained = behind[stay, gate] + profit[stay, gate]
            extra[stay, gate] = ahead[0, gate] - gained - ahead[after, gate]
            behind[after, gate] = max(behind[after, gate], gained)
            behind[stay + 1, gate] = max(behind[stay + 1, gate], behind[stay, gate])
