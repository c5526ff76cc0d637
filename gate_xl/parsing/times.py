"""One time cell, as people and systems write it. `timeline` then places the times of a workbook."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache

from ..domain.clock import DAY
from .cells import Cell, Day, Unreadable, epoch, fold, quoted, sound

FIRST_SERIAL = 20_000  # 1954; smaller numbers are times of day, however their cell is formatted
_MONTHS = ("january february march april may june july august september october november december").split()  # noqa: SIM905
_REMEDY = "Type it like 08:05, or with a date like 2026-06-01 08:05."

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_YEAR = r"(?P<y>(?:19|20)\d\d|\d\d)"
_DATES = [
    re.compile(rf"{_WEEKDAY}{pattern}(?:(?:t|,? |_|/|(?<=日))(?P<rest>.+))?", re.ASCII)
    for pattern in (
        r"(?P<y>\d{4}) ?[-/.年] ?(?P<m>\d\d?) ?[-/.月] ?(?P<d>\d\d?)日?",
        r"(?P<y>20\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        rf"(?P<d>\d\d?)(?:st|nd|rd|th)?\.?[-/ ]?(?P<m>[a-z]{{3,9}})\.?[-/ ]?{_YEAR}",
        rf"(?P<m>[a-z]{{3,9}})\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
        rf"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?{_YEAR}",
        rf"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/]{_YEAR}",
    )
]
_YEARLESS = re.compile(
    rf"{_WEEKDAY}(?P<d>\d\d?)[-/ ]?(?P<m>[a-z]{{3,9}})(?:[ /](?P<rest>\d\d?:.+|\d{{4}}.*))?", re.ASCII
)
_ANY_YEAR = "2000"
_TIME = re.compile(
    r"(?:(?P<h>\d\d?) ?: ?(?P<m>\d\d?)(?::(?P<s>\d\d?(?:[.,]\d+)?))?"
    r"|(?P<h2>\d\d?) ?[h.,] ?(?P<m2>\d\d)|(?P<h3>\d\d?)(?P<m3>\d\d)|(?P<h4>\d\d?)(?= ?[hap]))"
    r" ?(?:h|hrs?|uhr|l|lt)? ?(?:(?P<half>[ap])\.? ?(?:m\.?)?)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)? ?(?:\(?(?P<days>[+-] ?\d) ?d?\)?)?",
    re.ASCII,
)
_STATED_ORDER = re.compile(r"(?i)(?<![a-z/-])(?:(?P<month_first>mm?[-/.]dd?)|(?:dd?|tt|jj)[-/.]mm?)[-/.][yja]{2,4}")
_PLAIN_NUMBER = re.compile(r"(?!0\d)\d{1,5}(?:[.,]\d+)?", re.ASCII)


@dataclass(frozen=True)
class Stamp:
    minutes: float | None = None  # after midnight; None for a date alone
    day_first: date | None = None
    month_first: date | None = None  # differs only for dates like 01/06/2026
    offset: int | None = None  # from UTC, in minutes
    day_given: bool = False  # '+1' or 25:30 has said which day it is
    twelve_hour: bool = False
    yearless: bool = False  # 01JUN; the dates then have a leap year in its place

    @property
    def dated(self) -> bool:
        return bool(self.day_first or self.month_first)


@dataclass(frozen=True)
class Habit:
    """How a sheet's other cells write times as bare numbers, which tells what 5, 1.25 or 8.5 means."""

    digits: bool = False  # 805
    dotted: bool = False  # 8.05
    decimal_hours: bool = False  # 8.75
    fractions: bool = False  # 0.3368
    hours: bool = False  # 5 or 8.5, however they are meant
    real_times: bool = False
    date1904: bool = False

    @classmethod
    def of(cls, cells: Iterable[Cell | None], date1904: bool = False) -> "Habit":
        cells = list(cells)
        numbers = [number for cell in cells if (number := _bare_number(cell)) is not None]
        hundredths = {round(number * 100) % 100 for number in numbers if 3 <= number < 48 and _short(number)}
        decimal_hours = any(part >= 60 for part in hundredths)
        return cls(
            digits=any(100 <= number < 4800 and number.is_integer() for number in numbers)
            or any(isinstance(cell, str) and re.fullmatch(r"0\d{3}", cell) for cell in cells),
            dotted=bool(hundredths - {0, 25, 50}) and not decimal_hours,
            decimal_hours=decimal_hours,
            fractions=any(number < 3 and not _short(number) for number in numbers),
            hours=any(1 <= number < 48 and _short(number) for number in numbers),
            real_times=any(isinstance(cell, timedelta) and cell.days < 1 for cell in cells),
            date1904=date1904,
        )


