"""Reads the files of an import: finds the right sheets, and hands each to the reader of its form."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from ...domain.findings import refusal
from ...domain.problem import Settings
from ...domain.words import listing
from ...intake.sheets import is_ours
from ...parsing.cells import Grid, Grids, Source, Unreadable, key, quoted
from ...parsing.delimited import table_of
from ...parsing.json_tables import is_json, tables_of_json
from ...parsing.schedule_cells import SIDES
from ...parsing.time_formats import TIME_FORMATS, Rewriter, rewriter
from ..log import Log, SourceNote
from ..movement import Movement
from ..recognition.assignments import columns_named
from ..recognition.choosing import Contest, contest_of
from ..recognition.column_roles import FLIGHT_LIST, Subject
from ..recognition.header_row import headings_of
from ..recognition.reading import SideBy
from ..recognition.side_by_side import halves_of
from ..recognition.sides import side_by_name
from ..recognition.source_table import open_table
from ..recognition.survey import Survey, survey_of
from ..request import ALL_SHEETS, SHEET_CHOICES, Assignment, Choice, Form, Request
from .sections import sections_of
from .slots import is_slot_message, read_slots
from .ssim import is_ssim, read_ssim
from .table_days import days_of
from .tables import pass_on_warnings, read_tables

Corrections = Callable[[str, Sequence[str]], list[Assignment]]  # by a table's name and headers: what staff said of it


@dataclass
class Document:
    """A text file, or a spreadsheet."""

    name: str
    content: str | Source
    fingerprint: str = ""

    @cached_property
    def sheets(self) -> Source:
        if not isinstance(text := self.content, str):
            return text
        return Grids(tables_of_json(text, self.name) if is_json(text) else sections_of(table_of(text, self.name)))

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
        surveys = [survey for document in documents if document.is_table for survey in self._flight_tables(document)]
        movements = read_tables(surveys, self.request, self.settings, self.log, alone=len(documents) == 1)
        for document in documents:
            if not document.is_table and isinstance(text := document.content, str):
                form, read = (Form.SSIM, read_ssim) if is_ssim(text) else (Form.SLOTS, read_slots)
                self.log.sources.append(SourceNote(document.name, form))
                movements += read(document.name, text, self.request, self.settings, self.log)
        return movements

    def headers(self, document: Document) -> Iterator[tuple[str, list[str]]]:
        """The name and the headers of each of its tables."""
        for sheet in document.sheets.names if document.is_table else ():
            header = headings_of(document.sheets.grid(sheet), FLIGHT_LIST, [])
            yield document.label(sheet), [heading.text for heading in header.headings]

    def _contest(self, survey: Survey) -> Contest:
        return contest_of(survey, replace(self.request, form=None), alone=False)

    def holds_flights(self, survey: Survey) -> bool:
        """Bare numbers under headers that say nothing are too little to tell it from a list of gates."""
        best = self._contest(survey).best
        return bool(best and any(map(survey.has, (*SIDES, "Time"))))

    @property
    def _rewriter(self) -> Rewriter | None:
        try:
            return rewriter(self.request.time_format) if self.request.time_format else None
        except Unreadable as problem:
            raise self.request.ask(problem.fault, Choice.TIME_FORMAT, TIME_FORMATS) from None

    def survey(self, document: Document, sheet: str, subject: Subject) -> Survey:
        return self._survey_grid(document.label(sheet), document.sheets.grid(sheet), subject)

    def _survey_grid(self, name: str, grid: Grid, subject: Subject) -> Survey:
        given = list(self.request.columns.get(subject.sheet.name, ()))
        header = headings_of(grid, subject, given)
        earlier = self.corrections(name, [heading.text for heading in header.headings])
        # What is said now goes before what was said of the same role or column earlier.
        given = [one for one in given if columns_named(one, header.headings)]
        said = {key(word) for one in given for word in (one.role, *one.headers.split("+"))}
        earlier = [one for one in earlier if not said & {key(one.role), *map(key, one.headers.split("+"))}]
        return survey_of(name, grid, subject, header, earlier + given, self._rewriter)

    def sheets_of(self, document: Document, subject: Subject, wanted: Sequence[str]) -> list[str]:
        """The sheets that the user named; else one that is named as ours is; else all."""
        names, choice = document.sheets.names, SHEET_CHOICES.get(subject.sheet.name, Choice.SHEET)
        if not isinstance(document.content, str) or (len(names) > 1 and is_json(document.content)):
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
        return names

    def _flight_tables(self, document: Document) -> list[Survey]:
        request = self.request
        surveys = [
            self.survey(document, name, FLIGHT_LIST) for name in self.sheets_of(document, FLIGHT_LIST, request.sheets)
        ]
        named = request.sheets and list(map(key, request.sheets)) != [ALL_SHEETS]
        fitting = surveys if named or len(surveys) == 1 else list(filter(self.holds_flights, surveys))
        # A sheet of closures or rosters has times too, but no flights.
        fitting = [one for one in fitting if one.has("Flight") or one.has("Departure flight")] * (not named) or fitting
        one_a_day = len(set(days_of(fitting, request.day_first))) == len(fitting) > 1
        if len(fitting) == 1 or (fitting and request.sheets) or one_a_day or self._are_two_halves(fitting):
            self._warn_of_other_sheets(document, fitting)
            return [part for survey in fitting for part in self._lists_in(document, survey)]
        names = [survey.grid.name for survey in fitting or surveys]
        fault = f"It is not clear which sheet of {document.name} has the flights."
        if fitting:
            fault = f"Several sheets of {document.name} have flights: {listing(names, 12)}."
        raise request.ask(fault, Choice.SHEET, names + [ALL_SHEETS] * bool(fitting))

    def _are_two_halves(self, surveys: list[Survey]) -> bool:
        """Whether one has the arrivals and the other the departures, as their names or their readings show."""
        if len(surveys) != len(SIDES):
            return False
        readings = [self._contest(survey).best for survey in surveys]
        unsided = all(reading and reading.side_by is SideBy.NOTHING for reading in readings)
        told = self.request.arrivals_in or self.request.departures_in
        sides = ([reading.side if reading else "" for reading in readings], list(map(side_by_name, surveys)))
        return bool(told or unsided) or any(sorted(found) == list(SIDES) for found in sides)

    def _lists_in(self, document: Document, survey: Survey) -> list[Survey]:
        """Itself, or the two lists that it has one above the other or side by side."""
        if len(sections := sections_of(document.sheets.grid(survey.grid.name))) > 1:
            return self._parts(survey, sections)
        trials = [] if self.request.form is Form.TURNS or survey.has("Direction") else self._contest(survey).trials
        turns = (
            one.reading for one in trials if one.reading.form is Form.TURNS and one.reading.has("Departure flight")
        )
        # With times that no header names, either could be the arrival's.
        for source in (open_table(survey, reading) for reading in islice(turns, len(SIDES))):
            if halves := halves_of(source):
                break
        else:
            return [survey]
        pass_on_warnings(source, self.log)
        remedy = f"If each row is one aircraft's stay, {self.request.how_to((Choice.FORM, Form.TURNS.value))}."
        self.log.warn(f"{survey.name} was read as two lists side by side, of arrivals and of departures.", remedy)
        return self._parts(survey, halves)

    def _parts(self, survey: Survey, grids: list[Grid]) -> list[Survey]:
        return [self._survey_grid(f"{survey.name} ({grid.name})", grid, FLIGHT_LIST) for grid in grids]

    def _warn_of_other_sheets(self, document: Document, taken: list[Survey]) -> None:
        """A sheet that was taken for its name alone may not be the only one with flights."""
        if not self.request.sheets and key(taken[0].grid.name) == key(FLIGHT_LIST.sheet.name):
            others = [name for name in document.sheets.names if name != taken[0].grid.name]
            opened = (self.survey(document, name, FLIGHT_LIST) for name in others if not is_ours(document.sheets, name))
            if names := [one.grid.name for one in opened if self.holds_flights(one) and one.has("Flight")]:
                remedy = f"To take them too, {self.request.how_to((Choice.SHEET, ALL_SHEETS))}."
                self.log.warn(f"{document.name} also has flights on {listing(names)}, which were not read.", remedy)
