"""Judges a plan against every rule. It shares no code with the solver, so it can catch its faults."""

from collections.abc import Iterator
from dataclasses import dataclass

from .plan import Plan, Stay, stays_by_gate
from .problem import Problem, Turn, parts_bound
from .words import count


@dataclass(frozen=True)
class Breach:
    rule: str
    stays: tuple[Stay, ...]
    text: str

    @property
    def turns(self) -> set[int]:
        return {stay.turn for stay in self.stays}


def _binds(column: str, turn: Turn, stay: Stay) -> bool:
    return any(part in stay.parts and part in turn.parts for part in parts_bound(column))


class Board:
    """A plan laid out by gate, which can say what stands in the way of one more stay."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem = problem
        self.lines = stays_by_gate(problem, plan)
        self._closures = [[c for c in problem.closures if c.gate == gate] for gate in range(len(self.lines))]
        self._neighbours: list[list[tuple[float, int, float]]] = [[] for _ in self.lines]
        for rule in problem.neighbours:
            self._neighbours[rule.gate].append((rule.from_span, rule.blocked_gate, rule.blocked_from_span))
            self._neighbours[rule.blocked_gate].append((rule.blocked_from_span, rule.gate, rule.from_span))

    def bars(self, stay: Stay) -> Iterator[str]:
        """The rules that keep this stay from its gate, whatever the other turns do."""
        turn, gate = self.problem.turns[stay.turn], self.problem.gates[stay.gate]
        if gate.size and turn.size and turn.size.span > gate.size.span:
            yield "Size"
        for column, values in gate.allowed.items():
            if turn.traits.get(column, "") not in values and _binds(column, turn, stay):
                yield f"Allowed {column}"
        if any(closure.start < stay.end and stay.start < closure.end for closure in self._closures[stay.gate]):
            yield "Closures"

    def rivals(self, stay: Stay) -> Iterator[Stay]:
        """Other aircraft less than a buffer away, at this gate or at a neighbour that blocks it."""
        yield from self._near(stay, stay.gate)
        for own_span, gate, their_span in self._neighbours[stay.gate]:
            if self._span(stay) >= own_span:
                yield from (other for other in self._near(stay, gate) if self._span(other) >= their_span)

    def takes(self, stay: Stay) -> bool:
        return not any(self.bars(stay)) and not any(self.rivals(stay))

    def _span(self, stay: Stay) -> float:
        size = self.problem.turns[stay.turn].size
        return size.span if size else 0.0

    def _near(self, stay: Stay, gate: int) -> Iterator[Stay]:
        buffer = self.problem.settings.buffer
        start, end = stay.start - buffer, stay.end + buffer
        return (o for o in self.lines[gate] if o.start < end and start < o.end and o.turn != stay.turn)

    def bar_text(self, stay: Stay, rule: str) -> str:
        problem = self.problem
        turn, gate = problem.turns[stay.turn], problem.gates[stay.gate]
        if rule == "Size" and turn.size and gate.size:
            return f"{turn.flight} (size {turn.size.label}) is too large for {gate.name} ({gate.size.label})."
        if rule == "Closures":
            shut = next(c for c in self._closures[stay.gate] if c.start < stay.end and stay.start < c.end)
            period = problem.clock.period(shut.start, shut.end) + (f" ({shut.reason})" if shut.reason else "")
            return f"{gate.name} is closed {period}, during the stay of {turn.flight}."
        column = rule.removeprefix("Allowed ")
        return f"{gate.name} does not take {turn.flight}: its {column} is not listed under {rule}."

    def _period(self, stay: Stay) -> str:
        turn, clock = self.problem.turns[stay.turn], self.problem.clock
        if not turn.arrives and stay.start == turn.arrival:
            return f"until {clock.text(stay.end)}"
        if not turn.departs and stay.end == turn.departure:
            return f"from {clock.text(stay.start)}"
        return clock.period(stay.start, stay.end)

    def clash_text(self, first: Stay, second: Stay) -> str:
        problem = self.problem
        one, other = (f"{problem.turns[stay.turn].flight} ({self._period(stay)})" for stay in (first, second))
        here, there = problem.gates[first.gate].name, problem.gates[second.gate].name
        apart = second.start - first.end
        how = "overlap" if apart < 0 else f"are {apart} min apart; the buffer is {problem.settings.buffer}"
        if first.gate == second.gate:
            return f"At {here}, {one} and {other} {how}."
        return f"{here} and {there} block each other, and {one} and {other} {how}."


def check_plan(problem: Problem, plan: Plan) -> list[Breach]:
    """Every broken rule. A turn without a gate breaks none, unless its gate was fixed."""
    board = Board(problem, plan)
    breaches = []
    for stay in (stay for line in board.lines for stay in line):
        breaches += [Breach(rule, (stay,), board.bar_text(stay, rule)) for rule in board.bars(stay)]
        for other in dict.fromkeys(board.rivals(stay)):
            if stay < other:
                rule = "Buffer" if stay.gate == other.gate else "Neighbours"
                breaches.append(Breach(rule, (stay, other), board.clash_text(stay, other)))
    for position, (turn, place) in enumerate(zip(problem.turns, plan, strict=True)):
        whole = (Stay(turn.arrival, turn.departure, position, place[0] if place else -1),)
        if turn.fixed_gate is not None and place != (turn.fixed_gate,):
            text = f"{turn.flight} is not at its Fixed gate, {problem.gates[turn.fixed_gate].name}."
            breaches.append(Breach("Fixed gate", whole, text))
        elif len(place) > 1 and not problem.may_tow(turn):
            stay_length = count(turn.departure - turn.arrival, "minute")
            text = f"{turn.flight} is towed, which Settings does not allow for a stay of {stay_length}."
            breaches.append(Breach("Towing", whole, text))
    return sorted(breaches, key=lambda breach: breach.stays)


def rules_covered(problem: Problem) -> list[str]:
    """The rules that a check of this problem has data for."""
    columns = dict.fromkeys(column for gate in problem.gates for column in gate.allowed)
    optional = {
        "size": any(gate.size for gate in problem.gates),
        **{f"Allowed {column}": True for column in columns},
        "closures": bool(problem.closures),
        "neighbours": bool(problem.neighbours),
        "fixed gates": any(turn.fixed_gate is not None for turn in problem.turns),
        "towing": problem.towing,
    }
    return [f"the {problem.settings.buffer} min buffer", *(rule for rule, used in optional.items() if used)]
