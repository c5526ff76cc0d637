"""Runs a command on a workbook on disk, and writes what it has to say."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic

from ..domain.findings import Finding, Findings, InputError
from ..intake.previous_plan import read_earlier
from ..intake.settings import OPTION
from ..report.better_plan import why_earlier_is_better
from ..report.plan_report import PlanReport
from ..report.sheet_report import SheetReport
from ..workbook.file.book import FileBook
from .command import Command, Options, Report


@dataclass
class Done(Generic[Report]):
    """`report` is None when the input was refused."""

    report: Report | None
    findings: list[Finding]
    output: Path | None = None


def run_file(command: Command[Report], path: Path, options: Options, output: Path | None, beside: bool) -> Done[Report]:
    """Writes to `output`; failing that, beside the input if `beside`, and otherwise not at all."""
    try:
        book = FileBook(path)
        target = output or (book.beside(command.tag) if beside and command.tag else None)
        if target:
            book.check_output(target)
        try:
            report = command.run(book.source, replace(options, writes=bool(target)))
            done = Done(report, report.findings)
        except InputError as error:
            done = Done(None, error.problems)
            of_a_cell = any(finding.sheet not in ("", OPTION) for finding in Findings(error.problems).errors)
            if command.sheet or not of_a_cell:  # then it is nothing for the plan's Problems sheet
                return done
        if target and not (isinstance(done.report, PlanReport) and done.report.refusal):
            from ..report import sheet_set  # only now, as a check that writes nothing should be quick

            sheets = (
                sheet_set.of_report(done.report, book.source)
                if done.report
                else sheet_set.of_refusal(done.findings, book.source)
            )
            done.output, notice = book.write(
                sheets, target, _worth_keeping(book, target, done.report, named=bool(output))
            )
            if notice:
                done.findings = [*done.findings, Finding("warning", "", "", notice, "")]
        return done
    except InputError as error:
        return Done(None, error.problems)


def _worth_keeping(book: FileBook, path: Path, report: PlanReport | SheetReport | None, named: bool) -> str:
    """Why the file should not be overwritten, if there is a reason. `named` is whether the user chose it."""
    stopped = report if isinstance(report, PlanReport) and report.outcome and report.outcome.interrupted else None
    if named and not stopped:
        return ""
    try:
        output = FileBook(path)
    except InputError:
        return ""
    try:
        earlier, changed = read_earlier(output.source), not named and output.has_own_work(book)
    except InputError:  # such as a sheet of the user's that is too large to compare
        return "" if named else "has been changed since it was written"
    if stopped and (better := why_earlier_is_better(stopped, earlier)):
        return f"holds a better plan than this stopped run ({better})"
    if named:
        return ""
    if earlier.hand_edits:
        return "has hand edits on Results"
    if changed:
        return "has been changed since it was written"
    return "holds the last good plan" if earlier.shown and not report else ""
