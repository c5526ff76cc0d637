"""An order of the turns that sorting a sheet does not change."""

from ..domain.plan import Plan
from ..domain.problem import Problem


def turn_order(problem: Problem, *plans: Plan) -> list[int]:
    """The positions of the turns, by their own data and then by their gates in these plans."""

    def key(position: int) -> tuple[object, ...]:
        turn = problem.turns[position]
        names = turn.flight, turn.departure_flight, turn.registration, turn.aircraft
        load = turn.arriving_pax, turn.departing_pax, turn.size.span if turn.size else 0.0
        gates = [[problem.gates[gate].name for gate in plan[position]] for plan in plans]
        return (
            turn.arrival,
            turn.departure,
            names,
            load,
            turn.parts,
            [problem.gates[gate].name for gate in turn.begun],
            sorted(turn.traits.items()),
            problem.buffer_after(turn),
            turn.priority,
            (turn.arrival_terminal, turn.departure_terminal, turn.arriving_transfers, turn.departing_transfers),
            gates,
        )

    return sorted(range(len(problem.turns)), key=key)
