"""Groups the plans of the sweep by the trade-off that they make."""

from collections import Counter

import numpy as np

from ..solver.arrays import Floats, Ints

_MOST_CLUSTERS = 10
_STARTS = 50  # of K-means, for each K
_MOST_STEPS = 100  # of each; so few points settle within ten
_DECIMALS = 9  # points that agree this far are one


def cluster(points: Floats) -> tuple[list[int], dict[int, float]]:
    """Each point's cluster, numbered from 1 by falling size, and the silhouette score of each K tried."""
    points = points.round(_DECIMALS)
    labels: Ints
    distinct, labels = np.unique(points, axis=0, return_inverse=True)
    scores: dict[int, float] = {}
    if len(distinct) >= 3:
        tried = {k: _k_means(points, k) for k in range(2, min(_MOST_CLUSTERS, len(distinct) - 1) + 1)}
        scores = {k: _silhouette(points, found) for k, found in tried.items()}
        labels = tried[max(scores, key=scores.__getitem__)]
    listed = labels.ravel().tolist()
    number = {label: index for index, (label, _) in enumerate(Counter(listed).most_common(), 1)}
    return [number[label] for label in listed], scores


def _k_means(points: Floats, k: int) -> Ints:
    """Lloyd's method from k-means++ starts, all at once. A library for it takes longer to load than a day to solve."""
    random = np.random.default_rng(0)
    centres = points[random.integers(len(points), size=(_STARTS, 1))]  # starts × centres × objectives
    for _ in range(k - 1):
        odds = _squared_distances(points, centres).min(axis=2).cumsum(axis=1)
        drawn = (odds > random.random((_STARTS, 1)) * odds[:, -1:]).argmax(axis=1)
        centres = np.concatenate([centres, points[drawn, None]], axis=1)
    for _ in range(_MOST_STEPS):
        distances = _squared_distances(points, centres)
        members = distances.argmin(axis=2)[:, None] == np.arange(k)[:, None]  # starts × centres × points
        sizes = members.sum(axis=2, keepdims=True)
        centres, earlier = np.where(sizes, members @ points / np.maximum(sizes, 1), centres), centres
        if (centres == earlier).all():
            break
    labels: Ints = distances[distances.min(axis=2).sum(axis=1).round(_DECIMALS).argmin()].argmin(axis=1)
    return labels


def _squared_distances(points: Floats, centres: Floats) -> Floats:
    """Starts × points × centres."""
    distances: Floats = np.square(points[:, None] - centres[:, None]).sum(axis=3)
    return distances


def _silhouette(points: Floats, labels: Ints) -> float:
    """The mean of (b - a) ÷ max(a, b), where a is a point's mean distance to the rest of its cluster, and b to the
    nearest other. A point on its own scores 0."""
    members = labels[:, None] == np.unique(labels)
    sums, sizes = np.sqrt(_squared_distances(points, points[None])[0]) @ members, members.sum(axis=0)
    fellows = members @ sizes - 1
    own, nearest = sums[members] / np.maximum(fellows, 1), np.where(members, np.inf, sums / sizes).min(axis=1)
    return float(np.mean((fellows > 0) * (nearest - own) / np.maximum(own, nearest)))
