"""Terminals: the one that each side of a turn uses, those that a bridge joins, and the rides and walks to them."""

import re
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

from ..domain.problem import ANY_TERMINAL, BOARDING, DEBOARDING, Gate, Turn
from ..domain.words import count, listing
from ..parsing.cells import Cell, Unreadable, key, quoted, sound, text_of
from ..parsing.headers import Heading, split_unit
from ..parsing.names import terminal_key
from ..parsing.table import Table
from ..parsing.values import TAXI, WALK, Quantity, parse_list
from .areas import headed

SINCE_FORMAT = 3  # before it, Terminal only groups the gates
BUS_TO, WALK_TO = "Bus", "Walk"
_WAY = re.compile(r"(bus|walk)(?:[ _](?:time|ride|distance))?(?:[ _]+(to[ _]+)?(.+))?")
_SIDE_COLUMNS = {
    DEBOARDING: ("Arrival terminal", "Arr terminal", "Terminal arrival", "Terminal in"),
    BOARDING: ("Departure terminal", "Dep terminal", "Terminal departure", "Terminal out"),
}
_ANY = ("", "-", "–", "all", "any", "*")


class Way(NamedTuple):
    """What a column like Bus to 2 (min) holds."""

    kind: str
    terminal: str  # its key
    heading: Heading  # with its unit


def way_to_terminal(heading: Heading, known: Container[str] = ()) -> Way | None:
    """Without the word 'to', only a `known` terminal, or one written like T2, is taken for one."""
    name, unit = split_unit(heading.text)
    if heading.column or not (match := _WAY.fullmatch(name)) or (match[1] == "walk" and not match[3]):
        return None
    terminal = terminal_key(match[3] or ANY_TERMINAL)
    if terminal and not (match[2] or terminal in known or re.match(r"t\d|terminal", match[3])):
        return None
    return Way(match[1].capitalize(), terminal, replace(heading, unit=unit))


