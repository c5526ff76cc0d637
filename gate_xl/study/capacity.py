"""How many gates a schedule needs: the fewest of those there are, and the fewest to add."""

import threading
from dataclasses import dataclass, replace

from ..domain.checker import check_plan, is_unavoidable
from ..domain.plan import Plan, unplaced
from ..domain.problem import BOARDING, DEBOARDING, Gate, Problem
from ..domain.sides import Side, bridge_columns, bused_sides, side_kind
from ..solver.greedy import with_no_aircraft_stuck
from .counting import Budget, Count, with_copies, without_costs
from .fewest_gates import fewest_needed
from .new_gates import fewest_to_add
from .timetable import CONTACT_PLAN, Progress, Timetable


@dataclass(frozen=True)
class Capacity:
    problem: Problem
    left_out: int  # of the fullest plan found for today's gates
    least_left_out: int  # proven
    needed: Count
    to_add: Count
    contact_to_add: Count
    interrupted: bool
    cut_short: bool  # whether the clock ended any of the search. If not, more time would change nothing.

    @property
    def needed_is_proven(self) -> bool:
        """If a fuller plan may exist, it may need more gates."""
        return self.needed.proven and self.left_out <= self.least_left_out

    @property
    def fit_nowhere(self) -> list[int]:
        return _without_a_gate(self.to_add.plan)

    @property
    def no_contact(self) -> list[int]:
        """The turns that some gate takes, but no contact gate."""
        return [position for position in _without_a_gate(self.contact_to_add.plan) if self.to_add.plan[position]]


def _without_a_gate(plan: Plan) -> list[int]:
    return [position for position, place in enumerate(plan) if not place]


def capacity(
    problem: Problem, progress: Progress | None = None, stop: threading.Event | None = None, cores: int | None = None
) -> Capacity:
    timetable, free = Timetable(problem.settings.time_limit, False, progress, stop), without_costs(problem)
    stages = ("Placing turns", "Counting the gates needed", "Counting gates to add", "Counting contact gates to add")

    budgets: list[Budget] = []

    def begin(stage: int) -> Budget:
        timetable.enter(stages[stage], stage / len(stages))
        budgets.append(Budget(timetable.one_of(len(stages) - stage), cores))
        return budgets[-1]

    plan, least = begin(0).fullest_plan(with_no_aircraft_stuck(free))
    needed = fewest_needed(free, plan, begin(1))
    to_add = fewest_to_add(free, plan, least, list(range(len(problem.gates))), begin(2))
    contact = [position for position, gate in enumerate(problem.gates) if not gate.remote and not gate.parking_only]
    if len(contact) == len(problem.gates) and not problem.has_buses:
        contact_to_add = to_add
    else:
        no_buses, budget = without_costs(_without_buses(problem)), begin(3)
        start, bound = budget.fullest_plan(with_no_aircraft_stuck(no_buses), CONTACT_PLAN)
        contact_to_add = fewest_to_add(no_buses, start, bound, contact, budget)
    cut_short = any(budget.cut_short for budget in budgets)
    answer = Capacity(problem, unplaced(plan), least, needed, to_add, contact_to_add, timetable.interrupted, cut_short)
    _vet(answer)
    return answer


def _without_buses(problem: Problem) -> Problem:
    """What a bridge serves becomes all that its gate allows. A remote gate only parks."""
    columns, turns = bridge_columns(problem), problem.turns
    if not problem.has_terminals:
        return replace(problem, gates=tuple(map(_parking_if_remote, problem.gates)))
    served = [dict(gate.allowed) for gate in problem.gates]
    for side, column in ((DEBOARDING, "Arrival bridge "), (BOARDING, "Departure bridge ")):  # no header ends in a space
        kinds = [repr(side_kind(turn, side, columns)) for turn in turns]
        examples = dict(zip(kinds, turns, strict=True))
        for gate, allowed in zip(problem.gates, served, strict=True):
            if not (gate.remote or gate.parking_only):
                allowed[column] = frozenset(kind for kind, one in examples.items() if not Side(one, side, gate).bused)
        turns = tuple(replace(t, traits={**t.traits, column: kind}) for t, kind in zip(turns, kinds, strict=True))
    gates = (replace(gate, allowed=allowed) for gate, allowed in zip(problem.gates, served, strict=True))
    return replace(problem, gates=tuple(map(_parking_if_remote, gates)), turns=turns)


def _parking_if_remote(gate: Gate) -> Gate:
    """Under the rules that bind parking there."""
    if not gate.remote or gate.parking_only:
        return gate
    allowed, barred = ({k: v for k, v in rules.items() if k == "Aircraft"} for rules in (gate.allowed, gate.barred))
    return replace(gate, parking_only=True, allowed=allowed, barred=barred)


def _faults(problem: Problem, plan: Plan) -> list[str]:
    return [breach.text for breach in check_plan(problem, plan) if not is_unavoidable(problem, breach)]


def _vet(answer: Capacity) -> None:
    """Each count's plan faces the checker, with the workbook's own gates and copies of them."""
    problem, needed = answer.problem, answer.needed
    faults = _faults(problem, needed.plan)
    if unplaced(needed.plan) > answer.left_out or {g for place in needed.plan for g in place} != set(needed.gates):
        faults.append("It does not do the job with the gates that it names.")
    for count in (answer.to_add, answer.contact_to_add):
        larger = with_copies(problem, count.gates)
        faults += _faults(larger, count.plan)
    for turn, place in zip(problem.turns, answer.contact_to_add.plan, strict=True):
        if turn.fixed_gate is None and turn.standing_at is None and bused_sides(larger, turn, place):
            faults.append(f"{turn.flight} goes by bus.")
    if faults:
        raise RuntimeError(f"A plan behind these counts failed its check: {faults[0]}")
