"""What --json prints."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from ..domain.findings import Finding
from ..domain.metrics import idle_variance
from ..domain.plan import PART_NAMES, unplaced
from ..domain.problem import BASE, OBJECTIVES, Skipped, Triple
from ..domain.sides import bused_sides
from .plan_report import PlanReport


def named(figures: Triple) -> dict[str, float]:
    return dict(zip(OBJECTIVES, figures, strict=True))


def _problems(findings: Sequence[Finding]) -> list[dict[str, str]]:
    return [{"level": f.level, "sheet": f.sheet, "cell": f.cell, "message": f.message} for f in findings]


def answer_json(facts: dict[str, Any], findings: Sequence[Finding], output: Path | None) -> dict[str, Any]:
    return facts | {"problems": _problems(findings), "output": str(output) if output else None}


def as_json(report: PlanReport | None, findings: Sequence[Finding], output: Path | None) -> dict[str, Any]:
    if report is None:
        return {"status": "invalid", "problems": _problems(findings)}
    outcome, plan = report.outcome, report.plan
    found = {
        "status": report.status,
        "scenario": report.problem.scenario or BASE,
        "gap": outcome.chosen.gap if outcome else None,
        "unplaced": None if plan is None else unplaced(plan),
        "weights": named(report.weights) if report.weights else None,
        "objectives": None if plan is None else named(report.objectives),
        "ranges": {OBJECTIVES[k]: list(bounds) for k, bounds in outcome.ranges.items()} if outcome else {},
        "idle_variance": None if plan is None else idle_variance(report.problem, plan),
        "expected_conflicts": None if plan is None else report.conflicts,
        "usual_gates": None if plan is None or not report.regularity.of else report.regularity._asdict(),
        "interrupted": bool(outcome and outcome.interrupted),
        "ended": outcome.ending.value if outcome else None,
        "study_cut": bool(outcome and outcome.study_cut),
        "assignments": [] if plan is None else [_assignment(report, item) for item in report.problem.listing],
        "study": [
            {
                "weights": named(solved.weights),
                "objectives": named(solved.objectives),
                "gap": solved.gap,
                "idle_variance": solved.idle_variance,
                "expected_conflicts": solved.conflicts,
                "cluster": solved.cluster,
            }
            for solved in (outcome.sweep if outcome else ())
        ],
    }
    if plan is not None and report.problem.transfers:
        late, hopeless, everyone, _ = report.transfers.at_risk
        found["transfers"] = {"passengers": everyone, "at_risk": late, "unavoidable": hopeless}
    if report.mends or report.had_gate:
        found["changes"] = report.moved
        found["moves"] = [
            {"flight": change.flight, "from": change.old or None, "to": change.new or None, "reason": change.reason}
            for change in report.changes
        ]
    if report.mends:
        found["edits_undone"] = [
            {"flight": edit.flight, "gate": edit.old, "reason": edit.reason} for edit in report.undone
        ]
    return answer_json(found, findings, output)


def _assignment(report: PlanReport, item: int | Skipped) -> dict[str, Any]:
    if isinstance(item, Skipped):
        return {"flight": item.flight, "gate": None}
    problem, turn = report.problem, report.problem.turns[item]
    gates = [problem.gates[gate].name for gate in report.shown[item]]
    assignment: dict[str, Any] = {"flight": turn.flight, "gate": gates[0] if gates else None}
    if problem.has_terminals:
        assignment["by_bus"] = bused_sides(problem, turn, report.shown[item]) or None
    if len(gates) > 1:
        moments = [(problem.clock.moment(minute), minute) for minute in problem.part_times(turn)]
        times = [
            m.isoformat("T", "minutes") if isinstance(m, datetime) else problem.clock.text(minute)
            for m, minute in moments
        ]
        assignment["parts"] = [
            {"part": name, "gate": gates[part], "from": times[part], "to": times[part + 1]}
            for part, name in enumerate(("standing", *PART_NAMES[1:]) if turn.overnight else PART_NAMES)
            if part in turn.own_gate_parts
        ]
    return assignment
