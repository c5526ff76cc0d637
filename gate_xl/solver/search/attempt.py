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
from ..network import LEFT_OUT
from .belief_propagation import settle
from .lagrangian import Relaxation
from .neighbourhood import repair


class Attempt(NamedTuple):
    prices: Floats
    bound: float
    schedules: list[Schedule]
    seconds: float


def attempt(goal: Goal, prices: Floats | None, best: Schedule, round_: int, copy: int, halt: Flags) -> Attempt:
    """`best` is the best plan so far. `copy` tells apart the attempts at one goal in one round."""
    began, network = time.monotonic(), goal.network
    random = np.random.default_rng([round_, copy])

    relaxation = Relaxation(goal)
    if prices is None:
        prices = relaxation.improve(relaxation.first_prices(), tuning.COLD_CLIMB, halt)
    elif round_ in tuning.CLIMBS and not copy:
        prices = relaxation.improve(prices, tuning.CLIMBS[round_], halt)
    priced = relaxation.at(prices)
    if halt[0]:
        return Attempt(prices, priced.reduced.bound, [], time.monotonic() - began)

    heat = tuning.HEATS[(round_ + copy) % len(tuning.HEATS)]
    sweeps = tuning.SWEEPS[min(round_, len(tuning.SWEEPS) - 1)]
    nothing, everyone = np.full(network.n_stays, NOWHERE), np.ones(network.n_turns, bool)
    new = settle(goal, priced, nothing, everyone, heat, sweeps, random, halt)

    windows = tuning.WINDOWS[min(round_, len(tuning.WINDOWS) - 1)]
    too_many = network.totals(new)[LEFT_OUT] - network.totals(best)[LEFT_OUT]
    if too_many > 0:
        new = repair(
            goal, priced, new, min(int(too_many), tuning.MOST_MISSING) * tuning.WINDOWS_PER_MISSING, random, halt
        )
    better = min(new, best, key=lambda schedule: goal.rank(network.totals(schedule)))
    repaired = repair(goal, priced, better, windows, random, halt)
    return Attempt(prices, priced.reduced.bound, [new, repaired], time.monotonic() - began)
