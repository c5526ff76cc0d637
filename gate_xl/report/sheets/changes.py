"""The Changes sheet: what a re-plan moved, or which hand edits a new plan replaced."""

from ..plan_report import PlanReport
from ..sheet import Field, Sheet

_FIELDS = (Field("Flight", 12), Field("Old gate", 12), Field("New gate", 12), Field("Reason", 90, wrap=True))


def sheet(report: PlanReport) -> Sheet:
    note = (
        "What the re-plan changed. A blank gate is no gate."
        if report.command == "replan"
        else "Hand edits on Results that the new plan has replaced."
    )
    page = Sheet.headed("Changes", note if report.changes else "The last run moved no turn and replaced no hand edit.")
    page.main_table(_FIELDS, report.changes)
    return page
