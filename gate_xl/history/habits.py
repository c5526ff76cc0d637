"""The soft rules: where each airline prefers to be, and where each flight number usually is."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from ..parsing.values import parse_list
from .areas import in_order
from .evidence import FEWEST_MOVEMENTS, SLIP
from .spellings import Spellings, by_alias

COVERED = 0.9  # of an airline's movements, by its preferred gates

SECTOR, SIZE = _SPLITS = ("sector", "size")
_NARROWER = 0.75  # a further row must leave its movements at most this share of its airline's gates
_EXTRA_ROWS = 0.25  # for each airline, so that the sheet stays short
_FEWEST_EXTRA_ROWS = 2
_USUAL = 0.5  # a flight's usual gates are those that it has at least this often, against its favourite


class Wish(NamedTuple):
    """A row of Preferences."""

    airline: str  # with both its spellings, if it has two
    gates: list[str]
    column: str = ""  # of a second condition: SECTOR or SIZE
    value: str = ""


def wishes(movements: pd.DataFrame, spellings: Spellings, by_size: bool) -> list[Wish]:
    """A row for each airline; and for the few where it matters most, more for some of its sectors or sizes.

    A turn pays each row that it misses, so one of a kind that is not listed still has its airline's gates.
    No spelling is in two airlines' rows: a prefix that several share gets its own.
    """
    both = {airline: ", ".join(sorted((airline, alias))) for airline, alias in spellings.twins.items()}
    flown = pd.concat([movements[movements.airline != ""], by_alias(movements[movements.alias.isin(spellings.apart)])])
    plain: list[Wish] = []
    splits: list[tuple[float, Wish]] = []
    for airline, rows in flown[["airline", "gate", "weight", *_SPLITS]].groupby("airline"):
        if len(rows) > SLIP:
            name = both.get(str(airline), str(airline))
            ways = [list(_parts(name, rows, column)) for column in _SPLITS if by_size or column != SIZE]
            gates = in_order({*_covering(rows), *(gate for way in ways for _, part in way for gate in part.gates)})
            plain.append(Wish(name, gates))
            splits += max((_narrower(way, gates) for way in ways), key=lambda way: sum(gain for gain, _ in way))
    room = max(round(_EXTRA_ROWS * (len(plain) - len(spellings.apart))), _FEWEST_EXTRA_ROWS)
    extra = [wish for _, wish in sorted(splits, reverse=True)[:room]]
    return sorted([*plain, *extra], key=lambda wish: (wish.airline, wish.column, wish.value))


def _covering(movements: pd.DataFrame) -> list[str]:
    """The most used gates, without any that one wrong row could have put there."""
    use = movements.groupby("gate").weight.agg(["sum", "size"]).sort_values("sum", ascending=False, kind="stable")
    needed = use[use["sum"].cumsum() - use["sum"] < COVERED * use["sum"].sum()]
    repeated = needed[needed["size"] > 1]
    return in_order((repeated if len(repeated) else needed).index)


def _parts(airline: str, movements: pd.DataFrame, column: str) -> Iterator[tuple[float, Wish]]:
    """The gates for each of an airline's sectors or sizes, with the weight of its movements."""
    for value, rows in movements.groupby(column):
        if parse_list(value) == [value] and len(rows) >= FEWEST_MOVEMENTS:
            yield rows.weight.sum(), Wish(airline, _covering(rows), column, str(value))


def _narrower(parts: list[tuple[float, Wish]], gates: list[str]) -> list[tuple[float, Wish]]:
    """Each with its gain: the movements that it steers, times the share of their airline's gates that it rules out."""
    shares = [(weight, len(wish.gates) / len(gates), wish) for weight, wish in parts]
    return [(weight * (1 - share), wish) for weight, share, wish in shares if share <= _NARROWER]


def usual_gates(movements: pd.DataFrame) -> dict[str, list[str]]:
    """By flight number. A turn goes by the number that it leaves as, so arrivals count only where that is all."""
    rows = movements[(movements.flight != "") & (movements.arrives == movements.arrives.all())]
    rows = rows[rows.groupby("flight").day.transform("nunique") > 1]
    use = rows.groupby(["flight", "gate"]).weight.sum()
    usual = use[use >= _USUAL * use.groupby("flight").transform("max")].reset_index()
    found = usual.groupby("flight").gate.agg(in_order)
    return {flight: found[flight] for flight in in_order(found.index)}
