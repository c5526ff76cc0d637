"""Simulated annealing by ruin and recreate, for days on which the rules between gates leave little room.

There the prices are far from any plan, and belief propagation loses its way. So each step pushes one turn onto an
arc, takes off the turns in its way and a few others, and puts those back on the free arcs that the prices like best.
In a count, a turn that is left out pays a fine that grows the longer it waits, so the hard ones get their turn.
"""

from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import NOWHERE, Flags, Floats, Ints, Schedule
from ..goal import Goal
from .compiler import helper, small_kernel
from .lagrangian import Priced
from .occupancy import Needs, needs_of

_SLOTS = 3  # a turn holds so many arcs at most
_MOST_TAKEN_OFF = 24  # turns in one step
_IRRESISTIBLE = -1e18  # the appeal of the arc that a turn is pushed onto


class _Day(NamedTuple):
    """The arcs are listed stay by stay, the most appealing first."""

    first_arc: Ints  # stay s has the arcs from first_arc[s] up to first_arc[s + 1]
    gate: Ints
    cost: Floats
    appeal: Floats  # lower is better
    start: Ints
    end: Ints
    needs: Needs
    first_pattern: Ints  # and likewise, each turn's patterns
    patterns: Ints  # patterns × slots: their stays, filled up with NOWHERE
    first_near: Ints  # the turns that are there with turn t lie from first_near[t] up to last_near[t]
    last_near: Ints
    out_cost: Floats  # per turn; infinite for an aircraft on the ground
    priority_rank: Ints
    quotas: Ints


class _State(NamedTuple):
    held: Ints  # turns × slots: its arcs, filled up with NOWHERE
    bits: Ints  # that those arcs need
    wanted: Ints  # as many bits, all clear between steps
    left_out: Ints  # per priority
    fines: Floats  # per turn
    taken: Ints  # the turns that this step has taken off
    is_taken: Flags
    was: Ints  # what they held


class _Pace(NamedTuple):
    """See `tuning`."""

    steps: int
    heat: float
    cooling: float
    impatience: float
    tolerated: int  # an excess over the quotas that a step may always go to
    looks: int
    others: int
    blink: float
    seed: int


def anneal(
    goal: Goal, priced: Priced, schedule: Schedule, heat: float, steps: int, random: np.random.Generator, halt: Flags
) -> Schedule:
    """The best valid schedule met in so many steps from this one. `heat` is in units, and falls as it goes."""
    network, placed = goal.network, np.flatnonzero(schedule != NOWHERE)
    usable = goal.scope.arcs.copy()
    usable[placed, schedule[placed]] = True
    stays, gates = np.nonzero(usable)
    appeal = np.minimum(priced.reduced.arcs[stays, gates] / goal.unit, -_IRRESISTIBLE / _SLOTS)
    order = np.lexsort((appeal, stays))
    stays, gates = stays[order], gates[order]
    day = _day(goal, stays, gates, appeal[order])

    held, arcs = np.full((network.n_turns, _SLOTS), NOWHERE), np.flatnonzero(schedule[stays] == gates)
    held[network.turn[stays[arcs]], network.stays.parts[stays[arcs]].argmax(axis=1)] = arcs
    state = _State(
        held,
        bits=np.zeros(day.needs.n_words, np.uint64),
        wanted=np.zeros(day.needs.n_words, np.uint64),
        left_out=np.zeros(len(day.quotas), np.int64),
        fines=np.zeros(network.n_turns),
        taken=np.zeros(_MOST_TAKEN_OFF, np.int64),
        is_taken=np.zeros(network.n_turns, bool),
        was=held.copy(),
    )
    counted = np.flatnonzero(goal.weights[network.leaving_levels])
    pace = _Pace(
        steps=steps,
        heat=float(heat),
        cooling=tuning.COOLING ** (1 / steps),
        impatience=tuning.IMPATIENCE,
        tolerated=int(len(day.quotas) - counted[0] + 1) * network.n_turns if len(counted) else 0,  # see `_excess`
        looks=tuning.LOOKS,
        others=tuning.OTHERS_TAKEN_OFF,
        blink=tuning.BLINK,
        seed=int(random.integers(2**31)),
    )
    best, result = held.copy(), np.full(network.n_stays, NOWHERE)
    _anneal(day, state, best, pace, halt)
    result[stays[best[best != NOWHERE]]] = gates[best[best != NOWHERE]]
    return result


