"""Optimize: plans the gates afresh."""

import math
from dataclasses import replace

from ..intake.previous_plan import read_earlier
from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..report.plan_report import PlanReport
from ..study.weights import weight_sets
from .changes import of_fresh_plan
from .command import Command, Options
from .notices import notices, unavoidable_warning
from .solving import solve, vetted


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
    changes, had_gate = of_fresh_plan(problem, outcome.chosen.plan, earlier, findings)
    report = vetted(PlanReport("optimize", problem, outcome.chosen.plan, findings, outcome, changes, had_gate=had_gate))
    findings += [unavoidable_warning(reading.flights, problem, breach) for breach in report.breaches]
    return report


OPTIMIZE = Command(optimize, "plan")
