"""The warnings that every command gives about a workbook."""

from collections.abc import Iterable

from ..domain.checker import Breach
from ..domain.findings import Finding, Findings, InputError
from ..domain.problem import Problem
from ..intake.reader import Reading, in_order
from ..intake.sheets import OUTPUTS, WHEN_NEEDED, output_name
from ..intake.standing import STANDING_AT
from ..parsing.cells import Source
from ..parsing.table import Table


def own_sheets(source: Source, titles: Iterable[str]) -> Findings:
    """Warns, the first time, of each sheet of the user's that has one of these names of ours."""
    findings = Findings()
    for title in titles:
        if (name := output_name(source, title)) != title and name not in source.names:
            findings.warn(title, "", f"This sheet is your own and is left alone. Ours is called “{name}”.", "")
    return findings


def notices(source: Source, reading: Reading) -> Findings:
    always_written = (title for title in OUTPUTS if title not in WHEN_NEEDED)
    findings, problem = Findings([*reading.warnings, *own_sheets(source, always_written)]), reading.problem
    if asked := problem.settings.gantt_step:
        from ..report.sheets.gantt import time_axis  # a check that writes nothing need not load the sheets

        if (step := time_axis(problem).step) != asked:
            too_fine = f"A Gantt step of {asked} min needs too many columns, so {step} min was used."
            findings.warn("Settings", "", too_fine, "")
    return findings


def refuse_on_errors(findings: Findings) -> None:
    if findings.errors:
        raise InputError(in_order(findings))


def unavoidable_warning(flights: Table, problem: Problem, breach: Breach) -> Finding:
    """A broken rule that only the apron can mend, at the cell that holds the turn."""
    turn = problem.turns[breach.stays[-1].turn]
    column = "Fixed gate" if turn.fixed_gate is not None else "Arrival" if turn.standing_at is None else STANDING_AT
    remedy = (
        "Fixed gates, and what has already happened, are not changed. Settle this on the apron, or change the gate."
    )
    return Finding("warning", flights.sheet, flights.address(turn.row, column), breach.text, remedy)
