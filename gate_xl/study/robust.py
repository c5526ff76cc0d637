"""Spends the Robustness allowance on fewer expected conflicts.

Here a conflict is two aircraft at one gate through delay, not one of the solver's conflict rows.
"""

from functools import partial

import numpy as np

from ..solver.arrays import NOWHERE, Floats, Ints, Schedule
from ..solver.deadline import Deadline
from ..solver.exchange import exchange, windows_per_pass
from ..solver.measures import MEASURES, MOVE_COUNTS, UNUSUAL
from ..solver.network import Network
from ..solver.rounding import ROUNDING
from .delays import departure_delay, draw

_LONGEST_GAP = 360  # minutes; beyond it the chance of a conflict counts as 0
_LONGEST_STAY = 300  # minutes; a longer stay absorbs hardly any more delay
_STAY_STEP = 5  # minutes; stays that differ by less share their chances
_SAMPLES = 20_000
_PASSES = 600
_HEAT = 0.5  # the starting noise, in conflicts per turn of the plan that we start from
_COOLING = 0.9  # the share of the passes over which the noise falls to nothing
_FEWEST_CONFLICTS = 1e-3  # keeps prices and noise above zero on a day without conflicts
_FIRST_GUESS = 1 / 3  # the share of the conflicts that the whole allowance is taken to buy, for the first prices
_KEPT = [*MOVE_COUNTS, UNUSUAL]  # measures that may not get worse at all
_MOVE_PRICE = 1e3  # in conflicts, for one of those: far more than any exchange saves
_STEERING = 0.3  # how fast a price follows its objective's distance from the cap
_INWARD = 0.003  # a slight lean towards higher prices, so that most plans tried are within the caps
_PRICE_STEP = (-0.2, 0.4)  # the most that a price's logarithm changes in one pass
_PRICE_RANGE = (1e-6, 1e4)  # of the whole allowance, in conflicts
_MARGIN = 1e-12  # relative: keeps rounding from taking a plan over a cap


class Risk:
    """The chance that one stay meets the next, by the first one's length and the gap between them.

    It comes from other random numbers than the simulation that judges the plan, so it cannot flatter it.
    """

    def __init__(self, network: Network) -> None:
        problem, settings = network.problem, network.problem.settings
        self._network = network
        (off, next_off), (own, next_own) = draw(settings, (2, _SAMPLES), seed=1)
        ground = np.array([turn.departure - turn.arrival for turn in problem.turns])
        lengths, self._kind = np.unique(
            np.minimum(ground, _LONGEST_STAY) // _STAY_STEP * _STAY_STEP, return_inverse=True
        )
        usual = np.median(ground)
        next_gone = usual + departure_delay(settings, usual, next_off, next_own)
        gaps = np.arange(_LONGEST_GAP + 1)
        self._table = np.zeros((len(lengths), _LONGEST_GAP + 1))
        for kind, length in enumerate(lengths):
            # They meet if the next comes before this one has left, unless it is gone before this one comes.
            upper = departure_delay(settings, length, off, own) - next_off
            lower = np.minimum(off - length - next_gone, upper)
            self._table[kind] = (
                np.searchsorted(np.sort(lower), gaps) - np.searchsorted(np.sort(upper), gaps, "right")
            ) / _SAMPLES
        self._table[:, -1] = 0
        self._stay_kind = self._kind[network.stays.position]
        self._leaves = network.stays.leaves

    def _chance(self, kind: Ints, gap: Ints) -> Floats:
        return self._table[kind, np.clip(gap, 0, _LONGEST_GAP)]

    def handover(self, earlier: Ints, later: Ints) -> Floats:
        chance = self._chance(self._stay_kind[earlier], self._network.start[later] - self._leaves[earlier])
        return np.where((earlier != NOWHERE) & (later != NOWHERE), chance, 0.0)

    def with_pins(self) -> Floats:
        """Stays × gates: the chance of meeting a pinned turn."""
        network = self._network
        chances = np.zeros(network.open.shape)
        pinned = network.pinned
        for pin, gate in enumerate(network.pinned_gate):
            after = self._chance(self._kind[pinned.position[pin]], network.start - pinned.leaves[pin])
            before = self._chance(self._stay_kind, pinned.start[pin] - self._leaves)
            chances[:, gate] += np.where(network.start >= pinned.leaves[pin], after, before)
        return chances

    def total(self, schedule: Schedule, pins: Floats) -> float:
        stays = np.flatnonzero(schedule != NOWHERE)
        stays = stays[np.argsort(schedule[stays], kind="stable")]
        same_gate = schedule[stays[:-1]] == schedule[stays[1:]]
        return float(self.handover(stays[:-1], stays[1:]) @ same_gate + pins[stays, schedule[stays]].sum())


