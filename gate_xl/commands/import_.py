"""Import: puts a schedule, a list of gates or both into a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..domain.findings import Finding, Findings, InputError, refusal
from ..domain.words import count, listing
from ..intake.previous_plan import read_earlier
from ..intake.reader import MAX_GATES, in_order, read_problem
from ..intake.rules import read_types
from ..intake.schema import FLIGHTS, GATES
from ..intake.sheets import RECORD, open_tables, output_name
from ..parsing.cells import Cell, Grid, Source, column_letters
from ..parsing.names import Types
from ..parsing.table import Table
from ..report.sheet import Sheet
from ..report.sheet_set import SheetSet, answers_out_of_date, out_of_date
from ..report.sheets import import_sheet, problems, record
from ..report.sheets.import_sheet import ImportReport
from ..report.sheets.imported_rows import keep_earlier, replace_sheet
from ..report.template.new_workbook import GATE_LIST
from ..schedules.log import Log
from ..schedules.movement import Past
from ..schedules.remembered_choices import IMPORT, Memory, is_corrected, read_memory
from ..schedules.request import Question
from ..schedules.rotations.flights_sheet import Columns
from ..schedules.schedule import flights_of
from ..workbook.file.book import FileBook
from .import_order import Order, open_order


@dataclass
class Imported:
    sheets: SheetSet
    report: ImportReport
    findings: list[Finding]
    recalled: list[str] = field(default_factory=list)  # the answers that were taken from the Import sheet


@dataclass
class Made:
    path: Path
    imported: Imported | None = None
    findings: list[Finding] = field(default_factory=list)
    beside: Path | None = None  # a file that was written with it


class ImportRefused(InputError):
    """`sheets` put the question or the fault on the Import sheet, for those who can answer only there."""

    def __init__(self, error: InputError, sheets: SheetSet) -> None:
        super().__init__(error.problems)
        self.sheets = sheets


def run_import(source: Source, order: Order) -> Imported:
    """Raises ImportRefused."""
    tables = open_tables(source, Findings())
    memory = read_memory(source, output_name(source, IMPORT))
    report = ImportReport(order.request, Log(), memory.files, dict(memory.rows))
    try:
        flights, gates, importer, recalled = open_order(order, tables, memory, report)
        data = {}
        if flights:
            types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
            data[FLIGHTS.name] = flights_of(flights, importer, types, Past())
        if gates:
            data[GATES.name] = importer.gates(gates)
    except InputError as error:
        report.fault = next(finding for finding in error.problems if finding.level == "error")
        report.question = error if isinstance(error, Question) else None
        raise ImportRefused(error, SheetSet([_import_sheet(report, memory)], memory.sheet)) from None

    findings, inputs, copies = Findings(report.log.findings), [], []
    for layout in (layout for layout in (GATES, FLIGHTS) if layout.name in data):
        old, imported = tables.get(layout.name), memory.rows.get(layout.name, set())
        if not old and (name := next((name for name in source.names if name.casefold() == layout.name.casefold()), "")):
            _refuse_unless_empty(source, name)
        made = replace_sheet(layout, data[layout.name], old, imported, _gate_list(tables.get("Gates")), findings)
        inputs.append(made.sheet if old or not name else replace(made.sheet, title=name))
        if made.typed:
            copies.append(replace(made.typed, title=output_name(source, made.typed.title)))
            if copies[-1].title in source.names:
                keep_earlier(copies[-1], source.grid(copies[-1].title))
        report.rows[layout.name] = made.rows
    try:
        findings += read_problem(_With(source, inputs)).warnings
    except InputError as error:
        findings += error.problems
    listed = in_order(findings)
    report.verdict = _verdict(data, listed)
    faults = problems.sheet(listed, {*source.names, *(sheet.title for sheet in inputs)})
    sheets = [
        *inputs,
        _import_sheet(report, memory),
        *copies,
        replace(faults, title=output_name(source, faults.title)),
    ]
    earlier = read_earlier(source)
    if FLIGHTS.name in data and (earlier.shown or earlier.recorded):
        sheets.append(replace(record.after_import(earlier.weights), title=output_name(source, RECORD)))
    text = f"OUT OF DATE. This plan is from before new {listing(data).lower()} were imported. Optimise again."
    banners = [*out_of_date(source, text, "from before the import"), *answers_out_of_date(source)]
    return Imported(SheetSet(sheets, memory.sheet, banners), report, listed, recalled)


def import_into(path: Path, order: Order, output: Path | None) -> Made:
    """Without `output` it writes beside the workbook, and over nothing."""
    book = FileBook(path)
    target = output or book.beside("imported")
    book.check_output(target)
    imported = run_import(book.source, order)
    return made_of(
        *book.write(imported.sheets, target, "already exists" if target.exists() and not output else ""), imported
    )


def made_of(path: Path, notice: str, imported: Imported | None) -> Made:
    findings = imported.findings if imported else []
    return Made(path, imported, [*findings, *([Finding("warning", "", "", notice, "")] if notice else [])])


def _import_sheet(report: ImportReport, memory: Memory) -> Sheet:
    current = [memory.table_like(note.name, (column.header for column in note.columns)) for note in report.log.sources]
    report.earlier_tables = [
        table for table in memory.tables if table not in current and any(map(is_corrected, table.columns))
    ]
    return replace(import_sheet.sheet(report), title=memory.sheet)


def _refuse_unless_empty(source: Source, name: str) -> None:
    if source.grid(name).rows:
        fault = "This sheet has no headers that gate-xl knows, so it was not replaced."
        raise refusal(fault, "Rename or clear it, and import again.", name)


def _gate_list(gates: Table | None) -> str:
    """Where the drop-downs of gates find their names."""
    if not gates or not (heading := gates.heading("Gate")):
        return ""
    if (gates.sheet, heading.number, gates.header.row) == (GATES.name, 1, 1):
        return GATE_LIST
    column, top, sheet = column_letters(heading.number), gates.header.row + 1, gates.sheet.replace("'", "''")
    return f"'{sheet}'!${column}${top}:${column}${top + MAX_GATES - 1}"


def _verdict(data: Mapping[str, Columns], findings: Sequence[Finding]) -> str:
    nouns = {FLIGHTS.name: "turn", GATES.name: "gate"}
    parts = [
        f"{name} has {count(len(next(iter(columns.values()), [])), nouns[name])}" for name, columns in data.items()
    ]
    errors = sum(finding.level == "error" for finding in findings)
    if errors:
        return f"{listing(parts)}. Mend the {count(errors, 'error')} on the Problems sheet first."
    return f"{listing(parts)}." + (
        f" Read the {count(len(findings), 'warning')} on Problems, then optimise." if findings else ""
    )


class _With:
    """A workbook as it will be, once these sheets are written."""

    def __init__(self, source: Source, sheets: Sequence[Sheet]) -> None:
        self._source, self._grids = source, {sheet.title: sheet.grid() for sheet in sheets}
        self.names = list(dict.fromkeys([*source.names, *self._grids]))

    def grid(self, name: str) -> Grid:
        return self._grids[name] if name in self._grids else self._source.grid(name)

    def first_row(self, name: str) -> list[Cell]:
        return list(self._grids[name].rows[1].values()) if name in self._grids else self._source.first_row(name)
