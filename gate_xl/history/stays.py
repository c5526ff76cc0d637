"""What follows what at a gate: an aircraft's stay, and the gap until the next one comes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..domain.clock import DAY

LONG_STAY = 4 * 60  # minutes


class Gaps(NamedTuple):
    """Minutes from a departure to the next arrival at its gate."""

    scheduled: pd.Series
    actual: pd.Series


class Tows(NamedTuple):
    moved: int  # left from another gate than they came to
    long_stays: int


def with_stays(movements: pd.DataFrame) -> pd.DataFrame:
    """Gives a departure its scheduled `stay` and its `inbound` delay, if its airline's arrival came just before it.

    The `turn` of both is the same on every day that the arrival flies.
    """
    named = movements.flight.where(movements.flight != "", (movements.minute % DAY).astype(str))
    movements = movements.assign(turn=pd.factorize(named)[0])
    before = movements.groupby("gate")[["minute", "delay", "arrives", "airline", "turn"]].shift()
    stay = movements.minute - before.minute
    linked = ~movements.arrives & before.arrives.eq(True) & (before.airline == movements.airline) & (stay < DAY)
    turn = before.turn.where(linked, movements.turn)
    return movements.assign(stay=stay.where(linked), inbound=before.delay.where(linked), turn=turn)


def gaps(movements: pd.DataFrame) -> Gaps:
    return Gaps(_gaps(movements, movements.minute), _gaps(movements, movements.minute + movements.delay))


def _gaps(movements: pd.DataFrame, minutes: pd.Series) -> pd.Series:
    timed = movements[["gate", "arrives"]].assign(minute=minutes).dropna().sort_values(["minute", "arrives"])
    before = timed.groupby("gate").shift()
    gap = (timed.minute - before.minute)[timed.arrives & before.arrives.eq(False)]
    return gap[gap < DAY]


def tows(movements: pd.DataFrame) -> Tows:
    """Of the aircraft that the log itself follows."""
    followed = movements[movements.visit != ""]
    before = followed.groupby("visit")[["minute", "arrives", "gate"]].shift()
    stay = followed.minute - before.minute
    long = ~followed.arrives & before.arrives.eq(True) & stay.between(LONG_STAY, DAY)
    return Tows(int(np.sum(long & (before.gate != followed.gate))), int(long.sum()))
