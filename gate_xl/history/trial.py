"""Tries what was learned from a log's earlier days on its last ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .areas import Areas
from .evidence import tally
from .hard_rules import HardRules

TRIED_SHARE = 0.2  # of the days
TOP = 3

_KIND = ["airline", "sector", "arrives", "size"]  # all that a hard rule looks at
# What the broader guess is worth, in movements, beside the counts of an airline, of its kind of flight, of a number.
_AIRLINE_PRIOR, _KIND_PRIOR, _FLIGHT_PRIOR = 0.1, 5.0, 3.0


class Trial(NamedTuple):
    days: int
    movements: int
    allowed: float  # the share of real gates that the rules allow
    gates_allowed: float  # the mean share of gates that are open to a movement
    top_3: float
    same_area: float
    conflicts: tuple[float, float] | None  # the share of close pairs that meet: really, and by the fitted delays
    unseen: float  # the share of real gates that the earlier days did not teach, and so did not allow
    unseen_gates: list[str]


def tried_days(movements: pd.DataFrame) -> list[int]:
    """The last fifth; none in a log of one day."""
    days = sorted(movements.day.unique())
    return days[-max(round(TRIED_SHARE * len(days)), 1) :] if len(days) > 1 else []


def judge_gates(
    earlier: pd.DataFrame, later: pd.DataFrame, gates: Sequence[str], rules: HardRules, areas: Areas
) -> tuple[float, float, float, float]:
    """The shares of a Trial, in its order. A gate that was not learned counts as refused."""
    counts = _Counts(earlier, gates)
    area_of = pd.Series([areas.of.get(gate, gate) for gate in gates])  # a gate without an area is one itself
    members = pd.get_dummies(area_of)
    place = pd.Index(gates).get_indexer(later.gate)
    later = later.assign(place=place, area=later.gate.map(lambda gate: areas.of.get(gate, gate)))
    allowed = open_gates = in_top = in_area = 0.0
    for (airline, sector, arrives, size), rows in later.groupby(_KIND):
        is_open = rules.open_to(gates, airline, sector, arrives, size)
        chances = counts.chances(airline, sector, size, rows.flight) * is_open
        real = rows.place.to_numpy()
        allowed += np.sum(is_open[real] & (real >= 0))
        open_gates += len(rows) * is_open.mean()
        in_top += np.sum((np.argsort(-chances, axis=1, kind="stable")[:, :TOP] == real[:, None]).any(1) & is_open[real])
        in_area += np.sum(members.columns[(chances @ members.to_numpy(float)).argmax(axis=1)] == rows.area)
    first, second, third, fourth = (float(total / len(later)) for total in (allowed, open_gates, in_top, in_area))
    return first, second, third, fourth


class _Counts:
    """Where each flight number has been. The fewer its flights, the more it goes by others like it."""

    def __init__(self, movements: pd.DataFrame, gates: Sequence[str]) -> None:
        rows = movements.assign(kind=movements.airline + "\t" + movements.sector + "\t" + movements["size"])
        self._by = {
            column: tally(rows, column, "gate", weighted=True).reindex(columns=gates, fill_value=0)
            for column in ("airline", "kind", "flight")
        }
        self._anyone = _shares(self._by["airline"].sum().to_numpy())

    def chances(self, airline: str, sector: str, size: str, flights: pd.Series) -> np.ndarray:
        """Flights × gates."""
        chances = self._anyone
        for column, values, prior in (
            ("airline", [airline], _AIRLINE_PRIOR),
            ("kind", [f"{airline}\t{sector}\t{size}"], _KIND_PRIOR),
            ("flight", flights.where(flights != ""), _FLIGHT_PRIOR),
        ):
            chances = _shares(self._by[column].reindex(values, fill_value=0).to_numpy() + prior * chances)
        return chances


def _shares(counts: np.ndarray) -> np.ndarray:
    return counts / counts.sum(axis=-1, keepdims=True)
