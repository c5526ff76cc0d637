"""The problem as arrays. An arc is one stay at one gate; a schedule gives each stay its gate, or -1."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..domain.plan import Plan, fixed_plan, placement, stays_by_gate
from ..domain.problem import Problem, Turn, parts_bound
from ..domain.sizes import rank
from .stays import WHOLE, options, patterns

Array = NDArray[Any]

# Every goal is a weighted sum of these measures. The first three are the objectives.
WALKING, TAXI, GATE_COST, LEFT_OUT, MOVES = range(5)


def only(measure: int) -> Array:
    return np.eye(5)[measure]


class Network:
    """Pinned turns are not in the network: they close the arcs in their way and add a constant cost."""

    def __init__(self, problem: Problem, pins: Plan | None = None, before: Plan | None = None) -> None:
        self.problem = problem
        self.pins = pins or fixed_plan(problem)
        self.before = before or tuple(() for _ in problem.turns)
        self.positions = [position for position, pin in enumerate(self.pins) if not pin]
        self.n_turns, self.n_gates = len(self.positions), len(problem.gates)
        self.neighbours: dict[int, list[tuple[float, int, float]]] = defaultdict(list)
        for rule in problem.neighbours:
            self.neighbours[rule.gate].append((rule.from_span, rule.blocked_gate, rule.blocked_from_span))
            self.neighbours[rule.blocked_gate].append((rule.blocked_from_span, rule.gate, rule.from_span))
        self.neighbours = dict(self.neighbours)
        self._lay_out_stays()
        self._open_arcs()
        self._price_arcs()

    def _lay_out_stays(self) -> None:
        problem = self.problem
        choices = [options(problem, position, self.before[position]) for position in self.positions]
        times = [problem.part_times(problem.turns[position]) for position in self.positions]
        stays = sorted(
            (times[turn][option.parts[0]], times[turn][option.parts[-1] + 1], turn, index)
            for turn, listed in enumerate(choices)
            for index, option in enumerate(listed)
        )
        self.start, end, self.turn, _ = np.array(stays, dtype=np.int64).reshape(-1, 4).T.copy()
        self.end = end + problem.settings.buffer  # when the gate is free again
        self.options = [choices[turn][index] for _, _, turn, index in stays]
        self.parts: Array = np.array([[part in o.parts for part in WHOLE] for o in self.options], bool).reshape(-1, 3)
        has = np.array([[part in problem.turns[p].parts for part in WHOLE] for p in self.positions], bool)
        self.real_parts: Array = self.parts & has.reshape(-1, 3)[self.turn]  # without a one-sided turn's missing part
        self.span = np.array([_span(problem.turns[position]) for position in self.positions])[self.turn]
        self._times = np.array(times, dtype=np.int64).reshape(-1, 4)[self.turn]
        number = {(turn, index): stay for stay, (_, _, turn, index) in enumerate(stays)}
        self.patterns = [
            [[number[turn, index] for index in group] for group in patterns(listed)]
            for turn, listed in enumerate(choices)
        ]
        duties = [1 + max(max(option.duties) for option in listed) for listed in choices]
        self.duty_turn = np.repeat(np.arange(self.n_turns), duties)
        first = np.cumsum([0, *duties])
        rows = [[first[turn] + duty for duty in o.duties] for turn, o in zip(self.turn, self.options, strict=True)]
        self.cover = incidence(rows, len(self.duty_turn)).T.tocsr()  # duties × stays

    def _open_arcs(self) -> None:
        problem, gates = self.problem, self.problem.gates
        turns = [problem.turns[position] for position in self.positions]
        self.open = self.span[:, None] <= np.array([gate.size.span if gate.size else np.inf for gate in gates])
        for column in {column for gate in gates for column in gate.allowed}:
            seen: dict[str, int] = {}
            kind = np.array([seen.setdefault(turn.traits.get(column, ""), len(seen)) for turn in turns], int)
            takes = [[value in gate.allowed.get(column, (value,)) for gate in gates] for value in seen]
            exempt = ~self.real_parts[:, parts_bound(column)].any(axis=1, keepdims=True)
            self.open &= np.array(takes, bool).reshape(-1, self.n_gates)[kind[self.turn]] | exempt
        for closure in problem.closures:
            during = (self._times[:, :3] < closure.end) & (self._times[:, 1:] > closure.start)
            self.open[(during & self.parts).any(axis=1), closure.gate] = False
        self.kept_gate = np.array([option.kept_gate for option in self.options], int)
        self.open &= (self.kept_gate[:, None] < 0) | (self.kept_gate[:, None] == np.arange(self.n_gates))
        self.pinned = [stay for line in stays_by_gate(problem, self.pins) for stay in line]
        buffer = problem.settings.buffer
        held = [(s.start, s.end + buffer, _span(problem.turns[s.turn]), s.gate) for s in self.pinned]
        self.open &= ~self._blocked(np.arange(len(self.start)), np.array(held).reshape(-1, 4).T)

    def _price_arcs(self) -> None:
        problem, settings = self.problem, self.problem.settings
        positions = np.array(self.positions, int)
        arriving, departing = _halves(problem)
        first, last = self.parts[:, 0, None], self.parts[:, 2, None]
        of_stay = positions[self.turn]
        self.arc_costs = arriving[:, of_stay, :-1] * first + departing[:, of_stay, :-1] * last
        towed_away = (self.parts[:, :2] & ~self.parts[:, 1:]).sum(axis=1)
        self.arc_costs[GATE_COST] += settings.tow_penalty * towed_away[:, None]
        before = [self.before[position] for position in self.positions]
        had_gate = np.array([bool(place) for place in before], bool)
        was_at = np.array([place[0] if len(place) == 1 else -1 for place in before], int)[self.turn, None]
        in_place = self.parts.all(axis=1, keepdims=True) & (was_at == np.arange(self.n_gates))
        self.arc_moves = had_gate[self.turn, None] & first & ~in_place & (self.kept_gate[:, None] < 0)
        without = arriving[:, positions, -1] + departing[:, positions, -1]
        self.out_costs = np.vstack([without, np.ones(self.n_turns), had_gate])
        self.constant = np.zeros(5)
        for position, pin in enumerate(self.pins):
            if pin:
                self.constant[:3] += arriving[:, position, pin[0]] + departing[:, position, pin[-1]]
        self.constant[GATE_COST] += settings.tow_penalty * sum(stay.parts[0] > 0 for stay in self.pinned)

    def costs(self, weights: Array, stays: Array | slice = slice(None)) -> Array:
        """Stays × gates: the weighted cost of each arc, open or not."""
        total = weights[MOVES] * self.arc_moves[stays]
        for measure in np.flatnonzero(weights[:3]):
            total += weights[measure] * self.arc_costs[measure, stays]
        return total

    def arc_measures(self, stays: Array, gates: Array) -> Array:
        """Measures × arcs."""
        return np.vstack([self.arc_costs[:, stays, gates], np.zeros(len(stays)), self.arc_moves[stays, gates]])

    def left_out(self, schedule: Array) -> Array:
        return np.bincount(self.turn[schedule >= 0], minlength=self.n_turns) == 0

    def totals(self, schedule: Array) -> Array:
        stays = np.flatnonzero(schedule >= 0)
        placed = self.arc_measures(stays, schedule[stays]).sum(axis=1)
        return self.constant + placed + self.out_costs[:, self.left_out(schedule)].sum(axis=1)

    def blocked(self, stays: Array, schedule: Array, others: Array) -> Array:
        """Stays × gates: where `others`, at their gates in the schedule, are in the way."""
        return self._blocked(stays, np.array([self.start, self.end, self.span, schedule])[:, others])

    def _blocked(self, stays: Array, held: Array) -> Array:
        blocked = np.zeros((len(stays), self.n_gates), bool)
        start, end, span, gates = held
        for gate in np.unique(gates).astype(int):
            here = gates == gate
            overlap = (self.start[stays, None] < end[here]) & (self.end[stays, None] > start[here])
            blocked[:, gate] |= overlap.any(axis=1)
            for own_span, other, their_span in self.neighbours.get(gate, ()):
                large = overlap[:, span[here] >= own_span].any(axis=1)
                blocked[:, other] |= large & (self.span[stays] >= their_span)
        return blocked

    @cached_property
    def twins(self) -> Array:
        """For each gate, the first gate that no rule or cost tells apart from it."""
        seen: dict[object, int] = {}
        columns = (
            gate
            if gate in self.neighbours
            else (is_open.tobytes(), self.arc_costs[:, is_open, gate].tobytes(), self.arc_moves[:, gate].tobytes())
            for gate, is_open in enumerate(self.open.T)
        )
        return np.array([seen.setdefault(column, gate) for gate, column in enumerate(columns)])

    @cached_property
    def clashes(self) -> Any:
        """Rows × arcs (stay × n_gates + gate): the Neighbours rules, as sets of which one arc may be used."""
        rows = []
        for rule in self.problem.neighbours:
            here = np.flatnonzero(self.open[:, rule.gate] & (self.span >= rule.from_span))
            there = np.flatnonzero(self.open[:, rule.blocked_gate] & (self.span >= rule.blocked_from_span))
            both = np.concatenate([here, there])
            starts = np.unique(self.start[both])
            for moment in starts[np.unique(np.searchsorted(starts, self.end[both])) - 1]:
                ours, theirs = (s[(self.start[s] <= moment) & (self.end[s] > moment)] for s in (here, there))
                rows += [
                    np.concatenate([one * self.n_gates + rule.gate, other * self.n_gates + rule.blocked_gate])
                    for one, other in self._rival_groups(ours, theirs)
                    if len(one) and len(other)
                ]
        return incidence(rows, self.open.size)

    def _rival_groups(self, ours: Array, theirs: Array) -> list[tuple[Array, Array]]:
        """An aircraft does not block itself, so its own parts may not stand on both sides of one row."""
        if not self.problem.towing:
            return [(ours, theirs)]
        same = self.turn[ours, None] == self.turn[theirs]
        together = same & ~(self.parts[ours, None] & self.parts[theirs]).any(axis=2)
        towed = np.unique(self.turn[ours[together.any(axis=1)]])
        plain = ~np.isin(self.turn[ours], towed)
        return [(ours[plain], theirs)] + [
            (ours[plain | (self.turn[ours] == turn)], theirs[self.turn[theirs] != turn]) for turn in towed
        ]

    def plan(self, schedule: Array) -> Plan:
        gates = np.full((self.n_turns, 3), -1)
        for part in WHOLE:
            used = (schedule >= 0) & self.parts[:, part]
            gates[self.turn[used], part] = schedule[used]
        plan = list(self.pins)
        for position, three in zip(self.positions, gates.tolist(), strict=True):
            plan[position] = placement(three) if three[0] >= 0 else ()
        return tuple(plan)

    def schedule(self, plan: Plan) -> Array:
        """The cheapest way to write a valid plan: the fewest stays, and kept stays where they match."""
        schedule = np.full(len(self.start), -1)
        for turn, position in enumerate(self.positions):
            three = (plan[position] * 3)[:3]
            fits = [
                pattern
                for pattern in self.patterns[turn] * bool(three)
                if all(
                    len({three[part] for part in self.options[stay].parts}) == 1
                    and self.open[stay, three[self.options[stay].parts[0]]]
                    for stay in pattern
                )
            ]
            for stay in min(fits, key=lambda stays: (self.kept_gate[stays[0]] < 0, len(stays)), default=[]):
                schedule[stay] = three[self.options[stay].parts[0]]
        return schedule


def incidence(rows: list[Any], n_columns: int) -> Any:
    """A sparse matrix with ones in the columns that each row lists."""
    columns = np.concatenate([np.zeros(0, int), *rows]).astype(np.int64)
    starts = np.cumsum([0, *map(len, rows)])
    return sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), n_columns))


def _span(turn: Turn) -> float:
    return turn.size.span if turn.size else 0.0


def _halves(problem: Problem) -> tuple[Array, Array]:
    """Objectives × turns × gates, for arrivals and for departures. A last column prices having no gate."""
    gates, turns, settings = problem.gates, problem.turns, problem.settings
    gate_cost = np.zeros((len(turns), len(gates) + 1))
    if GATE_COST in problem.objectives:
        gate_rank = np.array([rank(gate.size, problem.scale) if gate.size else -1 for gate in gates])
        turn_rank = np.array([rank(turn.size, problem.scale) if turn.size else 9 for turn in turns])
        penalties = np.array([0.0, settings.penalty_one_up, settings.penalty_two_up])
        gate_cost[:, :-1] = penalties[np.clip(gate_rank - turn_rank[:, None], 0, 2)]
        gate_cost[:, [gate.remote for gate in gates] + [True]] = settings.penalty_remote
        for wish in problem.preferences:
            concerned = [turn.traits.get(wish.column) == wish.value for turn in turns]
            gate_cost[concerned] += wish.penalty * ~np.isin(np.arange(len(gates) + 1), list(wish.gates))

    def half(pax: list[float], walk: list[float], taxi: list[float], share: Array) -> Array:
        return np.array([np.outer(pax, [*walk, max(walk)]), np.outer(pax, [*taxi, max(taxi)]), gate_cost * share])

    share = np.array([[turn.arrival_share] for turn in turns]).reshape(-1, 1)
    return (
        half([t.arriving_pax for t in turns], [g.arrival_walk for g in gates], [g.taxi_in for g in gates], share),
        half(
            [t.departing_pax for t in turns], [g.departure_walk for g in gates], [g.taxi_out for g in gates], 1 - share
        ),
    )
