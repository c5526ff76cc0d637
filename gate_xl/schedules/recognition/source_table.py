"""Someone else's table, opened under one reading."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from ...domain.findings import Findings
from ...domain.words import count
from ...intake.cancellations import is_flight_status
from ...parsing.cells import text_of
from ...parsing.headers import Header, Heading, split_unit
from ...parsing.schedule_cells import cancelled_sides
from ...parsing.table import Table
from ...parsing.vocabulary import meaning_of
from ..log import ColumnNote
from ..request import KEPT
from .column_roles import FLIGHT_LIST, STATUS, Subject
from .day_headings import filled_down
from .reading import Reading
from .survey import Survey

WEEKDAY = "Flies on this weekday"
_LONGEST_CODE = 4  # letters; CNX is also an airport


@dataclass(frozen=True)
class SourceTable:
    survey: Survey
    reading: Reading
    table: Table
    statuses: list[Heading]

    @property
    def weekdays(self) -> dict[int, Heading]:
        return self.survey.weekdays

    @property
    def name(self) -> str:
        return self.survey.name

    def has(self, *roles: str) -> bool:
        return all(self.table.heading(role) and self.table.filled(role) for role in roles)

    def spare(self) -> list[Heading]:
        """The columns that have no role."""
        used = {heading.number for heading in (*self.reading.roles.values(), *self.weekdays.values())}
        named = {number for number, roles in self.survey.said.by_column.items() if roles not in ([KEPT], [STATUS])}
        return [heading for heading in self.survey.headings if heading.number not in used | named]

    def notes(self, undecided: Collection[str] = ()) -> list[ColumnNote]:
        """`undecided` roles are shown for no column, so that choosing either counts as the user's word."""
        found = {heading.number: WEEKDAY for heading in self.weekdays.values()}
        found |= {heading.number: STATUS for heading in self.statuses}
        found |= {heading.number: role for role, heading in self.reading.roles.items() if role not in undecided}
        said, samples = self.survey.said.by_column, self.survey.samples
        return [
            ColumnNote(
                heading.text,
                next(map(text_of, samples[heading.number]), ""),
                "; ".join(said.get(heading.number, [found.get(heading.number, KEPT)])),
                "" if heading.number in said else found.get(heading.number, KEPT),
            )
            for heading in self.survey.headings
        ]


def open_table(survey: Survey, reading: Reading) -> SourceTable:
    subject, said, spare = survey.subject, survey.said, survey.spare(reading.roles)
    used = {role: _as_role(heading, role, subject) for role, heading in reading.roles.items()} | said.roles
    free = [heading for heading in survey.headings if heading.number not in said.by_column]
    passed_over = [h for h in spare if h.column and h.column.name in used and h.column.name not in said.roles]
    grid, undated = filled_down(survey.grid, survey.header, used)
    table = Table(grid, subject.layout, Header(survey.header.row, free, used, passed_over), Findings(), every_row=True)
    if undated:
        dates = next(role for role in ("Date", "Arrival date", "Departure date") if role in used)
        fault = f"A blank date was read as the one above it, in {count(len(undated), 'row')}."
        table.warn(undated[0], dates, fault, "If that is wrong, type the dates.")
    if subject is not FLIGHT_LIST:
        return SourceTable(survey, reading, table, [])
    statuses = [h for h in survey.headings if said.by_column.get(h.number) == [STATUS]]
    statuses += [heading for heading in spare if _is_status(table, heading)]
    return SourceTable(survey, reading, table, statuses)


def _is_status(table: Table, heading: Heading) -> bool:
    """By its header, or by a word that can be nothing else."""
    cells = [cell for cell in table.distinct(heading) if not str(cell)[0].isdigit()]
    named = meaning_of(heading.text).known & {"status", "cancelled"}
    says_so = any(
        isinstance(cell, str) and (len(cell) > _LONGEST_CODE or not cell.isascii()) and cancelled_sides(cell)
        for cell in cells
    )
    return bool(named or says_so) and is_flight_status(heading, cells)


def _as_role(heading: Heading, role: str, subject: Subject) -> Heading:
    column = subject.layout[role]
    if heading.column and heading.column.name == role:
        return heading
    return replace(heading, column=column, unit=split_unit(heading.text)[1] if column.kind != "text" else "")
