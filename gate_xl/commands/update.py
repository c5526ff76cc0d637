"""Update: applies a short list of news to Flights, cell by cell, and keeps the plan."""

from dataclasses import replace
from datetime import date

from ..domain.findings import Finding, InputError, refusal
from ..domain.words import MANY, count, listing
from ..intake.reader import Reading
from ..intake.rules import read_types
from ..intake.schema import GATES
from ..parsing.cells import Source, Value, column_letters, quoted, text_of
from ..parsing.names import Types
from ..report.sheets import record
from ..report.sheets.edited_cells import edits_of
from ..schedules.carry.differences import Difference, Kind, between, described
from ..schedules.carry.entries import Entry, Origin
from ..schedules.carry.finding_flights import Finder
from ..schedules.carry.formulas import columns_read
from ..schedules.carry.lines import Line, column_key, token
from ..schedules.carry.news import read_news
from ..schedules.carry.old_plan import OldPlan
from ..schedules.carry.updating import HEADERS, Update, apply_news
from ..schedules.request import Request
from .import_draft import Draft, Imported
from .import_flights import warn_of_stale_formulas
from .import_lists import read_lists, replace_sheet
from .import_order import Order, open_order

_STALE = "OUT OF DATE. This plan is from before the last update. Re-plan keeps its gates where it can."
_NAMING_COLUMNS = (1, 2)  # of Transfers and Distances: from and to


def run_update(source: Source, order: Order) -> Imported:
    """Raises ImportRefused, also rather than leave a workbook that cannot be re-planned."""
    draft = Draft(source, order)
    tables, memory, report = draft.tables, draft.memory, draft.report
    with draft.refusing():
        if GATES in order.lists or order.request.busiest_day or order.request.form:
            raise refusal("An update takes no list of gates, no busiest day and no form.", "Leave that option out.")
        if order.request.first and order.request.last and order.request.first != order.request.last:
            raise refusal("In an update, the date is the one day that news without dates is for.", "Give one date.")
        old = OldPlan.of(source, tables, memory)
        if not old.turns:
            raise refusal("There are no flights to update.", "Import the whole schedule first, or fill in Flights.")
        try:
            documents, _, importer, recalled = opened = open_order(order, tables, memory, report, news=True)
        finally:  # the Import sheet goes on remembering the schedule, not the news
            of_the_airport = Request(voice=order.request.voice, timezone=order.request.timezone)
            report.files, report.request = memory.files, memory.completing(of_the_airport, memory.files, True)[0]
        today = order.request.first or order.request.last
        near = today or (date.fromordinal(old.full_days[0]) if old.first_day else date.today())
        importer.request = replace(importer.request, first=None, last=None, busiest_day=False)
        types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
        sized = "Gates" in tables and tables["Gates"].filled("Size")
        finder = Finder(old, today.toordinal() if today else None)
        update = apply_news(read_news(documents, importer, near), finder, types if sized else None)
        sizes = [f" {replace_sheet(draft, *listed)}." for listed in read_lists(draft, opened).items()]
        reading, found = _write_cells(draft, old, update)
    lines = {line.row: line for line in draft.flight_lines(tables["Flights"].sheet).lines}
    now = {line: lines.get(line.row, Line()) for line in (*old.turns, *update.added)}
    _record(draft, old, update, now)
    _tell(draft, update, now)
    warn_of_stale_formulas(draft, reading, _stale_formulas(old, update))
    changed = len(update.cells) + len(update.added)
    if changed:
        draft.keep_plan(old, {line: new.label for line, new in now.items()}, keeps_scale=True)
    report.effects.append(("Updated", f"{count(changed, 'turn')}."))
    verdict = f"The update changed {count(changed, 'turn')}.{''.join(sizes)}"
    return draft.finished(found, verdict, _STALE * bool(changed or sizes), recalled)


