"""Makes room by the solver, where the chain of moves is too long for `making_room.py` to try them all."""

import threading
from dataclasses import replace

from ..domain.checker import check_plan
from ..domain.plan import Placement
from ..domain.problem import Triple
from .making_room import Room
from .move_options import Mover, Option
from .outcome import Outcome, Ranges
from .run import Restart, run
from .timetable import Progress


def by_solver(
    mover: Mover,
    option: Option,
    weights: Triple | None,
    ranges: Ranges,
    progress: Progress | None,
    stop: threading.Event | None,
) -> tuple[Option, Outcome | None]:
    """A re-plan of the turns that have a gate, with this one pinned. It may also mend what was broken before."""
    problem, plan = mover.problem, mover.plan
    kept = [position for position, place in enumerate(plan) if place or position == mover.position]
    settings = replace(problem.settings, notice=0, regularity_percent=0, allowance_percent=0)
    part = replace(problem.with_only(kept), settings=settings)
    found, proven = [], True
    for place in (place for place in mover.places(option.gate) if mover.is_open(place)):
        wanted: dict[int, Placement] = {p: plan[p] for p in mover.apron.settled} | {mover.position: place}
        before = tuple(wanted.get(position, plan[position]) for position in kept)
        outcome = run(part, Restart(before, tuple(wanted.get(p, ()) for p in kept), weights, ranges), progress, stop)
        after = dict(zip(kept, outcome.chosen.plan, strict=True))
        others = {p: new for p, new in after.items() if p != mover.position and new != plan[p]}
        if all(others.values()):
            outcome.counts_proven &= not check_plan(part, tuple(plan[position] for position in kept))
            found.append((mover.priced(option.gate, place, Room(others, 0, outcome.optimal)), outcome))
        proven &= outcome.left_out_proven
    if found:
        return min(found, key=lambda one: one[0].rank)
    if proven:
        return mover.impossible(option.gate), None
    return replace(option, reason=f"{option.reason} No way was found within the Time limit."), None
