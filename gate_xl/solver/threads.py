"""Runs tasks side by side, while the calling thread watches the clock and reports progress."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from . import tuning
from .arrays import Flags
from .deadline import Deadline

Result = TypeVar("Result")


def thread_count(n_arcs: int, cores: int | None) -> int:
    """As many as there are `cores` (None: the machine's), if memory allows."""
    from joblib import cpu_count  # unlike Python's own, it knows a container's quota

    return min(cores or cpu_count(), tuning.MOST_THREADS, max(tuning.ARCS_IN_MEMORY // max(n_arcs, 1), 2))


def side_by_side(tasks: Sequence[Callable[[Flags], Result]], threads: int, deadline: Deadline) -> list[Result | None]:
    """The results in the order of the tasks; None for those not begun in time.

    Tasks must not depend on each other. Each gets `halt`, and hurries to its end once `halt[0]` is true. That is an
    array so that compiled loops can read it.
    """
    halt = np.array([deadline.over])
    with ThreadPoolExecutor(threads) as pool:
        try:
            futures = [pool.submit(lambda task: None if halt[0] else task(halt), task) for task in tasks]
            while wait(futures, tuning.WATCH_SECONDS).not_done:
                halt[0] = deadline.over
        finally:
            halt[0] = True
    return [future.result() for future in futures]
