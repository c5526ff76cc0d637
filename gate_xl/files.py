"""Private. Runs the commands on workbooks on disk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .commands import COMMANDS, Options
from .domain.findings import Finding, Findings, InputError, refusal
from .intake.previous_plan import read_earlier
from .intake.reader import read_problem
from .intake.schema import FLIGHTS, GATES
from .intake.settings import OPTION
from .report import example, pages, problems, template
from .report.account import Account
from .schedules.importer import Imported, headers_named, import_table, parse_mappings, pick_grid
from .workbook.file_book import FileBook
from .workbook.file_reader import FileSource
from .workbook.package import Package
from .workbook.render import render
from .workbook.saving import save


@dataclass
class Done:
    """`account` is None when the input was refused."""

    account: Account | None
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
            account = COMMANDS[command](book.source, replace(options, writes=bool(target)))
            done = Done(account, account.findings)
        except InputError as error:
            done = Done(None, error.problems)
            if all(finding.sheet in ("", OPTION) for finding in Findings(error.problems).errors):
                return done  # a fault of the file or of the command, not of any cell
        if target:
            made = (
                pages.of_account(done.account, book.source)
                if done.account
                else pages.of_refusal(done.findings, book.source)
            )
            done.output, notice = book.write(made, target, "" if output else _worth_keeping(target, done))
            if notice:
                done.findings = [*done.findings, Finding("warning", "", "", notice, "")]
        return done
    except InputError as error:
        return Done(None, error.problems)


def _worth_keeping(path: Path, done: Done) -> str:
    """Why a file that the user did not name should not be overwritten, if there is a reason."""
    try:
        earlier = read_earlier(FileBook(path).source)
    except InputError:
        return ""
    if earlier.hand_edits:
        return "has hand edits on Results"
    return "holds the last good plan" if earlier.shown and not done.account else ""


@dataclass
class Made:
    path: Path
    imported: dict[str, Imported] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def new_file(
    path: Path,
    with_example: bool = False,
    sources: Mapping[str, tuple[Path, str | None]] | None = None,
    columns: Sequence[str] = (),
    encoding: str | None = None,
) -> Made:
    """`sources` gives the file, and perhaps the sheet, that Gates and Flights are imported from."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(f"The new workbook must be named like {path.stem}.xlsx.")
    if path.exists() or not path.absolute().parent.is_dir():
        raise refusal(
            f"{path} already exists; choose another name." if path.exists() else f"There is no folder {path.parent}."
        )
    made, findings = Made(path), Findings()
    mappings, sources = parse_mappings(columns), sources or {}
    for layout in (GATES, FLIGHTS):
        mapping = mappings[layout.name]
        if layout.name in sources:
            from .workbook.foreign import open_foreign  # its libraries would slow every other command

            file, sheet = sources[layout.name]
            source = open_foreign(file, findings, encoding, headers_named(mapping))
            grid = pick_grid(source, file.name, layout, sheet, mapping)
            made.imported[layout.name] = import_table(grid, layout, mapping, findings)
        elif mapping:
            raise refusal(f"--column names {layout.name}, but no --{layout.name.lower()} file is given.")
    data = example.data() if with_example else {name: table.columns for name, table in made.imported.items()}
    sheets = template.workbook(data, example.ABOUT if with_example else "")
    if made.imported:
        try:
            findings += read_problem(FileSource(Package(render(sheets), path.name))).warnings
        except InputError as error:
            findings += error.problems
        listed = problems.sheet(findings, [sheet.title for sheet in sheets])
        sheets = [listed if sheet.title == listed.title else sheet for sheet in sheets]
    made.path, notice = save(path, render(sheets))
    made.findings = [*findings, *([Finding("warning", "", "", notice, "")] if notice else [])]
    return made
