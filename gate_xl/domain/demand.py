"""How many aircraft are on the ground, by size, and how many gates are open to them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .clock import DAY
from .problem import Problem, Turn
from .sizes import class_name

ALL = "All"


class Peak(NamedTuple):
    aircraft: int
    start: int  # of the first spell at that level
    end: int


class Demand:
    """Minute by minute, over the plan's day or days. Sizes are those that the turns have, the largest first."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        movements = problem.movements
        self.start, self.end = (min(movements) - 1) // 60 * 60, (max(movements) // 60 + 1) * 60
        self.start = max(self.start, min(turn.arrival for turn in problem.turns) // 60 * 60)
        classes = {class_name(turn.size, problem.scale) if turn.size else ALL for turn in problem.turns}
        self.sizes = [name for name in (*reversed(problem.scale), ALL) if name in classes]
        self._turns = {
            name: [
                turn
                for turn in problem.turns
                if name == ALL or (turn.size and class_name(turn.size, problem.scale) == name)
            ]
            for name in (*self.sizes, ALL)
        }

    def _count(self, spells: list[tuple[int, int]]) -> NDArray[np.int64]:
        minutes = self.end - self.start
        starts, ends = np.clip(np.array(spells, int).reshape(-1, 2) - self.start, 0, minutes).T
        return np.cumsum(np.bincount(starts, minlength=minutes + 1) - np.bincount(ends, minlength=minutes + 1))[:-1]

    def on_ground(self, size: str = ALL, with_buffers: bool = False) -> NDArray[np.int64]:
        def leaves(turn: Turn) -> int:
            return turn.departure + (self.problem.buffer_after(turn) if with_buffers else 0)

        return self._count([(turn.arrival, leaves(turn)) for turn in self._turns[size]])

    def open_gates(self, size: str = ALL) -> NDArray[np.int64]:
        """Those that are large enough for some aircraft of this size, and not closed."""
        problem = self.problem
        smallest = min(turn.size.span if turn.size else 0.0 for turn in self._turns[size])
        gates = {number for number, gate in enumerate(problem.gates) if not gate.size or gate.size.span >= smallest}
        total = np.full(self.end - self.start, len(gates))
        for gate in gates & {closure.gate for closure in problem.closures}:
            total -= self._count([(c.start, c.end) for c in problem.closures if c.gate == gate]) > 0
        return total

    def peak(self, size: str = ALL, start: int | None = None, end: int | None = None) -> Peak:
        first = max((self.start if start is None else start) - self.start, 0)
        counts = self.on_ground(size)[first : None if end is None else end - self.start]
        begins = int(counts.argmax())
        lasts = int(np.append(counts[begins:] != counts[begins], True).argmax())
        return Peak(int(counts[begins]), self.start + first + begins, self.start + first + begins + lasts)

    def days(self) -> list[tuple[int, int]]:
        """From midnight to midnight: each day on which something moves."""
        clock = self.problem.clock
        moving = sorted({clock.wall(minute) // DAY for minute in self.problem.movements})
        return [(clock.elapsed(day * DAY), clock.elapsed((day + 1) * DAY)) for day in moving]
