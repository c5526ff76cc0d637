"""The part of an import that puts the file's turns on Flights, and carries over what the workbook had."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from ..domain.clock import DAY
from ..domain.words import count, listing
from ..intake.annotations import Annotations
from ..intake.reader import Reading
from ..intake.schema import USUAL_GATES
from ..intake.usual_gates import BY_IMPORT
from ..parsing.cells import address, column_letters
from ..parsing.names import GateNames
from ..report.sheet import Sheet
from ..report.sheets import record
from ..report.sheets.edited_cells import edits_of
from ..report.sheets.imported_rows import flights_sheet
from ..report.template.new_workbook import input_sheet
from ..schedules.carry.differences import Kind, between, relinked
from ..schedules.carry.entries import last_import
from ..schedules.carry.formulas import columns_read
from ..schedules.carry.keeping import Kept, Merged, Merger, afresh
from ..schedules.carry.lines import IN, OUT, Line, Lines, column_key, lines_of_columns, minutes_of, read_lines, token
from ..schedules.carry.old_plan import OldPlan
from ..schedules.carry.same_flight import Dates, first_day
from ..schedules.carry.usual import usual_rows
from ..schedules.carry.waking import wake_up
from ..schedules.remembered_choices import fingerprint
from ..schedules.request import Voice
from ..schedules.rotations.flights_sheet import Columns
from .import_draft import Draft

_UNDATED = (
    "The file has no dates, so it may be for another day, and nothing was carried over. If it is news of the same day, "
    "import it with --update, or click Update."
)


class FlightsImport:
    def __init__(self, draft: Draft, old: OldPlan, title: str, gate_list: str) -> None:
        self.draft, self.old, self.title, self.gate_list = draft, old, title, gate_list
        self.turns, self.changes = 0, True
        self.stale: list[tuple[int, int]] = []  # the cells of formulas whose saved values may no longer hold

    def write(self, data: Columns, gates: GateNames, fresh: bool, same_files: bool) -> int:
        """Returns how many turns keep a gate."""
        draft, old = self.draft, self.old
        new = lines_of_columns(data, draft.tables.get("Settings"))
        dates = self._dates(new)
        carries = not fresh and (dates is not None or same_files)
        imported = draft.memory.rows.get("Flights", set())
        merged = Merger(old, new, dates, imported).merged() if carries else self._afresh(new)
        new_day = dates is not None and dates.opens // DAY != old.first_day
        if dates and carries and old.turns and new_day:
            self._wake_up(merged, dates, gates)
            self._write_usual_gates()
        page = flights_sheet(merged.rows, old.sheet, new, self.title, self.gate_list, draft.findings)
        self.turns, self.changes = len(merged.rows), not carries or not self._is_unchanged(merged.rows)
        if self.changes:
            draft.inputs.append(page)
        lines = {line.row: line for line in draft.flight_lines(self.title).lines}
        now = {
            row: lines.get(n if self.changes or not row.was else row.was.row, Line())
            for n, row in enumerate(merged.rows, 2)
        }
        self._record(now, dates)
        self._tell(merged, now, page, dates, new_day)
        if not carries and not fresh and old.turns:
            draft.report.effects.append(("Not carried over", _UNDATED))
        return self._keep_plan(now, not new_day) if self.changes else 0

    def _dates(self, new: Lines) -> Dates | None:
        report = self.draft.report
        if not report.log.dates:
            return None
        first, last = (day.toordinal() for day in report.log.dates)
        if not report.request.first and not report.request.busiest_day:
            first = max(first_day(minutes_of(new.lines, IN), minutes_of(new.lines, OUT)) or first, first)
        return Dates(first * DAY, (last + 1) * DAY)

    def _afresh(self, new: Lines) -> Merged:
        entries, again = self.old.history.entries, {fingerprint(line.cells.values()) for line in new.lines}
        own = (
            line for line in self.old.sheet.lines if line not in entries or entries[line].changes(line) or line.notes
        )
        typed = [line for line in own if line.row and (line.notes or fingerprint(line.cells.values()) not in again)]
        return Merged(afresh(new), [], typed)

    def _wake_up(self, merged: Merged, dates: Dates, gates: GateNames) -> None:
        old, day = self.old, dates.opens // DAY
        standing = wake_up(merged.rows, old, dates.opens, gates)
        if standing:
            text = f"{count(len(standing), 'aircraft is', 'aircraft are')} where the old plan has them at midnight."
        elif not old.placed:
            text = "None is held, as there is no plan to say where they stand."
        elif not old.reaches(day):
            why = "begins after these dates do" if (old.first_day or 0) > day else "does not reach their first day"
            text = f"None is held, as the old plan {why}. Fill in Standing at, if you know."
        else:
            text = "The old plan has none on the ground at midnight."
        self.draft.report.effects.append(("Overnight aircraft", text))

    def _write_usual_gates(self) -> None:
        draft, table = self.draft, self.draft.tables.get(USUAL_GATES.name)
        if not self.old.settings.regularity_percent or not self.old.placed:
            return
        headers = {column_key(header): header for header in ("Flight", "Gates", BY_IMPORT)}
        sheet = read_lines(table, Annotations({}, {})) if table else Lines()
        rows = usual_rows(self.old, sheet.lines)
        names = [name for name in draft.source.names if column_key(name) == column_key(USUAL_GATES.name)]
        if table:
            free = iter(range(max(table.grid.rows) + 1, max(table.grid.rows) + len(rows) + 1))
            by_row = {row if isinstance(row, int) else next(free): cells for row, cells in rows.items()}
            draft.edits += edits_of(table, sheet, by_row, headers)
        elif names and draft.source.grid(names[0]).rows:
            draft.findings.warn(names[0], "", "This sheet is your own, so no usual gates were written.", "Rename it.")
            return
        else:
            data = {header: [cells[column] for cells in rows.values()] for column, header in headers.items()}
            draft.inputs.append(replace(input_sheet(USUAL_GATES, data), title=next(iter(names), USUAL_GATES.name)))
        draft.report.effects.append(("Usual gates", f"{count(len(rows), 'flight')} written, from the old plan."))

    def _is_unchanged(self, rows: list[Kept]) -> bool:
        lines = [line for line in self.old.sheet.lines if line.row]
        return [row.was for row in rows] == lines and not any(_changed(row.was, row.line) for row in rows if row.was)

    def _record(self, now: dict[Kept, Line], dates: Dates | None) -> None:
        for row, line in now.items():
            row.entry.shown, row.entry.name = line.legs, line.name
        last = last_import(self.draft.report.files, dates, self.draft.report.rows)
        self.draft.add(record.import_record([row.entry for row in now], last))

    def _tell(self, merged: Merged, now: dict[Kept, Line], page: Sheet, dates: Dates | None, new_day: bool) -> None:
        draft, old = self.draft, self.old
        draft.differences += merged.differences if old.turns else []
        places = {column_key(str(header)): column for (row, column), header in page.cells.items() if row == 1}
        for row, line in now.items():
            if row.was:
                draft.differences += [*between(row.was, line), *relinked(row.was, line)]
                letters = {column_letters(places[column]) for column in _changed(row.was, row.line) if column in places}
                read = (column for column, formula in row.line.formulas.items() if letters & columns_read(formula))
                self.stale += [(line.row, places[column]) for column in read]
        if not self.changes:
            draft.report.effects.append(("Changes", "None: Flights already had all this."))
        else:
            draft.copy_replaced("Flights", merged.replaced, "import")
        back = [one.flight for one in merged.differences if one.kind is Kind.BACK]
        if back:
            fault = f"{count(len(back), 'turn that you had deleted is', 'turns that you had deleted are')} back"
            draft.findings.warn("", "", f"{fault}: {listing(back)}.", "To keep one out of the plan, mark it Skip.")
        if old.notes_unread and self.changes:
            fault = f"The add-in is older than gate-xl, so any cell notes on {self.title} were not kept."
            draft.findings.warn(self.title, "", fault, "If you had some, close without saving, and run Install again.")
        if dates and new_day:
            self._warn_of_the_time(dates, {row.was for row in now})

    def _warn_of_the_time(self, dates: Dates, kept: set[Line | None]) -> None:
        old, present = self.old, datetime.now()
        minute = present.toordinal() * DAY + present.hour * 60 + present.minute
        if old.now is not None and not old.settings.by_the_clock:
            minute = old.now
            if not dates.include(minute):
                fault = "Now is left over from another day, so a re-plan would hold the wrong turns."
                self.draft.findings.warn(*old.sheet.now_cell, fault, "Clear it, or type now.")
        moves = [leg.minute for line in old.placed if line not in kept for leg in line.legs if leg]
        if old.first_day and moves and old.first_day * DAY <= minute < max(moves):
            ahead = count(sum(move > minute for move in moves), "movement")
            fault = f"The old plan was replaced while its day is still running, with {ahead} to come."
            self.draft.findings.warn("", "", fault, "To go on working with it, keep the workbook as it was before.")

    def _keep_plan(self, now: dict[Kept, Line], keeps_scale: bool) -> int:
        kept = self.draft.keep_plan(
            self.old, {row.was: line.label for row, line in now.items() if row.was}, keeps_scale
        )
        if kept:
            text = f"{kept:,} of the {count(len(now), 'turn')} keep their gates. Re-plan moves only those that it must."
            self.draft.report.effects.append(("The plan", text))
        return kept


def _changed(old: Line, new: Line) -> list[str]:
    return [
        column for column in {**old.cells, **new.cells} if token(old.cells.get(column)) != token(new.cells.get(column))
    ]


def warn_of_stale_formulas(draft: Draft, reading: Reading | None, cells: Iterable[tuple[int, int]]) -> None:
    """Only Excel can work a formula out. That matters if a plan would be made from it before Excel has opened it."""
    if reading and reading.problem.turns and draft.report.request.voice is not Voice.SHEET:
        table, traits = reading.flights, reading.problem.turns[0].traits
        used = {one.number for one in table.header.headings if one.column or one.text in traits}
        if stale := [address(*cell) for cell in cells if cell[1] in used]:
            fault = f"These formulas read cells that have changed, but still have their old values: {listing(stale)}."
            draft.findings.warn(
                table.sheet, stale[0], fault, "Open the workbook in Excel and save it, before you plan."
            )
