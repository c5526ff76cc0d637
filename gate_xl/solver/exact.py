"""The steps that HiGHS takes on the flow model. It takes one at a time."""

from . import tuning
from .deadline import Deadline
from .flow import FlowModel, count_arcs
from .highs import LiveModel
from .pairs import count_pairs
from .search_state import Reduced, Search


def exact_round(waiting: list[Search], whole: LiveModel, deadline: Deadline) -> None:
    """On a small day: the LP for every goal that has not had it; after that, the MIP for the widest gap."""
    fresh = [search for search in waiting if not search.rounds]
    for search in fresh:
        with search.timed():
            _solve_lp(search, whole, deadline)
    if not fresh:
        search = max(waiting, key=lambda search: search.gap)
        with search.timed():
            solve_mip(search, whole, None, deadline)


def solve_core(search: Search, reduced: Reduced, deadline: Deadline) -> None:
    """On a large day: the MIP on the arcs that a better plan could use, if those are few enough."""
    goal, effort = search.goal, search.effort
    if goal.scope.holds(search.best.totals):
        core = search.core(reduced, search.cost - goal.grain)
        most_pairs = tuning.TIRELESS_PAIRS if effort.nodes is None else tuning.CORE_PAIRS
        few_pairs = not goal.sees_links or count_pairs(goal.network, core) <= most_pairs
        if few_pairs and count_arcs(goal.network, core.arcs) <= search.core_arcs:
            search.core_tried = True
            nodes = effort.nodes and effort.nodes * (tuning.LINKED_NODES if goal.linked else 1)
            solve_mip(search, LiveModel(FlowModel(goal.network, core, goal.sees_links)), nodes, deadline)


def _solve_lp(search: Search, whole: LiveModel, deadline: Deadline) -> None:
    if deadline.over:
        return
    answer = whole.relax(search.goal, deadline)
    if answer.reduced is not None:
        search.relaxed = Reduced(answer.bound, *whole.model.by_arc(answer.reduced))
        search.raise_bound(answer.bound)
        search.solved = answer.schedule is not None
        search.pool.add(answer.schedule if search.on_target else whole.dive(deadline))
    if answer.reduced is not None or not deadline.over:  # else the next deadline may leave time for it
        search.rounds += 1


def solve_mip(search: Search, live: LiveModel, most_nodes: int | None, deadline: Deadline) -> None:
    """The model must hold every plan that is better than the best one."""
    cost, least_nodes = search.cost, 0 if search.target else tuning.NODES_FOR_EXACTNESS
    slack = search.slack * search.bound
    answer = live.solve(search.goal, search.best.schedule, slack, deadline, least_nodes, most_nodes)
    search.pool.add(answer.schedule)
    search.raise_bound(min(answer.bound, cost))
    search.solved = most_nodes is None and not deadline.over
