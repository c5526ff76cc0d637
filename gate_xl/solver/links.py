"""Transfers: the only costs that depend on two gates. A link joins where one turn deboards to where another boards.

Its tables are gates × gates, with a last row and column for having no gate, which NOWHERE reads.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

import numpy as np

from ..domain.distances import ANY_SECTOR, Distances, Route
from ..domain.problem import Problem
from .arrays import Flags, Floats, Ints
from .measures import GATE_COST, N_OBJECTIVES, WALKING
from .tariff import SideTable

_JUST_IN_TIME = 1e-9  # minutes


@dataclass(frozen=True, eq=False)
class Links:
    """A row for each transfer. Many share their tables."""

    arriving: Ints  # its two turns
    departing: Ints
    pax: Floats
    fine: Floats  # what it adds to gate cost if it is at risk
    minutes: Floats  # that it has
    walk_table: Ints
    need_table: Ints
    walks: Floats  # tables × gates × gates
    needs: Floats  # likewise: the minutes that it takes

    def __len__(self) -> int:
        return len(self.pax)

    def only(self, wanted: Flags | Ints) -> "Links":
        return replace(self, **{name: column[wanted] for name, column in vars(self).items() if column.ndim == 1})

    def weighed_by(self, weights: Floats) -> bool:
        return bool(len(self) and (weights[WALKING] or (weights[GATE_COST] and self.fine.any())))

    def figures(self, links: Ints, inward: Ints, outward: Ints) -> tuple[Floats, Floats]:
        """The walking and the gate cost of these links between these gates. The three are broadcast together."""
        walking = self.pax[links] * self.walks[self.walk_table[links], inward, outward]
        if not self.fine.any():
            return walking, np.zeros_like(walking)
        return walking, self.fine[links] * (self.needs[self.need_table[links], inward, outward] > self.minutes[links])

    def costs(self, weights: Floats, links: Ints, inward: Ints, outward: Ints) -> Floats:
        walking, gate_cost = self.figures(links, inward, outward)
        return weights[WALKING] * walking + weights[GATE_COST] * gate_cost

    def totals(self, ends: Ints) -> Floats:
        """Of each objective, given where each turn deboards and boards."""
        (inward, outward), totals = ends, np.zeros(N_OBJECTIVES)
        walking, gate_cost = self.figures(np.arange(len(self)), inward[self.arriving], outward[self.departing])
        totals[WALKING], totals[GATE_COST] = walking.sum(), gate_cost.sum()
        return totals

    def pulls(self, weights: Floats, ends: Ints, turns: Flags) -> tuple[Floats, Floats]:
        """Turns × gates: what the links of these `turns` would cost if one alone deboarded elsewhere, or boarded."""
        (inward, outward), gates = ends, np.arange(self.walks.shape[1])
        off, on = np.zeros((2, len(inward), len(gates)))
        own = np.flatnonzero(turns[self.arriving])[:, None]
        np.add.at(off, self.arriving[own[:, 0]], self.costs(weights, own, gates, outward[self.departing[own]]))
        own = np.flatnonzero(turns[self.departing])[:, None]
        np.add.at(on, self.departing[own[:, 0]], self.costs(weights, own, inward[self.arriving[own]], gates))
        return off, on

    def spread(self, weights: Floats) -> float:
        """About how much more all the links cost between any two gates than between their best."""
        if not self.weighed_by(weights):
            return 0.0
        walks, needs = (tables[:, :-1, :-1].reshape(len(tables), -1) for tables in (self.walks, self.needs))
        walking = self.pax @ (walks.mean(axis=1) - walks.min(axis=1))[self.walk_table]
        in_doubt = (needs.min(axis=1)[self.need_table] <= self.minutes) & (
            self.minutes < needs.max(axis=1)[self.need_table]
        )
        return float(weights[WALKING] * walking + weights[GATE_COST] * (self.fine @ in_doubt) / 2)

    def renumbered(self, turn_of: Ints, gates: list[int]) -> "Links":
        """For a network's own order of turns and gates, which then also sorts the links."""
        order = np.ix_([*gates, -1], [*gates, -1])
        walks, needs = (np.ascontiguousarray(tables[:, order[0], order[1]]) for tables in (self.walks, self.needs))
        links = replace(
            self, arriving=turn_of[self.arriving], departing=turn_of[self.departing], walks=walks, needs=needs
        )
        return links.only(np.lexsort((links.pax, links.departing, links.arriving)))

    def places(self) -> Ints:
        """For each gate, and for having none, the first that no link tells apart from it."""
        tables, seen = np.concatenate([self.walks, self.needs]), dict[bytes, int]()
        marks = (tables[:, gate].tobytes() + tables[:, :, gate].tobytes() for gate in range(tables.shape[1] - 1))
        return np.array([*(seen.setdefault(mark, gate) for gate, mark in enumerate(marks)), tables.shape[1] - 1])


