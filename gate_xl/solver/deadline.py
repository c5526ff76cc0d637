"""The moment by which some solving must end."""

import threading
import time
from collections.abc import Callable


class Deadline:
    """Ctrl-C brings it forward. Work is counted in steps and a deadline only cuts it short, so a run that meets
    none repeats exactly.

    Only the calling thread may look at it: each look calls `tick`, which may talk to Excel.
    """

    def __init__(
        self, seconds: float, stop: threading.Event | None = None, tick: Callable[[], None] = lambda: None
    ) -> None:
        self._end = time.monotonic() + seconds
        self._stop = stop or threading.Event()
        self._tick = tick

    @property
    def left(self) -> float:
        self._tick()
        return 0.0 if self.interrupted else max(self._end - time.monotonic(), 0.0)

    @property
    def over(self) -> bool:
        return self.left <= 0

    @property
    def interrupted(self) -> bool:
        return self._stop.is_set()

    def share(self, fraction: float) -> "Deadline":
        """The deadline for a part of the time that is left."""
        return Deadline(self.left * fraction, self._stop, self._tick)

    def less(self, seconds: float) -> "Deadline":
        """The deadline that keeps these seconds in hand."""
        return Deadline(self.left - seconds, self._stop, self._tick)
