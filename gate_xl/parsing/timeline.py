"""Puts a workbook's times on one line: settles day and month, dates, midnight and clock changes."""

from calendar import isleap
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from ..domain.clock import DAY, Clock
from ..domain.findings import Findings
from ..domain.words import count
from .times import Stamp

MAX_DAYS = 31
_LEAP_DAY = date(2000, 2, 29)
_ISO = "Type the date like 2026-06-01"


@dataclass
class Entry:
    """A time and the cell that it came from."""

    sheet: str
    cell: str
    column: str
    stamp: Stamp
    day: date | None = None  # once the order of day and month is settled


Sides = tuple[Entry | None, Entry | None]  # an arrival and a departure


class Timeline:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._entries: list[Entry] = []
        self.clock = Clock()
        self._base_offset = 0
        self._arrival_days: Counter[int] = Counter()
        self._span, self._last_arrival = (0, 0), 0
        self._day_start: int | None = None

    def add(self, sheet: str, cell: str, column: str, stamp: Stamp) -> Entry:
        self._entries.append(Entry(sheet, cell, column, stamp))
        return self._entries[-1]

    def _error(self, entry: Entry, fault: str, remedy: str) -> None:
        self._findings.error(entry.sheet, entry.cell, fault, remedy)

    def _warn(self, entry: Entry, fault: str, remedy: str) -> None:
        self._findings.warn(entry.sheet, entry.cell, fault, remedy)

    def settle_dates(self, day_first: bool | None) -> bool:
        """Gives each dated entry its day. False if the order of day and month had to be assumed."""
        proofs: dict[tuple[str, str], dict[bool, Entry]] = {}
        for entry in self._entries:
            stamp = entry.stamp
            if stamp.day_first == stamp.month_first:
                entry.day = stamp.day_first
            elif not (stamp.day_first and stamp.month_first):
                entry.day = stamp.day_first or stamp.month_first
                proofs.setdefault((entry.sheet, entry.column), {}).setdefault(bool(stamp.day_first), entry)
        for proof in proofs.values():
            if len(proof) == 2:
                fault = f"This date has the month first, but {proof[True].cell} has the day first."
                self._error(proof[False], fault, f"{_ISO} in the whole column.")
        anywhere = {order for proof in proofs.values() for order in proof}
        doubtful = []
        for entry in self._entries:
            if entry.stamp.dated and not entry.day:
                orders = set(proofs.get((entry.sheet, entry.column), ())) or (
                    anywhere if day_first is None else {day_first}
                )
                if len(orders) == 1:
                    entry.day = entry.stamp.day_first if True in orders else entry.stamp.month_first
                else:
                    doubtful.append(entry)
        if doubtful:
            self._assume_order(doubtful)
        self._assume_year()
        return not doubtful

    def _assume_year(self) -> None:
        """That of the other dates, or else the nearest to today. Each next date stays near the one before."""
        yearless = [entry for entry in self._entries if entry.stamp.yearless]
        known = [entry.day for entry in self._entries if entry.day and not entry.stamp.yearless]
        near = known[0] if known else date.today()
        for entry in yearless:
            assert entry.day
            years = [year for year in range(near.year - 4, near.year + 5) if isleap(year) or entry.day != _LEAP_DAY]
            days = [entry.day.replace(year=year) for year in years]
            entry.day = near = min((abs(day - near), day) for day in days)[1]
        if yearless and not known:
            self._warn(yearless[0], f"The dates have no year. The first was read as {yearless[0].day}.", f"{_ISO}.")

    def _assume_order(self, doubtful: list[Entry]) -> None:
        known = [entry.day for entry in self._entries if entry.day]
        readings = [
            known + [day for entry in doubtful if (day := entry.stamp.day_first if first else entry.stamp.month_first)]
            for first in (True, False)
        ]
        spans = [(max(days) - min(days)).days for days in readings]
        # Read the wrong way round, days in a row become months in a row.
        first = spans[0] <= spans[1]
        for entry in doubtful:
            entry.day = entry.stamp.day_first if first else entry.stamp.month_first
        remedy = f"{_ISO}, or choose a Date order on the Settings sheet."
        if max(spans) == 0 or min(spans) < MAX_DAYS <= max(spans):
            order = "day" if first else "month"
            self._warn(doubtful[0], f"Dates were read with the {order} first: {doubtful[0].day}.", remedy)
        else:
            self._error(doubtful[0], "These dates could have the day or the month first, and it matters.", remedy)

    def place_stays(self, stays: list[Sides], day_start: Entry | None) -> list[tuple[int, int]]:
        """The minutes of each arrival and departure. Everything else is placed relative to these.

        A missing side gets the minute of the other.
        """
        entries = [entry for stay in stays for entry in stay if entry]
        self._set_clock(entries)
        if day_start and not day_start.day and not self.clock.origin:
            self._day_start = self._minute(day_start, 0)
        ends = [(first, last) for stay in stays if (first := stay[0] or stay[1]) and (last := stay[1] or stay[0])]
        days = Counter(first.day for first, _ in ends if first.day)
        placed = [self._place_stay(first, last, days) for first, last in ends]
        if placed:
            self._span = min(start for start, _ in placed), max(end for _, end in placed)
            self._last_arrival = max(start for start, _ in placed)
            self._arrival_days = Counter(self.clock.wall(start) // DAY for start, _ in placed)
            self._check_span(ends, placed)
        if not self.clock.origin and self._day_start is None:
            self._check_small_hours(ends, placed)
        if odd := [e for e in entries if abs((e.stamp.minutes or 0) - round(e.stamp.minutes or 0)) > 0.02]:
            self._warn(odd[0], f"{count(len(odd), 'time')} with seconds: rounded to the nearest minute.", "")
        return placed

    def _set_clock(self, entries: list[Entry]) -> None:
        first = min((entry.day for entry in entries if entry.day), default=None)
        self.clock = Clock(datetime.combine(first, time()) if first else None)
        for entry in entries:
            if entry.stamp.offset and not entry.day:
                self._error(entry, "A time with a UTC offset needs its date.", "Add the date, or drop the offset.")
        zoned = [(entry, entry.stamp.offset) for entry in entries if entry.stamp.offset is not None]
        if not zoned:
            return
        if plain := next((entry for entry in entries if entry.stamp.offset is None), None):
            fault = f"This time has no UTC offset, but {zoned[0][0].cell} has one."
            self._error(plain, fault, "Give all the times with an offset, or all as local times without.")
        instants = sorted((self._minute(entry, 0), offset) for entry, offset in zoned)
        self._base_offset = ahead = instants[0][1]
        changes = []
        for instant, offset in instants:
            if offset != ahead:
                changes.append((instant + self._base_offset, offset - self._base_offset))
                ahead = offset
        # One change is the clocks going forward or back. More is a mix of zones, shown in the first one.
        self.clock = Clock(self.clock.origin, tuple(changes) if len(changes) == 1 else ())
        if len(changes) > 1:
            fault = f"The times have several UTC offsets. All are shown at UTC{self._base_offset / 60:+g}."
            self._warn(zoned[0][0], fault, "")

    def _minute(self, entry: Entry, day: int) -> int:
        """`day` is for an entry without a date."""
        if entry.day and self.clock.origin:
            day = (entry.day - self.clock.origin.date()).days
        wall = day * DAY + int((entry.stamp.minutes or 0) + 0.5001 + DAY * 9) - DAY * 9
        if entry.stamp.offset is None:
            return self.clock.elapsed(wall)
        return wall - entry.stamp.offset + self._base_offset

    def _place_stay(self, arrival: Entry, departure: Entry, days: Counter[date]) -> tuple[int, int]:
        start = self._minute(arrival, 0)
        if self.clock.origin and not arrival.day:
            if len(days) == 1 and not departure.day:
                start = self._minute(arrival, (min(days) - self.clock.origin.date()).days)
                self._warn(arrival, f"This time has no date. It was read as {min(days)}, like the others.", "")
            else:
                self._error(arrival, "This time has no date, but others have.", "Add its date.")
                return self._minute(departure, 0) - 1, self._minute(departure, 0)
        early = self._day_start is not None and start < self._day_start and not arrival.stamp.day_given
        start += DAY * early
        if departure is arrival:
            return start, start
        # '01:10+1' and '25:10' count from the arrival's date, or else from the day of the schedule.
        base = (arrival.day - self.clock.origin.date()).days if arrival.day and self.clock.origin else 0
        if departure.stamp.day_given:
            end = self._minute(departure, base)
            if departure.day and departure.day != arrival.day and departure.stamp.minutes != DAY:
                fault = "The departure has both a later date and a time past midnight, so a day may count twice."
                self._error(departure, fault, "Give the time of day on that date.")
        else:
            day = self.clock.wall(start) // DAY
            end = self._minute(departure, day)
            if end < start and not departure.day:
                end = self._minute(departure, day + 1)
                if day + 1 != base:
                    self._warn(
                        departure,
                        "The departure is before the arrival, so it was read as the next day: a stay of "
                        f"{(end - start) // 60} h {(end - start) % 60:02d} min.",
                        f"If that is right, type {self.clock.time(end)}{day + 1 - base:+d} and this warning goes.",
                    )
        if departure.stamp.twelve_hour and not arrival.stamp.twelve_hour and 720 < end - start < DAY:
            self._warn(
                arrival, "This time has no am or pm, and was read on the 24-hour clock.", "Add pm if it is meant."
            )
        if end <= start:
            when = "before the arrival" if end < start else "at the same minute as the arrival"
            self._error(departure, f"The departure is {when} in {arrival.cell}.", "Correct one of them.")
        return start, end

    def _check_span(self, stays: list[tuple[Entry, Entry]], placed: list[tuple[int, int]]) -> None:
        if self._span[1] - self._span[0] > MAX_DAYS * DAY:
            times = sorted(
                (minute, index, side) for index, pair in enumerate(placed) for side, minute in enumerate(pair)
            )
            middle = times[len(times) // 2][0]
            _, index, side = max(times[0], times[-1], key=lambda item: abs(item[0] - middle))
            self._error(
                stays[index][side],
                f"With this time the schedule spans {(self._span[1] - self._span[0]) // DAY + 1:,} days. "
                f"The limit is {MAX_DAYS} days.",
                "Correct the date, or split the schedule.",
            )

    def _check_small_hours(self, stays: list[tuple[Entry, Entry]], placed: list[tuple[int, int]]) -> None:
        late = max(range(len(placed)), key=lambda index: placed[index][1], default=0)
        early = min(range(len(placed)), key=lambda index: placed[index][0], default=0)
        margin = 60  # about a buffer
        if placed and late != early and placed[early][0] + DAY < placed[late][1] + margin:
            self._warn(
                stays[early][0],
                f"The time in {stays[early][0].cell} was read as the start of the day. If it belongs to the "
                f"next night, it could meet the stay that ends in {stays[late][1].cell}.",
                "Add +1 to it, use dates, or give a Day start on the Settings sheet.",
            )

    def place(self, start: Entry, end: Entry | None = None) -> tuple[int, int] | None:
        """A closure or a single moment. Without a date, it goes on the day when the schedule runs."""
        for entry in filter(None, (start, end)):
            if entry.day and not self.clock.origin:
                if self._arrival_days:
                    self._error(entry, "This has a date, but the flights have none.", "Give only the time of day.")
                return None
        if start.day or start.stamp.day_given or not self._arrival_days:
            return self._period(start, end, 0 if not self.clock.origin else self.main_day)
        days = range(self._span[0] // DAY - 1, self._span[1] // DAY + 2)
        periods = {day: self._period(start, end, day) for day in days}
        # By the arrivals alone: a night stop does not make tomorrow morning part of today's plan.
        overlap = {day: min(b, self._last_arrival) - max(a, self._span[0]) for day, (a, b) in periods.items()}
        if sum(minutes >= 0 for minutes in overlap.values()) > 1 and len(self._arrival_days) > 1 and self.clock.origin:
            self._error(start, "The schedule covers this time of day more than once.", "Add the date.")
            return None
        running = [day for day, (a, b) in periods.items() if a <= self._span[1] and b >= self._span[0]]
        # A closure is meant to affect something. Now may well be before the first arrival.
        candidates = running if end and running else sorted({*running, self.main_day})
        chosen = max(candidates, key=overlap.__getitem__)
        if {*running, chosen} != {self.main_day}:
            fault = (
                f"This time was read as {self.clock.time(periods[chosen][0])} on {self.clock.date(periods[chosen][0])}."
            )
            how = "its date" if self.clock.origin else "+0 for the first day or +1 for the next"
            self._warn(start, fault, f"To be sure, add {how}.")
        return periods[chosen]

    def place_day(self, start: Entry | None, end: Entry | None) -> tuple[int | None, int | None]:
        """Day start and Day end. Without dates they belong to the first and the last day of arrivals."""
        busy = [day for day, n in self._arrival_days.items() if 3 * n >= max(self._arrival_days.values())] or [0]
        for entry in filter(None, (start, end)):
            if entry.day and not self.clock.origin:
                self.place(entry)
                return None, None
        opens = self._minute(start, min(busy)) if start else None
        closes = self._minute(end, max(busy)) if end else None
        if end and closes is not None:
            closes += DAY * (not end.day and closes <= (self._span[0] if opens is None else opens))
            if closes <= (self._span[0] if opens is None else opens):
                self._error(end, "The day ends before it starts.", "Correct Day start or Day end.")
        return opens, closes

    @property
    def main_day(self) -> int:
        return max(sorted(self._arrival_days), key=self._arrival_days.__getitem__, default=0)

    def _period(self, start: Entry, end: Entry | None, day: int) -> tuple[int, int]:
        opens = self._minute(start, day)
        if end is None:
            return opens, opens
        closes = self._minute(end, day if end.stamp.day_given and not start.day else self.clock.wall(opens) // DAY)
        return opens, closes + DAY * (closes < opens and not end.day)

    def glance(self, entry: Entry | None) -> int | None:
        """A time as it stands, for rows that are only listed."""
        return self._minute(entry, self.main_day) if entry and (self.clock.origin or not entry.day) else None


def moment(entry: Entry) -> datetime | timedelta:
    """An entry as a cell value."""
    since = timedelta(seconds=round((entry.stamp.minutes or 0) * 60))
    return datetime.combine(entry.day, time()) + since if entry.day else since
