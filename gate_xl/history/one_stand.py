"""Finds the pairs of gates that may be one stand: busy together far less often than their hours would have it."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import pdtr

from ..domain.clock import DAY
from .areas import in_order

_SLOT = 30  # minutes that an aircraft is surely at its gate, after it arrives and before it leaves
_WEEK = 7  # days are compared within one, or two gates that were closed in turn would look like one
_TESTABLE = 3  # slots together that chance would bring; fewer can prove nothing
_FAR_LESS = 1 / 3  # of those; it is not none, as an aircraft may come under one name and leave under the other
_FALSE_ALARM = {True: 0.05, False: 0.01}  # the chance of any in a whole log, for pairs with alike names and the rest
_NAME = re.compile(r"(\D*)(\d+)(\D*)")


class Pair(NamedTuple):
    one: str
    other: str
    together: int  # half hours in which both were busy
    expected: float  # by the same hours of other days


def likely_pairs(movements: pd.DataFrame) -> list[Pair]:
    """A Poisson test with Bonferroni's correction, for alike names and for the others apart."""
    uses = movements.gate.value_counts()
    names = in_order(uses.index[uses >= _TESTABLE])
    together, expected = _busy_together(movements[movements.gate.isin(names)], names)
    ones, others = np.nonzero(np.triu(expected >= _TESTABLE, 1))
    seen, due = together[ones, others], expected[ones, others]
    alike = np.array([_are_alike(names[one], names[other]) for one, other in zip(ones, others, strict=True)], bool)
    limit = np.where(alike, _FALSE_ALARM[True] / max(alike.sum(), 1), _FALSE_ALARM[False] / max(len(alike), 1))
    found = np.flatnonzero((pdtr(seen, due) < limit) & (seen <= _FAR_LESS * due))
    return [Pair(names[ones[at]], names[others[at]], round(seen[at]), float(due[at])) for at in found]


def _busy_together(movements: pd.DataFrame, names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Gates × gates: the slots in which both are busy, and the same between one day and another.

    A flight that has one gate today and the other tomorrow could never have had both, so it is no part of the second.
    """
    middle = movements.minute + movements.delay.fillna(0) + np.where(movements.arrives, _SLOT, -_SLOT) / 2
    day, slot = np.divmod((middle // _SLOT).to_numpy(int), DAY // _SLOT)
    gate = pd.Index(names).get_indexer(movements.gate)
    busy = pd.DataFrame({"day": day, "slot": slot, "gate": gate, "turn": movements.turn})
    busy = busy.drop_duplicates(["day", "slot", "gate"])

    def meetings(rows: pd.DataFrame, *alike: str) -> np.ndarray:
        group = rows.groupby(["slot", *alike]).ngroup()
        counts = csr_array((np.ones(len(rows)), (group, rows.gate)), shape=(len(rows), len(names)))
        return (counts.T @ counts).toarray()

    together, expected = np.zeros((2, len(names), len(names)))
    days = np.unique(movements.day)
    for week in np.array_split(days, max(len(days) // _WEEK, 1)) if len(days) > 1 else ():
        rows = busy[busy.day.isin(week)]
        together += (same_day := meetings(rows, "day"))
        same_turn = meetings(rows, "turn") - meetings(rows, "turn", "day")
        expected += (meetings(rows) - same_day - same_turn) / (len(week) - 1)
    return together, expected


def _are_alike(one: str, other: str) -> bool:
    """D32 and F32, or B15 and B15A."""
    first, second = _NAME.fullmatch(one), _NAME.fullmatch(other)
    return bool(first and second and first[2] == second[2] and (first[1] == second[1] or first[3] == second[3]))