def links_of(problem: Problem, arrivals: SideTable, departures: SideTable) -> Links:
    """With the turns and the gates in the problem's order."""
    turns, settings, distances, size = problem.turns, problem.settings, problem.distances, len(problem.gates) + 1
    walks: dict[bytes, int] = {}
    needs: dict[bytes, int] = {}

    @cache
    def listed(sectors: tuple[str, ...]) -> list[Floats]:
        return [_listed(distances, figures, sectors, size) for figures in (distances.walks, distances.times)]

    @cache
    def tables(off: int, on: int, sectors: tuple[str, ...]) -> tuple[int, int]:
        (walk, need), by_the_hall = listed(sectors), arrivals.walk[off, :, None] + departures.walk[on]
        walk = np.where(np.isnan(walk), by_the_hall * (1 - np.eye(size)), walk)
        walk[-1] = walk[:, -1] = max(distances.longest_walk, by_the_hall[-1, -1])
        usual = settings.minimum_connection + walk / settings.walking_speed + arrivals.ride[off, :, None]
        need = np.where(np.isnan(need), usual + departures.ride[on], need) * bool(settings.penalty_at_risk)
        need[-1] = need[:, -1] = 0
        return walks.setdefault(walk.tobytes(), len(walks)), needs.setdefault(need.tobytes(), len(needs))

    def row(arriving: int, departing: int, pax: float) -> tuple[float, ...]:
        first, second = turns[arriving], turns[departing]
        sectors = tuple(t.traits.get(c, "") for t, c in zip((first, second), distances.sector_columns, strict=True))
        own_tables = tables(arrivals.kind[arriving], departures.kind[departing], sectors)
        return arriving, departing, *own_tables, pax, second.departure - first.arrival + _JUST_IN_TIME

    rows = np.array([row(*transfer) for transfer in problem.transfers], float).reshape(-1, 6).T
    (arriving, departing, walk_table, need_table), (pax, minutes) = rows[:4].astype(np.int64), rows[4:]
    all_walks, all_needs = (np.frombuffer(b"".join(known)).reshape(-1, size, size) for known in (walks, needs))
    return Links(
        arriving, departing, pax, pax * settings.penalty_at_risk, minutes, walk_table, need_table, all_walks, all_needs
    )


def _listed(distances: Distances, figures: Mapping[Route, float], sectors: tuple[str, ...], size: int) -> Floats:
    """What Distances says for these sectors; not a number where it is silent. Each route overwrites the vaguer ones."""
    table, areas, ranked = np.full((size, size), np.nan), distances.areas, []
    for (start, end, *own), figure in figures.items():
        if own[0] in (ANY_SECTOR, sectors[0]) and own[1] in (ANY_SECTOR, sectors[1]):
            rank = -areas[start].level - areas[end].level, -own.count(ANY_SECTOR)
            ranked += [(*rank, True, figure, start, end), (*rank, False, figure, end, start)]
    gates = [sorted(area.gates) for area in areas]
    for between_gates, routes in groupby(sorted(ranked), key=lambda route: route[0] == 0):
        for *_, figure, start, end in routes:
            table[(gates[start][0], gates[end][0]) if between_gates else np.ix_(gates[start], gates[end])] = figure
    return table


def fold_in(links: Links, pinned: Ints, untowed: Flags, arriving: Floats, departing: Floats) -> Links:
    """A link depends on one gate only if one of its turns is pinned, or if it stays on board a turn that is not towed.
    This adds those to the two tariffs, and returns the rest. `pinned` is 2 × turns: its gates, or NOWHERE."""
    gates, (inward, outward) = np.arange(links.walks.shape[1]), pinned
    known_end, known_start = outward[links.departing] >= 0, inward[links.arriving] >= 0
    on_board = (links.arriving == links.departing) & untowed[links.arriving] & ~known_end
    known_start &= ~known_end

    def add(tariff: Floats, turns: Ints, wanted: Flags, starts: Ints, ends: Ints) -> None:
        own = np.flatnonzero(wanted)
        for objective, figures in zip((WALKING, GATE_COST), links.figures(own[:, None], starts, ends), strict=True):
            np.add.at(tariff[objective], turns[own], figures)

    add(arriving, links.arriving, known_end, gates, outward[links.departing[known_end], None])
    add(departing, links.departing, known_start, inward[links.arriving[known_start], None], gates)
    add(arriving, links.arriving, on_board, gates, gates)
    return links.only(~(known_end | known_start | on_board))
