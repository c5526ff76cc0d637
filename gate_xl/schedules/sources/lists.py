"""Reads the files that are no schedule: gates, transfers and distances. It also tells which of them a file is."""

from collections.abc import Callable
from contextlib import suppress

from ...domain.findings import InputError, refusal
from ...intake.distances import TIME, WALK, grid_header
from ...intake.schema import DISTANCES, FLIGHTS, GATES, MAX_GATES, TRANSFERS
from ...parsing.cells import LIST_LIMITS, MAX_CELLS, MAX_LIST_ROWS, fold, key, quoted, text_of
from ...parsing.headers import Header, find_header
from ...parsing.layout import Layout
from ..forms.conversion import Conversion
from ..forms.distance_grids import corner_of, grid_columns
from ..forms.stand_lists import Flown, StandList
from ..forms.transfer_lists import is_no_schedule, transfer_conversion
from ..log import SourceNote
from ..recognition.assignments import columns_named
from ..recognition.cell_kinds import Looks
from ..recognition.column_roles import DISTANCE_LIST, FLIGHT_LIST, GATE_LIST, TRANSFER_LIST, Subject
from ..recognition.reading import Reading
from ..recognition.source_table import SourceTable, open_table
from ..recognition.survey import Survey
from ..request import SHEET_CHOICES, Form
from ..rotations.flights_sheet import Columns
from .documents import Document, Importer
from .tables import check_assignments, pass_on_warnings

_MOST_GATE_ROWS = 10 * MAX_GATES  # with room for scenarios, and for rows that the user will delete
_SQUARE = 0.8  # the share of names that a grid has both along its top and down its side


def sheet_for(document: Document, importer: Importer, among_news: bool = False) -> Layout:
    """The sheet that a file is for, by its content. News has two flights and a count too, but no gates or distances."""
    if not document.is_table:
        return FLIGHTS
    found: dict[str, Layout] = {}
    for sheet in importer.sheets_of(document, FLIGHT_LIST, ()):
        with suppress(InputError):  # it is then for the schedule's reader to say
            if _holds_transfers(document, sheet, importer, among_news):
                found[sheet] = TRANSFERS
            elif not among_news and _holds_distances(document, sheet, importer):
                found[sheet] = DISTANCES
        if sheet not in found and (among_news or importer.holds_flights(importer.survey(document, sheet, FLIGHT_LIST))):
            return FLIGHTS
    others = (sheet for sheet in importer.sheets_of(document, GATE_LIST, ()) if sheet not in found)
    if not among_news and any(importer.survey(document, sheet, GATE_LIST).has("Gate") for sheet in others):
        return GATES
    return next(iter(found.values()), FLIGHTS)


def _holds_transfers(document: Document, sheet: str, importer: Importer, among_news: bool) -> bool:
    survey = importer.survey(document, sheet, TRANSFER_LIST)
    if _lacks(survey) or any(
        claim.is_belied and survey.roles.get(claim.role) is claim.heading for claim in survey.claims
    ):
        return False
    schedule = importer.survey(document, sheet, FLIGHT_LIST)
    timed = sum(bool(survey.look(one) & (Looks.TIME | Looks.BARE_TIME)) for one in survey.spare(survey.roles)) > 1
    return not (among_news or timed or importer.holds_flights(schedule)) or is_no_schedule(survey, schedule)


def _holds_distances(document: Document, sheet: str, importer: Importer) -> bool:
    """Legs have a From, a To and maybe a distance too, but also flights, and times of day."""
    if _is_square(document, sheet):
        return True
    survey = importer.survey(document, sheet, DISTANCE_LIST)
    if _lacks(survey):
        return False
    timed = any(survey.look(heading) & (Looks.TIME | Looks.DATE) for heading in survey.headings)
    return not timed and not importer.survey(document, sheet, FLIGHT_LIST).has("Flight")


def _grid_header(document: Document, sheet: str) -> Header | None:
    grid = document.sheets.grid(sheet)
    listed = find_header(grid, DISTANCES)
    return None if listed and not listed.missing(DISTANCES) else grid_header(grid)


def _is_square(document: Document, sheet: str) -> bool:
    """Stands 1 to 200 with a column for each of terminals 1 to 5 also have names of the top row in the first column."""
    if not (header := _grid_header(document, sheet)):
        return False
    corner, *across = header.headings
    rows = (row for number, row in document.sheets.grid(sheet).rows.items() if number > header.row)
    down, top = {fold(text_of(row.get(corner.number))) for row in rows}, {fold(one.text) for one in across}
    return len(down & top) + 1 >= _SQUARE * max(len(down), len(top))  # half a grid lacks one name each way


def _lacks(survey: Survey) -> str:
    """The first column that it needs and has not."""
    layout = survey.subject.sheet
    needed = [column.name for column in layout.columns if column.required]
    needed += [WALK] * (layout is DISTANCES and not survey.has(TIME))
    return next((role for role in needed if not survey.has(role)), "")


def _sheet_of(document: Document, subject: Subject, importer: Importer, merit: Callable[[str], int]) -> str:
    """The one that the user named, or the only one, or the best; one without `merit` will not do."""
    name = subject.sheet.name
    wanted = importer.request.list_sheets.get(name)
    sheets = importer.sheets_of(document, subject, [wanted] if wanted else [])
    if len(sheets) == 1:
        return sheets[0]
    merits = {sheet: merit(sheet) for sheet in sheets}
    fitting = [sheet for sheet in sheets if merits[sheet] == max(merits.values()) > 0]
    if len(fitting) != 1:
        fault = f"It is not clear which sheet of {document.name} has the {name.lower()}."
        raise importer.request.ask(fault, SHEET_CHOICES[name], fitting or sheets)
    return fitting[0]


