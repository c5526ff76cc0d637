"""One round on a large day: an attempt for each goal, side by side.

Attempts see only what was known when the round began, and their results are taken in a fixed order. So the number
of threads changes no plan.
"""

from functools import partial

from .. import tuning
from ..deadline import Deadline
from ..exact import solve_core
from ..network import N_OBJECTIVES
from ..search_state import Search
from ..threads import side_by_side
from .attempt import attempt
from .lagrangian import Relaxation
from .warm_start import blended_prices, most_unlike


def search_round(waiting: list[Search], others: list[Search], threads: int, deadline: Deadline) -> None:
    """`others` may lend their prices to goals that have none yet."""
    scope = waiting[0].goal.scope
    priced = [search for search in others if search.prices is not None and search.goal.scope is scope]
    # New goals go first, a few at a time, so that each can start from the prices of others like it.
    batch = most_unlike([search for search in waiting if search.prices is None], priced) or waiting
    gaps = {search: search.gap for search in batch}
    batch = sorted(batch, key=lambda search: -gaps[search])
    copies = tuning.ATTEMPTS_ALONE if len(batch) == 1 and batch[0].rounds >= tuning.WARM_ROUND else 1

    tasks = {}
    for search in batch:
        prices = search.prices
        if prices is None:
            prices = blended_prices(search.goal, priced)
            # Each objective alone is too unlike any mix to spare it the first rounds.
            search.rounds = tuning.WARM_ROUND if prices is not None and len(priced) > N_OBJECTIVES else 0
        for copy in range(copies):
            tasks[search, copy] = partial(attempt, search.goal, prices, search.best.schedule, search.rounds, copy)
    for (search, copy), result in zip(tasks, side_by_side(list(tasks.values()), threads, deadline), strict=True):
        if result is None:
            continue
        for schedule in result.schedules:
            search.pool.add(schedule)
        if copy == 0:  # the one that works on the bound
            search.prices = result.prices
            search.raise_bound(result.bound)
            search.rounds += 1
            search.seconds += result.seconds

    for search in batch:
        idle = search.rounds - 1 > tuning.WARM_ROUND and search.gap > (1 - search.effort.progress) * gaps[search]
        search.idle_rounds = search.idle_rounds + 1 if idle else 0
        if idle and search.wants_core and search.prices is not None and not deadline.over:
            with search.timed():
                solve_core(search, Relaxation(search.goal).at(search.prices).reduced, deadline)
