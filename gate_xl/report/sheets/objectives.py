"""The Objectives sheet: the chosen plan beside the extremes, and where its costs arise."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from math import fsum

from ...domain.problem import EACH_OBJECTIVE, OBJECTIVE_NAMES
from ...parsing.cells import Value
from ...study.outcome import Outcome, Solved, normalised
from ..figure_formats import CONFLICTS, COSTS, GAP, SCALED, SCALED_GAP, TENTHS, VARIANCE, WHOLE
from ..plan_report import COST_PARTS, PlanReport, Row
from ..sheet import LIGHT_BLUE, PALE, Area, Field, Rule, Sheet

_PLAN = Field("Plan", 20)
_PART_FIELDS = (
    Field("Turns", 9, WHOLE),
    Field("Arrival walk (pax·m)", 14, WHOLE),
    Field("Departure walk (pax·m)", 15, WHOLE),
    Field("Taxi-in (pax·min)", 12, WHOLE),
    Field("Taxi-out (pax·min)", 12, WHOLE),
    Field("Arrival gate cost", 11, "0.00"),
    Field("Departure gate cost", 11, "0.00"),
)
PLAN_FIELDS = (*COSTS, *SCALED, GAP, SCALED_GAP, VARIANCE, CONFLICTS)
FIELDS = (_PLAN, *PLAN_FIELDS, Field("Solve time (s)", 10, TENTHS))


def plan_figures(outcome: Outcome, solved: Solved, on_scale: bool = True) -> list[Value]:
    """Values for PLAN_FIELDS. `on_scale` is false for a plan whose cost is not a normalised sum."""
    scaled = normalised(solved.objectives, outcome.ranges)
    share = solved.cost - solved.bound if solved.gap and outcome.ranges and on_scale else None
    return [
        *solved.objectives,
        *map(scaled.get, EACH_OBJECTIVE),
        solved.gap,
        share,
        solved.idle_variance,
        solved.conflicts,
    ]


def hide_if_no_gap(page: Sheet, body: Area, fields: Sequence[Field]) -> None:
    column = fields.index(SCALED_GAP) + 1
    if not any((row, column) in page.cells for row in range(body.top, body.bottom + 1)):
        page.widths[column] = 0


def sheet(report: PlanReport, outcome: Outcome) -> Sheet:
    notes = ["Normalised, 0 is an objective's least value and 1 its worst among the single-objective plans."]
    if not outcome.alone:
        notes = ["The objectives were not minimised one by one: this run needed no more than the plan below."]
    page = Sheet.headed(
        "Objectives", *notes, "The gap is the most that a better plan could save, as a share of the plan's own cost."
    )
    plans = [(f"Least {OBJECTIVE_NAMES[k].lower()}", solved, False) for k, solved in outcome.alone.items()]
    plans += [("Equal weights", outcome.equal, True)] if outcome.equal else []
    if outcome.before_allowance and outcome.before_allowance is not outcome.chosen:
        plans.append(("Before the allowance", outcome.before_allowance, True))
    plans.append(("Chosen plan", outcome.chosen, True))
    body = page.section(
        "Plans compared",
        FIELDS,
        ([name, *plan_figures(outcome, solved, on_scale), solved.seconds] for name, solved, on_scale in plans),
    )
    page.rules.append(Rule(body._replace(top=body.bottom), "1=1", LIGHT_BLUE, bold=True))
    hide_if_no_gap(page, body, FIELDS)
    turns = [row for row in report.rows if not row["skipped"]]
    if any(classes := [turn["size_class"] for turn in turns]):
        sizes = [name for name in report.problem.scale if name in classes]
        _breakdown(page, "aircraft size", "Size", turns, classes, classes, sizes)
    nowhere = "(no gate)"
    arrival = [turn["gate"] or nowhere for turn in turns]
    departure = [turn["boarding_gate"] or turn["gate"] or nowhere for turn in turns]
    gates = [gate.name for gate in report.problem.gates] + [nowhere] * (nowhere in arrival)
    _breakdown(page, "gate", "Gate", turns, arrival, departure, gates)
    return page


def _breakdown(
    page: Sheet, by: str, header: str, turns: list[Row], arrival: list[str], departure: list[str], order: list[str]
) -> None:
    """A towed turn's departure costs count at its boarding gate."""
    inward, outward = defaultdict(list), defaultdict(list)
    for turn, first, last in zip(turns, arrival, departure, strict=True):
        inward[first].append(turn)
        outward[last].append(turn)
    parts = list(zip(COST_PARTS, cycle((inward, outward))))
    figures = [
        [len(inward[name]), *(fsum(turn[part] for turn in side[name]) for part, side in parts)] for name in order
    ]
    rows: list[list[Value]] = [[name, *own] for name, own in zip(order, figures, strict=True)]
    rows.append(["Total", *map(fsum, zip(*figures, strict=True))])
    body = page.section(f"The chosen plan by {by}", (_PLAN._replace(header=header), *_PART_FIELDS), rows)
    page.rules.append(Rule(body._replace(top=body.bottom), "1=1", PALE, bold=True))
