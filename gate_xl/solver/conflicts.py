"""Rules between gates, as rows that each say "at most one aircraft on these arcs".

A rule is about some space that aircraft share, such as a taxi lane or the air between two wingtips. It lists the
claims that arcs make on that space, and claims of different aircraft may not overlap. `shared_spaces` is the only
place that knows the rules: the flow model, the bound and every heuristic see nothing but the rows.
"""

from collections.abc import Iterator, Sequence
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
    """Arcs are numbered stay × n_gates + gate.

    `spaces` are the rules, exactly. A towed aircraft does not block itself, so it may hold two arcs of such a row.
    `rows` are for the bound, which needs "at most one of these arcs": each is a part of a row of `spaces`.
    """

    def __init__(self, spaces: Sequence[Claims], stays: Stays, n_gates: int) -> None:
        n_arcs = len(stays.start) * n_gates
        blocks = [_rows(claims, n_arcs, n_gates) for claims in spaces if len(claims.stay)]
        self.spaces: Sparse = sparse.vstack([incidence([], n_arcs), *blocks], "csr")  # rows × arcs
        self.n_spaces: int = self.spaces.shape[0]
        self.space_runs = _runs(self.spaces.T.tocsr())
        self.gates: Flags = np.bincount(self.spaces.indices % n_gates, minlength=n_gates) > 0  # those in any row
        self._n_gates, self._aircraft = n_gates, stays.position
        self.rows, self.space_of_row, self.runs = self.spaces, np.arange(self.n_spaces), self.space_runs
        if self.n_spaces and not stays.parts.all():
            self.rows, self.space_of_row = _without_own_rivals(self.spaces, stays, n_gates)
            self.runs = _runs(self.rows.T.tocsr())
        self.n_rows: int = self.rows.shape[0]

    def rivals(self, stay: int, gate: int) -> tuple[Ints, Ints]:
        """The stays and gates of the arcs that share a row with this one."""
        runs, starts, arc = self.space_runs, self.spaces.indptr, stay * self._n_gates + gate
        own = range(runs.of_arc[arc], runs.of_arc[arc + 1])
        arcs = [self.spaces.indices[starts[runs.first[run]] : starts[runs.last[run]]] for run in own]
        return np.divmod(np.concatenate([np.zeros(0, int), *arcs]), self._n_gates)

    def barred(self, stays: Ints, wanted: Flags, schedule: Schedule) -> Flags:
        """These stays × gates: which of the `wanted` arcs share a row with another aircraft's arc of the schedule."""
        barred = np.zeros(wanted.shape, bool)
        if self.n_spaces:
            placed = np.flatnonzero(schedule != NOWHERE)
            rows, gates = np.nonzero(wanted & self.gates)
            barred[rows, gates] = self._meet(stays[rows], gates, placed, schedule[placed])
        return barred

    def clashing(self, stays: Ints, gates: Ints) -> Flags:
        """Which of these arcs share a row with one of them that is another aircraft's."""
        return self._meet(stays, gates, stays, gates) if self.n_spaces else np.zeros(len(stays), bool)

    def pairs(self, stays: Ints, gates: Ints, others: Ints, their_gates: Ints) -> tuple[Ints, Ints]:
        """Which arcs of one valid schedule share a row with which of another, as places in the two lists."""
        holders, runs = np.full((2, self.n_spaces), NOWHERE), self.space_runs
        for holder, arcs in zip(holders, ((stays, gates), (others, their_gates)), strict=True):
            which, run = self.runs_of(*arcs)
            in_run, rows = spread_out(runs.first[run].astype(int), runs.last[run].astype(int))
            holder[rows] = which[in_run]
        ours, theirs = holders[:, (holders != NOWHERE).all(axis=0)]
        return ours, theirs

    def runs_of(self, stays: Ints, gates: Ints) -> tuple[Ints, Ints]:
        """Every one of the `space_runs` of every one of these arcs: the arc's place in the list, and the run."""
        arcs = stays * self._n_gates + gates
        return spread_out(self.space_runs.of_arc[arcs], self.space_runs.of_arc[arcs + 1])

    def _meet(self, stays: Ints, gates: Ints, others: Ints, their_gates: Ints) -> Flags:
        """Which of these arcs share a row with one of the others that is another aircraft's.

        That is where the squared differences of the aircraft's numbers add up to more than 0. Multiplied out, they are
        three running sums, of whole numbers.
        """
        runs, (holder, held), (which, run) = (
            self.space_runs,
            self.runs_of(others, their_gates),
            self.runs_of(stays, gates),
        )
        theirs, own = self._aircraft[others[holder]], self._aircraft[stays[which]]
        first, last = runs.first[run], runs.last[run]

        def summed(figures: Ints) -> Ints:
            begun, ended = (np.bincount(row[held], figures, self.n_spaces + 1) for row in (runs.first, runs.last))
            before: Ints = np.concatenate([[0], np.cumsum(np.cumsum(begun - ended).astype(np.int64))])
            return before[last] - before[first]

        differences = summed(theirs**2) - 2 * own * summed(theirs) + own**2 * summed(np.ones_like(theirs))
        return np.bincount(which, differences > 0, len(stays)) > 0


