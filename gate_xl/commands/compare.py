"""Compare: plans every scenario with the same weights. It leaves the plan alone."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..domain.findings import Finding, Findings, InputError, refusal
from ..domain.problem import BASE, Problem
from ..intake.previous_plan import read_earlier
from ..intake.reader import in_order, read_problem, read_scenario_names
from ..intake.scenarios import MOST_SCENARIOS
from ..intake.settings import OPTION, setting_named
from ..parsing.cells import Source, quoted
from ..report.plan_report import PlanReport
from ..report.sheet_report import SheetReport
from ..report.sheets import scenarios as scenarios_report
from ..study import compare as compare_study
from ..study.weights import standing_weights
from .command import Command, Options
from .notices import own_sheets
from .solving import vetted


def compare(source: Source, options: Options) -> SheetReport:
    problems, findings = _read_scenarios(source, options.settings)
    weights, basis = standing_weights(problems[0], read_earlier(source).weights)
    for problem in problems[1:]:
        if problem.settings.weights != problems[0].settings.weights:
            fault = f"The scenario {quoted(problem.scenario)} has weights of its own, which are not used here."
            findings.warn("Settings", "", fault, "Only plans with the same weights can be compared.")
    outcomes = compare_study.compare(problems, weights, options.progress, options.stop, options.cores)
    reports = [
        vetted(PlanReport("optimize", problem, outcome.chosen.plan, [], outcome), set())
        for problem, outcome in zip(problems, outcomes, strict=True)
    ]
    return scenarios_report.report(reports, weights, basis, [*findings, *own_sheets(source, [scenarios_report.TITLE])])


def _read_scenarios(source: Source, settings: Mapping[str, Any]) -> tuple[list[Problem], Findings]:
    """Base first. Raises InputError with the faults of them all."""
    names = read_scenario_names(source)
    if len(names) - 1 > MOST_SCENARIOS:
        fault = f"There are {len(names) - 1} scenarios besides Base. The limit is {MOST_SCENARIOS}."
        raise refusal(fault, "Delete or merge some in the columns Only in scenario and Not in scenario.")
    findings, problems = Findings(), []
    others = {name: value for name, value in settings.items() if setting_named(name) != setting_named("Scenario")}
    if len(others) < len(settings):
        findings.warn(OPTION, "", "Scenario is not used: compare plans every scenario.", "")
    seen_in: dict[Finding, list[str]] = {}
    for name in names:
        try:
            reading = read_problem(source, {**others, "Scenario": name})
            problems.append(reading.problem)
            found = reading.warnings
        except InputError as error:
            found = error.problems
        for finding in found:
            seen_in.setdefault(finding, []).append(name)
    findings += [_naming(finding, where, names) for finding, where in seen_in.items()]
    if findings.errors:
        raise InputError(in_order(findings))
    return problems, Findings(in_order(findings))


def _naming(finding: Finding, where: list[str], names: list[str]) -> Finding:
    """A fault of Base is one of the workbook itself, unless Base alone has it."""
    if where == names or (BASE in where and len(where) > 1):
        return finding
    return replace(finding, fault=f"In scenario {', '.join(map(quoted, where))}: {finding.fault}")


COMPARE = Command(compare, "compare", scenarios_report.TITLE)
