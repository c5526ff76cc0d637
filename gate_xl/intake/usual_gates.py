"""The Usual gates sheet."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

from ..domain.problem import Turn
from ..parsing.cells import Unreadable, text_of
from ..parsing.names import GateNames
from ..parsing.schedule_cells import designator_of
from ..parsing.table import Table
from ..parsing.values import parse_list
from .flights import UNNAMED

BY_IMPORT = "Written by import"


def flight_key(flight: str) -> str:
    """The same for every spelling of one flight number, such as ZQ 0101 and ZQ101."""
    return "".join(designator_of("".join(flight.split())))


def number_of(turn: Turn) -> str:
    """The key that its usual gates go by; empty for a turn without a flight number."""
    unnumbered = turn.flight.startswith(f"{UNNAMED} ")
    return flight_key(turn.departure_flight or ("" if unnumbered else turn.flight))


def import_mark(flight: str, gates: str) -> str:
    """What an import puts beside a row. Once the row says something else, it is the planner's."""
    return f"{flight} at {gates}"


def learned_mark(flight: str, gates: str) -> str:
    """The same for a row that was learned from a log, which no import changes."""
    return f"Learned: {import_mark(flight, gates)}"


def is_imported(table: Table, row: int) -> bool:
    """Whether it is as gate-xl wrote it, from a plan or from a log."""
    flight, gates, mark = (text_of(table.cell(row, name)) for name in ("Flight", "Gates", BY_IMPORT))
    return mark in (import_mark(flight, gates), learned_mark(flight, gates))


def with_usual_gates(table: Table | None, turns: list[Turn], gates: GateNames) -> list[Turn]:
    """A pier or terminal stands for its gates. A gate that no longer exists is passed over, and nothing is an error."""
    usual: dict[str, set[int]] = defaultdict(set)
    for row in table.rows if table else ():
        assert table
        flight, listed = flight_key(text_of(table.cell(row, "Flight"))), text_of(table.cell(row, "Gates"))
        if not flight or not listed:
            table.warn(row, "Gates" if flight else "Flight", "This row is not used.", "Give a flight and its gates.")
            continue
        with suppress(Unreadable):
            names = [listed] if gates.group(listed) else parse_list(listed)
            usual[flight].update(*(group.gates for group in map(gates.group, names) if group))
    numbers = list(map(number_of, turns))
    return [
        replace(turn, number=number, usual_gates=frozenset(usual.get(number, ())))
        for turn, number in zip(turns, numbers, strict=True)
    ]
