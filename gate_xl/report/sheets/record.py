"""The hidden sheets that remember a run and an import, so that the planner's changes can be told from ours."""

from collections.abc import Mapping
from textwrap import shorten

from ...domain.problem import EACH_OBJECTIVE, OBJECTIVE_NAMES, Skipped, Triple
from ...intake.previous_plan import (
    GATE_COLUMNS,
    NOW_COLUMNS,
    RECORD_ROWS,
    REPLACED,
    STATE_ROW,
    TURNS_ROW,
    Earlier,
    Label,
    Row,
)
from ...intake.sheets import IMPORT_RECORD, MARK, RECORD
from ...parsing.cells import Value, text_of
from ...schedules.carry.entries import FILES_ROW, Entry, LastImport, Origin, as_rows
from ...schedules.carry.lines import time_value
from ...study.outcome import Outcome, Ranges
from ..figure_formats import time_field
from ..plan_report import PlanReport
from ..sheet import BODY, TITLE_ROW, Field, Sheet

_HEADERS = ("Flight", *GATE_COLUMNS, "Arrival", "Departure", "Current gate", "By hand", "Towed at")
_TIMES = ("Arrival", "Departure", "Towed at")
_LONGEST_CELL = 32_000  # characters, within Excel's limit
_LABEL_WIDTH, _WIDTH = 20, 14


def _weights_and_ranges(weights: Triple | None, ranges: Ranges) -> Sheet:
    page = Sheet(RECORD, hidden=True)
    bounds = [ranges.get(objective, (None, None)) for objective in EACH_OBJECTIVE]
    figures = zip(RECORD_ROWS, (weights or (None,) * len(EACH_OBJECTIVE), *zip(*bounds, strict=True)), strict=True)
    fields = (Field(f"{MARK} last run", _LABEL_WIDTH), *(Field(name, _WIDTH, "General") for name in OBJECTIVE_NAMES))
    page.table(1, fields, ([label, *values] for label, values in figures))
    return page


def after_import(earlier: Earlier, turns: Mapping[Row, Label], keeps_scale: bool) -> Sheet:
    """Says which turn on Flights each row of Results is now for. `turns` lacks the rows whose turn has gone."""
    page = _weights_and_ranges(earlier.weights, earlier.ranges if keeps_scale else {})
    page.write(STATE_ROW, 1, [[REPLACED]], BODY)
    if not turns:
        return page
    recorded, edits, rows = {row.identity: row for row in earlier.recorded}, set(earlier.hand_edits), []
    for row in (*earlier.shown, *earlier.dropped):
        flight, arrival, departure = row.on_results or row.label
        ours, now = recorded.get(row.identity, row), turns.get(row, Label("", None, None))
        gates = [*ours.gates, *[None] * (len(GATE_COLUMNS) - len(ours.gates))]
        facts = [ours.current_gate, "yes" if row in edits else None, _time(ours.towed_at)]
        rows.append([flight, *gates, _time(arrival), _time(departure), *facts, now.flight, *map(_time, now[1:])])
    page.table(TURNS_ROW, [Field(name, _WIDTH) for name in (*_HEADERS, *NOW_COLUMNS)], rows)
    return page


def _time(minute: int | None) -> str:
    return "" if minute is None else text_of(time_value(minute))


def import_record(entries: list[Entry], last: LastImport) -> Sheet:
    """The other hidden sheet: what the import knew of each row of Flights."""
    page = Sheet(IMPORT_RECORD, hidden=True)
    alone = (entry.shown for entry in entries if entry.origin in (Origin.FILE, Origin.UPDATE) and entry.is_one_sided)
    flights = " ".join(dict.fromkeys(leg.number for legs in alone for leg in legs if leg))
    page.write(TITLE_ROW, 1, [[f"{MARK} last import", shorten(flights, _LONGEST_CELL, placeholder="")]], BODY)
    page.write(FILES_ROW, 1, as_rows(entries, last))
    return page


def sheet(report: PlanReport, outcome: Outcome) -> Sheet:
    problem, page = report.problem, _weights_and_ranges(outcome.chosen.weights, outcome.ranges)
    turns = [None if isinstance(item, Skipped) else item for item in problem.listing]
    current = (None if position is None else problem.turns[position].current_gate for position in turns)
    rows = [
        [
            *(row[name] for name in ("flight", "gate", "parking_gate", "boarding_gate", "arrival", "departure")),
            None if gate is None else problem.gates[gate].name,
            "yes" if position in report.by_hand else None,
            None if position is None else _late_tow(report, position),
        ]
        for row, position, gate in zip(report.rows, turns, current, strict=True)
    ]
    names = [time_field(problem, name) if name in _TIMES else Field(name, _WIDTH) for name in _HEADERS]
    page.table(TURNS_ROW, names, rows)
    return page


def _late_tow(report: PlanReport, position: int) -> Value:
    minute, towed_to_park = report.problem.turns[position].tow_from, len(set(report.shown[position][:2])) > 1
    return report.problem.clock.moment(minute) if minute is not None and towed_to_park else None
