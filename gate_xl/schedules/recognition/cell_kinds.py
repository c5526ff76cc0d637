"""What the cells of a column look like, whatever its header says."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Flag, auto
from itertools import accumulate

from ...domain.sizes import CLASSES
from ...intake.other_forms import is_direction
from ...parsing.cells import Cell, Unreadable, key, text_of
from ...parsing.names import built_in_type
from ...parsing.schedule_cells import airport_of, cancelled_sides, designator_of, is_absent, route_of
from ...parsing.times import Habit, Stamp, is_date, parse_stamp
from ...parsing.values import PAX, names_remoteness, parse_flag, parse_number
from ...parsing.vocabulary import meaning_of
from ...parsing.weekdays import EVERY_DAY, weekday_reader

_MOST = 0.7  # of the cells; the rest may be faults, which are reported later
_OF_DAYS = {"flight", "operating", "scheduled", "local", "utc"}  # what else their header may say
_MOST_NAMES = 20  # seven days, long and short, and a few such as daily
_MOST_WEEKS = 150  # different cells; there are 127 sets of weekdays
_LONGEST_NUMBER = 4  # digits, of a flight or a stand
_SECTORS = re.compile(r"[dis]|ns|dom|domestic|int|intl|international|(non)?schengen|国内|国际")
_REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-[A-Z]{3,4}|[A-Z]{1,2}-\d{4,5}|N\d{2,5}[A-Z]{1,2}")
_CABINS = re.compile(r"(?:[A-Z]\d{1,3}[ /]?)+(?:VV.*)?")
_DIGIT_TIMES = Habit(digits=True, dotted=True, fractions=False)
PARTS = {"arr": 0, "arrival": 0, "park": 1, "parking": 1, "tow": 1, "dep": 2, "departure": 2}


class Looks(Flag):
    EMPTY = auto()
    TIME = auto()  # 08:05, with or without a date
    BARE_TIME = auto()  # 805, which may be a time or any number
    DATE = auto()
    PERIOD = auto()
    WEEKDAYS = auto()
    WEEK_PATTERN = auto()  # 1.3.5.. or Mon Wed, which can be nothing else
    NUMBER = auto()
    DESIGNATOR = auto()  # KL123
    STAND = auto()  # B12
    CODE = auto()  # two or three letters or digits, like an airline's
    LETTER = auto()
    TYPE = auto()
    REGISTRATION = auto()
    AIRPORT = auto()
    NAME = auto()  # Amsterdam
    ROUTE = auto()
    DIRECTION = auto()
    SECTOR = auto()
    SEATS = auto()  # 199 or J12Y187
    PART = auto()
    YES_NO = auto()
    SIZE = auto()
    REMOTENESS = auto()
    ANYTHING = auto()


def parse_seats(cell: Cell) -> float:
    """A number, or cabins such as J12Y187."""
    if isinstance(cell, str) and _CABINS.fullmatch(text := text_of(cell).upper()):
        return float(sum(map(int, re.findall(r"\d+", text.partition("VV")[0]))))
    return parse_number(cell, PAX)


def split_period(cell: Cell | None) -> list[str]:
    """The two dates of '02MAR26-08MAR26' or '2026-03-02 to 2026-03-08'; none if it is no period."""
    text = text_of(cell)[:60]
    cuts = [(match.start(), match.end()) for match in re.finditer(r" to | ?[-–~/] ?| ", text)]
    halves = ([text[:start], text[end:]] for start, end in (*cuts, (len(text) // 2,) * 2))
    return next(
        (pair for pair in halves if all(is_date(half) and not re.fullmatch(r"\d{5}", half) for half in pair)), []
    )


def is_clock(cell: Cell) -> bool:
    """A time that cannot be just a number."""
    with suppress(Unreadable):
        bare = isinstance(cell, float) and cell.is_integer()
        bare |= isinstance(cell, str) and bool(re.fullmatch(r"[\d.,]{1,6}[A-Za-z]?", cell.strip()))
        if re.fullmatch(r"\d{10}(000)?", text_of(cell)):  # a Unix time, if it is on the minute
            bare = int(text_of(cell)[:10]) % 60 > 0
        return not bare and not is_date(cell) and parse_stamp(cell, Habit(fractions=True)).minutes is not None
    return False


def _parses(parse: Callable[[Cell], object]) -> Callable[[Cell], bool]:
    def test(cell: Cell) -> bool:
        with suppress(Unreadable):
            parse(cell)
            return True
        return False

    return test


def _matches(pattern: str | re.Pattern[str]) -> Callable[[Cell], object]:
    return lambda cell: re.fullmatch(pattern, text_of(cell))


def _is_date(cell: Cell) -> bool:
    """Also as a number: 20260601, or Excel's count of days."""
    return is_date(cell) or (
        isinstance(cell, float) and cell.is_integer() and (40_000 < cell < 60_000 or is_date(text_of(cell)))
    )


