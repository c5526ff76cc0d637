"""A scenario's figures, and which of their differences from Base are more than the gaps could explain."""

from collections.abc import Callable
from typing import NamedTuple

from ..domain.plan import tows, unplaced
from ..study.weights import on_scale
from .plan_report import PlanReport


class Figures(NamedTuple):
    """None where the workbook has no data for it."""

    left_out: float | None
    walk: float | None
    taxi: float | None
    contact_share: float | None
    tows: float | None
    conflicts: float | None


class Measure(NamedTuple):
    name: str
    step: float  # as it is printed; a smaller difference is none
    text: Callable[[float], str]
    objective: int | None = None


MEASURES = (
    Measure("turns without a gate", 1, "{:,.0f}".format),
    Measure("walk per passenger", 1, "{:,.0f} m".format, 0),
    Measure("taxi per passenger", 0.1, "{:,.1f} min".format, 1),
    Measure("contact share", 0.001, "{:.1%}".format),
    Measure("tows", 1, "{:,.0f}".format),
    Measure("expected conflicts", 0.1, "{:,.1f}".format),
)


def figures(report: PlanReport) -> Figures:
    problem, plan = report.problem, report.shown
    walk, taxi, contact_share = report.served
    walk, taxi = (figure if k in problem.objectives else None for k, figure in enumerate((walk, taxi)))
    return Figures(unplaced(plan), walk, taxi, contact_share, sum(map(tows, plan)), report.conflicts)


def _doubt(report: PlanReport, measure: Measure, figure: float) -> float:
    """How far a better plan could move this figure. The whole gap might fall on one objective."""
    assert report.outcome
    outcome, chosen = report.outcome, report.outcome.before_allowance or report.outcome.chosen
    if measure is MEASURES[0]:
        return figure - outcome.least_left_out
    if (k := measure.objective) is not None and (
        part := on_scale(chosen.weights, outcome.ranges)[k] * chosen.objectives[k]
    ):
        return figure * chosen.gap * chosen.cost / part
    return figure * chosen.gap


def differences(base: PlanReport, other: PlanReport) -> list[float | None]:
    """For each of MEASURES, as printed. None if it is within the gaps, and 0 if there is none to tell."""
    found: list[float | None] = []
    for measure, old, new in zip(MEASURES, figures(base), figures(other), strict=True):
        if old is None or new is None or measure.text(old) == measure.text(new):
            found.append(0.0)
        elif abs(new - old) <= _doubt(base, measure, old) + _doubt(other, measure, new):
            found.append(None)
        else:
            found.append((round(new / measure.step) - round(old / measure.step)) * measure.step)
    return found
