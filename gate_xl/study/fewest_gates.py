"""The fewest of an airport's gates that place as many turns as all of them can."""

from dataclasses import replace
from functools import partial

from ..domain.checker import Board
from ..domain.plan import Plan, Stay, unplaced
from ..domain.problem import Closure, Problem
from ..solver.gate_count import GateCountModel
from ..solver.goal import Scope
from ..solver.greedy import with_no_aircraft_stuck
from ..solver.network import Network
from ..solver.peaks import PeakModel
from .counting import PEAK_SHARE, PEAK_TRIES, Budget, Count, has_peaks_first, is_tangled, plan_of, untangled
from .timetable import BOUND_ON_NEEDED

_WORTH_STEPS = 10  # from a gate that takes nothing to one that takes all; finer steps take HiGHS long to rank
_MORE_PEAKS = 8  # leaving out turns at the peaks makes other moments the busiest; so many times those are added


def fewest_needed(problem: Problem, fullest: Plan, budget: Budget) -> Count:
    return _Search(with_no_aircraft_stuck(problem), fullest, budget).fewest()


def _scope(network: Network, fullest: Plan) -> Scope:
    left_out = unplaced(fullest)
    return Scope(network.open, ~network.on_the_ground & (left_out > 0), left_out)


def _gates_in(plan: Plan) -> set[int]:
    return {gate for place in plan for gate in place}


def _count(plan: Plan, bound: int = 0) -> Count:
    return Count(tuple(sorted(_gates_in(plan))), bound, plan)


def _range(fixed: set[int], alike: list[int]) -> tuple[int, int]:
    return len(fixed.intersection(alike)), len(alike)


def _solve(network: Network, start: Plan, budget: Budget, share: float = 1.0, rank: list[int] | None = None) -> Count:
    """Of gates that are alike, those of the lowest `rank` stay open; without one, those that serve best."""
    fixed, gates = _gates_in(network.pins), network.problem.gates
    best = _count(start, len(fixed))
    if best.proven or budget.over:
        return best
    model = GateCountModel(network, _scope(network, start), partial(_range, fixed))
    model.minimise_units([1] * len(model.supplies))
    values, bound = budget.solve(model, share)
    if values is not None:
        days: list[tuple[int, list[int]]] = []
        for supply, lines in model.lines(values):
            order = sorted(supply.gates, key=lambda g: (g not in fixed, rank[g] if rank else gates[g].remote, g))
            days += zip(order, lines, strict=False)
        best = _count(plan_of(network, days)).or_fewer(best)
    return best.at_least(len(fixed) + bound)


