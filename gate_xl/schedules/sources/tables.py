"""Reads the tables of a schedule: settles the reading of each, applies it, and notes what was done."""

import re
from dataclasses import replace

from ...domain.clock import DAY
from ...domain.findings import Findings, refusal
from ...domain.problem import Settings
from ...domain.words import count, listing
from ...parsing.cells import Fault, key, quoted, suggestion
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES
from ...parsing.time_formats import TIME_FORMATS
from ..forms.own_terminals import NOT_OURS, TERMINAL
from ..forms.readers import reader_for
from ..log import Log, SourceNote
from ..movement import Movement
from ..recognition.assignments import columns_named
from ..recognition.cell_kinds import stamps_of
from ..recognition.choosing import Contest, contest_of, winner
from ..recognition.column_roles import FLIGHT_LIST, Subject
from ..recognition.reading import Reading, SideBy
from ..recognition.sides import other_side
from ..recognition.source_table import SourceTable, open_table
from ..recognition.survey import Survey
from ..recognition.unused_evidence import doubts_of
from ..recognition.value_roles import completed
from ..request import KEPT, Choice, Form, Request
from .table_days import days_of


def read_tables(surveys: list[Survey], request: Request, settings: Settings, log: Log, alone: bool) -> list[Movement]:
    """`alone` is whether they are all from one file, and no other is imported."""
    alone, sides = alone and len(surveys) == 1, _sides_told(surveys, request)
    contests = [contest_of(survey, request, side, alone) for survey, side in zip(surveys, sides, strict=True)]
    sources = list(map(_opened, contests))
    # All are noted first, so that the Import sheet shows their columns beside any question.
    notes = [_note(contest, source) for contest, source in zip(contests, sources, strict=True)]
    log.sources += notes
    check_assignments(FLIGHT_LIST, surveys, request)
    _check_answers_are_used(sources, request)
    movements: list[Movement] = []
    days = days_of(surveys, request.day_first)
    for position, (contest, source, note) in enumerate(zip(contests, sources, notes, strict=True)):
        reading = winner(contest, request, alone)
        note.form, note.side, note.stated = reading.form, reading.side, bool(request.form) or _is_stated(source)
        note.by_values = bool(reading.by_values & set(SIDES))
        read = _read(source, note, request, settings, log)
        for one in read if days else ():
            # One day needs no date, unless its times are to be made local.
            needed = len(set(days)) > 1 or (one.moment.in_utc and request.timezone and not request.has_dates)
            if needed and one.fault is None and not one.moment.dated and not one.flight.series:
                one.moment = one.moment.later(days[position].toordinal() * DAY)
        movements += read
    return movements


def _opened(contest: Contest) -> SourceTable:
    survey, best = contest.survey, contest.best
    return open_table(survey, completed(survey, best) if best else Reading(Form.TURNS, survey.roles))


def _note(contest: Contest, source: SourceTable) -> SourceNote:
    roles, rival = source.reading.roles, contest.rival
    undecided = [role for role in roles if rival and role in rival.roles and rival.roles[role] != roles[role]]
    return SourceNote(source.name, None, source.notes(undecided), rows=len(source.table.rows))


def _is_stated(source: SourceTable) -> bool:
    """Whether the headers say what a row is. Two named times alone could be a turn's or a leg's."""
    reading, roles = source.reading, source.reading.roles
    if reading.by_values & {*SIDES, "From", "Route"}:
        return False
    if reading.form is not Form.TURNS or reading.has("Departure flight") or reading.has("Linked by"):
        return True
    departures = filter(None, stamps_of(source.survey.cells(roles[DEPARTURE])))
    says_day = bool(roles.keys() & {"Departure date", "Day change"}) or any(s.dated or s.day_given for s in departures)
    return says_day and roles[ARRIVAL].number < roles[DEPARTURE].number


