"""Builds a valid schedule one turn at a time."""

import numpy as np

from ..domain.plan import Plan
from ..domain.problem import Problem
from . import tuning
from .arrays import NOWHERE, Floats, Ints, Schedule
from .measures import GATE_COST, MEASURES, MOVE_COUNTS, MOVES, N_OBJECTIVES, only
from .network import Network


def first_schedules(network: Network) -> list[Schedule]:
    """Cheap schedules that spare the gates which many turns can use, more and more so until none is left out."""
    weights = np.zeros(len(MEASURES))
    weights[:N_OBJECTIVES] = 1 / network.spreads[:N_OBJECTIVES]
    costs = network.costs(weights)
    versatility = network.open[network.whole].sum(axis=0) / max(network.n_turns, 1)
    schedules, turns = [], network.turn[network.whole]
    for thrift in tuning.THRIFTS:
        score = costs + thrift * versatility
        schedules.append(_by_arrival(network, aircraft_on_the_ground(network), turns, score))
        if not network.left_out(schedules[-1]).any():
            return schedules
    if network.priority_rank.any():
        schedules.append(aircraft_on_the_ground(network))
        for rank in range(len(network.leaving_levels)):
            schedules[-1] = _by_arrival(network, schedules[-1], turns[network.priority_rank[turns] == rank], score)
    return schedules


def _by_arrival(network: Network, schedule: Schedule, turns: Ints, score: Floats) -> Schedule:
    """Adds these turns: first those that can keep their gates, by the order of the levels, and then the others."""
    for count in MOVE_COUNTS:
        keepers = turns[(network.out_costs[count, turns] > 0) & network.left_out(schedule)[turns]]
        if len(keepers):
            schedule = place(network, schedule, keepers, np.where(network.arc_moves, np.inf, score))
    return place(network, schedule, turns[network.left_out(schedule)[turns]], score)


def with_no_aircraft_stuck(problem: Problem, pins: Plan | None = None, before: Plan | None = None) -> Network:
    """The network in which an aircraft on the ground, if no valid way on is found, stays as it was planned."""
    while True:
        network = Network(problem, pins, before)
        stuck = np.flatnonzero(network.on_the_ground & network.left_out(aircraft_on_the_ground(network)))
        if not len(stuck):
            return network
        pinned = list(network.pins)
        for position in (network.positions[turn] for turn in stuck):
            old, begun = network.before[position], problem.turns[position].begun
            pinned[position] = old if old[:1] == begun[:1] else begun[:1]
        pins = tuple(pinned)


def aircraft_on_the_ground(network: Network) -> Schedule:
    """Only these, as planned or where they stand, if that works. Any that it leaves out must be pinned."""
    schedule, turns = np.full(network.n_stays, NOWHERE), np.flatnonzero(network.on_the_ground)
    if len(turns):
        unplanned_tow = (network.out_costs[MOVES, network.turn] == 0) & ~network.stays.parts.all(axis=1)
        schedule = place(network, schedule, turns, np.where(network.arc_moves | unplanned_tow[:, None], np.inf, 0.0))
        with_fewest_tows = network.costs(only(GATE_COST)) + tuning.TIE_WEIGHT
        schedule = place(network, schedule, turns[network.left_out(schedule)[turns]], with_fewest_tows)
    return schedule


def place(network: Network, base: Schedule, turns: Ints, score: Floats) -> Schedule:
    """Adds these turns to `base` in order, each at the free gates with the lowest `score` (stays × gates)."""
    schedule, conflicts = base.copy(), network.conflicts
    stays = np.flatnonzero(np.isin(network.turn, turns))
    row_of = np.full(network.n_stays, len(stays))  # a last, spare row stands for all other stays
    row_of[stays] = np.arange(len(stays))
    free = np.full((len(stays) + 1, network.n_gates), np.inf)
    free[:-1] = np.where(network.open[stays] & ~network.blocked(stays, base), score[stays], np.inf)
    start, end = network.start[stays], network.end[stays]
    first, last = np.searchsorted(np.maximum.accumulate(end), start, "right"), np.searchsorted(start, end)
    for turn in turns.tolist():
        total, arcs = min(_best_arcs(network, free, row_of, pattern) for pattern in network.patterns[turn])
        if total == np.inf:
            continue
        for stay, gate in arcs:
            schedule[stay] = gate
            near = slice(first[row_of[stay]], last[row_of[stay]])
            free[near, gate][end[near] > network.start[stay]] = np.inf
            if conflicts.gates[gate]:
                rival_stays, rival_gates = conflicts.rivals(stay, gate)
                free[row_of[rival_stays], rival_gates] = np.inf
    return schedule


def _best_arcs(network: Network, free: Floats, row_of: Ints, pattern: list[int]) -> tuple[float, list[tuple[int, int]]]:
    total = 0.0
    arcs: list[tuple[int, int]] = []
    for stay in pattern:
        scores = free[row_of[stay]].copy()
        for earlier, gate in arcs:
            if network.end[earlier] > network.start[stay]:
                scores[gate] = np.inf
        gate = int(scores.argmin())
        arcs.append((stay, gate))
        total += scores[gate]
    return total, arcs
