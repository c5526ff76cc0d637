"""Where a plan lets a turn down without breaking a rule: a bus, or a preference that is not met; and why."""

from typing import NamedTuple

from .checker import Board
from .obstacles import obstacles
from .plan import Placement, Plan, Stay, stays_of
from .problem import DEBOARDING, Preference, Problem, Turn
from .sides import REMOTE, TERMINAL, Side, bridge_columns, gate_of, side_kind, sides_of
from .words import listing


class Granted(NamedTuple):
    met: int  # turns that have all their preferences
    of: int  # that have any


def unmet(problem: Problem, turn: Turn, place: Placement) -> list[tuple[Preference, int]]:
    """Each with the side that it is not met for."""
    wishes = [wish for wish in problem.preferences_of(turn) if wish.penalty]
    return [
        (wish, side)
        for wish in wishes
        for side in turn.sides or (DEBOARDING,)
        if not wish.is_met(gate_of(place, side) if place else None)
    ]


def granted(problem: Problem, plan: Plan) -> Granted:
    wishful = [pair for pair in zip(problem.turns, plan, strict=True) if unmet(problem, pair[0], ())]
    return Granted(sum(not unmet(problem, turn, place) for turn, place in wishful), len(wishful))


class Letdowns:
    """The notes on a plan's placed turns."""

    def __init__(self, board: Board, plan: Plan) -> None:
        self._board, self._problem, self._plan = board, board.problem, plan
        self._columns = bridge_columns(self._problem)
        self._bridges: dict[object, list[int]] = {}

    def note(self, position: int) -> str:
        return " ".join(filter(None, (self._bus(position), self._preference(position))))

    def _stay(self, position: int, side: int) -> Stay:
        return stays_of(self._problem, position, self._plan[position])[0 if side == DEBOARDING else -1]

    def _bridges_for(self, turn: Turn, side: int) -> list[int]:
        if (kind := (side, side_kind(turn, side, self._columns))) not in self._bridges:
            gates = enumerate(self._problem.gates)
            self._bridges[kind] = [n for n, gate in gates if not (gate.parking_only or Side(turn, side, gate).bused)]
        return self._bridges[kind]

    def _bus(self, position: int) -> str:
        problem, turn = self._problem, self._problem.turns[position]
        sides = sides_of(problem, turn, self._plan[position])
        if not (bused := [one for one in sides if one.bused]):
            return ""
        stay = self._stay(position, bused[0].side)
        # A gate is better only if it has a bridge for every side of that stay.
        each = [self._bridges_for(turn, one.side) for one in sides if one.side in stay.parts]
        better = sorted(set(each[0]).intersection(*each))
        if not problem.has_terminals:
            return "Remote. " + obstacles(self._board, stay, better, "contact gate") if better else ""
        why = " ".join(dict.fromkeys(_why_bused(one, len(bused) < len(sides)) for one in bused))
        if better:
            return f"{why} {obstacles(self._board, stay, better, 'bridge gate')}"
        if not all(each):
            return f"{why} No bridge serves {'it' if not any(each) else 'its ' + _side_name(sides[bool(each[0])])}."
        either = sorted({*each[0], *each[-1]})
        neither = f" {obstacles(self._board, stay, either, 'bridge gate')}" if len(bused) > 1 else ""
        return f"{why} No one bridge serves both its arrival and its departure.{neither}"

    def _preference(self, position: int) -> str:
        problem = self._problem
        if not (missed := unmet(problem, problem.turns[position], self._plan[position])):
            return ""
        wish, side = min(missed, key=lambda miss: (-miss[0].penalty, miss[0].about))
        gates = (
            [n for n, gate in enumerate(problem.gates) if wish.is_met(n) and not gate.parking_only]
            if wish.avoid
            else sorted(wish.gates)
        )
        text = (
            f"At a gate that {wish.about} should avoid." if wish.avoid else f"Not at a gate that {wish.about} prefers."
        )
        noun = "other gate" if wish.avoid else "preferred gate"
        return f"{text} {obstacles(self._board, self._stay(position, side), gates, noun)}".strip()


def _side_name(one: Side) -> str:
    return "arrival" if one.side == DEBOARDING else "departure"


def _why_bused(one: Side, only_this_side: bool) -> str:
    start, rule = f"{_side_name(one).capitalize()} by bus" if only_this_side else "By bus", one.why_bused
    if rule == REMOTE:
        return f"{start}: {one.gate.name} is remote."
    if rule == TERMINAL:
        joined, own = listing(sorted(one.gate.terminals)), one.turn.terminal(one.side)
        return f"{start}: {one.gate.name} joins terminal {joined}, not {own}."
    return f"{start}: {one.gate.name} does not list it under {rule}."
