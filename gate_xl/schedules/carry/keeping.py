"""A plain import: the file's turns, each with all that the planner and the updates had given it.

Each cell has three values: what the file said last time, what it says now, and what stands on the sheet. Where the
file has changed its word, that counts. Everywhere else the sheet does.
"""

from collections.abc import Set
from dataclasses import dataclass, field, replace

from ...parsing.cells import text_of
from ..remembered_choices import fingerprint
from .differences import Difference, Kind, described
from .entries import TIME_KEYS, Entry, Origin, tokens_of
from .known_times import Known
from .lines import EACH_SIDE, IN, OUT, Line, Lines, column_key, side_of, token
from .old_plan import OldPlan
from .same_flight import Dates, Matches, same_movements, same_turns
from .time_cells import time_cells


@dataclass(eq=False)
class Kept:
    """A row of the new sheet."""

    line: Line
    entry: Entry
    was: Line | None = None  # the same turn on the old sheet
    formula_rows: dict[str, int] = field(default_factory=dict)  # where each of its formulas stood


@dataclass
class Merged:
    rows: list[Kept]
    differences: list[Difference]
    replaced: list[Line]  # old lines with something of the planner's that is not on the new sheet


def afresh(new: Lines) -> list[Kept]:
    return [Kept(line, Entry(Origin.FILE, line.legs, tokens_of(line))) for line in new.lines]


