"""Shares out the time limit, and reports progress. Only a bisection divides time itself, evenly among its tries.

Each share is of the time that is left when its stage begins. It is a cap: a stage that ends sooner hands on the rest.
"""

import threading
import time
from collections.abc import Callable

from ..solver.deadline import Deadline

Progress = Callable[[str, float], None]  # what is being done, and about how much of the run is over

_BEFORE_ALLOWANCE = 0.55  # for the usual plan, when an allowance is to be spent after it
_ALLOWANCE = 0.98  # for the annealing, which may use all that it is given
_BEFORE_ROBUSTNESS = 0.5  # for the Regularity allowance, when the Robustness allowance comes after it
KERNELS = 0.5  # for a first compilation; past that, planning starts without it
_COUNT = 0.5  # for the turns left out, and again for the moves, when something else comes after
_LEVEL = 0.5  # of that, for one level that others follow
_SCALE = 0.4  # for each objective alone, with its ties
_TIES = 0.25  # of that
_MAIN_PLAN = 0.9  # for given weights; the rest is for their ties and for equal weights
_IGNORING = 0.25  # for the study without the transfers, which takes a fraction of the time
_SWEEP = 0.9  # for all sets of weights; the rest is for the recommended one
_AHEAD_OF_EVEN = 2  # times the share of each task that comes after it
_DESCRIBING = 1.5  # times as long as the first plan took, is kept in hand to work out each plan's figures
_GRACE_SECONDS = 2.0  # a finished study is not thrown away at Ctrl-C or the limit to save less than this
_REPORT_SECONDS = 0.25

# Within a stage of Capacity
CONTACT_PLAN = 0.3  # for the fullest plan without buses; the rest is for the contact gates to add
BOUND_ON_NEEDED, BOUND_ON_NEW = 0.3, 0.5  # for a count without neighbours and lanes; the rest is for the bisection
FIRST_TRY = 0.3  # of a bisection for new gates, which usually takes two or three more
FEWEST_NEW = 0.7  # for the number of new gates; the rest is for making them small


class Timetable:
    def __init__(self, limit: float, allowance: bool, progress: Progress | None, stop: threading.Event | None) -> None:
        self._limit, self._progress, self._stop = limit, progress, stop
        self._began = self._reported = time.monotonic()
        self._stage, self._done = "", 0.0
        self._whole = Deadline(limit, stop, self._report)
        self._planning = self._whole.share(_BEFORE_ALLOWANCE if allowance else 1.0)
        self.seconds_per_plan = 0.0  # how long one plan's figures take to work out

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def interrupted(self) -> bool:
        return self._whole.interrupted

    def enter(self, stage: str, done: float) -> None:
        self._stage, self._done, self._reported = stage, done, -_REPORT_SECONDS
        self._report()

    def _report(self) -> None:
        now = time.monotonic()
        if self._progress and now - self._reported >= _REPORT_SECONDS:
            self._reported = now
            self._progress(self._stage, min(max(self._done, self.elapsed / self._limit), 1))

    def rest(self, plans: int) -> Deadline:
        """All the time for planning, but for what it takes to describe so many plans."""
        return self._planning.less(_DESCRIBING * self.seconds_per_plan * plans)

    def can_describe(self, plans: int) -> bool:
        """Whether the figures of so many plans would be ready in time, or so nearly that nobody would mind."""
        return self.seconds_per_plan * plans <= self._planning.left + _GRACE_SECONDS

    def one_of(self, tasks: int) -> Deadline:
        """For the first of so many tasks that are left. Most end early, so it gets more than an even share."""
        return self._whole.share(_AHEAD_OF_EVEN / (tasks - 1 + _AHEAD_OF_EVEN))

    def aside(self) -> "Timetable":
        """For the study that ignores transfers, within this one."""
        return Timetable(
            max(self.rest(1).left * _IGNORING, _REPORT_SECONDS), False, lambda *_: self._report(), self._stop
        )

    def kernels(self) -> Deadline:
        return self._planning.share(KERNELS)

    def counts(self, last: bool) -> Deadline:
        """For the levels of turns left out, or for those of moves. The `last` goals of a run get all the time."""
        return self.rest(1).share(1.0 if last else _COUNT)

    def level(self, counts: Deadline, last: bool) -> Deadline:
        """For one of those levels. Most need no search at all."""
        return counts.share(1.0 if last else _LEVEL)

    def scale(self) -> tuple[Deadline, Deadline]:
        """For the objectives alone, and for their ties after that."""
        both = self.rest(1).share(_SCALE)
        return both.share(1 - _TIES), both

    def main_plan(self, plans: int, last: bool) -> Deadline:
        return self.rest(plans).share(1.0 if last else _MAIN_PLAN)

    def sweep(self, plans: int) -> Deadline:
        return self.rest(plans).share(_SWEEP)

    def allowance(self, last: bool = True) -> Deadline:
        return self._whole.less(_DESCRIBING * self.seconds_per_plan).share(_ALLOWANCE if last else _BEFORE_ROBUSTNESS)
