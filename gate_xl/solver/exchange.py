"""Local search: cut a window out of every gate's day and deal the pieces out again, optimally.

A piece is the stays that one gate has in the window. Giving pieces to gates is an assignment problem.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from . import tuning
from .arrays import NOWHERE, Flags, Floats, Ints, Schedule
from .network import Network

ArcCosts = Callable[[Ints], Floats]  # for some stays: those stays × gates
Handover = Callable[[Ints, Ints], Floats]  # the cost of one stay following another; NOWHERE stands for no stay


def windows_per_pass(network: Network) -> int:
    """About how many exchanges it takes to pass over the day once."""
    return int(np.ptp(network.start) / np.median(network.end - network.start)) + 2


def polish(
    network: Network, schedule: Schedule, weights: Floats, passes: int, random: np.random.Generator, halt: Flags
) -> Schedule:
    """Exchanges that lower this weighted sum, for so many passes over the day."""
    linked = network.links.weighed_by(weights)
    for _ in range(passes * windows_per_pass(network)):
        if halt[0]:
            break
        trial = exchange(network, schedule, partial(network.costs_near, schedule, weights), random)
        # Costs near a schedule are only true while one end of each link stays put.
        if not linked or weights @ network.totals(trial) <= weights @ network.totals(schedule):
            schedule = trial
    return schedule


def exchange(
    network: Network,
    schedule: Schedule,
    costs: ArcCosts,
    random: np.random.Generator,
    handover: Handover | None = None,
    heat: float = 0.0,
) -> Schedule:
    """One exchange, in a random window. `heat` is noise on the costs, for annealing."""
    from scipy.optimize import linear_sum_assignment  # here, so that a study can load it beside its first rounds

    moving, previous, following = _cut_window(network, schedule, random)
    if not len(moving):
        return schedule
    homes, firsts, piece = np.unique(schedule[moving], return_index=True, return_inverse=True)
    first, last = moving[firsts], moving[np.append(firsts[1:], len(moving)) - 1]

    result = schedule.copy()
    result[moving] = NOWHERE
    barred = ~network.open[moving] | network.conflicts.barred(moving, network.open[moving], result)
    matrix = np.add.reduceat(np.where(barred, np.inf, costs(moving)), firsts)  # pieces × gates
    if handover:
        matrix += handover(previous, first[:, None]) + handover(last[:, None], following)
        matrix -= handover(previous, following)
    if heat:
        matrix += heat * random.standard_normal(matrix.shape, np.float32)
    too_early = (previous != NOWHERE) & (network.start[first, None] < network.end[previous])
    too_late = (following != NOWHERE) & (network.end[last, None] > network.start[following])
    matrix[too_early | too_late] = np.inf
    # Counting from each piece's present cost starts the assignment solver near its answer.
    matrix -= matrix[np.arange(len(homes)), homes, None]

    # The assignment cannot see two pieces meet in a conflict row. If they do, those moves are barred in turn.
    for _ in range(tuning.EXCHANGE_TRIES):
        result[moving] = linear_sum_assignment(matrix)[1][piece]
        clashing = network.conflicts.clashing(moving, result[moving]) & (result[moving] != schedule[moving])
        if not clashing.any():
            return result
        matrix[piece[clashing], result[moving[clashing]]] = np.inf
    return schedule


def _cut_window(network: Network, schedule: Schedule, random: np.random.Generator) -> tuple[Ints, Ints, Ints]:
    """The stays in the window, gate by gate; and for each gate its last stay before, and its first stay after."""
    placed = np.flatnonzero(schedule != NOWHERE)
    previous, following = np.full(network.n_gates, NOWHERE), np.full(network.n_gates, NOWHERE)
    if not len(placed):
        return placed, previous, following
    start, length = network.start[placed], network.end[placed] - network.start[placed]
    typical = length.mean()
    opens = random.uniform(start[0] - typical, start[-1] + typical / 2)
    closes = opens + typical * (tuning.NARROWEST_WINDOW + random.exponential(tuning.MEAN_WINDOW))
    # Each stay is cut at a moment of its own, so that the window's edge differs from gate to gate.
    moment = start + length * (1 + random.uniform(-1, 1, len(placed)) * random.random()) / 2
    before, after = placed[moment < opens], placed[moment >= closes]
    np.maximum.at(previous, schedule[before], before)
    following[schedule[after]] = network.n_stays
    np.minimum.at(following, schedule[after], after)
    moving = placed[(moment >= opens) & (moment < closes)]
    return moving[np.argsort(schedule[moving], kind="stable")], previous, following
