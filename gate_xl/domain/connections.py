"""What a plan means for transfer passengers: how far each group walks, and whether it has the time."""

from functools import cache
from typing import NamedTuple

from .plan import Placement, Plan
from .problem import BOARDING, DEBOARDING, Problem, Transfer
from .sides import Side, bridge_columns, side_kind

JUST_IN_TIME = 1e-9  # minutes; a connection that is short by less is so by rounding

_Kind = tuple[str, int]  # of a side: its sector, and a turn that every gate treats like its own


class Connection(NamedTuple):
    transfer: Transfer
    walk: float
    spare: float | None  # minutes; None if one of its turns has no gate

    @property
    def at_risk(self) -> bool:
        return self.spare is not None and self.spare < -JUST_IN_TIME


class Connections:
    """Remembers each way between two gates, as many plans share it."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._way = problem, cache(self._work_out)
        self._arrivals, self._departures = (self._kinds(side) for side in (DEBOARDING, BOARDING))

    def _kinds(self, side: int) -> list[_Kind]:
        problem, examples = self._problem, dict[object, int]()
        columns, sector = bridge_columns(problem), problem.distances.sector_columns[side != DEBOARDING]
        return [
            (turn.traits.get(sector, ""), examples.setdefault(side_kind(turn, side, columns), position))
            for position, turn in enumerate(problem.turns if problem.transfers else ())
        ]

    def _work_out(self, arrival: _Kind, departure: _Kind, gates: tuple[int, int] | None) -> tuple[float, float | None]:
        """The walk, and the time that the connection needs."""
        problem, distances, settings = self._problem, self._problem.distances, self._problem.settings
        arriving, departing = problem.turns[arrival[1]], problem.turns[departure[1]]
        if gates is None:
            inward = max(Side(arriving, DEBOARDING, gate).walk for gate in problem.gates)
            outward = max(Side(departing, BOARDING, gate).walk for gate in problem.gates)
            return max(distances.longest_walk, inward + outward), None
        off, on = (
            Side(arriving, DEBOARDING, problem.gates[gates[0]]),
            Side(departing, BOARDING, problem.gates[gates[1]]),
        )
        walk, time = (
            distances.look_up(one, gates, (arrival[0], departure[0])) for one in (distances.walks, distances.times)
        )
        if walk is None:
            walk = 0.0 if gates[0] == gates[1] else off.walk + on.walk
        if time is None:
            time = settings.minimum_connection + walk / settings.walking_speed + off.ride + on.ride
        return walk, time

    def between(self, transfer: Transfer, gates: tuple[int, int] | None) -> Connection:
        """If its passengers get off at the first of these gates, and on at the second."""
        walk, needed = self._way(self._arrivals[transfer.arriving], self._departures[transfer.departing], gates)
        turns = self._problem.turns
        given = turns[transfer.departing].departure - turns[transfer.arriving].arrival
        return Connection(transfer, walk, None if needed is None else given - needed)

    def one(self, transfer: Transfer, first: Placement, second: Placement) -> Connection:
        return self.between(transfer, (first[0], second[-1]) if first and second else None)

    def of(self, plan: Plan) -> list[Connection]:
        return [self.one(one, plan[one.arriving], plan[one.departing]) for one in self._problem.transfers]
