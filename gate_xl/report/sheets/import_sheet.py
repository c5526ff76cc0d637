"""The Import sheet: how a schedule was read, with drop-downs to correct it. `remembered_choices.py` reads it back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from zoneinfo import available_timezones

from ...domain.findings import Finding
from ...intake.settings import DATE_ORDERS
from ...parsing.time_formats import TIME_FORMATS
from ...schedules.forms.distance_grids import MEASURES
from ...schedules.forms.own_terminals import SIDE_TERMINALS
from ...schedules.forms.stand_lists import offered_names
from ...schedules.judgement import when
from ...schedules.log import Log, SourceNote
from ...schedules.recognition.assignments import CONTINUED
from ...schedules.recognition.column_roles import DISTANCE_LIST, FLIGHT_LIST, GATE_LIST, STATUS, TRANSFER_LIST
from ...schedules.remembered_choices import (
    ANSWER,
    AS_WRITTEN,
    BUSIEST_DAY,
    CLOCKS,
    CODE_SHARES,
    IMPORT,
    KIND,
    Kind,
    answers_of,
)
from ...schedules.request import ENCODINGS, KEPT, SHEET_CHOICES, TABLE_FORMS, YES, Choice, Form, Question, Request
from ..sheet import (
    BODY,
    ENTRY,
    GREY,
    HEADER,
    LARGE,
    LIGHT_BLUE,
    PALE_AMBER,
    PROSE,
    SECTION,
    Area,
    Field,
    Rule,
    Sheet,
    Validation,
    anchored,
)

_ABOUT = "To correct something, choose in a yellow cell and import again. It holds for the next such file too."
_HINTS = {
    Choice.AIRPORT: "Your airport's code, for a schedule that has several.",
    Choice.FIRST: "The first date to plan. Blank: from the start of the schedule.",
    Choice.LAST: "The last date to plan. Blank: to its end.",
    Choice.TIMEZONE: "Turns times in UTC into local ones.",
    Choice.UTC: "For times whose header does not say. Blank: local time.",
    Choice.DATE_ORDER: "For dates like 01/06/2026. Blank: work it out.",
    Choice.FORM: "Turns are whole stays; movements are arrivals or departures; legs go from one airport to another.",
    Choice.SHEET: "The sheet that has the flights.",
    Choice.GATES_SHEET: "The sheet that has the gates.",
    Choice.TRANSFERS_SHEET: "The sheet that has the transfers.",
    Choice.DISTANCES_SHEET: "The sheet that has the distances.",
    Choice.ENCODING: "If letters come out garbled.",
    Choice.ARRIVALS_IN: "A file or sheet that has only arrivals. Part several with a semicolon.",
    Choice.DEPARTURES_IN: "A file or sheet that has only departures.",
    Choice.ARRIVAL_WORDS: "The file's word for an arrival. Part several with a semicolon.",
    Choice.DEPARTURE_WORDS: "The file's word for a departure.",
    Choice.TIME_FORMAT: "For times that cannot be read. Choose, or type a pattern like DDMMYY hhmm.",
    Choice.CODE_SHARES: "For unmarked rows at one minute: count them once, or keep each with its own aircraft.",
    Choice.ACCEPT: "Choose yes to import this file as it was read, though the result looks unlikely.",
}
_WIDTHS = {1: 30, 2: 78, ANSWER: 30, KIND: 0, AS_WRITTEN: 0}
_DIFFERENCE_FIELDS = (Field("Flight", _WIDTHS[1]), Field("How", _WIDTHS[2], wrap=True), Field("Kind", _WIDTHS[ANSWER]))
VERDICT_ROW = 4
_LONGEST_EXAMPLE = 80  # characters
_DROPPED_FIELDS = (
    Field("Flight", _WIDTHS[1]),
    Field("Which", _WIDTHS[2], wrap=True),
    Field("Why", _WIDTHS[ANSWER], wrap=True),
)
_MOST_DROPPED_LISTED = 5_000
_SELDOM_NEEDED = (Choice.SHEET, *SHEET_CHOICES.values(), Choice.ACCEPT)  # shown only once they are asked for
_LISTS = {Form.GATES: GATE_LIST, Form.TRANSFERS: TRANSFER_LIST, Form.DISTANCES: DISTANCE_LIST}
_MOST_DATES_LISTED = 400
_FINGERPRINTS_A_CELL = 500
_CONTINENTS = ("Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific")


@dataclass
class ImportReport:
    request: Request
    log: Log
    files: str  # their fingerprints
    rows: dict[str, set[str]] = field(default_factory=dict)  # the fingerprints of the imported rows, by sheet
    earlier_tables: list[SourceNote] = field(default_factory=list)  # of other files, with corrections worth keeping
    fault: Finding | None = None  # why nothing was imported
    question: Question | None = None
    verdict: str = ""
    effects: list[tuple[str, str]] = field(default_factory=list)  # on the workbook and its plan: label and sentence
    differences: list[tuple[str, str, str]] = field(default_factory=list)  # from the old Flights: flight, how, kind


def sheet(report: ImportReport) -> Sheet:
    page = Sheet.headed(IMPORT, _ABOUT)
    page.widths = dict(_WIDTHS)
    page.write(VERDICT_ROW, 1, [["Question" if report.question else "Result"]], replace(PROSE, size=LARGE, bold=True))
    page.write(VERDICT_ROW, 2, [[report.fault.message if report.fault else report.verdict]], replace(PROSE, size=LARGE))
    page.rules.append(
        Rule(Area(VERDICT_ROW, 1, VERDICT_ROW, 2), "1=1", PALE_AMBER if report.fault else LIGHT_BLUE, bold=True)
    )
    lines = [("Source", f"{note.name}: {note.taken_as}.") for note in report.log.sources]
    lines += report.log.lines() if report.log.turns and (report.log.doubts or not report.fault) else []
    lines += report.effects
    page.write(VERDICT_ROW + 1, 1, [[label] for label, _ in lines], replace(PROSE, bold=True))
    page.write(VERDICT_ROW + 1, 2, [[text] for _, text in lines], PROSE)
    lists = _Lists(page)
    _choices(page, report, lists)
    for note in (note for note in report.log.sources if note.columns):
        _columns(page, note, f"The columns of {note.name}", lists)
    for note in report.earlier_tables:
        _columns(page, note, f"Kept for the next file like {note.name}", lists)
    if report.log.left_out and not report.fault:
        _dropped(page, report.log)
    if report.differences:
        page.section("What has changed on Flights", _DIFFERENCE_FIELDS, report.differences)
    page.printed = Area(1, 1, page.last_row, ANSWER)
    _remember(page, report.files, report.rows)
    return page


class _Lists:
    """The drop-downs' entries, in hidden columns: typed into the rule itself, a list may have only 255 characters."""

    def __init__(self, page: Sheet) -> None:
        self._page = page
        self._places: dict[tuple[str, ...], str] = {}

    def offer(self, cells: Area, options: Sequence[str]) -> None:
        if options and tuple(options) not in self._places:
            column = max(self._page.widths) + 1
            self._page.widths[column] = 0
            self._page.write(2, column, [[option] for option in options])
            self._places[tuple(options)] = anchored(Area(2, column, len(options) + 1, column), column)
        if options:
            self._page.validations.append(Validation(cells, "", "", self._places[tuple(options)]))


