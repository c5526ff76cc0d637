"""What each gate refuses: airlines by area, sectors by side, and aircraft over a size. They err towards loose."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..parsing.cells import fold
from ..parsing.values import parse_list
from .areas import Areas
from .evidence import SLIP, tally, well_known
from .one_stand import Pair
from .spellings import by_alias, in_use

AIRLINE, ARRIVAL_SECTOR, DEPARTURE_SECTOR = BARRED_COLUMNS = ("Airline", "Arrival sector", "Departure sector")
SIZE = "Size"
NEARLY_ALL_TYPED = 0.95  # of the movements; once gates have sizes, every flight needs one

_EXPECTED = 4  # movements that chance would have brought there; with fewer, their absence shows nothing
_SLIPS, _NOISE = 0.02, 0.002  # of its movements: the most that one wrong row may be, and that any number may
_RESERVED = ("all", "any", "*", "none", "-", "–")  # a Barred cell reads these as words


@dataclass
class HardRules:
    barred: dict[str, dict[str, set[str]]] = field(default_factory=dict)  # by each column of the log, then by gate
    sizes: dict[str, str] = field(default_factory=dict)  # a code letter for each gate that was seen enough
    largest: str = ""  # at the whole airport; empty if sizes are no rule
    eased: dict[tuple[str, str], list[str]] = field(default_factory=dict)  # what for, by gate and column

    def open_to(self, gates: Sequence[str], airline: str, sector: str, arrives: bool, size: str) -> np.ndarray:
        """Whether each of these gates takes such a movement."""
        airlines = self.barred.get(AIRLINE, {})
        sectors = self.barred.get(ARRIVAL_SECTOR if arrives else DEPARTURE_SECTOR, {})
        return np.array(
            [
                airline not in airlines.get(gate, ())
                and sector not in sectors.get(gate, ())
                and (not self.largest or size <= self.sizes.get(gate, self.largest))
                for gate in gates
            ],
            bool,
        )


def hard_rules(movements: pd.DataFrame, doubtful: pd.DataFrame, areas: Areas, pairs: Sequence[Pair]) -> HardRules:
    """`doubtful` movements make no rule, but no rule goes against them."""
    gates = well_known(movements, "gate")
    barred = {AIRLINE: _in_both_spellings(movements, doubtful, areas, gates)}
    for column, arrives in ((ARRIVAL_SECTOR, True), (DEPARTURE_SECTOR, False)):
        if len(side := movements[(movements.arrives == arrives) & (movements.sector != "")]):
            barred[column] = _sectors(side, gates, pairs)
    if typed_share(movements) < NEARLY_ALL_TYPED:
        return HardRules(barred)
    sizes = {gate: size for gate, size in largest_sizes(movements).items() if gate in gates}
    return HardRules(barred, sizes, largest_size(movements))


def typed_share(movements: pd.DataFrame) -> float:
    return float(movements.span.notna().mean())


def largest_sizes(movements: pd.DataFrame) -> dict[str, str]:
    """By gate, where there is one."""
    typed = movements[["gate", "day", "size"]][movements["size"] != ""]
    found = {gate: largest_size(rows) for gate, rows in typed.groupby("gate")}
    return {str(gate): size for gate, size in found.items() if size}


def largest_size(movements: pd.DataFrame) -> str:
    """The largest letter that more than one wrong row bears out."""
    for letter in sorted(set(movements["size"].unique()) - {""}, reverse=True):
        days = movements.day[movements["size"] >= letter]
        if len(days) > SLIP and days.nunique() > 1:
            return letter
    return ""


def _in_both_spellings(
    movements: pd.DataFrame, doubtful: pd.DataFrame, areas: Areas, gates: pd.Index
) -> dict[str, set[str]]:
    """A prefix is judged by all that fly under it, so it is not barred from where its regional carrier goes."""
    barred = _airlines(movements, doubtful, areas, gates)
    if movements.alias.equals(movements.airline):
        return barred
    aliases = _airlines(by_alias(movements), by_alias(doubtful), areas, gates)
    is_airline, is_alias = in_use(movements.airline), in_use(movements.alias)
    both = ((gate, barred.get(gate, set()), aliases.get(gate, set())) for gate in gates)
    return {gate: (one & other) | (one - is_alias) | (other - is_airline) for gate, one, other in both if one or other}


def _airlines(movements: pd.DataFrame, doubtful: pd.DataFrame, areas: Areas, gates: pd.Index) -> dict[str, set[str]]:
    seen = pd.concat([movements, doubtful])[["airline", "gate"]]
    counts = tally(seen.assign(area=seen.gate.map(defaultdict(str, areas.of))), "airline", "area")
    known = well_known(movements[~movements.shared], "airline")
    by_area = _never_there(counts, known, counts.columns.drop("", errors="ignore"))
    return {gate: set(by_area[areas.of[gate]]) for gate in gates if areas.of.get(gate) in by_area}


def _sectors(movements: pd.DataFrame, gates: pd.Index, pairs: Sequence[Pair]) -> dict[str, set[str]]:
    """A stand with a name for each sector takes them all, or no aircraft could come as one and leave as another."""
    counts = tally(movements, "sector", "gate")
    barred = _never_there(counts, well_known(movements, "sector"), gates.intersection(counts.columns))
    own = dict(barred)
    for pair in pairs:
        for gate, other in ((pair.one, pair.other), (pair.other, pair.one)):
            if gate in barred and other in counts:
                taken = set(counts.index[counts[other] > SLIP]) - own.get(other, set())
                barred[gate] = barred[gate] - taken
    return {gate: sectors for gate, sectors in barred.items() if sectors}


def _never_there(counts: pd.DataFrame, values: Iterable[str], places: Iterable[str]) -> dict[str, set[str]]:
    """For each place, the values that stay away from it. `counts` has a row for each value, a column for each place."""
    of_value, at_place = counts.sum(axis=1).to_numpy()[:, None], counts.sum().to_numpy()[None, :]
    smaller = np.minimum(of_value, at_place)
    slips = np.maximum(np.minimum(SLIP, _SLIPS * smaller), _NOISE * smaller)
    away = (counts <= slips) & (of_value * at_place / of_value.sum() >= _EXPECTED)
    barred: dict[str, set[str]] = defaultdict(set)
    listed = list(_listable(values))
    for place in places:
        barred[place] |= {value for value in listed if away.at[value, place]}
    return {place: found for place, found in barred.items() if found}


def _listable(values: Iterable[str]) -> Iterator[str]:
    return (value for value in values if parse_list(value) == [value] and fold(value) not in _RESERVED)
