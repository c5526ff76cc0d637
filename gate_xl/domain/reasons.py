"""Says why: a turn has no gate, stands remote, or was moved; and where the day is tightest."""

from collections import defaultdict

import numpy as np

from .checker import Board, check_plan
from .plan import Plan, Stay, passenger_gates
from .problem import Problem
from .sizes import class_name
from .words import count, listing

_CLASS_WORDS = {"S": "small", "M": "medium", "L": "large", "narrow": "narrow-body", "wide": "wide-body"}


def placement_notes(problem: Problem, plan: Plan, arrived: frozenset[int]) -> list[str]:
    """For each turn without a gate or at a remote one, what keeps it from the others."""
    board = Board(problem, plan)
    everywhere = list(range(len(problem.gates)))
    contact = [gate for gate in everywhere if not problem.gates[gate].remote]
    notes = []
    for position, (turn, place) in enumerate(zip(problem.turns, plan, strict=True)):
        if not place:
            notes.append("No gate. " + _obstacles(board, position, everywhere, "gate"))
        elif place == (turn.fixed_gate,):
            notes.append("Fixed gate.")
        elif position in arrived:
            notes.append(f"{'Arrived' if turn.arrives else 'There'} before Now, so it stays.")
        elif contact and any(problem.gates[gate].remote for gate in passenger_gates(turn, place)):
            notes.append("Remote. " + _obstacles(board, position, contact, "contact gate"))
        else:
            notes.append("")
    return notes


def _obstacles(board: Board, position: int, gates: list[int], noun: str) -> str:
    problem = board.problem
    turn = problem.turns[position]
    barred: dict[str, list[str]] = defaultdict(list)
    held, free = [], []
    for gate in gates:
        stay, name = Stay(turn.arrival, turn.departure, position, gate), problem.gates[gate].name
        if rule := next(board.bars(stay), ""):
            barred[rule].append(name)
        elif rivals := list(dict.fromkeys(board.rivals(stay))):
            holders = [
                problem.turns[other.turn].flight
                + ("" if other.gate == gate else f" next door at {problem.gates[other.gate].name}")
                for other in rivals
            ]
            held.append((len(rivals), f"{name} ({listing(holders, 2)})"))
        else:
            free.append(name)
    sentences = []
    if free:
        sentences.append(f"Free for it, but not chosen: {listing(free, 4)}.")
    if held:
        # The gates with one turn in the way come first: they are the easiest to clear.
        names = listing((text for _, text in sorted(held, key=lambda item: item[0])), 3)
        sentences.append(
            f"{count(len(held), noun)} that could take it {'is' if len(held) == 1 else 'are'} held: {names}."
        )
    if len(barred.get("Size", ())) == len(gates):
        sentences.append(f"No {noun} is large enough.")
    else:
        sentences += [f"{rule} rules out {listing(names, 3)}." for rule, names in barred.items()]
    if turn.size and turn.size.is_class and "Size" in barred:
        limits = (problem.gates[gate].size for gate in gates)
        if any(limit and turn.size.least < limit.span < turn.size.span for limit in limits):
            sentences.append(
                f"Size {turn.size.label} counts as {turn.size.span:g} m: give the aircraft type instead, "
                "and it may fit a smaller gate."
            )
    return " ".join(sentences)


def move_reasons(problem: Problem, before: Plan, after: Plan) -> dict[int, str]:
    """Why each turn that had a gate no longer has that one."""
    broken: dict[int, str] = {}
    for breach in check_plan(problem, before):
        for position in breach.turns:
            broken.setdefault(position, breach.text)
    moved = [position for position, old in enumerate(before) if old and old != after[position]]
    reasons = {position: broken[position] for position in moved if position in broken}
    new, old = Board(problem, after), Board(problem, before)
    for stay in (stay for line in old.lines for stay in line):
        if stay.turn not in reasons and before[stay.turn] != after[stay.turn]:
            takers = dict.fromkeys(problem.turns[other.turn].flight for other in new.rivals(stay))
            if takers:
                reasons[stay.turn] = f"Makes room at {problem.gates[stay.gate].name} for {listing(takers, 3)}."
    return {position: reasons.get(position, "Part of a chain of moves.") for position in moved}


