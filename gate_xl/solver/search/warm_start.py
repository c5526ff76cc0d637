"""Lets a new goal start from the prices of goals like it. Best prices are nearly linear in the weights."""

import numpy as np

from .. import tuning
from ..arrays import Floats
from ..goal import Goal
from ..search_state import Search


def most_unlike(fresh: list[Search], priced: list[Search]) -> list[Search]:
    """The `fresh` searches farthest from the `priced` ones and from each other: enough to double the priced."""
    if not fresh or not priced:
        return fresh
    directions = _directions([search.goal for search in (*fresh, *priced)])
    distances = np.abs(directions[: len(fresh), None] - directions).sum(axis=2)
    nearest, chosen = distances[:, len(fresh) :].min(axis=1), []
    for _ in range(min(len(fresh), len(priced))):
        chosen.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, distances[:, chosen[-1]])
        nearest[chosen[-1]] = -1
    return [fresh[index] for index in chosen]


def blended_prices(goal: Goal, priced: list[Search]) -> Floats | None:
    """The mix of the nearest goals' prices whose weights make this goal's; None if there is no such mix."""
    if not priced:
        return None
    own, *others = _directions([goal, *(search.goal for search in priced)])
    nearest = [priced[index] for index in np.argsort(np.abs(np.array(others) - own).sum(axis=1), kind="stable")]
    nearest = nearest[: tuning.BLENDED_GOALS]
    spreads = goal.network.spreads
    known, wanted = np.array([search.goal.weights for search in nearest]) * spreads, goal.weights * spreads
    blend = np.linalg.lstsq(known.T, wanted, rcond=None)[0]
    if not np.allclose(blend @ known, wanted):
        return None
    prices = np.sum([share * np.asarray(search.prices) for share, search in zip(blend, nearest, strict=True)], axis=0)
    tolls = prices[len(goal.network.duty_turn) :]
    np.maximum(tolls, 0, out=tolls)
    return prices


def _directions(goals: list[Goal]) -> Floats:
    """Goals × measures: the share that each measure has in each goal."""
    weights = np.array([goal.weights for goal in goals]) * goals[0].network.spreads
    total = weights.sum(axis=1, keepdims=True)
    return weights / np.where(total > 0, total, 1)
