"""Check: judges the inputs, and the plan on Results with its hand edits."""

from ..domain.checker import is_unavoidable
from ..intake.previous_plan import read_earlier, recorded_plan, shown_plan, with_corrections, with_late_tows
from ..intake.reader import in_order, read_problem
from ..intake.sheets import output_names
from ..parsing.cells import Source
from ..report.plan_report import PlanReport
from .command import Command, Options
from .notices import notices, refuse_on_errors, unavoidable_warning


def check(source: Source, options: Options) -> PlanReport:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings)
    problem, findings = reading.problem, notices(source, reading)
    if not earlier.shown:
        return PlanReport("check", problem, None, findings)
    plan, rows = shown_plan(problem, earlier, findings, replanning=False)
    refuse_on_errors(findings)
    problem = with_late_tows(with_corrections(problem, earlier, rows, plan), earlier, plan)
    for position, turn in enumerate(problem.turns):
        if position not in rows:
            cell = reading.flights.address(turn.row, "Flight")
            findings.warn(
                reading.flights.sheet, cell, f"{turn.flight} is not on Results, so it has no gate.", "Re-plan."
            )
    optimised = recorded_plan(problem, earlier) if earlier.recorded else None
    report = PlanReport("check", problem, plan, findings, optimised=optimised, last_weights=earlier.weights)
    places = {position: number for number, position in enumerate(problem.listing, 2) if isinstance(position, int)}
    results = output_names(source)["Results"]
    for breach in report.breaches:
        if is_unavoidable(problem, breach):
            findings.append(unavoidable_warning(reading.flights, problem, breach))
            continue
        stay = breach.stays[-1]
        if optimised:  # point at the turn that was edited
            stay = next((s for s in breach.stays if plan[s.turn] != optimised[s.turn]), stay)
        place = results, f"B{places[stay.turn]}"
        if not options.writes and earlier.results and stay.turn in rows:
            place = earlier.results.sheet, earlier.results.address(rows[stay.turn].number, "Gate")
        findings.error(*place, breach.text, "Choose another gate, or re-plan.")
    report.findings = in_order(findings)
    return report


CHECK = Command(check)
