"""The compiled loops of `lagrangian.py`: each gate's best path at some prices, and the climb to better prices."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..conflicts import Runs
from .compiler import kernel

_ENOUGH_GAIN = 1e-4  # Armijo's rule: a step must gain this share of what its slope promises
_SHORTEST_RETREAT = 0.1  # of a step that went too far
_NOISE = 1e-9  # a slope or a change of slope that is no more than rounding


class Day(NamedTuple):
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


class Paths(NamedTuple):
    """What the kernels fill in."""

    costs: Floats  # stays × gates, with the tolls
    pay: Floats  # per stay: the prices of its duties
    ahead: Floats  # (stays + 1) × gates: the most that a gate can gain from this stay and the later ones
    take: Floats  # stays × gates: how much of the flow that reaches a stay takes it
    leaving: Floats  # per turn: the reduced cost of leaving it out


@kernel
def climb_prices(
    day: Day, paths: Paths, prices: Floats, blur: float, steps: int, flat: float, memory: int, halt: Flags
) -> None:
    """Moves `prices` uphill by L-BFGS with backtracking. No toll falls below 0. Each try counts as a step."""
    n_prices, n_duties = len(prices), len(day.duty_turn)
    slope, trial, trial_slope, heading = np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices)
    # The last steps, and how each bent the slope.
    moves, bends = np.zeros((memory, n_prices)), np.zeros((memory, n_prices))
    value = blurred_bound(day, paths, prices, blur)
    fill_slope(day, paths, blur, slope)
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
        gain = blurred_bound(day, paths, trial, blur) - value
        if not gain >= _ENOUGH_GAIN * promised:
            # Back to the top of a parabola through what is known.
            length *= max(promised / (promised - gain) / 2, _SHORTEST_RETREAT)
            continue

        fill_slope(day, paths, blur, trial_slope)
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
def blurred_bound(day: Day, paths: Paths, prices: Floats, blur: float) -> float:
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
def fill_slope(day: Day, paths: Paths, blur: float, slope: Floats) -> None:
    """After `blurred_bound`: sends each gate's unit of flow down its paths, and sees by how much each row is missed."""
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
def fill_detours(following: Ints, profit: Floats, ahead: Floats, behind: Floats, extra: Floats) -> None:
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
