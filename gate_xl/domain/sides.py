"""What a gate is to one side of a turn: a bridge or a bus, a walk and a ride. A side is DEBOARDING or BOARDING."""

from collections.abc import Iterator
from typing import NamedTuple

from .plan import Placement, Plan
from .problem import ANY_TERMINAL, DEBOARDING, Gate, Problem, Turn, parts_bound

REMOTE, TERMINAL = "Remote", "Terminal"


class Side(NamedTuple):
    turn: Turn
    side: int
    gate: Gate

    @property
    def pax(self) -> float:
        return self.turn.pax(self.side)

    @property
    def why_bused(self) -> str:
        """The Gates column that sends its passengers by bus; empty if they use the bridge."""
        turn, side, gate = self
        if gate.remote:
            return REMOTE
        for column, values in gate.bridge_for.items():
            if side in parts_bound(column) and turn.traits.get(column, "") not in values:
                return f"Bridge for {column}"
        terminal = turn.terminal(side)
        joined = not gate.terminals or terminal in (ANY_TERMINAL, *gate.terminals, *gate.walks)
        return "" if joined else TERMINAL

    @property
    def bused(self) -> bool:
        return bool(self.why_bused)

    @property
    def walk(self) -> float:
        turn, side, gate = self
        return gate.walks.get(turn.terminal(side), gate.arrival_walk if side == DEBOARDING else gate.departure_walk)

    @property
    def ride(self) -> float:
        """Minutes on the bus."""
        rides = self.gate.rides
        return rides.get(self.turn.terminal(self.side), rides.get(ANY_TERMINAL, 0.0)) if rides and self.bused else 0.0

    @property
    def taxi(self) -> float:
        """With the ride."""
        return (self.gate.taxi_in if self.side == DEBOARDING else self.gate.taxi_out) + self.ride


def gate_of(place: Placement, side: int) -> int:
    return place[0 if side == DEBOARDING else -1]


def sides_of(problem: Problem, turn: Turn, place: Placement) -> list[Side]:
    """Those that it has, each at its gate."""
    return [Side(turn, side, problem.gates[gate_of(place, side)]) for side in turn.sides if place]


def every_side(problem: Problem, plan: Plan) -> Iterator[Side]:
    for turn, place in zip(problem.turns, plan, strict=True):
        yield from sides_of(problem, turn, place)


def bused_sides(problem: Problem, turn: Turn, place: Placement) -> str:
    """'arrival', 'departure', 'both', or empty."""
    sides = [one.side for one in sides_of(problem, turn, place) if one.bused]
    return "both" if len(sides) > 1 else "" if not sides else "arrival" if sides == [DEBOARDING] else "departure"


def bridge_columns(problem: Problem) -> list[str]:
    """The Flights columns that some Bridge for column is about."""
    return sorted({column for gate in problem.gates for column in gate.bridge_for})


def side_kind(turn: Turn, side: int, columns: list[str]) -> tuple[str, ...]:
    """The same for all sides that every gate treats alike. `columns` are the `bridge_columns`."""
    return turn.terminal(side), *(turn.traits.get(column, "") for column in columns if side in parts_bound(column))
