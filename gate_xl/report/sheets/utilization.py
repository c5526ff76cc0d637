"""The Utilization sheet."""

from ..figure_formats import SHARE, WHOLE, day_text
from ..plan_report import PlanReport, plain_rows
from ..sheet import Area, Chart, Field, Sheet

FIELDS = (
    Field("Gate", 10),
    Field("Turns", 8, WHOLE),
    Field("Occupied (min)", 10, WHOLE),
    Field("Absolute utilisation", 11, SHARE),
    Field("Relative utilisation", 11, SHARE),
)


def sheet(report: PlanReport) -> Sheet:
    page = Sheet.headed(
        "Utilization",
        f"Shares of the day, {day_text(report.problem)}.",
        "Absolute counts the time that an aircraft is at the gate. Relative adds the buffers.",
    )
    body = page.table(5, FIELDS, plain_rows(report.gates))
    gates, size = body._replace(right=1), (560 if len(report.problem.gates) <= 40 else 880, 190)
    turns, shares = Area(5, 2, body.bottom, 2), Area(5, 4, body.bottom, 5)
    page.charts = [
        Chart("column", "Turns per gate", "Gate", "Turns", gates, turns, (6, 7), "General", size=size),
        Chart(
            "column",
            "Utilisation per gate",
            "Gate",
            "Share of the day",
            gates,
            shares,
            (21, 7),
            SHARE,
            size=size,
            y_scale=(0, 1),
        ),
    ]
    page.widths[6], page.frozen = 3, (5, 0)
    return page
