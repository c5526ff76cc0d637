"""The plan that Re-plan and Move start from: Results with its hand edits, and what has happened by Now."""

from dataclasses import dataclass

from ..domain.findings import Findings
from ..domain.holds import holds
from ..domain.plan import Plan, current_plan
from ..domain.problem import Problem
from ..intake.previous_plan import Earlier, Row, match_rows, read_earlier, shown_plan, with_corrections, with_late_tows
from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..parsing.names import GateNames
from ..parsing.table import Table
from .command import Options
from .notices import notices, refuse_on_errors


@dataclass
class PlanInHand:
    problem: Problem  # in which aircraft on the ground know their held gates
    flights: Table
    findings: Findings
    earlier: Earlier
    shown: Plan  # on Results
    plan: Plan  # the same, except where Current gate has more to say
    rows: dict[int, Row]  # of Results, by turn
    typed: dict[int, Row]  # those of them that are hand edits
    pins: Plan
    arrived: frozenset[int]

    @property
    def edited(self) -> frozenset[int]:
        """The turns whose gates in `plan` are hand edits."""
        return frozenset(p for p in self.typed if self.shown[p] and self.shown[p] == self.plan[p])

    @property
    def had_gate(self) -> int:
        return sum(bool(old or (p in self.rows and self.rows[p].gates)) for p, old in enumerate(self.plan))


def plan_in_hand(source: Source, options: Options) -> PlanInHand:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings, replanning=True)
    problem, findings = reading.problem, notices(source, reading)
    shown, rows = shown_plan(problem, earlier, findings, replanning=True)
    plan, edits = _starting_plan(problem, earlier, shown, rows), set(earlier.hand_edits)
    typed = {position: row for position, row in rows.items() if row in edits}
    refuse_on_errors(findings)
    problem = with_corrections(problem, earlier, rows, plan)
    problem, pins, arrived = holds(with_late_tows(problem, earlier, plan), plan)
    return PlanInHand(problem, reading.flights, findings, earlier, shown, plan, rows, typed, pins, arrived)


def _starting_plan(problem: Problem, earlier: Earlier, shown: Plan, rows: dict[int, Row]) -> Plan:
    """Results, except where it has nothing to say or Current gate has been changed since it was written."""
    recorded, gates = match_rows(problem, earlier.recorded), GateNames(gate.name for gate in problem.gates)
    start = []
    for position, current in enumerate(current_plan(problem)):
        changed = current and position in recorded and (gates.find(recorded[position].current_gate),) != current
        start.append(current if changed or position not in rows else shown[position])
    return tuple(start)
