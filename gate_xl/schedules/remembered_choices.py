"""What the Import sheet remembers: staff's choices and corrections, and which rows the last import wrote."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from enum import Enum

from ..domain.clock import DAY
from ..domain.findings import refusal
from ..intake.settings import parse_date_order
from ..parsing.cells import Cell, Source, Unreadable, Value, address, epoch, key, quoted, text_of
from ..parsing.times import Habit, parse_stamp
from ..parsing.values import parse_flag
from .log import ColumnNote, SourceNote
from .recognition.assignments import CONTINUED
from .recognition.column_roles import STATUS
from .request import COUNT_ONCE, KEEP_ALL, KEPT, SHEET_CHOICES, TABLE_FORMS, YES, Assignment, Choice, Request

IMPORT = "Import"
BUSIEST_DAY = "busiest day"
CLOCKS = ("local time", "UTC")
CODE_SHARES = (COUNT_ONCE, KEEP_ALL)
LABEL, ANSWER, KIND, AS_WRITTEN = 1, 3, 4, 5  # columns of the sheet; the last two are hidden
_ALIKE = 0.8  # the share of headers that two tables have in common, if they are the same export
_OF_THE_AIRPORT = (Choice.AIRPORT, Choice.TIMEZONE)
_OF_ONE_FILE = (Choice.FIRST, Choice.LAST)


class Kind(Enum):
    """What a row of the sheet is."""

    CHOICE = "choice"
    TABLE = "table"
    COLUMN = "column"
    FILES = "files"
    FLIGHTS = "Flights"
    GATES = "Gates"
    TRANSFERS = "Transfers"
    DISTANCES = "Distances"


@dataclass
class Memory:
    sheet: str = IMPORT
    answers: dict[Choice, tuple[Cell, str]] = field(default_factory=dict)  # each with its cell
    edited: set[Choice] = field(default_factory=set)  # since the sheet was written
    tables: list[SourceNote] = field(default_factory=list)
    files: str = ""  # their fingerprints
    rows: dict[str, set[str]] = field(default_factory=dict)  # the fingerprints of what was written, by sheet

    def table_like(self, name: str, headers: Iterable[str]) -> SourceNote | None:
        """Between two with the same headers, the name decides, whatever date is in it."""
        theirs = set(map(key, headers))

        def likeness(table: SourceNote) -> tuple[float, bool]:
            ours = {key(column.header) for column in table.columns}
            return len(ours & theirs) / max(len(ours | theirs), 1), re.sub(r"\d", "", table.name) == re.sub(
                r"\d", "", name
            )

        best = max(self.tables, key=likeness, default=None)
        return best if best and likeness(best)[0] >= _ALIKE else None

    def corrections(self, name: str, headers: Sequence[str]) -> list[Assignment]:
        table = self.table_like(name, headers)
        said = [
            (role.strip(), column) for column in (table.columns if table else ()) for role in column.read_as.split(";")
        ]
        corrected = {role.removesuffix(CONTINUED) for role, column in said if role and is_corrected(column)}
        assignments = [
            Assignment(role, column.header) for role, column in said if role in (KEPT, STATUS) and is_corrected(column)
        ]
        for role in sorted(corrected - {KEPT, STATUS}):
            firsts = [column for named, column in said if named == role]
            firsts = list(filter(is_corrected, firsts)) or firsts
            if len(firsts) > 1:
                fault = f"Both {quoted(firsts[0].header)} and {quoted(firsts[1].header)} are read as {role}."
                raise refusal(fault, f"Choose something else for one of them, or “{role}{CONTINUED}”.", self.sheet)
            parts = firsts + [column for named, column in said if named == role + CONTINUED]
            assignments.append(Assignment(role, "+".join(column.header for column in parts)))
        return assignments

    def completing(self, request: Request, files: str, same_headers: bool) -> tuple[Request, list[str]]:
        """The request with the sheet's answers where it has none of its own, and those answers in words."""
        used, has_dates = [], request.has_dates or request.busiest_day
        for choice, (cell, place) in self.answers.items():
            of_one_file = choice in _OF_ONE_FILE
            fresh = files == self.files or bool(self.edited & set(_OF_ONE_FILE if of_one_file else [choice]))
            holds = fresh or choice in _OF_THE_AIRPORT or (same_headers and not of_one_file)
            if choice is Choice.ACCEPT:  # it was said of one result
                holds = files == self.files
            if holds and not (has_dates if of_one_file else answers_of(request).get(choice)):
                try:
                    request = _with_answer(request, choice, cell)
                except Unreadable as problem:
                    raise refusal(f"{place}: {problem.fault}", problem.remedy, self.sheet) from None
                used.append(f"{choice.label} {answers_of(request).get(choice, text_of(cell))}")
        return request, used


def is_corrected(column: ColumnNote) -> bool:
    return bool(column.read_as) and column.read_as != column.found_as