def _table(page: Sheet, heading: str, headers: list[str], rows: list[list[str]]) -> Area:
    """`rows` run on into the hidden columns. Returns the cells to choose in."""
    top = page.last_row + 2
    page.write(top, 1, [[heading]], SECTION)
    page.write(top + 1, 1, [headers], HEADER)
    page.write(top + 2, 1, rows)
    body = Area(top + 2, 1, top + 1 + len(rows), 1)
    for column, style in enumerate((replace(BODY, wrap=True), replace(PROSE, color=GREY), ENTRY), 1):
        page.styles.append((body._replace(left=column, right=column), style))
    return body._replace(left=ANSWER, right=ANSWER)


def _choices(page: Sheet, report: ImportReport, lists: _Lists) -> None:
    answers, asked = answers_of(report.request), report.question.choice if report.question else None
    open_ = {asked, Choice.ACCEPT} if report.question and report.log.doubts else {asked}
    shown = [choice for choice in Choice if choice not in _SELDOM_NEEDED or choice in open_ or choice in answers]
    rows = [[one.label, _HINTS[one], answers.get(one, ""), Kind.CHOICE.value, answers.get(one, "")] for one in shown]
    cells = _table(page, "Choices", ["Choice", "What it does", "Your answer"], rows)
    for row, choice in enumerate(shown, cells.top):
        options = _options(choice, report.log)
        if choice in open_ and report.question:
            options = options if choice in (Choice.FIRST, Choice.LAST) else options or report.question.options
            page.rules.append(Rule(Area(row, 1, row + (choice is Choice.FIRST), 2), "1=1", PALE_AMBER, bold=True))
        lists.offer(Area(row, ANSWER, row, ANSWER), options)


