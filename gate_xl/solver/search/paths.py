"""The compiled loops of `lagrangian.py`: each gate's best path at some prices, sharp and blurred.

The sharp paths prove the bound, in double precision. The blurred ones only guide the climb, and take most of a large
day's time. They are worked out as differences from the sharp ones, which are small enough for single precision.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..conflicts import Runs
from .compiler import helper, kernel

_NONE, _ALL = np.float32(0), np.float32(1)


class Day(NamedTuple):
    """What the kernels know of a goal."""

    costs: Floats  # stays × gates; infinite outside the scope
    out_costs: Floats  # per turn; infinite if it may not be left out
    quotas: Ints  # for each priority, the most turns that may be left out
    priority_rank: Ints
    node: Ints  # for each stay, and for the day's end. Stays share one until another stay can have ended.
    node_after: Ints  # for each stay: the node of the first that can come after it at a gate
    first_duty: Ints  # stay s does duties[first_duty[s] : first_duty[s + 1]]
    duties: Ints
    duty_turn: Ints
    runs: Runs


class Paths(NamedTuple):
    """What `sharp_bound` fills in."""

    costs: Floats  # stays × gates, with the tolls
    pay: Floats  # per stay: the prices of its duties
    ahead: Floats  # nodes × gates: the most that a gate can gain from there on
    leaving: Floats  # per turn: the reduced cost of leaving it out
    loss: Floats  # stays × gates: how much less a gate that has got to a stay gains by taking it than by skipping it


class Flow(NamedTuple):
    """What `blurred_bound` starts from, and fills in."""

    base: Floats  # the prices of the sharp paths
    base_loss: Floats  # and their `loss`
    loss: Floats  # that, with the change in the tolls
    pay: Floats  # the change in each stay's
    ahead: Floats  # the change in it
    leaving: Floats
    take: Floats  # stays × gates: how much of the flow that reaches a stay takes it


@kernel
def sharp_bound(day: Day, paths: Paths, prices: Floats) -> float:
    """The bound at these prices, without the goal's constant."""
    value = _price_turns(day, prices, paths.leaving)
    for turn in range(len(paths.leaving)):
        value += min(paths.leaving[turn], 0.0)
    _fill_pay(day, prices, paths.pay)
    _add_tolls(day, prices, day.costs, paths.costs)
    # The best path of every gate at once, from the end of the day back.
    ahead, node = paths.ahead, day.node
    for stay in range(len(paths.pay) - 1, -1, -1):
        best = ahead[node[stay]]
        if node[stay] != node[stay + 1]:
            _copy(ahead[node[stay + 1]], best)
        _choose(paths.pay[stay], paths.costs[stay], ahead[day.node_after[stay]], best, paths.loss[stay])
    for gate in range(ahead.shape[1]):
        value -= ahead[0, gate]
    return value


@kernel
def blurred_bound(day: Day, flow: Flow, prices: Floats, blur: float) -> float:
    """The blurred bound at these prices, but for a constant."""
    value = _price_turns(day, prices, flow.leaving)
    for turn in range(len(flow.leaving)):
        share = _share(-flow.leaving[turn], blur)
        value -= blur * share * share + max(-flow.leaving[turn] - blur, 0.0)
    change = np.empty(len(prices))
    for row in range(len(prices)):
        change[row] = prices[row] - flow.base[row]
    _fill_pay(day, change, flow.pay)
    _add_tolls(day, change, flow.base_loss, flow.loss)
    _walk_back(day, flow, np.float32(blur))
    for gate in range(flow.ahead.shape[1]):
        value -= flow.ahead[0, gate]
    return value


@kernel
def fill_slope(day: Day, flow: Flow, blur: float, slope: Floats) -> None:
    """After `blurred_bound`: sends each gate's unit of flow down its paths, and sees by how much each row is missed."""
    n_duties, runs = len(day.duty_turn), day.runs
    first_quota = len(slope) - len(day.quotas)
    for rank in range(len(day.quotas)):
        slope[first_quota + rank] = -day.quotas[rank]
    for turn in range(len(day.out_costs)):
        slope[first_quota + day.priority_rank[turn]] += _share(-flow.leaving[turn], blur)
    for duty in range(n_duties):
        slope[duty] = 1.0 - _share(-flow.leaving[day.duty_turn[duty]], blur)
    _walk_forwards(day, flow, slope)

    # A run's flow loads its rows: it is added where the run begins, and taken off where it ends.
    by_arc, change, load = flow.take.ravel(), np.zeros(first_quota - n_duties + 1), 0.0
    for run in range(len(runs.arc)):
        if by_arc[runs.arc[run]] > 0:
            change[runs.first[run]] += by_arc[runs.arc[run]]
            change[runs.last[run]] -= by_arc[runs.arc[run]]
    for row in range(len(change) - 1):
        load += change[row]
        slope[n_duties + row] = load - 1.0


@kernel
def fill_detours(day: Day, paths: Paths, behind: Floats, profit: Floats, extra: Floats) -> None:
    """After `sharp_bound`: fills in what a gate gains from each stay, and `extra`, the reduced costs: how much less it
    gains on its best path through the stay than on its best.

    `behind` starts as zeros, and becomes the most that a gate can gain before each node.
    """
    ahead = paths.ahead
    for stay in range(len(paths.pay)):
        here, after = day.node[stay], day.node_after[stay]
        if stay and here != day.node[stay - 1]:
            for gate in range(profit.shape[1]):
                behind[here, gate] = max(behind[here, gate], behind[here - 1, gate])
        for gate in range(profit.shape[1]):
            profit[stay, gate] = paths.pay[stay] - paths.costs[stay, gate]
            gained = behind[here, gate] + profit[stay, gate]
            extra[stay, gate] = ahead[0, gate] - gained - ahead[after, gate]
            behind[after, gate] = max(behind[after, gate], gained)


