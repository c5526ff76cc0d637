"""Private. Imports a schedule, a list of gates or both into a workbook, on any source of cells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..domain.findings import Finding, Findings, InputError, refusal
from ..domain.problem import Settings
from ..domain.words import count, listing
from ..intake.previous_plan import read_earlier
from ..intake.reader import MAX_GATES, in_order, read_problem
from ..intake.rules import read_types
from ..intake.schema import FLIGHTS, GATES
from ..intake.settings import ALL, OPTION, read_settings
from ..intake.sheets import RECORD, open_tables, output_name
from ..parsing.cells import Cell, Grid, Grids, Source, column_letters
from ..parsing.names import Types
from ..parsing.table import Table
from ..parsing.timeline import Timeline
from ..report.sheet import Sheet
from ..report.sheet_set import SheetSet, answers_out_of_date, out_of_date
from ..report.sheets import import_sheet, problems, record
from ..report.sheets.import_sheet import ImportReport
from ..report.sheets.imported_rows import keep_earlier, replace_sheet
from ..report.template import examples, new_workbook
from ..report.template.new_workbook import GATE_LIST
from ..schedules.documents import Document, Importer
from ..schedules.flights_sheet import Columns
from ..schedules.log import Log
from ..schedules.memory import IMPORT, Memory, is_corrected, read_memory
from ..schedules.request import Question, Request
from ..schedules.schedule import flights_of

Opener = Callable[[Request, Findings], Document]  # opens a file; the request may name its encoding

_SETTINGS = ("shortest_guess", "longest_guess", "load_factor_percent", "longest_one_sided", "date_order")


@dataclass(frozen=True)
class Order:
    flights: Sequence[Opener] = ()
    gates: Opener | None = None
    request: Request = field(default_factory=Request)
    settings: Mapping[str, Any] = field(default_factory=dict)  # override the Settings sheet
    either: Sequence[Opener] = ()  # files that may be flights or gates, as their content shows


@dataclass
class Imported:
    pages: SheetSet
    report: ImportReport
    findings: list[Finding]
    recalled: list[str] = field(default_factory=list)  # the answers that were taken from the Import sheet


class ImportRefused(InputError):
    """`pages` put the question or the fault on the Import sheet, for those who can answer only there."""

    def __init__(self, error: InputError, pages: SheetSet) -> None:
        super().__init__(error.problems)
        self.pages = pages


def read_flights(order: Order) -> tuple[Columns, Log]:
    """Without a workbook."""
    log = Log()
    settings, request = _settings(None, order)
    documents = [open_file(request, log.findings) for open_file in order.flights]
    return flights_of(documents, Importer(request, settings, log), Types()), log


def run_import(source: Source, order: Order) -> Imported:
    """Raises ImportRefused."""
    tables = open_tables(source, Findings())
    memory = read_memory(source, output_name(source, IMPORT))
    report = ImportReport(order.request, Log(), memory.files, dict(memory.rows))
    try:
        data, recalled = _read(order, tables, memory, report)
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


def filled(sheets: list[Sheet], order: Order) -> tuple[list[Sheet], Imported]:
    """The sheets of a new workbook, after an import into it."""
    imported = run_import(Grids(sheet.grid() for sheet in sheets), order)
    written = {sheet.title: sheet for sheet in imported.pages.sheets}
    sheets = [written.pop(sheet.title, sheet) for sheet in sheets]
    after = [sheet.title for sheet in sheets].index(FLIGHTS.name) + 1
    return [*sheets[:after], *written.values(), *sheets[after:]], imported


def regional_workbook() -> list[Sheet]:
    sheets = new_workbook.workbook(examples.regional_data(), examples.REGIONAL_ABOUT, examples.REGIONAL_SETTINGS)
    movements = Document(examples.MOVEMENTS, examples.regional_movements())
    return [*filled(sheets, Order([lambda *_: movements]))[0], examples.movements_sheet()]


def _read(
    order: Order, tables: Mapping[str, Table], memory: Memory, report: ImportReport
) -> tuple[dict[str, Columns], list[str]]:
    """The columns for each sheet, and the answers that were taken from the Import sheet."""
    log = report.log
    settings, _ = _settings(tables.get("Settings"), order)
    request = report.request = _settings(None, order)[1]
    report.request = memory.completing(request, memory.files, True)[0]  # should no file open, no answer is lost
    usual = replace(request, usual_encoding=report.request.encoding)
    flights = [open_file(usual, log.findings) for open_file in order.flights]
    gates = order.gates(usual, log.findings) if order.gates else None
    importer = Importer(request, settings, log, memory.corrections)
    for document in (open_file(usual, log.findings) for open_file in order.either):
        if not importer.holds_gates(document):
            flights.append(document)
        elif gates:
            raise refusal(f"Both {gates.name} and {document.name} are lists of gates.", "Import one of them.")
        else:
            gates = document
    documents = flights or ([gates] if gates else [])
    report.files = " ".join(sorted(document.fingerprint for document in flights)) or memory.files
    known = bool(memory.tables) and any(
        memory.table_like(*table) for one in documents for table in importer.headers(one)
    )
    report.request, recalled = memory.completing(request, report.files, known)
    importer.request = report.request
    if importer.request.day_first is None:
        importer.request = replace(report.request, day_first=_settings(tables.get("Settings"), order)[1].day_first)
    data = {}
    if flights:
        types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
        data[FLIGHTS.name] = flights_of(flights, importer, types)
    if gates:
        data[GATES.name] = importer.gates(gates)
    return data, recalled


def _settings(table: Table | None, order: Order) -> tuple[Settings, Request]:
    """Only those that bear on an import. A fault in another is for the plan to report."""
    findings = Findings()
    given = read_settings(table, order.settings, Timeline(findings), findings)
    labels = {setting.field: setting.label for setting in ALL}
    if idle := [labels[name] for name, (sheet, _) in given.places.items() if sheet == OPTION and name not in _SETTINGS]:
        raise refusal(f"{listing(idle)} has no bearing on an import.", "Set it on the Settings sheet.")
    places = {given.places.get(name) for name in _SETTINGS}
    if errors := [one for one in findings.errors if one.sheet == OPTION or (one.sheet, one.cell) in places]:
        raise InputError(errors)
    settings = Settings(**{name: number for name, number in given.numbers.items() if name in _SETTINGS})
    if settings.shortest_guess > settings.longest_guess:
        raise refusal("The Shortest guessed stay is longer than the Longest.", "Correct one of them.")
    return settings, replace(order.request, day_first=given.day_first)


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
