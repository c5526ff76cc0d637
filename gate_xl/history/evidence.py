"""How much of a log it takes to make a rule, and how much each movement counts."""

import pandas as pd

FEWEST_DAYS = 7  # for any hard rule: a schedule repeats by the week
FEWEST_IN_ALL = 100  # movements, likewise
FEWEST_MOVEMENTS = 20  # of an airline, a sector or a gate, before a hard rule names it
FEWEST_DAYS_SEEN = 5  # and on this many days, so that a newcomer's first days bind nothing
SLIP = 2  # movements: one wrong row of a list of turns
_HALF_LIFE = 21  # days


def weights(movements: pd.DataFrame) -> pd.Series:
    """Recent days weigh more. A gap in the log ages nothing."""
    day = movements.day.rank(method="dense")
    return 0.5 ** ((day.max() - day) / _HALF_LIFE)


def well_known(movements: pd.DataFrame, column: str) -> pd.Index:
    """The values of a column that were seen often enough for a hard rule."""
    seen = movements[movements[column] != ""].groupby(column).day.agg(["size", "nunique"])
    return seen.index[(seen["size"] >= FEWEST_MOVEMENTS) & (seen["nunique"] >= FEWEST_DAYS_SEEN)]


def tally(movements: pd.DataFrame, rows: str, columns: str, weighted: bool = False) -> pd.DataFrame:
    """How many movements have each pair of values."""
    groups = movements.groupby([rows, columns])
    return (groups.weight.sum() if weighted else groups.size()).unstack(fill_value=0)
