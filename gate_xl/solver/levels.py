"""What counts before any cost. Each level is a number of turns, which is minimised and then held exactly.

The order is: the turns left out, from the highest priority down; then the counts of `MOVE_COUNTS`.
No level is ever priced against another, so their number does not strain the arithmetic.
"""

from collections.abc import Set
from copy import copy

import numpy as np

from .measures import EDITS_UNDONE, IMMINENT_MOVES, MEASURES, MOVES
from .network import Network


def with_all_levels(plain: Network, edited: Set[int] = frozenset()) -> Network:
    """A copy that heeds Priority, Notice and the hand edits at these positions. To a plain one, all turns are alike."""
    network, problem = copy(plain), plain.problem
    turns, had_gate = [problem.turns[position] for position in plain.positions], plain.out_costs[MOVES] > 0
    network.out_costs = plain.out_costs.copy()
    network.out_costs[EDITS_UNDONE] = had_gate & np.isin(plain.positions, list(edited))
    network.out_costs[IMMINENT_MOVES] = had_gate & np.array([problem.is_imminent(turn) for turn in turns], bool)

    # An aircraft on the ground cannot be left out, so it goes with the highest priority.
    highest = max((turn.priority for turn in turns if not turn.begun), default=0)
    priorities, rank = np.unique([-(highest if turn.begun else turn.priority) for turn in turns], return_inverse=True)
    if len(priorities) > 1:
        network.priority_rank = rank.astype(np.int64)
        network.leaving_levels = list(range(len(MEASURES), len(MEASURES) + len(priorities)))
        of_each = (rank == np.arange(len(priorities))[:, None]) * plain.out_costs[plain.leaving_levels]
        network.out_costs = np.vstack([network.out_costs, of_each])
        network.constant = network.widened(plain.constant)
    return network
