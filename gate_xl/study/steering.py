"""Steers the price of each objective, so that the cheapest plan at those prices lies just inside the caps.

This is the box-step method. Every plan that has been met says how little the prices could be worth. The next prices
are those that look best by all of them, within a box round the present ones.
"""

from itertools import product

import numpy as np

from ..solver.arrays import Floats

_AIM = 0.85  # the share of the allowance that is aimed at, so that plans a little off the mark still keep the caps
_COMMON_STEP = 3.0  # the factor on all prices at once; it shrinks each time that it turns back
_TILT = 0.06  # how far one price may go against the others. Objectives trade steeply: this moves one by about 1%.
_TILT_KEPT = 0.7  # from one step to the next
_GRID = (0.0, -0.5, 0.5, -1.0, 1.0)  # the shares of that which are tried


class Steering:
    """`now` is by objective. `start` has the totals of the plan that the allowance is counted from."""

    def __init__(self, first: Floats, start: Floats, caps: Floats, count: float) -> None:
        self.now, self._aims = first, start + _AIM * (caps - start)
        self._met = [(count, start)]
        self._step, self._tilt = _COMMON_STEP, _TILT
        self._was_over: bool | None = None

    def learn(self, count: float, totals: Floats) -> None:
        """Of the cheapest plan at the present prices: the `count` that they are in units of, and its objectives."""
        self._met.append((count, totals))
        over = bool(self.now @ (totals - self._aims) > 0)
        if self._was_over is not None and over != self._was_over:
            self._step **= 0.5
        self._was_over = over
        self.now = self._tilted(self.now * (self._step if over else 1 / self._step))
        self._tilt *= _TILT_KEPT

    def _tilted(self, centre: Floats) -> Floats:
        counts, totals = map(np.array, zip(*self._met, strict=True))
        tried = centre * (1 + self._tilt * np.array(list(product(_GRID, repeat=len(centre)))))
        best: Floats = tried[(counts + tried @ (totals - self._aims).T).min(axis=1).argmax()]
        return best
