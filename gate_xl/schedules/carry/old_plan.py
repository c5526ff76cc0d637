"""The workbook as an import finds it: its lines, what is known of them, and their gates."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from ...domain.clock import DAY
from ...domain.problem import BOARDING, DEBOARDING, PARKING, Settings
from ...intake.annotations import annotations_of
from ...intake.previous_plan import Earlier, Row, match_rows, read_earlier
from ...parsing.cells import Source
from ...parsing.table import Table
from ..remembered_choices import Memory
from .entries import History, LastImport, read_history
from .lines import IN, OUT, Line, Lines, minutes_of, read_flight_lines
from .same_flight import first_day

_A_FULL_DAY = 1 / 3  # of the busiest day's arrivals; a few after midnight do not make the plan reach a day further


@dataclass
class OldPlan:
    sheet: Lines
    history: History
    earlier: Earlier
    notes_unread: bool  # an add-in from before notes were kept cannot read them

    @classmethod
    def of(cls, source: Source, tables: dict[str, Table], memory: Memory) -> "OldPlan":
        if "Flights" not in tables:
            return cls(Lines(), History({}, [], LastImport()), read_earlier(source), False)
        annotations = annotations_of(source, tables["Flights"].sheet)
        sheet = read_flight_lines(tables["Flights"], annotations, tables.get("Settings"))
        return cls(sheet, read_history(source, sheet.lines, memory), read_earlier(source), annotations.notes is None)

    @property
    def turns(self) -> list[Line]:
        return list(self.history.entries)

    @property
    def settings(self) -> Settings:
        return self.sheet.problem.settings

    @cached_property
    def rows(self) -> dict[Line, Row]:
        """Each turn's row on Results."""
        problem, by_row = self.sheet.problem, {line.row: line for line in self.sheet.lines}
        return {by_row[problem.turns[p].row]: row for p, row in match_rows(problem, self.earlier.shown).items()}

    @cached_property
    def placed(self) -> list[Line]:
        return [line for line, row in self.rows.items() if row.gates]

    @cached_property
    def first_day(self) -> int | None:
        dates = self.history.last.dates
        return dates.opens // DAY if dates else first_day(minutes_of(self.turns, IN), minutes_of(self.turns, OUT))

    @cached_property
    def full_days(self) -> list[int]:
        """The days that the flights are really for, in order."""
        return _full_days(self.turns)

    @cached_property
    def now(self) -> int | None:
        """The setting, as a leg's minute."""
        clock, now = self.sheet.problem.clock, self.settings.now
        return None if now is None else clock.wall(now) + (clock.origin.toordinal() * DAY if clock.origin else 0)

    def reaches(self, day: int) -> bool:
        """Whether the plan runs up to the midnight at which this later day begins."""
        if not self.placed or self.first_day is None:
            return False
        last = max(_full_days(self.placed))
        if (dates := self.history.last.dates) and len(self.placed) >= _A_FULL_DAY * len(self.turns):
            last = max(last, dates.opens // DAY)  # on a quiet day, nothing may arrive
        return min(self.first_day, self.full_days[0]) < day <= last + 1

    def gate_at(self, line: Line, minute: int) -> str:
        """Where the plan has an aircraft that is on the ground then; empty if it has no gate."""
        gates, (inbound, outbound) = self.rows[line].gates if line in self.rows else (), line.legs
        if len(gates) < 2:
            return "".join(gates)
        towed_at = self._late_tows.get(self.rows[line].identity, 0)
        if outbound and minute >= outbound.minute - self.settings.boarding:
            return gates[BOARDING]
        deboarding = inbound and minute < inbound.minute + self.settings.deboarding
        return gates[DEBOARDING if deboarding or minute < towed_at else PARKING]

    @cached_property
    def _late_tows(self) -> dict[object, int]:
        return {row.identity: row.towed_at for row in self.earlier.recorded if row.towed_at is not None}


def _full_days(lines: list[Line]) -> list[int]:
    """By the arrivals, as departures run on into the next morning."""
    busy = Counter(minute // DAY for minute in minutes_of(lines, IN) or minutes_of(lines, OUT))
    return sorted(day for day, turns in busy.items() if turns >= _A_FULL_DAY * max(busy.values()))
