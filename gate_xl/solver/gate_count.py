"""The flow model with the number of gates as a variable: each commodity's source has a whole number of units."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import pulp

from .arrays import Floats
from .flow import FlowModel, Terms
from .goal import Scope
from .network import Network

Range = Callable[[list[int]], tuple[int, int]]  # for some gates that are alike: the least and the most units


class Supply(NamedTuple):
    gates: list[int]  # by their positions in the problem
    units: Any  # the variable
    least: int


class Supplies:
    """A model in which the numbers of gates are variables."""

    lp: Any
    rows: list[Any]
    whole: list[Any]  # its whole-numbered variables
    idle: list[Any]  # and the others
    supplies: list[Supply]

    def minimise_units(self, prices: list[int]) -> None:
        """Sets the objective: a price for each supply's units above its least."""
        self.lp.setObjective(pulp.lpSum(p * (s.units - s.least) for p, s in zip(prices, self.supplies, strict=True)))

    def units(self, values: Floats) -> list[tuple[Supply, int]]:
        """How many units a solution takes from each supply."""
        place = {id(variable): index for index, variable in enumerate(self.whole)}
        return [(supply, round(values[place[id(supply.units)]])) for supply in self.supplies]

    @contextmanager
    def units_capped(self, most: int) -> Iterator[None]:
        """Allows only so many units above the least, meanwhile."""
        self.rows.append(pulp.lpSum(supply.units - supply.least for supply in self.supplies) <= most)
        yield
        self.rows.pop()


class GateCountModel(FlowModel, Supplies):
    def __init__(self, network: Network, scope: Scope, units: Range) -> None:
        self._range = units
        self.supplies = []  # one for each commodity
        super().__init__(network, scope)
        self.whole = [*self.choices, *(supply.units for supply in self.supplies)]

    def _source(self, name: str, gates: list[int]) -> tuple[Terms, int, int]:
        alike = [self.network.gates[gate] for gate in gates]
        least, most = self._range(alike)
        self.supplies.append(
            Supply(alike, self.lp.add_variable(f"gates_like_{name}", least, most, pulp.LpInteger), least)
        )
        return [(self.supplies[-1].units, -1)], 0, most

    def lines(self, values: Floats) -> Iterator[tuple[Supply, list[list[int]]]]:
        """Each commodity's stays, dealt out to as few gates as will hold them."""
        start, end = self.network.start, self.network.end
        for supply, line in zip(self.supplies, self._lines, strict=True):
            days: list[list[int]] = []
            for stay in self._stay[line.arcs[np.flatnonzero(values[line.arcs].round())]].tolist():
                free = next((day for day in days if end[day[-1]] <= start[stay]), None)
                if free is None:
                    days.append([stay])
                else:
                    free.append(stay)
            yield supply, days
