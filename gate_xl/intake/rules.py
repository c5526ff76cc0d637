"""The optional rule sheets: Aircraft, Closures, Neighbours and Lanes."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..domain.clock import DAY
from ..domain.problem import Closure, Lane, Neighbours
from ..domain.sizes import Size
from ..parsing.cells import Cell, Unreadable, key, quoted, sound, text_of
from ..parsing.names import GATE, GateNames, Types, type_key
from ..parsing.table import Table
from ..parsing.timeline import Entry, Timeline
from ..parsing.values import parse_list
from .rule_columns import Traits
from .schema import LANES

NEEDED = "Fill it in, or delete the row."


def _size(table: Table, row: int, name: str, types: Types, needed: str = "") -> Size | None:
    heading = table.heading(name)
    return table.read(row, name, partial(types.parse_size, unit=heading.unit if heading else ""), needed)


def read_types(table: Table) -> Types:
    own: dict[str, Size] = {}
    for row in table.rows:
        name, size = table.text(row, "Aircraft", NEEDED), _size(table, row, "Size", Types(), NEEDED)
        if name and size and own.setdefault(key(type_key(name)), size) != size:
            table.error(row, "Size", f"{quoted(name)} has another size higher up.", "Keep one row for it.")
    return Types(own)


class ClosureRows:
    """Read in two steps, like the flights."""

    def __init__(self, table: Table, timeline: Timeline) -> None:
        self._table = table
        self._times: dict[int, tuple[Entry | None, Entry | None]] = {}
        for row in table.rows:
            start, end = (
                table.stamp(row, "From", ("From date", "Date"), NEEDED),
                table.stamp(row, "To", ("To date",), NEEDED),
            )
            if end and (
                end.minutes is None or (end == start and end.dated and not end.minutes)
            ):  # closed up to and including that day
                end = replace(end, minutes=DAY)
            self._times[row] = table.entry(row, "From", start, timeline), table.entry(row, "To", end, timeline)
        table.check_dates(start for start, _ in self._times.values())

    def closures(self, timeline: Timeline, gates: GateNames, day: tuple[int, int]) -> list[Closure]:
        table, closures = self._table, []
        for row, (start, end) in self._times.items():
            closed = table.read(row, "Gate", gates.parse_list, NEEDED) or []
            if not (start and end and (period := timeline.place(start, end))):
                continue
            if period[1] <= period[0]:
                table.error(row, "To", "The closure does not end after it starts.", "Correct From or To.")
            elif day[0] < day[1] and (period[1] <= day[0] or period[0] >= day[1]):
                table.warn(row, "From", "This closure lies outside the schedule.", "Check its date and time.")
            elif end.day and not end.stamp.minutes:
                fault = f"The gate reopens at the very start of {end.day}."
                table.warn(row, "To", fault, "To close it on that day too, give the time as 23:59.")
            closures += [Closure(gate, *period, table.text(row, "Reason")) for gate in closed]
        return closures


def read_neighbours(table: Table, gates: GateNames, types: Types) -> list[Neighbours]:
    rules = []
    for row in table.rows:
        here, there = (table.read(row, name, gates.parse_groups, NEEDED) or [] for name in ("Gate", "Blocks gate"))
        own, theirs = (_size(table, row, name, types) for name in ("From size", "Blocks from size"))
        if any(group.level == GATE and group.gates and group in there for group in here):
            table.error(row, "Blocks gate", "A gate cannot block itself.", "Name the other gate.")
            continue
        rules += [
            Neighbours(gate, own.least if own else 0.0, blocked, theirs.least if theirs else 0.0)
            for gate in sorted({gate for group in here for gate in group.gates})
            for blocked in sorted({gate for group in there for gate in group.gates} - {gate})
        ]
    return rules


def read_lanes(table: Table, gates: GateNames) -> list[Lane]:
    quantity = LANES["Apart"].quantity
    assert quantity
    parse_minutes, lanes = table.number_parser("Apart", quantity), []
    for row in table.rows:
        sharing = table.read(row, "Gates", gates.parse_list, NEEDED)
        apart, departures_only = (
            table.read(row, "Apart", parse_minutes, NEEDED),
            table.read(row, "Applies to", _is_departures),
        )
        if sharing and apart:
            lanes.append(Lane(frozenset(sharing), round(apart), bool(departures_only)))
    return lanes


def _is_departures(cell: Cell) -> bool:
    word = key(text_of(sound(cell))).removesuffix("only").removesuffix("s")
    if word not in ("departure", "dep", "pushback", "offblock", "all", "both", "allmovement"):
        raise Unreadable(
            f"A lane cannot apply to {quoted(cell)}.", "Type departures, or leave it blank for all movements."
        )
    return not word.startswith(("all", "both"))


def listed_values(text: str, traits: Traits | None = None, column: str = "") -> list[str]:
    """A value that some flight has may itself have a comma in it."""
    return [text] if traits and traits.key(column, text) in traits.values(column) else parse_list(text)


def note_variants(tables: Mapping[str, Table], traits: Traits) -> None:
    """Those that Preferences and Buffers name. They are told apart in the gates' rules too."""
    for table in (tables[name] for name in ("Preferences", "Buffers") if name in tables):
        for column, value in (("Column", "Value"), ("And column", "And value")):
            of_aircraft = {cell for cell in table.distinct(column) if traits.is_aircraft(text_of(cell))}
            for row in (row for row in table.rows if table.cell(row, column) in of_aircraft):
                traits.note_variants(parse_list(text_of(table.cell(row, value))))
