"""Says why: a turn has no gate, goes by bus, or was moved."""

from dataclasses import replace
from itertools import islice, product

from .checker import Board, check_plan
from .obstacles import obstacles
from .plan import PART_NAMES, Plan, Stay, loose_stays, placement_of_turn, stays_of
from .problem import Problem, Turn
from .soft_rules import Letdowns
from .words import listing

_GATES_TRIED = 4  # for each part of a tow that a note might suggest


def placement_notes(problem: Problem, plan: Plan, arrived: frozenset[int]) -> list[str]:
    """For each turn without a gate, with a bus or without its preference, what keeps it from the others."""
    board = Board(problem, plan)
    letdowns, notes = Letdowns(board, plan), []
    for position, (turn, place) in enumerate(zip(problem.turns, plan, strict=True)):
        if not place:
            notes.append(
                " ".join(filter(None, ("No gate.", _why_nowhere(board, position), _towing_hint(board, position))))
            )
        elif place == (turn.fixed_gate,):
            notes.append("Fixed gate.")
        elif turn.standing_at is not None and place[0] == turn.standing_at:
            notes.append(f"Already standing at {problem.gates[place[0]].name}.")
        elif position in arrived:
            kept = "so it stays" if len(place) == 1 else "so what has happened stays"
            notes.append(f"{'Arrived' if turn.arrives else 'There'} before Now, {kept}.")
        else:
            notes.append(letdowns.note(position))
    return notes


def why_no_kind_fits(problem: Problem, positions: list[int]) -> list[str]:
    """For turns that no gate would take even if it were open and empty."""
    board = Board(replace(problem, closures=()))
    return [" ".join(filter(None, (_why_nowhere(board, p), _towing_hint(board, p)))) for p in positions]


def _free_gates(board: Board, stay: Stay) -> list[int]:
    free = (gate for gate in range(len(board.lines)) if board.takes(stay._replace(gate=gate)))
    return list(islice(free, _GATES_TRIED))


def _why_nowhere(board: Board, position: int) -> str:
    """Of a turn that may be towed, the part that no gate is free for."""
    problem, everywhere = board.problem, list(range(len(board.lines)))
    turn, parts = problem.turns[position], loose_stays(problem, position)
    if len(parts) > 1 and (stuck := next((part for part in parts if not _free_gates(board, part)), None)):
        period = problem.clock.period(stuck.start, stuck.end)
        return f"Even if towed, none is free for its {PART_NAMES[stuck.parts[0]]}, {period}. " + obstacles(
            board, stuck, everywhere, "gate"
        )
    return obstacles(board, Stay(turn.arrival, turn.departure, position, -1), everywhere, "gate")


def _towing_hint(board: Board, position: int) -> str:
    """Whether towing, which is off for them, would place this turn or move the one in its way."""
    problem, turn = board.problem, board.problem.turns[position]
    if _free_gates(board, whole := Stay(turn.arrival, turn.departure, position, -1)):
        return ""
    with_towing = replace(problem, settings=replace(problem.settings, tow_over=0))

    def switch_on(towed: Turn) -> str:
        return f"set Tow stays over to less than {towed.departure - towed.arrival:,} min."

    if not problem.may_tow(turn) and with_towing.may_tow(turn):
        if _can_be_towed(board, with_towing, position):
            return f"Towing it would place it: {switch_on(turn)}"
        gates, parts = range(len(board.lines)), loose_stays(with_towing, position)
        fits = [any(not any(board.bars(stay._replace(gate=gate))) for gate in gates) for stay in (whole, *parts)]
        if fits == [False] + [True] * len(parts):
            return f"No gate takes its whole stay, so only towing could place it: {switch_on(turn)}"
    for stay in (whole._replace(gate=gate) for gate in range(len(board.lines))):
        rivals = [] if any(board.bars(stay)) else list(dict.fromkeys(board.rivals(stay)))
        other = problem.turns[rivals[0].turn] if len(rivals) == 1 else None
        if other and not problem.may_tow(other) and with_towing.may_tow(other):
            board.lines[stay.gate].append(stay)  # a turn's own stays are never in its way, so the other's can remain
            possible = _can_be_towed(board, with_towing, rivals[0].turn)
            board.lines[stay.gate].pop()
            if possible:
                return f"Towing {other.flight} would place it: {switch_on(other)}"
    return ""


def _can_be_towed(board: Board, with_towing: Problem, position: int) -> bool:
    turn, free = with_towing.turns[position], {}
    for stay in loose_stays(with_towing, position):
        if not (gates := _free_gates(board, stay)):
            return False
        free[stay.parts[0]] = gates
    choices = product(*(free.get(part, [-1]) for part in range(len(PART_NAMES))))
    places = (placement_of_turn(turn, gates) for gates in choices)
    return any(all(map(board.takes, stays_of(with_towing, position, place))) for place in places)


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
