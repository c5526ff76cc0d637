"""Turns that are already there, or that stay."""

from collections.abc import Set
from dataclasses import replace

from ..domain.clock import DAY, Clock
from ..domain.problem import Settings, Turn
from ..domain.words import count, listing
from ..parsing.cells import Source, Unreadable, key, text_of
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE
from ..parsing.table import Table
from ..parsing.times import Habit, parse_stamp
from .sheets import IMPORT_RECORD, output_name
from .usual_gates import flight_key

NEEDED_FROM = "Gate needed from"


def with_holds(table: Table, turns: list[Turn], settings: Settings, clock: Clock, meant: Set[str]) -> list[Turn]:
    """Gives each one-sided turn the time from which, or until which, it holds its gate.

    The flights that an import `meant` to be one-sided need no warning.
    """
    if all(turn.arrives and turn.departs for turn in turns):
        return turns
    movements = [minute for turn in turns for minute in turn.movements] or [turn.arrival for turn in turns]
    opens, closes = min(movements) - settings.boarding, max(movements) + settings.deboarding

    def held(turn: Turn) -> Turn:
        if not turn.arrives and not turn.overnight:
            longest = max(settings.longest_one_sided, settings.boarding)
            needed = _needed_for(table, turn, clock)
            return replace(turn, arrival=max(opens, turn.departure - min(needed or longest, longest)))
        if not turn.departs:
            came = turn.arrival if turn.landed is None else turn.landed
            longest = max(settings.longest_one_sided, settings.deboarding)
            return replace(turn, departure=max(min(closes, came + longest), turn.arrival + 1))
        return turn

    # Standing at says that an aircraft is already there, so that needs no warning.
    one_sided = [turn for turn in turns if not turn.departs or not (turn.arrives or turn.overnight)]
    if unexpected := [turn for turn in one_sided if flight_key(turn.flight) not in meant]:
        _warn(table, unexpected)
    return [held(turn) for turn in turns]


def meant_by_import(source: Source) -> set[str]:
    """The record of the last import lists them after its title."""
    name = output_name(source, IMPORT_RECORD)
    return (
        {flight for cell in source.first_row(name)[1:] for flight in text_of(cell).split()}
        if name in source.names
        else set()
    )


def _needed_for(table: Table, turn: Turn, clock: Clock) -> int | None:
    """Minutes before its departure, if the row says from which time of day."""
    heading = next((one for one in table.header.headings if key(one.text) == key(NEEDED_FROM)), None)
    if not heading or (cell := table.cell(turn.row, heading)) is None:
        return None
    try:
        minutes = parse_stamp(cell, Habit.of([cell], table.grid.date1904)).minutes
    except Unreadable as problem:
        table.warn(turn.row, heading, f"{problem.fault} So it is not used.", problem.remedy)
        return None
    return None if minutes is None else (clock.wall(turn.departure) - round(minutes)) % DAY


def _warn(table: Table, one_sided: list[Turn]) -> None:
    there, staying = [t.flight for t in one_sided if t.departs], [t.flight for t in one_sided if not t.departs]
    sentences = [
        f"{count(len(names), 'turn')} with no {side.lower()}, taken to {meaning}: {listing(names, 10)}."
        for names, side, meaning in ((there, ARRIVAL, "be there already"), (staying, DEPARTURE, "stay"))
        if names
    ]
    first = one_sided[0]
    table.warn(
        first.row, ARRIVAL if first.departs else DEPARTURE, " ".join(sentences), "If a time is missing, type it."
    )
