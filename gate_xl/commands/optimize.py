"""Optimize: plans the gates afresh."""

import math
from dataclasses import replace

from ..domain.findings import Findings
from ..domain.plan import Plan, describe
from ..domain.problem import Problem
from ..domain.words import count
from ..intake.previous_plan import Earlier, match_rows, read_earlier
from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..report.plan_report import Change, PlanReport
from ..study.weights import weight_sets
from .command import Command, Options
from .notices import notices
from .solving import solve, unavoidable_warning, vetted


def optimize(source: Source, options: Options) -> PlanReport:
    reading = read_problem(source, options.settings)
    problem, findings = reading.problem, notices(source, reading)
    pick = None
    if options.pick:
        sets = weight_sets(problem.objectives, problem.settings.weight_step)
        pick = next((one for one in sets if math.dist(one, options.pick) < 1e-6), None)
        problem = replace(problem, settings=replace(problem.settings, weights=None if pick else options.pick))
    earlier = read_earlier(source)
    outcome = solve(problem, None, pick, options)
    changes = _replaced_edits(problem, outcome.chosen.plan, earlier, findings)
    report = vetted(PlanReport("optimize", problem, outcome.chosen.plan, findings, outcome, changes))
    findings += [unavoidable_warning(reading.flights, problem, breach) for breach in report.breaches]
    return report


def _replaced_edits(problem: Problem, plan: Plan, earlier: Earlier, findings: Findings) -> list[Change]:
    edits = earlier.hand_edits
    if not edits or not earlier.results:
        return []
    turn_of = {row: p for p, row in match_rows(problem, earlier.shown).items()}
    changes = []
    for row in edits:
        new = plan[turn_of[row]] if row in turn_of else ()
        kept = (
            "The new plan agrees with this hand edit."
            if row.says(problem, new)
            else "Hand edit replaced. To keep it, make it the Fixed gate."
        )
        changes.append(Change(row.flight, row.route, describe(problem, new), kept))
    fault = f"{count(len(edits), 'hand edit was', 'hand edits were')} replaced by the new plan; Changes lists them."
    findings.warn(earlier.results.sheet, "", fault, "To keep hand edits, re-plan instead, or use Fixed gate.")
    return changes


OPTIMIZE = Command(optimize, "plan")
