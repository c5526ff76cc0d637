"""Groups the plans of the sweep by the trade-off that they make."""

import threading
from collections import Counter
from importlib import import_module

import numpy as np

from ..solver.arrays import Floats

_MOST_CLUSTERS = 10
_STARTS = 10  # of K-means, for each K
_DECIMALS = 9  # points that agree this far are one


def load_in_background() -> threading.Thread:
    """scikit-learn takes longer to import than a small day takes to solve, so the two overlap."""
    # The solver may want the first too. As neither thread is then inside another import, one simply waits.
    thread = threading.Thread(target=lambda: [import_module(name) for name in ("scipy.optimize", "sklearn.cluster")])
    thread.start()
    return thread


def cluster(points: Floats) -> tuple[list[int], dict[int, float]]:
    """Each point's cluster, numbered from 1 by falling size, and the silhouette score of each K tried."""
    points = points.round(_DECIMALS)
    distinct, labels = np.unique(points, axis=0, return_inverse=True)
    scores: dict[int, float] = {}
    if len(distinct) >= 3:
        from sklearn import config_context
        from sklearn.cluster import KMeans
        from sklearn.metrics import silhouette_score
        from threadpoolctl import threadpool_limits

        # One thread: more would be slower on so few points, and could round differently from run to run.
        with threadpool_limits(1), config_context(assume_finite=True, skip_parameter_validation=True):
            sizes = range(2, min(_MOST_CLUSTERS, len(distinct) - 1) + 1)
            tried = {k: KMeans(k, n_init=_STARTS, random_state=0).fit_predict(points) for k in sizes}
            scores = {k: float(silhouette_score(points, found)) for k, found in tried.items()}
        labels = tried[max(scores, key=scores.__getitem__)]
    listed = labels.ravel().tolist()
    number = {label: index for index, (label, _) in enumerate(Counter(listed).most_common(), 1)}
    return [number[label] for label in listed], scores
