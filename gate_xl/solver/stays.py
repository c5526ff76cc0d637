"""The ways a turn can be served: whole, or towed in parts. Each way is a set of stays."""

from itertools import combinations
from typing import NamedTuple

from ..domain.plan import Placement, stays_of
from ..domain.problem import Problem

WHOLE = (0, 1, 2)


class Option(NamedTuple):
    """A stay that a turn may make. Together, the stays that it does make cover each of its duties once."""

    parts: tuple[int, ...]  # 0 deboarding, 1 parking, 2 boarding
    duties: tuple[int, ...]
    kept_gate: int = -1  # set on the stays that repeat an earlier tow


def options(problem: Problem, position: int, before: Placement) -> list[Option]:
    turn = problem.turns[position]
    if not problem.may_tow(turn):
        return [Option(WHOLE, (0,))]
    splits = [WHOLE, (0,), (0, 1), (1,), (1, 2), (2,)]
    _, parking, boarding, _ = problem.part_times(turn)
    if not turn.arrives:
        splits = [WHOLE, (0, 1), (2,)]
    elif not turn.departs:
        splits = [WHOLE, (0,), (1, 2)]
    elif (problem.closures or len(before) > 1) and boarding - parking < problem.settings.buffer:
        # Away and back within a buffer, round a short closure: two stays would block each other.
        splits.append((0, 2))
    if len(before) < 2:
        return [Option(parts, parts) for parts in splits]
    # A towed turn is unmoved only if all its stays are. The extra duties make them all or none:
    # the first kept stay shuts out every ordinary one, and only the other kept stays can do what is left.
    kept = [(stay.parts, stay.gate) for stay in stays_of(problem, position, before)]
    if before[0] == before[2] and (0, 2) in splits:
        kept = [((0, 2), before[0]), ((1,), before[1])]
    extra = tuple(range(3, 2 + len(kept)))
    return [Option(parts, parts + extra * (0 in parts)) for parts in splits] + [
        Option(parts, (extra[index - 1],) if index else WHOLE, gate) for index, (parts, gate) in enumerate(kept)
    ]


def patterns(choices: list[Option]) -> list[tuple[int, ...]]:
    """Every set of these options that serves the turn."""
    duties = sorted({duty for choice in choices for duty in choice.duties})
    return [
        group
        for size in (1, 2, 3)
        for group in combinations(range(len(choices)), size)
        if sorted(duty for index in group for duty in choices[index].duties) == duties
    ]
