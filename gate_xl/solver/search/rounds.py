"""One round on a large day: an attempt for each goal, side by side, and then HiGHS for those that have stalled.

Attempts see only what was known when the round began, and their results are taken in a fixed order. So the number
of threads changes no plan.
"""

from functools import partial

from .. import tuning
from ..arrays import Floats
from ..deadline import Deadline
from ..exact import solve_core
from ..measures import N_OBJECTIVES
from ..search_state import Search
from ..threads import side_by_side
from .attempt import Attempt, attempt
from .lagrangian import Relaxation
from .warm_start import blended_prices, most_unlike


def search_round(waiting: list[Search], others: list[Search], threads: int, deadline: Deadline) -> None:
    """`others` may lend their prices to goals that have none yet."""
    scope = waiting[0].goal.scope
    lenders = [search for search in others if search.prices is not None and search.goal.scope is scope]
    # New goals go first, a few at a time, so that each can start from the prices of others like it.
    batch = most_unlike([search for search in waiting if search.prices is None], lenders) or waiting
    gaps = {search: search.gap for search in batch}
    # A lone goal would leave the other threads with nothing to do, so it tries several heats at once.
    copies = tuning.ATTEMPTS_ALONE if len(batch) == 1 and batch[0].rounds >= tuning.WARM_ROUND else 1

    tasks = {}
    for search in sorted(batch, key=lambda search: -gaps[search]):  # the widest gaps first, should time run out
        prices = _borrow_prices(search, lenders) if search.prices is None else search.prices
        for copy in range(copies):
            work = search.goal, prices, search.best.schedule, search.rounds, copy, search.annealing_steps
            tasks[search, copy] = partial(attempt, *work)
    for (search, copy), result in zip(tasks, side_by_side(list(tasks.values()), threads, deadline), strict=True):
        if result:
            _take_in(search, result, has_bound=copy == 0)

    for search in batch:
        early = search.rounds <= tuning.WARM_ROUND + 1  # `rounds` counts this one already
        gained = search.gap <= (1 - search.effort.progress) * gaps[search]
        search.idle_rounds = 0 if early or gained else search.idle_rounds + 1
        if search.wants_core and search.prices is not None and not deadline.over:
            with search.timed():
                solve_core(search, Relaxation(search.goal).at(search.prices).reduced, deadline)


def _borrow_prices(search: Search, lenders: list[Search]) -> Floats | None:
    """Good prices spare a new goal the first rounds. Those of each objective alone are not good enough for that."""
    prices = blended_prices(search.goal, lenders)
    search.rounds = tuning.WARM_ROUND if prices is not None and len(lenders) > N_OBJECTIVES else 0
    return prices


def _take_in(search: Search, result: Attempt, has_bound: bool) -> None:
    for schedule in result.schedules:
        search.pool.add(schedule)
    if has_bound:
        search.prices = result.prices
        search.raise_bound(result.bound)
        search.rounds += 1
        search.seconds += result.seconds