class Merger:
    """`dates` are the import's; None for a file without any. `imported` are the fingerprints of the last import."""

    def __init__(self, old: OldPlan, new: Lines, dates: Dates | None, imported: Set[str]) -> None:
        self.old, self.new, self.dates, self.imported = old, new, dates, imported
        self.entries, self.turns = old.history.entries, old.turns
        self.headers = {column_key(header): header for sheet in (old.sheet, new) for header in sheet.headers.values()}
        self.differences: list[Difference] = []
        self.carried: set[tuple[Line, str]] = set()  # old cells, by column, that are on the new sheet
        self.noted: set[tuple[Line, str]] = set()  # and old notes

    def merged(self) -> Merged:
        matches = same_turns(
            [self.entries[line].legs for line in self.turns], [one.legs for one in self.new.lines], self.dates
        )
        rows = [self._row(place, line, matches) for place, line in enumerate(self.new.lines)]
        joined = self._joined_by_hand(rows)
        rows = [row for row in rows if row not in joined]
        self._name_new([row for row in rows if not row.was])
        # A row whose flight is now part of another turn has not gone, and must not stay beside it.
        same = {self.turns[position] for side in matches.sides for position in side.values()}
        own = [row for line in self.old.sheet.lines if line not in same and (row := self._not_in_file(line))]
        staying = {row.was for row in own}
        replaced = [line for line in self.old.sheet.lines if line.row and line not in staying and self._loses(line)]
        return Merged(_in_order(rows, own), self.differences, replaced)

    def _joined_by_hand(self, rows: list[Kept]) -> set[Kept]:
        """The file's lone flights that the planner has typed into the row of another, in place of their own."""
        joined = set()
        for side in EACH_SIDE:
            typed = [row.was.legs[side] for row in rows if row.was and not row.line.legs[side]]
            alone = [row for row in rows if not row.was and not all(row.line.legs)]
            joined |= {
                alone[place] for place in same_movements(typed, [row.line.legs[side] for row in alone], self.dates)
            }
        return joined

    def _loses(self, line: Line) -> bool:
        """Whether a value or a note that the planner gave it is not on the new sheet."""
        changed = self.entries[line].changes(line) if line in self.entries else list(line.cells)
        typed = (column for column in changed if line.cells.get(column) is not None and column not in line.formulas)
        lost_notes = any((line, column) not in self.noted for column in line.notes)
        return lost_notes or any((line, column) not in self.carried for column in typed)

    def _row(self, place: int, new: Line, matches: Matches) -> Kept:
        was = self.turns[matches.turns[place]] if place in matches.turns else None
        by_side = [self.turns[side[place]] if place in side else None for side in matches.sides]
        row = Kept(
            replace(new, cells=dict(new.cells), formulas={}, notes={}),
            Entry(Origin.FILE, new.legs, tokens_of(new)),
            was,
        )
        # What was said of one flight follows that flight, if it is now part of another turn.
        lacks = [was and not self.entries[was].legs[side] and not new.legs[side] for side in EACH_SIDE]
        owners = [was if lacks[side] else by_side[side] for side in EACH_SIDE]
        for old in dict.fromkeys(filter(None, (was, *owners))):
            self._learn_what_the_file_said(old, new)
            for column in {**self.entries[old].said, **old.cells, **old.formulas, **old.notes}:
                side = side_of(self.headers.get(column, column))
                if old is (was if side is None else owners[side]):
                    self._keep_cell(row, old, column)
        self._keep_times(row, owners)
        return row

    def _learn_what_the_file_said(self, old: Line, new: Line) -> None:
        """An older release kept only fingerprints. One of them shows that the file had said the same."""
        if self.entries[old].origin is Origin.HAND and fingerprint(new.cells.values()) in self.imported:
            self.entries[old] = replace(self.entries[old], origin=Origin.FILE, said=tokens_of(new))

    def _keep_cell(self, row: Kept, old: Line, column: str) -> None:
        entry, says = self.entries[old], row.entry.said.get(column, "")
        if column in old.notes:
            row.line.notes[column] = old.notes[column]
            self.noted.add((old, column))
        if says in (entry.said.get(column, ""), token(old.cells.get(column))):
            self.carried.add((old, column))
        if says == entry.said.get(column, ""):
            row.line.cells[column] = old.cells.get(column)
            for ours, theirs in ((row.entry.wrote, entry.wrote), (row.entry.heard, entry.heard)):
                ours |= {column: theirs[column]} if column in theirs else {}
            if column in old.formulas:
                row.line.formulas[column], row.formula_rows[column] = old.formulas[column], old.row
        elif entry.is_changed(old, column) and (old, column) not in self.carried and entry.origin is not Origin.TYPED:
            typed, now = (text_of(line.cells.get(column)) or "a blank" for line in (old, row.line))
            how = f"{self.headers[column]}: the file now has {now}, in place of your {typed}."
            self.differences.append(Difference(Kind.OVERRULED, row.line.name, how))

    def _keep_times(self, row: Kept, owners: list[Line | None]) -> None:
        """News stands unless the file has another scheduled time. The push of a late arrival is worked out afresh."""
        if not any(old and any(self.entries[old].times) for old in owners):
            return

        def known(side: int) -> Known | None:
            old, leg = owners[side], row.line.legs[side]
            before = self.entries[old].known_times(old)[side] if old else None
            if not before or not old:
                return Known(leg.minute) if leg else None
            said = self.entries[old].legs[side]
            return before.rescheduled(leg.minute) if leg and said and leg.minute != said.minute else before

        row.entry.times = known(IN), known(OUT)
        for column, cell in time_cells(row.line, row.entry.times, self.old.settings.shortest_turn).items():
            if column not in row.line.formulas or column not in TIME_KEYS:
                row.line.cells[column], row.entry.wrote[column] = cell, token(cell)

    def _name_new(self, rows: list[Kept]) -> None:
        deleted = same_turns(
            [one.legs for one in self.old.history.deleted], [row.line.legs for row in rows], self.dates
        )
        for place, row in enumerate(rows):
            if place in deleted.turns or fingerprint(row.line.cells.values()) in self.imported:
                how = "You had deleted this row, but the file has it. To keep it out of the plan, mark it Skip."
                self.differences.append(Difference(Kind.BACK, row.line.name, how))
            else:
                self.differences.append(Difference(Kind.NEW, row.line.name, described(row.line)))

    def _not_in_file(self, line: Line) -> Kept | None:
        """The row, if it stays."""
        entry = self.entries.get(line)
        if entry is None:  # a note on the header, a total, or a row whose times cannot be read
            return None
        if entry.origin in (Origin.HAND, Origin.UPDATE) and self._is_on_the_ground(line):
            who = "by hand" if entry.origin is Origin.HAND else "by an update"
            self.differences.append(Difference(Kind.KEPT, line.name, f"It was added {who}. {described(line)}"))
            return Kept(replace(line, cells=dict(line.cells)), entry, line, dict.fromkeys(line.formulas, line.row))
        if any(not self.dates or (leg and self.dates.include(leg.minute)) for leg in line.legs):
            self.differences.append(Difference(Kind.GONE, line.name, described(line)))
        return None

    def _is_on_the_ground(self, line: Line) -> bool:
        minutes = [leg.minute for leg in line.legs if leg]
        return not self.dates or (min(minutes) < self.dates.closes and max(minutes) >= self.dates.opens)


def _in_order(rows: list[Kept], own: list[Kept]) -> list[Kept]:
    """The file's, for other dates. For the same ones it is the sheet's, with each new row after its neighbour."""
    if 2 * sum(bool(row.was) for row in rows) <= len(rows):
        return [*rows, *own]
    places, after = {}, 0
    for row in (*rows, *own):
        after = row.was.row if row.was else after
        places[row] = after, not row.was
    return sorted(places, key=places.__getitem__)
