"""A large day by kinds of gate, for a goal to which many gates are alike, as they often are to gate cost.

Neighbours and lanes tell such gates apart, which makes the whole model far too large. So a MIP only gives each
stay a kind of gate, and proves a bound. A search for a count then finds the gates.
"""

from copy import copy

import numpy as np
import pulp

from .. import tuning
from ..arrays import NOWHERE, Flags, Floats, Schedule
from ..conflicts import Conflicts
from ..deadline import Deadline
from ..flow import FlowModel, columns_by_row, count_arcs
from ..goal import Goal, Scope
from ..highs import LiveModel
from ..measures import LEFT_OUT, N_OBJECTIVES, only
from ..network import Network
from ..pool import Pool
from ..search_state import Search
from .rounds import search_round


class KindModel(FlowModel):
    """Each kind is one commodity. A stay that makes claims also spreads itself over the gates of its kind, in shares
    that must keep the conflict rows. That is looser than a gate for each, but enough to see when a pier is full."""

    def __init__(self, pooled: Network, network: Network, scope: Scope) -> None:
        super().__init__(pooled, scope)
        claiming = (np.diff(network.conflicts.runs.of_arc) > 0).reshape(scope.arcs.shape) & scope.arcs
        shares: dict[tuple[int, int], pulp.LpVariable] = {}
        for line in self._lines:
            for arc in line.arcs[claiming[self._stay[line.arcs]][:, line.gates].any(axis=1)].tolist():
                stay = int(self._stay[arc])
                own = {(stay, gate): self.lp.add_variable(f"share_{stay}_{gate}", 0, 1) for gate in line.gates}
                terms = [*((share, 1.0) for share in own.values()), (self._hold[arc], -1.0)]
                self._require(f"spread_{arc}", terms, pulp.LpConstraintEQ, 0)
                shares |= own
        self._shares = np.array(list(shares), np.int64).reshape(-1, 2).T
        variables = list(shares.values())
        self.idle += variables
        rows = network.conflicts.rows[:, self._shares[0] * network.n_gates + self._shares[1]]
        for number, row in enumerate(dict.fromkeys(map(tuple, columns_by_row(rows)))):
            if len(row) > 1:
                self._require(f"conflict_{number}", [(variables[i], 1) for i in row], pulp.LpConstraintLE, 1)

    def values(self, schedule: Schedule) -> Floats:
        stays, gates = self._shares
        return np.concatenate([super().values(schedule), schedule[stays] == gates])


def solve_by_kinds(search: Search, threads: int, deadline: Deadline) -> None:
    """Does nothing if the kinds are too many."""
    goal, scope, network, search.kinds_tried = search.goal, search.goal.scope, search.goal.network, True
    pooled = _pooled(network, goal.weights + sum(limit.weights for limit in scope.limits))
    n_claims = np.count_nonzero(np.diff(network.conflicts.runs.of_arc))
    if not scope.holds(search.best.totals) or count_arcs(pooled, scope.arcs) + n_claims > tuning.KIND_ARCS:
        return
    live, slack = LiveModel(KindModel(pooled, network, scope)), search.slack * search.bound
    kinds, bound, _ = live.solve(
        goal, search.best.schedule, slack, deadline.share(tuning.FOR_KINDS), 0, search.effort.nodes
    )
    search.raise_bound(min(bound, search.cost))
    if kinds is not None and goal.weights @ network.totals(kinds) < search.cost:
        of_its_kind = (kinds != NOWHERE)[:, None] & (pooled.twins == pooled.twins[kinds, None])
        search.pool.add(_untangled(network, kinds, scope.arcs & of_its_kind, threads, deadline))


def _pooled(network: Network, weights: Floats) -> Network:
    """Without the rules between gates, and the objectives that have no weight. Its twins are the kinds."""
    pooled = copy(network)
    pooled.arc_costs = network.arc_costs * (weights[:N_OBJECTIVES] != 0)[:, None, None]
    pooled.conflicts = Conflicts([], network.stays, network.n_gates)
    vars(pooled).pop("twins", None)
    _, firsts, kind = np.unique(2 * pooled.twins + network.conflicts.gates, return_index=True, return_inverse=True)
    pooled.twins = firsts[kind]
    return pooled


def _untangled(network: Network, kinds: Schedule, arcs: Flags, threads: int, deadline: Deadline) -> Schedule | None:
    """A valid schedule on these arcs that places the same turns, if one is found."""
    placed, wanted = np.flatnonzero(kinds != NOWHERE), int(network.left_out(kinds).sum())
    clashing = network.turn[placed[network.conflicts.clashing(placed, kinds[placed])]]
    plain = copy(network)  # to which all turns are alike
    plain.leaving_levels, plain.priority_rank = [LEFT_OUT], np.zeros_like(network.priority_rank)
    pool = Pool(plain, [np.where(np.isin(network.turn, clashing), NOWHERE, kinds)])
    count = Goal(plain, only(LEFT_OUT), Scope(arcs, np.ones(network.n_turns, bool), network.n_turns))
    search = Search(count, pool, tuning.UNTANGLING)
    search.raise_bound(wanted)
    while not search.over and not deadline.over:
        search_round([search], [], threads, deadline)
    return search.best.schedule if search.cost == wanted else None
