"""The warnings that every command gives about a workbook."""

from collections.abc import Iterable

from ..domain.findings import Findings, InputError
from ..intake.reader import Reading, in_order
from ..intake.sheets import OUTPUTS, WHEN_NEEDED, output_name
from ..parsing.cells import Source
from ..report.sheets.gantt import time_axis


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
    if (asked := problem.settings.gantt_step) and (step := time_axis(problem).step) != asked:
        findings.warn(
            "Settings", "", f"A Gantt step of {asked} min needs too many columns, so {step} min was used.", ""
        )
    return findings


def refuse_on_errors(findings: Findings) -> None:
    if findings.errors:
        raise InputError(in_order(findings))
