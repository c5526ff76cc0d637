"""The transfer passengers who have too little time, and those of them whom no plan could save."""

from dataclasses import replace
from functools import cache
from math import fsum
from typing import NamedTuple

import numpy as np

from ..domain.checker import Board
from ..domain.connections import Connection, Connections
from ..domain.plan import Plan, Stay, fixed_plan, loose_stays
from ..domain.problem import BOARDING, DEBOARDING, Problem, Transfer
from ..solver.links import links_of
from ..solver.tariff import side_table


class AtRisk(NamedTuple):
    passengers: float
    hopeless: float  # of them: at risk between any two gates that their aircraft could have
    of: float  # all transfer passengers
    without_a_gate: float  # for one of their flights; they do not count as at risk


class Transfers(NamedTuple):
    connections: list[Connection]  # those with both gates, the tightest first
    hopeless: frozenset[Transfer]
    at_risk: AtRisk


def transfers_in(problem: Problem, plan: Plan) -> Transfers:
    every, turns = Connections(problem).of(plan), problem.turns

    def tightness(one: Connection) -> tuple[object, ...]:
        first, second = turns[one.transfer.arriving], turns[one.transfer.departing]
        return one.spare, -one.transfer.pax, first.arrival, first.flight, second.flight

    made = sorted((one for one in every if one.spare is not None), key=tightness)
    late = [one.transfer for one in made if one.at_risk]
    hopeless, unmade = _hopeless(problem, late), [one.transfer for one in every if one.spare is None]
    counts = (fsum(one.pax for one in group) for group in (late, hopeless, problem.transfers, unmade))
    return Transfers(made, frozenset(hopeless), AtRisk(*counts))


def _hopeless(problem: Problem, late: list[Transfer]) -> list[Transfer]:
    """Other aircraft are taken to give way, so more than these may be beyond saving."""
    if not late:
        return []
    priced = replace(problem, transfers=tuple(late), settings=replace(problem.settings, penalty_at_risk=1.0))
    links = links_of(priced, side_table(problem, DEBOARDING), side_table(problem, BOARDING))
    board, pins = Board(problem), fixed_plan(problem)

    @cache
    def gates(position: int, side: int) -> list[int]:
        begun, stay = pins[position] or problem.turns[position].begun, _stay_of(problem, position, side)
        if pins[position] or (begun and stay.parts[0] < len(begun)):
            return [begun[0 if pins[position] else stay.parts[0]]]
        return [gate for gate in board.takers(stay) if not any(board.passing_bars(stay._replace(gate=gate)))]

    def can_be_saved(link: int, transfer: Transfer) -> bool:
        starts, ends = (
            np.array(gates(transfer.arriving, DEBOARDING), int),
            np.array(gates(transfer.departing, BOARDING), int),
        )
        in_time = links.needs[links.need_table[link], starts[:, None], ends] <= links.minutes[link]
        first, second = (
            _stay_of(problem, transfer.arriving, DEBOARDING),
            _stay_of(problem, transfer.departing, BOARDING),
        )
        if first == second:  # one aircraft, at one gate
            in_time &= starts[:, None] == ends
        elif first.turn != second.turn and _at_once(problem, first, second):
            in_time &= starts[:, None] != ends
        return bool(in_time.any())

    return [transfer for link, transfer in enumerate(late) if not can_be_saved(link, transfer)]


def _stay_of(problem: Problem, position: int, side: int) -> Stay:
    """The shortest that its passengers could use."""
    return loose_stays(problem, position)[0 if side == DEBOARDING else -1]


def _at_once(problem: Problem, first: Stay, second: Stay) -> bool:
    free = [stay.end + problem.buffer_after(problem.turns[stay.turn]) for stay in (first, second)]
    return first.start < free[1] and second.start < free[0]