def parse_stamp(cell: Cell, habit: Habit) -> Stamp:
    cell = sound(cell)
    if isinstance(cell, datetime):
        cell = _undated(cell)
    if isinstance(cell, datetime):
        offset = cell.utcoffset()
        minutes = cell.hour * 60 + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
        return Stamp(minutes, cell.date(), cell.date(), None if offset is None else offset // timedelta(minutes=1))
    if isinstance(cell, float) and cell > 1e7 and cell.is_integer():
        cell = f"{cell:.0f}"  # 20260601
    if isinstance(cell, timedelta) and 0 <= cell.days < 3 and not (cell.days and habit.dotted):
        return _of_minutes(cell.total_seconds() / 60)
    if (number := _bare_number(cell)) is not None:
        # Text keeps the zero of 8.50, which a number cell loses.
        spelt = isinstance(cell, str) and re.fullmatch(r"\d\d?[.,][0-5]\d", fold(cell))
        if not (spelt and not habit.decimal_hours and not habit.fractions):
            return _of_number(number, habit, cell)
    if isinstance(cell, str) and len(cell) < 80 and (stamp := _of_text(fold(cell), cell)):
        return stamp
    raise Unreadable(f"{quoted(cell)} is not a time.", _REMEDY)


def could_be_typed_hours(cell: Cell | None) -> bool:
    """27:36 is also what Excel makes of 1.15, typed into a cell that is formatted as a time."""
    return isinstance(cell, timedelta) and 0 < cell.days < 3 and _clock_like(cell / timedelta(days=1))


def lacks_time(cell: Cell | None) -> bool:
    """A date that reads as midnight only because its cell has no time."""
    return isinstance(cell, Day) or (isinstance(cell, float) and cell.is_integer() and FIRST_SERIAL <= cell < 80_000)


def is_dated(cell: Cell | None) -> bool:
    try:
        return cell is not None and parse_stamp(cell, Habit()).dated
    except Unreadable:
        return False


def is_date(cell: Cell) -> bool:
    """A date without a time of day."""
    return not isinstance(cell, float) and is_dated(cell) and not parse_stamp(cell, Habit()).minutes


def in_stated_order(stamp: Stamp, header: str, cell: Cell) -> Stamp:
    """A header such as 'Date (MM/DD/YYYY)' settles whether the day or the month is first."""
    if stamp.day_first == stamp.month_first or not (stated := _STATED_ORDER.search(header)):
        return stamp
    day = stamp.month_first if stated["month_first"] else stamp.day_first
    if day is None:
        raise Unreadable(f"{quoted(cell)} is not in the order that its header gives, {stated[0]}.", _REMEDY)
    return replace(stamp, day_first=day, month_first=day)


def with_date(stamp: Stamp, day: Stamp, cell: Cell) -> Stamp:
    """A time joined to the date from a column of its own."""
    if not day.dated:
        raise Unreadable(f"{quoted(cell)} is not a date.", "Type it like 2026-06-01.")
    return (
        stamp
        if stamp.dated
        else replace(stamp, day_first=day.day_first, month_first=day.month_first, yearless=day.yearless)
    )


def _undated(moment: datetime) -> datetime | timedelta:
    """Libraries show a time past 24:00 as a date just after the workbook's epoch."""
    if moment.year > 1950:
        return moment
    # Excel counts a 29 February 1900 that never was, so its first two months are a day out.
    early = moment.year == 1900 and moment.month <= 2
    return moment.replace(tzinfo=None) - epoch(moment.year == 1904) - timedelta(days=early)


def _bare_number(cell: Cell | None) -> float | None:
    if isinstance(cell, datetime):
        cell = _undated(cell)
    if isinstance(cell, timedelta) and cell.days >= 1:  # 805 or 8.05 typed into a cell formatted as a time
        return round(cell / timedelta(days=1), 7)
    if isinstance(cell, str) and ":" not in cell and _PLAIN_NUMBER.fullmatch(text := fold(cell)):
        return float(text.replace(",", "."))
    return float(cell) if isinstance(cell, float) and cell >= 0 else None


def _short(number: float) -> bool:
    return abs(number * 100 - round(number * 100)) < 1e-7


def _clock_like(number: float) -> bool:
    """Whether it looks more like 1.15 typed for 01:15 than like a fraction of a day."""
    return _short(number) and round(number * 100) % 100 in set(range(60)) - {0, 25, 50}


def _of_minutes(minutes: float) -> Stamp:
    return Stamp(minutes, day_given=minutes > DAY - 0.5)


def _of_number(number: float, habit: Habit, cell: Cell) -> Stamp:
    if FIRST_SERIAL <= number < 80_000:
        day = epoch(habit.date1904).date() + timedelta(days=int(number))
        return Stamp(number % 1 * DAY, day, day)
    hours, minutes = divmod(round(number * 100), 100)
    whole = number.is_integer()
    readings = set()
    if whole and (number >= 100 or habit.digits) and number < 4800 and number % 100 < 60:
        readings.add(number // 100 * 60 + number % 100)
    if habit.dotted and _short(number) and hours < 48 and minutes < 60:
        readings.add(hours * 60.0 + minutes)
    if number < 3 and (habit.fractions or not _short(number) or (number < 1 and not readings and not habit.hours)):
        readings.add(number * DAY)
    if number < 3 and _clock_like(number) and (habit.real_times or (number > 1 and habit.fractions)):
        readings |= {hours * 60.0 + minutes, number * DAY}  # 0.30 or 1.15 typed among proper times
    if len(readings) == 1:
        return _of_minutes(readings.pop())
    if number < 60:
        raise Unreadable(f"The number {quoted(cell)} could mean more than one time.", _REMEDY)
    raise Unreadable(f"{quoted(cell)} is not a time.", _REMEDY)


def _of_text(text: str, cell: Cell) -> Stamp | None:
    text = re.sub(r"^(20\d{6})(\d{4})$", r"\1 \2", text)
    text = re.sub(r"^(\d\d?:\d\d(?: ?[ap]m)?),? (\S*\d\S{5,})$", r"\2 \1", text)  # the time first
    text = re.sub(r"^pt(\d+)h(\d+)m(\d+)s$", r"\1:\2:\3", text)  # as in an .ods file
    text = re.sub(r"(?<= )(\d\d)\.(\d\d)\.(\d\d)$", r"\1:\2:\3", text)
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    if not match and (short := _YEARLESS.fullmatch(text)) and (day := _date(_ANY_YEAR, short["m"], short["d"])):
        clock = _of_clock(short["rest"]) if short["rest"] else Stamp()
        return clock and replace(clock, day_first=day, month_first=day, yearless=True)
    if not match:
        return _of_clock(text)
    parts = match.groupdict()
    orders = [("a", "b"), ("b", "a")] if "a" in parts else [("d", "m")] * 2
    day_first, month_first = (_date(parts["y"], parts[month], parts[day]) for day, month in orders)
    if not day_first and not month_first:
        raise Unreadable(f"{quoted(cell)} is not a date in the calendar.", _REMEDY)
    stamp = _of_clock(parts["rest"].strip()) if parts["rest"] else Stamp()
    return stamp and Stamp(stamp.minutes, day_first, month_first, stamp.offset, stamp.day_given, stamp.twelve_hour)


@lru_cache(maxsize=4096)
def _date(year: str, month: str, day: str) -> date | None:
    named = next((number for number, name in enumerate(_MONTHS, 1) if name.startswith(month)), 0)
    try:
        found = date(int(year) + 2000 * (len(year) == 2), int(month) if month.isdigit() else named, int(day))
    except ValueError:
        return None
    return found if 1950 < found.year < 2200 else None


@lru_cache(maxsize=4096)
def _of_clock(text: str) -> Stamp | None:
    match = _TIME.fullmatch(text)
    if not match:
        return None
    hours = int(match["h"] or match["h2"] or match["h3"] or match["h4"])
    minutes = int(match["m"] or match["m2"] or match["m3"] or 0)
    seconds = float((match["s"] or "0").replace(",", "."))
    if match["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (match["half"] == "p")
    offset = None
    if zone := match["zone"]:
        digits = re.sub(r"\D", "", zone).ljust(4, "0")
        offset = (int(digits[:2]) * 60 + int(digits[2:])) * (-1 if zone[0] == "-" else 1)
        # 08:05+01 could be the next day or an offset, and 08:05-09:10 is a period.
        if abs(offset) > 14 * 60 or offset % 15:
            return None
    if hours >= 48 or minutes >= 60 or seconds >= 60:
        return None
    days = int((match["days"] or "0").replace(" ", ""))
    total = days * DAY + hours * 60 + minutes + seconds / 60
    return Stamp(total, offset=offset, day_given=bool(match["days"]) or hours >= 24, twelve_hour=bool(match["half"]))