def _rows(claims: Claims, n_arcs: int, n_gates: int) -> Sparse:
    """A row for each largest group of claims that overlap."""
    starts = np.unique(claims.start)
    moments = starts[np.unique(np.searchsorted(starts, claims.end)) - 1]
    claim, row = spread_out(np.searchsorted(moments, claims.start), np.searchsorted(moments, claims.end))
    arc = (claims.stay * n_gates + claims.gate)[claim]
    groups = sparse.csr_array((np.ones(len(arc), bool), (row, arc)), shape=(len(moments), n_arcs)).astype(np.float32)
    return groups[np.diff(groups.indptr) > 1]


def _without_own_rivals(spaces: Sparse, stays: Stays, n_gates: int) -> tuple[Sparse, Ints]:
    """Rows that have, of each aircraft, only stays that share a part; and the row of `spaces` that each comes from.

    One takes the earliest part of each aircraft, and another the latest. More would hardly raise the bound.
    """
    row, stay = np.repeat(np.arange(spaces.shape[0]), np.diff(spaces.indptr)), spaces.indices // n_gates
    _, claim = np.unique(row * (stays.position.max() + 1) + stays.position[stay], return_inverse=True)
    earliest, latest = np.full(claim.max() + 1, WHOLE[-1]), np.full(claim.max() + 1, WHOLE[0])
    np.minimum.at(earliest, claim, (WHOLE[-1] - stays.parts[:, ::-1].argmax(axis=1))[stay])
    np.maximum.at(latest, claim, stays.parts.argmax(axis=1)[stay])
    early, late = (stays.parts[stay, part[claim]] for part in (earliest, latest))
    differs = np.flatnonzero(np.bincount(row, early != late))
    first, second = (
        sparse.csr_array((spaces.data[kept], (row[kept], spaces.indices[kept])), shape=spaces.shape)
        for kept in (early, late)
    )
    return sparse.vstack([first, second[differs]], "csr"), np.concatenate([np.arange(spaces.shape[0]), differs])


def _runs(by_arc: Sparse) -> Runs:
    rows = by_arc.indices.astype(np.int64)
    arcs = np.repeat(np.arange(by_arc.shape[0]), np.diff(by_arc.indptr))
    begins = np.ones(len(rows) + 1, bool)
    begins[1:-1] = (np.diff(rows) != 1) | (np.diff(arcs) != 0)
    arc = arcs[begins[:-1]]
    of_arc = np.concatenate([[0], np.cumsum(np.bincount(arc, minlength=by_arc.shape[0]))])
    # Unsigned numbers spare the compiled loops a test for negative indices.
    return Runs(of_arc, *(column.astype(np.uint32) for column in (arc, rows[begins[:-1]], rows[begins[1:]] + 1)))