def _write_cells(draft: Draft, old: OldPlan, update: Update) -> tuple[Reading, list[Finding]]:
    """A new row that has a fault is marked Skip."""
    table = draft.tables["Flights"]
    for row, line in enumerate(update.added, max([*table.grid.rows, *(line.row for line in old.sheet.lines)]) + 1):
        line.row = row
    for _ in range(2):
        rows: dict[int, dict[str, Value]] = {line.row: cells for line, cells in update.cells.items()}
        draft.edits = edits_of(table, old.sheet, rows | {line.row: line.cells for line in update.added}, HEADERS)
        reading, found = draft.read(replanning=True)
        if reading:
            return reading, found
        faults = {_row_of(one): one for one in found if one.level == "error" and one.sheet == table.sheet}
        if not faults:
            break
        for line in (line for line in update.added if line.row in faults):
            line.cells[column_key("Skip")] = "yes"
            fault = (
                f"{line.text('Flight') or line.text('Departure flight')} was added as Skip. {faults[line.row].fault}"
            )
            draft.findings.warn(
                table.sheet, faults[line.row].cell, fault, f"{faults[line.row].remedy} Then clear Skip."
            )
    why = Finding("error", "", "", "Nothing was updated, as the workbook could not be re-planned.", "Mend it first.")
    raise InputError([*(_as_unwritten(draft, one) for one in found if one.level == "error"), why])


def _as_unwritten(draft: Draft, fault: Finding) -> Finding:
    """A fault in a new list is in no cell of the workbook, so it goes by what its row says."""
    if page := next((page for page in draft.inputs if page.title == fault.sheet), None):
        said = ", ".join(text_of(page.cells.get((_row_of(fault), column))) for column in _NAMING_COLUMNS)
        return replace(
            fault, sheet="", cell="", fault=f"The new {page.title}, in the row {quoted(said)}: {fault.fault}"
        )
    return fault


def _row_of(finding: Finding) -> int:
    return int("".join(filter(str.isdigit, finding.cell)) or 0)


def _record(draft: Draft, old: OldPlan, update: Update, now: dict[Line, Line]) -> None:
    for line in update.added:
        wrote = {column: token(cell) for column, cell in line.cells.items()}
        update.entries[line] = Entry(Origin.UPDATE, now[line].legs, wrote=wrote)
    entries = [replace(entry, shown=now[line].legs, name=now[line].name) for line, entry in update.entries.items()]
    draft.add(record.import_record([*entries, *old.history.deleted], old.history.last))


def _tell(draft: Draft, update: Update, now: dict[Line, Line]) -> None:
    draft.differences += update.differences
    draft.differences += [difference for line in update.cells for difference in between(line, now[line])]
    draft.differences += [Difference(Kind.NEW, now[line].name, described(now[line])) for line in update.added]
    for one in (one for one in update.differences if one.kind in (Kind.NOT_FOUND, Kind.NOT_USED)):
        draft.findings.warn("", "", f"{one.flight}: {one.how}", "")
    if added := [now[line].name for line in update.added if not now[line].skipped]:
        draft.findings.warn(
            "", "", f"Not on Flights, and so added: {listing(added, len(added))}.", "If one is a slip, delete its row."
        )
    if update.overruled_estimates:
        fault = "These cannot leave as estimated, since their aircraft comes too late"
        draft.findings.warn(
            "", "", f"{fault}: {listing(update.overruled_estimates, MANY)}.", "See Shortest turn on Settings."
        )
    draft.copy_replaced("Flights", list(dict.fromkeys(update.replaced)), "update")


def _stale_formulas(old: OldPlan, update: Update) -> list[tuple[int, int]]:
    places = {column_key(header): column for column, header in old.sheet.headers.items()}
    return [
        (line.row, places[column])
        for line, cells in update.cells.items()
        for column, formula in line.formulas.items()
        if column not in cells and columns_read(formula) & {column_letters(places[c]) for c in cells if c in places}
    ]
