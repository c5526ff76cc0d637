"""Where else one turn can go: for each gate, who makes room and what that costs, or what forbids it."""

import math
import time
from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..domain.costs import objectives
from ..domain.plan import Placement, Plan, placement_of_turn
from ..domain.problem import BOARDING, PARKING, Problem, Triple, Turn
from ..domain.words import count, listing
from .delays import Delays
from .making_room import Apron, Moves, Room

_STEPS_FOR_LONG_CHAINS = 150  # for each gate: finds most chains of three, and keeps a crowded day's list quick
_RIVALS_NAMED = 3


@dataclass(frozen=True)
class Option:
    gate: int
    place: Placement = ()  # of the turn itself; empty if it cannot have the gate
    others: Moves = field(default_factory=dict)
    objectives: Triple = (0.0, 0.0, 0.0)  # the change in each
    conflicts: float = 0.0  # and in the expected conflicts
    cost: float = 0.0  # the objectives' change, weighted
    cheapest: bool = True  # proven, among the ways that move so few
    reason: str = ""  # why it cannot
    may_exist: bool = False  # a longer chain than the search could try

    @property
    def rank(self) -> tuple[object, ...]:
        """The best first."""
        return not self.place, not self.may_exist, len(self.others), round(self.cost, 9), self.conflicts, self.gate


class Ties(NamedTuple):
    """Why turns may not be moved."""

    pinned: Set[int]  # by a Fixed gate, or by what has happened
    by_hand: Set[int]


class Mover:
    """For one turn of a plan. In `problem`, aircraft on the ground know their held gates."""

    def __init__(self, problem: Problem, plan: Plan, position: int, ties: Ties, prices: Triple) -> None:
        turn, old = problem.turns[position], plan[position]
        self.position, self.turn, self.plan, self.ties = position, turn, plan, ties
        # One that is on the ground, and is to be towed to board, gets another boarding gate.
        self.boards_only = bool(turn.begun) and turn.departs and len(turn.begun) <= BOARDING and len(old) > 1
        if not self.boards_only:  # then the planner's word corrects where it is
            problem = _with_turn(problem, position, replace(turn, held=(), standing_at=None))
        self.problem, self.gate_now = problem, old[-1 if self.boards_only else 0] if old else None
        self.apron = Apron(problem, plan, (ties.pinned | ties.by_hand) - {position}, prices)
        self._delays = Delays(problem)

    def options(self) -> list[Option]:
        """Past the Time limit, no more long chains are looked for."""
        gates = (gate for gate in range(len(self.problem.gates)) if gate != self.gate_now)
        end = time.monotonic() + self.problem.settings.time_limit
        return sorted((self.option(gate, time.monotonic() > end) for gate in gates), key=lambda option: option.rank)

    def places(self, gate: int) -> list[Placement]:
        """A towed turn may stay at the gate throughout, or keep the stand that it parks on."""
        turn, old = self.problem.turns[self.position], self.plan[self.position]
        if self.boards_only:
            return [placement_of_turn(turn, (*old[:BOARDING], gate))]
        if len(old) > 1 and gate != old[PARKING] and turn.arrives and self.problem.may_tow(turn):
            return [(gate,), placement_of_turn(turn, (gate, old[PARKING], gate))]
        return [(gate,)]

    def option(self, gate: int, hurried: bool = False) -> Option:
        steps = 0 if hurried else _STEPS_FOR_LONG_CHAINS
        bars = {place: self.barred(place) for place in self.places(gate)}
        rooms = {p: self.apron.room_for(self.position, p, steps) for p in bars if not bars[p]}
        if not rooms:
            return Option(gate, reason=list(bars.values())[-1])
        found = [self.priced(gate, place, room) for place, room in rooms.items() if room.moves is not None]
        ruled_out = min(room.ruled_out for room in rooms.values())
        if found and len((best := min(found, key=lambda option: option.rank)).others) <= ruled_out + 1:
            return best
        return Option(gate, reason=self._in_the_way(list(rooms)[-1], ruled_out), may_exist=ruled_out < math.inf)

    def impossible(self, gate: int) -> Option:
        """Once it is proven that no chain of moves makes room."""
        return Option(gate, reason=self._in_the_way(list(filter(self.is_open, self.places(gate)))[-1], math.inf))

    def is_open(self, place: Placement) -> bool:
        """Whether only turns that may move are in the way."""
        return not self.barred(place) and not self.apron.rivals(self.position, place) & self.apron.settled

    def barred(self, place: Placement) -> str:
        """The rule that keeps the turn from this place, whatever the others do."""
        turn, board = self.problem.turns[self.position], self.apron.board
        if turn.fixed_gate is not None and place != (turn.fixed_gate,):
            return f"The Fixed gate of {turn.flight} is {self.problem.gates[turn.fixed_gate].name}."
        stays = self.apron.new_stays(self.position, place)
        return next((board.bar_text(stay, rule) for stay in stays for rule in board.bars(stay)), "")

    def priced(self, gate: int, place: Placement, room: Room) -> Option:
        moves = {self.position: place, **(room.moves or {})}
        change, cost = self.apron.change(moves)
        return Option(gate, place, room.moves or {}, change, self._more_conflicts(moves), cost, room.cheapest)

    def plan_with(self, option: Option) -> Plan:
        moves = {self.position: option.place, **option.others}
        return tuple(moves.get(position, place) for position, place in enumerate(self.plan))

    def problem_with(self, option: Option) -> Problem:
        """In which an aircraft that stood the night has done so at its new gate."""
        if self.boards_only or self.turn.standing_at is None:
            return self.problem
        return _with_turn(self.problem, self.position, replace(self.turn, held=(), standing_at=option.place[0]))

    @property
    def objectives(self) -> Triple:
        return objectives(self.problem, self.plan)

    def _more_conflicts(self, moves: Moves) -> float:
        """Only the gates that are left or taken need be simulated."""
        gates = {gate for position, place in moves.items() for gate in (*place, *self.plan[position])}
        before = tuple(place if gates.intersection(place) else () for place in self.plan)
        after = tuple(moves.get(position, place) for position, place in enumerate(before))
        return round(self._delays.conflicts(after) - self._delays.conflicts(before), 6)

    def _in_the_way(self, place: Placement, ruled_out: float) -> str:
        board, stays = self.apron.board, self.apron.new_stays(self.position, place)
        clashes = [(stay, *clash) for stay in stays for clash in board.clashes(stay)]
        for stay, rule, other in clashes:
            if why := self._why_settled(other.turn):
                return f"{board.clash_text(rule, *sorted((stay, other)))} {why}"
        rivals = list(dict.fromkeys(self.problem.turns[other.turn].flight for _, _, other in clashes))
        text = f"{listing(rivals, _RIVALS_NAMED)} {'is' if len(rivals) == 1 else 'are'} in the way"
        if ruled_out < math.inf:
            return f"{text}. Making room would move more than {count(int(ruled_out), 'turn')}, if it can be done."
        return f"{text}, and no moves make room without leaving a turn out."

    def _why_settled(self, position: int) -> str:
        turn = self.problem.turns[position]
        if turn.fixed_gate is not None:
            return f"That is the Fixed gate of {turn.flight}."
        if position in self.ties.pinned:
            return f"{turn.flight} is already there."
        return f"{turn.flight} is there by a hand edit: move it first." if position in self.ties.by_hand else ""


def _with_turn(problem: Problem, position: int, turn: Turn) -> Problem:
    return replace(problem, turns=(*problem.turns[:position], turn, *problem.turns[position + 1 :]))