def _day(goal: Goal, stays: Ints, gates: Ints, appeal: Floats) -> _Day:
    """Costs are in units."""
    network, quotas = goal.network, goal.quotas.copy()
    quotas[goal.weights[network.leaving_levels] > 0] = 0  # every turn that the goal counts is one too many
    whole = network.whole[np.argsort(network.turn[network.whole])]
    start, end = network.start[whole], network.end[whole]
    patterns = [[*pattern, NOWHERE, NOWHERE][:_SLOTS] for ways in network.patterns for pattern in ways]
    return _Day(
        first_arc=np.searchsorted(stays, np.arange(network.n_stays + 1)),
        gate=gates,
        cost=network.costs(goal.priced)[stays, gates] / goal.unit,
        appeal=appeal,
        start=network.start[stays],
        end=network.end[stays],
        needs=needs_of(network, stays, gates),
        first_pattern=np.cumsum([0, *map(len, network.patterns)]),
        patterns=np.array(patterns, np.int64),
        first_near=np.searchsorted(np.maximum.accumulate(end), start, "right"),  # turns are in order of arrival
        last_near=np.searchsorted(start, end),
        out_cost=np.where(network.on_the_ground, np.inf, goal.priced @ network.out_costs / goal.unit),
        priority_rank=network.priority_rank,
        quotas=quotas,
    )


@small_kernel
def _anneal(day: _Day, state: _State, best: Ints, pace: _Pace, halt: Flags) -> None:
    """Fills in `best`."""
    np.random.seed(pace.seed)  # Numba keeps a generator for each thread
    held, n_turns, heat = state.held, len(state.held), pace.heat
    for turn in range(n_turns):
        _enter(day, state, turn, 1)
    cost, least, fewest = 0.0, 0.0, _excess(day, state)
    for _ in range(pace.steps):
        if halt[0]:
            break
        turn = _below(n_turns)
        for _ in range(pace.looks):
            turn = turn if held[turn, 0] == NOWHERE else _below(n_turns)
        rank = day.priority_rank[turn]
        if held[turn, 0] == NOWHERE and state.left_out[rank] > day.quotas[rank]:
            state.fines[turn] += pace.impatience * heat
        heat *= pace.cooling
        cost += _step(day, state, turn, -heat * np.log(1 - np.random.random()), pace)
        excess = _excess(day, state)
        if excess < fewest or (excess == fewest and cost < least):
            least, fewest = cost, excess
            for turn in range(n_turns):
                for slot in range(_SLOTS):
                    best[turn, slot] = held[turn, slot]


@helper
def _step(day: _Day, state: _State, first: int, allowed: float, pace: _Pace) -> float:
    """Returns the change in cost. The step is undone if, with the fines, that is more than `allowed`."""
    pattern = day.first_pattern[first] + _below(day.first_pattern[first + 1] - day.first_pattern[first])
    stay = day.patterns[pattern, _below(_SLOTS)]
    stay = day.patterns[pattern, 0] if stay == NOWHERE else stay
    if day.first_arc[stay] == day.first_arc[stay + 1]:
        return 0.0
    target = day.first_arc[stay] + int((day.first_arc[stay + 1] - day.first_arc[stay]) * np.random.random() ** 2)
    most = max(_excess(day, state), pace.tolerated)
    n_taken = _ruin(day, state, first, target, _below(pace.others + 1))

    held, taken, change, fined, n_back = state.held, state.taken, 0.0, 0.0, 0
    for index in range(n_taken):
        change -= _cost(day, state.was, taken[index])
        fined -= state.fines[taken[index]] * (state.was[taken[index], 0] == NOWHERE)
    # Both the change and the excess can only grow as more turns are put back.
    while n_back < n_taken and change + fined <= allowed and _excess(day, state) <= most:
        turn = taken[n_back]
        _put_back(day, state, turn, NOWHERE if n_back else target, pace.blink)
        _enter(day, state, turn, 1)
        change += _cost(day, held, turn)
        fined += state.fines[turn] * (held[turn, 0] == NOWHERE)
        n_back += 1

    kept = change + fined <= allowed and _excess(day, state) <= most
    for index in range(0 if kept else n_back):
        _enter(day, state, taken[index], -1)
    for index in range(n_taken):
        state.is_taken[taken[index]] = False
        if not kept:
            for slot in range(_SLOTS):
                held[taken[index], slot] = state.was[taken[index], slot]
            _enter(day, state, taken[index], 1)
    return change if kept else 0.0