def bottleneck(problem: Problem) -> str:
    """The spell in which a group of aircraft most outnumbers, or comes closest to, its gates."""
    board = Board(problem, tuple(() for _ in problem.turns))
    groups: dict[object, list[int]] = defaultdict(list)
    for position, turn in enumerate(problem.turns):
        groups[turn.size, turn.parts, tuple(turn.traits.items())].append(position)
    usable = np.zeros((len(problem.turns), len(problem.gates)), bool)
    for members in groups.values():
        stays = (Stay(0, 0, members[0], gate) for gate in range(len(problem.gates)))
        usable[members] = [set(board.bars(stay)) <= {"Closures"} for stay in stays]
    start = np.array([turn.arrival for turn in problem.turns])
    end = np.array([turn.departure for turn in problem.turns]) + problem.settings.buffer
    moments = np.unique(np.concatenate([start, end, *([c.start, c.end] for c in problem.closures)]))
    closed = np.zeros((len(moments), len(problem.gates)), bool)
    for closure in problem.closures:
        # A closed gate may still be running out a buffer, so it only counts as lost after one.
        closed[(moments >= closure.start + problem.settings.buffer) & (moments < closure.end), closure.gate] = True
    kinds, kind_of = np.unique(usable, axis=0, return_inverse=True)
    worst = None
    for gates in [*kinds[kinds.any(axis=1)], usable.any(axis=0)]:
        inside = (kinds.any(axis=1) & ~(kinds & ~gates).any(axis=1))[kind_of.ravel()]
        demand = np.searchsorted(np.sort(start[inside]), moments, "right")
        demand -= np.searchsorted(np.sort(end[inside]), moments, "right")
        supply = (~closed[:, gates]).sum(axis=1)
        pressure = np.where(demand > supply, 1 + demand - supply, demand / np.maximum(supply, 1))
        starts = np.flatnonzero(np.diff(demand, prepend=-1) | np.diff(supply, prepend=-1))
        ends = np.append(starts[1:], len(moments) - 1)
        longest = np.lexsort((moments[starts] - moments[ends], -pressure[starts]))[0]
        first, last = starts[longest], ends[longest]
        if demand[first] and (worst is None or pressure[first] > worst[0]):
            present = np.flatnonzero(inside & (start <= moments[first]) & (end > moments[first]))
            period = problem.clock.period(int(moments[first]), int(moments[last]))
            worst = (pressure[first], period, present.tolist(), gates, closed[first])
    if worst is None:
        return "No gate takes any of these aircraft."
    pressure, period, turns, gates, shut = worst
    everywhere, open_gates = bool(gates.all()), np.flatnonzero(gates & ~shut)
    text = (
        "None to speak of. The busiest spell is " * bool(pressure <= 0.5)
        + f"{period}: {len(turns)} {_kind(problem, turns, everywhere)}, "
    )
    text += count(len(open_gates), "gate that takes them", "gates that take them")
    if len(open_gates) and not everywhere:
        text += f" ({listing((problem.gates[gate].name for gate in open_gates), 4)})"
    if (gates & shut).any():
        text += f", with {listing(problem.gates[gate].name for gate in np.flatnonzero(gates & shut))} closed"
    return text + (". An aircraft counts until its buffer ends." if problem.settings.buffer else ".")


def _kind(problem: Problem, positions: list[int], any_gate: bool) -> str:
    """'large aircraft', 'aircraft with Sector INT': what these turns have in common."""
    if any_gate:
        return "aircraft"
    turns = [problem.turns[position] for position in positions]
    present = {class_name(turn.size, problem.scale) for turn in turns if turn.size}
    size = " or ".join(_CLASS_WORDS.get(name, f"code {name}") for name in problem.scale if name in present)
    columns = dict.fromkeys(column for gate in problem.gates for column in gate.allowed)
    values = {column: {turn.traits.get(column, "") for turn in turns} for column in columns}
    shared = [f"{column} {min(seen).upper() or 'blank'}" for column, seen in values.items() if len(seen) == 1]
    return f"{size} aircraft".strip() + (f" with {listing(shared)}" if shared else "")
