"""Re-plan: mends the plan that is there, keeping its hand edits, with the fewest moves."""

from ..domain.plan import Plan, describe
from ..domain.problem import Problem
from ..intake.previous_plan import Row
from ..parsing.cells import Source
from ..report.plan_report import Change, PlanReport
from ..study.run import Restart
from .changes import GATE_GONE, of_replan, undone_edits
from .command import Command, Options
from .notices import unavoidable_warning
from .plan_in_hand import plan_in_hand
from .solving import solve, vetted

_CURRENT_CHANGED = "Its Current gate has been changed since the last run."


def replan(source: Source, options: Options) -> PlanReport:
    hand = plan_in_hand(source, options)
    problem, before, findings, earlier = hand.problem, hand.plan, hand.findings, hand.earlier
    if not any(before):
        fault = "There is no plan on Results and no Current gate to start from, so every gate was chosen afresh."
        findings.warn(hand.flights.sheet, "", fault, "")
    restart = Restart(before, hand.pins, earlier.weights, earlier.ranges, edited=hand.edited)
    outcome = solve(problem, restart, None, options)
    plan, typed = outcome.chosen.plan, hand.typed
    undone = undone_edits(problem, before, plan, hand.edited)
    changes = of_replan(problem, before, plan, hand.rows, undone)
    report = PlanReport("replan", problem, plan, findings, outcome, changes, hand.arrived, before=before)
    report.had_gate = hand.had_gate
    report.by_hand = frozenset(p for p in typed if plan[p] == hand.shown[p] and bool(plan[p]) == bool(typed[p].gates))
    report.undone = [*undone.values(), *_overtaken(problem, typed, hand.shown, before, plan)]
    there = hand.arrived | {position for position, turn in enumerate(problem.turns) if turn.begun}
    vetted(report, {p for p, pin in enumerate(hand.pins) if pin or (p in there and plan[p] == before[p])})
    findings += [unavoidable_warning(hand.flights, problem, breach) for breach in report.breaches]
    return report


def _overtaken(problem: Problem, typed: dict[int, Row], shown: Plan, before: Plan, plan: Plan) -> list[Change]:
    """The hand edits that were lost before any planning."""
    return [
        Change(row.flight, row.route, describe(problem, plan[p]), _CURRENT_CHANGED if shown[p] else GATE_GONE)
        for p, row in sorted(typed.items())
        if row.gates and (not shown[p] or shown[p] not in (before[p], plan[p]))
    ]


REPLAN = Command(replan, "plan")
