"""The Changes sheet: the turns that have another gate than in the plan before, and why."""

from ..plan_report import PlanReport
from ..sheet import Field, Sheet

_FIELDS = (Field("Flight", 12), Field("Old gate", 12), Field("New gate", 12), Field("Reason", 90, wrap=True))


def sheet(report: PlanReport) -> Sheet:
    what = {
        "replan": "the re-plan changed",
        "move": "the move changed",
        "optimize": "the new plan changed, hand edits first",
    }
    note = f"What {what[report.command]}. A blank gate is no gate."
    nothing = (
        "The last run moved no turn and replaced no hand edit." if report.had_gate else "There was no plan before."
    )
    page = Sheet.headed("Changes", note if report.changes else nothing)
    page.main_table(_FIELDS, report.changes)
    return page
