"""Opens someone else's table: finds its header, and what each column is."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from ...domain.findings import Findings, refusal
from ...domain.words import count
from ...parsing.cells import Cell, Grid, column_letters, key, quoted, suggestion, text_of
from ...parsing.headers import Header, Heading, find_header, recognise, split_unit
from ...parsing.schedule_cells import cancelled_sides, weekday_named
from ...parsing.table import Table
from ...parsing.times import is_date
from ...parsing.vocabulary import meaning_of
from ..log import ColumnNote
from ..request import KEPT, Assignment
from .cell_kinds import Looks, is_clock, looks_of
from .column_roles import FLIGHT_LIST, STATUS, Subject
from .date_parts import with_whole_dates
from .day_headings import filled_down, with_day_headings
from .header_claims import Match, match_columns

_ROWS_SEARCHED = 40
_SAMPLE = 200  # cells of each column
CONTINUED = ", continued"  # after a role: this column is run together with the one that has the role itself
WEEKDAY = "Flies on this weekday"


@dataclass
class SourceTable:
    name: str  # the file, and the sheet if it has sheets
    table: Table
    headings: list[Heading]  # all of them, as the source has them
    looks: dict[int, Looks]
    match: Match
    statuses: list[Heading]
    weekdays: dict[int, Heading]  # where each day has a column of its own
    assigned: dict[int, list[str]] = field(default_factory=dict)  # the user's roles, by column
    renamed: dict[str, Heading] = field(default_factory=dict)  # columns that the user gave a name of their own

    @property
    def headers(self) -> list[str]:
        return [heading.text for heading in self.headings]

    def has(self, *roles: str) -> bool:
        return all(self.table.heading(role) and self.table.filled(role) for role in roles)

    def give(self, role: str, heading: Heading) -> None:
        """Sets or moves a column's role, once the form has shown what it is."""
        for roles in (self.table.header.used, self.match.roles):
            for old in [old for old, held in roles.items() if held.number == heading.number]:
                del roles[old]
            roles[role] = replace(heading, column=self.table.layout[role])

    def give_up(self, role: str) -> None:
        del self.table.header.used[role], self.match.roles[role]

    def spare(self) -> list[Heading]:
        """The columns that have no role."""
        used = {heading.number for heading in (*self.table.header.used.values(), *self.weekdays.values())}
        named = {number for number, roles in self.assigned.items() if roles not in ([KEPT], [STATUS])}
        return [heading for heading in self.headings if heading.number not in used | named]

    def notes(self) -> list[ColumnNote]:
        def role_of(heading: Heading) -> str:
            others = [STATUS] * (heading in self.statuses) + [WEEKDAY] * (heading in self.weekdays.values())
            return next(
                (role for role, held in self.match.roles.items() if held.number == heading.number), (*others, KEPT)[0]
            )

        return [
            ColumnNote(
                heading.text,
                next(map(text_of, self.table.sampled(heading)), ""),
                "; ".join(self.assigned.get(heading.number, [role_of(heading)])),
                "" if heading.number in self.assigned else role_of(heading),
            )
            for heading in self.headings
        ]


def headings_of(grid: Grid, subject: Subject, assignments: Sequence[Assignment]) -> Header:
    """The row with the most words that we know, and no time in it. Without one, the columns go by their letters."""
    named = {key(part) for one in assignments for part in (one.headers, *one.headers.split("+"))}
    top = dict(islice(grid.rows.items(), _ROWS_SEARCHED))
    wordy = {n: row for n, row in top.items() if not any(is_clock(cell) or is_date(cell) for cell in row.values())}
    widest = max(map(len, top.values()), default=0)

    def merit(number: int) -> tuple[int, bool, int]:
        texts = [
            cell for cell in wordy[number].values() if isinstance(cell, str) and not any(map(str.isdigit, cell[:1]))
        ]
        known = sum(
            key(text) in named or key(text) in subject.sheet.headers or bool(meaning_of(text).known) for text in texts
        )
        first_of_table = 2 * len(texts) > widest and number == next(
            n for n, row in top.items() if 2 * len(row) > widest
        )
        return known + first_of_table * (known > 0 or subject is FLIGHT_LIST), first_of_table, -number

    best = max(wordy, key=merit, default=0)
    if best and not merit(best)[0]:
        best = 0 if subject is FLIGHT_LIST else min(wordy)
    # Next to it there may be a second row of the header, but a row with a digit in it is data.
    near = {
        n: wordy[n]
        for n in (best - 1, best, best + 1)
        if n in wordy and (n == best or not any(mark.isdigit() for cell in wordy[n].values() for mark in text_of(cell)))
    }
    header = find_header(Grid(grid.name, near), subject.sheet, frozenset(named)) if best else None
    if header is None or header.row < best or (header.row > best and len(header.headings) < len(wordy[best])):
        header = Header(best, [recognise(subject.sheet, n, text_of(cell)) for n, cell in wordy.get(best, {}).items()])
    headed = {heading.number for heading in header.headings}
    filled = {column for number, row in grid.rows.items() if number > header.row for column in row}
    unnamed = [Heading(n, f"Column {n}" if best else f"Column {column_letters(n)}") for n in filled - headed]
    header.headings = sorted(header.headings + unnamed, key=lambda heading: heading.number)
    return header


