"""Rules between gates, as rows that each say "at most one of these arcs".

A rule is about some space that aircraft share, such as a taxi lane or the air between two wingtips. It lists the
claims that arcs make on that space, and claims of different aircraft may not overlap. `shared_spaces` is the only
place that knows the rules: the flow model, the bound and every heuristic see nothing but the rows.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..domain.problem import Problem
from .arrays import NOWHERE, Flags, Ints, Schedule, Sparse, incidence, spread_out
from .stays import WHOLE, Stays


class Claims(NamedTuple):
    """A table for one space: if this stay is at this gate, it needs the space from `start` until `end`."""

    stay: Ints
    gate: Ints
    start: Ints
    end: Ints

    def only(self, wanted: Flags) -> "Claims":
        return Claims(*(column[wanted] for column in self))


def shared_spaces(problem: Problem, stays: Stays, column: Ints) -> Iterator[Claims]:
    """`column` gives each of the problem's gates its place in the network. The order is not that of any sheet."""
    sides = (
        sorted([(column[rule.gate], rule.from_span), (column[rule.blocked_gate], rule.blocked_from_span)])
        for rule in problem.neighbours
    )
    for (one, one_span), (other, other_span) in sorted(set(map(tuple, sides))):
        stay, side = np.nonzero(stays.span[:, None] >= [one_span, other_span])
        yield Claims(stay, np.array([one, other])[side], stays.start[stay], stays.end[stay])
    lanes = {(tuple(sorted(column[list(lane.gates)])), lane.apart, lane.departures_only) for lane in problem.lanes}
    for gates, apart, departures_only in sorted(lanes):
        stay, moment = np.nonzero(stays.exits if departures_only else stays.exits | stays.enters)
        start = np.repeat(stays.part_times[stay, moment], len(gates))
        yield Claims(np.repeat(stay, len(gates)), np.tile(gates, len(stay)), start, start + apart)


class Runs(NamedTuple):
    """The rows of each arc, as runs of consecutive rows. A sum over a run then takes two look-ups."""

    of_arc: Ints  # the runs of arc a are those from of_arc[a] up to of_arc[a + 1]
    arc: Ints
    first: Ints
    last: Ints  # one past its last row


class Conflicts:
    """Arcs are numbered stay × n_gates + gate."""

    def __init__(self, spaces: Sequence[Claims], stays: Stays, n_gates: int) -> None:
        n_arcs = len(stays.start) * n_gates
        blocks = [block for claims in spaces if len(claims.stay) for block in _rows(claims, stays, n_gates)]
        self.rows: Sparse = sparse.vstack([incidence([], n_arcs), *blocks], "csr")  # rows × arcs
        self.n_rows: int = self.rows.shape[0]
        self.gates: Flags = np.bincount(self.rows.indices % n_gates, minlength=n_gates) > 0  # those in any row
        self._n_gates = n_gates
        self.runs = _runs(self.rows.T.tocsr())

    def rivals(self, stay: int, gate: int) -> tuple[Ints, Ints]:
        """The stays and gates of the arcs that share a row with this one."""
        runs, starts, arc = self.runs, self.rows.indptr, stay * self._n_gates + gate
        own = range(runs.of_arc[arc], runs.of_arc[arc + 1])
        arcs = [self.rows.indices[starts[runs.first[run]] : starts[runs.last[run]]] for run in own]
        return np.divmod(np.concatenate([np.zeros(0, int), *arcs]), self._n_gates)

    def barred(self, stays: Ints, wanted: Flags, schedule: Schedule) -> Flags:
        """These stays × gates: which of the `wanted` arcs share a row with an arc of the schedule."""
        barred = np.zeros(wanted.shape, bool)
        if self.n_rows:
            placed = np.flatnonzero(schedule != NOWHERE)
            rows, gates = np.nonzero(wanted & self.gates)
            barred[rows, gates] = self._any_row(self._load(placed, schedule[placed]) > 0, stays[rows], gates)
        return barred

    def clashing(self, stays: Ints, gates: Ints) -> Flags:
        """Which of these arcs share a row with another of them."""
        if not self.n_rows:
            return np.zeros(len(stays), bool)
        return self._any_row(self._load(stays, gates) > 1, stays, gates)

    def pairs(self, stays: Ints, gates: Ints, others: Ints, their_gates: Ints) -> tuple[Ints, Ints]:
        """Which arcs of one valid schedule share a row with which of another, as places in the two lists."""
        holders = np.full((2, self.n_rows), NOWHERE)
        for holder, arcs in zip(holders, ((stays, gates), (others, their_gates)), strict=True):
            which, run = self.runs_of(*arcs)
            in_run, rows = spread_out(self.runs.first[run].astype(int), self.runs.last[run].astype(int))
            holder[rows] = which[in_run]
        ours, theirs = holders[:, (holders != NOWHERE).all(axis=0)]
        return ours, theirs

    def runs_of(self, stays: Ints, gates: Ints) -> tuple[Ints, Ints]:
        """Every run of every one of these arcs: the arc's place in the list, and the run."""
        arcs = stays * self._n_gates + gates
        return spread_out(self.runs.of_arc[arcs], self.runs.of_arc[arcs + 1])

    def _load(self, stays: Ints, gates: Ints) -> Ints:
        """For each row, how many of these arcs it has."""
        _, run = self.runs_of(stays, gates)
        begun, ended = (np.bincount(row[run], minlength=self.n_rows + 1) for row in (self.runs.first, self.runs.last))
        return np.cumsum(begun - ended)[:-1]

    def _any_row(self, marked: Flags, stays: Ints, gates: Ints) -> Flags:
        """Which of these arcs are in a marked row."""
        which, run = self.runs_of(stays, gates)
        before = np.concatenate([[0], np.cumsum(marked)])
        return np.bincount(which, before[self.runs.last[run]] - before[self.runs.first[run]], len(stays)) > 0


