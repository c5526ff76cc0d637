"""The column Priority: which turns are the last to be left out."""

from dataclasses import replace

from ..domain.problem import Turn
from ..parsing.cells import quoted
from ..parsing.table import Table
from .schema import PRIORITY

_SINCE_FORMAT = 3  # before it, a column of this name is the user's own
_MOST_PRIORITIES = 1_000  # each takes the solver a row as long as the day


def with_priorities(table: Table, turns: list[Turn], format_: int) -> list[Turn]:
    heading = table.heading(PRIORITY.name)
    if heading is None or all(table.cell(turn.row, PRIORITY.name) is None for turn in turns):
        return turns
    if format_ < _SINCE_FORMAT:
        fault = f"The column {quoted(heading.text)} has no say in which turns are left out, as this workbook is older."
        remedy = f"If it holds whole numbers and larger is more important, set Format to {_SINCE_FORMAT} on Settings."
        table.warn_heading(heading, fault, remedy)
        return turns
    assert PRIORITY.quantity
    parse = table.number_parser(PRIORITY.name, PRIORITY.quantity)
    turns = [replace(turn, priority=int(table.read(turn.row, PRIORITY.name, parse) or 0)) for turn in turns]
    if (different := len({turn.priority for turn in turns})) > _MOST_PRIORITIES:
        fault = f"There are {different:,} different priorities. The limit is {_MOST_PRIORITIES:,}."
        table.error(table.header.row, PRIORITY.name, fault, "Give turns that matter alike the same number.")
    return turns
