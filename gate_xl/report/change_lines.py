"""Summary's sentences about what comes before any cost: the turns left out, hand edits and moves."""

from ..domain.sacrifices import worst_trade
from ..domain.words import MANY, count, listing
from .plan_report import PlanReport


def has_priorities(report: PlanReport) -> bool:
    return len({turn.priority for turn in report.problem.turns}) > 1


def left_out(report: PlanReport) -> str:
    names = [turn.flight for turn, place in zip(report.problem.turns, report.shown, strict=True) if not place]
    if not names:
        return ""
    text = f"{listing(names, MANY)}. The Note on Results says why, for each."
    if not (outcome := report.outcome) or report.command == "move":
        return text
    if has_priorities(report):
        proven = " No plan leaves out fewer, taking each Priority in turn from the highest."
        return text + (proven if outcome.left_out_proven else " A plan that does better by Priority may exist.")
    floor = f", but none below {outcome.least_left_out}" if outcome.least_left_out else ""
    doubt = f" A plan that leaves out fewer may exist{floor}."
    return text + (" No plan leaves out fewer." if outcome.left_out_proven else doubt)


def trade(report: PlanReport) -> str:
    if not report.outcome or report.command == "move" or all(report.shown):
        return ""
    lost = frozenset(position for position, old in enumerate(report.before) if old)
    return worst_trade(report.problem, report.shown, lost, report.arrived)


def hand_edits(report: PlanReport) -> str:
    """Those that a re-plan had to undo."""
    each = [f"{edit.flight} at {edit.old}: {edit.reason}" for edit in report.undone[:MANY]]
    if len(report.undone) > MANY:
        each.append(f"Changes has the other {len(report.undone) - MANY:,}.")
    return " ".join(each)


def changes(report: PlanReport) -> str:
    if not report.outcome:
        return ""
    if report.chosen_turn is not None:
        others = sum(
            old != new
            for p, (old, new) in enumerate(zip(report.before, report.shown, strict=True))
            if p != report.chosen_turn
        )
        fewest = ", the fewest possible" * report.outcome.counts_proven
        return f"{count(others, 'other turn')} moved{fewest}. See Changes." if others else "No other turn moved."
    if report.command == "optimize":
        return _of_fresh_plan(report) if report.had_gate else ""
    if not report.had_gate:
        return "There was no plan to keep, so every gate was chosen afresh."
    text = f"{count(report.moved, 'turn')} moved"
    text += f", the fewest possible{_proviso(report)}." if report.outcome.counts_proven and report.moved else "."
    if new := len(report.changes) - report.moved:
        text += f" {count(new, 'turn')} got a first gate."
    if kept := sum(bool(report.shown[position]) for position in report.by_hand):
        text += f" {count(kept, 'hand edit was', 'hand edits were')} kept."
    if (now := report.problem.settings.now) is not None:
        arrived, when = count(len(report.arrived), "turn"), report.problem.clock.text(now)
        when += f" (this computer's clock, UTC{report.when.astimezone():%z})" * report.problem.settings.by_the_clock
        text += f" {arrived} had arrived by {when}: what had happened by then is unchanged."
    return text + (" See Changes." if report.changes else "")


def _proviso(report: PlanReport) -> str:
    """Sparing these comes first, and may take more moves."""
    problem = report.problem
    imminent = any(old and problem.is_imminent(turn) for turn, old in zip(problem.turns, report.before, strict=False))
    spared = ["hand edits"] * bool(report.by_hand)
    spared += [f"turns due within {problem.settings.notice} min"] * imminent
    return f" while sparing {listing(spared)}" if spared else ""


def _of_fresh_plan(report: PlanReport) -> str:
    text = f"{report.moved:,} of the {count(report.had_gate, 'turn')} that had a gate in the plan before changed gate."
    return text + " See Changes. Re-plan moves only those that it must." * bool(report.moved)
