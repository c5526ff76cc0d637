"""Finds the fewest turns that must move so that one turn can have a given place.

Only a turn that is in somebody's way need move. So the search follows those chains: first with no further turn
allowed, then with one, and so on. The first count that works is therefore proven. No turn loses its gate.
"""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from ..domain.checker import Board
from ..domain.costs import Changes
from ..domain.plan import Placement, Plan, Stay, placement, placement_of_turn, stays_of, tows
from ..domain.problem import BOARDING, DEBOARDING, Problem, Triple
from .side_costs import side_costs

ALWAYS_PROVEN = 2  # so many other turns are searched in full, however long that takes
_STEPS_TO_IMPROVE = 400  # once the count is known, on looking for a cheaper way; nearly always enough to try them all
_SHAPES = ((0, 0, 0), (0, 1, 1), (0, 0, 1), (0, 1, 2))  # of a stay: which parts share a gate

Cost = tuple[int, int, float]  # imminent turns moved, new tows of aircraft on the ground, then the weighted objectives
Moves = dict[int, Placement]  # by turn


class _Spot(NamedTuple):
    """A gate for one piece of a stay."""

    cost: float
    stay: Stay
    rivals: frozenset[int]  # the turns that are in its way in the plan as it is


_Piece = list[_Spot]  # the cheapest first


class Room(NamedTuple):
    moves: Moves | None  # of the other turns; None if no way was found
    ruled_out: float  # no way moves this many or fewer; infinite if there is none at all
    cheapest: bool = True  # whether every way with that count was tried


class _OutOfSteps(Exception):
    pass


@dataclass
class _Attempt:
    """The search for one place, and one count."""

    steps: float  # that are left
    best: tuple[Cost, list[Stay]] | None = None
    wanted_more: bool = False  # whether the count kept it from trying anything
    chosen: list[Stay] = field(default_factory=list)


