"""Spends the Robustness allowance on fewer expected conflicts."""

import numpy as np

from ..solver.deadline import Budget
from ..solver.exchange import exchange, windows_per_pass
from ..solver.network import MOVES, Array, Network, only
from .delays import departure_delay, draw

_LONGEST_GAP = 360  # minutes; beyond it the chance of a conflict counts as 0
_SAMPLES = 20_000
_PASSES = 600
_HEAT = 0.5  # the starting noise, in conflicts per turn of the plan that we start from


class Risk:
    """The chance that one stay meets the next, by the first one's length and the gap between them.

    It comes from other random numbers than the simulation that judges the plan, so it cannot flatter it.
    """

    def __init__(self, network: Network) -> None:
        problem, settings = network.problem, network.problem.settings
        self._network = network
        (off, next_off), (own, next_own) = draw(settings, (2, _SAMPLES), seed=1)
        ground = np.array([turn.departure - turn.arrival for turn in problem.turns])
        lengths, self._kind = np.unique(np.minimum(ground, 300) // 5 * 5, return_inverse=True)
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
        self._stay_kind = self._kind[np.array(network.positions, int)[network.turn]]
        self._leaves = network.end - settings.buffer

    def _chance(self, kind: Array, gap: Array) -> Array:
        return self._table[kind, np.clip(gap, 0, _LONGEST_GAP)]

    def handover(self, earlier: Array, later: Array) -> Array:
        chance = self._chance(self._stay_kind[earlier], self._network.start[later] - self._leaves[earlier])
        return chance * ((earlier >= 0) & (later >= 0))

    def with_pins(self) -> Array:
        """Stays × gates: the chance of meeting a pinned turn."""
        network = self._network
        chances = np.zeros(network.open.shape)
        for pin in network.pinned:
            after = self._chance(self._kind[pin.turn], network.start - pin.end)
            chances[:, pin.gate] += np.where(
                network.start >= pin.end, after, self._chance(self._stay_kind, pin.start - self._leaves)
            )
        return chances

    def total(self, schedule: Array, pins: Array) -> float:
        stays = np.flatnonzero(schedule >= 0)
        stays = stays[np.argsort(schedule[stays], kind="stable")]
        same_gate = schedule[stays[:-1]] == schedule[stays[1:]]
        return float(self.handover(stays[:-1], stays[1:]) @ same_gate + pins[stays, schedule[stays]].sum())


def more_robust(network: Network, schedule: Array, weighted: list[int], allowance: float, budget: Budget) -> Array:
    """Anneals on conflicts plus a price for each objective; the prices steer it along the allowance."""
    if not (schedule >= 0).any():
        return schedule
    risk, random = Risk(network), np.random.default_rng(0)
    pins, start = risk.with_pins(), network.totals(schedule)
    caps = start[weighted] * (1 + allowance) * (1 - 1e-12) + 1e-9
    best, least = schedule, risk.total(schedule, pins)
    # As a first guess, the whole allowance buys a third of the conflicts.
    room = np.maximum(caps - start[weighted], allowance * np.maximum(start[weighted], 1))
    prices = max(least, 1e-3) / 3 / room
    per_turn, windows = max(least, 1e-3) / network.n_turns, windows_per_pass(network)
    allotted, progress = budget.left, 0.0
    for done in range(_PASSES):
        # Cooling keeps pace with the clock only when the passes would not fit in the time.
        elapsed = 1 - budget.left / allotted if allotted else 1.0
        progress = max(progress, done / _PASSES, (elapsed - 0.1) / 0.9)
        heat = _HEAT * per_turn * max(1 - progress / 0.9, 0)
        weights = 1e3 * only(MOVES)
        weights[weighted] = prices
        costs = network.costs(weights) + pins
        for _ in range(windows):
            if budget.over:
                return best
            schedule = exchange(network, schedule, costs.__getitem__, random, risk.handover, heat)
            totals = network.totals(schedule)
            within = (totals[weighted] <= caps).all() and totals[MOVES] <= start[MOVES]
            if within and (conflicts := risk.total(schedule, pins)) < least:
                best, least = schedule, conflicts
        prices = prices * np.exp(np.clip(0.3 * (totals[weighted] - caps) / room + 0.003, -0.2, 0.4))
        prices = np.clip(prices, 1e-6 / room, 1e4 * max(least, 1) / room)
    return best
