"""All that a log teaches: first from its earlier days, to try on the last ones, and then from them all."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from . import delay_fit
from .areas import Areas, find_areas, in_order
from .days import Days, sort_out
from .evidence import FEWEST_DAYS, FEWEST_IN_ALL, weights, well_known
from .habits import Wish, usual_gates, wishes
from .hard_rules import HardRules, hard_rules
from .one_stand import Pair, likely_pairs
from .past import PastGates
from .spellings import Spellings
from .stays import with_stays
from .trial import Trial, judge_gates, tried_days


@dataclass(frozen=True)
class Apron:
    gates: list[str]  # but for those seen once, which may be slips
    seldom: list[str]  # of those, the ones that were seen too seldom for a rule
    areas: Areas
    pairs: list[Pair]
    rules: HardRules


@dataclass(frozen=True)
class Lessons:
    days: Days
    movements: pd.DataFrame  # of the sound days, each with its `weight` and its stay
    too_short: bool  # for hard rules
    apron: Apron
    spellings: Spellings
    wishes: list[Wish]
    usual_gates: dict[str, list[str]]
    delays: dict[str, float]  # settings, by field
    trial: Trial | None


def lessons_of(past: PastGates, typed_piers: Mapping[str, str]) -> Lessons:
    days = sort_out(past.movements)
    movements = with_stays(days.sound).assign(weight=weights)
    too_short = movements.day.nunique() < FEWEST_DAYS or len(movements) < FEWEST_IN_ALL
    apron = _apron(movements, past.doubtful, typed_piers, too_short)
    at_gates = movements[movements.gate.isin(apron.gates)]
    spellings = Spellings(movements)
    return Lessons(
        days=days,
        movements=movements,
        too_short=too_short,
        apron=apron,
        spellings=spellings,
        wishes=wishes(at_gates, spellings, by_size=bool(apron.rules.largest)),
        usual_gates=usual_gates(at_gates),
        delays=delay_fit.fit(movements),
        trial=_trial(movements, past.doubtful, typed_piers, too_short),
    )


def _apron(movements: pd.DataFrame, doubtful: pd.DataFrame, typed_piers: Mapping[str, str], too_short: bool) -> Apron:
    gates = in_order(movements.gate.unique() if too_short else _seen_again(movements))
    known = well_known(movements, "gate")
    areas, pairs = find_areas(movements, typed_piers), likely_pairs(movements)
    if too_short:
        return Apron(gates, [], areas, pairs, HardRules())
    seldom = [gate for gate in gates if gate not in known]
    return Apron(gates, seldom, areas, pairs, hard_rules(movements, doubtful, areas, pairs))


def _seen_again(movements: pd.DataFrame) -> pd.Index:
    """The gates that more than one aircraft's visit has."""
    visits = movements.groupby(["gate", "arrives"]).size().groupby("gate").max()
    days = movements.groupby("gate").day.nunique()
    again = visits.index[(visits > 1) | (days > 1)]
    return again if len(again) else visits.index


def _trial(movements: pd.DataFrame, doubtful: pd.DataFrame, piers: Mapping[str, str], too_short: bool) -> Trial | None:
    if not (days := tried_days(movements)):
        return None
    earlier, later = movements[movements.day < days[0]].assign(weight=weights), movements[movements.day >= days[0]]
    apron = _apron(earlier, doubtful[doubtful.day < days[0]], piers, too_short)
    fitted = delay_fit.as_settings(delays := delay_fit.fit(earlier))
    real, predicted = delay_fit.rates(later).conflicts, delay_fit.rates(later, fitted).conflicts
    conflicts = (real, predicted) if delays and real is not None and predicted is not None else None
    shares = judge_gates(earlier, later, apron.gates, apron.rules, apron.areas)
    unseen = later.gate[~later.gate.isin(apron.gates)]
    return Trial(len(days), len(later), *shares, conflicts, len(unseen) / len(later), in_order(unseen.unique()))