def more_robust(
    network: Network, schedule: Schedule, weighted: list[int], allowance: float, deadline: Deadline
) -> tuple[Schedule, bool]:
    """Anneals on conflicts plus a price for each objective; the prices steer it along the allowance.

    Returns the best schedule, and whether the clock had a say in it.
    """
    if (schedule == NOWHERE).all() or deadline.over:
        return schedule, deadline.over
    risk, random = Risk(network), np.random.default_rng(0)
    pins, start = risk.with_pins(), network.totals(schedule)
    caps = start[weighted] * (1 + allowance) * (1 - _MARGIN) + ROUNDING
    best, least = schedule, risk.total(schedule, pins)
    room = np.maximum(caps - start[weighted], allowance * np.maximum(start[weighted], 1))
    prices = max(least, _FEWEST_CONFLICTS) * _FIRST_GUESS / room
    per_turn, windows = max(least, _FEWEST_CONFLICTS) / network.n_turns, windows_per_pass(network)
    allotted, progress, hurried = deadline.left, 0.0, False
    for done in range(_PASSES):
        # Cooling keeps pace with the clock only when the passes would not fit in the time.
        # `by_clock` starts below 0, so that a slow first pass does not count as hurry.
        by_clock = 1 - deadline.left / allotted / _COOLING if allotted else 1.0
        hurried |= by_clock > done / _PASSES
        progress = max(progress, done / _PASSES, by_clock)
        heat = _HEAT * per_turn * max(1 - progress / _COOLING, 0)
        weights = np.zeros(len(MEASURES))
        weights[_KEPT] = _MOVE_PRICE
        weights[weighted] = prices
        costs = partial(np.take, network.costs(weights) + pins, axis=0)
        for _ in range(windows):
            if deadline.over:
                return best, True
            if network.links.weighed_by(weights):
                schedule = _exchange_with_links(network, schedule, weights, pins, risk, random, heat)
            else:
                schedule = exchange(network, schedule, costs, random, risk.handover, heat)
            totals = network.totals(schedule)
            within = (totals[weighted] <= caps).all() and (totals[_KEPT] <= start[_KEPT]).all()
            if within and (conflicts := risk.total(schedule, pins)) < least:
                best, least = schedule, conflicts
        prices = prices * np.exp(np.clip(_STEERING * (totals[weighted] - caps) / room + _INWARD, *_PRICE_STEP))
        prices = np.clip(prices, _PRICE_RANGE[0] / room, _PRICE_RANGE[1] * max(least, 1) / room)
    return best, hurried


def _exchange_with_links(
    network: Network,
    schedule: Schedule,
    weights: Floats,
    pins: Floats,
    risk: Risk,
    random: np.random.Generator,
    heat: float,
) -> Schedule:
    """An exchange misjudges a transfer whose two flights both move, so its result is judged again before it is kept."""

    def cost(one: Schedule) -> float:
        return float(network.widened(weights) @ network.totals(one)) + risk.total(one, pins)

    def near(stays: Ints) -> Floats:
        return network.costs_near(schedule, weights, stays) + pins[stays]

    trial = exchange(network, schedule, near, random, risk.handover, heat)
    return trial if cost(trial) <= cost(schedule) + heat * np.count_nonzero(trial != schedule) else schedule
