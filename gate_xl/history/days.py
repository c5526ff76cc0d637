"""Sets aside the days of a log that cannot be right, and those that it barely touches."""

from typing import NamedTuple

import pandas as pd

_STRAY = 0.1  # of a usual day's movements
_FAR_OFF = 5 * 60  # minutes; a feed that mixes up its clocks or its days is off by more
_FEWEST_FAULTS = 6  # movements of one day; fewer are slips
_TIMES_THE_USUAL = 3
_SELDOM = 0.1  # of the days that an airline flies
_CROWDED = 10  # minutes between two arrivals at one gate, or two departures


class Fault(NamedTuple):
    words: str  # after "40% of its movements"
    share: float  # of a day's movements, from which the day is corrupt


# On the worst days of real weather, under a tenth were five hours off; on corrupt days, 18% or more.
_TIMES = Fault("are over five hours off their scheduled times", 0.125)
_CROWDS = Fault("are at a gate that another flight has at the same time", 0.3)
_STRANGERS = Fault("are at gates that their airlines hardly have on other days", 0.3)


class Days(NamedTuple):
    sound: pd.DataFrame  # the movements to learn from
    corrupt: dict[int, str]  # why, by day
    strays: int  # movements on days that have next to none
    listed: list[int]  # the log's days, with the corrupt ones


def sort_out(movements: pd.DataFrame) -> Days:
    that_day = movements.groupby("day").day.transform("size")
    full = movements[that_day >= _STRAY * that_day.median()]
    corrupt: dict[int, str] = {}
    for fault, faulty in (
        (_STRANGERS, _is_stranger(full)),
        (_CROWDS, _is_crowded(full)),
        (_TIMES, full.delay.abs() > _FAR_OFF),
    ):
        by_day = faulty.groupby(full.day).agg(["mean", "sum"])
        least = max(fault.share, _TIMES_THE_USUAL * by_day["mean"].median())
        for day, share in by_day["mean"][(by_day["mean"] >= least) & (by_day["sum"] >= _FEWEST_FAULTS)].items():
            corrupt[int(day)] = f"{share:.0%} of its movements {fault.words}."
    days = sorted(map(int, full.day.unique()))
    if 2 * len(corrupt) >= len(days):  # then there is no telling which are the right ones
        corrupt = {}
    return Days(full[~full.day.isin(list(corrupt))], dict(sorted(corrupt.items())), len(movements) - len(full), days)


def _is_crowded(movements: pd.DataFrame) -> pd.Series:
    return movements.groupby(["gate", "arrives"]).minute.diff() < _CROWDED


def _is_stranger(movements: pd.DataFrame) -> pd.Series:
    """Its airline has that gate on at most one other day, or one in ten."""
    days_there = movements.groupby(["airline", "gate"]).day.transform("nunique")
    days_flown = movements.groupby("airline").day.transform("nunique")
    return (days_there <= (_SELDOM * days_flown).clip(lower=2)) & (2 * days_there < days_flown)
