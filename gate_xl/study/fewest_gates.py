"""The fewest of an airport's gates that place as many turns as all of them can."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..domain.plan import Plan, placement, unplaced
from ..domain.problem import Closure, Problem
from ..solver import tuning
from ..solver.deadline import Deadline
from ..solver.flow import count_arcs
from ..solver.gate_count import GateCountModel
from ..solver.goal import Scope
from ..solver.greedy import with_no_aircraft_stuck
from ..solver.highs import solve_count
from ..solver.network import LEFT_OUT, Network
from ..solver.planner import Planner
from .timetable import BOUND_ON_NEEDED, KERNELS


class Count(NamedTuple):
    gates: tuple[int, ...]  # those that are needed; or for each new gate, the one that it copies
    bound: int  # proven: no fewer will do
    plan: Plan  # that shows that these will. New gates come after the problem's own.

    @property
    def proven(self) -> bool:
        return len(self.gates) <= self.bound


def without_costs(problem: Problem) -> Problem:
    """Gates that differ only in cost are then alike, and share a commodity."""
    gates = (replace(g, taxi_in=0, taxi_out=0, arrival_walk=0, departure_walk=0) for g in problem.gates)
    settings = replace(problem.settings, penalty_one_up=0, penalty_two_up=0, penalty_remote=0, tow_penalty=0)
    return replace(problem, gates=tuple(gates), settings=settings, preferences=())


def with_copies(problem: Problem, models: Iterable[int]) -> Problem:
    """With a new gate like each of these, after its own. No closure, neighbour or lane names a new one."""
    return replace(problem, gates=(*problem.gates, *(problem.gates[model] for model in models)))


def fullest_plan(problem: Problem, deadline: Deadline, cores: int | None) -> tuple[Plan, int]:
    """The plan that leaves out fewest, and how many any plan must."""
    planner = Planner(with_no_aircraft_stuck(problem), 0.0, cores)
    try:
        if planner.network.left_out(planner.pool.any_one).any():
            planner.kernels.wait(deadline.share(KERNELS))
        search = planner.hold(LEFT_OUT, deadline)
    finally:
        planner.kernels.give_up()
    return planner.network.plan(search.best.schedule), round(search.bound)


def is_tangled(network: Network, scope: Scope) -> bool:
    """Neighbours and lanes tell gates apart, and may make the model too large to solve whole."""
    return bool(network.conflicts.n_rows) and count_arcs(network, scope.arcs) > tuning.TANGLED_ARCS


def untangled(problem: Problem) -> Problem:
    """It needs no more gates than the problem itself, so its counts are bounds."""
    return replace(problem, neighbours=(), lanes=())


def plan_of(network: Network, days: Iterable[tuple[int, list[int]]]) -> Plan:
    """`days` are gates, each with its stays."""
    gates: dict[int, list[int]] = {}
    for gate, stays in days:
        for stay in stays:
            for part in network.options[stay].parts:
                gates.setdefault(int(network.stays.position[stay]), [gate] * 3)[part] = gate
    return tuple(placement(gates[position]) if position in gates else pin for position, pin in enumerate(network.pins))


def fewest_needed(problem: Problem, fullest: Plan, deadline: Deadline, cores: int | None) -> Count:
    network = with_no_aircraft_stuck(problem)
    scope = _scope(network, unplaced(fullest))
    if not is_tangled(network, scope):
        return _solve(network, scope, fullest, deadline)
    network = with_no_aircraft_stuck(untangled(problem))
    scope = _scope(network, unplaced(fullest))
    relaxed = _solve(network, scope, fullest, deadline.share(BOUND_ON_NEEDED), _spread(problem))
    return _bisect(problem, fullest, relaxed, deadline, cores)


def _scope(network: Network, left_out: int) -> Scope:
    return Scope(network.open, ~network.on_the_ground & (left_out > 0), left_out)


def _count(plan: Plan, bound: int) -> Count:
    return Count(tuple(sorted({gate for place in plan for gate in place})), bound, plan)


def _solve(network: Network, scope: Scope, start: Plan, deadline: Deadline, rank: list[int] | None = None) -> Count:
    """Of gates that are alike, those of the lowest `rank` stay open; without one, those that serve best."""
    fixed, gates = {gate for pin in network.pins for gate in pin}, network.problem.gates
    best = _count(start, len(fixed))
    if best.proven or deadline.over:
        return best
    model = GateCountModel(network, scope, lambda alike: (len(fixed.intersection(alike)), len(alike)))
    model.minimise_units([1] * len(model.supplies))
    values, bound = solve_count(model, deadline)
    if values is not None:
        days: list[tuple[int, list[int]]] = []
        for supply, lines in model.lines(values):
            order = sorted(supply.gates, key=lambda g: (g not in fixed, rank[g] if rank else gates[g].remote, g))
            days += zip(order, lines, strict=False)
        best = min(_count(plan_of(network, days), 0), best, key=lambda count: len(count.gates))
    return best._replace(bound=len(fixed) + bound)


def _spread(problem: Problem) -> list[int]:
    """For each gate, how many before it share its lane or block it. Taking the lowest first spreads the load."""
    groups = [*(sorted(lane.gates) for lane in problem.lanes)]
    groups += [sorted((rule.gate, rule.blocked_gate)) for rule in problem.neighbours]
    rank = [0] * len(problem.gates)
    for group in groups:
        for place, gate in enumerate(group):
            rank[gate] = max(rank[gate], place)
    return rank


def _bisect(problem: Problem, fullest: Plan, relaxed: Count, deadline: Deadline, cores: int | None) -> Count:
    """Plans the day on the gates that would do without neighbours and lanes, and on so many more."""
    rank, first = _spread(problem), set(relaxed.gates)
    order = sorted(range(len(problem.gates)), key=lambda gate: (gate not in first, rank[gate], gate))
    best, too_few = _count(fullest, relaxed.bound), len(first) - 1
    while (span := len(best.gates) - too_few) > 1 and not deadline.over:
        tried = too_few + span // 2
        shut = (Closure(gate, *problem.horizon) for gate in order[tried:])
        fewer = replace(problem, closures=(*problem.closures, *shut))
        plan, _ = fullest_plan(fewer, deadline.share(1 / (span - 1).bit_length()), cores)
        if unplaced(plan) <= unplaced(fullest):
            best = _count(plan, relaxed.bound)
        else:
            too_few = tried
    return best