class Apron:
    """The plan as it is. `settled` turns may not move. `prices` weigh the objectives."""

    def __init__(self, problem: Problem, plan: Plan, settled: Set[int], prices: Triple) -> None:
        self.problem, self.plan, self.settled, self.prices = problem, plan, settled, prices
        self.board, self._new = Board(problem, plan), Board(problem)
        self._side_costs = side_costs(problem, plan, prices)
        self._changes = Changes(problem, plan)
        self._pieces: dict[tuple[int, tuple[int, ...]], _Piece] = {}
        self._shapes: dict[int, list[tuple[Cost, list[_Piece]]]] = {}

    def change(self, moves: Moves) -> tuple[Triple, float]:
        """In each objective, and weighted."""
        change = self._changes.by(moves)
        return change, sum(price * figure for price, figure in zip(self.prices, change, strict=True))

    def new_stays(self, position: int, place: Placement) -> list[Stay]:
        """Those that the turn does not have already. Whatever is wrong with the others was so before."""
        begun, old = len(self.problem.turns[position].begun), stays_of(self.problem, position, self.plan[position])
        return [stay for stay in stays_of(self.problem, position, place) if not _has_happened(stay, begun, old)]

    def rivals(self, position: int, place: Placement) -> set[int]:
        return {other.turn for stay in self.new_stays(position, place) for other in self.board.rivals(stay)}

    def room_for(self, position: int, place: Placement, steps: int) -> Room:
        """Counts above ALWAYS_PROVEN get so many `steps`."""
        stays, rivals = stays_of(self.problem, position, place), self.rivals(position, place)
        if rivals & self.settled:
            return Room(None, math.inf)
        left = float(steps)
        for count in range(len(rivals), len(self.plan)):
            attempt, finished = _Attempt(math.inf if count <= ALWAYS_PROVEN else left, chosen=list(stays)), True
            self._new.lines = [[] for _ in self.problem.gates]
            for stay in stays:
                self._new.lines[stay.gate].append(stay)
            try:
                self._search(attempt, [], sorted(rivals), {position, *rivals}, count - len(rivals), (0, 0, 0.0))
            except _OutOfSteps:
                finished = False
            if attempt.best:
                return Room(_moves_of(attempt.best[1][len(stays) :]), count - 1, finished)
            if not finished or not attempt.wanted_more:
                return Room(None, math.inf if finished else count - 1)
            left = min(left, attempt.steps)
        return Room(None, math.inf)

    def _search(
        self, attempt: _Attempt, pieces: list[_Piece], turns: list[int], moved: set[int], spare: int, cost: Cost
    ) -> None:
        """`turns` have yet to be cut into pieces, and `pieces` to get a gate. `spare` more turns may be moved."""
        attempt.steps -= 1
        if attempt.steps < 0:
            raise _OutOfSteps
        if turns:
            for extra, more in self._shapes_of(turns[0]):
                self._search(attempt, [*pieces, *more], turns[1:], moved, spare, _plus(cost, extra))
            return
        if not pieces:
            if not attempt.best:
                attempt.steps = _STEPS_TO_IMPROVE
            if self.problem.transfers:  # the spots' costs are only a guide where both of a transfer's turns move
                cost = *cost[:2], self.change(_moves_of(attempt.chosen))[1]
            attempt.best = min(filter(None, (attempt.best, (cost, list(attempt.chosen)))))
            return
        # The hardest first: one that has no free gate must use up some of `spare`, or ends this branch.
        free = [next((s for s in piece if s.rivals <= moved and self._fits(s.stay)), None) for piece in pieces]
        piece = pieces[hardest := next((index for index, spot in enumerate(free) if spot is None), 0)]
        rest = pieces[:hardest] + pieces[hardest + 1 :]
        least = sum(spot.cost for index, spot in enumerate(free) if spot and index != hardest)
        for spot in self._open(attempt, piece, moved, spare):
            total = _plus(cost, (0, 0, spot.cost))
            if (
                attempt.best
                and not spare
                and not self.problem.transfers
                and _plus(total, (0, 0, least)) >= attempt.best[0]
            ):
                return
            rivals = spot.rivals - moved
            attempt.chosen.append(spot.stay)
            self._new.lines[spot.stay.gate].append(spot.stay)
            self._search(attempt, rest, sorted(rivals), moved | rivals, spare - len(rivals), total)
            self._new.lines[attempt.chosen.pop().gate].pop()

    def _open(self, attempt: _Attempt, piece: _Piece, moved: set[int], spare: int) -> Iterator[_Spot]:
        for spot in piece:
            if len(spot.rivals) > spare and len(spot.rivals - moved) > spare:
                attempt.wanted_more = True
            elif self._fits(spot.stay):
                yield spot

    def _fits(self, stay: Stay) -> bool:
        """Among the new stays. Two pieces in a row at one gate would be one piece, which another shape has."""
        own = (one.parts for one in self._new.lines[stay.gate] if one.turn == stay.turn)
        joins = any(parts[-1] + 1 == stay.parts[0] or stay.parts[-1] + 1 == parts[0] for parts in own)
        return not joins and not any(self._new.clashes(stay))

    def _shapes_of(self, position: int) -> list[tuple[Cost, list[_Piece]]]:
        """Each way to cut the turn's stay by tows, with what that costs beyond its gates."""
        if position not in self._shapes:
            problem, turn, old = self.problem, self.problem.turns[position], self.plan[position]
            shapes = {placement_of_turn(turn, shape) for shape in _SHAPES} if problem.may_tow(turn) else {(0,)}
            cuts = sorted({tuple(stay.parts for stay in stays_of(problem, position, shape)) for shape in shapes})
            a_tow, was = self.prices[-1] * problem.settings.tow_penalty, self._cost_now(position)
            found = []
            for cut in cuts:
                new_tows = max(len(cut) - 1 - tows(old), 0) if turn.held else 0
                cost = int(problem.is_imminent(turn)), new_tows, (len(cut) - 1) * a_tow - was
                found.append((cost, [self._piece(position, parts) for parts in cut]))
            self._shapes[position] = sorted((one for one in found if all(one[1])), key=lambda o: o[0])
        return self._shapes[position]

    def _cost_now(self, position: int) -> float:
        (arriving, departing), old = self._side_costs, self.plan[position]
        towing = self.prices[-1] * self.problem.settings.tow_penalty * tows(old)
        return float(arriving[position, old[0]] + departing[position, old[-1]] + towing)

    def _piece(self, position: int, parts: tuple[int, ...]) -> _Piece:
        if (position, parts) not in self._pieces:
            turn, times = self.problem.turns[position], self.problem.part_times(self.problem.turns[position])
            whole = Stay(times[parts[0]], times[parts[-1] + 1], position, -1, parts)
            held = {gate for part, gate in enumerate(turn.begun) if part in parts}
            old, costs, spots = stays_of(self.problem, position, self.plan[position]), self._costs(whole), []
            for gate in held if len(held) == 1 else () if held else self.board.takers(whole):
                stay = whole._replace(gate=gate)
                if held and _has_happened(stay, len(turn.begun), old):
                    spots.append(_Spot(costs[gate], stay, frozenset()))
                elif not any(self.board.bars(stay) if held else self.board.passing_bars(stay)):
                    rivals = frozenset(clash.other.turn for clash in self.board.clashes(stay))
                    spots += [] if rivals & self.settled else [_Spot(costs[gate], stay, rivals)]
            self._pieces[position, parts] = sorted(spots, key=lambda spot: spot[:2])
        return self._pieces[position, parts]

    def _costs(self, stay: Stay) -> list[float]:
        """By gate."""
        arriving, departing = (side[stay.turn] for side in self._side_costs)
        costs: list[float] = (arriving * (DEBOARDING in stay.parts) + departing * (BOARDING in stay.parts)).tolist()
        return costs


def _has_happened(stay: Stay, parts_begun: int, old: Sequence[Stay]) -> bool:
    """Whether the aircraft is there already, and stays no longer than it was to."""
    within = (one.gate == stay.gate and one.start == stay.start and stay.end <= one.end for one in old)
    return stay.parts[0] < parts_begun and any(within)


def _plus(one: Cost, other: Cost) -> Cost:
    return one[0] + other[0], one[1] + other[1], one[2] + other[2]


def _moves_of(stays: Sequence[Stay]) -> Moves:
    gates = {(stay.turn, part): stay.gate for stay in stays for part in stay.parts}
    return {turn: placement([gates[turn, part] for part in range(BOARDING + 1)]) for turn, _ in sorted(gates)}
