"""Private. Optimize, check and re-plan, on any source of cells.

The ribbon, the worksheet functions, the command line and the Python API all come through here.
"""

import math
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..domain.checker import Breach
from ..domain.findings import FileError, Finding, Findings, InputError
from ..domain.holds import holds
from ..domain.plan import Plan, current_plan, describe
from ..domain.problem import Problem, Triple
from ..domain.reasons import move_reasons
from ..domain.words import count
from ..intake.previous_plan import Earlier, Row, match_rows, read_earlier, recorded_plan, shown_plan, with_late_tows
from ..intake.reader import Reading, in_order, read_problem
from ..intake.sheets import OUTPUTS, WHEN_NEEDED, output_name, output_names
from ..parsing.cells import Source
from ..parsing.names import GateNames
from ..report.plan_report import Change, PlanReport
from ..report.sheets.gantt import time_axis
from ..study.outcome import Outcome
from ..study.run import Restart, export_model, run
from ..study.timetable import Progress
from ..study.weights import weight_sets


@dataclass(frozen=True)
class Options:
    settings: Mapping[str, Any] = field(default_factory=dict)  # override the Settings sheet
    progress: Progress | None = None
    stop: threading.Event | None = None
    writes: bool = True  # whether the sheets will be rewritten, which puts Results back in Flights order
    pick: Triple | None = None  # a set of the study's weights, to use in place of the recommended one
    cores: int | None = None  # that solving may use; None for all of the machine's
    model_file: Path | None = None  # where to write the flow model, as .lp or .mps


def optimize(source: Source, options: Options) -> PlanReport:
    reading = read_problem(source, options.settings)
    problem, findings = reading.problem, _notices(source, reading)
    pick = None
    if options.pick:
        sets = weight_sets(problem.objectives, problem.settings.weight_step)
        pick = next((one for one in sets if math.dist(one, options.pick) < 1e-6), None)
        problem = replace(problem, settings=replace(problem.settings, weights=None if pick else options.pick))
    earlier = read_earlier(source)
    outcome = _solve(problem, None, pick, options)
    changes = _replaced_edits(problem, outcome.chosen.plan, earlier, findings)
    return vetted(PlanReport("optimize", problem, outcome.chosen.plan, findings, outcome, changes), set())


def check(source: Source, options: Options) -> PlanReport:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings)
    problem, findings = reading.problem, _notices(source, reading)
    if not earlier.shown:
        return PlanReport("check", problem, None, findings)
    plan, rows = shown_plan(problem, earlier, findings, replanning=False)
    _refuse_on_errors(findings)
    problem = with_late_tows(problem, earlier, plan)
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
        stay = breach.stays[-1]
        if optimised:  # point at the turn that was edited
            stay = next((s for s in breach.stays if plan[s.turn] != optimised[s.turn]), stay)
        place = results, f"B{places[stay.turn]}"
        if not options.writes and earlier.results and stay.turn in rows:
            place = earlier.results.sheet, earlier.results.address(rows[stay.turn].number, "Gate")
        findings.error(*place, breach.text, "Choose another gate, or re-plan.")
    report.findings = in_order(findings)
    return report


def replan(source: Source, options: Options) -> PlanReport:
    earlier = read_earlier(source)
    reading = read_problem(source, options.settings, replanning=True)
    problem, findings = reading.problem, _notices(source, reading)
    before, rows = _starting_plan(problem, earlier, findings)
    _refuse_on_errors(findings)
    if not any(before):
        fault = "There is no plan on Results and no Current gate to start from, so every gate was chosen afresh."
        findings.warn(reading.flights.sheet, "", fault, "")
    problem, pins, arrived = holds(with_late_tows(problem, earlier, before), before)
    outcome = _solve(problem, Restart(before, pins, earlier.weights, earlier.ranges), None, options)
    plan = outcome.chosen.plan
    report = PlanReport("replan", problem, plan, findings, outcome, _moves(problem, before, plan, rows), arrived)
    edits = set(earlier.hand_edits)
    report.by_hand = frozenset(p for p, row in rows.items() if row in edits and row.says(problem, plan[p]))
    vetted(report, {p for p, pin in enumerate(pins) if pin or (p in arrived and plan[p] == before[p])})
    findings += [_pinned_breach(reading, breach) for breach in report.breaches]
    return report


