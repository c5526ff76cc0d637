"""Judges a plan against every rule. It shares no code with the solver, so it can catch its faults."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import NamedTuple

from .plan import Plan, Stay, stays_by_gate
from .problem import PARKING, Lane, Problem, parts_bound
from .words import count, listing


@dataclass(frozen=True)
class Breach:
    rule: str
    stays: tuple[Stay, ...]
    text: str

    @property
    def turns(self) -> set[int]:
        return {stay.turn for stay in self.stays}


class Clash(NamedTuple):
    rule: str  # Buffer, Neighbours or Lanes
    other: Stay


class _Move(NamedTuple):
    minute: int
    what: str


class Board:
    """A plan laid out by gate, which can say what stands in the way of one more stay."""

    def __init__(self, problem: Problem, plan: Plan | None = None) -> None:
        self.problem = problem
        self.lines = stays_by_gate(problem, plan or ())
        self._closures = [[c for c in problem.closures if c.gate == gate] for gate in range(len(self.lines))]
        self._lanes = [[lane for lane in problem.lanes if gate in lane.gates] for gate in range(len(self.lines))]
        self._buffers = list(map(problem.buffer_after, problem.turns))
        self._neighbours: list[list[tuple[float, int, float]]] = [[] for _ in self.lines]
        self._ruled = sorted({column for gate in problem.gates for column in (*gate.allowed, *gate.barred)})
        self._takers: dict[object, list[int]] = {}
        for rule in problem.neighbours:
            self._neighbours[rule.gate].append((rule.from_span, rule.blocked_gate, rule.blocked_from_span))
            self._neighbours[rule.blocked_gate].append((rule.blocked_from_span, rule.gate, rule.from_span))

    def bars(self, stay: Stay) -> Iterator[str]:
        """The rules that keep this stay from its gate, whatever the other turns do."""
        yield from self.lasting_bars(stay)
        yield from self.passing_bars(stay)

    def passing_bars(self, stay: Stay) -> Iterator[str]:
        """Those of `bars` that depend on its times."""
        if any(closure.start < stay.end and stay.start < closure.end for closure in self._closures[stay.gate]):
            yield "Closures"
        between_two_tows = stay.parts == (PARKING,) and not stay.loose
        if between_two_tows and stay.end - stay.start < self.problem.settings.shortest_parking:
            yield "Shortest parking"

    def lasting_bars(self, stay: Stay) -> Iterator[str]:
        """Those of `bars` that hold at any time."""
        turn, gate = self.problem.turns[stay.turn], self.problem.gates[stay.gate]
        if gate.size and turn.size and turn.size.span > gate.size.span:
            yield "Size"
        if gate.parking_only and not stay.parked(turn):
            yield "Parking only"

        def binds(column: str) -> bool:
            parts = [part for part in parts_bound(column) if part in turn.parts]
            return any(gate.parking_only or part in stay.parts for part in parts)

        for column, values in gate.allowed.items():
            if turn.traits.get(column, "") not in values and binds(column):
                yield f"Allowed {column}"
        for column, values in gate.barred.items():
            if turn.traits.get(column, "") in values and binds(column):
                yield f"Barred {column}"

    def takers(self, stay: Stay) -> list[int]:
        """The gates that have no `lasting_bars` to this stay."""
        turn = self.problem.turns[stay.turn]
        kind = turn.size, turn.parts, stay.parts, *(turn.traits.get(column) for column in self._ruled)
        if kind not in self._takers:
            gates = range(len(self.lines))
            self._takers[kind] = [gate for gate in gates if not any(self.lasting_bars(stay._replace(gate=gate)))]
        return self._takers[kind]

    def clashes(self, stay: Stay) -> Iterator[Clash]:
        """Other aircraft that are too close: at this gate, at a neighbour that blocks it, or in its lane."""
        yield from (Clash("Buffer", other) for other in self._near(stay, stay.gate))
        for own_span, gate, their_span in self._neighbours[stay.gate]:
            if self._span(stay) >= own_span:
                yield from (Clash("Neighbours", o) for o in self._near(stay, gate) if self._span(o) >= their_span)
        for lane in self._lanes[stay.gate]:
            start, end = stay.start - lane.apart, stay.end + lane.apart
            near = (o for gate in sorted(lane.gates) for o in self.lines[gate] if o.start < end and start < o.end)
            yield from (Clash("Lanes", o) for o in near if o.turn != stay.turn and self._meeting(lane, stay, o))

    def rivals(self, stay: Stay) -> Iterator[Stay]:
        return (clash.other for clash in self.clashes(stay))

    def takes(self, stay: Stay) -> bool:
        return not any(self.bars(stay)) and not any(self.clashes(stay))

    def _span(self, stay: Stay) -> float:
        size = self.problem.turns[stay.turn].size
        return size.span if size else 0.0

    def _near(self, stay: Stay, gate: int) -> Iterator[Stay]:
        free, buffers = stay.end + self._buffers[stay.turn], self._buffers
        return (
            other
            for other in self.lines[gate]
            if other.start < free and stay.start < other.end + buffers[other.turn] and other.turn != stay.turn
        )

    def _moves(self, stay: Stay, lane: Lane) -> Iterator[_Move]:
        turn = self.problem.turns[stay.turn]
        towed_in, towed_away = stay.start > turn.arrival, stay.end < turn.departure
        if (towed_in or turn.arrives) and not lane.departures_only:
            yield _Move(stay.start, "is towed to" if towed_in else "arrives at")
        if towed_away or turn.departs:
            yield _Move(stay.end, "is towed from" if towed_away else "leaves")

    def _meeting(self, lane: Lane, first: Stay, second: Stay) -> tuple[_Move, _Move] | None:
        pairs = ((one, other) for one in self._moves(first, lane) for other in self._moves(second, lane))
        return next((pair for pair in pairs if abs(pair[0].minute - pair[1].minute) < lane.apart), None)

    def bar_text(self, stay: Stay, rule: str) -> str:
        problem = self.problem
        turn, gate = problem.turns[stay.turn], problem.gates[stay.gate]
        if rule == "Size" and turn.size and gate.size:
            return f"{turn.flight} (size {turn.size.label}) is too large for {gate.name} ({gate.size.label})."
        if rule == "Parking only":
            return f"{gate.name} is for parking only, so the passengers of {turn.flight} cannot use it."
        if rule == "Closures":
            shut = next(c for c in self._closures[stay.gate] if c.start < stay.end and stay.start < c.end)
            period = problem.clock.period(shut.start, shut.end) + (f" ({shut.reason})" if shut.reason else "")
            return f"{gate.name} is closed {period}, during the stay of {turn.flight}."
        if rule == "Shortest parking":
            stands = f"{turn.flight} stands at {gate.name} for {stay.end - stay.start} min between two tows"
            return f"{stands}; the Shortest parking is {problem.settings.shortest_parking}."
        kind, _, column = rule.partition(" ")
        listed = "is listed" if kind == "Barred" else "is not listed"
        return f"{gate.name} does not take {turn.flight}: its {column} {listed} under {rule}."

    def _period(self, stay: Stay) -> str:
        turn, clock = self.problem.turns[stay.turn], self.problem.clock
        if not turn.arrives and stay.start == turn.arrival:
            return f"until {clock.text(stay.end)}"
        if not turn.departs and stay.end == turn.departure:
            return f"from {clock.text(stay.start)}"
        return clock.period(stay.start, stay.end)

    def clash_text(self, rule: str, first: Stay, second: Stay) -> str:
        problem = self.problem
        flights = [problem.turns[stay.turn].flight for stay in (first, second)]
        here, there = gates = [problem.gates[stay.gate].name for stay in (first, second)]
        if rule == "Lanes":
            shared = (lane for lane in self._lanes[first.gate] if second.gate in lane.gates)
            lane, moves = next((lane, moves) for lane in shared if (moves := self._meeting(lane, first, second)))
            one, other = (
                f"{flight} {move.what} {gate} at {problem.clock.text(move.minute)}"
                for flight, move, gate in zip(flights, moves, gates, strict=True)
            )
            return f"{one} and {other}, but movements in their lane must be {lane.apart} min apart."
        one, other = (f"{flight} ({self._period(stay)})" for flight, stay in zip(flights, (first, second), strict=True))
        apart = second.start - first.end
        how = "overlap" if apart < 0 else f"are {apart} min apart; the buffer is {self._buffers[first.turn]}"
        if rule == "Buffer":
            return f"At {here}, {one} and {other} {how}."
        return f"{here} and {there} block each other, and {one} and {other} {how}."


def check_plan(problem: Problem, plan: Plan) -> list[Breach]:
    """Every broken rule. A turn without a gate breaks none, unless it has no choice."""
    board = Board(problem, plan)
    breaches = []
    for stay in (stay for line in board.lines for stay in line):
        breaches += [Breach(rule, (stay,), board.bar_text(stay, rule)) for rule in board.bars(stay)]
        for rule, other in dict.fromkeys(board.clashes(stay)):
            if stay < other:
                breaches.append(Breach(rule, (stay, other), board.clash_text(rule, stay, other)))
    for position, (turn, place) in enumerate(zip(problem.turns, plan, strict=True)):
        whole = (Stay(turn.arrival, turn.departure, position, place[0] if place else -1),)
        if turn.fixed_gate is not None and place != (turn.fixed_gate,):
            text = f"{turn.flight} is not at its Fixed gate, {problem.gates[turn.fixed_gate].name}."
            breaches.append(Breach("Fixed gate", whole, text))
        elif turn.standing_at is not None and place[:1] != (turn.standing_at,):
            text = f"{turn.flight} is not at {problem.gates[turn.standing_at].name}, where it is standing."
            breaches.append(Breach("Standing at", whole, text))
        elif (place if len(place) > 1 else place * 3)[: len(turn.held)] != turn.held:
            breaches.append(Breach("Now", whole, f"{turn.flight} is not where it has been until Now."))
        elif len(place) > 1 and not problem.may_tow(turn):
            stay_length = count(turn.departure - turn.arrival, "minute")
            text = f"{turn.flight} is towed, which Settings does not allow for a stay of {stay_length}."
            breaches.append(Breach("Towing", whole, text))
    return sorted(breaches, key=lambda breach: breach.stays)


def is_unavoidable(problem: Problem, breach: Breach, pinned: Set[int] = frozenset()) -> bool:
    """Whether no plan could mend it: each of its stays has begun, has a Fixed gate, or is of a `pinned` turn."""

    def settled(stay: Stay) -> bool:
        turn = problem.turns[stay.turn]
        return stay.turn in pinned or turn.fixed_gate is not None or stay.parts[0] < len(turn.begun)

    return breach.rule not in ("Now", "Standing at", "Fixed gate") and all(map(settled, breach.stays))


def rules_covered(problem: Problem) -> list[str]:
    """The rules that a check of this problem has data for."""
    buffers = [str(minutes) for minutes in sorted({*map(problem.buffer_after, problem.turns)})]
    optional = {
        "size": any(gate.size for gate in problem.gates),
        **{f"Allowed {column}": True for gate in problem.gates for column in gate.allowed},
        **{f"Barred {column}": True for gate in problem.gates for column in gate.barred},
        "parking-only stands": any(gate.parking_only for gate in problem.gates),
        "closures": bool(problem.closures),
        "neighbours": bool(problem.neighbours),
        "lanes": bool(problem.lanes),
        "fixed gates": any(turn.fixed_gate is not None for turn in problem.turns),
        "aircraft already standing": any(turn.standing_at is not None for turn in problem.turns),
        "towing": problem.towing,
        "the shortest parking": problem.towing and bool(problem.settings.shortest_parking),
    }
    buffer = f"the {buffers[0]} min buffer" if len(buffers) == 1 else f"the buffers of {listing(buffers)} min"
    return [buffer, *(rule for rule, used in optional.items() if used)]
