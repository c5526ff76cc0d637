"""The hidden sheet that remembers a run, so that hand edits can be told from our own plan."""

from ...domain.problem import EACH_OBJECTIVE, OBJECTIVE_NAMES, Skipped, Triple
from ...intake.previous_plan import GATE_COLUMNS, RECORD_ROWS, REPLACED, STATE_ROW, TURNS_ROW
from ...intake.sheets import MARK, RECORD
from ...parsing.cells import Value
from ...study.outcome import Outcome, Ranges
from ..figure_formats import time_field
from ..plan_report import PlanReport, plain_rows
from ..sheet import BODY, Field, Sheet

_HEADERS = ("Flight", *GATE_COLUMNS, "Arrival", "Departure", "Current gate", "By hand", "Towed at")
_TIMES = ("Arrival", "Departure", "Towed at")
_LABEL_WIDTH, _WIDTH = 20, 14


def _weights_and_ranges(weights: Triple | None, ranges: Ranges) -> Sheet:
    page = Sheet(RECORD, hidden=True)
    bounds = [ranges.get(objective, (None, None)) for objective in EACH_OBJECTIVE]
    figures = zip(RECORD_ROWS, (weights or (None,) * len(EACH_OBJECTIVE), *zip(*bounds, strict=True)), strict=True)
    fields = (Field(f"{MARK} last run", _LABEL_WIDTH), *(Field(name, _WIDTH, "General") for name in OBJECTIVE_NAMES))
    page.table(1, fields, ([label, *values] for label, values in figures))
    return page


def after_import(weights: Triple | None) -> Sheet:
    """Says that the plan on Results is of other turns than those on Flights."""
    page = _weights_and_ranges(weights, {})
    page.write(STATE_ROW, 1, [[REPLACED]], BODY)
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
    names = [time_field(problem, name) if name in _TIMES else Field(name, _WIDTH) for name in _HEADERS]
    page.table(TURNS_ROW, names, plain_rows(table))
    return page


def _late_tow(report: PlanReport, position: int) -> Value:
    minute, towed_to_park = report.problem.turns[position].tow_from, len(set(report.shown[position][:2])) > 1
    return report.problem.clock.moment(minute) if minute is not None and towed_to_park else None