def _solve(problem: Problem, restart: Restart | None, pick: Triple | None, options: Options) -> Outcome:
    outcome = run(problem, restart, options.progress, options.stop, pick, options.cores)
    if options.model_file:
        try:
            export_model(problem, restart, outcome, options.model_file)
        except OSError as error:
            raise FileError(f"The model could not be written to {options.model_file}: {error.strerror}.") from error
    return outcome


def own_sheets(source: Source, titles: Iterable[str]) -> Findings:
    """Warns, the first time, of each sheet of the user's that has one of these names of ours."""
    findings = Findings()
    for title in titles:
        if (name := output_name(source, title)) != title and name not in source.names:
            findings.warn(title, "", f"This sheet is your own and is left alone. Ours is called “{name}”.", "")
    return findings


def _notices(source: Source, reading: Reading) -> Findings:
    always_written = (title for title in OUTPUTS if title not in WHEN_NEEDED)
    findings, problem = Findings([*reading.warnings, *own_sheets(source, always_written)]), reading.problem
    if (asked := problem.settings.gantt_step) and (step := time_axis(problem).step) != asked:
        findings.warn(
            "Settings", "", f"A Gantt step of {asked} min needs too many columns, so {step} min was used.", ""
        )
    return findings


def _refuse_on_errors(findings: Findings) -> None:
    if findings.errors:
        raise InputError(in_order(findings))


def vetted(report: PlanReport, pinned: set[int]) -> PlanReport:
    """No plan leaves here unchecked. Only stays that could not be moved may break a rule."""
    for breach in report.breaches:
        begun = {stay.turn for stay in breach.stays if stay.parts[0] < len(report.problem.turns[stay.turn].held)}
        if breach.rule == "Now" or not breach.turns <= pinned | begun:
            raise RuntimeError(f"The plan failed its check and was not written: {breach.text}")
    return report


def _pinned_breach(reading: Reading, breach: Breach) -> Finding:
    turn = reading.problem.turns[breach.stays[-1].turn]
    cell = reading.flights.address(turn.row, "Arrival" if turn.fixed_gate is None else "Fixed gate")
    remedy = "Fixed gates, and what has happened by Now, are not changed. Settle this on the apron, or change the gate."
    return Finding("warning", reading.flights.sheet, cell, breach.text, remedy)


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


def _starting_plan(problem: Problem, earlier: Earlier, findings: Findings) -> tuple[Plan, dict[int, Row]]:
    """Results, except where it has nothing to say or Current gate has been changed since it was written."""
    shown, rows = shown_plan(problem, earlier, findings, replanning=True)
    recorded, gates = match_rows(problem, earlier.recorded), GateNames(gate.name for gate in problem.gates)
    start = []
    for position, current in enumerate(current_plan(problem)):
        changed = current and position in recorded and (gates.find(recorded[position].current_gate),) != current
        start.append(current if changed or position not in rows else shown[position])
    return tuple(start), rows


def _moves(problem: Problem, before: Plan, after: Plan, rows: Mapping[int, Row]) -> list[Change]:
    reasons, changes = move_reasons(problem, before, after), []
    for position, (turn, old, new) in enumerate(zip(problem.turns, before, after, strict=True)):
        gone = rows[position].route if position in rows and not old else ""
        if gone or (old != new and any(before)):
            reason = reasons.get(position) or (
                "Its gate is no longer on the Gates sheet." if gone else "It had no gate."
            )
            changes.append(Change(turn.flight, describe(problem, old) or gone, describe(problem, new), reason))
    return changes


COMMANDS = {"optimize": optimize, "check": check, "replan": replan}
