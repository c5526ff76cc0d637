"""The Utilization sheet."""

from ...domain.metrics import utilisation
from ..figure_formats import SHARE, WHOLE, day_text
from ..plan_report import PlanReport
from ..sheet import Chart, Field, Sheet

_CHART_SIZE, _WIDE_CHART_SIZE = (560, 190), (880, 190)  # points
_MANY_GATES = 40  # more than this need the wide chart
_CHART_ROWS = 15
_GAP_WIDTH = 3  # of the column between the table and the charts
_TURNS, _ABSOLUTE = Field("Turns", 8, WHOLE), Field("Absolute utilisation", 11, SHARE)
FIELDS = (
    Field("Gate", 10),
    _TURNS,
    Field("Occupied (min)", 10, WHOLE),
    _ABSOLUTE,
    Field("Relative utilisation", 11, SHARE),
)


def sheet(report: PlanReport) -> Sheet:
    page = Sheet.headed(
        "Utilization",
        f"Shares of the day, {day_text(report.problem)}.",
        "Absolute counts the time that an aircraft is at the gate. Relative adds the buffers.",
    )
    uses = zip(report.problem.gates, utilisation(report.problem, report.shown), strict=True)
    body = page.main_table(FIELDS, [[gate.name, *use] for gate, use in uses])
    gates, figures = body._replace(right=1), body._replace(top=body.top - 1)
    turns = figures._replace(left=FIELDS.index(_TURNS) + 1, right=FIELDS.index(_TURNS) + 1)
    shares = figures._replace(left=FIELDS.index(_ABSOLUTE) + 1)
    size = _CHART_SIZE if len(report.problem.gates) <= _MANY_GATES else _WIDE_CHART_SIZE
    gap = body.right + 1
    upper, lower = (body.top, gap + 1), (body.top + _CHART_ROWS, gap + 1)
    by_share = Chart("column", "Utilisation per gate", "Gate", "Share of the day", gates, shares, lower, SHARE)
    page.charts = [
        Chart("column", "Turns per gate", "Gate", "Turns", gates, turns, upper, size=size),
        by_share._replace(size=size, y_scale=(0, 1)),
    ]
    page.widths[gap] = _GAP_WIDTH
    return page
