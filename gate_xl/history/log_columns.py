"""The columns that a log has beyond a schedule's: where each side of a flight really was, and when."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, lru_cache

from ..domain.clock import DAY
from ..parsing.cells import Cell, Unreadable, text_of
from ..parsing.headers import Heading
from ..parsing.names import GateNames, Types
from ..parsing.schedule_cells import ARRIVAL, SIDES
from ..parsing.times import Habit, Stamp, in_stated_order, lacks_time, parse_stamp
from ..parsing.vocabulary import Meaning, meaning_of
from ..schedules.forms.rows import TableReader
from ..schedules.movement import Movement
from ..schedules.recognition.cell_kinds import Looks

_OF_A_GATE = {"gate", "aircraft", "number", "scheduled", "estimated", "actual", "flight", "arrival", "departure"}
_OF_A_TIME = {"actual", "time", "date", "utc", "local", "flight", "gate", "arrival", "departure"}
_ENDS = {"to": "arrival", "from": "departure"}  # a leg's Destination gate is where it arrives
_CLOCK = Looks.TIME | Looks.BARE_TIME
_STAND = re.compile("(?i)stand|bay|position|parking|poste|机位|стоянка")
_GATE_ABROAD = re.compile(
    r"(?i)flugsteig|(?:stand|stell|abstell)platz|(?:park|abstell)position|opstelplaats|piazzola|bramka|выход|搭乗口|탑승구"
    r"|\b(?:porte|poste|puerta|port[aã]o|porta|uscita)\b(?: d[e'’i] ?(?:[ei]mbar\w+|stationnement))?"
)
_ON_THE_RUNWAY = re.compile("(?i)aldt|atot|wheels|land|take.?off|runway")
_ON_BLOCKS = re.compile("(?i)block|chock")
_DELAY = re.compile(r"(?i)(arr\w*|dep\w*)?[\W_]*delay[\W_]*(min\w*)?\W*")
_EARLIEST = -6 * 60  # minutes; an actual time without a date that seems earlier than this is on the next day


class LogColumns:
    """Of one table. Each finder gives, by side, the column for that side or else the one for both."""

    def __init__(self, reader: TableReader, typed: GateNames) -> None:
        self.reader, self._table, self._survey = reader, reader.table, reader.source.survey
        self._typed, self._renamed = typed, self._survey.said.renamed
        self._spare = {one.text: one for one in reader.source.spare() if self._table.filled(one)}
        self.gates = self._by_side(self._gate_columns())
        self.actuals = self._by_side(self._actual_columns())
        self.delays = self._by_side(item for item in self._spare.items() if _DELAY.fullmatch(item[0]))
        self._stamp = {heading.number: self._stamp_reader(heading) for heading in self.actuals.values()}
        self._in_utc = {heading.number: self._is_in_utc(heading) for heading in self.actuals.values()}

    def gate(self, line: int, side: str) -> str:
        return _gate_name(self._table.cell(line, self.gates[side])) if side in self.gates else ""

    def terminal(self, line: int, side: str) -> str:
        return self.reader.text(line, f"{side} terminal") or self.reader.text(line, "Terminal")

    def sector(self, line: int, side: str) -> str:
        return self.reader.text(line, f"{side} sector") or self.reader.text(line, "Sector")

    def span(self, line: int, aircraft: str, types: Types) -> float | None:
        """As on Flights, a size goes before the type."""
        if (cell := self._table.cell(line, "Size")) is not None:
            with suppress(Unreadable):
                return types.parse_size(cell, self._table.header.used["Size"].unit).span
        return _span_of(types, aircraft)

    def delay(self, movement: Movement) -> float | None:
        """Minutes after its scheduled time."""
        line, side, moment = movement.flight.line, movement.flight.side, movement.moment
        if not (heading := self.actuals.get(side)):
            return _minutes(self._table.cell(line, self.delays[side])) if side in self.delays else None
        stamp = self._stamp[heading.number](self._table.cell(line, heading))
        if not stamp or stamp.minutes is None:
            return None
        offset = 0 if stamp.offset is None and self._in_utc[heading.number] else stamp.offset
        due = moment.minute if offset is None or moment.offset is None else movement.instant + offset
        if not stamp.dated or stamp.yearless or not moment.dated:
            return (stamp.minutes - due - _EARLIEST) % DAY + _EARLIEST
        days = filter(None, (stamp.day_first, stamp.month_first))
        return min((day.toordinal() * DAY + stamp.minutes - due for day in days), key=abs)

    def _by_side(self, named: Iterable[tuple[str, Heading]]) -> dict[str, Heading]:
        """`named` has the likeliest first."""
        found = [(_sides_of(name), heading) for name, heading in named]
        found.sort(key=lambda pair: (pair[1] not in self._renamed.values(), len(pair[0])))
        return {side: heading for sides, heading in reversed(found) for side in sides}

    def _gate_columns(self) -> list[tuple[str, Heading]]:
        said, used = self._survey.said.roles, self._table.header.used
        given = {name: heading for name, heading in self._renamed.items() if names_a_gate(name)}
        if "Current gate" in said:
            given.setdefault("Gate", said["Current gate"])
        if given:
            return list(given.items())
        found = [used[role] for role in ("Current gate", "Fixed gate") if self.reader.source.has(role)]
        spare = (one for name, one in self._spare.items() if names_a_gate(name))
        found += [one for one in spare if not self._survey.look(one) & Looks.TIME]
        return [(heading.text, heading) for heading in sorted(found, key=self._gate_rank)]

    def _gate_rank(self, heading: Heading) -> tuple[float, ...]:
        """The names of the workbook's gates first; then the real one before the planned, and stands before gates."""
        known, unknown = _meaning(heading.text)
        values = self._survey.values(heading)
        are_ours = 2 * sum(self._typed.find(value) is not None for value in values) > len(values)
        planned = bool(known & {"scheduled", "estimated", "fixed"})
        return not are_ours, planned, "actual" not in known, not _STAND.search(heading.text), unknown

    def _actual_columns(self) -> list[tuple[str, Heading]]:
        """Times at the gate go before those on the runway."""
        timed = {name: one for name, one in self._spare.items() if self._survey.look(one) & _CLOCK}
        found = [(name, heading) for name, heading in (self._renamed | timed).items() if _names_an_actual_time(name)]
        return sorted(found, key=lambda pair: (bool(_ON_THE_RUNWAY.search(pair[0])), meaning_of(pair[0]).unknown))

    def _is_in_utc(self, heading: Heading) -> bool:
        """Unless its header says otherwise, it is on the clock of the scheduled times."""
        known = meaning_of(heading.text).known
        scheduled = (role for role in (*SIDES, "Time") if self._table.heading(role))
        return "utc" in known or ("local" not in known and any(map(self.reader.times.in_utc, scheduled)))

    def _stamp_reader(self, heading: Heading) -> Callable[[Cell | None], Stamp | None]:
        habit = Habit.of(self._table.distinct(heading), self._table.grid.date1904)

        @cache
        def read(cell: Cell | None) -> Stamp | None:
            if cell is None:
                return None
            try:
                stamp = in_stated_order(parse_stamp(cell, habit), heading.text, cell)
            except Unreadable:
                return None
            return stamp if stamp.minutes or not lacks_time(cell) else None

        return read


