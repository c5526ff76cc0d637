"""The cells of Flights that show what is known of a turn's times."""

import re

from ...intake.flight_times import AS_SCHEDULED
from ...intake.one_sided import NEEDED_FROM
from ...parsing.cells import Value, text_of
from ...parsing.schedule_cells import SIDES
from .known_times import Times, best_stay
from .lines import EACH_SIDE, Line, column_key, time_value

STATUSES = tuple(f"{side} status" for side in SIDES)
OUR_COLUMNS = (*AS_SCHEDULED, NEEDED_FROM)  # that no file has
CANCELLED = "cancelled"

_OFFSET = re.compile(r"\d\d:\d\d([+-]\d\d:\d\d)$")


def time_like(line: Line, minute: int) -> Value:
    """With the line's offset from UTC, if its times carry one: then all of them must."""
    offsets = (found[1] for side in SIDES if (found := _OFFSET.search(line.text(side))))
    return f"{text_of(time_value(minute))}{offset}" if (offset := next(offsets, "")) else time_value(minute)


def time_cells(line: Line, times: Times, shortest_turn: float) -> dict[str, Value]:
    """By column key: the best known times, and beside each the scheduled one if that is another."""
    cells: dict[str, Value] = {}
    for side, minute in zip(EACH_SIDE, best_stay(times, shortest_turn), strict=True):
        if (known := times[side]) and minute is not None:
            scheduled = None if minute == known.scheduled else time_like(line, known.scheduled)
            cells |= {column_key(SIDES[side]): time_like(line, minute), column_key(AS_SCHEDULED[side]): scheduled}
    return cells
