"""Re-plan: mends the plan that is there, with the fewest moves."""

from ..domain.findings import Findings
from ..domain.holds import holds
from ..domain.plan import Plan, current_plan
from ..domain.problem import Problem
from ..intake.previous_plan import Earlier, Row, match_rows, read_earlier, shown_plan, with_corrections, with_late_tows
from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..parsing.names import GateNames
from ..report.plan_report import PlanReport
from ..study.run import Restart
from .changes import of_replan
from .command import Command, Options
from .notices import notices, refuse_on_errors
from .solving import solve, unavoidable_warning, vetted


def replan(source: Source, options: Options) -> PlanReport:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings, replanning=True)
    problem, findings = reading.problem, notices(source, reading)
    before, rows = _starting_plan(problem, earlier, findings)
    refuse_on_errors(findings)
    if not any(before):
        fault = "There is no plan on Results and no Current gate to start from, so every gate was chosen afresh."
        findings.warn(reading.flights.sheet, "", fault, "")
    problem = with_corrections(problem, earlier, rows, before)
    problem, pins, arrived = holds(with_late_tows(problem, earlier, before), before)
    outcome = solve(problem, Restart(before, pins, earlier.weights, earlier.ranges), None, options)
    plan = outcome.chosen.plan
    report = PlanReport("replan", problem, plan, findings, outcome, of_replan(problem, before, plan, rows), arrived)
    report.had_gate = sum(bool(old or (p in rows and rows[p].gates)) for p, old in enumerate(before))
    edits = set(earlier.hand_edits)
    report.by_hand = frozenset(p for p, row in rows.items() if row in edits and row.says(problem, plan[p]))
    vetted(report, {p for p, pin in enumerate(pins) if pin or (p in arrived and plan[p] == before[p])})
    findings += [unavoidable_warning(reading.flights, problem, breach) for breach in report.breaches]
    return report


def _starting_plan(problem: Problem, earlier: Earlier, findings: Findings) -> tuple[Plan, dict[int, Row]]:
    """Results, except where it has nothing to say or Current gate has been changed since it was written."""
    shown, rows = shown_plan(problem, earlier, findings, replanning=True)
    recorded, gates = match_rows(problem, earlier.recorded), GateNames(gate.name for gate in problem.gates)
    start = []
    for position, current in enumerate(current_plan(problem)):
        changed = current and position in recorded and (gates.find(recorded[position].current_gate),) != current
        start.append(current if changed or position not in rows else shown[position])
    return tuple(start), rows


REPLAN = Command(replan, "plan")
