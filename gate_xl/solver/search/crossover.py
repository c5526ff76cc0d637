"""Combines two schedules into one that is at least as good as both.

The turns that they place differently fall into groups that are not in each other's way, such as the days of a week.
Each group can come from either schedule, so it comes from the one that is better there.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..arrays import NOWHERE, Floats, Ints, Schedule, spread_out
from ..goal import Goal
from ..network import Network


def crossover(goal: Goal, one: Schedule, other: Schedule) -> Schedule:
    """Better by the levels, and then by the priced cost. Both schedules must be valid."""
    network = goal.network
    ours, theirs = (np.flatnonzero((own != NOWHERE) & (one != other)) for own in (one, other))
    pairs = [
        _at_one_gate(network, ours, one[ours], theirs, other[theirs]),
        network.conflicts.pairs(ours, one[ours], theirs, other[theirs]),
    ]
    first, second = np.concatenate(pairs, axis=1)
    links = network.turn[ours[first]], network.turn[theirs[second]]
    in_the_way = sparse.csr_array((np.ones(len(first)), links), shape=(network.n_turns, network.n_turns))
    _, group = connected_components(in_the_way, directed=False)
    savings = _turn_figures(goal, one) - _turn_figures(goal, other)
    by_group = np.array([np.bincount(group, saving) for saving in savings])
    deciding = by_group[(by_group != 0).argmax(axis=0), np.arange(by_group.shape[1])]
    return np.where(deciding[group[network.turn]] > 0, other, one)


def _at_one_gate(network: Network, stays: Ints, gates: Ints, others: Ints, their_gates: Ints) -> tuple[Ints, Ints]:
    """The pairs of one of these arcs and one of the others that overlap at a gate, as places in the two lists."""
    # With the gates' days laid end to end, the others follow one another, so each arc meets a range of them.
    length = network.end.max() - network.start.min()
    order = np.argsort(their_gates, kind="stable")
    their_start, their_end = ((their_gates * length + time[others])[order] for time in (network.start, network.end))
    first = np.searchsorted(their_end, gates * length + network.start[stays], "right")
    last = np.searchsorted(their_start, gates * length + network.end[stays])
    which, met = spread_out(first, last)
    return which, order[met]


def _turn_figures(goal: Goal, schedule: Schedule) -> Floats:
    """Each level, and last the cost, × turns."""
    network, placed = goal.network, np.flatnonzero(schedule != NOWHERE)
    figures = network.out_costs * network.left_out(schedule)
    np.add.at(figures.T, network.turn[placed], network.arc_measures(placed, schedule[placed]).T)
    return np.vstack([figures[goal.levels], goal.priced @ figures])
