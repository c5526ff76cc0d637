"""The time that solving may take."""

import threading
import time
from collections.abc import Callable


class Budget:
    """A deadline that Ctrl-C can bring forward. It only ever cuts work short and never steers it,
    which is why a run that ends by proof repeats exactly."""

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

    def share(self, fraction: float) -> "Budget":
        """A budget for a part of the time that is left."""
        return Budget(self.left * fraction, self._stop, self._tick)
