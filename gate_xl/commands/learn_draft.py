"""The workbook as it will be once a log's lessons are written into it."""

from dataclasses import replace

from ..domain.findings import refusal
from ..history.hard_rules import AIRLINE, ARRIVAL_SECTOR, DEPARTURE_SECTOR, HardRules
from ..history.lessons import Lessons
from ..history.writing.gate_cells import GateList, gate_changes
from ..history.writing.record import Changes
from ..history.writing.rule_rows import preference_changes, usual_changes
from ..history.writing.setting_cells import setting_changes
from ..history.writing.typed import WRITTEN_SHEETS, Typed
from ..intake.annotations import annotations_of
from ..intake.schema import GATES, PREFERENCES, SETTINGS, USUAL_GATES
from ..intake.sheets import gate_list
from ..parsing.layout import Layout
from ..report.sheets import history_record
from ..report.sheets.edited_cells import edits_of
from ..report.template.new_workbook import GATE_LIST, input_sheet
from ..schedules.carry.lines import column_key, read_lines
from .import_draft import Draft
from .import_order import Order


class LearnDraft(Draft):
    def __init__(self, order: Order, typed: Typed, lessons: Lessons, gates: GateList, rules: HardRules) -> None:
        super().__init__(typed.source, order)
        self.order, self.typed, self.lessons, self.gates = order, typed, lessons, gates
        self.rules = rules
        sector = typed.one_sector or (ARRIVAL_SECTOR if lessons.movements.arrives.all() else DEPARTURE_SECTOR)
        self.changes = {
            GATES.name: gate_changes(typed, lessons, gates, rules),
            PREFERENCES.name: preference_changes(typed, lessons, gates, sector, by_size=bool(rules.largest)),
            USUAL_GATES.name: usual_changes(typed, lessons, gates),
            SETTINGS.name: setting_changes(typed, lessons.delays),
        }
        for layout in WRITTEN_SHEETS:
            self._write(layout, self.changes[layout.name])
        self._complete_flights()
        self.add(history_record.sheet({name: changes.entries for name, changes in self.changes.items()}))

    def with_rules(self, rules: HardRules) -> "LearnDraft":
        return LearnDraft(self.order, self.typed, self.lessons, self.gates, rules)

    def _write(self, layout: Layout, changes: Changes) -> None:
        """Cell by cell; but a sheet with nothing under its headers is drawn anew, with columns that fit."""
        table, old = self.typed.tables.get(layout.name), self.typed.sheets[layout.name]
        if not changes.rows:
            return
        headers = {column_key(header): header for cells in changes.rows.values() for header in cells}
        if table and (old.lines or table.header.row > 1):
            rows = {row: {column_key(h): value for h, value in cells.items()} for row, cells in changes.rows.items()}
            self.edits += edits_of(table, old, rows, headers)
            return
        title = table.sheet if table else self._title(layout)
        if not table and title in self.source.names and self.source.grid(title).rows:
            self._leave_alone(layout, title)
            return
        data = {header: [cells.get(header) for cells in changes.rows.values()] for header in headers.values()}
        leading = [old.headers[column] for column in sorted(old.headers)]
        page = input_sheet(layout, data, leading, gate_list(self.source) or GATE_LIST)
        self.inputs.append(replace(page, title=title))

    def _title(self, layout: Layout) -> str:
        return next((name for name in self.source.names if column_key(name) == column_key(layout.name)), layout.name)

    def _leave_alone(self, layout: Layout, title: str) -> None:
        """A sheet with one of our names, but other headers, is the user's own."""
        fault, remedy = "This sheet has no headers that gate-xl knows", "Rename it, and learn again."
        if layout is GATES:
            raise refusal(f"{fault}, so nothing was learned.", remedy, title)
        self.findings.warn(title, "", f"{fault}, so nothing was written on it.", remedy)
        self.changes[layout.name] = Changes()

    def _complete_flights(self) -> None:
        """A rule on a column that Flights lacks would be an error, so that column is added, empty."""
        if not (flights := self.typed.flights):
            return
        written = [cells for name in (GATES.name, PREFERENCES.name) for cells in self.changes[name].rows.values()]
        named = {header.removeprefix("Barred ") for cells in written for header, value in cells.items() if value}
        named |= {str(cells.get(header)) for cells in written for header in ("Column", "And column")}
        columns = (AIRLINE, ARRIVAL_SECTOR, DEPARTURE_SECTOR, "Size")
        lacking = {column_key(one): one for one in columns if one in named and not self.typed.has_column(one)}
        if lacking:
            old = read_lines(flights, annotations_of(self.source, flights.sheet))
            edits = edits_of(flights, old, {flights.header.row + 1: lacking}, lacking)
            self.edits += [edit for edit in edits if edit.row == flights.header.row]
