"""The Clusters sheet: the few kinds of trade-off that the sweep found."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from ..domain.problem import OBJECTIVE_NAMES, OBJECTIVES
from ..domain.words import listing
from ..parsing.cells import Value
from ..study.outcome import Outcome, normalised
from .figures import CONFLICTS, COSTS, SCALED, VARIANCE, WEIGHTS, WHOLE
from .sheet import NOTE, SECTION, Area, Chart, Field, Sheet
from .weights import PICK_HINT, choice_rule, mark

_CHART_ROWS = 21
FIELDS = (
    *(Field("Cluster", 11), Field("Weight sets", 9, WHOLE), *COSTS, *SCALED, Field("What it trades", 36, wrap=True)),
    *(*WEIGHTS, VARIANCE, CONFLICTS, Field("Choice", 15)),
)


def sweep_table(outcome: Outcome) -> pd.DataFrame:
    weights = [f"{name}_weight" for name in OBJECTIVES]
    return pd.DataFrame(
        [
            (*s.weights, *s.objectives, s.gap, s.idle_variance, s.conflicts, s.cluster, s is outcome.recommended)
            for s in outcome.sweep
        ],
        columns=[*weights, *OBJECTIVES, "gap", "idle_variance", "expected_conflicts", "cluster", "recommended"],
    )


def cluster_table(outcome: Outcome) -> pd.DataFrame:
    """Per cluster: its size, its centroid and the position in the sweep of its steadiest plan."""
    groups = sweep_table(outcome).groupby("cluster")
    centroids = {name: (name, "mean") for name in OBJECTIVES}
    return groups.agg(weight_sets=("gap", "size"), **centroids, steadiest=("idle_variance", "idxmin")).reset_index()


def _trade(scaled: dict[int, float], average: dict[int, float]) -> str:
    better, worse = (
        listing(OBJECTIVE_NAMES[k].lower() for k in scaled if sign * (scaled[k] - average[k]) > 0.05)
        for sign in (-1, 1)
    )
    if better and worse:
        return f"Lower {better} for higher {worse}"
    return f"Lower {better}" if better else f"Higher {worse}" if worse else "The middle ground"


def sheet(outcome: Outcome) -> Sheet:
    about = "Plans that make much the same trade-off form a cluster. Its figures are the average of its plans."
    page, sweep = Sheet.headed("Clusters", about, PICK_HINT), sweep_table(outcome)
    page.write(5, 1, [["The cluster", *[None] * (FIELDS.index(WEIGHTS[0]) - 1), "Its steadiest plan"]], SECTION)
    body = page.table(6, FIELDS, _rows(outcome, normalised(tuple(sweep[list(OBJECTIVES)].mean()), outcome.ranges)))
    page.rules.append(choice_rule(body))
    _silhouettes(page, outcome.silhouettes)
    page.printed = Area(1, 1, page.last_row, body.right)

    places = iter((body.bottom + 2, column) for column in (1, 7, 11))
    for across, up in list(combinations(outcome.ranges, 2))[:2]:
        page.charts.append(_scatter(page, sweep, across, up, next(places)))
    column = FIELDS.index(VARIANCE) + 1
    names, values = body._replace(right=1), Area(body.top - 1, column, body.bottom, column)
    bars = Chart("column", "Idle variance of each cluster's steadiest plan", "", "min²", names, values, next(places))
    page.charts.append(bars._replace(y_format=WHOLE, size=(295, 255), y_scale=(0, _scale(sweep["idle_variance"])[1])))
    return page


def _rows(outcome: Outcome, average: dict[int, float]) -> Iterator[list[Value]]:
    for number, sets, walking, taxi, gate_cost, steadiest in cluster_table(outcome).itertuples(index=False):
        scaled, plan = normalised((walking, taxi, gate_cost), outcome.ranges), outcome.sweep[steadiest]
        centroid = [walking, taxi, gate_cost, *map(scaled.get, range(3)), _trade(scaled, average)]
        yield [
            f"Cluster {number}",
            sets,
            *centroid,
            *plan.weights,
            plan.idle_variance,
            plan.conflicts,
            mark(outcome, plan),
        ]


def _silhouettes(page: Sheet, scores: dict[int, float]) -> None:
    """Below the room left for the charts."""
    if not scores:
        note = "Fewer than three different plans were found, so each is its own cluster."
        page.write(page.last_row + _CHART_ROWS, 1, [[note]], NOTE)
        return
    best = max(scores, key=scores.__getitem__)
    fields = (Field("Clusters", 11), Field("Silhouette", 10, "0.000"), Field("Choice", 9))
    rows = ([f"K = {k}", score, "Best" if k == best else ""] for k, score in scores.items())
    page.section("How well each number of clusters fits, from -1 to 1", fields, rows, _CHART_ROWS)


def _scatter(page: Sheet, sweep: pd.DataFrame, across: int, up: int, at: tuple[int, int]) -> Chart:
    """Writes the points, a column for each cluster, below what is printed."""
    x, y = OBJECTIVES[across], OBJECTIVES[up]
    numbers = sorted(set(sweep["cluster"]))
    points = sweep[[x, y, "cluster"]].drop_duplicates().sort_values([x, y]).to_numpy().tolist()
    fields = (COSTS[across], *(Field(f"Cluster {number}", 11, COSTS[up].format) for number in numbers))
    rows = (
        [first, *(second if cluster == number else None for number in numbers)] for first, second, cluster in points
    )
    title = f"{OBJECTIVE_NAMES[up]} against {OBJECTIVE_NAMES[across].lower()}"
    body = page.section(f"Chart data: {title.lower()}", fields, rows)
    series = Area(body.top - 1, 2, body.bottom, body.right)
    x_format, y_format = (_axis_format(sweep[name]) for name in (x, y))
    return Chart(
        "scatter",
        title,
        COSTS[across].header,
        COSTS[up].header,
        body._replace(right=1),
        series,
        at,
        y_format,
        x_format,
        (335, 255),
        _scale(sweep[x]),
        _scale(sweep[y]),
    )


def _axis_format(values: pd.Series) -> str:
    return '0.0#,,"M"' if values.min() > 2e6 and np.ptp(values) > 5e4 else WHOLE if values.max() > 1000 else "General"


def _scale(values: pd.Series) -> tuple[float, float]:
    """Round limits close to the points: from 0, the differences would not show."""
    spread = float(np.ptp(values)) or max(float(values.max()) / 50, 1.0)
    step = 10 ** math.floor(math.log10(spread))
    step /= 2 if spread < 3 * step else 1
    low, high = float(values.min()) - spread / 20, float(values.max()) + spread / 20
    return max(math.floor(low / step) * step, 0), math.ceil(high / step) * step
