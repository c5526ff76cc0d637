"""Where the day is short of gates, or else where it comes closest.

A shortage is a group of aircraft that are there at one moment and outnumber all the gates that any of them could
use. If one exists, a largest matching of aircraft to gates shows it (Hall's theorem).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .checker import Board
from .plan import Plan, Stay, fixed_plan, loose_stays
from .problem import Problem
from .sizes import class_name
from .words import count, listing

Flags = NDArray[np.bool_]
Ints = NDArray[np.int64]

_CLASS_WORDS = {"S": "small", "M": "medium", "L": "large", "narrow": "narrow-body", "wide": "wide-body"}
_EASY = 0.5  # with no more than this share of its gates in use, no group is worth calling a bottleneck


class _Needs(NamedTuple):
    """A row for each spell in which an aircraft needs some gate: its stay, or each part if it may be towed."""

    stays: list[Stay]
    start: Ints
    end: Ints  # with the buffer after the aircraft has left
    fits: Flags  # needs × gates, by the rules that hold at any time


class _Shortage(NamedTuple):
    excess: int
    has_gates: bool
    length: int
    start: int
    needs: list[int]
    gates: list[int]


def bottleneck(problem: Problem, plan: Plan | None = None, pins: Plan | None = None) -> str:
    """`pins` are the turns that could not be moved; without them, those with a Fixed gate."""
    needs, pins = _needs(problem), pins or fixed_plan(problem)
    left_out = [position for position, place in enumerate(plan or ()) if not place]
    if plan is None or left_out:
        shortages = _shortages(problem, needs, pins, left_out)
        if shortages:
            return _shortage_text(problem, needs, pins, shortages)
    if plan and left_out and (rules := _rules_in_the_way(problem, plan, left_out)):
        return f"At no one moment do aircraft outnumber the gates that take them. The cause is {rules}."
    return _tightest_spell(problem, needs)


def _needs(problem: Problem) -> _Needs:
    board = Board(problem)
    stays = [stay for position in range(len(problem.turns)) for stay in loose_stays(problem, position)]
    fits = np.zeros((len(stays), len(problem.gates)), bool)
    for row, stay in zip(fits, stays, strict=True):
        row[board.takers(stay)] = True
    turns = [problem.turns[stay.turn] for stay in stays]
    ends = [s.end + (problem.buffer_after(t) if s.end == t.departure else 0) for s, t in zip(stays, turns, strict=True)]
    return _Needs(stays, np.array([stay.start for stay in stays], int), np.array(ends, int), fits)


def _usable(problem: Problem, needs: _Needs, pins: Plan) -> Flags:
    """Needs × gates: `fits`, less the gates that a closure or a pinned turn takes for some of the time."""
    board, usable = Board(problem, pins), needs.fits.copy()
    leaves = np.array([stay.end for stay in needs.stays], int)
    for closure in problem.closures:
        usable[(needs.start < closure.end) & (leaves > closure.start), closure.gate] = False
    held = {gate for gate, line in enumerate(board.lines) if line}
    touched = held | {
        g for n in problem.neighbours if held & {n.gate, n.blocked_gate} for g in (n.gate, n.blocked_gate)
    }
    for index, stay in enumerate(needs.stays):
        for gate in touched if not pins[stay.turn] else ():
            # Not by lanes: a part that is not towed after all makes no movement.
            if usable[index, gate] and any(c.rule != "Lanes" for c in board.clashes(stay._replace(gate=gate))):
                usable[index, gate] = False
    return usable


def _shortages(problem: Problem, needs: _Needs, pins: Plan, left_out: list[int]) -> list[_Shortage]:
    """The worst first. Only the moments when a turn that was left out is there need be looked at."""
    usable = _usable(problem, needs, pins)
    turn = np.array([stay.turn for stay in needs.stays], int)
    free = np.array([not pins[position] for position in turn], bool)
    suspect = np.isin(turn, left_out) if left_out else free
    starts = np.unique(needs.start[free])
    fullest = starts[np.unique(np.searchsorted(starts, needs.end[free])) - 1]  # the last start before each end
    found = []
    for moment in fullest:
        present = np.flatnonzero(free & (needs.start <= moment) & (needs.end > moment))
        for group in _outnumbering(usable[present]) if suspect[present].any() else ():
            members, gates = present[group], np.flatnonzero(usable[present[group]].any(axis=0))
            start, end = int(needs.start[members].max()), int(needs.end[members].min())
            excess = len(members) - len(gates)
            found.append(_Shortage(excess, bool(len(gates)), end - start, start, members.tolist(), gates.tolist()))
    return sorted(found, key=lambda one: (not one.has_gates, -one.excess, -one.length, one.start))


def _outnumbering(usable: Flags) -> list[Ints]:
    """The groups of rows that have fewer columns among them than rows, and that share no column."""
    # Most plans leave no turn out, and SciPy takes longer to load than all the rest of this takes.
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

    gate_of = maximum_bipartite_matching(sparse.csr_array(usable), perm_type="column")
    short = gate_of < 0
    if not short.any():
        return []
    while True:  # add whoever holds a gate that someone in the group could use
        grown = short | (usable[short].any(axis=0)[gate_of] & (gate_of >= 0))
        if (grown == short).all():
            break
        short = grown
    rows = np.flatnonzero(short)
    wants = sparse.csr_array(usable[rows], dtype=np.int32)
    number, labels = connected_components(wants @ wants.T, directed=False)
    return [rows[labels == label] for label in range(number)]


def _shortage_text(problem: Problem, needs: _Needs, pins: Plan, shortages: list[_Shortage]) -> str:
    worst = shortages[0]
    turns = [needs.stays[index].turn for index in worst.needs]
    fitting = needs.fits[worst.needs].any(axis=0)
    names = [problem.gates[gate].name for gate in worst.gates]
    text = _spell_text(
        problem, worst.start, worst.start + worst.length, turns, names, bool(needs.fits[worst.needs].all())
    )
    board, closed, taken = Board(problem, pins), [], []
    for gate in sorted(set(np.flatnonzero(fitting).tolist()) - set(worst.gates)):
        stays = [needs.stays[index]._replace(gate=gate) for index in worst.needs if needs.fits[index, gate]]
        rival = next((other for stay in stays for other in board.rivals(stay)), None)
        name = problem.gates[gate].name
        if rival is None or any(board.bars(stays[0])):
            closed.append(name)
        else:
            taken.append(f"{name} by {problem.turns[rival.turn].flight}")
    text += f", with {listing(closed)} closed" if closed else ""
    text += f"; taken by a turn that cannot move: {listing(taken, 3)}" if taken else ""
    text += _buffer_note(problem)
    hopeless = sorted({needs.stays[one.needs[0]].turn for one in shortages if not one.has_gates})
    if hopeless:
        flights = listing(problem.turns[position].flight for position in hopeless)
        text += f" {flights} {'has' if len(hopeless) == 1 else 'have'} no gate left, whatever the others do."
    return text


def _rules_in_the_way(problem: Problem, plan: Plan, left_out: list[int]) -> str:
    """Empty if a gate is simply free for each of these turns, as after a hand edit."""
    board, rules, stuck = Board(problem, plan), set(), False
    for position in left_out:
        turn = problem.turns[position]
        stays = [Stay(turn.arrival, turn.departure, position, gate) for gate in range(len(problem.gates))]
        if not any(map(board.takes, stays)):
            stuck = True
            for stay in stays:
                bars = set(board.bars(stay))
                rules |= bars or {clash.rule for clash in board.clashes(stay)}
    rules |= {"Fixed gate"} if any(turn.fixed_gate is not None for turn in problem.turns) else set()
    between = [rule for rule in ("Neighbours", "Lanes") if rule in rules]
    if between:
        return f"the rules between gates: {listing(between)}"
    causes = listing(sorted(rules - {"Buffer"})) or "the rules"
    return f"that a stay needs one gate throughout, and with {causes} none is free for long enough" if stuck else ""


def _tightest_spell(problem: Problem, needs: _Needs) -> str:
    """The spell in which a group of aircraft comes closest to outnumbering its gates."""
    closing = [moment for closure in problem.closures for moment in (closure.start, closure.end)]
    moments = np.array(sorted({*needs.start.tolist(), *needs.end.tolist(), *closing}))
    closed = np.zeros((len(moments), len(problem.gates)), bool)
    longest_buffer = max(map(problem.buffer_after, problem.turns))
    for closure in problem.closures:
        # A closed gate may still be running out a buffer, so it only counts as lost after one.
        closed[(moments >= closure.start + longest_buffer) & (moments < closure.end), closure.gate] = True
    kinds, kind_of = _kinds(needs.fits)
    worst = None
    for gates in [*kinds[kinds.any(axis=1)], needs.fits.any(axis=0)]:
        inside = np.take(kinds.any(axis=1) & ~(kinds & ~gates).any(axis=1), kind_of)
        demand = np.searchsorted(np.sort(needs.start[inside]), moments, "right")
        demand -= np.searchsorted(np.sort(needs.end[inside]), moments, "right")
        supply = (~closed[:, gates]).sum(axis=1)
        pressure = np.where(demand > supply, 1 + demand - supply, demand / np.maximum(supply, 1))
        starts = np.flatnonzero(np.diff(demand, prepend=-1) | np.diff(supply, prepend=-1))
        ends = np.append(starts[1:], len(moments) - 1)
        longest = np.lexsort((moments[starts] - moments[ends], -pressure[starts]))[0]
        first, last = starts[longest], ends[longest]
        if demand[first] and (worst is None or pressure[first] > worst[0]):
            present = np.flatnonzero(inside & (needs.start <= moments[first]) & (needs.end > moments[first]))
            worst = (pressure[first], int(moments[first]), int(moments[last]), present, gates, closed[first])
    if worst is None:
        return "No gate takes any of these aircraft."
    pressure, start, end, present, gates, shut = worst
    names = [problem.gates[gate].name for gate in np.flatnonzero(gates & ~shut)]
    text = _spell_text(problem, start, end, [needs.stays[index].turn for index in present], names, bool(gates.all()))
    if (gates & shut).any():
        text += f", with {listing(problem.gates[gate].name for gate in np.flatnonzero(gates & shut))} closed"
    return ("None to speak of. The busiest spell is " if pressure <= _EASY else "") + text + _buffer_note(problem)


def _kinds(fits: Flags) -> tuple[Flags, Ints]:
    """The different rows, and which of them each is. Comparing rows as bytes is many times quicker than by gate."""
    rows = np.ascontiguousarray(fits).view(f"V{fits.shape[1]}").ravel()
    _, first, kind_of = np.unique(rows, return_index=True, return_inverse=True)
    return fits[first], kind_of


def _spell_text(problem: Problem, start: int, end: int, turns: list[int], gates: list[str], any_gate: bool) -> str:
    """`any_gate` is whether nothing about these aircraft keeps them from any gate."""
    any_gate |= len(gates) == len(problem.gates) > 1
    them = "it" if len(turns) == 1 else "them"
    text = f"{problem.clock.period(start, end)}: {len(turns)} {'aircraft' if any_gate else _kind(problem, turns)}, "
    text += count(len(gates), f"gate that takes {them}", f"gates that take {them}")
    return text + (f" ({listing(gates, 4)})" if gates and not any_gate else "")


def _buffer_note(problem: Problem) -> str:
    return ". An aircraft counts until its buffer ends." if any(map(problem.buffer_after, problem.turns)) else "."


def _kind(problem: Problem, positions: list[int]) -> str:
    """'large aircraft', 'aircraft with Sector INT': what these turns have in common."""
    turns = [problem.turns[position] for position in positions]
    present = {class_name(turn.size, problem.scale) for turn in turns if turn.size}
    if len(present) > 2 and present == {class_name(turn.size, problem.scale) for turn in problem.turns if turn.size}:
        present = set()
    size = " or ".join(_CLASS_WORDS.get(name, f"code {name}") for name in problem.scale if name in present)
    columns = dict.fromkeys(column for gate in problem.gates for column in (*gate.allowed, *gate.barred))
    values = {column: sorted({turn.traits.get(column, "") for turn in turns}) for column in columns}
    shared = [
        f"{column} {' or '.join(value.upper() or 'blank' for value in seen)}"
        for column, seen in values.items()
        if len(seen) == 1
        or (len(seen) == 2 and len(columns) == 1 and len({t.traits.get(column) for t in problem.turns}) > 2)
    ]
    return f"{size} aircraft".strip() + (f" with {listing(shared)}" if shared else "")