@helper
def _ruin(day: _Day, state: _State, first: int, target: int, others: int) -> int:
    """Takes off the turn, those in the way of its `target` arc, and so many others. Returns how many in all."""
    near, far = day.first_near[first], day.last_near[first]
    n_taken = _take_off(day, state, first, 0)
    _mark(day.needs, state.wanted, target, True)
    for turn in range(near, far):
        for slot in range(_SLOTS):
            if state.held[turn, slot] != NOWHERE and _meets(day.needs, state.wanted, state.held[turn, slot]):
                n_taken = _take_off(day, state, turn, n_taken)
    _mark(day.needs, state.wanted, target, False)
    for _ in range(others):
        n_taken = _take_off(day, state, near + _below(far - near), n_taken)
    return n_taken


@helper
def _take_off(day: _Day, state: _State, turn: int, n_taken: int) -> int:
    if state.is_taken[turn] or n_taken == len(state.taken):
        return n_taken
    _enter(day, state, turn, -1)
    state.is_taken[turn], state.taken[n_taken] = True, turn
    for slot in range(_SLOTS):
        state.was[turn, slot], state.held[turn, slot] = state.held[turn, slot], NOWHERE
    return n_taken + 1


@helper
def _put_back(day: _Day, state: _State, turn: int, target: int, blink: float) -> None:
    """Gives the turn its most appealing free arcs, if it has any. The `target` goes before any other."""
    least = np.inf
    for pattern in range(day.first_pattern[turn], day.first_pattern[turn + 1]):
        total, one, two, three = 0.0, NOWHERE, NOWHERE, NOWHERE
        for slot in range(_SLOTS):
            stay, found = day.patterns[pattern, slot], NOWHERE
            if stay == NOWHERE:
                break
            aimed = day.first_arc[stay] <= target < day.first_arc[stay + 1]
            for arc in range(
                target if aimed else day.first_arc[stay], target + 1 if aimed else day.first_arc[stay + 1]
            ):
                if target == NOWHERE and total + day.appeal[arc] >= least:
                    break
                free = not (_meets(day.needs, state.bits, arc) or _overlap(day, arc, one) or _overlap(day, arc, two))
                if free and (aimed or np.random.random() > blink):
                    found, total = arc, total + (_IRRESISTIBLE if aimed else day.appeal[arc])
                    break
            if found == NOWHERE:
                total = np.inf
                break
            one, two, three = found, one, two
        if total < least:
            least, state.held[turn, 0], state.held[turn, 1], state.held[turn, 2] = total, one, two, three


@helper
def _enter(day: _Day, state: _State, turn: int, sign: int) -> None:
    """Enters what the turn holds, or with a `sign` of -1 strikes it out. No other turn has any of its bits."""
    state.left_out[day.priority_rank[turn]] += sign * (state.held[turn, 0] == NOWHERE)
    for slot in range(_SLOTS):
        if state.held[turn, slot] != NOWHERE:
            _mark(day.needs, state.bits, state.held[turn, slot], sign > 0)


@helper
def _cost(day: _Day, held: Ints, turn: int) -> float:
    cost = day.out_cost[turn] if held[turn, 0] == NOWHERE else 0.0
    for slot in range(_SLOTS):
        cost += 0.0 if held[turn, slot] == NOWHERE else day.cost[held[turn, slot]]
    return float(cost)


@helper
def _excess(day: _Day, state: _State) -> int:
    """Over the quotas. Of two priorities with any, the higher decides."""
    for rank in range(len(day.quotas)):
        if state.left_out[rank] > day.quotas[rank]:
            return int((len(day.quotas) - rank) * len(state.held) + state.left_out[rank] - day.quotas[rank])
    return 0


@helper
def _overlap(day: _Day, arc: int, other: int) -> bool:
    if other == NOWHERE or day.gate[arc] != day.gate[other]:
        return False
    return bool(day.start[arc] < day.end[other] and day.start[other] < day.end[arc])


@helper
def _meets(needs: Needs, bits: Ints, arc: int) -> bool:
    entry = needs.first[arc]
    while entry < needs.first[arc + 1] and not bits[needs.words[entry]] & needs.masks[entry]:
        entry += 1
    return bool(entry < needs.first[arc + 1])


@helper
def _mark(needs: Needs, bits: Ints, arc: int, on: bool) -> None:
    for entry in range(needs.first[arc], needs.first[arc + 1]):
        word, mask = needs.words[entry], needs.masks[entry]
        bits[word] = bits[word] | mask if on else bits[word] & ~mask


@helper
def _below(number: int) -> int:
    return int(number * np.random.random())
