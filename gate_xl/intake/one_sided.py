"""Turns that are already there, or that stay."""

from dataclasses import replace

from ..domain.problem import Settings, Turn
from ..domain.words import count, listing
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE
from ..parsing.table import Table


def with_holds(table: Table, turns: list[Turn], settings: Settings) -> list[Turn]:
    """Gives each one-sided turn the time from which, or until which, it holds its gate."""
    if all(turn.arrives and turn.departs for turn in turns):
        return turns
    movements = [minute for turn in turns for minute in turn.movements] or [turn.arrival for turn in turns]
    opens, closes = min(movements) - settings.boarding, max(movements) + settings.deboarding

    def held(turn: Turn) -> Turn:
        if not turn.arrives and not turn.overnight:
            longest = max(settings.longest_one_sided, settings.boarding)
            return replace(turn, arrival=max(opens, turn.departure - longest))
        if not turn.departs:
            came = turn.arrival if turn.landed is None else turn.landed
            longest = max(settings.longest_one_sided, settings.deboarding)
            return replace(turn, departure=max(min(closes, came + longest), turn.arrival + 1))
        return turn

    # Standing at says that an aircraft is already there, so that needs no warning.
    if one_sided := [turn for turn in turns if not turn.departs or not (turn.arrives or turn.overnight)]:
        _warn(table, one_sided)
    return [held(turn) for turn in turns]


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