@helper
def _price_turns(day: Day, prices: Floats, leaving: Floats) -> float:
    """Fills in `leaving`, and returns what the prices themselves add to the bound."""
    n_duties, first_quota, value = len(day.duty_turn), len(prices) - len(day.quotas), 0.0
    for rank in range(len(day.quotas)):
        value -= prices[first_quota + rank] * day.quotas[rank]
    for turn in range(len(leaving)):
        leaving[turn] = day.out_costs[turn] + prices[first_quota + day.priority_rank[turn]]
    for duty in range(n_duties):
        value += prices[duty]
        leaving[day.duty_turn[duty]] -= prices[duty]
    for row in range(n_duties, first_quota):
        value -= prices[row]
    return value


@helper
def _fill_pay(day: Day, prices: Floats, pay: Floats) -> None:
    for stay in range(len(pay)):
        pay[stay] = 0.0
        for entry in range(day.first_duty[stay], day.first_duty[stay + 1]):
            pay[stay] += prices[day.duties[entry]]


@kernel
def _add_tolls(day: Day, prices: Floats, plain: Floats, tolled: Floats) -> None:
    """Each arc pays the tolls of its runs of rows. An arc's runs come one after the other."""
    n_duties, runs = len(day.duty_turn), day.runs
    before = np.zeros(len(prices) - len(day.quotas) - n_duties + 1)
    for row in range(len(before) - 1):
        before[row + 1] = before[row] + prices[n_duties + row]
    without, with_tolls, toll = plain.ravel(), tolled.ravel(), 0.0
    for run in range(len(runs.arc)):
        toll = toll if run > 0 and runs.arc[run] == runs.arc[run - 1] else 0.0
        toll += before[runs.last[run]] - before[runs.first[run]]
        with_tolls[runs.arc[run]] = without[runs.arc[run]] + toll


@helper
def _share(gain: float, blur: float) -> float:
    """How much of a gain is taken. It is the slope of max(gain, 0) with its corner rounded off upwards."""
    return min(max((gain + blur) * (0.5 / blur), 0.0), 1.0)


@helper
def _walk_back(day: Day, flow: Flow, blur: np.float32) -> None:
    ahead, node = flow.ahead, day.node
    ahead[node[-1]].fill(0)
    for stay in range(len(flow.pay) - 1, -1, -1):
        best = ahead[node[stay]]
        if node[stay] != node[stay + 1]:
            _copy(ahead[node[stay + 1]], best)
        pay = np.float32(flow.pay[stay])
        _choose_blurred(
            pay, flow.loss[stay], flow.base_loss[stay], ahead[day.node_after[stay]], blur, best, flow.take[stay]
        )


@helper
def _walk_forwards(day: Day, flow: Flow, slope: Floats) -> None:
    """Turns `take` from shares into flows, and takes those off the duties' slopes."""
    arriving, node = flow.ahead, day.node  # that array has served, and is used again
    arriving.fill(0)
    arriving[0].fill(1)
    for stay in range(len(flow.pay)):
        idle = arriving[node[stay]]
        if stay and node[stay] != node[stay - 1]:
            _add(arriving[node[stay - 1]], idle)
        served = _send(idle, arriving[day.node_after[stay]], flow.take[stay])
        for entry in range(day.first_duty[stay], day.first_duty[stay + 1]):
            slope[day.duties[entry]] -= served


# ---- One stay at every gate. As functions of their own, these loops are compiled to vector instructions.


@helper
def _choose(pay: float, cost: Floats, if_taken: Floats, best: Floats, loss: Floats) -> None:
    for gate in range(len(cost)):
        taken = pay - cost[gate] + if_taken[gate]
        loss[gate] = best[gate] - taken
        best[gate] = max(best[gate], taken)


@helper
def _choose_blurred(
    pay: np.float32, loss: Floats, base_loss: Floats, if_taken: Floats, blur: np.float32, best: Floats, take: Floats
) -> None:
    steepness = np.float32(0.5) / blur
    for gate in range(len(loss)):
        change, had = pay + if_taken[gate] - best[gate], max(-base_loss[gate], _NONE)
        share = take[gate] = min(max((change - loss[gate] + blur) * steepness, _NONE), _ALL)
        # The gain beyond the blur, less what the sharp path had; in an order that loses no digits.
        best[gate] += blur * share * share + max(change - blur - (loss[gate] + had), -had)


@helper
def _send(idle: Floats, back_later: Floats, take: Floats) -> np.float32:
    served = _NONE
    for gate in range(len(idle)):
        held = take[gate] = idle[gate] * take[gate]
        idle[gate] -= held
        back_later[gate] += held
        served += held
    return served


@helper
def _copy(source: Floats, target: Floats) -> None:
    for gate in range(len(source)):
        target[gate] = source[gate]


@helper
def _add(source: Floats, target: Floats) -> None:
    for gate in range(len(source)):
        target[gate] += source[gate]
