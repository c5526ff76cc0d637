"""The Clusters sheet: the few kinds of trade-off that the sweep found."""

from collections.abc import Iterator
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from ...domain.problem import EACH_OBJECTIVE, OBJECTIVE_NAMES, Triple
from ...domain.words import listing
from ...parsing.cells import Value
from ...study.outcome import Outcome, Solved, normalised
from ..chart_axes import round_scale
from ..figure_formats import CONFLICTS, COSTS, SCALED, VARIANCE, WEIGHTS, WHOLE
from ..sheet import NOTE, SECTION, Area, Chart, Field, Sheet
from .weights import PICK_HINT, choice_rule, mark

_CHART_ROWS, _CHART_COLUMNS = 21, (1, 7, 11)  # how many rows they cover, and where each of the three starts
_SCATTER_SIZE, _BARS_SIZE = (335, 255), (310, 255)  # points
_MARGIN = 0.05  # round a scatter chart's points, as a share of their spread
_MILLION, _FINEST_IN_MILLIONS = 1e6, 1e4  # an axis reads in millions if two decimals tell its labels apart
_NOTABLE = 0.05  # on the scale from 0 to 1: a cluster this far from the average is said to be lower or higher
_POINTS_WIDTH = 11
_SILHOUETTE_FIELDS = (Field("Clusters", 11), Field("Silhouette", 10, "0.000"), Field("Choice", 9))
FIELDS = (
    *(Field("Cluster", 11), Field("Weight sets", 9, WHOLE), *COSTS, *SCALED, Field("What it trades", 36, wrap=True)),
    *(*WEIGHTS, VARIANCE, CONFLICTS, Field("Choice", 15)),
)


class Cluster(NamedTuple):
    number: int
    weight_sets: int
    centroid: Triple
    steadiest: int  # the position of that plan in the sweep


def clusters_of(outcome: Outcome) -> list[Cluster]:
    sweep, found = outcome.sweep, []
    for number in sorted({one.cluster for one in sweep}):
        members = [position for position, one in enumerate(sweep) if one.cluster == number]
        # The recommended plan stands for its cluster.
        steadiest = min(members, key=lambda p: (sweep[p] is not outcome.recommended, sweep[p].idle_variance))
        found.append(Cluster(number, len(members), _mean([sweep[position] for position in members]), steadiest))
    return found


def _mean(plans: list[Solved]) -> Triple:
    walking, taxi, gate_cost = (fmean(one.objectives[k] for one in plans) for k in EACH_OBJECTIVE)
    return walking, taxi, gate_cost


def _trade(scaled: dict[int, float], average: dict[int, float]) -> str:
    better, worse = (
        listing(OBJECTIVE_NAMES[k].lower() for k in scaled if sign * (scaled[k] - average[k]) > _NOTABLE)
        for sign in (-1, 1)
    )
    if better and worse:
        return f"Lower {better} for higher {worse}"
    return f"Lower {better}" if better else f"Higher {worse}" if worse else "The middle ground"


def sheet(outcome: Outcome) -> Sheet:
    about = "Plans that make much the same trade-off form a cluster. Its figures are the average of its plans."
    page, sweep = Sheet.headed("Clusters", about, PICK_HINT), outcome.sweep
    page.write(
        page.last_row + 2, 1, [["The cluster", *[None] * (FIELDS.index(WEIGHTS[0]) - 1), "Its steadiest plan"]], SECTION
    )
    body = page.table(page.last_row + 1, FIELDS, _rows(outcome, normalised(_mean(sweep), outcome.ranges)))
    page.rules.append(choice_rule(body))
    _silhouettes(page, outcome.silhouettes)
    page.printed, page.one_page = Area(1, 1, page.last_row, body.right), True

    places = iter((body.bottom + 2, column) for column in _CHART_COLUMNS)
    for across, up in list(combinations(outcome.ranges, 2))[:2]:
        page.charts.append(_scatter(page, outcome, (across, up), next(places)))
    column = FIELDS.index(VARIANCE) + 1
    names, values = body._replace(right=1), Area(body.top - 1, column, body.bottom, column)
    bars = Chart("column", "Idle variance of each cluster's steadiest plan", "", "min²", names, values, next(places))
    step, scale = round_scale(0, max(sweep[one.steadiest].idle_variance for one in clusters_of(outcome)), whole=True)
    page.charts.append(bars._replace(y_format=WHOLE, size=_BARS_SIZE, y_scale=scale, y_step=step))
    return page


def _rows(outcome: Outcome, average: dict[int, float]) -> Iterator[list[Value]]:
    for number, sets, (walking, taxi, gate_cost), steadiest in clusters_of(outcome):
        scaled, plan = normalised((walking, taxi, gate_cost), outcome.ranges), outcome.sweep[steadiest]
        centroid = [walking, taxi, gate_cost, *map(scaled.get, EACH_OBJECTIVE), _trade(scaled, average)]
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
    rows = ([f"K = {k}", score, "Best" if k == best else ""] for k, score in scores.items())
    page.section("How well each number of clusters fits, from -1 to 1", _SILHOUETTE_FIELDS, rows, _CHART_ROWS)


def _scatter(page: Sheet, outcome: Outcome, axes: tuple[int, int], at: tuple[int, int]) -> Chart:
    """Writes the points, a column for each cluster and one for the chosen plan, below what is printed."""
    across, up = axes
    chosen = (outcome.before_allowance or outcome.chosen).objectives
    numbers = sorted({one.cluster for one in outcome.sweep})
    points = sorted({(one.objectives[across], one.objectives[up], one.cluster) for one in outcome.sweep})
    names = [*(f"Cluster {number}" for number in numbers), "Chosen plan"]
    fields = (COSTS[across], *(Field(name, _POINTS_WIDTH, COSTS[up].format) for name in names))
    rows = [[first, *(second if own == number else None for number in numbers), None] for first, second, own in points]
    rows.append([chosen[across], *[None] * len(numbers), chosen[up]])
    title = f"{OBJECTIVE_NAMES[up]} against {OBJECTIVE_NAMES[across].lower()}"
    body = page.section(f"Chart data: {title.lower()}", fields, rows)
    series = Area(body.top - 1, 2, body.bottom, body.right)
    (x_step, x_scale), (y_step, y_scale) = (_scale([one.objectives[k] for one in outcome.sweep]) for k in axes)
    chart = Chart("scatter", title, COSTS[across].header, COSTS[up].header, body._replace(right=1), series, at)
    chart = chart._replace(x_format=_axis_format(x_scale[0], x_step), x_scale=x_scale, x_step=x_step)
    chart = chart._replace(y_format=_axis_format(y_scale[0], y_step), y_scale=y_scale, y_step=y_step)
    return chart._replace(size=_SCATTER_SIZE, marks_last=True)


def _axis_format(least: float, step: float) -> str:
    return '0.0#,,"M"' if least >= _MILLION and step >= _FINEST_IN_MILLIONS else WHOLE if step >= 1 else "General"


def _scale(values: list[float]) -> tuple[float, tuple[float, float]]:
    """Close to the points: from 0, the differences would not show."""
    margin = (max(values) - min(values)) * _MARGIN
    return round_scale(max(min(values) - margin, 0), max(values) + margin)
