"""The optional rule sheets: Aircraft, Closures, Neighbours, Lanes and Preferences."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..domain.clock import DAY
from ..domain.problem import Closure, Lane, Neighbours, Preference
from ..domain.sizes import Size
from ..parsing.cells import Cell, Unreadable, key, quoted, sound, text_of
from ..parsing.names import GateNames, Types, type_key
from ..parsing.table import Table
from ..parsing.timeline import Entry, Timeline
from ..parsing.values import FACTOR, parse_list
from .rule_columns import PREFERENCE, Listed, Traits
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


def _gate_list(gates: GateNames, cell: Cell) -> list[int]:
    """A gate that is not in the scenario is struck from the list."""
    whole = isinstance(cell, str) and (gates.find(cell) is not None or gates.is_absent(cell))
    return [gates.parse(name) for name in ([cell] if whole else parse_list(cell)) if not gates.is_absent(name)]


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
            closed = table.read(row, "Gate", partial(_gate_list, gates), NEEDED) or []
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
        here, there = (
            table.read(row, name, partial(_gate_list, gates), NEEDED) or [] for name in ("Gate", "Blocks gate")
        )
        own, theirs = (_size(table, row, name, types) for name in ("From size", "Blocks from size"))
        if set(here) & set(there):
            table.error(row, "Blocks gate", "A gate cannot block itself.", "Name the other gate.")
            continue
        rules += [
            Neighbours(gate, own.least if own else 0.0, blocked, theirs.least if theirs else 0.0)
            for gate in here
            for blocked in there
        ]
    return rules


def read_lanes(table: Table, gates: GateNames) -> list[Lane]:
    quantity = LANES["Apart"].quantity
    assert quantity
    parse_minutes, lanes = table.number_parser("Apart", quantity), []
    for row in table.rows:
        sharing = table.read(row, "Gates", partial(_gate_list, gates), NEEDED)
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
        for row in table.rows:
            if traits.is_aircraft(text_of(table.cell(row, "Column"))):
                traits.note_variants(parse_list(text_of(table.cell(row, "Value"))))


def read_preferences(table: Table, gates: GateNames, traits: Traits) -> list[Preference]:
    wishes = []
    parse_penalty = table.number_parser("Penalty", FACTOR)
    for row in table.rows:
        name, value = table.text(row, "Column", NEEDED), table.text(row, "Value", NEEDED)
        columns = traits.columns(name, table.sheet, table.address(row, "Column")) if name else []
        preferred = table.read(row, "Gates", partial(_gate_list, gates), NEEDED)
        penalty = table.read(row, "Penalty", parse_penalty, NEEDED)
        if not value or preferred is None or penalty is None:
            continue
        for column in columns:
            listed = listed_values(value, traits, column)
            share = penalty / len(columns)  # half for each side, where the two sides have a column each
            values = traits.covered(Listed(PREFERENCE, column, listed, (table.sheet, table.address(row, "Value"))))
            wishes += [Preference(column, one, frozenset(preferred), share) for one in sorted(values)]
            traits.check_spelling(column, table.sheet, [(table.address(row, "Value"), listed)])
    return wishes
