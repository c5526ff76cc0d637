"""What the counts of gates have in common: the problem without costs, and the solving within a time."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from ..domain.plan import Plan, placement, unplaced
from ..domain.problem import Gate, Problem
from ..solver import tuning
from ..solver.arrays import Floats
from ..solver.deadline import Deadline
from ..solver.flow import count_arcs
from ..solver.gate_count import Supplies
from ..solver.goal import Scope
from ..solver.highs import solve_count
from ..solver.measures import LEFT_OUT, only
from ..solver.network import Network
from ..solver.planner import Planner
from .timetable import KERNELS

QUICK_ARCS = 1_500  # HiGHS counts the gates of a model up to this size in about a second, neighbours or not
PEAK_TRIES = 4  # sets of gates that the busiest moments propose, before a bisection takes over
PEAK_SHARE = 0.25  # of the time left, for each solve of those moments and for each plan on their gates
_TRIAL = tuning.COUNT._replace(patience=5)  # another set of gates is a better bet than more rounds on this one
_ANY_TARGET = 1.0  # a count is always solved to a proof, but with a target of 0 its search would never give up


class Count(NamedTuple):
    gates: tuple[int, ...]  # those that are needed; or for each new gate, the one that it copies
    bound: int  # proven: no fewer will do
    plan: Plan  # that shows that these will. New gates come after the problem's own.

    @property
    def proven(self) -> bool:
        return len(self.gates) <= self.bound

    def at_least(self, bound: int) -> "Count":
        return self._replace(bound=max(self.bound, bound))

    def or_fewer(self, other: "Count") -> "Count":
        """The one with fewer gates, this one if they tie, with the better bound."""
        return (other if len(other.gates) < len(self.gates) else self).at_least(max(self.bound, other.bound))


class Budget:
    """Does the solving for one count, and remembers whether the clock ended any of it."""

    def __init__(self, deadline: Deadline, cores: int | None) -> None:
        self._deadline, self._cores, self.cut_short = deadline, cores, False

    @property
    def over(self) -> bool:
        """To be asked before a step that would otherwise be taken."""
        over = self._deadline.over
        self.cut_short |= over
        return over

    def solve(self, model: Supplies, share: float = 1.0, start: Floats | None = None) -> tuple[Floats | None, int]:
        """The best solution found in this share of the time left, and the bound."""
        deadline = self._deadline.share(share)
        answer = solve_count(model, deadline, start)  # type: ignore[arg-type]
        self.cut_short |= deadline.over
        return answer

    def fullest_plan(self, network: Network, share: float = 1.0) -> tuple[Plan, int]:
        """The plan that leaves out fewest, and how many any plan must."""
        with self._planning(network, share) as (planner, deadline):
            search = planner.hold(LEFT_OUT, deadline)
        return network.plan(search.best.schedule), round(search.bound)

    def trial_plan(self, network: Network, left_out: int, share: float) -> Plan:
        """As `fullest_plan`, but it ends as soon as it leaves out only so many turns, and gives up sooner."""
        with self._planning(network, share) as (planner, deadline):
            search = planner.search(only(LEFT_OUT), _TRIAL)
            while not (search.over or deadline.over) and unplaced(network.plan(search.best.schedule)) > left_out:
                planner.minimise([search], deadline, rounds=1)
        return network.plan(search.best.schedule)

    @contextmanager
    def _planning(self, network: Network, share: float) -> Iterator[tuple[Planner, Deadline]]:
        deadline, planner = self._deadline.share(share), Planner(network, _ANY_TARGET, self._cores)
        try:
            if network.left_out(planner.pool.any_one).any():
                waiting = deadline.share(KERNELS)
                planner.kernels.wait(waiting)
                self.cut_short |= waiting.over
            yield planner, deadline
        finally:
            planner.kernels.give_up()
        self.cut_short |= deadline.over


def without_costs(problem: Problem) -> Problem:
    """Gates that differ only in cost are then alike, and share a commodity."""
    gates = (
        Gate(g.name, g.size, g.remote, allowed=g.allowed, barred=g.barred, parking_only=g.parking_only)
        for g in problem.gates
    )
    settings = replace(problem.settings, penalty_one_up=0, penalty_two_up=0, penalty_remote=0, tow_penalty=0)
    turns = tuple(replace(turn, priority=0) for turn in problem.turns)  # a count is of turns, whichever they are
    return replace(problem, gates=tuple(gates), turns=turns, settings=settings, preferences=(), transfers=())


def with_copies(problem: Problem, models: Iterable[int]) -> Problem:
    """With a new gate like each of these, after its own. No closure, neighbour or lane names a new one."""
    return replace(problem, gates=(*problem.gates, *(problem.gates[model] for model in models)))


def is_tangled(network: Network, scope: Scope) -> bool:
    """Neighbours and lanes tell gates apart, and may make the model too large to solve whole."""
    return bool(network.conflicts.n_rows) and count_arcs(network, scope.arcs) > tuning.TANGLED_ARCS


def has_peaks_first(network: Network, scope: Scope) -> bool:
    """Whether the busiest moments are worth a try before the whole model, or in its place."""
    quick = min(QUICK_ARCS, tuning.TANGLED_ARCS) if network.problem.neighbours else tuning.TANGLED_ARCS
    return count_arcs(network, scope.arcs) > quick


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
