"""An airline has two spellings where the log has POE beside the flight PD308. A later schedule may use either."""

from collections.abc import Iterable

import pandas as pd

from ..parsing.names import value_key
from ..parsing.schedule_cells import designator_of
from ..parsing.values import parse_list
from .evidence import SLIP

_CLEAR = 0.95  # of the movements under each of two spellings that have the other, for both to mean one airline


def by_alias(movements: pd.DataFrame) -> pd.DataFrame:
    """As a schedule with the other spelling would have them."""
    return movements.assign(airline=movements.alias, alias=movements.airline)


def in_use(names: pd.Series) -> set[str]:
    """Those that one wrong row could not have put there."""
    uses = names.value_counts()
    return set(uses.index[uses > SLIP]) - {""}


def spellings_in(value: str) -> list[str]:
    """'PD, POE' has two, but 'Zed Air, Inc.' is one name."""
    parts = parse_list(value)
    return parts if any(designator_of(f"{part} 1").airline == part for part in parts) else [value]


class Spellings:
    def __init__(self, movements: pd.DataFrame) -> None:
        pairs = movements.groupby(["airline", "alias"]).size()
        of_airline, of_alias = movements.airline.value_counts(), movements.alias.value_counts()
        self._pairs = [(one, other) for (one, other), times in pairs.items() if times > SLIP and one != other]
        others = {alias for _, alias in self._pairs} - in_use(movements.airline)
        self.twins: dict[str, str] = {  # by airline: the alias that means it alone, and can be listed beside it
            airline: alias
            for airline, alias in self._pairs
            if alias in others
            and pairs[airline, alias] >= _CLEAR * max(of_airline[airline], of_alias[alias])
            and spellings_in(f"{airline}, {alias}") == [airline, alias]
        }
        self.apart = others - set(self.twins.values())  # such as a prefix that a regional carrier flies under too

    def related(self, airlines: Iterable[str]) -> set[str]:
        """The keys of these, and of whatever else their flights go by."""
        keys = set(map(value_key, airlines))
        pairs = (set(map(value_key, pair)) for pair in self._pairs)
        return keys.union(*(pair for pair in pairs if pair & keys))
