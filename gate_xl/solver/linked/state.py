"""A schedule as the annealing holds it, and the smallest changes to it.

A compiled call passes every array that it is given, so they are few: tables of records, in four small groups.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import NOWHERE, Floats, Ints
from ..search.compiler import helper

Records = Any  # a NumPy array with named fields
SLOTS = 3  # a turn has so many stays at most


class Apron(NamedTuple):
    stays: Records  # start, end, turn, gate, deboards, boards; and it may have open_gates[first_gate:last_gate]
    lines: Ints  # gates × places: how many stays it has, and then those in order


class Spaces(NamedTuple):
    """The rules between gates."""

    of_arc: Ints  # arc a claims the runs from of_arc[a] up to of_arc[a + 1]
    runs: Ints  # runs × 2: its first row, and one past its last
    rows: Ints  # rows × 2: the turn that claims it, and by how many arcs


class Ends(NamedTuple):
    """Turn t deboards at end 2t and boards at end 2t + 1. Each link has an entry at both of its ends."""

    ends: Records  # first and last of its entries; and the gate that it is at, or for none the number of gates
    entries: Records  # other, pax, fine, minutes, walk_table, need_table. Pax and fine are weighted.
    walks: Floats  # tables × the other end's gate × its own
    needs: Floats


class Books(NamedTuple):
    """The figures are the cost in units, and then each limit."""

    arcs: Floats  # figures × stays × gates; the cost is infinite outside the scope
    room: Floats  # per figure: what is left under a limit


@helper
def below(number: int) -> int:
    return int(number * np.random.random())


@helper
def first_after(apron: Apron, gate: int, minute: int) -> int:
    """The place of the gate's first stay that holds it past this minute."""
    low, high = 1, apron.lines[gate, 0] + 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (low, middle) if apron.stays[apron.lines[gate, middle]].end > minute else (middle + 1, high)
    return int(low)


@helper
def into_line(apron: Apron, stay: int, gate: int) -> None:
    lines, place = apron.lines, apron.lines[gate, 0]
    while place and lines[gate, place] > stay:
        lines[gate, place + 1] = lines[gate, place]
        place -= 1
    lines[gate, place + 1], apron.stays[stay].gate = stay, gate
    lines[gate, 0] += 1


@helper
def out_of_line(apron: Apron, stay: int) -> None:
    """The stay still remembers its gate."""
    lines, gate = apron.lines, apron.stays[stay].gate
    for place in range(1, lines[gate, 0]):
        if lines[gate, place] >= stay:
            lines[gate, place] = lines[gate, place + 1]
    lines[gate, 0] -= 1


@helper
def rival(spaces: Spaces, arc: int, turn: int) -> int:
    """Some other turn that claims a space which this arc needs, or NOWHERE."""
    for run in range(spaces.of_arc[arc], spaces.of_arc[arc + 1]):
        for row in range(spaces.runs[run, 0], spaces.runs[run, 1]):
            if spaces.rows[row, 1] and spaces.rows[row, 0] != turn:
                return int(spaces.rows[row, 0])
    return NOWHERE


@helper
def claim(spaces: Spaces, arc: int, turn: int, sign: int) -> None:
    """Enters the arc's claims, or with a `sign` of -1 strikes them out."""
    for run in range(spaces.of_arc[arc], spaces.of_arc[arc + 1]):
        for row in range(spaces.runs[run, 0], spaces.runs[run, 1]):
            spaces.rows[row, 0], spaces.rows[row, 1] = turn, spaces.rows[row, 1] + sign


@helper
def charge(books: Books, stay: int, gate: int, sign: int) -> float:
    """Books an arc against the limits, or strikes it out. Returns the change in cost."""
    for figure in range(1, len(books.room)):
        books.room[figure] -= sign * books.arcs[figure, stay, gate]
    return float(sign * books.arcs[0, stay, gate])


@helper
def within_limits(room: Floats) -> bool:
    figure = 1
    while figure < len(room) and room[figure] >= 0:
        figure += 1
    return figure == len(room)


@helper
def set_ends(ends: Records, stay: Records, gate: int) -> None:
    for side in range(1 - stay.deboards, 1 + stay.boards):
        ends[2 * stay.turn + side].at = gate


@helper
def move_ends(links: Ends, stay: Records, gate: int) -> float:
    """As `set_ends`. Returns the change in what the links cost."""
    change, new = 0.0, np.uint32(gate)
    for side in range(1 - stay.deboards, 1 + stay.boards):
        end = links.ends[2 * stay.turn + side]
        for number in range(end.first, end.last):
            entry = links.entries[number]
            there = links.ends[entry.other].at
            change += entry.pax * (
                links.walks[entry.walk_table, there, new] - links.walks[entry.walk_table, there, end.at]
            )
            if entry.fine:
                change += entry.fine * (links.needs[entry.need_table, there, new] > entry.minutes)
                change -= entry.fine * (links.needs[entry.need_table, there, end.at] > entry.minutes)
        end.at = new
    return change
