"""Simulated annealing by swaps and pushes. No step breaks a rule, a quota, or a limit on what the arcs cost."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import NOWHERE, Flags, Floats, Ints, Schedule, spread_out
from ..goal import Goal
from ..measures import GATE_COST, WALKING
from ..network import Network
from ..search.compiler import small_kernel
from .pushes import MOST_TAKEN_OFF, Turns, push
from .state import SLOTS, Apron, Books, Ends, Records, Spaces
from .swaps import swap

_STEPS_A_HEAT = 10_000  # between two coolings, and two looks at `halt`
_FEWEST_HEATS = 20
_NEAREST = 10  # gates


class Pace(NamedTuple):
    steps: int
    first_heat: float  # in units
    last_heat: float


class Annealer:
    """One run, from a valid schedule."""

    def __init__(self, goal: Goal, start: Schedule) -> None:
        network, scope, placed = goal.network, goal.scope, np.flatnonzero(start != NOWHERE)
        usable = scope.arcs.copy()
        usable[placed, start[placed]] = True
        weights = np.array([goal.weights / goal.unit, *(limit.weights for limit in scope.limits)])
        totals = network.totals(start)
        room = [0.0, *(max(limit.ceiling - limit.weights @ totals, 0.0) for limit in scope.limits)]
        self._books = Books(np.array([network.costs(row) for row in weights]), np.array(room))
        self._books.arcs[0, ~usable] = np.inf
        self._open_gates = np.flatnonzero(usable) % network.n_gates
        self._apron, self._spaces = _apron(network, usable, start), _spaces(network, start)
        self._links, self._turns = _ends(goal, start), _turns(goal, weights, start)
        walks = network.links.walks.mean(axis=0)[:-1, :-1] + np.diag(np.full(network.n_gates, np.inf))
        self._nearest = np.argsort(walks + walks.T, axis=1, kind="stable")[:, :_NEAREST].copy()
        self._movable_stays, self._movable_turns = np.flatnonzero(usable.sum(axis=1) > 1), movable_turns(goal)
        self._chain, self._scores = np.zeros(network.n_stays, np.int64), np.zeros(network.n_gates)
        # Only pushes can tow or leave out, and they get round the rules between gates.
        plain = network.n_stays == network.n_turns and not network.conflicts.n_spaces and not scope.may_leave.any()
        self._pushes = tuning.FEW_PUSHES if plain else tuning.MANY_PUSHES

    def run(self, pace: Pace, seed: int, halt: Flags) -> Schedule:
        """The best schedule met on the way."""
        n_heats = max(pace.steps // _STEPS_A_HEAT, _FEWEST_HEATS)
        best, cost, least = self.schedule, 0.0, 0.0
        _seed(seed)
        for heat in np.geomspace(pace.first_heat, pace.last_heat, n_heats).tolist():
            if halt[0]:
                break
            cost += sum(self.steps(pace.steps // n_heats, heat))
            if cost < least:
                best, least = self.schedule, cost
        return best

    def steps(self, steps: int, heat: float) -> Iterator[float]:
        """Swaps, and then pushes. Gives the change in cost of each."""
        state, pushes = (self._apron, self._spaces, self._links, self._books), round(steps * self._pushes)
        swaps = (steps - pushes) * bool(len(self._movable_stays))
        yield swap(*state, self._open_gates, self._nearest, self._movable_stays, self._chain, swaps, heat)
        pushes *= bool(len(self._movable_turns))
        yield push(*state, self._turns, self._open_gates, self._movable_turns, self._scores, pushes, heat)

    @property
    def schedule(self) -> Schedule:
        return np.array(self._apron.stays["gate"])


def movable_turns(goal: Goal) -> Ints:
    """Those that have a choice within the scope."""
    network, scope = goal.network, goal.scope
    return np.flatnonzero(np.bincount(network.turn, scope.arcs.sum(axis=1), network.n_turns) + scope.may_leave > 1)


@small_kernel
def _seed(seed: int) -> None:
    np.random.seed(seed)  # Numba keeps a generator for each thread


def _records(**columns: Floats | Ints | Flags) -> Records:
    layout = np.dtype([(name, column.dtype) for name, column in columns.items()], align=True)
    return np.asarray(np.rec.fromarrays(list(columns.values()), layout)).view(layout)


def _apron(network: Network, usable: Flags, start: Schedule) -> Apron:
    first_gate, parts = np.cumsum([0, *usable.sum(axis=1)]), network.stays.parts.astype(np.int64)
    stays = _records(
        start=network.start,
        end=network.end,
        turn=network.turn,
        gate=start.astype(np.int64),
        deboards=parts[:, 0],
        boards=parts[:, -1],
        first_gate=first_gate[:-1],
        last_gate=first_gate[1:],
    )
    most_at_a_gate = np.ptp(network.start) // max((network.end - network.start).min(), 1) + 1
    lines = np.zeros((network.n_gates, min(most_at_a_gate, network.n_stays) + 2), np.int64)
    for gate, line in enumerate(lines):
        own = np.flatnonzero(start == gate)
        line[: len(own) + 1] = len(own), *own
    return Apron(stays, lines)


def _spaces(network: Network, start: Schedule) -> Spaces:
    conflicts, placed = network.conflicts, np.flatnonzero(start != NOWHERE)
    runs = np.stack([conflicts.space_runs.first, conflicts.space_runs.last], axis=1).astype(np.int64)
    holder, run = conflicts.runs_of(placed, start[placed])
    in_run, claimed = spread_out(runs[run, 0], runs[run, 1])
    rows = np.zeros((conflicts.n_spaces, 2), np.int64)
    rows[claimed, 0], rows[:, 1] = network.turn[placed[holder[in_run]]], np.bincount(claimed, minlength=len(rows))
    return Spaces(conflicts.space_runs.of_arc.astype(np.int64), runs, rows)


def _ends(goal: Goal, start: Schedule) -> Ends:
    network, links, weights = goal.network, goal.network.links, goal.weights / goal.unit
    own = np.concatenate([2 * links.arriving, 2 * links.departing + 1])
    order = np.argsort(own, kind="stable")
    boards, link = own[order] % 2, order % len(links)
    first = np.searchsorted(own[order], np.arange(2 * network.n_turns + 1)).astype(np.uint32)
    at = (network.ends(start).T.ravel() % (network.n_gates + 1)).astype(np.uint32)
    ever_late = links.needs.max(axis=(1, 2))[links.need_table] > links.minutes
    entries = _records(
        minutes=links.minutes[link],
        other=np.roll(own, len(links))[order].astype(np.uint32),
        pax=(weights[WALKING] * links.pax[link]).astype(np.float32),
        fine=(weights[GATE_COST] * (links.fine * ever_late)[link]).astype(np.float32),
        walk_table=(2 * links.walk_table[link] + boards).astype(np.uint16),
        need_table=(2 * links.need_table[link] + boards).astype(np.uint16),
    )

    def both_ways(tables: Floats, kind: type) -> Floats:
        return np.stack([tables.transpose(0, 2, 1), tables], axis=1).reshape(-1, *tables.shape[1:]).astype(kind, "C")

    ends = _records(first=first[:-1], last=first[1:], at=at)
    return Ends(ends, entries, both_ways(links.walks, np.float32), both_ways(links.needs, np.float64))


def _turns(goal: Goal, weights: Floats, start: Schedule) -> Turns:
    network, left_out = goal.network, goal.network.left_out(start)
    whole = network.whole[np.argsort(network.turn[network.whole])]  # turns are in order of arrival
    first_pattern = np.cumsum([0, *map(len, network.patterns)])
    turns = _records(
        rank=network.priority_rank,
        first_pattern=first_pattern[:-1],
        last_pattern=first_pattern[1:],
        first_near=np.searchsorted(np.maximum.accumulate(network.end[whole]), network.start[whole], "right"),
        last_near=np.searchsorted(network.start[whole], network.end[whole]),
        may_leave=goal.scope.may_leave | left_out,
    )
    held = np.full((network.n_turns, SLOTS), NOWHERE)
    for stay in np.flatnonzero(start != NOWHERE):
        held[network.turn[stay], held[network.turn[stay]].argmin()] = stay
    patterns = np.array([[*own, NOWHERE, NOWHERE][:SLOTS] for ways in network.patterns for own in ways], np.int64)
    spare = np.maximum(goal.quotas - np.bincount(network.priority_rank[left_out], minlength=len(goal.quotas)), 0)
    notes = np.zeros((MOST_TAKEN_OFF, 1 + 2 * SLOTS), np.int64)
    return Turns(turns, patterns, held, weights @ network.out_costs, spare, notes)