def _options(choice: Choice, log: Log) -> Sequence[str]:
    days = min((log.span[1] - log.span[0]).days + 1, _MOST_DATES_LISTED) if log.span else 0
    dates = [str(log.span[0] + timedelta(days=day)) for day in range(days)] if log.span else []
    tables = [note.name for note in log.sources if note.columns and note.form not in (*_LISTS, Form.GRID)]
    if choice is Choice.TIMEZONE:
        return sorted(zone for zone in available_timezones() if zone.startswith(_CONTINENTS))
    return {
        Choice.AIRPORT: log.airports,
        Choice.FIRST: [BUSIEST_DAY, *dates] if dates else [],
        Choice.LAST: dates,
        Choice.UTC: CLOCKS,
        Choice.DATE_ORDER: DATE_ORDERS,
        Choice.FORM: [form.value for form in TABLE_FORMS],
        Choice.ENCODING: ENCODINGS,
        Choice.ARRIVALS_IN: tables,
        Choice.DEPARTURES_IN: tables,
        Choice.TIME_FORMAT: TIME_FORMATS,
        Choice.CODE_SHARES: CODE_SHARES,
        Choice.ACCEPT: [YES],
    }.get(choice, ())


def _columns(page: Sheet, note: SourceNote, heading: str, lists: _Lists) -> None:
    rows = [
        [one.header, one.example[:_LONGEST_EXAMPLE], one.read_as, Kind.COLUMN.value, one.found_as]
        for one in note.columns
    ]
    cells = _table(page, heading, ["Its column", "For example", "Read as"], rows)
    page.write(cells.top - 1, KIND, [[Kind.TABLE.value, note.name]])
    lists.offer(cells, _roles(note))


def _roles(note: SourceNote) -> Sequence[str]:
    """What a column may be read as. While the form is in question, that is any column of any sheet."""
    if note.form is Form.GRID:
        return MEASURES
    subjects = [_LISTS.get(note.form, FLIGHT_LIST)] if note.form else [FLIGHT_LIST, *_LISTS.values()]
    roles = {column.name for subject in subjects for column in subject.layout.columns}
    if FLIGHT_LIST in subjects:
        roles |= {STATUS, f"Flight{CONTINUED}", *SIDE_TERMINALS.values()}
    if GATE_LIST in subjects:
        roles.update(offered_names(note.terminals))
    return [KEPT, *sorted(roles)]


def _dropped(page: Sheet, log: Log) -> None:
    rows = []
    for movement, why in sorted(log.left_out, key=lambda pair: pair[0].moment.minute)[:_MOST_DROPPED_LISTED]:
        flight = movement.flight
        time = f" at {when(movement.moment.minute)}" if movement.fault is None else ""
        rows.append(
            [flight.number or flight.registration, f"{flight.side}{time}: {flight.origin.place(flight.line)}", why]
        )
    some = f": the first {len(rows):,} of {len(log.left_out):,}" if len(rows) < len(log.left_out) else ""
    page.section(f"Flights that were dropped{some}", _DROPPED_FIELDS, rows)


def _remember(page: Sheet, files: str, rows: Mapping[str, set[str]]) -> None:
    records = [[Kind.FILES.value, files]]
    for name, prints in rows.items():
        listed = sorted(prints)
        starts = range(0, len(listed), _FINGERPRINTS_A_CELL)
        records += [[name, " ".join(listed[start : start + _FINGERPRINTS_A_CELL])] for start in starts]
    page.write(page.last_row + 2, KIND, records)
