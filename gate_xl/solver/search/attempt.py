"""One attempt at one goal of a large day: a better bound, a new plan from its prices, and repairs.

An attempt changes nothing but its own arrays, and draws its random numbers from its place in the search. So any
number can run side by side, and each gives the same result every time.
"""

import time
from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import NOWHERE, Flags, Floats, Schedule
from ..goal import Goal
from .annealing import anneal
from .belief_propagation import settle
from .crossover import crossover
from .lagrangian import Relaxation
from .neighbourhood import repair


class Attempt(NamedTuple):
    prices: Floats
    bound: float
    schedules: list[Schedule]  # the new plan too, as another goal may prefer it
    seconds: float


def attempt(
    goal: Goal, prices: Floats | None, best: Schedule, number: int, copy: int, steps: int, halt: Flags
) -> Attempt:
    """An attempt in the round with this `number`, given the `best` plan so far.

    `copy` tells apart the attempts at one goal in one round. Only copy 0 works on the bound. `steps` are of annealing.
    """
    began, network = time.monotonic(), goal.network
    work, random = tuning.ROUNDS[min(number, len(tuning.ROUNDS) - 1)], np.random.default_rng([number, copy])

    # 1. The bound.
    relaxation = Relaxation(goal)
    prices = relaxation.first_prices() if prices is None else prices
    if work.climb and copy == 0:
        prices = relaxation.improve(prices, work.climb, halt)
    priced = relaxation.at(prices)
    if halt[0]:
        return Attempt(prices, priced.reduced.bound, [], time.monotonic() - began)

    # Where annealing is needed, belief propagation is worth its time only for a count, or with good new prices.
    if steps and not goal.counts_left_out and (number < tuning.FIRST_ANNEALING or not work.climb):
        annealed = _annealed(relaxation, prices, priced.reduced.bound, best, number, copy, steps, halt)
        return Attempt(prices, priced.reduced.bound, [annealed], time.monotonic() - began)

    # 2. A new plan, mended at once if it leaves out more turns than the best.
    heats = [work.heat] if work.heat else _heats(goal, priced.reduced.bound, best)
    heat = heats[(tuning.ATTEMPTS_ALONE * number + copy) % len(heats)]
    nothing, everyone = np.full(network.n_stays, NOWHERE), np.ones(network.n_turns, bool)
    new = settle(goal, priced, nothing, everyone, heat, work.sweeps, random, halt, work.shortlist)
    more = (network.totals(new) - network.totals(best))[network.leaving_levels]
    missing = min(round(more.clip(0).sum()), tuning.MOST_MISSING)
    new = repair(goal, priced, new, missing * tuning.WINDOWS_PER_MISSING, heats, random, halt)

    # 3. The best of both plans, and repairs to that.
    repaired = repair(goal, priced, _best_of(goal, new, best), work.windows, heats, random, halt)
    if steps:
        repaired = _annealed(relaxation, prices, priced.reduced.bound, repaired, number, copy, steps, halt)
    return Attempt(prices, priced.reduced.bound, [new, repaired], time.monotonic() - began)


def _annealed(
    relaxation: Relaxation,
    prices: Floats,
    bound: float,
    start: Schedule,
    number: int,
    copy: int,
    steps: int,
    halt: Flags,
) -> Schedule:
    goal, factors = relaxation.goal, tuning.ANNEALING_PER_GAP
    heat = factors[(tuning.ATTEMPTS_ALONE * number + copy) % len(factors)] * _gap_per_turn(goal, bound, start)
    heat = tuning.COUNT_HEAT if goal.weights[goal.levels].any() else min(heat, tuning.HOTTEST_ANNEALING)
    guide = relaxation.at(relaxation.blurred(prices, tuning.GUIDE, halt))
    annealed = anneal(goal, guide, start, heat, steps, np.random.default_rng([number, copy, steps]), halt)
    return _best_of(goal, annealed, start)


def _best_of(goal: Goal, new: Schedule, old: Schedule) -> Schedule:
    """Crossover cannot see limits, so its parents compete."""
    return min(crossover(goal, new, old), new, old, key=lambda schedule: goal.rank(goal.network.totals(schedule)))


def _gap_per_turn(goal: Goal, bound: float, best: Schedule) -> float:
    return max(float(goal.weights @ goal.network.totals(best)) - bound, 0.0) / goal.unit / goal.network.n_turns


def _heats(goal: Goal, bound: float, best: Schedule) -> list[float]:
    """The wider the gap, the further a good plan is from the prices, and the warmer the search must be to find it."""
    gap_per_turn = _gap_per_turn(goal, bound, best)
    return [float(np.clip(factor * gap_per_turn, *tuning.HEAT_RANGE)) for factor in tuning.HEAT_PER_GAP]
