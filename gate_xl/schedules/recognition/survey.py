"""All that can be seen of someone else's table before it is decided how to read it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ...parsing.calendar_names import weekdays_named
from ...parsing.cells import Cell, Grid, bare, key, text_of
from ...parsing.headers import Header, Heading
from ...parsing.time_formats import Rewriter
from ...parsing.vocabulary import meaning_of
from ...parsing.weekdays import EVERY_DAY
from ..request import Assignment
from .assignments import Said, said_of
from .cell_kinds import Looks, looks_of
from .column_roles import FLIGHT_LIST, Subject
from .date_parts import with_plain_times, with_whole_dates, with_whole_times
from .day_headings import with_day_headings
from .header_claims import Claim, Match, best_match, claims_of
from .header_row import check_line_lengths, titles_of, without_footer

T = TypeVar("T")
Row = Mapping[int, Cell]

_SAMPLE = 400  # rows, or cells of one column
_MOST_MARKS = 5  # different ones, under a weekday
_RUN = 20  # of them follow each other, since a row can say something of the next


@dataclass(frozen=True)
class Survey:
    name: str  # the file, and the sheet if it has sheets
    subject: Subject
    grid: Grid
    header: Header
    titles: list[str]
    footer: dict[int, str]  # by row
    said: Said
    rows: list[Row]  # a sample
    samples: dict[int, list[Cell]]  # of each column's filled cells
    looks: dict[int, Looks]
    rewritten: bool  # whether a column has the user's time format

    @property
    def headings(self) -> list[Heading]:
        return self.header.headings

    @property
    def headers(self) -> list[str]:
        return [heading.text for heading in self.headings]

    @cached_property
    def weekdays(self) -> dict[int, Heading]:
        """Where each day has a column of its own."""
        free = [heading for heading in self.headings if heading.number not in self.said.by_column]
        marks = [heading for heading in free if len(self.values(heading)) <= _MOST_MARKS]
        return _weekday_columns(marks) if self.subject is FLIGHT_LIST else {}

    @cached_property
    def claims(self) -> list[Claim]:
        """Of the columns that the user has said nothing of, to the roles that are left."""
        found = claims_of(replace(self.header, headings=self.spare({})), self.subject, self.looks)
        return [claim for claim in found if claim.role not in self.said.roles]

    @cached_property
    def match(self) -> Match:
        return best_match(self.claims, self.samples)

    @cached_property
    def roles(self) -> dict[str, Heading]:
        """As the user and the headers have it. Each reading starts from these."""
        return self.match.roles | self.said.roles

    def has(self, role: str) -> bool:
        return role in self.roles and self.is_filled(self.roles[role])

    def is_filled(self, heading: Heading) -> bool:
        return any(key(text_of(cell)) for cell in self.samples.get(heading.number) or self.cells(heading))

    def cells(self, heading: Heading) -> list[Cell | None]:
        """One for each row of the sample."""
        return [row.get(heading.number) for row in self.rows]

    def look(self, heading: Heading) -> Looks:
        return self.looks.get(heading.number, Looks.ANYTHING)

    def spare(self, roles: Mapping[str, Heading]) -> list[Heading]:
        """The columns that have none of these roles, and that the user has said nothing of."""
        taken = {heading.number for heading in (*roles.values(), *self.weekdays.values())} | self.said.by_column.keys()
        return [heading for heading in self.headings if heading.number not in taken]

    def unnamed(self, roles: Mapping[str, Heading], look: Looks) -> list[Heading]:
        """The spare columns that look so, and whose headers say nothing that we know."""
        alike = (heading for heading in self.spare(roles) if self.look(heading) & look)
        return [heading for heading in alike if not meaning_of(heading.text).known - {"airport", "time"}]

    def values(self, heading: Heading) -> list[str]:
        """The different texts in a sample of the column, as they first come."""
        return list(dict.fromkeys(map(text_of, self.samples.get(heading.number, ()))))


def survey_of(
    name: str, grid: Grid, subject: Subject, header: Header, assignments: Sequence[Assignment], rewrite: Rewriter | None
) -> Survey:
    titles, footer, rewritten = titles_of(grid, header), dict[int, str](), False
    if subject is FLIGHT_LIST:
        grid, footer = without_footer(grid, header)
    check_line_lengths(grid, header)
    said = said_of(grid, header, subject, assignments)
    if subject is FLIGHT_LIST:
        if rewrite:
            grid, rewritten = with_plain_times(grid, header, said, rewrite)
        grid = with_day_headings(with_whole_times(with_whole_dates(grid, header), header), header)
    least = 2 if len(header.headings) > 2 and subject is FLIGHT_LIST else 1  # cells; fewer make a note
    top = grid.rows.get(header.row)
    body = [row for number, row in grid.rows.items() if number > header.row and len(row) >= least and row != top]
    rows: list[Row] = list(_sample(body))
    samples = {heading.number: _filled(rows, body, heading.number) for heading in header.headings}
    looks = {heading.number: looks_of(heading.text, samples[heading.number]) for heading in header.headings}
    return Survey(name, subject, grid, header, titles, footer, said, rows, samples, looks, rewritten)


def _sample(items: list[T]) -> list[T]:
    if len(items) <= _SAMPLE:
        return items
    starts = (run * len(items) * _RUN // _SAMPLE for run in range(_SAMPLE // _RUN))
    return [item for start in starts for item in items[start : start + _RUN]]


def _filled(sample: Sequence[Row], body: Sequence[Row], column: int) -> list[Cell]:
    """A column that is mostly blank is searched to its end."""
    cells = [row[column] for row in sample if column in row]
    return cells if 2 * len(cells) > len(sample) else _sample([row[column] for row in body if column in row])


def _weekday_columns(headings: list[Heading]) -> dict[int, Heading]:
    """Seven columns in a row, headed by the days in any one language, or by 1 to 7."""
    for start in range(len(headings) - len(EVERY_DAY) + 1):
        week = headings[start : start + len(EVERY_DAY)]
        names = [bare(heading.text).removeprefix("day").removeprefix("op") for heading in week]
        if names in (list("1234567"), list("mtwtfss")):
            return dict(enumerate(week, 1))
        if (
            week[-1].number - week[0].number < len(week)
            and set((days := weekdays_named(set(names))).values()) == EVERY_DAY
        ):
            return {days[name]: heading for name, heading in zip(names, week, strict=True)}
    return {}
