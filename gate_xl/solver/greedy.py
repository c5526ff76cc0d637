"""Builds a valid schedule one turn at a time."""

import numpy as np

from . import tuning
from .arrays import NOWHERE, Floats, Ints, Schedule
from .network import GATE_COST, MEASURES, MOVES, N_OBJECTIVES, Network, only


def first_schedules(network: Network) -> list[Schedule]:
    """Cheap schedules that spare the gates which many turns can use, more and more so until none is left out."""
    weights = np.zeros(len(MEASURES))
    weights[:N_OBJECTIVES] = 1 / network.spreads[:N_OBJECTIVES]
    costs = network.costs(weights)
    versatility = network.open[network.whole].sum(axis=0) / max(network.n_turns, 1)
    schedules = []
    for thrift in tuning.THRIFTS:
        schedules.append(_by_arrival(network, costs + thrift * versatility))
        if not network.left_out(schedules[-1]).any():
            break
    return schedules


def _by_arrival(network: Network, score: Floats) -> Schedule:
    """Keeps what it can of the previous plan, and then places the other turns."""
    turns = network.turn[network.whole]
    schedule = aircraft_on_the_ground(network)
    had_gate = (network.out_costs[MOVES, turns] > 0) & ~network.on_the_ground[turns]
    if had_gate.any():
        schedule = place(network, schedule, turns[had_gate], np.where(network.arc_moves, np.inf, score))
    return place(network, schedule, turns[network.left_out(schedule)[turns]], score)


def aircraft_on_the_ground(network: Network) -> Schedule:
    """Only these, as they were planned where that still works. Any that it leaves out must be pinned."""
    schedule, turns = np.full(network.n_stays, NOWHERE), np.flatnonzero(network.on_the_ground)
    if len(turns):
        schedule = place(network, schedule, turns, np.where(network.arc_moves, np.inf, 0.0))
        schedule = place(network, schedule, turns[network.left_out(schedule)[turns]], network.costs(only(GATE_COST)))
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
