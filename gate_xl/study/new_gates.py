"""The fewest new gates with which every turn is placed. Each copies a gate, without its closures and neighbours."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..domain.checker import Board
from ..domain.plan import Plan, Stay, placement, stays_by_gate, unplaced
from ..domain.problem import Gate, Problem
from ..solver.arrays import Flags, Floats
from ..solver.gate_count import GateCountModel, Supplies
from ..solver.goal import Scope
from ..solver.greedy import with_no_aircraft_stuck
from ..solver.peaks import PeakModel
from .counting import (
    PEAK_SHARE,
    PEAK_TRIES,
    Budget,
    Count,
    has_peaks_first,
    is_tangled,
    plan_of,
    untangled,
    with_copies,
)
from .timetable import BOUND_ON_NEW, FEWEST_NEW, FIRST_TRY


def fewest_to_add(problem: Problem, fullest: Plan, least_left_out: int, models: list[int], budget: Budget) -> Count:
    """`models` are the gates that may be copied. The turns that no copy takes stay without a gate."""
    problem = _with_the_stuck_fixed(problem)
    kinds = _Kinds(problem, models)
    fullest = kinds.without_misfits(fullest)
    best = kinds.topped_up(Count((), int(least_left_out > kinds.misfits.sum()), fullest))
    if not best.gates or budget.over:
        return best
    if has_peaks_first(kinds.network, kinds.scope) and (best := _try_the_peaks(kinds, best, budget)).proven:
        return best
    if not is_tangled(kinds.network, kinds.scope):
        found = kinds.solve(budget)
        return found.or_fewer(best) if found and unplaced(found.plan) == unplaced(best.plan) else best
    if relaxed := _Kinds(untangled(problem), models).solve(budget, BOUND_ON_NEW):
        best = best.at_least(relaxed.bound)
        if best.bound <= len(relaxed.gates) <= len(best.gates):
            best = kinds.completed(relaxed.gates, budget, FIRST_TRY).or_fewer(best)
    return _bisect(kinds, best, budget)


def _with_the_stuck_fixed(problem: Problem) -> Problem:
    """An aircraft that stands at a gate with no way on stays there in the fullest plan, so no new gate is for it."""
    if all(turn.standing_at is None for turn in problem.turns):
        return problem
    pins = zip(problem.turns, with_no_aircraft_stuck(problem).pins, strict=True)
    return replace(problem, turns=tuple(replace(turn, fixed_gate=pin[0]) if pin else turn for turn, pin in pins))


def _try_the_peaks(kinds: "_Kinds", best: Count, budget: Budget) -> Count:
    """Plans the day with the new gates that its busiest moments need. Where it fails, those moments count too."""
    model = PeakModel(kinds.network, kinds.scope, kinds.units)
    model.add_crowds(kinds.on_own_gates(best.plan))
    tried = set()
    for _ in range(PEAK_TRIES):
        values, bound = kinds.fewest_then_smallest(model, budget, PEAK_SHARE)
        best = best.at_least(bound)
        if values is None:
            break
        if kinds.copies(model, values) in tried:  # the moments do not show why those failed
            values = kinds.roomiest(model, values, budget)
        if (copies := kinds.copies(model, values)) in tried:
            break
        tried.add(copies)
        found = kinds.completed(copies, budget, PEAK_SHARE)
        best = found.or_fewer(best)
        if best.proven or budget.over:
            break
        model.add_crowds(kinds.on_own_gates(found.plan, len(copies)))
    return best


def _bisect(kinds: "_Kinds", best: Count, budget: Budget) -> Count:
    """Plans the day with only some of the best count's new gates."""
    too_few = best.bound
    while (span := len(best.gates) - too_few) > 1 and not budget.over:
        tried = too_few + span // 2
        best = best.or_fewer(kinds.completed(best.gates[:tried], budget, 1 / (span - 1).bit_length()))
        too_few = tried if len(best.gates) > tried else too_few
    return best


def _span(gate: Gate) -> float:
    return gate.size.span if gate.size else np.inf


class _Kinds:
    """The problem with one more gate of each kind, which stands for any number of them."""

    def __init__(self, problem: Problem, models: list[int]) -> None:
        self._problem, self._gates, self._own = problem, problem.gates, len(problem.gates)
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

    def units(self, alike: list[int]) -> tuple[int, int]:
        own = sum(gate < self._own for gate in alike)
        return own, own + (self.network.n_stays if own < len(alike) else 0)

    def _copied(self, alike: list[int]) -> int:
        """The gate that further gates like these copy; any, if there can be none."""
        return self._models[min((gate - self._own for gate in alike if gate >= self._own), default=0)]

    def completed(self, models: tuple[int, ...], budget: Budget, share: float) -> Count:
        """Plans the day with copies of these gates, and adds more for the turns that are still left out."""
        network = with_no_aircraft_stuck(with_copies(self._problem, models))
        plan = budget.trial_plan(network, int(self.misfits.sum()), share)
        return self._shrunk(self.topped_up(Count(models, 0, self.without_misfits(plan))))

    def _shrunk(self, count: Count) -> Count:
        """With each new gate of the smallest kind that takes the stays which it has."""
        board = Board(self._problem)
        days = stays_by_gate(with_copies(self._problem, count.gates), count.plan)[self._own :]

        def smallest(day: list[Stay]) -> int:
            return next(m for m in self._models if not any(any(board.lasting_bars(s._replace(gate=m))) for s in day))

        return count._replace(gates=tuple(map(smallest, days)))

    def roomiest(self, model: PeakModel, values: Floats, budget: Budget) -> Floats:
        """A solution with no more new gates than this one, of the kinds that take most."""
        refused = dict(zip(self._models, (~self._takes).sum(axis=0).tolist(), strict=True))
        ranks = sorted(set(refused.values()))
        with model.units_capped(len(self.copies(model, values))):
            model.minimise_units([1 + ranks.index(refused[self._copied(supply.gates)]) for supply in model.supplies])
            roomier, _ = budget.solve(model, PEAK_SHARE, values)
        return values if roomier is None else roomier

    def copies(self, model: Supplies, values: Floats) -> tuple[int, ...]:
        """The gate that each new one of a solution copies."""
        return tuple(self._copied(s.gates) for s, units in model.units(values) for _ in range(units - s.least))

    def on_own_gates(self, plan: Plan, copies: int = 0) -> Plan:
        """Without the turns that need more than the problem's own gates and its first so many new ones."""
        return tuple(place if max(place, default=0) < self._own + copies else () for place in plan)

    def solve(self, budget: Budget, share: float = 1.0) -> Count | None:
        if budget.over:
            return None
        model = GateCountModel(self.network, self.scope, self.units)
        values, bound = self.fewest_then_smallest(model, budget, share)
        return None if values is None else self._count(model, values, bound)

    def fewest_then_smallest(self, model: Supplies, budget: Budget, share: float) -> tuple[Floats | None, int]:
        """A solution of the model, and the bound on the number of new gates."""
        model.minimise_units([1] * len(model.supplies))
        values, bound = budget.solve(model, share * FEWEST_NEW)
        if values is None:
            return None, bound
        spans = sorted({_span(self._gates[gate]) for gate in self._models})
        ranks = [spans.index(_span(self._gates[self._copied(supply.gates)])) for supply in model.supplies]
        added = [units - supply.least for supply, units in model.units(values)]
        if not np.dot(ranks, added):
            return values, bound
        with model.units_capped(sum(added)):
            model.minimise_units([1 + rank for rank in ranks])
            smaller, _ = budget.solve(model, share, values)
        return values if smaller is None else smaller, bound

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
