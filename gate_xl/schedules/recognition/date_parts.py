"""Makes plain dates and times of those that the source gives in parts, or in a way that the user has named."""

import re
from dataclasses import replace
from functools import cache

from ...parsing.cells import Grid, key, text_of
from ...parsing.headers import Header, Heading, split_unit
from ...parsing.time_formats import Rewriter
from ...parsing.values import MINUTES
from ...parsing.vocabulary import meaning_of
from .assignments import Said
from .cell_kinds import is_clock

_PARTS = (
    ("year", "jahr", "annee", "année", "ano", "año"),
    ("month", "monat", "mois", "mes"),
    ("dayofmonth", "day", "tag", "jour", "dia", "día"),
)
_HOUR = re.compile(r"hours?|hrs?|hh|stunde|heures?|horas?")
_MINUTE = re.compile(r"minut[eo]s?|mins?|mm")
_OF_TIMES = {"arrival", "departure", "time", "date", "scheduled", "estimated", "actual", "utc", "local", "start", "end"}
_TIME_ROLES = ("Arrival", "Departure", "Time", "Date", "Arrival date", "Departure date", "Valid from", "Valid to")
_MOST = 0.7  # of a column's cells


def with_whole_dates(grid: Grid, header: Header) -> Grid:
    """A copy in which the day's column holds the date. Unchanged if the table has a date of its own."""
    by_key = {key(heading.text): heading for heading in header.headings}
    parts = [found for names in _PARTS if (found := next((by_key[n] for n in names if n in by_key), None))]
    if len(parts) < len(_PARTS) or any("date" in meaning_of(heading.text).known for heading in header.headings):
        return grid
    day, rows = parts[-1], dict(grid.rows)
    for number, row in grid.rows.items():
        texts = [text_of(row.get(part.number)) for part in parts]
        if number > header.row and len(texts[0]) == len("2026") and all(map(str.isdigit, texts)):
            rows[number] = row | {day.number: "-".join(text.zfill(2) for text in texts)}
    return replace(grid, rows=rows)


def with_whole_times(grid: Grid, header: Header) -> Grid:
    """A copy in which a column of hours holds the time, and the column of its minutes nothing."""
    hours, minutes = (
        {pattern.sub("", key(one.text)): one for one in header.headings if pattern.search(key(one.text))}
        for pattern in (_HOUR, _MINUTE)
    )
    pairs = [(hours[stem].number, minutes[stem].number) for stem in hours if stem in minutes]
    if not pairs or _has_clock(grid, header):
        return grid
    rows = {number: dict(row) for number, row in grid.rows.items()}
    for row in (row for number, row in rows.items() if number > header.row):
        for hour, minute in pairs:
            if re.fullmatch(r"[0-9]{1,2}:[0-9]{1,2}", clock := f"{text_of(row.get(hour))}:{text_of(row.get(minute))}"):
                row[hour] = clock
                del row[minute]
    return replace(grid, rows=rows)


def _has_clock(grid: Grid, header: Header) -> bool:
    """Whether the table has whole times too, which its hours and minutes only repeat."""
    first = next((row for number, row in grid.rows.items() if number > header.row), {})
    whole = (one for one in header.headings if not _HOUR.search(key(one.text)))
    return any(map(is_clock, first.values())) or any("time" in meaning_of(one.text).known for one in whole)


def with_plain_times(grid: Grid, header: Header, said: Said, rewrite: Rewriter) -> tuple[Grid, bool]:
    """A copy in which the columns of times that are written so are plain; and whether there were any."""
    rows, rewritten, plain = {number: dict(row) for number, row in grid.rows.items()}, False, cache(rewrite)
    for heading in header.headings:
        filled = [row for number, row in rows.items() if number > header.row and heading.number in row]
        cells = [plain(row[heading.number]) for row in filled]
        # Any number could be a time of day, but hardly a whole date by chance.
        possible = _could_be_time(heading, said) or all(cell and not isinstance(cell, str) for cell in cells)
        if possible and sum(cell is not None for cell in cells) > _MOST * len(cells):
            rewritten = True
            for row, cell in zip(filled, cells, strict=True):
                if cell is not None and split_unit(heading.text)[1] not in MINUTES:
                    row[heading.number] = cell
    return replace(grid, rows=rows), rewritten


def _could_be_time(heading: Heading, said: Said) -> bool:
    if heading.number in said.by_column:
        return any(role in _TIME_ROLES for role in said.by_column[heading.number])
    known = meaning_of(heading.text).known
    return bool(known - {"date"}) and known <= _OF_TIMES
