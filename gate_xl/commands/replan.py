"""Re-plan: mends the plan that is there, keeping its hand edits, with the fewest moves."""

from ..domain.holds import holds
from ..domain.plan import Plan, current_plan, describe
from ..domain.problem import Problem
from ..intake.previous_plan import Earlier, Row, match_rows, read_earlier, shown_plan, with_corrections, with_late_tows
from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..parsing.names import GateNames
from ..report.plan_report import Change, PlanReport
from ..study.run import Restart
from .changes import GATE_GONE, of_replan, undone_edits
from .command import Command, Options
from .notices import notices, refuse_on_errors, unavoidable_warning
from .solving import solve, vetted

_CURRENT_CHANGED = "Its Current gate has been changed since the last run."


def replan(source: Source, options: Options) -> PlanReport:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings, replanning=True)
    problem, findings = reading.problem, notices(source, reading)
    shown, rows = shown_plan(problem, earlier, findings, replanning=True)
    before, edits = _starting_plan(problem, earlier, shown, rows), set(earlier.hand_edits)
    typed = {position: row for position, row in rows.items() if row in edits}
    refuse_on_errors(findings)
    if not any(before):
        fault = "There is no plan on Results and no Current gate to start from, so every gate was chosen afresh."
        findings.warn(reading.flights.sheet, "", fault, "")
    problem = with_corrections(problem, earlier, rows, before)
    problem, pins, arrived = holds(with_late_tows(problem, earlier, before), before)
    edited = frozenset(position for position in typed if shown[position] and shown[position] == before[position])
    outcome = solve(problem, Restart(before, pins, earlier.weights, earlier.ranges, edited=edited), None, options)
    plan = outcome.chosen.plan
    undone = undone_edits(problem, before, plan, edited)
    changes = of_replan(problem, before, plan, rows, undone)
    report = PlanReport("replan", problem, plan, findings, outcome, changes, arrived, before=before)
    report.had_gate = sum(bool(old or (p in rows and rows[p].gates)) for p, old in enumerate(before))
    report.by_hand = frozenset(p for p in typed if plan[p] == shown[p] and bool(plan[p]) == bool(typed[p].gates))
    report.undone = [*undone.values(), *_overtaken(problem, typed, shown, before, plan)]
    there = arrived | {position for position, turn in enumerate(problem.turns) if turn.begun}
    vetted(report, {p for p, pin in enumerate(pins) if pin or (p in there and plan[p] == before[p])})
    findings += [unavoidable_warning(reading.flights, problem, breach) for breach in report.breaches]
    return report


def _overtaken(problem: Problem, typed: dict[int, Row], shown: Plan, before: Plan, plan: Plan) -> list[Change]:
    """The hand edits that were lost before any planning."""
    return [
        Change(row.flight, row.route, describe(problem, plan[p]), _CURRENT_CHANGED if shown[p] else GATE_GONE)
        for p, row in sorted(typed.items())
        if row.gates and (not shown[p] or shown[p] not in (before[p], plan[p]))
    ]


def _starting_plan(problem: Problem, earlier: Earlier, shown: Plan, rows: dict[int, Row]) -> Plan:
    """Results, except where it has nothing to say or Current gate has been changed since it was written."""
    recorded, gates = match_rows(problem, earlier.recorded), GateNames(gate.name for gate in problem.gates)
    start = []
    for position, current in enumerate(current_plan(problem)):
        changed = current and position in recorded and (gates.find(recorded[position].current_gate),) != current
        start.append(current if changed or position not in rows else shown[position])
    return tuple(start)


REPLAN = Command(replan, "plan")
