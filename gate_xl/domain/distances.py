"""The Distances sheet: how far it is from one gate to another, and how long a connection takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import NamedTuple

ANY_SECTOR = ""


class Area(NamedTuple):
    """A gate, a pier or a terminal."""

    level: int  # 0, 1 or 2, in that order
    gates: frozenset[int]


class Route(NamedTuple):
    start: int  # positions in `areas`
    end: int
    arrival_sector: str = ANY_SECTOR
    departure_sector: str = ANY_SECTOR


@dataclass(frozen=True)
class Distances:
    """A route holds both ways, unless the reverse has its own. Walks and times are looked up each for itself."""

    areas: tuple[Area, ...] = ()
    walks: Mapping[Route, float] = field(default_factory=dict)
    times: Mapping[Route, float] = field(default_factory=dict)  # the whole minimum connection time
    sector_columns: tuple[str, str] = ("", "")  # of Flights: for the arrival, and for the departure

    @cached_property
    def longest_walk(self) -> float:
        return max(self.walks.values(), default=0.0)

    @cached_property
    def _areas_of(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for position, area in enumerate(self.areas):
            for gate in area.gates:
                found.setdefault(gate, []).append(position)
        return found

    def look_up(self, figures: Mapping[Route, float], gates: tuple[int, int], sectors: tuple[str, str]) -> float | None:
        """From the most specific route: by its places, then by its sectors. Among equals, the larger counts."""
        found = []
        starts, ends = (self._areas_of.get(gate, ()) if figures else () for gate in gates)
        for start, end, *own in product(starts, ends, {sectors[0], ANY_SECTOR}, {sectors[1], ANY_SECTOR}):
            forwards, backwards = figures.get(Route(start, end, *own)), figures.get(Route(end, start, *own))
            if (figure := backwards if forwards is None else forwards) is not None:
                vagueness = self.areas[start].level + self.areas[end].level
                found.append((-vagueness, -own.count(ANY_SECTOR), forwards is not None, figure))
        return max(found)[-1] if found else None
