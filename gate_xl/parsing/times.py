"""One time cell, as people and systems write it. `timeline` then places the times of a workbook."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache

from ..domain.clock import DAY
from .calendar_names import month_named, weekdays_named
from .cells import Cell, Day, Unreadable, bare, epoch, fold, quoted, sound

FIRST_SERIAL = 20_000  # 1954; smaller numbers are times of day, however their cell is formatted
# Seconds since 1970, for the years 2001 to 2039.
_UNIX_TIMES = range(1_000_000_000, 2_200_000_000)
_REMEDY = "Type it like 08:05, or with a date like 2026-06-01 08:05."

_WEEKDAY = r"(?:(?P<weekday>[^\W\d_]{2,12})(?:-feira)?\.?,? )??"  # in any language
_MONTH = r"(?P<m>[^\W\d_]{3,12})"
_YEAR = r"(?P<y>(?:19|20|25)\d\d|\d\d)"
_DATES = [
    re.compile(rf"{_WEEKDAY}{pattern}(?: ?\([^\W\d_]+\))?(?:(?:t|,? (?:at |- )?|_|/|(?<=日))(?P<rest>.+))?")
    for pattern in (
        r"(?P<y>\d{4}) ?[-/.年년] ?(?P<m>\d\d?) ?[-/.月월] ?(?P<d>\d\d?)[日일.]?",
        r"(?P<y>20\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        rf"(?P<d>\d\d?)(?:st|nd|rd|th|er| de)?\.?[-/ ]?{_MONTH}\.?(?: de|,)?[-/ ]?{_YEAR}",
        rf"{_MONTH}\.?[- ](?P<d>\d\d?)(?:st|nd|rd|th)?,?[- ]{_YEAR}",
        rf"(?P<y>\d{{4}})[-/ ]{_MONTH}[-/ ](?P<d>\d\d?)",
        rf"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?{_YEAR}\.?",
        rf"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/]{_YEAR}",
    )
]
_YEARLESS = [
    re.compile(rf"{_WEEKDAY}{pattern}(?:(?:,? |/)(?P<rest>\d\d?:.+|\d{{4}}.*))?")
    for pattern in (rf"(?P<d>\d\d?)\.?[-/ ]?{_MONTH}", rf"{_MONTH} (?P<d>\d\d?)(?=$|,? \d\d?:)")
]
# Other ways of writing a time, each with the usual way.
_RESPELLINGS = [
    (re.compile(other), usual)
    for other, usual in (
        (r"^(20\d{6})t?(\d\d)(\d\d)(?:00)?(z?)$", r"\1 \2:\3\4"),
        (r"^(\d\d?:\d\d(?: ?[ap]m)?),? (\S*\d\S{5,})$", r"\2 \1"),  # the time first
        (r"^pt(\d+)h(\d+)m(\d+)s$", r"\1:\2:\3"),  # as in an .ods file
        (r"(?<= )(\d\d)\.(\d\d)\.(\d\d)$", r"\1:\2:\3"),
        (r"^(?:1899-12-3[01]|30[./]12[./]1899|12/30/1899|1900-01-00)[ t](?=\d)", ""),  # a spreadsheet's day zero
        (r"(\d\d?) ?[h时時시] ?(\d\d?) ?(?:m|min|分|분)$", r"\1:\2"),
        (r" ?\(?(?:utc|gmt) ?([+-])(\d)(?::(\d\d))?\)?$", r"\g<1>0\2\3"),
        (r" ?\(?(?:utc|gmt) ?([+-]\d\d(?::?\d\d)?)\)?$", r"\1"),
        (r" ?\((utc|gmt|z|lt)\)$", r" \1"),
    )
]
_BUDDHIST_ERA = 543  # years ahead, as in Thailand
_ANY_YEAR = "2000"
_TIME = re.compile(
    r"(?:(?P<h>\d\d?) ?: ?(?P<m>\d\d?)(?::(?P<s>\d\d?(?:[.,]\d+)?))?"
    r"|(?P<h2>\d\d?) ?[h.,] ?(?P<m2>\d\d)|(?P<h3>\d\d?)(?P<m3>\d\d)|(?P<h4>\d\d?)(?= ?[hap]))"
    r" ?(?:h|hrs?|uhr|l|lt)? ?(?:(?P<half>[ap])\.? ?(?:m\.?)?)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)? ?(?:\(?(?P<days>[+-] ?\d) ?d?\)?)?",
    re.ASCII,
)
_STATED_ORDER = re.compile(r"(?i)(?<![a-z/-])(?:(?P<month_first>mm?[-/.]dd?)|(?:dd?|tt|jj)[-/.]mm?)[-/.][yja]{2,4}")
_DATE_AND_CLOCK = re.compile(r"([0-9./-]{8,10}) ([0-9]{1,2}:[0-9]{2})(?::00)?")
_PLAIN_NUMBER = re.compile(r"(?!0\d)\d{1,5}(?:[.,]\d+)?", re.ASCII)


@dataclass(frozen=True, slots=True)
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
    # A season has thousands of times, on a few hundred dates.
    if isinstance(cell, str) and (plain := _DATE_AND_CLOCK.fullmatch(cell)):
        dated, time = _of_day(plain[1]), _of_clock(plain[2])
        if dated and time:
            return Stamp(time.minutes, dated.day_first, dated.month_first, None, time.day_given)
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
    if unix := re.fullmatch(r"(?:/date\()?([0-9]{10})(?:[0-9]{3}|\.0+)?(?:\)/)?", text):
        return _of_unix_time(int(unix[1]))
    for other, usual in _RESPELLINGS:
        text = other.sub(usual, text)
    match = next(filter(_has_real_names, (pattern.fullmatch(text) for pattern in _DATES)), None)
    short = None if match else next(filter(_has_real_names, (one.fullmatch(text) for one in _YEARLESS)), None)
    if short and (day := _date(_ANY_YEAR, short["m"], short["d"])):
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


def _has_real_names(date: re.Match[str] | None) -> bool:
    """Whether the words in the places of its weekday and its month are such."""
    if not date:
        return False
    weekday, month = date["weekday"], date.groupdict().get("m", "0")
    return bool((month.isdigit() or month_named(month)) and (not weekday or weekdays_named({bare(weekday)})))


@lru_cache(maxsize=4096)
def _of_day(text: str) -> Stamp | None:
    """A whole date alone."""
    with suppress(Unreadable):
        stamp = _of_text(text, text)
        return stamp if stamp and stamp.minutes is None and not stamp.yearless else None
    return None


def _of_unix_time(seconds: int) -> Stamp | None:
    # 2026060108 is a date and an hour, and 2106010805 a date and a time.
    if seconds not in _UNIX_TIMES or re.match(r"2[01](\d\d)?(0[1-9]|1[0-2])[0-3]\d[0-2]\d", str(seconds)):
        return None
    days, second = divmod(seconds, DAY * 60)
    day = date(1970, 1, 1) + timedelta(days=days)
    return Stamp(second / 60, day, day, 0)


@lru_cache(maxsize=4096)
def _date(year: str, month: str, day: str) -> date | None:
    era = 2000 if len(year) == 2 else -_BUDDHIST_ERA if year.startswith("25") else 0
    try:
        found = date(int(year) + era, int(month) if month.isdigit() else month_named(month), int(day))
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
        if not (1 <= hours <= 12 or (12 < hours < 24 and match["half"] == "p")):  # 13:22 PM says it twice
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
