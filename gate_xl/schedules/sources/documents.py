"""Reads the files of an import: finds the right sheets, and hands each to the reader of its form."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...domain.findings import Findings, refusal
from ...domain.problem import Settings
from ...domain.words import listing
from ...intake.sheets import is_ours
from ...parsing.cells import Fault, Grid, Grids, Source, key, quoted, suggestion
from ...parsing.delimited import table_of
from ...parsing.schedule_cells import SIDES
from ..forms.conversion import Conversion
from ..log import Log, SourceNote
from ..movement import Movement
from ..recognition.column_roles import FLIGHT_LIST, GATE_LIST, Subject
from ..recognition.forms import form_of, holds_flights, only_side, reader_for, settle_roles
from ..recognition.side_by_side import halves_of
from ..recognition.source_table import SourceTable, columns_named, headings_of, open_table
from ..request import ALL_SHEETS, Assignment, Choice, Form, Request
from ..rotations.flights_sheet import Columns
from .sections import sections_of
from .slots import is_slot_message, read_slots
from .ssim import is_ssim, read_ssim

Corrections = Callable[[str, Sequence[str]], list[Assignment]]  # by a table's name and headers: what staff said of it


@dataclass
class Document:
    """A text file, or a spreadsheet."""

    name: str
    content: str | Source
    fingerprint: str = ""

    @cached_property
    def sheets(self) -> Source:
        return Grids(sections_of(table_of(self.content, self.name))) if isinstance(self.content, str) else self.content

    @property
    def is_table(self) -> bool:
        return not (isinstance(self.content, str) and (is_ssim(self.content) or is_slot_message(self.content)))

    def label(self, sheet: str) -> str:
        return (
            self.name
            if isinstance(self.content, str) and len(self.sheets.names) == 1
            else f"{self.name}, sheet {sheet}"
        )


@dataclass
class Importer:
    request: Request
    settings: Settings
    log: Log
    corrections: Corrections = lambda *_: []

    def movements(self, documents: Sequence[Document]) -> list[Movement]:
        tables = {id(document): self._flight_tables(document) for document in documents if document.is_table}
        opened = [source for sources in tables.values() for source in sources]
        notes = {id(source): self._note(source, None) for source in opened}
        self._check_assignments(FLIGHT_LIST, opened)
        movements: list[Movement] = []
        for document in documents:
            if document.is_table:
                for source in tables[id(document)]:
                    movements += self._read_table(source, notes[id(source)])
            elif isinstance(text := document.content, str):
                form, read = (Form.SSIM, read_ssim) if is_ssim(text) else (Form.SLOTS, read_slots)
                self.log.sources.append(SourceNote(document.name, form))
                movements += read(document.name, text, self.request, self.settings, self.log)
        self._check_both_sides(opened, movements)
        return movements

    def gates(self, document: Document) -> Columns:
        sources = self._candidates(document, GATE_LIST, [self.request.gates_sheet] if self.request.gates_sheet else [])
        best = max(
            (len(one.table.header.used) for one in sources if one.has("Gate") and not self._is_schedule(document, one)),
            default=0,
        )
        fitting = [
            one
            for one in sources
            if one.has("Gate") and len(one.table.header.used) == best and not self._is_schedule(document, one)
        ]
        if len(sources) > 1 and len(fitting) != 1:
            fault = f"It is not clear which sheet of {document.name} has the gates."
            raise self.request.ask(fault, Choice.GATES_SHEET, [one.table.sheet for one in fitting or sources])
        source = (fitting or sources)[0]
        note = self._note(source, Form.GATES)
        self._check_assignments(GATE_LIST, [source])
        if not source.table.heading("Gate"):
            fault = f"No column of {source.name} was recognised as Gate."
            raise self.request.ask_for_column(fault, "Gates", "Gate", source.headers)
        self._pass_on_warnings(source)
        conversion = Conversion(source, GATE_LIST.sheet)
        conversion.fold_grid_of_types(source)
        note.matched, note.kept = conversion.matched, list(conversion.kept)
        return {header: [read(row) for row in source.table.rows] for header, read in conversion.readers.items()}

    def headers(self, document: Document) -> Iterator[tuple[str, list[str]]]:
        """The name and the headers of each of its tables."""
        for sheet in document.sheets.names if document.is_table else ():
            header = headings_of(document.sheets.grid(sheet), FLIGHT_LIST, [])
            yield document.label(sheet), [heading.text for heading in header.headings]

    def holds_gates(self, document: Document) -> bool:
        """Whether it is a list of gates rather than a schedule."""
        if not document.is_table:
            return False
        if any(map(holds_flights, self._candidates(document, FLIGHT_LIST, []))):
            return False
        return any(one.has("Gate") for one in self._candidates(document, GATE_LIST, []))

    def _is_schedule(self, document: Document, source: SourceTable) -> bool:
        return len(document.sheets.names) > 1 and holds_flights(self._open(document, source.table.sheet, FLIGHT_LIST))

    def _open(self, document: Document, sheet: str, subject: Subject) -> SourceTable:
        return self._open_grid(document.label(sheet), document.sheets.grid(sheet), subject)

    def _open_grid(self, name: str, grid: Grid, subject: Subject) -> SourceTable:
        given = list(self.request.columns.get(subject.sheet.name, ()))
        header = headings_of(grid, subject, given)
        earlier = self.corrections(name, [heading.text for heading in header.headings])
        # What is said now goes before what was said of the same role or column earlier.
        given = [one for one in given if columns_named(one, header.headings)]
        said = {key(word) for one in given for word in (one.role, *one.headers.split("+"))}
        earlier = [one for one in earlier if not said & {key(one.role), *map(key, one.headers.split("+"))}]
        return open_table(name, grid, subject, header, earlier + given)

    def _candidates(self, document: Document, subject: Subject, wanted: Sequence[str]) -> list[SourceTable]:
        """The sheets that the user named; else one that is named as ours is; else all."""
        names, choice = document.sheets.names, Choice.SHEET if subject is FLIGHT_LIST else Choice.GATES_SHEET
        if not isinstance(document.content, str):
            if wanted and list(map(key, wanted)) != [ALL_SHEETS]:
                if not (named := [name for name in names if key(name) in map(key, wanted)]):
                    raise self.request.ask(f"{document.name} has no sheet {quoted(wanted[0])}.", choice, names)
                names = named
            elif not wanted and (as_ours := [name for name in names if key(name) == key(subject.sheet.name)]):
                names = as_ours
            else:
                names = [name for name in names if not is_ours(document.sheets, name)] or names
        if not names:
            raise refusal(f"{document.name} has no sheets.")
        return [self._open(document, name, subject) for name in names]

    def _flight_tables(self, document: Document) -> list[SourceTable]:
        sources = self._candidates(document, FLIGHT_LIST, self.request.sheets)
        for source in sources:
            settle_roles(source, self.log)
        named = self.request.sheets and list(map(key, self.request.sheets)) != [ALL_SHEETS]
        fitting = sources if named or len(sources) == 1 else [source for source in sources if holds_flights(source)]
        # A sheet of closures or rosters has times too, but no flights.
        fitting = [one for one in fitting if one.has("Flight") or one.has("Departure flight")] * (not named) or fitting
        one_of_each = sorted(map(only_side, fitting)) == list(SIDES)
        if len(fitting) == 1 or one_of_each or (fitting and self.request.sheets):
            self._warn_of_other_sheets(document, fitting)
            return [part for source in fitting for part in self._lists_in(document, source)]
        names = [source.table.sheet for source in fitting or sources]
        fault = f"It is not clear which sheet of {document.name} has the flights."
        if fitting:
            fault = f"Several sheets of {document.name} have flights: {listing(names, 12)}."
        raise self.request.ask(fault, Choice.SHEET, names + [ALL_SHEETS] * bool(fitting))

    def _lists_in(self, document: Document, source: SourceTable) -> list[SourceTable]:
        """Itself, or the two lists that it has one above the other or side by side."""
        if len(sections := sections_of(document.sheets.grid(source.table.sheet))) > 1:
            return self._open_parts(source, sections)
        halves = [] if self.request.form is Form.TURNS else halves_of(source)
        lists = self._open_parts(source, halves)
        if tuple(map(only_side, lists)) != SIDES:
            return [source]
        self._pass_on(source)
        remedy = f"If each row is one aircraft's stay, {self.request.how_to((Choice.FORM, Form.TURNS.value))}."
        self.log.warn(f"{source.name} was read as two lists side by side, of arrivals and of departures.", remedy)
        return lists

    def _open_parts(self, source: SourceTable, grids: list[Grid]) -> list[SourceTable]:
        parts = [self._open_grid(f"{source.name} ({grid.name})", grid, FLIGHT_LIST) for grid in grids]
        for part in parts:
            settle_roles(part, self.log)
        return parts

    def _warn_of_other_sheets(self, document: Document, taken: list[SourceTable]) -> None:
        """A sheet that was taken for its name alone may not be the only one with flights."""
        if not self.request.sheets and key(taken[0].table.sheet) == key(FLIGHT_LIST.sheet.name):
            others = [name for name in document.sheets.names if name != taken[0].table.sheet]
            opened = (self._open(document, name, FLIGHT_LIST) for name in others if not is_ours(document.sheets, name))
            if names := [one.table.sheet for one in opened if holds_flights(one) and one.has("Flight")]:
                remedy = f"To take them too, {self.request.how_to((Choice.SHEET, ALL_SHEETS))}."
                self.log.warn(f"{document.name} also has flights on {listing(names)}, which were not read.", remedy)

    def _note(self, source: SourceTable, form: Form | None) -> SourceNote:
        self.log.sources.append(SourceNote(source.name, form, source.notes(), rows=len(source.table.rows)))
        return self.log.sources[-1]

    def _read_table(self, source: SourceTable, note: SourceNote) -> list[Movement]:
        note.form = form_of(source, self.request)
        self._pass_on_warnings(source)
        reader = reader_for(source, note.form, self.request, self.settings, self.log)
        if not reader.times.dated and not reader.times.in_series:
            source.table.check_dates([])
            self._pass_on(source)
        note.in_series = reader.times.in_series
        note.matched = {role: heading.text for role, heading in source.table.header.used.items()}
        note.matched |= {name: heading.text for name, heading in source.renamed.items()}
        note.kept = [heading.text for heading in source.spare()]
        return list(reader.movements())

    def _pass_on_warnings(self, source: SourceTable) -> None:
        source.table.check_headings()
        source.table.check_hidden_rows()
        source.table.check_names()
        for heading in (*source.table.header.used.values(), *source.statuses):
            if row := source.table.distinct(heading).get(Fault()):
                fault = (
                    f"{source.name}, {source.table.address(row, heading)}: The cell has a formula but no saved value."
                )
                raise refusal(fault, "Open the file in Excel and save it.")
        self._pass_on(source)

    def _pass_on(self, source: SourceTable) -> None:
        """The source's cells are no cells of the workbook, so they go into the sentence."""
        noted, source.table.findings = source.table.findings, Findings()
        self.log.findings += [
            replace(one, sheet="", cell="", fault=f"{source.name}, {one.cell}: {one.fault}") for one in noted
        ]

    def _check_assignments(self, subject: Subject, sources: list[SourceTable]) -> None:
        for assignment in self.request.columns.get(subject.sheet.name, ()):
            if not any(columns_named(assignment, source.headings) for source in sources):
                headers = {key(header): header for source in sources for header in source.headers}
                part = next(
                    (part for part in assignment.headers.split("+") if key(part) not in headers), assignment.headers
                )
                listed = ", ".join(list(headers.values())[:40]) or "none"
                remedy = f"{suggestion(part, headers, 0.6)}Its headers are: {listed}."
                names = listing(source.name for source in sources) or "The schedule"
                raise refusal(f"{names} has no column {quoted(part)}.", remedy)

    def _check_both_sides(self, sources: list[SourceTable], movements: list[Movement]) -> None:
        """Planned alone, a file of arrivals would keep every aircraft on its gate all day."""
        sides = {movement.flight.side for movement in movements}
        if len(sides) == 1 and sources and all(map(only_side, sources)):
            (missing,) = set(SIDES) - sides
            fault = (
                f"No column of {sources[0].name} was recognised as {missing}: it has only {sides.pop().lower()}s. "
                f"If the {missing.lower()}s are in another file, import both together."
            )
            raise self.request.ask_for_column(fault, "Flights", missing, sources[0].headers)
