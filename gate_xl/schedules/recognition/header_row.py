"""Finds where a table starts and ends: its titles, its header and its footer."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from statistics import median_low

from ...domain.findings import refusal
from ...parsing.cells import Cell, Grid, column_letters, key, text_of
from ...parsing.headers import Header, Heading, find_header, recognise
from ...parsing.times import is_date
from ...parsing.vocabulary import meaning_of
from ..request import Assignment
from .cell_kinds import is_clock
from .column_roles import FLIGHT_LIST, Subject

_ROWS_SEARCHED = 40
_LONGEST_FOOTER = 60  # rows
_WORD = re.compile(r"[^\W\d_]{4}|[^\W\d_\0-\u2e7f]{2}")  # longer than a code; two characters of Chinese are a word
_FLIGHT = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]?")


def headings_of(grid: Grid, subject: Subject, assignments: Sequence[Assignment]) -> Header:
    """The row with the most words that we know, and no time in it. Without one, the columns go by their letters."""
    named = {key(part) for one in assignments for part in (one.headers, *one.headers.split("+"))}
    top = dict(islice(grid.rows.items(), _ROWS_SEARCHED))
    wordy = {n: row for n, row in top.items() if not any(is_clock(cell) or is_date(cell) for cell in row.values())}
    widest = max(map(len, top.values()), default=0)
    flights = [n for n, row in top.items() if n not in wordy and 2 * len(row) > widest > 2]
    if len(flights) > 1 and not any(_has_digit(cell) for n in top if n > flights[-1] for cell in top[n].values()):
        wordy = {n: row for n, row in wordy.items() if n < flights[-1]}  # the rest is a footer
    # A title may be half as wide as the table, but the header is wider still.
    above = [n for n in wordy if flights and n < flights[0]]
    least = max((len(top[n]) for n in above if subject is FLIGHT_LIST), default=0)
    start = next((n for n, row in top.items() if 2 * len(row) > widest and len(row) >= least), 0)

    def merit(number: int) -> tuple[int, bool, int]:
        texts = [
            cell for cell in wordy[number].values() if isinstance(cell, str) and not any(map(str.isdigit, cell[:1]))
        ]
        known = sum(
            key(text) in named or key(text) in subject.sheet.headers or bool(meaning_of(text).known) for text in texts
        )
        first_of_table = 2 * len(texts) > widest and number == start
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
    filled = set().union(*(row for number, row in grid.rows.items() if number > header.row))
    unnamed = [Heading(n, f"Column {n}" if best else f"Column {column_letters(n)}") for n in filled - headed]
    header.headings = sorted(header.headings + unnamed, key=lambda heading: heading.number)
    return header


def titles_of(grid: Grid, header: Header) -> list[str]:
    """The lines above the header."""
    return [_line(row) for number, row in islice(grid.rows.items(), _ROWS_SEARCHED) if number < header.row]


def without_footer(grid: Grid, header: Header) -> tuple[Grid, dict[int, str]]:
    """A copy without the lines under the last flight, such as a report's options; and those lines, by row."""
    body = (row for number, row in grid.rows.items() if number > header.row and len(row) > 1)
    first = [row for row in islice(body, _ROWS_SEARCHED) if not _is_prose(row)] or [{}]
    digits = Counter(column for row in first for column, cell in row.items() if _has_digit(cell))
    numeric = {column for column, rows in digits.items() if 2 * rows >= len(first)}
    usual = median_low(map(len, first))
    last: list[int] = []
    for number in islice(reversed(grid.rows), _LONGEST_FOOTER):
        row = grid.rows[number]
        like_flights = sum(_has_digit(row.get(column)) for column in numeric)
        if number <= header.row or not numeric or not _is_prose(row) or 2 * like_flights > len(numeric):
            break
        last.insert(0, number)
    # With no empty line before it, a row that is well filled or has a time may be a faulty flight.
    while last and last[0] - 1 in grid.rows and any(_could_fly(grid.rows[number], usual) for number in last):
        del last[0]
    footer = {number: _line(grid.rows[number]) for number in last}
    if not footer:
        return grid, {}
    return replace(grid, rows={number: row for number, row in grid.rows.items() if number not in footer}), footer


def _could_fly(row: Mapping[int, Cell], usual: int) -> bool:
    return len(row) > 1 and (2 * len(row) > usual or any(map(is_clock, row.values())))


def _is_prose(row: Mapping[int, Cell]) -> bool:
    """Whether it starts with words, and names no flight."""
    texts = [text_of(row[column]) for column in sorted(row)]
    wordy = _WORD.search(texts[0]) or not key(texts[0])
    return bool(wordy) and not is_date(texts[0]) and not any(map(_FLIGHT.fullmatch, texts))


def _has_digit(cell: Cell | None) -> bool:
    return any(mark.isdigit() for mark in text_of(cell))


def _line(row: Mapping[int, Cell]) -> str:
    return " ".join(map(text_of, row.values()))


def check_line_lengths(grid: Grid, header: Header) -> None:
    """A separator inside a value, as in 1,088, shifts everything after it."""
    expected = grid.fields.get(header.row)
    for number, fields in grid.fields.items() if expected else ():
        if number > header.row and expected and fields > expected and max(grid.rows[number]) > expected:
            fault = f"Line {number} of {grid.name} has {fields} fields, but the header has {expected}."
            raise refusal(fault, "Put quotation marks round any value that contains the separator.")
