"""Says what the columns of a list of news are. Unlike a schedule, it may have several times for a flight, or none."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...parsing.cells import Cell, Grid, Unreadable, key, text_of
from ...parsing.schedule_cells import airport_of, cancelled_sides, designator_of, direction_words, mentions_cancellation
from ...parsing.times import Habit, is_date, parse_stamp
from ...parsing.vocabulary import meaning_of
from .lines import IN, OUT

TIMES = ("scheduled", "plain", "estimated", "actual")
_ROWS_SEARCHED = 40
_MOST = 0.6  # of a column's cells
_SIDE_WORDS = {"arrival": IN, "departure": OUT}
_OF_TIMES = {"time", "date", "scheduled", "estimated", "actual", "utc", "local", "flight", "gate", "change"}
_ON_THE_RUNWAY = re.compile("(?i)aldt|atot|eldt|etot|wheels|landing|take.?off|runway")
_PLAIN_ROLES = {
    "operating": {"operating", "flight"},
    "shared": {"codeshare"},
    "registration": {"registration"},
    "status": {"status"},
    "cancelled": {"cancelled"},
    "pax": {"pax"},
    "airline": {"airline"},
}


class Role(NamedTuple):
    name: str
    side: int | None = None


@dataclass
class NewsColumns:
    header_row: int
    headers: dict[int, str]
    roles: dict[Role, list[int]] = field(default_factory=dict)  # the columns that could have each, the likeliest first
    unused_times: list[str] = field(default_factory=list)

    def of(self, name: str, side: int | None) -> list[int]:
        """Those for this side, and then those for either."""
        return [*self.roles.get(Role(name, side), ()) * (side is not None), *self.roles.get(Role(name), ())]

    def has(self, name: str) -> bool:
        return any(role.name == name for role in self.roles)


def side_named(text: str) -> int | None:
    sides = [side for word, side in _SIDE_WORDS.items() if word in meaning_of(text).known]
    return sides[0] if len(sides) == 1 else None


def find_columns(grid: Grid, renamed: dict[str, str]) -> NewsColumns | None:
    """None unless some column has flight numbers. `renamed` gives, by a header's key, what the user has said it is."""
    for number, row in islice(grid.rows.items(), _ROWS_SEARCHED):
        headers = {column: text_of(cell) for column, cell in row.items() if isinstance(cell, str)}
        found = NewsColumns(number, headers)
        body = [cells for other, cells in grid.rows.items() if other > number and len(cells) > 1]
        names = {column: renamed.get(key(header), header) for column, header in headers.items()}
        for column in sorted(headers, key=lambda column: _rank(names[column], key(headers[column]) in renamed)):
            cells = [row[column] for row in body if column in row]
            if role := _role(names[column], cells):
                found.roles.setdefault(role, []).append(column)
            elif cells and _mostly(cells, _is_clock):
                found.unused_times.append(headers[column])
        if found.has("flight") and len(headers) > 1:
            return found
    return None


def _rank(header: str, given: bool) -> tuple[bool, ...]:
    """The user's word first; then times at the gate before those on the runway, and local ones before UTC."""
    known, unknown = meaning_of(header)
    return not given, bool(_ON_THE_RUNWAY.search(header)), "utc" in known, unknown > 0


def _role(header: str, cells: list[Cell]) -> Role | None:
    (known, unknown), side = meaning_of(header), side_named(header)
    words = known - _SIDE_WORDS.keys()
    if "status" in words and unknown and not any(mentions_cancellation(cell) or ":" in text_of(cell) for cell in cells):
        return None  # such as a customs status
    cells = [cell for cell in cells if key(text_of(cell)) and not cancelled_sides(cell)]
    if _is_direction(known, cells):
        return Role("direction")
    if re.search("(?i)delay", header) and not re.search("(?i)code|reason|cause", header):
        until = re.search(r"(?i)delayed|\b(to|until)\b", header) and not re.search(r"(?i)\b(by|min\w*)\b", header)
        return Role("estimated" if until and cells and _mostly(cells, _is_clock) else "delay", side)
    if name := next(
        (name for name, needs in _PLAIN_ROLES.items() if needs <= words and "number" not in words - needs), ""
    ):
        return Role(name, side)
    if words - {"flight", "number"} == {"terminal"} and not unknown:
        return Role("terminal", side)
    if "registration" in words:
        return Role("registration", side)
    if words <= {"flight", "number", "airline"} and (
        words or (side is not None and cells and _mostly(cells, _is_number))
    ):
        return Role("flight", side)
    if words & {"aircraft", "equipment", "type"} and words <= {"aircraft", "equipment", "type", "change", "actual"}:
        return Role("aircraft", side)
    if words <= {*_OF_TIMES, "day", "operating"} and cells and _mostly(cells, is_date):
        return Role("date", side)
    if words & {"from", "to", "airport"} and words <= {"from", "to", "airport"} and _mostly(cells, airport_of):
        return Role("from" if "from" in words or side == OUT else "to" if "to" in words or side == IN else "airport")
    if known and words <= _OF_TIMES and _may_be_times(words, cells):
        return Role(next((kind for kind in reversed(TIMES) if kind in words), "plain"), side)
    return None


def _is_direction(known: frozenset[str], cells: list[Cell]) -> bool:
    named = "direction" in known or _SIDE_WORDS.keys() <= known or known <= {"type", "flight"}
    words = direction_words(cells)
    return named and bool(cells) and all(key(text_of(cell)) in words for cell in cells)


def _may_be_times(words: frozenset[str], cells: list[Cell]) -> bool:
    """A header that can be nothing else holds even if its cells are faulty, so that they are reported."""
    plainly = not words & {"gate", "flight", "change"} or words & {"time", *TIMES}
    return bool(plainly or (cells and _mostly(cells, _is_clock)))


def _mostly(cells: Sequence[Cell], test: Callable[[Cell], object]) -> bool:
    return sum(bool(test(cell)) for cell in cells) >= _MOST * len(cells)


def _is_number(cell: Cell) -> bool:
    return bool(designator_of(text_of(cell)).airline)


def _is_clock(cell: Cell) -> bool:
    """A time that cannot be just a number."""
    with suppress(Unreadable):
        return ":" in text_of(cell) and not is_date(cell) and parse_stamp(cell, Habit()).minutes is not None
    return False
