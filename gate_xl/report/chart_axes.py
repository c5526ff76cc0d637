"""Round limits and steps for the axes of charts."""

import math

_MOST_STEPS = 4  # between the figures, so that long labels do not touch


def round_scale(low: float, high: float, whole: bool = False) -> tuple[float, tuple[float, float]]:
    """The step between labels, and limits that take in both figures. `whole` keeps the step at 1 or more."""
    spread = high - low or max(abs(high) / 50, 1.0)
    power = 10.0 ** math.floor(math.log10(spread / _MOST_STEPS))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor * _MOST_STEPS >= spread)
    step = max(step, 1.0) if whole else step
    first = math.floor(low / step)
    return step, (round(first * step, 9), round(max(math.ceil(high / step), first + 1) * step, 9))
