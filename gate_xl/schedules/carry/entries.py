"""What the last import or update knew of each row of Flights. A hidden sheet keeps it, a row of text for each."""

import json
from collections.abc import Mapping, Set
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple

from ...intake.sheets import IMPORT_RECORD, output_name
from ...parsing.cells import Source, Value, key
from ..remembered_choices import Memory, fingerprint
from .known_times import Known, Times
from .lines import EACH_SIDE, Leg, Legs, Line, column_key, token
from .same_flight import Dates, same_turns
from .time_cells import STATUSES

FILES_ROW = 2  # of the hidden sheet: the files and their dates. Then come the columns, and a row for each entry.
TIME_KEYS = ("arrival", "departure")
_LINKED_BY = column_key("Linked by")


class Origin(StrEnum):
    FILE = "file"
    UPDATE = "update"
    HAND = "hand"  # added after an import
    TYPED = "typed"  # on a sheet that no import had written


@dataclass
class Entry:
    """Columns go by their keys, and values by their tokens."""

    origin: Origin
    legs: Legs  # as scheduled
    said: dict[str, str] = field(default_factory=dict)  # by the file
    wrote: dict[str, str] = field(default_factory=dict)  # by us in place of that, such as news
    heard: dict[str, str] = field(default_factory=dict)  # the last news of each column, whether it still stands or not
    times: Times = (None, None)  # once there has been news of them
    shown: Legs = (None, None)  # as they stood on the sheet, which is what finds its row again
    name: str = ""

    @property
    def guessed(self) -> bool:
        return key(self.said.get(_LINKED_BY, "")) == "guess"

    @property
    def is_one_sided(self) -> bool:
        """By its file or by news, and not because the planner has cleared a time."""
        return not all(self.shown) and (not all(self.legs) or any(self.wrote.get(column_key(one)) for one in STATUSES))

    def is_changed(self, line: Line, column: str) -> bool:
        """Whether the planner has put something else in this cell."""
        ours = self.wrote.get(column, self.said.get(column, ""))
        return column in line.formulas or token(line.cells.get(column)) != ours

    def changes(self, line: Line) -> list[str]:
        return [column for column in {**self.said, **self.wrote, **line.cells} if self.is_changed(line, column)]

    def known_times(self, line: Line) -> Times:
        """With any time that the planner has typed since."""

        def known(side: int) -> Known | None:
            first, now = self.legs[side] or line.legs[side], line.legs[side]
            so_far = self.times[side] or (Known(first.minute) if first else None)
            if not so_far or (self.origin in (Origin.HAND, Origin.TYPED) and not self.times[side]):
                return Known(now.minute) if now else None
            if not self.is_changed(line, TIME_KEYS[side]):
                return so_far
            return replace(so_far, typed=now.minute) if now else None

        inbound, outbound = map(known, EACH_SIDE)
        return inbound, outbound


class LastImport(NamedTuple):
    files: str = ""  # their fingerprints. The Import sheet has those of the last attempt, which may have been refused.
    dates: Dates | None = None
    rows: str = ""  # one fingerprint of those that the Import sheet has of its rows


@dataclass
class History:
    entries: dict[Line, Entry]  # for every line that is a turn
    deleted: list[Entry]  # whose rows the planner has taken away
    last: LastImport


def last_import(files: str, dates: Dates | None, rows: Mapping[str, Set[str]]) -> LastImport:
    return LastImport(files, dates, fingerprint(sorted(rows.get("Flights", ()))))


def tokens_of(line: Line) -> dict[str, str]:
    return {column: text for column, cell in line.cells.items() if (text := token(cell))}


def read_history(source: Source, lines: list[Line], memory: Memory) -> History:
    """A workbook from before there was such a sheet has only fingerprints, of the rows that nobody has changed."""
    turns, (recorded, last) = [line for line in lines if any(line.legs)], _recorded(source, memory)
    imported = memory.rows.get("Flights", set())
    found = same_turns([entry.shown for entry in recorded], [line.legs for line in turns]).turns
    # A row whose numbers were corrected still has its times.
    taken = set(found.values())
    free = {_minutes(entry.shown): at for at, entry in enumerate(recorded) if at not in taken}
    for place, line in enumerate(turns):
        if place not in found and _minutes(line.legs) in free:
            found[place] = free.pop(_minutes(line.legs))
    entries = {}
    for place, line in enumerate(turns):
        if place in found:
            entries[line] = recorded[found[place]]
        elif not recorded and fingerprint(line.cells.values()) in imported:
            entries[line] = Entry(Origin.FILE, line.legs, tokens_of(line))
        else:
            entries[line] = Entry(Origin.HAND if imported else Origin.TYPED, line.legs)
        if entries[line].origin in (Origin.HAND, Origin.TYPED) and not any(entries[line].times):
            entries[line].legs = line.legs
    kept = set(found.values())
    return History(
        entries, [one for at, one in enumerate(recorded) if at not in kept and one.origin is Origin.FILE], last
    )


def _minutes(legs: Legs) -> tuple[int | None, ...]:
    return tuple(leg.minute if leg else None for leg in legs)


def as_rows(entries: list[Entry], last: LastImport) -> list[list[Value]]:
    """For the hidden sheet, from FILES_ROW on."""
    columns = list(dict.fromkeys(column for entry in entries for column in entry.said))
    facts = (
        [
            *(entry.origin, entry.name, entry.legs, entry.shown),
            *([entry.said.get(column, "") for column in columns], entry.wrote, entry.heard),
            [known and astuple(known) for known in entry.times],
        ]
        for entry in entries
    )
    return [[json.dumps(one, separators=(",", ":"))] for one in (last, columns, *facts)]


def _recorded(source: Source, memory: Memory) -> tuple[list[Entry], LastImport]:
    """Nothing if the sheet is damaged, or if an older release has imported other files since."""
    if (name := output_name(source, IMPORT_RECORD)) in source.names:
        texts = [str(cells.get(1)) for row, cells in sorted(source.grid(name).rows.items()) if row >= FILES_ROW]
        with suppress(ValueError, TypeError):
            (files, dates, rows), columns, *facts = map(json.loads, texts)
            if not memory.files or rows == last_import(files, dates, memory.rows).rows:
                return [_entry(columns, *one) for one in facts], LastImport(files, dates and Dates(*dates), rows)
    return [], last_import(memory.files, None, memory.rows)


def _entry(columns: list[str], origin: str, name: str, *rest: Any) -> Entry:
    legs, shown, said, wrote, heard, times = rest
    inbound, outbound = (known and Known(*known) for known in times)
    tokens = {column: text for column, text in zip(columns, said, strict=True) if text}
    return Entry(
        Origin(origin), _legs(*legs), tokens, dict(wrote), dict(heard), (inbound, outbound), _legs(*shown), name
    )


def _legs(inbound: Any, outbound: Any) -> Legs:
    return inbound and Leg(*inbound), outbound and Leg(*outbound)
