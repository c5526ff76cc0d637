"""The usual step of the annealing: a chain of overlapping stays at two gates changes sides, which always fits."""

import numpy as np

from ..arrays import NOWHERE, Ints
from ..search.compiler import helper, small_kernel
from .state import (
    Apron,
    Books,
    Ends,
    Spaces,
    below,
    charge,
    claim,
    first_after,
    into_line,
    move_ends,
    out_of_line,
    rival,
    set_ends,
    within_limits,
)

_NEARBY = 0.5  # the share of the swaps that go to one of the nearest gates
_WIDER, _MEAN_WIDTH = 0.1, 4  # the share that take in some more hours; and how many, in lengths of the stay


@small_kernel
def swap(
    apron: Apron,
    spaces: Spaces,
    links: Ends,
    books: Books,
    open_gates: Ints,
    nearest: Ints,
    movable: Ints,
    chain: Ints,
    steps: int,
    heat: float,
) -> float:
    """Tries so many swaps of the `movable` stays. Returns the change in cost. `chain` is for its notes."""
    stays, costs, total = apron.stays, books.arcs[0], 0.0
    for _ in range(steps):
        first = movable[below(len(movable))]
        stay = stays[first]
        if stay.gate == NOWHERE:
            continue
        there = nearest[stay.gate, below(nearest.shape[1])]
        if np.random.random() > _NEARBY or costs[first, there] == np.inf:
            there = open_gates[stay.first_gate + below(stay.last_gate - stay.first_gate)]
        if there == stay.gate:
            continue
        both, length, change = stay.gate + there, _find_chain(apron, first, there, chain), 0.0
        for index in range(length):
            change += (
                costs[chain[index], both - stays[chain[index]].gate] - costs[chain[index], stays[chain[index]].gate]
            )
        if change == np.inf:
            continue
        for index in range(length):
            change += move_ends(links, stays[chain[index]], both - stays[chain[index]].gate)
        if change <= -heat * np.log(1 - np.random.random()) and _change_sides(
            apron, spaces, books, chain, length, both
        ):
            total += change
        else:
            for index in range(length):
                set_ends(links.ends, stays[chain[index]], stays[chain[index]].gate)
    return total


@helper
def _find_chain(apron: Apron, first: int, there: int, chain: Ints) -> int:
    """Notes the stays of both gates that must change sides with the first. Returns how many."""
    here, opens, closes = apron.stays[first].gate, apron.stays[first].start, apron.stays[first].end
    if np.random.random() < _WIDER:
        more = int(-_MEAN_WIDTH * (closes - opens) * np.log(1 - np.random.random()))
        opens, closes = (opens - more, closes) if below(2) else (opens, closes + more)
    length, grown = 0, True
    while grown:
        length, grown = 0, False
        for gate in (here, there):
            before = opens, closes
            for place in range(first_after(apron, gate, opens), apron.lines[gate, 0] + 1):
                stay = apron.stays[apron.lines[gate, place]]
                if stay.start >= closes:
                    break
                opens, closes = min(opens, stay.start), max(closes, stay.end)
                chain[length], length = apron.lines[gate, place], length + 1
            grown = opens < before[0] or closes > before[1]  # and then the first gate needs another look
    return length


@helper
def _change_sides(apron: Apron, spaces: Spaces, books: Books, chain: Ints, length: int, both: int) -> bool:
    """Carries out a swap, unless it breaks a limit or a rule between gates. `both` is the sum of its two gates."""
    stays, n_gates = apron.stays, len(apron.lines)
    entered, fits = 0, True
    for index in range(length):
        _book(spaces, books, chain[index], stays[chain[index]].turn, stays[chain[index]].gate, -1)
    while entered < length and fits:
        stay = stays[chain[entered]]
        fits = rival(spaces, chain[entered] * n_gates + both - stay.gate, stay.turn) == NOWHERE
        if fits:
            _book(spaces, books, chain[entered], stay.turn, both - stay.gate, 1)
            entered += 1
    fits = fits and within_limits(books.room)
    for index in range(length):
        if fits:
            out_of_line(apron, chain[index])
        elif index < entered:
            _book(spaces, books, chain[index], stays[chain[index]].turn, both - stays[chain[index]].gate, -1)
    for index in range(length):
        if fits:
            into_line(apron, chain[index], both - stays[chain[index]].gate)
        else:
            _book(spaces, books, chain[index], stays[chain[index]].turn, stays[chain[index]].gate, 1)
    return fits


@helper
def _book(spaces: Spaces, books: Books, stay: int, turn: int, gate: int, sign: int) -> None:
    claim(spaces, stay * books.arcs.shape[2] + gate, turn, sign)
    charge(books, stay, gate, sign)
