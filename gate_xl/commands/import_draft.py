"""What an import and an update share: the workbook as it is, the sheets to write, and the workbook as it will be."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..domain.findings import Finding, Findings, InputError
from ..domain.words import count
from ..intake.previous_plan import Label
from ..intake.reader import Reading, in_order, read_problem
from ..intake.sheets import open_tables, output_name
from ..parsing.cells import Cell, Grid, Source, to_cell
from ..report.sheet import Edit, Sheet
from ..report.sheet_set import SheetSet, answers_out_of_date, out_of_date
from ..report.sheets import import_sheet, problems, record
from ..report.sheets.import_sheet import ImportReport
from ..report.sheets.imported_rows import keep_earlier, replaced_rows
from ..schedules.carry import differences
from ..schedules.carry.differences import Difference
from ..schedules.carry.lines import Line, Lines, lines_of_grid
from ..schedules.carry.old_plan import OldPlan
from ..schedules.log import Log
from ..schedules.remembered_choices import IMPORT, is_corrected, read_memory
from ..schedules.request import Question
from .import_order import Order


@dataclass
class Imported:
    sheets: SheetSet
    report: ImportReport
    findings: list[Finding]
    differences: list[Difference] = field(default_factory=list)
    recalled: list[str] = field(default_factory=list)  # the answers that were taken from the Import sheet


@dataclass
class Made:
    path: Path
    imported: Imported | None = None
    findings: list[Finding] = field(default_factory=list)
    beside: list[Path] = field(default_factory=list)  # the files that were written with it


class ImportRefused(InputError):
    """`sheets` put the question or the fault on the Import sheet, for those who can answer only there."""

    def __init__(self, error: InputError, sheets: SheetSet) -> None:
        super().__init__(error.problems)
        self.sheets, self.is_a_question = sheets, isinstance(error, Question)


def made_of(path: Path, notice: str, imported: Imported | None) -> Made:
    findings = imported.findings if imported else []
    return Made(path, imported, [*findings, *([Finding("warning", "", "", notice, "")] if notice else [])])


class Draft:
    """It is also a source of cells: those of the workbook once its `inputs` and `edits` are written."""

    def __init__(self, source: Source, order: Order, title: str = IMPORT) -> None:
        """`title` is that of the sheet which has the questions and remembers their answers."""
        self.source, self.tables = source, open_tables(source, Findings())
        self.memory = read_memory(source, output_name(source, title))
        self.report = ImportReport(order.request, Log(), self.memory.files, dict(self.memory.rows))
        self.inputs: list[Sheet] = []
        self.edits: list[Edit] = []
        self.others: list[Sheet] = []  # copies and records
        self.findings = Findings()
        self.differences: list[Difference] = []

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.source.names, *(sheet.title for sheet in (*self.inputs, *self.others))]))

    def grid(self, name: str) -> Grid:
        if written := next((sheet for sheet in (*self.inputs, *self.others) if sheet.title == name), None):
            return written.grid()
        grid = self.source.grid(name)
        rows = dict(grid.rows)
        for edit in (edit for edit in self.edits if edit.sheet == name):
            cells = {**rows.get(edit.row, {}), edit.column: to_cell(edit.value)}
            rows[edit.row] = {column: cell for column, cell in sorted(cells.items()) if cell is not None}
        return replace(grid, rows={number: rows[number] for number in sorted(rows) if rows[number]})

    def first_row(self, name: str) -> list[Cell]:
        if written := next((sheet for sheet in (*self.inputs, *self.others) if sheet.title == name), None):
            return [cell for (row, _), value in written.cells.items() if row == 1 and (cell := to_cell(value))]
        return self.source.first_row(name)

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Turns an InputError into an ImportRefused."""
        try:
            yield
        except InputError as error:
            self.report.fault = next(finding for finding in error.problems if finding.level == "error")
            self.report.question = error if isinstance(error, Question) else None
            self.report.rows = self.memory.rows
            raise ImportRefused(error, SheetSet([self.import_sheet()], self.memory.sheet)) from None

    def read(self, replanning: bool) -> tuple[Reading | None, list[Finding]]:
        """As the next command will."""
        try:
            reading = read_problem(self, replanning=replanning)
        except InputError as error:
            return None, error.problems
        return reading, reading.warnings

    def flight_lines(self, title: str) -> Lines:
        return lines_of_grid(self.grid(title), self.tables.get("Settings"))

    def add(self, sheet: Sheet) -> None:
        """One of ours, under the name that it has in this workbook."""
        self.others.append(replace(sheet, title=output_name(self.source, sheet.title)))

    def copy_replaced(self, name: str, lines: list[Line], by: str) -> None:
        if name in self.tables and (copy := replaced_rows(self.tables[name], lines, by, self.findings)):
            self.add(copy)
            if (title := self.others[-1].title) in self.source.names:
                keep_earlier(self.others[-1], self.source.grid(title))

    def keep_plan(self, old: OldPlan, now: Mapping[Line, Label], keeps_scale: bool) -> int:
        """`now` is what each old line has become. Returns how many turns keep a gate."""
        turns = {row: now[line] for line, row in old.rows.items() if line in now and now[line].flight}
        if old.earlier.shown or old.earlier.recorded:
            self.add(record.after_import(old.earlier, turns, keeps_scale))
        return sum(bool(row.gates) for row in turns)

    def finished(self, found: Sequence[Finding], verdict: str, stale: str, recalled: list[str]) -> Imported:
        """`found` is what `read` finds. `stale` is the banner for the plan's sheets; empty if they are still true."""
        listed, report = in_order([*self.report.log.findings, *self.findings, *found]), self.report
        errors = sum(finding.level == "error" for finding in listed)
        report.verdict = verdict + (f" Read the {count(len(listed), 'warning')} on Problems." if listed else "")
        if errors:
            report.verdict = f"{verdict} Mend the {count(errors, 'error')} on the Problems sheet first."
        changes = differences.in_order(self.differences)
        report.effects[:0] = differences.sentences(changes)
        report.differences = [(one.flight, one.how, one.kind.value) for one in changes]
        self.add(problems.sheet(listed, self.names))
        shown, hidden = ([sheet for sheet in self.others if sheet.hidden == hide] for hide in (False, True))
        banners = [*out_of_date(self.source, stale, "from before the import"), *answers_out_of_date(self.source)]
        edits = [*self.edits, *(banners if stale else ())]
        sheets = SheetSet([*self.inputs, self.import_sheet(), *shown, *hidden], self.memory.sheet, edits)
        return Imported(sheets, report, listed, changes, recalled)

    def import_sheet(self) -> Sheet:
        memory, notes = self.memory, self.report.log.sources
        current = [memory.table_like(note.name, (column.header for column in note.columns)) for note in notes]
        self.report.earlier_tables = [
            table for table in memory.tables if table not in current and any(map(is_corrected, table.columns))
        ]
        return replace(import_sheet.sheet(self.report), title=memory.sheet)
