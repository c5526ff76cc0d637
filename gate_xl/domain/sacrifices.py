"""What a plan gave up for something that comes before it: a hand edit, or a full aircraft."""

from math import fsum

from .checker import Board
from .plan import Placement, Plan, Stay, stays_of
from .problem import Problem
from .words import listing


def why_undone(problem: Problem, position: int, edit: Placement, plan: Plan, edited: frozenset[int]) -> str:
    """Why the plan does not have this turn where it was typed. `edited` are the turns that keep their hand edits."""
    turn, board, stays = problem.turns[position], Board(problem, plan), stays_of(problem, position, edit)
    if turn.fixed_gate is not None:
        return f"Its Fixed gate is {problem.gates[turn.fixed_gate].name}."
    if len(edit) > 1 and not problem.may_tow(turn):
        return "Settings does not allow it to be towed."
    for stay in (stay for stay in stays if stay.parts[-1] >= len(turn.begun)):  # what has happened is forgiven
        if rule := next(board.bars(stay), ""):
            return board.bar_text(stay, rule)

    def excuse(other: Stay) -> str:
        rival = problem.turns[other.turn]
        if rival.fixed_gate is not None:
            return f"That is the Fixed gate of {rival.flight}."
        now = problem.settings.now
        if other.parts[0] < len(rival.begun) or (now is not None and other.start <= now):
            return f"{rival.flight} is already there."
        return f"{rival.flight} is there by a hand edit too." if other.turn in edited else ""

    clashes = [(excuse(other), rule, stay, other) for stay in stays for rule, other in board.clashes(stay)]
    if not clashes:
        return "The search found no plan that keeps it in the time that it had."
    reason, rule, *pair = max(clashes, key=lambda clash: bool(clash[0]))
    otherwise = "No way was found to make room without leaving out a turn, or undoing another edit."
    return f"{board.clash_text(rule, *sorted(pair))} {reason or otherwise}"


def worst_trade(problem: Problem, plan: Plan, lost: frozenset[int], settled: frozenset[int]) -> str:
    """The turn that was left out for several with fewer passengers, or that `lost` its gate to several; if any.

    `settled` turns have arrived. Neither they nor those with a Fixed gate would give way to a Priority.
    """
    board, trades = Board(problem, plan), []
    for position in (position for position, place in enumerate(plan) if not place):
        turn = problem.turns[position]
        for gate in range(len(problem.gates)):
            stay = Stay(turn.arrival, turn.departure, position, gate)
            others = set() if any(board.bars(stay)) else {other.turn for other in board.rivals(stay)}
            rivals = sorted((problem.turns[other] for other in others), key=lambda one: (one.arrival, one.flight))
            would_yield = all(r.priority <= turn.priority and r.fixed_gate is None and not r.begun for r in rivals)
            theirs = fsum(rival.passengers for rival in rivals)
            if len(rivals) > 1 and would_yield and not others & settled:
                trades.append((turn.passengers - theirs, position in lost, turn, rivals, problem.gates[gate].name))
    trades = [trade for trade in trades if trade[0] > 0 or trade[1]]
    if not trades:
        return ""
    more, _, turn, rivals, name = min(trades, key=lambda trade: (-trade[0], trade[2].flight, trade[4]))
    own, their = (f" ({pax:,.0f} passengers)" * (more > 0) for pax in (turn.passengers, turn.passengers - more))
    return (
        f"{turn.flight}{own} is left out, and {listing(rival.flight for rival in rivals)}{their} are in its way at "
        f"{name}: the number of turns placed comes first. To put it first, give it a higher Priority on Flights."
    )