def open_table(
    name: str, grid: Grid, subject: Subject, header: Header, assignments: Sequence[Assignment]
) -> SourceTable:
    """Assignments that name a column which this table lacks are for another table."""
    _check_line_lengths(grid, header)
    if subject is FLIGHT_LIST:
        grid = with_day_headings(with_whole_dates(grid, header), header)
    headings, body = header.headings, [row for number, row in grid.rows.items() if number > header.row]
    if len(headings) > 2 and subject is FLIGHT_LIST:
        body = [row for row in body if len(row) > 1]  # without footnotes
    samples = {heading.number: _sample(body, heading.number) for heading in headings}
    looks = {heading.number: looks_of(heading.text, samples[heading.number]) for heading in headings}
    given, renamed, assigned = _assign(grid, header, subject, assignments)
    free = [heading for heading in headings if heading.number not in assigned]
    match = match_columns(replace(header, headings=free), subject, looks, samples, set(given))
    used = {role: _as_role(heading, role, subject) for role, heading in match.roles.items()} | given
    spare = [heading for heading in free if match.is_free(heading)]
    passed_over = [h for h in spare if h.column and h.column.name in used and h.column.name not in given]
    grid, undated = filled_down(grid, header, used)
    table = Table(grid, subject.layout, Header(header.row, free, used, passed_over), Findings(), every_row=True)
    if undated:
        dates = next(role for role in ("Date", "Arrival date", "Departure date") if role in used)
        fault = f"A blank date was read as the one above it, in {count(len(undated), 'row')}."
        table.warn(undated[0], dates, fault, "If that is wrong, type the dates.")
    statuses = [h for h in headings if assigned.get(h.number) == [STATUS] or (h in spare and _is_status(h, body))]
    days = {day: heading for heading in spare if (day := weekday_named(heading.text))}
    return SourceTable(name, table, headings, looks, match, statuses, days if len(days) == 7 else {}, assigned, renamed)


def columns_named(assignment: Assignment, headings: Sequence[Heading]) -> list[Heading]:
    """Empty unless the table has them all."""
    by_key = {key(heading.text) or heading.text: heading for heading in reversed(headings)}
    whole = by_key.get(key(assignment.headers) or assignment.headers)
    if whole and ("+" in whole.text or "+" not in assignment.headers):
        return [whole]
    found = [by_key[key(part)] for part in assignment.headers.split("+") if key(part) in by_key]
    return found if len(found) == assignment.headers.count("+") + 1 else []


def _sample(body: list[dict[int, Cell]], column: int) -> list[Cell]:
    cells = [row[column] for row in body if column in row]
    many = min(len(cells), _SAMPLE)
    return [cells[index * len(cells) // many] for index in range(many)]


def _is_status(heading: Heading, body: list[dict[int, Cell]]) -> bool:
    """By its header, or by a word that can be nothing else: CNX is also an airport."""
    if meaning_of(heading.text).known & {"status", "cancelled"}:
        return True
    cells = {row.get(heading.number) for row in body}
    return any(isinstance(cell, str) and len(cell) > 4 and cancelled_sides(cell) for cell in cells)


def _as_role(heading: Heading, role: str, subject: Subject) -> Heading:
    column = subject.layout[role]
    if heading.column and heading.column.name == role:
        return heading
    return replace(heading, column=column, unit=split_unit(heading.text)[1] if column.kind != "text" else "")


def _assign(
    grid: Grid, header: Header, subject: Subject, assignments: Sequence[Assignment]
) -> tuple[dict[str, Heading], dict[str, Heading], dict[int, list[str]]]:
    """The columns that the user gave a role of ours, those given another name, and what each column was given."""
    given: dict[str, Heading] = {}
    renamed: dict[str, Heading] = {}
    assigned: dict[int, list[str]] = {}
    for assignment in assignments:
        if not (parts := columns_named(assignment, header.headings)):
            continue
        ours = assignment.role
        target = recognise(subject.layout, 0, ours)
        target = target if target.column else recognise(subject.sheet, 0, ours)
        column = target.column
        if column and column.kind == "time" and len(parts) == 2:
            date_role = "Date" if column.name == "Time" else f"{column.name} date"
            given[date_role] = parts.pop(0)
            assigned.setdefault(given[date_role].number, []).append(date_role)
        for position, part in enumerate(parts):
            assigned.setdefault(part.number, []).append((column.name if column else ours) + CONTINUED * bool(position))
        heading = parts[0] if len(parts) == 1 else _joined(grid, header, parts)
        if column:
            unit = split_unit(heading.text)[1] or (target.unit if not column.quantity or ours != column.header else "")
            given[column.name] = replace(heading, column=column, unit=unit)
        elif hint := suggestion(ours, {key(known.name): known.name for known in subject.sheet.columns}, 0.85):
            raise refusal(f"{subject.sheet.name} has no column {quoted(ours)}.", hint.strip())
        elif ours not in (KEPT, STATUS):
            renamed[ours] = heading
    if "Departure date" in given and given["Departure date"] is given.get("Arrival date"):
        del given["Departure date"]  # one date for both: the departure follows the arrival
    return given, renamed, assigned


def _joined(grid: Grid, header: Header, parts: list[Heading]) -> Heading:
    """A new column with the others' texts run together, like an airline and a number."""
    number = 1 + max(max(row) for row in grid.rows.values())
    for row_number, row in grid.rows.items():
        if row_number >= header.row and (text := "".join(text_of(row.get(part.number)) for part in parts)):
            row[number] = text
    return Heading(number, " + ".join(part.text for part in parts))


def _check_line_lengths(grid: Grid, header: Header) -> None:
    """A separator inside a value, as in 1,088, shifts everything after it."""
    expected = grid.fields.get(header.row)
    for number, fields in grid.fields.items() if expected else ():
        if number > header.row and expected and fields > expected and max(grid.rows[number]) > expected:
            fault = f"Line {number} of {grid.name} has {fields} fields, but the header has {expected}."
            raise refusal(fault, "Put quotation marks round any value that contains the separator.")