class _Search:
    """Solves the whole model if it can. Before that, or in its place, simpler models give bounds and gates to try."""

    def __init__(self, network: Network, fullest: Plan, budget: Budget) -> None:
        self._network, self._fullest, self._budget = network, fullest, budget
        self._fixed, self._rank = _gates_in(network.pins), _spread(network.problem)
        self._best = _count(fullest, len(self._fixed))

    def fewest(self) -> Count:
        network, scope = self._network, _scope(self._network, self._fullest)
        likely = self._try_the_peaks() if has_peaks_first(network, scope) and not self._done else set()
        if self._done:
            return self._best
        if not is_tangled(network, scope):
            return _solve(network, self._fullest, self._budget).or_fewer(self._best)
        loose = Network(untangled(network.problem), network.pins)
        relaxed = _solve(loose, self._fullest, self._budget, BOUND_ON_NEEDED, self._rank)
        self._best = self._best.at_least(relaxed.bound)
        self._bisect(max(likely, set(relaxed.gates), key=len))
        return self._best

    @property
    def _done(self) -> bool:
        return self._best.proven or self._budget.over

    def _try_the_peaks(self) -> set[int]:
        """Each set of gates that fails shows which moments the model lacks. Returns the last set tried."""
        model = PeakModel(self._network, _scope(self._network, self._fullest), partial(_range, self._fixed))
        model.add_crowds(self._fullest)
        gates: set[int] = set()
        for _ in range(PEAK_TRIES):
            gates = self._proposal(model)
            if not gates or self._done:
                break
            plan = self._plan_on(gates, PEAK_SHARE)
            if self._done or not model.add_crowds(plan):
                break
        return gates

    def _proposal(self, model: PeakModel) -> set[int]:
        """The fewest gates for the model's moments; of those, the ones that take most and block least."""
        model.minimise_units([1] * len(model.supplies))
        values, bound = self._budget.solve(model, PEAK_SHARE)
        for _ in range(_MORE_PEAKS):
            if values is None or not model.add_peaks(values):
                break
            values, stricter = self._budget.solve(model, PEAK_SHARE)
            bound = max(bound, stricter)
        self._best = self._best.at_least(len(self._fixed) + bound)
        if values is None or self._done:
            return set()
        with model.units_capped(sum(units - supply.least for supply, units in model.units(values))):
            model.minimise_units([self._drawback(supply.gates[0]) for supply in model.supplies])
            better, _ = self._budget.solve(model, PEAK_SHARE, values)
        gates = set(self._fixed)
        for supply, units in model.units(values if better is None else better):
            gates.update(sorted(supply.gates, key=self._place_among_alike)[:units])
        return gates

    def _place_among_alike(self, gate: int) -> tuple[bool, int, bool]:
        return gate not in self._fixed, self._rank[gate], self._network.problem.gates[gate].remote

    def _drawback(self, gate: int) -> int:
        network = self._network
        refused = 1 - float(network.open[:, network.column[gate]].mean())
        blocks = sum(gate in (rule.gate, rule.blocked_gate) for rule in network.problem.neighbours)
        return round(_WORTH_STEPS * refused) + blocks

    def _plan_on(self, gates: set[int], share: float) -> Plan:
        """The fullest plan on these gates alone. It becomes the best count if it does the job with fewer."""
        problem = self._network.problem
        shut = (Closure(gate, *problem.horizon) for gate in range(len(problem.gates)) if gate not in gates)
        network = with_no_aircraft_stuck(replace(problem, closures=(*problem.closures, *shut)))
        plan = self._budget.trial_plan(network, unplaced(self._fullest), share)
        # An aircraft that these gates leave stuck where it stands has a place, but not one that keeps the rules.
        if network.pins == self._network.pins and unplaced(mended := self._mended(plan)) <= unplaced(self._fullest):
            self._best = self._best.or_fewer(_count(mended))
        return plan

    def _mended(self, plan: Plan) -> Plan:
        """Opens further gates for turns that the plan leaves out, until it is as full as the fullest."""
        problem, places = self._network.problem, list(plan)
        board, missing = Board(problem, plan), unplaced(plan) - unplaced(self._fullest)
        gates = sorted(self._network.gates, key=self._drawback)
        for position in (position for position in self._network.positions if not plan[position]):
            turn = problem.turns[position]
            in_use_first = sorted(gates, key=lambda gate: not board.lines[gate])
            stays = (Stay(turn.arrival, turn.departure, position, gate) for gate in in_use_first)
            if missing > 0 and (stay := next(filter(board.takes, stays), None)):
                board.lines[stay.gate].append(stay)
                places[position], missing = (stay.gate,), missing - 1
        return tuple(places)

    def _bisect(self, first: set[int]) -> None:
        """Plans the day on these gates, and on so many more."""
        others = (gate for gate in self._network.gates if gate not in first)
        order = [*first, *sorted(others, key=lambda gate: (self._rank[gate], self._drawback(gate)))]
        too_few = len(first) - 1
        while (span := len(self._best.gates) - too_few) > 1 and not self._done:
            tried = too_few + span // 2
            self._plan_on(set(order[:tried]), 1 / (span - 1).bit_length())
            too_few = tried if len(self._best.gates) > tried else too_few


def _spread(problem: Problem) -> list[int]:
    """For each gate, how many before it share its lane or block it. Taking the lowest first spreads the load."""
    groups = [*(sorted(lane.gates) for lane in problem.lanes)]
    groups += [sorted((rule.gate, rule.blocked_gate)) for rule in problem.neighbours]
    rank = [0] * len(problem.gates)
    for group in groups:
        for place, gate in enumerate(group):
            rank[gate] = max(rank[gate], place)
    return rank
