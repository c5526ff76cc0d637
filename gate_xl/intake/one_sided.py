"""Turns that are already there, or that stay."""

from dataclasses import replace

from ..domain.problem import Settings, Turn
from ..domain.words import count, listing
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE
from ..parsing.table import Table


def with_holds(table: Table, turns: list[Turn], settings: Settings) -> list[Turn]:
    """Gives each one-sided turn the time from which, or until which, it holds its gate."""
    one_sided = [turn for turn in turns if not (turn.arrives and turn.departs)]
    if not one_sided:
        return turns
    movements = [minute for turn in turns for minute in turn.movements]
    opens, closes = min(movements) - settings.boarding, max(movements) + settings.deboarding

    def held(turn: Turn) -> Turn:
        if not turn.arrives:
            longest = max(settings.longest_one_sided, settings.boarding)
            return replace(turn, arrival=max(opens, turn.departure - longest))
        if not turn.departs:
            longest = max(settings.longest_one_sided, settings.deboarding)
            return replace(turn, departure=min(closes, turn.arrival + longest))
        return turn

    there, staying = [t.flight for t in one_sided if not t.arrives], [t.flight for t in one_sided if not t.departs]
    sentences = [
        f"{count(len(names), 'turn')} with no {side.lower()}, taken to {meaning}: {listing(names, 10)}."
        for names, side, meaning in ((there, ARRIVAL, "be there already"), (staying, DEPARTURE, "stay"))
        if names
    ]
    first = one_sided[0]
    table.warn(
        first.row, DEPARTURE if first.arrives else ARRIVAL, " ".join(sentences), "If a time is missing, type it."
    )
    return [held(turn) for turn in turns]
