"""Holds the rules that the planner typed against the log, and counts the movements that broke each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...domain.findings import Finding, Findings
from ...domain.words import count, listing
from ...intake.gate_rules import read_gate_rules
from ...intake.rule_columns import ALLOWED, BARRED, Traits
from ...intake.schema import FLIGHTS, GATES, NEIGHBOURS, ONLY_IN, PREFERENCES, USUAL_GATES
from ...intake.settings import FORMAT
from ...intake.usual_gates import flight_key
from ...parsing.cells import Grid, Unreadable, address
from ...parsing.headers import find_header
from ...parsing.names import value_key
from ...parsing.table import Table
from ...schedules.carry.lines import Line
from ...schedules.forms.rows import says_yes
from ..hard_rules import AIRLINE, ARRIVAL_SECTOR, DEPARTURE_SECTOR
from .rule_rows import airlines_of, is_from_import
from .typed import Typed

_STANDS = "Your rule stands. Change it if it is out of date."
_IN_THE_LOG = {
    AIRLINE: "airline",
    ARRIVAL_SECTOR: "sector",
    DEPARTURE_SECTOR: "sector",
    "Aircraft": "aircraft",
    "Size": "size",
}
_MOSTLY = 0.5  # a wish is not a ban, so the log disagrees with it only if more than this share went against it


class Ban(NamedTuple):
    """One typed cell of Gates."""

    gate: str
    cell: str
    header: str
    column: str  # of the log, whose values name those that it refuses
    refuses: pd.Series  # for each movement of the log, wherever that was


def typed_bans(typed: Typed, movements: pd.DataFrame) -> list[Ban]:
    """Those that the log has the facts for."""
    if not (table := typed.tables.get(GATES.name)):
        return []
    gates = [gate for gate in typed.gates if not gate[ONLY_IN]]
    return [*_lists(typed, table, gates, movements), *_sizes_and_parking(typed, table, gates, movements)]


def _lists(typed: Typed, table: Table, gates: list[Line], movements: pd.DataFrame) -> Iterator[Ban]:
    """The workbook's own reader says what each Allowed and Barred cell covers, on flights with the log's columns."""
    grid = Grid.of(FLIGHTS.name, [["Flight", *_IN_THE_LOG], ["x"] * (1 + len(_IN_THE_LOG))])
    header = find_header(grid, FLIGHTS)
    assert header
    traits = Traits(Table(grid, FLIGHTS, header, Findings()), Findings(), typed.types)
    with table.quietly():
        read_gate_rules(table, traits, FORMAT)
    headers = typed.sheets[GATES.name].headers
    cells = {address(gate.row, number): (gate, name) for gate in gates for number, name in headers.items()}
    values = {column: pd.factorize(movements[column]) for column in set(_IN_THE_LOG.values())}
    for rule in traits.rules:
        gate, name = cells.get(rule.place[1], (Line(), ""))
        if rule.kind in (ALLOWED, BARRED) and rule.column in _IN_THE_LOG and typed.text(gate, name):
            codes, names = values[_IN_THE_LOG[rule.column]]
            listed, allows = traits.keys_under(rule), rule.kind == ALLOWED
            refused = [bool(one) and (traits.key(rule.column, one) in listed) != allows for one in names]
            refuses = pd.Series(np.array(refused)[codes], movements.index)
            if rule.column in (ARRIVAL_SECTOR, DEPARTURE_SECTOR):
                refuses &= movements.arrives == (rule.column == ARRIVAL_SECTOR)
            yield Ban(gate.text("Gate"), rule.place[1], name, _IN_THE_LOG[rule.column], refuses)


def _sizes_and_parking(typed: Typed, table: Table, gates: list[Line], movements: pd.DataFrame) -> Iterator[Ban]:
    for gate in gates:
        name = gate.text("Gate")
        if says_yes(gate.text("Parking only")):
            everyone = pd.Series(True, movements.index)
            yield Ban(name, table.address(gate.row, "Parking only"), "Parking only", "airline", everyone)
        if text := typed.text(gate, "Size"):
            try:
                span = typed.types.parse_size(text, table.header.used["Size"].unit).span
            except Unreadable:
                continue
            column = "aircraft" if (movements.aircraft != "").any() else "size"
            yield Ban(name, table.address(gate.row, "Size"), "Size", column, movements.span > span)


def disagreements(typed: Typed, bans: list[Ban], movements: pd.DataFrame) -> list[Finding]:
    found, at = Findings(), movements.groupby("gate").indices
    broken: dict[tuple[str, str, str], list[pd.Series]] = {}
    for ban in (ban for ban in bans if ban.gate in at):  # a rule on Sector is one on each side
        there = at[ban.gate]
        against = movements[ban.column].iloc[there][ban.refuses.iloc[there]]
        broken.setdefault((ban.gate, ban.cell, ban.header), []).append(against)
    for (gate, cell, header), sides in broken.items():
        if len(against := pd.concat(sides)):
            who = listing((f"{name or 'no airline'} ({times:,})" for name, times in against.value_counts().items()), 4)
            fault = f"In the log, {count(len(against), 'movement')} of {len(at[gate]):,} at {gate} broke this {header}"
            found.warn(typed.tables[GATES.name].sheet, cell, f"{fault}: {who}.", _STANDS)
    return [*found, *_preferences(typed, movements), *_usual_gates(typed, movements), *_neighbours(typed, movements)]


def _preferences(typed: Typed, movements: pd.DataFrame) -> Iterator[Finding]:
    """Those that go by the airline alone."""
    airlines, aliases = movements.airline.map(value_key), movements.alias.map(value_key)
    for line in typed.own_rows(PREFERENCES.name):
        if not line["And column"] and (named := airlines_of(line)):
            gates = movements.gate[airlines.isin(named) | aliases.isin(named)]
            avoid = says_yes(line.text("Avoid"))
            if (against := int((gates.isin(typed.gates_in(line.text("Gates"))) == avoid).sum())) > _MOSTLY * len(gates):
                fault = f"In the log, {count(against, 'movement')} of {line.text('Value')}'s {len(gates):,}"
                yield _at(typed, PREFERENCES.name, line, "Gates", f"{fault} had {'these' if avoid else 'other'} gates.")


def _usual_gates(typed: Typed, movements: pd.DataFrame) -> Iterator[Finding]:
    departures = movements[~movements.arrives]
    had = dict(list(departures.gate.groupby(departures.flight.map(flight_key))))
    for line in typed.own_rows(USUAL_GATES.name):
        gates = had.get(flight_key(line.text("Flight")), ())
        if len(gates) > 1 and not is_from_import(line) and not set(gates) & typed.gates_in(line.text("Gates")):
            fault = f"In the log, all {len(gates):,} departures of {line.text('Flight')} had other gates."
            yield _at(typed, USUAL_GATES.name, line, "Gates", fault)


def _neighbours(typed: Typed, movements: pd.DataFrame) -> Iterator[Finding]:
    if not (table := typed.tables.get(NEIGHBOURS.name)):
        return
    stays = movements[movements.stay.notna()]
    late, came_late = stays.delay.fillna(0), stays.inbound.fillna(0)
    stays = stays.assign(
        start=stays.minute - stays.stay + came_late, end=stays.minute + late, span=stays.span.fillna(0)
    )
    at = dict(list(stays.groupby("gate")))
    for rule in typed.neighbours:
        one, other = typed.names.names[rule.gate], typed.names.names[rule.blocked_gate]
        if one in at and other in at:
            here, there = at[one][at[one].span >= rule.from_span], at[other][at[other].span >= rule.blocked_from_span]
            begun = there.start.sort_values().searchsorted(here.end)
            if both := int((begun > there.end.sort_values().searchsorted(here.start, "right")).sum()):
                fault = f"In the log, {count(both, 'stay')} at {one} overlapped one at {other} that it should block."
                yield Finding("warning", table.sheet, "", fault, _STANDS)


def _at(typed: Typed, sheet: str, line: Line, column: str, fault: str) -> Finding:
    table = typed.tables[sheet]
    return Finding("warning", table.sheet, table.address(line.row, column), fault, _STANDS)
