"""The rules that keep a stay from a gate, whatever the other turns do. Each one closes arcs."""

from collections.abc import Iterator

import numpy as np

from ..domain.problem import BOARDING, DEBOARDING, Gate, Problem, parts_bound
from .arrays import Flags
from .stays import Stays


def barred(problem: Problem, stays: Stays) -> Flags:
    """Stays × gates, with the gates in the problem's order."""
    closed = np.zeros((len(stays.start), len(problem.gates)), bool)
    for rule in (_too_large, _parking_only, _not_allowed, _shut):
        for arcs in rule(problem, stays):
            closed |= arcs
    return closed


def _too_large(problem: Problem, stays: Stays) -> Iterator[Flags]:
    yield stays.span[:, None] > np.array([gate.size.span if gate.size else np.inf for gate in problem.gates])


def _parking_only(problem: Problem, stays: Stays) -> Iterator[Flags]:
    with_passengers = stays.real_parts[:, [DEBOARDING, BOARDING]].any(axis=1, keepdims=True)
    yield with_passengers & np.array([gate.parking_only for gate in problem.gates])


def _not_allowed(problem: Problem, stays: Stays) -> Iterator[Flags]:
    """Allowed and Barred. At a parking-only stand they bind parking, whatever their column."""
    parking_only = np.array([gate.parking_only for gate in problem.gates])
    for column in {column for gate in problem.gates for column in (*gate.allowed, *gate.barred)}:
        values: dict[str, int] = {}
        kind = np.array([values.setdefault(turn.traits.get(column, ""), len(values)) for turn in problem.turns], int)
        refuses = [[_refuses(gate, column, value) for gate in problem.gates] for value in values]
        bound = parts_bound(column)
        has_side = np.array([bool(set(bound) & set(turn.parts)) for turn in problem.turns], bool)
        binds = stays.real_parts[:, bound].any(axis=1, keepdims=True) | (has_side[stays.position, None] & parking_only)
        yield np.array(refuses, bool).reshape(-1, len(problem.gates))[kind[stays.position]] & binds


def _refuses(gate: Gate, column: str, value: str) -> bool:
    return value not in gate.allowed.get(column, (value,)) or value in gate.barred.get(column, ())


def _shut(problem: Problem, stays: Stays) -> Iterator[Flags]:
    closed = np.zeros((len(stays.start), len(problem.gates)), bool)
    for closure in problem.closures:
        during = (stays.part_times[:, :3] < closure.end) & (stays.part_times[:, 1:] > closure.start)
        closed[(during & stays.parts).any(axis=1), closure.gate] = True
    yield closed
