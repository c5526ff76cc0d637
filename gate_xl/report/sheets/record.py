"""The hidden sheet that remembers a run, so that hand edits can be told from our own plan."""

from ...domain.problem import OBJECTIVE_NAMES, Skipped, Triple
from ...intake.previous_plan import GATE_COLUMNS, RECORD_ROWS, REPLACED
from ...intake.sheets import MARK, RECORD
from ...parsing.cells import Value
from ...study.outcome import Outcome, Ranges
from ..figure_formats import time_field
from ..plan_report import PlanReport, plain_rows
from ..sheet import BODY, Field, Sheet


def _weights_and_ranges(weights: Triple | None, ranges: Ranges) -> Sheet:
    page = Sheet(RECORD, hidden=True)
    bounds = [ranges.get(objective, (None, None)) for objective in range(3)]
    figures = zip(RECORD_ROWS, (weights or (None,) * 3, *zip(*bounds, strict=True)), strict=True)
    fields = (Field(f"{MARK} last run", 20), *(Field(name, 14, "General") for name in OBJECTIVE_NAMES))
    page.table(1, fields, ([label, *values] for label, values in figures))
    return page


def after_import(weights: Triple | None) -> Sheet:
    """Says that the plan on Results is of other turns than those on Flights."""
    page = _weights_and_ranges(weights, {})
    page.write(5, 1, [[REPLACED]], BODY)
    return page


def sheet(report: PlanReport, outcome: Outcome) -> Sheet:
    problem, page = report.problem, _weights_and_ranges(outcome.chosen.weights, outcome.ranges)
    turns = [None if isinstance(item, Skipped) else item for item in problem.listing]
    current = (None if position is None else problem.turns[position].current_gate for position in turns)
    table = report.turns[["flight", "gate", "parking_gate", "boarding_gate", "arrival", "departure"]].assign(
        current=[None if gate is None else problem.gates[gate].name for gate in current],
        by_hand=["yes" if position in report.by_hand else None for position in turns],
        towed_at=[None if position is None else _late_tow(report, position) for position in turns],
    )
    names = [Field(name, 14) for name in ("Flight", *GATE_COLUMNS, "Current gate", "By hand")]
    names[4:4] = (time_field(problem, name) for name in ("Arrival", "Departure"))
    names.append(time_field(problem, "Towed at"))
    page.table(6, names, plain_rows(table))
    return page


def _late_tow(report: PlanReport, position: int) -> Value:
    minute, towed_to_park = report.problem.turns[position].tow_from, len(set(report.shown[position][:2])) > 1
    return report.problem.clock.moment(minute) if minute is not None and towed_to_park else None
