"""The compiled climb to better prices, for `lagrangian.py`."""

import numpy as np

from ..arrays import Flags, Floats
from .compiler import kernel
from .paths import Day, Flow, blurred_bound, fill_slope

_ENOUGH_GAIN = 1e-4  # Armijo's rule: a step must gain this share of what its slope promises
_SHORTEST_RETREAT = 0.1  # of a step that went too far
_NOISE = 1e-9  # a slope or a change of slope that is no more than rounding


@kernel
def climb_prices(
    day: Day, flow: Flow, prices: Floats, blur: float, steps: int, flat: float, memory: int, halt: Flags
) -> None:
    """Moves `prices` uphill by L-BFGS with backtracking. No toll falls below 0. Each try counts as a step."""
    n_prices, n_duties = len(prices), len(day.duty_turn)
    slope, trial, trial_slope, heading = np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices), np.zeros(n_prices)
    # The last steps, and how each bent the slope.
    moves, bends = np.zeros((memory, n_prices)), np.zeros((memory, n_prices))
    value = blurred_bound(day, flow, prices, blur)
    fill_slope(day, flow, blur, slope)
    remembered, stride = 0, blur  # `stride` is the step for each unit of slope, where nothing is remembered
    length = 1.0  # the share of the heading to try; less than 1 only while backtracking
    for _ in range(steps):
        if length == 1.0:
            steepness = _fill_heading(prices, slope, n_duties, moves, bends, remembered, stride, heading)
            if steepness < flat:
                return
        promised = 0.0
        for row in range(n_prices):
            moved = prices[row] + length * heading[row]
            trial[row] = moved if row < n_duties else max(moved, 0.0)
            promised += slope[row] * (trial[row] - prices[row])
        if halt[0] or (promised < _NOISE * blur and not remembered):
            return
        if promised < _NOISE * blur:  # what was remembered leads nowhere
            remembered, length = 0, 1.0
            continue
        gain = blurred_bound(day, flow, trial, blur) - value
        if not gain >= _ENOUGH_GAIN * promised:
            # Back to the top of a parabola through what is known.
            length *= max(promised / (promised - gain) / 2, _SHORTEST_RETREAT)
            continue

        fill_slope(day, flow, blur, trial_slope)
        slot, curvature, size = remembered % memory, 0.0, 0.0
        for row in range(n_prices):
            moves[slot, row] = trial[row] - prices[row]
            bends[slot, row] = slope[row] - trial_slope[row] if trial[row] != prices[row] else 0.0
            curvature += moves[slot, row] * bends[slot, row]
            size += bends[slot, row] ** 2
            prices[row], slope[row] = trial[row], trial_slope[row]
        value, length = value + gain, 1.0
        if curvature > _NOISE * promised:
            remembered, stride = remembered + 1, curvature / size
        else:  # the bound is straight here, so go further
            remembered, stride = 0, 2 * stride


@kernel
def _fill_heading(
    prices: Floats,
    slope: Floats,
    n_duties: int,
    moves: Floats,
    bends: Floats,
    remembered: int,
    stride: float,
    heading: Floats,
) -> float:
    """The two loops of L-BFGS, over the prices that are not held at 0. Returns the length of their slope."""
    memory, n_prices = moves.shape
    free, shares, curvatures = np.zeros(n_prices), np.zeros(memory), np.zeros(memory)
    steepness = 0.0
    for row in range(n_prices):
        free[row] = 1.0 if row < n_duties or prices[row] > 0 or slope[row] > 0 else 0.0
        heading[row] = free[row] * slope[row]
        steepness += heading[row] ** 2
    oldest = max(remembered - memory, 0)
    for step in range(remembered - 1, oldest - 1, -1):
        slot, along, curvature = step % memory, 0.0, 0.0
        for row in range(n_prices):
            along += moves[slot, row] * heading[row]
            curvature += moves[slot, row] * bends[slot, row]
        shares[slot], curvatures[slot] = along / curvature, curvature
        for row in range(n_prices):
            heading[row] -= free[row] * along / curvature * bends[slot, row]
    for row in range(n_prices):
        heading[row] *= stride
    for step in range(oldest, remembered):
        slot, along = step % memory, 0.0
        for row in range(n_prices):
            along += bends[slot, row] * heading[row]
        share = shares[slot] - along / curvatures[slot]
        for row in range(n_prices):
            heading[row] += free[row] * share * moves[slot, row]
    return steepness**0.5