def _rows(claims: Claims, stays: Stays, n_gates: int) -> Iterator[Sparse]:
    """A row for each largest group of claims that overlap."""
    starts = np.unique(claims.start)
    moments = starts[np.unique(np.searchsorted(starts, claims.end)) - 1]
    claim, row = spread_out(np.searchsorted(moments, claims.start), np.searchsorted(moments, claims.end))
    shape = len(moments), len(stays.start) * n_gates
    arc = (claims.stay * n_gates + claims.gate)[claim]
    groups = sparse.csr_array((np.ones(len(arc), bool), (row, arc)), shape=shape).astype(np.float32)
    groups = groups[np.diff(groups.indptr) > 1]
    if stays.parts[claims.stay].all():
        yield groups
    else:
        listed = np.split(groups.indices, groups.indptr[1:-1])
        yield incidence([row for arcs in listed for row in _without_own_rivals(arcs, stays, n_gates)], shape[1])


def _without_own_rivals(arcs: Ints, stays: Stays, n_gates: int) -> list[Ints]:
    """A towed aircraft does not block itself, so a row may have only those of its stays that share a part.

    Each such aircraft in turn is cut down to one part, and all the others to one part too. Any two arcs of
    different aircraft then meet in some row.
    """
    parts = stays.parts[arcs // n_gates]
    _, aircraft = np.unique(stays.position[arcs // n_gates], return_inverse=True)
    lacks = np.array([np.bincount(aircraft, ~parts[:, part]) > 0 for part in WHOLE]).reshape(3, -1)
    towed = np.flatnonzero(lacks.all(axis=0))
    if not len(towed):
        return [arcs]
    plain = ~np.isin(aircraft, towed)
    rows = np.unique(
        [
            plain | np.where(aircraft == one, parts[:, own], parts[:, others])
            for one, own, others in product(towed, WHOLE, WHOLE)
        ],
        axis=0,
    )
    within = (rows[:, None] <= rows).all(axis=2)
    return [arcs[row] for row in rows[within.sum(axis=1) == 1]]


def _runs(by_arc: Sparse) -> Runs:
    rows = by_arc.indices.astype(np.int64)
    arcs = np.repeat(np.arange(by_arc.shape[0]), np.diff(by_arc.indptr))
    begins = np.ones(len(rows) + 1, bool)
    begins[1:-1] = (np.diff(rows) != 1) | (np.diff(arcs) != 0)
    arc = arcs[begins[:-1]]
    of_arc = np.concatenate([[0], np.cumsum(np.bincount(arc, minlength=by_arc.shape[0]))])
    # Unsigned numbers spare the compiled loops a test for negative indices.
    return Runs(of_arc, *(column.astype(np.uint32) for column in (arc, rows[begins[:-1]], rows[begins[1:]] + 1)))
