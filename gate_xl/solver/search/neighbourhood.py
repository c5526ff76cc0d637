"""Large-neighbourhood search: frees the turns of some hours, plans them afresh, and keeps what is no worse."""

import numpy as np

from .. import tuning
from ..arrays import NOWHERE, Flags, Schedule
from ..goal import Goal
from ..search_state import Reduced
from .belief_propagation import settle
from .lagrangian import Priced


def repair(
    goal: Goal,
    priced: Priced,
    schedule: Schedule,
    windows: int,
    heats: list[float],
    random: np.random.Generator,
    halt: Flags,
) -> Schedule:
    """Tries so many windows, one after the other, each at one of these heats."""
    network = goal.network
    rank = goal.rank(network.totals(schedule))
    least = goal.rounded_up(priced.reduced.bound)
    for _ in range(windows):
        # A plan that holds the counts and meets the bound leaves nothing to repair.
        if halt[0] or (not rank.over_a_limit and rank.cost <= least):
            break
        freed = _window(goal, priced.reduced, schedule, random)
        rest = np.where(freed[network.turn], NOWHERE, schedule)
        trial = settle(goal, priced, rest, freed, random.choice(heats), tuning.WINDOW_SWEEPS, random, halt)
        if (trial_rank := goal.rank(network.totals(trial))) <= rank:
            schedule, rank = trial, trial_rank
    return schedule


def _window(goal: Goal, reduced: Reduced, schedule: Schedule, random: np.random.Generator) -> Flags:
    """The turns that are on the ground near one that costs more than the bound says it should."""
    network = goal.network
    placed = np.flatnonzero(schedule != NOWHERE)
    missing = np.flatnonzero(network.left_out(schedule)[network.turn] & goal.scope.arcs.any(axis=1))
    regret = np.zeros(network.n_stays)  # capped, so that no one stay draws every window
    regret[placed] = np.clip(reduced.arcs[placed, schedule[placed]] / goal.unit, 0, 1)
    regret[missing] = np.clip(reduced.leaving[network.turn[missing]] / goal.unit, 0, tuning.LEVEL_PRICE)
    regret += tuning.LEAST_REGRET
    centre = random.choice(network.n_stays, p=regret / regret.sum())
    moment = random.uniform(network.start[centre], network.end[centre])
    reach = (network.end - network.start).mean() * random.uniform(*tuning.WINDOW_REACH)
    near = (network.end > moment - reach) & (network.start < moment + reach)
    return np.bincount(network.turn[near], minlength=network.n_turns) > 0