def _check(source: SourceTable, note: SourceNote, lacking: str, importer: Importer) -> None:
    survey = source.survey
    importer.log.sources.append(note)
    check_assignments(survey.subject, [survey], importer.request)
    if lacking:
        fault = f"No column of {source.name} was recognised as {lacking}."
        if empty := survey.roles.get(lacking):
            fault = f"The column {quoted(empty.text)} of {source.name} is empty, so it cannot be {lacking}."
        raise importer.request.ask_for_column(fault, survey.subject.sheet.name, lacking, survey.headers)


def read_gates(document: Document, importer: Importer, flown: Flown) -> Columns:
    def merit(sheet: str) -> int:
        survey = importer.survey(document, sheet, GATE_LIST)
        if not survey.has("Gate") or _is_square(document, sheet):
            return 0
        return 0 if importer.holds_flights(importer.survey(document, sheet, FLIGHT_LIST)) else len(survey.roles)

    survey = importer.survey(document, _sheet_of(document, GATE_LIST, importer, merit), GATE_LIST)
    stands = StandList(survey, flown, importer.log)
    _check(stands.source, stands.note, "" if stands.source.table.heading("Gate") else "Gate", importer)
    if stands.note.rows > _MOST_GATE_ROWS:
        fault = f"{survey.name} has {stands.note.rows:,} gates. The limit is {MAX_GATES} gates."
        raise refusal(fault, "Check that it is the right file.")
    pass_on_warnings(stands.source, importer.log)
    return stands.columns()


def read_transfers(document: Document, importer: Importer) -> Columns:
    def merit(sheet: str) -> int:
        fits = not _lacks(importer.survey(document, sheet, TRANSFER_LIST))
        return fits + (fits and _holds_transfers(document, sheet, importer, among_news=False))

    source, note = _open(document, _sheet_of(document, TRANSFER_LIST, importer, merit), TRANSFER_LIST, importer)
    return _columns(source, transfer_conversion(source, importer.request.day_first), note, importer)


def read_distances(document: Document, importer: Importer) -> Columns:
    sheet = _sheet_of(document, DISTANCE_LIST, importer, lambda sheet: _holds_distances(document, sheet, importer))
    name, grid, request = document.label(sheet), document.sheets.grid(sheet), importer.request
    given = request.columns.get(DISTANCES.name, ())
    if not any(key(one.role) == "to" for one in given) and (header := _grid_header(document, sheet)):
        corner = corner_of(grid, header)
        if idle := [one for one in given if not columns_named(one, [corner])]:
            how = request.how_to_name("Walk (ft)", corner.text, DISTANCES.name)
            raise refusal(f"{name} is a grid, with no column {quoted(idle[0].headers)}.", f"To name its unit, {how}.")
        told = [*given, *importer.corrections(name, [corner.text])]
        return grid_columns(name, grid, header, told[0].role if told else "", request, importer.log)
    source, note = _open(document, sheet, DISTANCE_LIST, importer)
    return _columns(source, Conversion(source, DISTANCES), note, importer)


def _open(document: Document, sheet: str, subject: Subject, importer: Importer) -> tuple[SourceTable, SourceNote]:
    survey, form = importer.survey(document, sheet, subject), Form(subject.sheet.name.lower())
    source = open_table(survey, Reading(form, survey.roles))
    table, note = source.table, SourceNote(source.name, form, source.notes(), rows=len(source.table.rows))
    if not table.rows and survey.headings:
        raise refusal(f"{source.name} has no rows under its headers.", "Check that it is the right file.")
    _check(source, note, _lacks(survey), importer)
    if note.rows > MAX_LIST_ROWS:
        raise refusal(f"{source.name} has {note.rows:,} rows. The limit is {MAX_LIST_ROWS:,}.", LIST_LIMITS.remedy)
    for role, rival in survey.match.rivals.items():
        fault = f"Either {quoted(survey.roles[role].text)} or {quoted(rival.text)} of {source.name} could be {role}."
        note.columns = source.notes(undecided=[role])
        raise importer.request.ask_for_column(fault, subject.sheet.name, role, survey.headers)
    for role in table.header.used:  # a unit that cannot be converted would be a fault in every row
        if quantity := subject.sheet[role].quantity:
            table.number_parser(role, quantity)
    if faults := table.findings.errors:
        raise refusal(f"{source.name}, {faults[0].cell}: {faults[0].fault}", faults[0].remedy)
    pass_on_warnings(source, importer.log)
    return source, note


def _columns(source: SourceTable, conversion: Conversion, note: SourceNote, importer: Importer) -> Columns:
    rows = source.table.rows
    if (len(rows) + 1) * len(conversion.readers) > MAX_CELLS and conversion.kept:
        fault = f"{source.name} has more cells than a sheet may, so only the columns that are used were taken."
        importer.log.warn(fault)
        for name in list(conversion.kept):
            conversion.drop(name)
    note.matched, note.kept = conversion.matched, list(conversion.kept)
    return {header: list(map(read, rows)) for header, read in conversion.readers.items()}