def _meaning(header: str) -> Meaning:
    return meaning_of(_GATE_ABROAD.sub(" gate ", header))


def _meanings(header: str) -> set[str]:
    return {_ENDS.get(word, word) for word in _meaning(header).known}


def _sides_of(header: str) -> tuple[str, ...]:
    if re.search(r"(?i)landing|landed|arrived", header):
        return (ARRIVAL,)
    return tuple(side for side in SIDES if side.lower() in _meanings(header)) or SIDES


def names_a_gate(header: str) -> bool:
    """Not a Gate type, nor a Gate change."""
    return {"gate"} <= _meanings(header) <= _OF_A_GATE and _meaning(header).unknown <= 1


def _names_an_actual_time(header: str) -> bool:
    known = meaning_of(header).known
    return known <= _OF_A_TIME and ("actual" in known or bool(_ON_BLOCKS.search(header)))


@lru_cache(maxsize=4096)
def _gate_name(cell: Cell | None) -> str:
    return re.sub(r"^(\d+)\.0$", r"\1", text_of(cell)) if isinstance(cell, str | float) else ""


@lru_cache(maxsize=4096)
def _span_of(types: Types, aircraft: str) -> float | None:
    return size.span if aircraft and (size := types.find(aircraft)) else None


def _minutes(cell: Cell | None) -> float | None:
    text = text_of(cell)
    return float(text) if re.fullmatch(r"[+-]?\d{1,5}(\.\d+)?", text) else None
