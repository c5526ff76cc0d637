"""Private. Runs the commands on workbooks on disk."""

from dataclasses import dataclass, replace
from pathlib import Path

from ..domain.findings import Finding, Findings, InputError
from ..intake.previous_plan import read_earlier
from ..intake.settings import OPTION
from ..report import sheet_set
from ..report.better_plan import why_earlier_is_better
from ..report.plan_report import PlanReport
from ..report.sheet_report import SheetReport
from ..workbook.file.book import FileBook
from .compare import QUESTIONS
from .planning import COMMANDS, Options


@dataclass
class Done:
    """`report` is None when the input was refused."""

    report: PlanReport | None
    findings: list[Finding]
    output: Path | None = None


def run_file(command: str, path: Path, options: Options, output: Path | None, beside: bool) -> Done:
    """Writes to `output`; failing that, beside the input if `beside`, and otherwise not at all."""
    try:
        book = FileBook(path)
        target = output or (book.default_output if beside else None)
        if target:
            book.check_output(target)
        try:
            report = COMMANDS[command](book.source, replace(options, writes=bool(target)))
            done = Done(report, report.findings)
        except InputError as error:
            done = Done(None, error.problems)
            if all(finding.sheet in ("", OPTION) for finding in Findings(error.problems).errors):
                return done  # a fault of the file or of the command, not of any cell
        if target:
            made = (
                sheet_set.of_plan(done.report, book.source)
                if done.report
                else sheet_set.of_refusal(done.findings, book.source)
            )
            done.output, notice = book.write(made, target, _worth_keeping(target, done, named=bool(output)))
            if notice:
                done.findings = [*done.findings, Finding("warning", "", "", notice, "")]
        return done
    except InputError as error:
        return Done(None, error.problems)


@dataclass
class Asked:
    """`answer` is None when the input was refused."""

    answer: SheetReport | None
    findings: list[Finding]
    output: Path | None = None


def ask_file(question: str, path: Path, options: Options, output: Path | None, beside: bool) -> Asked:
    """As `run_file`, under a name that is not the plan's. A refusal writes nothing."""
    try:
        book = FileBook(path)
        target = output or (path.with_name(f"{path.stem}.{question}{book.suffix}") if beside else None)
        if target:
            book.check_output(target)
        answer = QUESTIONS[question](book.source, options)
        asked = Asked(answer, answer.findings)
        if target:
            keep = _worth_keeping(target, None, named=bool(output))
            asked.output, notice = book.write(sheet_set.of_one_sheet(answer, book.source), target, keep)
            asked.findings = [*answer.findings, Finding("warning", "", "", notice, "")] if notice else answer.findings
        return asked
    except InputError as error:
        return Asked(None, error.problems)


def _worth_keeping(path: Path, done: Done | None, named: bool) -> str:
    """Why the file should not be overwritten, if there is a reason. `named` is whether the user chose it."""
    stopped = bool(done and done.report and done.report.outcome and done.report.outcome.interrupted)
    if named and not stopped:
        return ""
    try:
        earlier = read_earlier(FileBook(path).source)
    except InputError:
        return ""
    if done and done.report and stopped and (better := why_earlier_is_better(done.report, earlier)):
        return f"holds a better plan than this stopped run ({better})"
    if named:
        return ""
    if earlier.hand_edits:
        return "has hand edits on Results"
    return "holds the last good plan" if earlier.shown and done and not done.report else ""
