"""The multi-commodity flow model, in PuLP. It defines the problem: every other step solves or bounds this model.

Each gate is a commodity that flows along its own time line, on holding arcs (a stay and its buffer)
and idle arcs. Gates that nothing tells apart share one commodity with as many units.
Each transfer is a small transport problem on top of that, from where it deboards to where it boards.
"""

import re
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pulp

from ..domain.plan import PART_NAMES
from ..domain.problem import BOARDING, DEBOARDING
from .arrays import NOWHERE, Flags, Floats, Ints, Schedule, Sparse
from .goal import Limit, Scope
from .measures import GATE_COST, LEFT_OUT, WALKING, measure_name, only
from .network import Network
from .pairs import Pairs
from .stays import WHOLE

Terms = list[tuple[Any, float]]

_LONGEST_NAME = 24  # characters of a flight's or a gate's name; PuLP writes no variable of over 100


class _TimeLine(NamedTuple):
    """One commodity's holding arcs, each with the node that it leaves and the one that it enters."""

    gates: list[int]
    arcs: Ints
    tail: Ints
    head: Ints


class FlowModel:
    """The plans of a scope. Its `choices` are the binaries: the holding arcs, then the turns that may be left out."""

    def __init__(self, network: Network, scope: Scope, linked: bool = False) -> None:
        """Unless `linked`, it leaves out what the links cost."""
        self.network = network
        self.lp = pulp.LpProblem("gates", pulp.LpMinimize)
        self.rows: list[Any] = []
        self.idle: list[Any] = []  # the continuous variables: the idle arcs, then the claims
        self._claims: dict[tuple[int, ...], Any] = {}  # by the arcs of one aircraft that make the claim
        self._flights = _plain_names([network.problem.turns[position].flight for position in network.positions])
        self._gate_names = _plain_names([network.problem.gates[gate].name for gate in network.gates])
        commodities = _commodities(network, scope.arcs)
        leading = np.array([gates[0] for gates in commodities], int)
        self._commodity, self._stay = np.nonzero(scope.arcs[:, leading].T)
        self._gate = leading[self._commodity]
        self._leavers = np.flatnonzero(scope.may_leave)
        stay_names = [self._stay_name(stay) for stay in range(network.n_stays)]
        self._hold = [
            self._binary(f"hold_{stay_names[stay]}_at_{self._gate_names[gate]}")
            for stay, gate in zip(self._stay.tolist(), self._gate.tolist(), strict=True)
        ]
        self._leave = {turn: self._binary(f"leave_out_{self._flights[turn]}") for turn in self._leavers.tolist()}
        self.choices = [*self._hold, *self._leave.values()]
        # Measures × `priced`
        self.measures = np.hstack([network.arc_measures(self._stay, self._gate), network.out_costs[:, self._leavers]])

        self._lines = [self._conserve_flow(commodity, gates) for commodity, gates in enumerate(commodities)]
        self._serve_each_turn()
        self._avoid_conflicts()
        self.pairs: list[Any] = []  # continuous: how much of a link goes from one place to another
        self._pairs = Pairs.within(network, scope) if linked else None
        if self._pairs:
            self._join_flights(self._pairs)
        if scope.most_left_out < len(self._leavers):
            self._keep_within(Limit(only(LEFT_OUT, len(self.measures)), scope.most_left_out))
        for measure, most in zip(network.leaving_levels, scope.most_by_priority, strict=False):
            self._keep_within(Limit(only(measure, len(self.measures)), most))
        for limit in scope.limits:
            self._keep_within(limit)

    @property
    def priced(self) -> list[Any]:
        """The variables that `measures` has a column for."""
        return self.choices + self.pairs

    def minimise(self, weights: Floats) -> None:
        """Sets the objective: this weighted sum of the measures, with the pinned turns as its constant."""
        terms = zip(self.priced, (weights @ self.measures).tolist(), strict=True)
        self.lp.setObjective(pulp.LpAffineExpression(terms, float(weights @ self.network.constant), "cost"))

    def _stay_name(self, stay: int) -> str:
        option, name = self.network.options[stay], self._flights[self.network.turn[stay]]
        if option.parts != WHOLE:
            name += "".join(f"_{PART_NAMES[part]}" for part in option.parts)
        return name if option.kept_gate == NOWHERE else f"{name}_as_before"

    def _binary(self, name: str) -> Any:
        return self.lp.add_variable(name, 0, 1, pulp.LpInteger)

    def _require(self, name: str, terms: Terms, sense: int, value: float) -> None:
        row = pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, name, value)
        self.lp.addConstraint(row)
        self.rows.append(row)

    def _conserve_flow(self, commodity: int, gates: list[int]) -> _TimeLine:
        """One stretch of time line for each largest group of stays that overlap."""
        name, arcs = self._gate_names[gates[0]], np.flatnonzero(self._commodity == commodity)
        start, end = self.network.start[self._stay[arcs]], self.network.end[self._stay[arcs]]
        cuts, last_stretch = np.unique(np.searchsorted(start, end), return_inverse=True)
        line = _TimeLine(gates, arcs, np.searchsorted(cuts, np.arange(len(arcs)), "right"), last_stretch + 1)
        variable_units, units, most = self._source(name, gates)
        idle = [self.lp.add_variable(f"idle_{name}_{node}", 0, most) for node in range(len(cuts))]
        self.idle += idle
        outflow: list[Terms] = [[] for _ in range(len(cuts) + 1)]
        for node, variable in enumerate(idle):
            outflow[node].append((variable, 1))
            outflow[node + 1].append((variable, -1))
        for arc, tail, head in zip(arcs.tolist(), line.tail.tolist(), line.head.tolist(), strict=True):
            outflow[tail].append((self._hold[arc], 1))
            outflow[head].append((self._hold[arc], -1))
        source, *inner, _ = outflow  # the sink's row follows from the others
        self._require(f"source_{name}", source + variable_units, pulp.LpConstraintEQ, units)
        for node, terms in enumerate(inner, 1):
            self._require(f"flow_{name}_{node}", terms, pulp.LpConstraintEQ, 0)
        return line

    def _source(self, name: str, gates: list[int]) -> tuple[Terms, int, int]:
        """A commodity's units: further terms of its source's row, the value of that row, and the most it can have."""
        return [], len(gates), len(gates)

    def _serve_each_turn(self) -> None:
        turns = self.network.duty_turn
        own_number = np.arange(len(turns)) - np.searchsorted(turns, turns)
        for duty, arcs in enumerate(columns_by_row(self.network.duties[self._stay].T.tocsr())):
            terms: Terms = [(self._hold[arc], 1) for arc in arcs]
            if turns[duty] in self._leave:
                terms.append((self._leave[turns[duty]], 1))
            self._require(f"serve_{self._flights[turns[duty]]}_{own_number[duty]}", terms, pulp.LpConstraintEQ, 1)

    def _avoid_conflicts(self) -> None:
        network = self.network
        rows = network.conflicts.spaces[:, self._stay * network.n_gates + self._gate]
        distinct = dict.fromkeys(tuple(sorted(arcs)) for arcs in columns_by_row(rows) if len(arcs) > 1)
        start, end = network.start[self._stay], network.end[self._stay]
        for number, arcs in enumerate(map(list, distinct)):
            one_gate = self._gate[arcs[0]] == self._gate[arcs[-1]]
            if not (one_gate and start[arcs].max() < end[arcs].min()):  # which the flow forbids already
                terms = [term for own in self._by_aircraft(arcs) for term in self._claim(own)]
                self._require(f"conflict_{number}", terms, pulp.LpConstraintLE, 1)

    def _join_flights(self, pairs: Pairs) -> None:
        """As much of a link starts at a place as its arriving turn deboards there; and likewise where it ends."""
        network, links = self.network, self.network.links
        names = [*self._gate_names, "no_gate"]
        for link, start, end in zip(*(column.tolist() for column in pairs), strict=True):
            self.pairs.append(self.lp.add_variable(f"transfer_{link}_from_{names[start]}_to_{names[end]}", 0, 1))
        figures = np.zeros((len(self.measures), len(self.pairs)))
        figures[WALKING], figures[GATE_COST] = links.figures(*pairs)
        self.measures = np.hstack([self.measures, figures])
        for part, turns, places in ((DEBOARDING, links.arriving, pairs.start), (BOARDING, links.departing, pairs.end)):
            there: dict[tuple[int, int], Terms] = defaultdict(list)
            for arc in np.flatnonzero(network.stays.parts[self._stay, part]).tolist():
                there[network.turn[self._stay[arc]], network.places[self._gate[arc]]].append((self._hold[arc], -1))
            there |= {(turn, network.n_gates): [(leave, -1)] for turn, leave in self._leave.items()}
            by_turn, shares = defaultdict(list), defaultdict(list)
            for turn, place in there:
                by_turn[turn].append(place)
            for variable, link, place in zip(self.pairs, pairs.link.tolist(), places.tolist(), strict=True):
                shares[link, place].append((variable, 1))
            for link, turn in enumerate(turns.tolist()):
                for place in by_turn[turn]:
                    terms = [*shares[link, place], *there[turn, place]]
                    self._require(f"transfer_{link}_{PART_NAMES[part]}_{names[place]}", terms, pulp.LpConstraintEQ, 0)

    def _by_aircraft(self, arcs: list[int]) -> list[list[int]]:
        """As one group, if no turn is ever at two gates."""
        if self.network.n_stays == self.network.n_turns:
            return [arcs]
        groups = defaultdict(list)
        for arc, turn in zip(arcs, self.network.turn[self._stay[arcs]].tolist(), strict=True):
            groups[turn].append(arc)
        return list(groups.values())

    def _claim(self, arcs: list[int]) -> Terms:
        """At least 1 if the aircraft holds any of these arcs. Towed from one to another, it still claims only once."""
        parts = self.network.stays.parts[self._stay[arcs]]
        if parts.all(axis=0).any():
            return [(self._hold[arc], 1) for arc in arcs]
        if (key := tuple(arcs)) not in self._claims:
            name = f"claim_{self._flights[self.network.turn[self._stay[arcs[0]]]]}_{len(self._claims)}"
            claim = self._claims[key] = self.lp.add_variable(name, 0, 1)
            self.idle.append(claim)
            for part in np.flatnonzero(parts.any(axis=0)):
                terms: Terms = [(self._hold[arc], 1) for arc in np.compress(parts[:, part], arcs)]
                self._require(f"{name}_{PART_NAMES[part]}", [*terms, (claim, -1)], pulp.LpConstraintLE, 0)
        return [(self._claims[key], 1)]

    def _keep_within(self, limit: Limit) -> None:
        row = limit.weights @ self.measures
        if row.any():
            name = "_".join(["most", *(measure_name(measure) for measure in np.flatnonzero(limit.weights).tolist())])
            scale, room = np.abs(row).max(), float(limit.ceiling - limit.weights @ self.network.constant)
            priced = self.priced
            terms = [(priced[index], row[index] / scale) for index in np.flatnonzero(row)]
            self._require(name, terms, pulp.LpConstraintLE, room / scale)

    def by_arc(self, figures: Floats) -> tuple[Floats, Floats]:
        """A figure for each of `choices`, as stays × gates and by turn. Infinite for what the model lacks."""
        arcs, leaving = np.full(self.network.open.shape, np.inf), np.full(self.network.n_turns, np.inf)
        for line in self._lines:
            arcs[self._stay[line.arcs, None], line.gates] = figures[line.arcs, None]
        leaving[self._leavers] = figures[len(self._hold) :]
        return arcs, leaving

    def values(self, schedule: Schedule) -> Floats:
        """The schedule as values of `priced`, then of `idle`."""
        hold, idle = np.zeros(len(self._hold)), []
        for line in self._lines:
            held = hold[line.arcs] = np.isin(schedule[self._stay[line.arcs]], line.gates)
            taken = np.bincount(line.tail, held, line.head.max() + 1) - np.bincount(line.head, held)
            idle.append(len(line.gates) - np.cumsum(taken)[:-1])
        claims = [hold[list(arcs)].max() for arcs in self._claims]
        pairs = self._pairs.used_by(self.network, schedule) if self._pairs else np.zeros(0)
        return np.concatenate([hold, self.network.left_out(schedule)[self._leavers], pairs, *idle, claims])

    def schedule(self, values: Floats) -> Schedule:
        """Splits each commodity's flow over its gates, the longest idle first."""
        network = self.network
        schedule = np.full(network.n_stays, NOWHERE)
        free_from = np.full(network.n_gates, -np.inf)
        for arc in np.flatnonzero(values[: len(self._hold)].round()):
            stay, gates = self._stay[arc], self._lines[self._commodity[arc]].gates
            schedule[stay] = gates[free_from[gates].argmin()]
            free_from[schedule[stay]] = network.end[stay]
        return schedule


def count_arcs(network: Network, arcs: Flags) -> int:
    """How many holding arcs a model of these would have."""
    return int(arcs.sum(axis=0)[[gates[0] for gates in _commodities(network, arcs)]].sum())


def _commodities(network: Network, arcs: Flags) -> list[list[int]]:
    pooled = defaultdict(list)
    for gate in np.flatnonzero(arcs.any(axis=0)).tolist():
        pooled[network.twins[gate], arcs[:, gate].tobytes()].append(gate)
    return list(pooled.values())


def _plain_names(names: list[str]) -> list[str]:
    """Distinct names of letters and digits, which any solver reads. A repeat gets a dot and a number."""
    seen: dict[str, int] = defaultdict(int)
    plain = []
    for name in names:
        letters = re.sub("[^A-Za-z0-9]", "", name)[:_LONGEST_NAME] or "x"
        seen[letters.lower()] += 1
        plain.append(letters if seen[letters.lower()] == 1 else f"{letters}.{seen[letters.lower()]}")
    return plain


def columns_by_row(matrix: Sparse) -> list[list[int]]:
    columns, starts = matrix.indices.tolist(), matrix.indptr.tolist()
    return [columns[starts[row] : starts[row + 1]] for row in range(matrix.shape[0])]
