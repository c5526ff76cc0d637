"""Figures that describe a plan without being optimised: idle times, utilisation, passenger averages."""

from typing import NamedTuple

import numpy as np

from .checker import Board
from .costs import TurnCost
from .plan import Plan, Stay, standing_plan, stays_by_gate
from .problem import DEBOARDING, Problem, Turn
from .sides import bridge_columns, side_kind, sides_of
from .stay_table import StayTable


class GateUse(NamedTuple):
    turns: int
    occupied: int
    absolute: float
    relative: float


class Service(NamedTuple):
    """What the passengers of the placed turns get. None without passengers."""

    walk: float | None
    taxi: float | None
    contact_share: float | None


def idle_times(problem: Problem, plan: Plan) -> dict[int, int]:
    """For each placed turn that arrives, the minutes that its arrival gate stood empty before it."""
    stays, idle, last_gate, free_since = StayTable.of(problem, plan), {}, None, 0
    for gate, start, end, turn, first_part, _ in zip(*(column.tolist() for column in stays), strict=True):
        if first_part == DEBOARDING and problem.turns[turn].arrives:
            idle[turn] = max(start - (free_since if gate == last_gate else problem.day[0]), 0)
        last_gate, free_since = gate, max(free_since, end) if gate == last_gate else end
    return idle


def idle_variance(problem: Problem, plan: Plan) -> float:
    idle = sorted(idle_times(problem, plan).values())
    return round(float(np.var(idle)), 6) if idle else 0.0


def utilisation(problem: Problem, plan: Plan) -> list[GateUse]:
    day_start, day_end = problem.day

    def covered(line: list[Stay], with_buffers: bool) -> int:
        minutes, reached = 0, day_start
        for stay in line:
            end = min(stay.end + (problem.buffer_after(problem.turns[stay.turn]) if with_buffers else 0), day_end)
            minutes += max(end - max(stay.start, reached), 0)
            reached = max(reached, end)
        return minutes

    uses = []
    for line in stays_by_gate(problem, plan):
        occupied, held = covered(line, False), covered(line, True)
        turns = len({stay.turn for stay in line})
        uses.append(GateUse(turns, occupied, occupied / (day_end - day_start), held / (day_end - day_start)))
    return uses


def service(problem: Problem, plan: Plan, each: list[TurnCost]) -> Service:
    """`each` is what each turn costs."""
    passengers = walkers = walking = taxi = at_contact = 0.0
    for turn, place, cost in zip(problem.turns, plan, each, strict=True):
        if place:
            walking += cost.objectives[0]
            taxi += cost.objectives[1]
            for side in sides_of(problem, turn, place):
                passengers += side.pax
                walkers += max(side.pax, turn.changing_pax(side.side))  # Flights may have no counts
                at_contact += 0 if side.bused else side.pax
    if not passengers:
        return Service(None, None, None)
    return Service(walking / walkers, taxi / passengers, at_contact / passengers)


def first_come_first_served(problem: Problem) -> Plan:
    """The yardstick: in arrival order, each turn takes the smallest free gate, a bridge before a bus.

    Ties go to the shortest walk and then by name, so that sorting a sheet does not change it.
    """
    plan = list(standing_plan(problem))
    board = Board(problem, tuple(plan))
    ranks = [(g.size.span if g.size else 0.0, g.arrival_walk + g.departure_walk, g.name) for g in problem.gates]
    columns, orders = bridge_columns(problem), dict[object, list[int]]()

    def order(turn: Turn) -> list[int]:
        if (kind := tuple((side, side_kind(turn, side, columns)) for side in turn.sides)) not in orders:
            buses = [sum(side.bused for side in sides_of(problem, turn, (gate,))) for gate in range(len(ranks))]
            orders[kind] = sorted(range(len(ranks)), key=lambda gate: (buses[gate], ranks[gate]))
        return orders[kind]

    free_from = [-np.inf] * len(ranks)
    for position, turn in sorted(
        enumerate(problem.turns), key=lambda item: (item[1].arrival, item[1].flight, item[1].departure)
    ):
        free = (gate for gate in order(turn) if free_from[gate] <= turn.arrival)
        stays = (Stay(turn.arrival, turn.departure, position, gate) for gate in free)
        if not plan[position] and (stay := next(filter(board.takes, stays), None)):
            board.lines[stay.gate].append(stay)
            free_from[stay.gate] = turn.departure + problem.buffer_after(turn)
            plan[position] = (stay.gate,)
    return tuple(plan)
