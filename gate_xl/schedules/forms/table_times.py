"""The times, dates and series of a table's rows."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from ...domain.clock import DAY
from ...domain.findings import Findings, InputError, refusal
from ...parsing.cells import Cell, Unreadable, address, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import cancelled_sides, is_absent
from ...parsing.time_formats import TIME_FORMATS, rewriter
from ...parsing.timeline import Timeline
from ...parsing.times import Habit, Stamp, lacks_time, parse_stamp
from ...parsing.values import parse_flag
from ...parsing.vocabulary import meaning_of
from ...parsing.weekdays import EVERY_DAY, weekday_reader
from ..log import Log
from ..movement import Moment, Series
from ..recognition.cell_kinds import split_period
from ..recognition.source_table import SourceTable
from ..recognition.unused_evidence import states_utc
from ..request import Choice, Request

DATE_ROLES = ("Date", "Arrival date", "Departure date")
SERIES_ROLES = ("Days", "Valid from", "Valid to", "Period")
TIME_ROLES = ("Arrival", "Departure", "Time", "Arrival in UTC", "Departure in UTC", "Time in UTC")
_FEWEST_UNREADABLE = 3  # different cells; fewer are slips, which are reported in their cells
_WESTMOST = -11 * 60  # offsets from UTC run from here for 24 hours, but for a few islands


class TableTimes:
    def __init__(self, source: SourceTable, request: Request, log: Log) -> None:
        self._source, self._table, self._request, self._log = source, source.table, request, log
        self._stamps: dict[str, dict[Cell, Stamp | None]] = {}
        self._days: dict[tuple[str, date | None, date | None], date | None] = {}
        if statement := "" if request.utc else states_utc(source):
            self._request = replace(request, utc=True)
            log.warn(f"{source.name} says {quoted(statement)}, so its times were read as UTC.")
        self._weekdays = weekday_reader(self._table.distinct("Days"))
        self._in_utc = set(filter(self._says_utc, (*TIME_ROLES, *DATE_ROLES)))
        self.order_in_doubt = False
        with self._table.quietly():
            self._settle_order()
        self.dated = any(self._days.get(found) for found in self._days if found[0] not in SERIES_ROLES)
        # Beside a date, days of operation only say again which day that is.
        self.in_series = (
            source.has("Valid to")
            or source.has("Period")
            or (not self.dated and bool(source.weekdays or source.has("Days") or source.has("Valid from")))
        )
        self._series: dict[tuple[Cell | None, ...], Series] = {}

    def _settle_order(self) -> None:
        """Reads each different cell once, and decides whether the day or the month is first."""
        table, timeline, entries = self._table, Timeline(doubts := Findings()), {}
        for role in (role for role in (*TIME_ROLES, *DATE_ROLES, *SERIES_ROLES[1:]) if table.heading(role)):
            stamps = self._stamps[role] = {} if role == "Period" else table.stamps(role)
            for cell, row in table.distinct(role).items():
                for stamp in _period_stamps(cell) if role == "Period" else [stamps[cell]]:
                    if stamp and stamp.dated and (seen := (role, stamp.day_first, stamp.month_first)) not in entries:
                        entries[seen] = timeline.add(table.sheet, table.address(row, role), role, stamp)
        certain = timeline.settle_dates(self._request.day_first)
        self._days = {seen: entry.day for seen, entry in entries.items()}
        if mixed := [one for one in doubts.errors if certain]:
            raise refusal(f"{self._source.name}, {mixed[0].cell}: {mixed[0].fault}", mixed[0].remedy)
        # A season is often longer than a month, so there the shorter reading proves nothing.
        self.order_in_doubt = bool(doubts.errors) or (not certain and any(seen[0] in SERIES_ROLES for seen in entries))
        for doubt in () if self.order_in_doubt else doubts:
            other = "month first" if "the day first" in doubt.fault else "day first"
            remedy = f"If that is wrong, {self._request.how_to((Choice.DATE_ORDER, other))}."
            self._log.warn(
                f"{self._source.name}: {doubt.fault}", remedy if "Date order" in doubt.remedy else doubt.remedy
            )

    def check_readable(self) -> None:
        """Asks once how times are written, if most in a column cannot be read."""
        for role in (role for role in (*TIME_ROLES[:3], *DATE_ROLES) if role in self._stamps):
            stamps = self._stamps[role]
            unread = [c for c, stamp in stamps.items() if not stamp and not is_absent(c) and not cancelled_sides(c)]
            if len(unread) >= min(_FEWEST_UNREADABLE, max(len(stamps), 2)) and 2 * len(unread) > len(stamps):
                header = quoted(self._table.header.used[role].text)
                fault = f"Most of {header} in {self._source.name} cannot be read, such as {quoted(unread[-1])}."
                fitting = [name for name in TIME_FORMATS if _fits(name, unread, role in DATE_ROLES)]
                raise self._request.ask(f"{fault} How is it written?", Choice.TIME_FORMAT, fitting or TIME_FORMATS[-2:])

    def order_question(self) -> InputError:
        fault = f"The dates of {self._source.name} could have the day or the month first, and it matters."
        return self._request.ask(fault, Choice.DATE_ORDER, ["day first", "month first"])

    def stamp(self, row: int, role: str) -> Stamp | None:
        stamps = self._stamps.get(role)
        return stamps.get(cell) if stamps and (cell := self._table.cell(row, role)) is not None else None

    def day(self, row: int, *roles: str) -> date | None:
        """From the first of these columns that has a date in this row."""
        for role in roles:
            if (stamp := self.stamp(row, role)) and stamp.dated:
                return self._days[role, stamp.day_first, stamp.month_first]
        return None

    def in_utc(self, role: str) -> bool:
        return role in self._in_utc

    def _says_utc(self, role: str) -> bool:
        heading = self._table.heading(role)
        known = meaning_of(heading.text).known if heading else frozenset()
        return (
            "utc" in known
            or bool(heading and heading.unit in ("utc", "gmt", "z"))
            or (self._request.utc and "local" not in known)
        )

    def moment(self, row: int, role: str, *dates: str) -> Moment | None:
        """None if it cannot be read. Without a date in the time's cell or in one of `dates`, it is on day 0."""
        stamp = self.stamp(row, role)
        if stamp is None or stamp.minutes is None:
            return None
        if not stamp.minutes and lacks_time(self._table.cell(row, role)):
            return None
        day = None
        if not self.in_series:
            day = self._days[role, stamp.day_first, stamp.month_first] if stamp.dated else self.day(row, *dates)
        if not day and not self.in_series and any(self._table.cell(row, name) is not None for name in dates):
            return None
        minute = int(stamp.minutes + 0.5001 + DAY * 9) - DAY * 9 + (day.toordinal() * DAY if day else 0)
        if stamp.offset is not None:
            return Moment(minute, stamp.offset, not stamp.offset)
        if role in self._in_utc:
            return Moment(minute, 0, True)
        twin = self.stamp(row, f"{role} in UTC")
        if twin is None or twin.minutes is None:
            return Moment(minute)
        offset = (round(stamp.minutes - twin.minutes) - _WESTMOST - 1) % DAY + _WESTMOST + 1
        if day and not stamp.dated and any(self.in_utc(name) for name in dates):  # the date goes with the twin
            minute = day.toordinal() * DAY + round(twin.minutes) + offset
        return Moment(minute, offset)

    def fits(self, moment: Moment) -> bool:
        """Whether it has a date if, and only if, the others have."""
        return self.in_series or moment.dated == self.dated

    def as_typed(self, row: int, role: str, *dates: str) -> str:
        """A time that could not be placed, for the workbook's reader to judge."""
        cell, stamp = self._table.cell(row, role), self.stamp(row, role)
        day = next((text_of(one) for name in dates if (one := self._table.cell(row, name)) is not None), "")
        if is_absent(cell) or (stamp and stamp.dated):
            return "" if is_absent(cell) else str(self.day(row, role)) if lacks_time(cell) else text_of(cell)
        if stamp and stamp.offset is None and not stamp.day_given:
            clock = text_of(timedelta(minutes=stamp.minutes or 0))
        else:  # the question mark keeps a number that was ambiguous here from passing among tidied times
            clock = text_of(cell) + "?" * text_of(cell).replace(".", "").isdigit()
        return f"{day.removesuffix(' 00:00')} {clock}".strip()

    def check_clocks(self, *pairs: tuple[str, ...]) -> None:
        """Each of `pairs` is columns that only make sense together if all or none are in UTC."""
        for roles in pairs:
            headings = {role: heading for role in roles if (heading := self._table.heading(role))}
            said = {
                role: meaning_of(h.text).known & {"utc", "local"} or role not in DATE_ROLES
                for role, h in headings.items()
            }
            clocks = {self.in_utc(role) for role in headings if said[role]}
            if len(clocks) > 1 and not any(self._table.heading(f"{role} in UTC") for role in headings):
                named = " and ".join(quoted(heading.text) for role, heading in headings.items() if said[role])
                raise refusal(
                    f"{self._source.name}: only one of {named} is in UTC.", "Give all in local time, or all in UTC."
                )

    def series(self, row: int) -> Series | None:
        if not self.in_series:
            return None
        table = self._table
        columns: tuple[str | Heading, ...] = (*SERIES_ROLES, "Date", *self._source.weekdays.values())
        cells = tuple(table.cell(row, column) for column in columns)
        if cells not in self._series:
            self._series[cells] = self._read_series(row)
        return self._series[cells]

    def _read_series(self, row: int) -> Series:
        table, source = self._table, self._source
        first, last = self.day(row, "Valid from", "Date"), self.day(row, "Valid to")
        if period := _period_stamps(table.cell(row, "Period")):
            first, last = (self._days["Period", stamp.day_first, stamp.month_first] for stamp in period)
        for role, day in (("Valid from", first), ("Valid to", last), ("Period", last)):
            if (cell := table.cell(row, role)) is not None and not day and text_of(cell).upper() != "00XXX00":
                raise self._fault(row, role, f"{quoted(cell)} is not a date.", "Type it like 2026-06-01.")
        if first and last and last < first:
            raise self._fault(
                row, "Period" if period else "Valid to", "The period ends before it starts.", "Correct it."
            )
        if source.weekdays:
            flown = (day for day, heading in source.weekdays.items() if _flies(table.cell(row, heading)))
            return Series(first, last, frozenset(flown))
        if (cell := table.cell(row, "Days")) is None:
            if source.has("Days") and not (first and first == last):
                raise self._fault(row, "Days", "The days of operation are blank.", "Type 1234567 for every day.")
            return Series(first, last, EVERY_DAY)
        try:
            return Series(first, last, self._weekdays(cell))
        except Unreadable as problem:
            raise self._fault(row, "Days", problem.fault, problem.remedy) from None

    def _fault(self, row: int, role: str, fault: str, remedy: str) -> InputError:
        """Without its days, a row could not even be carried over."""
        return refusal(f"{self._source.name}, {address(row, self._table.header.used[role].number)}: {fault}", remedy)


def _fits(time_format: str, cells: list[Cell], are_dates: bool) -> bool:
    """Whether it makes times of them all, none of them days later."""
    plain = map(rewriter(time_format), cells)
    return all(isinstance(cell, datetime) or (not are_dates and cell and "+" not in str(cell)) for cell in plain)


def _period_stamps(cell: Cell | None) -> list[Stamp]:
    return [parse_stamp(text, Habit()) for text in split_period(cell)]


def _flies(cell: Cell | None) -> bool:
    """Under a weekday, any mark but a no or a dot is a yes."""
    try:
        return cell is not None and parse_flag(cell)
    except Unreadable:
        return any(mark.isalnum() for mark in text_of(cell))