def _read(source: SourceTable, note: SourceNote, request: Request, settings: Settings, log: Log) -> list[Movement]:
    survey, reading = source.survey, source.reading
    pass_on_warnings(source, log)
    if survey.footer:
        lines = listing((f"{quoted(line)} in row {row}" for row, line in survey.footer.items()), 3)
        log.warn(f"{source.name}: {count(len(survey.footer), 'line')} left out as no flight: {lines}.")
    if inferred := [
        f"{quoted(one.text)} as {role}" for role, one in reading.roles.items() if role in reading.by_values
    ]:
        log.warn(f"The headers of {source.name} do not say it all. By their values, it took {listing(inferred, 8)}.")
    reader = reader_for(source, request, settings, log)
    note.in_series = reader.times.in_series
    note.matched = {role: one.text for role, one in (source.table.header.used | survey.said.renamed).items()}
    terminals = {reader.terminals[one.number]: one.text for one in survey.headings if one.number in reader.terminals}
    note.matched = {role: text for role, text in note.matched.items() if role != TERMINAL} | terminals
    note.kept = [heading.text for heading in source.spare() if heading.number not in reader.terminals]
    for place, (heading, column) in enumerate(zip(survey.headings, note.columns, strict=True)):
        if column.found_as and (ours := reader.terminals.get(heading.number)):
            shown = KEPT if ours == NOT_OURS else ours
            note.columns[place] = column._replace(read_as=shown, found_as=shown)
    doubts = list(doubts_of(source, request, reader.times.dated, note.in_series))
    log.doubts += doubts
    if request.accept:  # then it is the user's word that these columns are only kept, which holds for the next file
        unused = {doubt.column for doubt in doubts}
        note.columns = [one._replace(found_as="") if one.header in unused else one for one in note.columns]
    reader.leave_out_notes()
    return list(reader.movements())


def _sides_told(surveys: list[Survey], request: Request) -> list[str]:
    """The side of each table, as the user has said. Of two tables, one need be named."""
    sides = [""] * len(surveys)
    told = (
        (ARRIVAL, Choice.ARRIVALS_IN, request.arrivals_in),
        (DEPARTURE, Choice.DEPARTURES_IN, request.departures_in),
    )
    for side, choice, names in told:
        for name in names:
            if not (found := _tables_named(name, surveys)):
                options = [survey.name for survey in surveys] or ["FILE"]
                raise request.ask(f"There is no file or sheet {quoted(name)} among the tables.", choice, options)
            for position in found:
                if sides[position] not in ("", side):
                    raise refusal(f"{surveys[position].name} is named for both sides.", "Name it for one.")
                sides[position] = side
    if len(sides) == len(SIDES) and sides.count("") == 1:
        return [side or other_side(max(sides)) for side in sides]
    return sides


def _tables_named(name: str, surveys: list[Survey]) -> list[int]:
    """By its file or its sheet; failing that, whatever date is in the name, as tomorrow's file has another."""
    for ignored in ("^$", r"\d"):
        found = []
        for position, survey in enumerate(surveys):
            file = survey.name.partition(", sheet ")[0]
            names = (survey.name, survey.grid.name, file, file.rpartition(".")[0])
            wanted = key(re.sub(ignored, "", re.split(r"[\\/]", name)[-1]))
            found += [position] * any(key(re.sub(ignored, "", one)) == wanted for one in names)
        if found:
            return found
    return []


def _check_answers_are_used(sources: list[SourceTable], request: Request) -> None:
    if request.time_format and not any(source.survey.rewritten for source in sources):
        fault = f"No column that is known to hold times is written as {quoted(request.time_format)}."
        raise request.ask(f"{fault} Name the columns, or correct that.", Choice.TIME_FORMAT, TIME_FORMATS)
    words = request.arrival_words + request.departure_words
    if words and not any(source.reading.side_by is SideBy.DIRECTION for source in sources):
        fault = f"No column of a list of movements has the word {quoted(words[0])}."
        raise refusal(fault, "Give the word as the file has it, or leave it out.")


def check_assignments(subject: Subject, surveys: list[Survey], request: Request) -> None:
    """Refuses a header that the user named, if none of the tables has it."""
    for assignment in request.columns.get(subject.sheet.name, ()):
        if not any(columns_named(assignment, survey.headings) for survey in surveys):
            headers = {key(header): header for survey in surveys for header in survey.headers}
            part = next((one for one in assignment.headers.split("+") if key(one) not in headers), assignment.headers)
            listed = ", ".join(list(headers.values())[:40]) or "none"
            remedy = f"{suggestion(part, headers, 0.6)}Its headers are: {listed}."
            names = listing(survey.name for survey in surveys) or "The schedule"
            raise refusal(f"{names} has no column {quoted(part)}.", remedy)


def pass_on_warnings(source: SourceTable, log: Log) -> None:
    """The source's cells are no cells of the workbook, so they go into the sentence."""
    table = source.table
    table.check_headings()
    table.check_hidden_rows()
    table.check_names()
    for heading in () if table.grid.fields else (*table.header.used.values(), *source.statuses):  # text has no formulas
        if row := table.distinct(heading).get(Fault()):
            fault = f"{source.name}, {table.address(row, heading)}: The cell has a formula but no saved value."
            raise refusal(fault, "Open the file in Excel and save it.")
    noted, table.findings = table.findings, Findings()
    log.findings += [replace(one, sheet="", cell="", fault=f"{source.name}, {one.cell}: {one.fault}") for one in noted]
