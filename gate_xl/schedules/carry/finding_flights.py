"""Finds the arrival or departure on Flights that a piece of news is about."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ...domain.clock import DAY, HOUR
from ...intake.usual_gates import flight_key
from ...parsing.names import terminal_key
from ...parsing.schedule_cells import designator_of, registration_of
from .known_times import Known
from .lines import EACH_SIDE, IN, OUT, Line, is_dated, terminal_header, time_text
from .news import News
from .old_plan import OldPlan
from .same_flight import SAME_WITHIN

_EARLIEST = 6 * HOUR  # a time of day is read as up to this much before the scheduled one, or else after it
_ABOUT_NOW = 4 * HOUR  # news without a date is first for flights this near to Now, on whichever side of midnight


class Target(NamedTuple):
    line: Line
    side: int
    known: Known


class Unclear(Exception):
    """Which of several flights the news is about, in words."""


@dataclass
class Finder:
    old: OldPlan
    today: int | None  # the ordinal of the day that the user gave for news without dates

    def __post_init__(self) -> None:
        self._by_number: dict[str, list[Target]] = defaultdict(list)
        for line, entry in self.old.history.entries.items():
            for side, known in zip(EACH_SIDE, entry.known_times(line), strict=True):
                if known and (leg := line.legs[side] or entry.legs[side]):
                    digits = designator_of(leg.number).number  # a list may give the number without its airline
                    for name in {leg.number, digits, (entry.legs[side] or leg).number}:
                        self._by_number[name].append(Target(line, side, known))
        self.now, self.dated = self.old.now, self.old.sheet.problem.clock.origin is not None
        headers = ("Terminal", *map(terminal_header, EACH_SIDE))
        named = {line.text(header) for line in self.old.turns for header in headers} - {""}
        self.terminals = {terminal_key(name): name for name in sorted(named)}  # those that Flights has

    @property
    def day(self) -> int | None:
        """The one that news without a date is for, if that is clear."""
        if self.today is not None and self.dated:
            return self.today
        if self.now is not None and self.now // DAY in self.old.full_days:
            return self.now // DAY
        return self.old.full_days[0] if len(self.old.full_days) == 1 else None

    def minute(self, minute: int, near: int) -> int:
        """A time of the news on the plan's own line of time, for a flight scheduled at `near`."""
        if is_dated(minute) and self.dated:
            return minute
        return near + (minute - near + _EARLIEST) % DAY - _EARLIEST

    def find(self, news: News) -> list[Target]:
        """None, one, or both sides of a turn that has one number. Raises Unclear."""
        name = flight_key(news.flight) or registration_of(news.registration)
        listed = [target for target in self._by_number.get(name, ()) if self._could_be(news, target)]
        targets = [target for target in listed if news.side in (None, target.side)]
        if not targets and news.borrowed:
            targets = [other for target in self._by_number.get(name, ()) if (other := self._departure_of(target, news))]
        targets = [target for target in targets if not self._is_from_the_other_end(news, target)]
        if len(targets) > 1:
            targets = self._likeliest(news, targets)
        if not all(self._is_about_now(news, target) for target in targets):
            raise Unclear("On Flights it is on another day than Now. Give its date, or correct Now.")
        if len({(target.side, self.old.history.entries[target.line].legs[target.side]) for target in targets}) == 1:
            return targets  # one flight, perhaps on the rows of several scenarios
        if len({target.line for target in targets}) > 1:
            raise Unclear(f"It could be any of {len(targets)} flights on Flights. Give its date or scheduled time.")
        if len(targets) > 1 and (news.times or news.delay is not None):
            if targets[0].line["Departure flight"] is not None:
                raise Unclear("It both arrives and leaves under this number. Say which, or give its scheduled time.")
            return [target for target in targets if target.side == IN]  # Flight is the arriving number
        return targets

    def has_other_side(self, news: News) -> bool:
        """Whether its number is on Flights that day, but going the other way."""
        listed = self._by_number.get(flight_key(news.flight), ())
        return any(target.side != news.side and self._could_be(news, target) for target in listed)

    def _departure_of(self, arrival: Target, news: News) -> Target | None:
        """A list may name a turn by its arrival, as Flights does. A time before that is from the other airport."""
        known = self.old.history.entries[arrival.line].known_times(arrival.line)[OUT]
        if arrival.side != IN or not known or not self._could_be(news, target := Target(arrival.line, OUT, known)):
            return None
        times = [self.minute(minute, known.scheduled) for minute in news.times.values()]
        return target if all(minute > arrival.known.scheduled for minute in times) else None

    def _is_from_the_other_end(self, news: News, target: Target) -> bool:
        """Under its arriving number, a departure before that arrival is from the airport that it comes from."""
        inbound = self.old.history.entries[target.line].legs[IN]
        if target.side != OUT or not inbound or inbound.number != flight_key(news.flight) or not news.times:
            return False
        return all(self.minute(minute, target.known.scheduled) <= inbound.minute for minute in news.times.values())

    def _is_about_now(self, news: News, target: Target) -> bool:
        """On the eve of a plan, tonight's news is not tomorrow's. A Now that is days off is merely left over."""
        undated = news.day is None and self.today is None and not any(map(is_dated, news.times.values()))
        if not undated or self.now is None or not self.dated or abs(target.known.scheduled - self.now) > 2 * DAY:
            return True
        times = target.known.scheduled, target.known.best
        return any(minute // DAY == self.now // DAY or abs(minute - self.now) <= SAME_WITHIN for minute in times)

    def _could_be(self, news: News, target: Target) -> bool:
        scheduled = target.known.scheduled
        kind, minute = next(iter(news.times.items()), ("", 0))
        if not self.dated:
            return True
        if is_dated(minute):
            return min(abs(minute - one) for one in (scheduled, target.known.best)) <= SAME_WITHIN
        if news.day is not None and kind == "scheduled":
            return abs(news.day * DAY + minute - scheduled) <= SAME_WITHIN
        day = self.today if news.day is None else news.day
        return day is None or day in (scheduled // DAY, target.known.best // DAY)

    def _likeliest(self, news: News, targets: list[Target]) -> list[Target]:
        """Of today's, if the news has no date; and of those the nearest in time."""
        kind, minute = next(iter(news.times.items()), ("", None))

        def apart(target: Target) -> int:
            return 0 if minute is None else abs(self.minute(minute, target.known.scheduled) - target.known.scheduled)

        def lateness(target: Target) -> tuple[bool, bool]:
            near = self.now is not None and abs(target.known.best - self.now) <= _ABOUT_NOW
            return not near, target.known.scheduled // DAY != self.day

        exact = [target for target in targets if kind == "scheduled" and not apart(target)] or targets
        if news.day is None and not is_dated(minute or 0):
            by_time_of_day = min(map(apart, exact)) + _ABOUT_NOW
            exact = [target for target in exact if apart(target) <= by_time_of_day]
            exact = [target for target in exact if lateness(target) == min(map(lateness, exact))]
        nearest = min(exact, key=apart)
        if kind == "scheduled" or news.side is not None:
            return [target for target in exact if apart(target) == apart(nearest)]
        equal = {target.line for target in exact if apart(target) == apart(nearest)}
        return [target for target in exact if target.line in equal]


def told(news: News) -> str:
    """'estimated 08:20', for naming news that was not used."""
    times = [f"{kind.replace('plain', 'at')} {time_text(minute)}" for kind, minute in news.times.items()]
    return ", ".join(["cancelled"] * bool(news.cancelled) + times + [news.aircraft] * bool(news.aircraft))
