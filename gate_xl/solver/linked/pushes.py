"""The rarer step of the annealing: one turn is pushed onto an arc, and those in its way go where they cost least.

Only this can tow an aircraft, or change which turns are left out.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import NOWHERE, Floats, Ints
from ..search.compiler import helper, small_kernel
from .state import (
    SLOTS,
    Apron,
    Books,
    Ends,
    Records,
    Spaces,
    below,
    charge,
    claim,
    first_after,
    into_line,
    move_ends,
    out_of_line,
    rival,
    within_limits,
)

MOST_TAKEN_OFF = 12  # turns in one step
_BLINK = 0.05  # the chance of passing over a free gate, which keeps steps from repeating


class Turns(NamedTuple):
    turns: Records  # rank, may_leave; its patterns first_pattern:last_pattern; those there with it first_near:last_near
    patterns: Ints  # patterns × slots: their stays, filled up with NOWHERE
    held: Ints  # turns × slots: likewise
    leaving: Floats  # figures × turns
    spare: Ints  # per priority: how many more may be left out
    taken: Ints  # a step's notes. For each turn that it has taken off: the turn, then its stays, then their gates.


@small_kernel
def push(
    apron: Apron,
    spaces: Spaces,
    links: Ends,
    books: Books,
    own: Turns,
    open_gates: Ints,
    movable: Ints,
    scores: Floats,
    steps: int,
    heat: float,
) -> float:
    """Tries so many pushes of the `movable` turns. Returns the change in cost. `scores` is for its notes."""
    total, held, taken = 0.0, own.held, own.taken
    for _ in range(steps):
        first = movable[below(len(movable))]
        pattern = own.turns[first].first_pattern + below(own.turns[first].last_pattern - own.turns[first].first_pattern)
        aimed = own.patterns[pattern, below(SLOTS)]
        aimed = own.patterns[pattern, 0] if aimed == NOWHERE else aimed
        stay = apron.stays[aimed]
        if stay.first_gate == stay.last_gate:
            continue
        target = open_gates[stay.first_gate + below(stay.last_gate - stay.first_gate)]

        # 1. Off come the turn, those in its way, and every other time one more.
        change, n_taken, turn = 0.0, 0, first
        extra = own.turns[first].first_near + below(own.turns[first].last_near - own.turns[first].first_near)
        extra = extra if below(2) else NOWHERE
        while turn != NOWHERE and n_taken < MOST_TAKEN_OFF:
            taken[n_taken, 0], extra = turn, NOWHERE if extra == turn else extra
            for slot in range(SLOTS):
                taken[n_taken, 1 + slot], taken[n_taken, 1 + SLOTS + slot] = (
                    held[turn, slot],
                    apron.stays[held[turn, slot]].gate,
                )
            change += _leave_out(books.room, own, turn, -1) + _clear(apron, spaces, links, books, held, turn)
            n_taken, turn = n_taken + 1, _in_the_way(apron, spaces, aimed, target)
            turn = extra if turn == NOWHERE else turn

        # 2. Back they go: the first by the pattern that it was pushed to, the others by any that fits.
        valid = True
        for index in range(n_taken):
            turn = taken[index, 0]
            least, n_patterns = (
                own.turns[turn].first_pattern,
                own.turns[turn].last_pattern - own.turns[turn].first_pattern,
            )
            offset = below(n_patterns) if index else pattern - least
            for tried in range(n_patterns if index else 1):
                for slot in range(SLOTS):
                    one = own.patterns[least + (offset + tried) % n_patterns, slot]
                    if one == NOWHERE:
                        break
                    gate = _cheapest_free(
                        apron, spaces, links, books.arcs[0, one], scores, one, target if one == aimed else NOWHERE
                    )
                    if gate == NOWHERE:
                        change += _clear(apron, spaces, links, books, held, turn)
                        break
                    held[turn, slot] = one
                    change += _enter(apron, spaces, links, books, one, gate)
                if held[turn, 0] != NOWHERE:
                    break
            change += _leave_out(books.room, own, turn, 1)
            valid = valid and (held[turn, 0] != NOWHERE or (index > 0 and own.turns[turn].may_leave))
        for rank in range(len(own.spare)):
            valid = valid and own.spare[rank] >= 0
        if valid and change <= -heat * np.log(1 - np.random.random()) and within_limits(books.room):
            total += change
            continue

        # 3. Or else all is as it was.
        for index in range(n_taken):
            _leave_out(books.room, own, taken[index, 0], -1)
            _clear(apron, spaces, links, books, held, taken[index, 0])
        for index in range(n_taken):
            for slot in range(SLOTS):
                held[taken[index, 0], slot] = taken[index, 1 + slot]
                if taken[index, 1 + slot] != NOWHERE:
                    _enter(apron, spaces, links, books, taken[index, 1 + slot], taken[index, 1 + SLOTS + slot])
            _leave_out(books.room, own, taken[index, 0], 1)
    return total


@helper
def _enter(apron: Apron, spaces: Spaces, links: Ends, books: Books, stay: int, gate: int) -> float:
    """Returns the change in cost, as do the next two."""
    into_line(apron, stay, gate)
    claim(spaces, stay * len(apron.lines) + gate, apron.stays[stay].turn, 1)
    return charge(books, stay, gate, 1) + move_ends(links, apron.stays[stay], gate)


@helper
def _clear(apron: Apron, spaces: Spaces, links: Ends, books: Books, held: Ints, turn: int) -> float:
    change, slot, n_gates = 0.0, 0, len(apron.lines)
    while slot < SLOTS and held[turn, slot] != NOWHERE:
        number, stay = held[turn, slot], apron.stays[held[turn, slot]]
        out_of_line(apron, number)
        claim(spaces, number * n_gates + stay.gate, turn, -1)
        change += charge(books, number, stay.gate, -1) + move_ends(links, stay, n_gates)
        stay.gate, held[turn, slot], slot = NOWHERE, NOWHERE, slot + 1
    return change


@helper
def _leave_out(room: Floats, own: Turns, turn: int, sign: int) -> float:
    """If the turn has no gate: books that, or with a `sign` of -1 strikes it out."""
    if own.held[turn, 0] != NOWHERE:
        return 0.0
    own.spare[own.turns[turn].rank] -= sign
    for figure in range(1, len(room)):
        room[figure] -= sign * own.leaving[figure, turn]
    return float(sign * own.leaving[0, turn])


@helper
def _in_the_way(apron: Apron, spaces: Spaces, number: int, gate: int) -> int:
    """Some turn that keeps the stay from this gate, or NOWHERE."""
    stay = apron.stays[number]
    place = first_after(apron, gate, stay.start)
    if place <= apron.lines[gate, 0] and apron.stays[apron.lines[gate, place]].start < stay.end:
        return int(apron.stays[apron.lines[gate, place]].turn)
    return rival(spaces, number * len(apron.lines) + gate, stay.turn)


@helper
def _cheapest_free(
    apron: Apron, spaces: Spaces, links: Ends, costs: Floats, scores: Floats, stay: int, only: int
) -> int:
    """Of all gates, or of `only` one. NOWHERE if none is free."""
    n_gates, chosen, least = len(costs), NOWHERE, np.inf
    if only == NOWHERE:
        _fill_scores(links, apron.stays[stay], costs, scores)
    gate = below(n_gates) if only == NOWHERE else only  # so that ties go to any
    for _ in range(n_gates if only == NOWHERE else 1):
        wanted = gate == only or (scores[gate] < least and np.random.random() > _BLINK)
        if wanted and _in_the_way(apron, spaces, stay, gate) == NOWHERE:
            chosen, least = gate, scores[gate]
        gate = gate + 1 if gate + 1 < n_gates else 0
    return chosen


@helper
def _fill_scores(links: Ends, stay: Records, costs: Floats, scores: Floats) -> None:
    for gate in range(len(costs)):
        scores[gate] = costs[gate]
    for side in range(1 - stay.deboards, 1 + stay.boards):
        for number in range(links.ends[2 * stay.turn + side].first, links.ends[2 * stay.turn + side].last):
            entry = links.entries[number]
            there, pax, fine, minutes = links.ends[entry.other].at, entry.pax, entry.fine, entry.minutes
            walks, needs = links.walks[entry.walk_table, there], links.needs[entry.need_table, there]
            for gate in range(len(costs)):
                scores[gate] += pax * walks[gate]
            for gate in range(len(costs) if fine else 0):
                scores[gate] += fine * (needs[gate] > minutes)
