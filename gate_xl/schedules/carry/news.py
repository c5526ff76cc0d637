"""Reads a list of news: estimates, actual times, cancellations, other aircraft and extra flights."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date
from typing import NamedTuple

from ...domain.clock import DAY, HOUR
from ...domain.findings import refusal
from ...domain.words import listing
from ...intake.sheets import is_ours
from ...parsing.cells import Cell, Grid, Unreadable, address, key, quoted, text_of
from ...parsing.schedule_cells import (
    SIDES,
    airport_of,
    cancelled_sides,
    designator_of,
    direction_words,
    is_absent,
    mentions_cancellation,
    plain_flight,
)
from ...parsing.times import Habit, Stamp, lacks_time, parse_stamp
from ...parsing.values import PAX, parse_flag, parse_number
from ...parsing.vocabulary import meaning_of
from ..log import SourceNote
from ..request import ALL_SHEETS, KEPT, Choice, Form
from ..rotations.local_time import datetime_of, zone_named
from ..schedule import movements_of
from ..sources.documents import Document, Importer
from .lines import EACH_SIDE, IN, OUT, is_dated
from .news_columns import TIMES, NewsColumns, Role, find_columns, side_named

# A board's status may carry the time: 'Landed 08:25'.
_TIME = r"(\d\d?[:.]?\d\d(?!\d)(?: ?[ap]\.?m\b)?)(?! ?(?:min|[/.-]\d))"
_TOLD_IN_STATUS = (
    ("actual", IN, re.compile(rf"(?i)(?:landed|arrived|on.?blocks?)\D{{0,5}}{_TIME}")),
    ("actual", OUT, re.compile(rf"(?i)(?:departed|off.?blocks?)\D{{0,5}}{_TIME}")),
    ("estimated", None, re.compile(rf"(?i)(?:est\w*|exp\w*|now|until|delayed(?= *(?:to|\d\d:)))\D{{0,8}}{_TIME}")),
)
_DELAY = re.compile(r"(?i)([+-]?)(?:(\d+):(\d\d)(?::\d\d)?|(\d+(?:[.,]\d+)?) ?(?:m\w*)?)")


@dataclass
class News:
    """Of one arrival or departure."""

    place: str  # in its file
    flight: str
    side: int | None  # None if the list does not say
    times: dict[str, int] = field(default_factory=dict)  # by kind; as a leg's, or a time of day if it has no date
    day: int | None = None  # an ordinal, from a column of dates
    delay: int | None = None  # minutes after its scheduled time
    cancelled: bool | None = None  # None if the list does not say
    aircraft: str = ""
    registration: str = ""
    pax: float | None = None
    terminals: tuple[str, str] = ("", "")  # by side; only that of the flight's own side is at our airport
    station: str = ""
    shared: bool = False  # marked as a code share
    borrowed: bool = False  # `flight` is the number of the row's other side, since this one has no column for its own


class _Cell(NamedTuple):
    value: Cell
    column: int


def read_news(documents: Sequence[Document], importer: Importer, near: date) -> list[News]:
    """`near` is a day of the plan. It settles a date that could be read in two ways."""
    found = []
    for document in (document for document in documents if document.is_table):
        for name, grid, columns in _lists_in(document, importer):
            found += _List(name, grid, columns, importer, near).news()
    if messages := [document for document in documents if not document.is_table]:
        for one in movements_of(messages, importer):
            flight, times = one.flight, {"scheduled": one.moment.minute}
            news = News(flight.origin.place(flight.line), flight.number, IN if one.arrives else OUT, times)
            found += [replace(news, aircraft=flight.aircraft, station=flight.station)] * (not flight.dropped)
    return found


def _lists_in(document: Document, importer: Importer) -> list[tuple[str, Grid, NewsColumns]]:
    request, source = importer.request, document.sheets
    wanted = {key(name) for name in request.sheets} - {ALL_SHEETS} if not isinstance(document.content, str) else set()
    lists = []
    for sheet in (name for name in source.names if (key(name) in wanted if wanted else not is_ours(source, name))):
        name, grid = document.label(sheet), source.grid(sheet)
        headers = [text_of(cell) for cell in max(list(grid.rows.values())[:3], key=len, default={}).values()]
        said = [*importer.corrections(name, headers), *request.columns.get("Flights", ())]
        renamed = {
            key(header): "" if one.role == KEPT else one.role for one in said for header in one.headers.split("+")[-1:]
        }
        if columns := find_columns(grid, renamed):
            lists.append((name, grid, columns))
    if not lists:
        first = next((row for name in source.names for row in source.grid(name).rows.values()), {})
        fault = f"No column of {document.name} was recognised as Flight."
        raise request.ask_for_column(fault, "Flights", "Flight", list(map(text_of, first.values())))
    one_of_each = {side_named(grid.name) for _, grid, _ in lists} == set(EACH_SIDE)
    if len(lists) > 1 and not request.sheets and not (one_of_each and len(lists) == len(SIDES)):
        names = [grid.name for _, grid, _ in lists]
        raise request.ask(f"Several sheets of {document.name} have flights.", Choice.SHEET, [*names, ALL_SHEETS])
    return lists


class _List:
    def __init__(self, name: str, grid: Grid, columns: NewsColumns, importer: Importer, near: date) -> None:
        self.name, self.grid, self.columns, self.near = name, grid, columns, near
        self.request, self.log, self.zone = importer.request, importer.log, zone_named(importer.request)
        header = grid.rows[columns.header_row]
        self.rows = [n for n, row in grid.rows.items() if n > columns.header_row and len(row) > 1 and row != header]
        timed = [column for role, listed in columns.roles.items() if role.name in TIMES for column in listed]
        self.habit = Habit.of((grid.rows[row].get(column) for row in self.rows for column in timed), grid.date1904)
        self.directions = direction_words([cell.value for row in self.rows if (cell := self._cell(row, "direction"))])
        self.airport = self.request.airport.upper() or self._common_airport()
        self._left_in_utc = False

    def news(self) -> list[News]:
        columns = self.columns
        if not any(
            map(columns.has, (*TIMES, "delay", "status", "cancelled", "aircraft", "registration", "pax", "terminal"))
        ):
            fault = f"No column of {self.name} was recognised as a time, a status or an aircraft."
            raise self.request.ask_for_column(fault, "Flights", "Estimated arrival", list(columns.headers.values()))
        found = [news for row in self.rows for news in self._of_row(row)]
        matched = {
            " ".join(filter(None, ("" if side is None else SIDES[side], name.replace("plain", "time")))).capitalize(): (
                columns.headers[listed[0]]
            )
            for (name, side), listed in columns.roles.items()
        }
        self.log.sources.append(SourceNote(self.name, Form.MOVEMENTS, matched=matched, rows=len(self.rows)))
        if columns.unused_times:
            fault = f"{self.name}: the times under {listing(map(quoted, columns.unused_times))} were not used."
            self.log.warn(fault, "To use them, head them ETA, ETD, ATA or ATD.")
        if self._left_in_utc:
            how = self.request.how_to((Choice.TIMEZONE, "Europe/London"))
            self.log.warn(f"The times of {self.name} are in UTC, and were left so.", f"If Flights is not, {how}.")
        return found

    def _cell(self, row: int, role: str, side: int | None = None) -> _Cell | None:
        cells = (_Cell(self.grid.rows[row][c], c) for c in self.columns.of(role, side) if c in self.grid.rows[row])
        return next((cell for cell in cells if key(text_of(cell.value)) and not is_absent(cell.value)), None)

    def _text(self, row: int, role: str, side: int | None = None) -> str:
        return text_of(cell.value) if (cell := self._cell(row, role, side)) else ""

    def _common_airport(self) -> str:
        """In a list of legs, the one that is at one end of each."""
        ends = [{airport_of(self._text(row, end)) for end in ("from", "to")} - {""} for row in self.rows]
        common = set.intersection(*ends) if ends and all(len(pair) > 1 for pair in ends) else set()
        return common.pop() if len(common) == 1 else ""

    def _sides(self, row: int) -> list[int | None]:
        """Those that the row is about. None of them, if it is about another airport."""
        here = airport_of(self._text(row, "airport"))
        origin, destination = (airport_of(self._text(row, end)) for end in ("from", "to"))
        varies = self.columns.has("from") or self.columns.has("to")  # else Airport may be the far end
        if self.airport and here not in ("", self.airport) and varies:
            return []
        if word := self.directions.get(key(self._text(row, "direction"))):
            return [SIDES.index(word)]
        two_numbers = Role("flight", OUT) in self.columns.roles and bool(self.columns.of("flight", IN))
        if origin and destination and self.airport and not two_numbers:
            return [side for side, end in ((IN, destination), (OUT, origin)) if end == self.airport]
        filled = (role for role, listed in self.columns.roles.items() if self.grid.rows[row].keys() & listed)
        own = {role.side for role in filled if role.name != "terminal"}  # which may be the far end's
        by_end = [side for side, end in ((IN, "from"), (OUT, "to")) if self.columns.has(end)]
        named = side_named(self.name.rpartition(", sheet ")[2])
        if two_numbers and self._text(row, "flight", None) and OUT in own:
            own.add(IN)
        return [side for side in EACH_SIDE if side in own] or [by_end[0] if len(by_end) == 1 else named]

    def _of_row(self, row: int) -> Iterator[News]:
        for side in self._sides(row):
            own = self.grid.rows[row].keys() & self.columns.roles.get(Role("flight", OUT), ())
            flight = self._flight(row, side) or (self._flight(row, IN) if side != IN else "")
            if not flight and not self._text(row, "registration", side):
                continue  # a title or a footer
            news = News(f"{self.name}, row {row}", flight, side, borrowed=side == OUT and not own)
            self._read_times(news, row)
            self._read_status(news, row)
            news.aircraft, news.registration = (self._text(row, role, side) for role in ("aircraft", "registration"))
            news.station = self._text(row, "to" if side == OUT else "from") or self._text(row, "to")
            news.terminals = self._terminal(row, IN), self._terminal(row, OUT)
            operating = designator_of(self._text(row, "operating"))
            news.shared = _says_yes(self._text(row, "shared")) or operating.number not in (
                "",
                designator_of(flight).number,
            )
            with suppress(Unreadable):  # a count that cannot be read is no news
                if cell := self._cell(row, "pax", side):
                    news.pax = parse_number(cell.value, PAX)
            yield news

    def _terminal(self, row: int, side: int) -> str:
        """In a list of legs, a plain Terminal could be at either end."""
        of_legs = self.columns.has("from") and self.columns.has("to") and not self.columns.has("direction")
        return "" if of_legs and Role("terminal", side) not in self.columns.roles else self._text(row, "terminal", side)

    def _flight(self, row: int, side: int | None) -> str:
        number, airline = plain_flight(self._text(row, "flight", side)), key(self._text(row, "airline", side)).upper()
        return (
            airline + number
            if number[:1].isdigit() and len(airline) in (2, 3) and not designator_of(number).airline
            else number
        )

    def _read_times(self, news: News, row: int) -> None:
        if cell := self._cell(row, "date", news.side):
            news.day = self._day(self._stamp(row, cell))
        for kind in TIMES:
            cell = self._cell(row, kind, news.side)
            if cell and cancelled_sides(cell.value):
                news.cancelled = True
            elif cell and not (isinstance(cell.value, str) and key(cell.value).isalpha()):  # a word such as TBA
                news.times[kind] = self._minute(row, cell, news.day)
        if "plain" in news.times and "scheduled" not in news.times and news.times.keys() & {"estimated", "actual"}:
            news.times["scheduled"] = news.times.pop("plain")
        if (cell := self._cell(row, "delay", news.side)) and not key(text_of(cell.value)).isalpha():
            news.delay = self._delay(row, cell)

    def _delay(self, row: int, cell: _Cell) -> int:
        if not (found := _DELAY.fullmatch(text_of(cell.value))):
            where = f"{self.name}, {address(row, cell.column)}"
            raise refusal(f"{where}: {quoted(cell.value)} is not a delay.", "Give it in minutes, or like 1:15.")
        sign, hours, minutes, plain = found.groups()
        length = round(float(plain.replace(",", "."))) if plain else int(hours) * HOUR + int(minutes)
        return -length if sign == "-" else length

    def _read_status(self, news: News, row: int) -> None:
        for cell in (self.grid.rows[row].get(column) for column in self.columns.of("status", news.side)):
            if sides := cancelled_sides(cell):
                news.side = SIDES.index(sides[0]) if news.side is None and len(sides) == 1 else news.side
                news.cancelled = news.cancelled or news.side is None or SIDES[news.side] in sides
            elif mentions_cancellation(cell):
                fault = f"{news.place}: {quoted(cell)} speaks of a cancellation, but {news.flight} was kept."
                self.log.warn(fault, "If it does not fly, mark its row Skip.")
            elif cell is not None:
                news.cancelled = bool(news.cancelled)
                self._read_time_in_status(news, row, text_of(cell))
        if flag := self._text(row, "cancelled", news.side):
            news.cancelled = bool(news.cancelled or _says_yes(flag) or cancelled_sides(flag))

    def _read_time_in_status(self, news: News, row: int, status: str) -> None:
        """An arrivals board says Departed of the airport that the flight comes from, which is no news here."""
        for kind, side, pattern in _TOLD_IN_STATUS:
            if (
                (told := pattern.search(status))
                and kind not in news.times
                and (side is None or news.side in (None, side))
            ):
                if news.side is None and side is not None:
                    news.side, news.borrowed = side, side == OUT
                news.times[kind] = self._minute(row, _Cell(told[1], self.columns.of("status", news.side)[0]), None)

    def _stamp(self, row: int, cell: _Cell) -> Stamp:
        try:
            return parse_stamp(cell.value, self.habit)
        except Unreadable as problem:
            raise refusal(f"{self.name}, {address(row, cell.column)}: {problem.fault}", problem.remedy) from None

    def _day(self, stamp: Stamp) -> int | None:
        readings = {True: stamp.day_first, False: stamp.month_first}
        days = [day for first, day in readings.items() if day and self.request.day_first in (None, first)]
        days = days or [day for day in readings.values() if day]
        if stamp.yearless:
            with suppress(ValueError):
                days = [(stamp.day_first or self.near).replace(year=self.near.year + step) for step in (0, -1, 1)]
        return min(days, key=lambda day: abs(day - self.near)).toordinal() if days else None

    def _minute(self, row: int, cell: _Cell, day: int | None) -> int:
        """Undated, unless its own cell has a date: an estimate may lie past the midnight of the row's `day`."""
        stamp = self._stamp(row, cell)
        if stamp.minutes is None or (not stamp.minutes and lacks_time(cell.value)):
            where = f"{self.name}, {address(row, cell.column)}"
            raise refusal(f"{where}: {quoted(cell.value)} has no time of day.", "Add the time.")
        own_day = self._day(stamp) if stamp.dated else day if stamp.day_given else None
        minute = round(stamp.minutes) + (own_day or 0) * DAY
        known = meaning_of(self.columns.headers[cell.column]).known
        in_utc = stamp.offset == 0 or (
            stamp.offset is None and ("utc" in known or (self.request.utc and "local" not in known))
        )
        if self.zone and (in_utc or stamp.offset):
            instant = minute - (stamp.offset or 0)
            on_a_day = instant if is_dated(minute) else instant + (day or self.near.toordinal()) * DAY
            ahead = datetime_of(on_a_day).replace(tzinfo=UTC).astimezone(self.zone).utcoffset()
            return instant + round(ahead.total_seconds() / 60 if ahead else 0)
        self._left_in_utc |= in_utc
        return minute


def _says_yes(text: str) -> bool:
    with suppress(Unreadable):
        return bool(text) and parse_flag(text)
    return False
