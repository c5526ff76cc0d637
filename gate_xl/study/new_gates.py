"""The fewest new gates with which every turn is placed. Each copies a gate, without its closures and neighbours."""

from collections.abc import Iterator

import numpy as np

from ..domain.plan import Plan, placement, unplaced
from ..domain.problem import Gate, Problem
from ..solver.arrays import Flags, Floats
from ..solver.deadline import Deadline
from ..solver.gate_count import GateCountModel
from ..solver.goal import Scope
from ..solver.greedy import with_no_aircraft_stuck
from ..solver.highs import solve_count
from .fewest_gates import Count, fullest_plan, is_tangled, plan_of, untangled, with_copies
from .timetable import BOUND_ON_NEW, FEWEST_NEW, FIRST_TRY


def fewest_to_add(
    problem: Problem, fullest: Plan, least_left_out: int, models: list[int], deadline: Deadline, cores: int | None
) -> Count:
    """`models` are the gates that may be copied. The turns that no copy takes stay without a gate."""
    kinds = _Kinds(problem, models)
    fullest = kinds.without_misfits(fullest)
    best = kinds.topped_up(Count((), int(least_left_out > kinds.misfits.sum()), fullest))
    if not best.gates or deadline.over:
        return best
    if not is_tangled(kinds.network, kinds.scope):
        found = kinds.solve(deadline)
    elif found := _Kinds(untangled(problem), models).solve(deadline.share(BOUND_ON_NEW)):
        found = _bisect(problem, kinds, found, deadline, cores)
    if found is None:
        return best
    better = found if len(found.gates) <= len(best.gates) and unplaced(found.plan) == unplaced(best.plan) else best
    return better._replace(bound=max(best.bound, found.bound))


def _bisect(problem: Problem, kinds: "_Kinds", relaxed: Count, deadline: Deadline, cores: int | None) -> Count:
    """Plans the day with the new gates that would do without neighbours and lanes, and with so many more."""

    def completed(models: tuple[int, ...], share: float) -> Count:
        plan, _ = fullest_plan(with_copies(problem, models), deadline.share(share), cores)
        return kinds.topped_up(Count(models, relaxed.bound, kinds.without_misfits(plan)))

    best, too_few = completed(relaxed.gates, FIRST_TRY), len(relaxed.gates)
    while (span := len(best.gates) - too_few) > 1 and not deadline.over:
        tried = too_few + span // 2
        found = completed(best.gates[:tried], 1 / (span - 1).bit_length())
        best = min(best, found, key=lambda count: len(count.gates))
        too_few = tried if len(found.gates) > tried else too_few
    return best


def _span(gate: Gate) -> float:
    return gate.size.span if gate.size else np.inf


class _Kinds:
    """The problem with one more gate of each kind, which stands for any number of them."""

    def __init__(self, problem: Problem, models: list[int]) -> None:
        self._gates, self._own = problem.gates, len(problem.gates)
        distinct: dict[object, int] = {}
        for model in sorted(models, key=lambda g: (_span(self._gates[g]), self._gates[g].remote, g)):
            gate = self._gates[model]
            rules = frozenset(gate.allowed.items()), frozenset(gate.barred.items())
            distinct.setdefault((_span(gate), gate.parking_only, rules), model)
        self._models = list(distinct.values())  # the smallest first
        network = self.network = with_no_aircraft_stuck(with_copies(problem, self._models))
        self._takes: Flags = network.open[:, network.column[self._own :]]  # stays × kinds
        self._ways = [[way for way in ways if all(self._takes[s].any() for s in way)] for ways in network.patterns]
        self.misfits: Flags = np.array([not ways for ways in self._ways], np.bool_) & ~network.on_the_ground
        arcs = network.open & ~self.misfits[network.turn, None]
        arcs[:, network.column[[self._own + kind for kind in self._outdone()]]] = False
        self.scope = Scope(arcs, self.misfits, network.n_turns)

    def _outdone(self) -> Iterator[int]:
        """The kinds that take no stay that some earlier kind, which is no larger, does not take too."""
        takes = self._takes.astype(np.float32)
        extra = takes.T @ (1 - takes)  # how many stays one kind takes and another does not
        return (kind for kind in range(len(extra)) if (extra[kind, :kind] == 0).any())

    def without_misfits(self, plan: Plan) -> Plan:
        gone = {self.network.positions[turn] for turn in np.flatnonzero(self.misfits)}
        return tuple(() if position in gone else place for position, place in enumerate(plan))

    def topped_up(self, count: Count) -> Count:
        """Gives the turns that its plan leaves out further new gates, first come, first served."""
        network, plan = self.network, list(count.plan)
        kinds: list[int] = []
        free_from: list[int] = []
        for turn, position in enumerate(network.positions):
            if plan[position] or self.misfits[turn]:
                continue
            gates = [0] * 3
            for stay in self._ways[turn][0]:
                free = (
                    n for n, kind in enumerate(kinds) if self._takes[stay, kind] and free_from[n] <= network.start[stay]
                )
                if (new := next(free, len(kinds))) == len(kinds):
                    kinds.append(int(self._takes[stay].argmax()))
                    free_from.append(0)
                free_from[new] = network.end[stay]
                for part in network.options[stay].parts:
                    gates[part] = self._own + len(count.gates) + new
            plan[position] = placement(gates)
        return Count((*count.gates, *(self._models[kind] for kind in kinds)), count.bound, tuple(plan))

    def _range(self, alike: list[int]) -> tuple[int, int]:
        own = sum(gate < self._own for gate in alike)
        return own, own + (self.network.n_stays if own < len(alike) else 0)

    def _copied(self, alike: list[int]) -> int:
        """The gate that further gates like these copy; any, if there can be none."""
        return self._models[min((gate - self._own for gate in alike if gate >= self._own), default=0)]

    def solve(self, deadline: Deadline) -> Count | None:
        """First the fewest, then of those the smallest."""
        model = GateCountModel(self.network, self.scope, self._range)
        model.minimise_units([1] * len(model.supplies))
        values, bound = solve_count(model, deadline.share(FEWEST_NEW))
        if values is None:
            return None
        found = self._count(model, values, bound)
        spans = sorted({_span(self._gates[model]) for model in self._models})
        if any(_span(self._gates[gate]) > spans[0] for gate in found.gates):
            model.cap_units(len(found.gates))
            model.minimise_units([1 + spans.index(_span(self._gates[self._copied(s.gates)])) for s in model.supplies])
            smaller, _ = solve_count(model, deadline, values)
            found = found if smaller is None else self._count(model, smaller, bound)
        return found

    def _count(self, model: GateCountModel, values: Floats, bound: int) -> Count:
        days: list[tuple[int, list[int]]] = []
        added: list[int] = []
        for supply, lines in model.lines(values):
            gates = [gate for gate in supply.gates if gate < self._own]
            while len(gates) < len(lines):
                gates.append(self._own + len(added))
                added.append(self._copied(supply.gates))
            days += zip(gates, lines, strict=False)
        return Count(tuple(added), bound, plan_of(self.network, days))
