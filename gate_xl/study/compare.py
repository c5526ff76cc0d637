"""Plans several scenarios with the same weights, on the scale of the first."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..domain.plan import fixed_plan
from ..domain.problem import BASE, Problem, Triple
from .outcome import Outcome, Ranges
from .run import Restart, run
from .timetable import Progress, Timetable

_LEAST_SECONDS = 0.01  # a scenario that the clock leaves no time for still gets a first plan


def compare(
    problems: Sequence[Problem],
    weights: Triple,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    cores: int | None = None,
) -> list[Outcome]:
    """The first one's Time limit is for all of them together."""
    timetable = Timetable(problems[0].settings.time_limit, False, None, stop)
    outcomes: list[Outcome] = []

    def report(number: int, _: str, done: float) -> None:
        if progress:
            progress(f"Planning {problems[number].scenario or BASE}", (number + done) / len(problems))

    for number, problem in enumerate(problems):
        seconds = max(timetable.one_of(len(problems) - number).left, _LEAST_SECONDS)
        problem = replace(problem, settings=replace(problem.settings, weights=weights, time_limit=seconds))
        ranges = _on_the_scale_of(outcomes[0], problem) if outcomes else {}
        afresh = Restart(tuple(() for _ in problem.turns), fixed_plan(problem), ranges=ranges, mends=False)
        outcomes.append(run(problem, afresh, partial(report, number), stop, cores=cores))
    return outcomes


def _on_the_scale_of(base: Outcome, problem: Problem) -> Ranges:
    """An objective that Base has no data for has no weight, so any range will do for it."""
    return {objective: base.ranges.get(objective, (0.0, 1.0)) for objective in problem.objectives}
