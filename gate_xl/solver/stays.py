"""The ways a turn can be served: whole, or towed in parts. Each way is a set of stays."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..domain.plan import Placement, stays_of, tows
from ..domain.problem import DEBOARDING, Problem
from .arrays import Flags, Floats, Ints

WHOLE = (0, 1, 2)


class Stays(NamedTuple):
    """A table with a row for each stay: a spell of one aircraft at a gate that is yet to be named."""

    position: Ints  # of its turn in the problem
    start: Ints
    leaves: Ints
    end: Ints  # when the gate is free again
    span: Floats
    parts: Flags  # stays × 3
    real_parts: Flags  # stays × 3: without the missing part of a one-sided turn
    part_times: Ints  # stays × 4: when its turn's parts begin, and when the last one ends
    enters: Flags  # stays × 4: at which of those times it taxis or is towed in
    exits: Flags  # and out

    @classmethod
    def of(cls, problem: Problem, spells: Sequence[tuple[int, tuple[int, ...]]]) -> "Stays":
        """`spells` are the position of a turn, and some of its parts."""
        turns = [problem.turns[position] for position, _ in spells]
        times = np.array([problem.part_times(turn) for turn in turns], np.int64).reshape(-1, 4)
        parts = np.array([[part in own for part in WHOLE] for _, own in spells], bool).reshape(-1, 3)
        exist = np.array([[turn.arrives, True, turn.departs] for turn in turns], bool).reshape(-1, 3)
        before, after = np.pad(parts, ((0, 0), (1, 0))), np.pad(parts, ((0, 0), (0, 1)))
        happens = exist[:, [0, 1, 1, 2]]
        rows = np.arange(len(spells))
        leaves = times[rows, [own[-1] + 1 for _, own in spells]]
        return cls(
            position=np.array([position for position, _ in spells], np.int64),
            start=times[rows, [own[0] for _, own in spells]],
            leaves=leaves,
            end=leaves + np.array([problem.buffer_after(turn) for turn in turns], np.int64),
            span=np.array([turn.size.span if turn.size else 0.0 for turn in turns]),
            parts=parts,
            real_parts=parts & exist,
            part_times=times,
            enters=after & ~before & happens,
            exits=before & ~after & happens,
        )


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
    if DEBOARDING not in turn.own_gate_parts:
        splits = [WHOLE, (0, 1), (2,)]
    elif not turn.departs:
        splits = [WHOLE, (0,), (1, 2)]
    elif boarding - parking < problem.settings.shortest_parking:
        splits.remove((1,))
        before = () if tows(before) > 1 else before  # which cannot be kept
    elif (problem.closures or len(before) > 1) and boarding - parking < problem.buffer_after(turn):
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


@cache
def patterns(choices: tuple[Option, ...]) -> list[tuple[int, ...]]:
    """Every set of these options that serves the turn."""
    duties = sorted({duty for choice in choices for duty in choice.duties})
    return [
        group
        for size in (1, 2, 3)
        for group in combinations(range(len(choices)), size)
        if sorted(duty for index in group for duty in choices[index].duties) == duties
    ]
