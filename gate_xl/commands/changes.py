"""What a new plan changes of the one that it replaces."""

from collections.abc import Mapping

from ..domain.findings import Findings
from ..domain.plan import Plan, describe
from ..domain.problem import Problem
from ..domain.reasons import move_reasons
from ..domain.sacrifices import why_undone
from ..domain.words import count
from ..intake.previous_plan import Earlier, Row, shown_plan
from ..report.plan_report import EDIT_AGREES, Change

GATE_GONE = "Its gate is no longer on the Gates sheet."


def undone_edits(problem: Problem, before: Plan, after: Plan, edited: frozenset[int]) -> dict[int, Change]:
    """By turn: the hand edits that a re-plan has not kept."""
    kept = frozenset(position for position in edited if before[position] == after[position])
    return {
        position: Change(
            problem.turns[position].flight,
            describe(problem, before[position]),
            describe(problem, after[position]),
            why_undone(problem, position, before[position], after, kept),
        )
        for position in sorted(edited - kept)
    }


def of_replan(
    problem: Problem, before: Plan, after: Plan, rows: Mapping[int, Row], undone: Mapping[int, Change]
) -> list[Change]:
    reasons, changes = move_reasons(problem, before, after), []
    reasons |= {position: f"Hand edit undone. {edit.reason}" for position, edit in undone.items()}
    for position, (turn, old, new) in enumerate(zip(problem.turns, before, after, strict=True)):
        gone = rows[position].route if position in rows and not old else ""
        if gone or (old != new and any(before)):
            reason = reasons.get(position) or (GATE_GONE if gone else "It had no gate.")
            changes.append(Change(turn.flight, describe(problem, old) or gone, describe(problem, new), reason))
    return changes


def of_fresh_plan(problem: Problem, after: Plan, earlier: Earlier, findings: Findings) -> tuple[list[Change], int]:
    """The hand edits, then the other turns that change gate; and how many of the turns had a gate."""
    before, rows = shown_plan(problem, earlier, Findings(), replanning=True)
    edits, turn_of, changes = earlier.hand_edits, {row: position for position, row in rows.items()}, []
    for row in edits:
        new = after[turn_of[row]] if row in turn_of else ()
        reason = EDIT_AGREES if row.says(problem, new) else "Hand edit replaced. To keep it, make it the Fixed gate."
        changes.append(Change(row.flight, row.route, describe(problem, new), reason))
    if edits and earlier.results:
        fault = f"{count(len(edits), 'hand edit was', 'hand edits were')} replaced by the new plan; Changes lists them."
        findings.warn(earlier.results.sheet, "", fault, "To keep hand edits, re-plan instead, or use Fixed gate.")
    edited = set(edits)
    for position, row in sorted(rows.items()):
        if row.gates and row not in edited and not (before[position] and before[position] == after[position]):
            routes = describe(problem, before[position]) or row.route, describe(problem, after[position])
            changes.append(Change(row.flight, *routes, "Planned afresh." if before[position] else GATE_GONE))
    return changes, sum(bool(row.gates) for row in rows.values())