class Terminals:
    """Each terminal goes by one name, however its cells spell it."""

    def __init__(self, gates: Table, every_row: list[int], flights: Table, format_: int) -> None:
        """`every_row` of Gates has those outside the scenario too."""
        self._gates, self._flights, self._old_format = gates, flights, format_ < SINCE_FORMAT
        plain = headed(flights, "Terminal")[:1]
        self._columns = {side: headed(flights, *names)[:1] + plain for side, names in _SIDE_COLUMNS.items()}
        cells = (cell for columns in self._columns.values() for one in columns for cell in flights.distinct(one))
        self._names = {terminal_key(text): text for text in sorted(map(text_of, cells), reverse=True)}
        self._joined = next(iter(headed(gates, "Terminal")), None) if self._names else None
        self._ways = self._usable_ways()
        if self._joined and self._old_format:
            fault = "Terminal only groups the gates, as this workbook is older. It has no say in who goes by bus."
            remedy = f"If it names the terminals that each bridge joins, set Format to {SINCE_FORMAT} on Settings."
            gates.warn_heading(self._joined, fault, remedy)
            self._joined = None
        listed = (parse_list(text_of(gates.cell(row, self._joined))) for row in every_row if self._joined)
        self._on_gates = {self._name(text) for texts in listed for text in texts} - {ANY_TERMINAL}
        self._check_names()

    def _usable_ways(self) -> list[Way]:
        gates, ways = self._gates, dict[tuple[str, str], Way]()
        for way in filter(
            None, (way_to_terminal(one, self._names) for one in gates.header.headings if gates.filled(one))
        ):
            heading, unused = way.heading, f"The column {quoted(way.heading.text)} is not used"
            if way.terminal and not self._names:
                gates.warn_heading(heading, f"{unused}: no flight has a Terminal.", "Add that column to Flights.")
            elif self._is_users_own(way):
                gates.warn_heading(
                    heading, f"{unused}.", "To use it, give the minutes of a ride, or the metres of a walk."
                )
            elif ways.setdefault((way.kind, way.terminal), way) is not way:
                report = gates.warn if self._old_format else gates.error
                report(gates.header.row, heading, f"There are two columns for {heading.text}.", "Keep one of them.")
        return list(ways.values())

    def _is_users_own(self, way: Way) -> bool:
        """A plain Bus may well say yes or no, and in an older workbook any of these may be something else."""
        gates, plain = self._gates, not way.terminal and not way.heading.unit
        if re.match("(?i)bus.distance|walk.time", way.heading.text):  # not what we measure
            return True
        if not (plain or self._old_format):
            return False
        with gates.quietly():
            numbers = gates.holds_only(way.heading, gates.number_parser(way.heading, _quantity(way)))
            numbers &= not gates.findings
        return not numbers or (plain and {text_of(cell) for cell in gates.distinct(way.heading)} <= {"0", "1"})

    def _name(self, text: str) -> str:
        return ANY_TERMINAL if key(text) in _ANY else self._names.get(terminal_key(text), terminal_key(text))

    def of_gates(self, gates: list[Gate]) -> list[Gate]:
        if not (self._joined or self._ways):
            return gates
        table, found = self._gates, []
        parsers = [(way, table.number_parser(way.heading, _quantity(way))) for way in self._ways]
        for row, gate in zip(table.rows, gates, strict=True):
            joined = set(map(self._name, table.read(row, self._joined, parse_list) or ())) if self._joined else set()
            figures: dict[str, dict[str, float]] = {BUS_TO: {}, WALK_TO: {}}
            for way, parse in parsers:
                blank = text_of(table.cell(row, way.heading)) in ("", "-", "–")
                if not blank and (figure := table.read(row, way.heading, parse)) is not None:
                    figures[way.kind][self._names.get(way.terminal, way.terminal)] = figure
            terminals = frozenset(() if ANY_TERMINAL in joined else joined)
            found.append(replace(gate, terminals=terminals, rides=figures[BUS_TO], walks=figures[WALK_TO]))
        return found

    def of_turns(self, turns: list[Turn], gates: list[Gate]) -> list[Turn]:
        """`gates` are from `of_gates`. Flights' terminals count only where those have something to say of them."""
        if not (self._joined or any(way.terminal for way in self._ways)):
            return turns
        cells: dict[str, list[tuple[int, Heading]]] = {}

        def terminal(turn: Turn, side: int) -> str:
            filled = (one for one in self._columns[side] if self._flights.cell(turn.row, one) is not None)
            if side not in turn.sides or not (heading := next(filled, None)):
                return ANY_TERMINAL
            name = self._name(self._flights.read(turn.row, heading, _parse_one) or ANY_TERMINAL)
            cells.setdefault(name, []).append((turn.row, heading))
            return name

        turns = [
            replace(t, arrival_terminal=terminal(t, DEBOARDING), departure_terminal=terminal(t, BOARDING))
            for t in turns
        ]
        self._check_served(cells, [gate for gate in gates if not gate.parking_only])
        return turns

    def _check_served(self, cells: dict[str, list[tuple[int, Heading]]], gates: list[Gate]) -> None:
        """The passengers of a terminal that nothing serves would all be planned onto buses that take no time."""
        served = {name for gate in gates for name in (*gate.terminals, *gate.rides, *gate.walks)}
        if any(not gate.remote and not gate.terminals for gate in gates):
            return
        known = f"Those on Gates are {listing(sorted(self._on_gates), 12)}. " if self._on_gates else ""
        for name in sorted(cells.keys() - served - {ANY_TERMINAL}):
            (row, heading), more = cells[name][0], len(cells[name]) - 1
            also = f" It is in {count(more, 'more cell')} too." if more else ""
            remedy = f"{known}Correct it, list it under a gate's Terminal, or give Gates a column Bus to {name} (min)."
            if name in self._on_gates:
                fault = f"No open gate joins the terminal {quoted(name)}, so its passengers go by bus."
                self._flights.warn(
                    row, heading, fault, f"To count their ride, give Gates a column Bus to {name} (min)."
                )
            elif ANY_TERMINAL not in served:
                self._flights.error(row, heading, f"No gate or bus serves the terminal {quoted(name)}.{also}", remedy)
            elif self._on_gates:
                self._flights.warn(
                    row,
                    heading,
                    f"No bridge joins the terminal {quoted(name)}, so its passengers go by bus.{also}",
                    remedy,
                )

    def _check_names(self) -> None:
        """Of the terminals on Gates that no flight has. One may just have no flights today."""
        gates, flown = self._gates, set(self._names.values())
        for cell, row in gates.distinct(self._joined).items() if self._joined else ():
            for text in parse_list(text_of(cell)):
                parts = {self._name(part) for part in re.split(r"\W+|\band\b", text) if part}
                if self._name(text) not in flown and len(parts) > 1 and parts & flown - {ANY_TERMINAL}:
                    assert self._joined
                    gates.warn(
                        row,
                        self._joined,
                        f"{quoted(text)} was read as one terminal.",
                        "Separate terminals with commas.",
                    )
        for way in self._ways:
            if way.terminal and self._name(way.terminal) not in flown | self._on_gates:
                fault = f"The column {quoted(way.heading.text)} is not used: no flight has that terminal."
                gates.warn_heading(way.heading, fault, f"Those on Flights are {listing(sorted(flown), 12)}.")


def _quantity(way: Way) -> Quantity:
    return TAXI if way.kind == BUS_TO else WALK


def _parse_one(cell: Cell) -> str:
    if len(parse_list(cell)) > 1:
        raise Unreadable(f"{quoted(cell)} is more than one terminal.", "Name one, or leave it blank for any.")
    return text_of(sound(cell))
