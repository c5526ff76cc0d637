"""An update: Flights as it was, with the news applied."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...intake.one_sided import NEEDED_FROM
from ...intake.passengers import PAX_COLUMNS
from ...intake.schema import FLIGHTS
from ...parsing.cells import Value, quoted, text_of
from ...parsing.names import Types, terminal_key
from ...parsing.schedule_cells import SIDES, cancelled_sides
from .differences import Difference, Kind
from .entries import Entry
from .extra_flights import extra_turns
from .finding_flights import Finder, Target, Unclear, told
from .known_times import Known, best_stay
from .lines import EACH_SIDE, IN, OUT, Line, column_key, terminal_header, time_text, token
from .news import News
from .time_cells import CANCELLED, OUR_COLUMNS, STATUSES, time_cells, time_like

_OURS = (one.header for one in (*FLIGHTS.columns, *FLIGHTS.offered))
HEADERS = {column_key(header): header for header in (*OUR_COLUMNS, *STATUSES, *_OURS)}


@dataclass
class Update:
    """What to write, and what to say."""

    cells: dict[Line, dict[str, Value]] = field(default_factory=dict)  # only those that change, by column key
    entries: dict[Line, Entry] = field(default_factory=dict)
    added: list[Line] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    overruled_estimates: list[str] = field(default_factory=list)
    replaced: list[Line] = field(default_factory=list)  # in which news takes the place of something typed


def apply_news(listed: Sequence[News], finder: Finder, types: Types | None) -> Update:
    """`types` is None when no gate has a size, so that any type of aircraft will do."""
    update, by_line = Update(entries=dict(finder.old.history.entries)), defaultdict(list)
    found: list[News] = []
    unknown: list[News] = []
    for news in listed:
        try:
            targets = finder.find(news)
        except Unclear as why:
            update.differences.append(Difference(Kind.NOT_USED, news.flight, f"{news.place}: {why}"))
            continue
        for target in targets:
            by_line[target.line].append((news, target))
        (found if targets else unknown).append(news)
    for line, pieces in by_line.items():
        _Turn(line, update, finder, types).hear(pieces)
    update.added, differences = extra_turns(unknown, found, finder)
    update.differences += differences
    return update


class _Turn:
    """Applies all the news of one line."""

    def __init__(self, line: Line, update: Update, finder: Finder, types: Types | None) -> None:
        self.line, self.update, self.finder, self.types = line, update, finder, types
        self.before = before = update.entries[line]
        self.entry = update.entries[line] = replace(before, wrote=dict(before.wrote), heard=dict(before.heard))
        self.cells: dict[str, Value] = {}

    def hear(self, pieces: list[tuple[News, Target]]) -> None:
        self._times(pieces)
        for news, target in pieces:
            self._status(news, target)
            if news.pax is not None:
                self._value(FLIGHTS[PAX_COLUMNS[SIDES[target.side]]].header, news.pax)
            self._terminal(news, target.side)
            if news.registration:
                self._value("Registration", news.registration)
        self._aircraft(pieces)
        changed = {c: cell for c, cell in self.cells.items() if token(cell) != token(self.line.cells.get(c))}
        self.entry.wrote |= {
            column: token(cell) for column, cell in self.cells.items() if column not in self.line.formulas
        }
        if changed:
            self.update.cells[self.line] = changed
            self.entry.wrote |= {column: token(cell) for column, cell in changed.items()}

    def _say(self, kind: Kind, how: str) -> None:
        self.update.differences.append(Difference(kind, self.line.name, how))

    def _overrule(self, header: str, news: str) -> None:
        self._say(Kind.OVERRULED, f"{header}: the news has {news}, in place of your {self.line.text(header)}.")
        self.update.replaced.append(self.line)

    def _value(self, header: str, value: Value) -> bool:
        """Whether it is taken. News that only repeats itself leaves a correction standing."""
        column, now = column_key(header), token(self.line[header])
        last = self.before.heard.get(column, self.before.said.get(column, ""))
        self.entry.heard[column] = token(value)
        if token(value).casefold() in (now.casefold(), last.casefold() or None):
            return False
        if now and self.before.said and self.before.is_changed(self.line, column):
            self._overrule(header, text_of(value) or "a blank")
        self.cells[column] = value
        return True

    def _terminal(self, news: News, side: int) -> None:
        """One that no other flight has may be one that no gate serves, which would stop the whole update."""
        header, told = terminal_header(side), news.terminals[side]
        now = self.line.text(header) or self.line.text("Terminal")
        if not told or not self.finder.terminals or terminal_key(told) == terminal_key(now):
            return
        if not (known := self.finder.terminals.get(terminal_key(told))):
            how = f"{news.place}: no flight has the terminal {quoted(told)}, so the turn keeps its own."
            self._say(Kind.NOT_USED, f"{how} If it is right, type it on Flights.")
        else:
            self._value(header, known)

    def _times(self, pieces: list[tuple[News, Target]]) -> None:
        before = self.before.known_times(self.line)
        times = list(before)
        for news, target in pieces:
            if known := times[target.side]:
                times[target.side] = self._told(known, news)
        if tuple(times) == before:
            return
        shortest = self.finder.old.settings.shortest_turn
        flying = [None if self._cancels(side, pieces) else times[side] for side in EACH_SIDE]
        arrival, departure = best_stay((flying[IN], flying[OUT]), shortest)
        if arrival is not None and departure is not None and departure <= arrival:
            how = (
                f"It cannot leave at {time_text(departure)} and arrive at {time_text(arrival)}: these are two aircraft."
            )
            self._say(Kind.NOT_USED, f"{how} Give each flight its right turn on Flights.")
            return
        for side, old, new in zip(EACH_SIDE, before, times, strict=True):
            if old and new and old.typed not in (None, new.best) and new.typed is None:
                self._overrule(SIDES[side], time_text(new.best))
        outbound = flying[OUT]
        if outbound and departure is not None and departure > outbound.best != outbound.scheduled:
            text = f"{self.line.text('Departure flight') or self.line.name} at {time_text(departure)}"
            self.update.overruled_estimates.append(f"{text}, not {time_text(outbound.best)}")
        self.entry.times = times[IN], times[OUT]
        self.cells |= time_cells(self.line, (flying[IN], flying[OUT]), shortest)
        if (inbound := times[IN]) and not flying[IN] and departure is not None and departure <= inbound.best:
            # A row is read from its Arrival even if that is cancelled, so that must come first.
            earlier = time_like(self.line, departure - self.finder.old.settings.boarding)
            self.cells |= dict.fromkeys((column_key(SIDES[IN]), column_key(NEEDED_FROM)), earlier)

    def _told(self, known: Known, news: News) -> Known:
        times = {kind: self.finder.minute(minute, known.scheduled) for kind, minute in news.times.items()}
        if news.delay is not None:
            times.setdefault("estimated", times.get("scheduled", known.scheduled) + news.delay)
        return known.told(*map(times.get, ("scheduled", "plain", "estimated", "actual")))

    def _cancels(self, side: int, pieces: list[tuple[News, Target]]) -> bool:
        said = [
            _is_cancelled(news) for news, target in pieces if target.side == side and _is_cancelled(news) is not None
        ]
        return bool(said[-1] if said else cancelled_sides(self.line[STATUSES[side]]))

    def _status(self, news: News, target: Target) -> None:
        header, cancelled = STATUSES[target.side], _is_cancelled(news)
        if cancelled and not cancelled_sides(self.line[header]) and self._value(header, CANCELLED):
            how = f"The {SIDES[target.side].lower()} does not fly."
            self.update.differences.append(Difference(Kind.CANCELLED, news.flight or self.line.name, how))
        elif (
            cancelled is False and self.before.wrote.get(column_key(header)) == CANCELLED and self._value(header, None)
        ):
            self._say(Kind.BACK, f"{SIDES[target.side]} {news.flight} is no longer cancelled.")
        else:
            return
        if target.side == IN:  # some aircraft still has to come for the departure, but not at the start of the day
            self.cells[column_key(NEEDED_FROM)] = time_like(self.line, target.known.scheduled) if cancelled else None
        if any(self.entry.times):
            flying = [
                None if cancelled_sides(self.cells.get(column_key(name), self.line[name])) else known
                for name, known in zip(STATUSES, self.entry.times, strict=True)
            ]
            self.cells |= time_cells(self.line, (flying[IN], flying[OUT]), self.finder.old.settings.shortest_turn)

    def _aircraft(self, pieces: list[tuple[News, Target]]) -> None:
        """If the two flights are given different types, the larger counts, as in an import."""
        named = {
            target.side: news
            for news, target in pieces
            # The schedule itself may have given the two flights different types. Repeating one is no news.
            if news.aircraft and news.aircraft != self.line.text(f"{SIDES[target.side]} aircraft")
        }
        spans = {}
        for news in named.values():
            if not self.types or (size := self.types.find(news.aircraft)):
                spans[news.aircraft] = size.span if self.types and size else 0.0
            elif news.aircraft.casefold() != self.line.text("Aircraft").casefold():
                how = f"{news.place} ({told(news)}): the type is not known, so the turn keeps its size."
                self._say(Kind.NOT_USED, f"{how} Add the type to the Aircraft sheet.")
        taken = bool(spans) and self._value("Aircraft", max(spans, key=spans.__getitem__))
        if taken and self.types and self.line["Size"] is not None:
            self.cells[column_key("Size")] = None  # it was the old aircraft's, and would go before the type


def _is_cancelled(news: News) -> bool | None:
    return False if news.cancelled is None and "actual" in news.times else news.cancelled
