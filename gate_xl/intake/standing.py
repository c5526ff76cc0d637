"""The column Standing at: aircraft that are at a known gate when the plan's first day begins."""

from dataclasses import replace

from ..domain.clock import DAY, Clock
from ..domain.problem import Settings, Turn
from ..parsing.cells import Unreadable, quoted, text_of
from ..parsing.names import GateNames
from ..parsing.table import Table

STANDING_AT = "Standing at"


def with_standing(table: Table, turns: list[Turn], gates: GateNames, clock: Clock, may_be_own: bool) -> list[Turn]:
    """Each such turn begins at that midnight. An arrival before it is history, and is kept only to be shown.

    In an older workbook the column `may_be_own`, and is then left alone unless it names only gates.
    """
    named = [turn for turn in turns if table.cell(turn.row, STANDING_AT) is not None]
    if may_be_own and any(gates.find(text_of(table.cell(turn.row, STANDING_AT))) is None for turn in named):
        fault = f"The column {quoted(table.header.used[STANDING_AT].text)} is not used, as not all its cells are gates."
        table.warn_heading(table.header.used[STANDING_AT], fault, "To use it, type names from the Gates sheet.")
        return turns
    standing = {turn.row: gate for turn in named if (gate := _gate(table, turn, gates)) is not None}
    if not standing:
        return turns
    midnight = _first_midnight(turns, [turn for turn in turns if turn.row in standing], clock)
    first_departure = min((turn.departure for turn in turns if turn.departs), default=midnight + DAY)

    def stood(turn: Turn) -> Turn:
        turn = replace(turn, standing_at=standing[turn.row])
        if not turn.arrives or turn.arrival < midnight:
            landed = turn.arrival if turn.arrives else None
            since = min(midnight, turn.departure - 1) if turn.departs else midnight
            return replace(turn, arrival=since, arrives=False, landed=landed, arriving_pax=0.0)
        if turn.arrival > first_departure:
            fault = f"{turn.flight} arrives after the day has begun, at {clock.text(turn.arrival)}. It gets this gate."
            table.warn(turn.row, STANDING_AT, fault, "If it came the evening before, correct its Arrival.")
        return turn

    return [stood(turn) if turn.row in standing else turn for turn in turns]


def _gate(table: Table, turn: Turn, gates: GateNames) -> int | None:
    cell = table.cell(turn.row, STANDING_AT)
    assert cell is not None
    if gates.is_absent(cell):
        table.warn(turn.row, STANDING_AT, f"Gate {text_of(cell)} is not in this scenario, so any gate will do.", "")
        return None
    try:
        gate = gates.parse(cell)
    except Unreadable as problem:
        table.error(turn.row, STANDING_AT, problem.fault, problem.remedy)
        return None
    if turn.fixed_gate is None:
        return gate
    if turn.fixed_gate != gate:
        fault = f"{turn.flight} stands at {gates.names[gate]}, but was planned at its Fixed gate from the start."
        table.warn(turn.row, STANDING_AT, fault, "Have it towed there, or clear the Fixed gate.")
    return turn.fixed_gate


def _first_midnight(turns: list[Turn], standing: list[Turn], clock: Clock) -> int:
    """The start of the first day on which anything leaves, or of the day after the last of them came, if sooner."""
    days = [clock.wall(turn.departure) // DAY for turn in turns if turn.departs]
    came = [clock.wall(turn.arrival) // DAY + 1 for turn in standing if turn.arrives]
    return clock.elapsed(min([*days, *sorted(came)[-1:]]) * DAY)


def with_first_tows(turns: list[Turn], settings: Settings) -> list[Turn]:
    """One that is already there may be towed from a minute into the day, once its passengers are off."""

    def earliest(turn: Turn) -> int:
        return max(turn.arrival + 1, turn.arrival if turn.landed is None else turn.landed + settings.deboarding)

    return [replace(turn, tow_from=min(earliest(turn), turn.departure)) if turn.overnight else turn for turn in turns]