def answers_of(request: Request) -> dict[Choice, str]:
    """As the sheet shows them."""
    answers = {
        Choice.AIRPORT: request.airport.upper() if len(request.airport) <= len("EGCC") else request.airport,
        Choice.FIRST: str(request.first or BUSIEST_DAY * request.busiest_day),
        Choice.LAST: str(request.last or ""),
        Choice.TIMEZONE: request.timezone,
        Choice.UTC: CLOCKS[1] if request.utc else "",
        Choice.DATE_ORDER: {None: "", True: "day first", False: "month first"}[request.day_first],
        Choice.FORM: request.form.value if request.form else "",
        Choice.SHEET: "; ".join(request.sheets),
        **{SHEET_CHOICES[ours]: theirs for ours, theirs in request.list_sheets.items()},
        Choice.ENCODING: request.encoding,
        Choice.ARRIVALS_IN: "; ".join(request.arrivals_in),
        Choice.DEPARTURES_IN: "; ".join(request.departures_in),
        Choice.ARRIVAL_WORDS: "; ".join(request.arrival_words),
        Choice.DEPARTURE_WORDS: "; ".join(request.departure_words),
        Choice.TIME_FORMAT: request.time_format,
        Choice.CODE_SHARES: request.code_shares,
        Choice.ACCEPT: YES * request.accept,
    }
    return {choice: answer for choice, answer in answers.items() if answer}


def _with_answer(request: Request, choice: Choice, cell: Cell) -> Request:
    text = text_of(cell)
    listed = tuple(name.strip() for name in text.split(";") if name.strip())
    match choice:
        case Choice.AIRPORT:
            return replace(request, airport=text)
        case Choice.FIRST if key(text) == key(BUSIEST_DAY):
            return replace(request, busiest_day=True)
        case Choice.FIRST:
            return replace(request, first=_date(cell))
        case Choice.LAST:
            return replace(request, last=_date(cell))
        case Choice.TIMEZONE:
            return replace(request, timezone=text)
        case Choice.UTC:
            return replace(request, utc=_one_of(cell, CLOCKS) == 1)
        case Choice.DATE_ORDER:
            return replace(request, day_first=parse_date_order(cell))
        case Choice.FORM:
            return replace(request, form=TABLE_FORMS[_one_of(cell, [form.value for form in TABLE_FORMS])])
        case Choice.SHEET:
            return replace(request, sheets=listed)
        case Choice.GATES_SHEET | Choice.TRANSFERS_SHEET | Choice.DISTANCES_SHEET:
            ours = next(sheet for sheet, own in SHEET_CHOICES.items() if own is choice)
            return replace(request, list_sheets={**request.list_sheets, ours: text})
        case Choice.ENCODING:
            return replace(request, encoding=text)
        case Choice.ARRIVALS_IN:
            return replace(request, arrivals_in=listed)
        case Choice.DEPARTURES_IN:
            return replace(request, departures_in=listed)
        case Choice.ARRIVAL_WORDS:
            return replace(request, arrival_words=listed)
        case Choice.DEPARTURE_WORDS:
            return replace(request, departure_words=listed)
        case Choice.TIME_FORMAT:
            return replace(request, time_format=text)
        case Choice.CODE_SHARES:
            return replace(request, code_shares=CODE_SHARES[_one_of(cell, CODE_SHARES)])
        case Choice.ACCEPT:
            return replace(request, accept=parse_flag(cell))


def _one_of(cell: Cell, options: Sequence[str]) -> int:
    if (word := key(text_of(cell))) not in map(key, options):
        raise Unreadable(f"{quoted(cell)} is not one of the choices.", "Choose from the cell's list, or clear it.")
    return list(map(key, options)).index(word)


def _date(cell: Cell) -> date:
    stamp = parse_stamp(cell, Habit())
    if not stamp.day_first or stamp.day_first != stamp.month_first:
        raise Unreadable(f"{quoted(cell)} is not a date that can be read in one way only.", "Type it like 2026-06-01.")
    return stamp.day_first


def read_memory(source: Source, name: str) -> Memory:
    memory, choices = Memory(name), {choice.label: choice for choice in Choice}
    for number, row in source.grid(name).rows.items() if name in source.names else ():
        label, answer, kind, as_written = (text_of(row.get(column)) for column in (LABEL, ANSWER, KIND, AS_WRITTEN))
        if kind == Kind.CHOICE.value and label in choices:
            if answer:
                memory.answers[choices[label]] = row[ANSWER], address(number, ANSWER)
            if answer != as_written:
                memory.edited.add(choices[label])
        elif kind == Kind.TABLE.value:
            memory.tables.append(SourceNote(as_written, None))
        elif kind == Kind.COLUMN.value and memory.tables:
            memory.tables[-1].columns.append(ColumnNote(label, text_of(row.get(LABEL + 1)), answer, as_written))
        elif kind == Kind.FILES.value:
            memory.files = as_written
        elif kind in (Kind.FLIGHTS.value, Kind.GATES.value, Kind.TRANSFERS.value, Kind.DISTANCES.value):
            memory.rows.setdefault(kind, set()).update(as_written.split())
    return memory


def fingerprint(row: Iterable[Cell | Value]) -> str:
    """The same for a row as we write it and as Excel hands it back, whatever the order of the columns."""
    texts = []
    for cell in row:
        value = cell - epoch() if isinstance(cell, datetime) else cell
        value = value / timedelta(days=1) if isinstance(value, timedelta) else value
        texts.append(str(round(value * DAY)) if isinstance(value, float | int) else text_of(value))
    return "r" + hashlib.sha256("\t".join(sorted(filter(None, texts))).encode(errors="replace")).hexdigest()[:9]