_TESTS: dict[Looks, Callable[[Cell], object]] = {
    Looks.TIME: is_clock,
    Looks.BARE_TIME: lambda cell: not _is_date(cell) and _parses(lambda one: parse_stamp(one, _DIGIT_TIMES))(cell),
    Looks.DATE: _is_date,
    Looks.PERIOD: split_period,
    Looks.WEEK_PATTERN: _matches(r"[1.0_-][2.0_-][3.0_-][4.0_-][5.0_-][6.0_-][7.0_-]"),
    Looks.NUMBER: _matches(r"\d[\d.,]*[A-Z]?|\d['’\s]\d{3}"),
    Looks.DESIGNATOR: lambda cell: designator_of(text_of(cell)).airline,
    Looks.STAND: _matches(r"[A-Z]\d\d[A-Z]?"),
    Looks.CODE: _matches(r"(?!\d+$)[A-Z0-9]{2,3}"),
    Looks.LETTER: _matches("[A-Z]"),
    Looks.TYPE: lambda cell: built_in_type(text_of(cell)),
    Looks.REGISTRATION: _matches(_REGISTRATION),
    Looks.AIRPORT: airport_of,
    Looks.NAME: _matches(r"\D+"),
    Looks.ROUTE: route_of,
    Looks.SECTOR: lambda cell: _SECTORS.fullmatch(key(text_of(cell))),
    Looks.SEATS: _parses(parse_seats),
    Looks.YES_NO: _parses(parse_flag),
    Looks.SIZE: lambda cell: text_of(cell) in CLASSES,
    Looks.REMOTENESS: names_remoteness,
}


def looks_of(header: str, sample: list[Cell]) -> Looks:
    cells = [cell for cell in sample if not is_absent(cell) and not cancelled_sides(cell) and key(text_of(cell))]
    if not cells:
        return Looks.EMPTY
    looks, distinct = Looks.ANYTHING, Counter(cells)
    for look, test in _TESTS.items():
        if _most_pass(test, distinct):
            looks |= look
    looks |= _as_weekdays(header, cells)
    words = {key(text_of(cell)) for cell in distinct}
    if len({PARTS[word] for word in words & PARTS.keys()}) > 1 and words & {"park", "parking", "tow"}:
        return looks | Looks.PART
    if words & {"d", "s"} == words:  # alone, a D may be a direction, a sector or a pier
        looks &= ~Looks.SECTOR
    return looks | Looks.DIRECTION if is_direction(header, cells) else looks


def _most_pass(test: Callable[[Cell], object], cells: Counter[Cell]) -> bool:
    """It stops as soon as too many have failed."""
    failures = accumulate(times for cell, times in cells.items() if not test(cell))
    total = cells.total()
    return all(total - failed >= _MOST * total for failed in failures)


def _as_weekdays(header: str, cells: list[Cell]) -> Looks:
    """Days could be other numbers or words, until they differ from row to row and one row has several."""
    distinct = set(cells)
    words = {word for cell in distinct for word in re.findall(r"[^\W\d_]+", text_of(cell))}
    known = meaning_of(header).known
    something_else = known - _OF_DAYS or _are_other_words(words, distinct)
    if len(distinct) > _MOST_WEEKS or (something_else and not known & {"days", "day"}):
        return Looks(0)
    read = weekday_reader(distinct)
    days = {cell: read(cell) for cell in filter(_parses(read), distinct)}
    if sum(cell in days for cell in cells) < _MOST * len(cells):
        return Looks(0)
    named = all(re.search(r"[^\W\d_]{2}", text_of(cell)) for cell in days)
    several = any(len(text_of(cell)) > _LONGEST_NUMBER and len(week) > 1 for cell, week in days.items())
    sure = len(days) == len(distinct) and len(set(days.values())) > 1 and (named or several)
    return Looks.WEEKDAYS | Looks.WEEK_PATTERN if sure else Looks.WEEKDAYS


def _are_other_words(words: set[str], cells: set[Cell]) -> bool:
    """Too many for days, or codes such as J and C, or EU and NON EU: not worth loading every language for."""
    texts = set(map(text_of, cells))
    if not words or all(len(text) == len(EVERY_DAY) for text in texts):
        return False
    if any(re.fullmatch(r"\d+[A-Z]\w*", text) for text in texts):  # like 73H
        return True
    capitals = all(word.isascii() and word.isupper() and len(word) <= len("DOM") for word in words)
    few = (len(words) <= 2 and not words & {"SAT", "SUN"}) or max(map(len, texts)) == 1
    return len(words) > _MOST_NAMES or (capitals and few and words != {"X"})


def stamps_of(cells: Sequence[Cell | None]) -> list[Stamp | None]:
    """A column's cells as times or dates; None where one is neither."""
    habit, stamps = Habit.of(set(cells)), dict[Cell | None, Stamp]()
    for cell in set(cells):
        with suppress(Unreadable):
            if cell is not None:
                stamps[cell] = parse_stamp(cell, habit)
    return [stamps.get(cell) for cell in cells]


def days_between(first: Stamp, last: Stamp) -> list[int]:
    """With the day first and with the month first, as far as both dates can be read so."""
    readings = ((first.day_first, last.day_first), (first.month_first, last.month_first))
    return [(end - start).days for start, end in readings if start and end]
