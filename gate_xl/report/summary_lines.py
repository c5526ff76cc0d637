"""What a run came to, in labelled sentences: for the Summary sheet and the terminal."""

import math

from .._version import VERSION
from ..domain import costs
from ..domain.checker import check_plan, rules_covered
from ..domain.plan import current_plan, describe, tows, unplaced
from ..domain.problem import OBJECTIVE_NAMES, Triple
from ..domain.usual import regularity
from ..domain.words import MANY, count, listing
from ..study.outcome import PROVEN, Basis, Ending, Outcome
from . import change_lines, passenger_lines
from .figure_formats import amount, changes_text, day_text, weights_text
from .plan_report import PlanReport
from .sheets.weights import among_which, why_cut

TO_ACT_ON = (
    "Without a gate",
    "Priority",
    "Hand edits undone",
    "Changes",
    "More gates",
    "At risk",
    "Fewer conflicts",
    "Problems",
)
_ONLY_ON_SUMMARY = (
    "Search ended",
    "Bottleneck",
    "Against first come, first served",
    "Run",
)
_WIDE_GAP = 0.005
_WORTH_AN_ALLOWANCE = 0.5  # expected conflicts
_BASIS = {
    Basis.STUDY: (
        "Recommended: of the {sets} sets tried, this one spreads idle time most evenly over the gates{among}. "
        "Clusters shows the other trade-offs."
    ),
    Basis.PICKED: "You picked these from the study.",
    Basis.GIVEN: "As you gave them, scaled to add up to 1.",
    Basis.LAST_RUN: "Those of the last run.",
    Basis.EQUAL: "Equal, since none were given and there was no earlier run.",
    Basis.ONE_OBJECTIVE: "It is the only objective that the Gates sheet has data for.",
}
_ENDING = {
    Ending.TARGET: "the plan is within the Target gap.",
    Ending.NO_PROGRESS: "the plan had stopped improving. A Target gap of 0 makes the search use the whole Time limit.",
    Ending.TIME_LIMIT: "the Time limit cut some of the work short, so another run may give another plan.",
    Ending.INTERRUPTED: "you stopped it.",
}


def lines(report: PlanReport) -> list[tuple[str, str]]:
    """Label and sentence. The first line is the verdict."""
    problem = report.problem
    size = f"{count(len(problem.turns), 'turn')} and {count(len(problem.gates), 'gate')}"
    if report.plan is None:
        return [
            ("Result", f"The inputs are in order: {size}. There is no plan to check yet."),
            ("Problems", _problems(report)),
        ]
    if report.refusal:
        return [("Result", "Nothing was moved.")]
    outcome = report.outcome
    found = [
        ("Result", _verdict(report)),
        (
            "Status",
            _status(report, outcome) if outcome else f"Checked against {listing(rules_covered(problem), MANY)}.",
        ),
        ("Search ended", _ending(outcome) if outcome else ""),
        ("Without a gate", change_lines.left_out(report)),
        ("Priority", change_lines.trade(report)),
        ("More gates", _more_gates(report)),
        ("Hand edits undone", change_lines.hand_edits(report)),
        ("Changes", change_lines.changes(report)),
        ("Bottleneck", report.bottleneck),
        ("Weights", _weights(report)),
        *_figures(report),
        *_comparisons(report),
        ("Usual gates", _usual_gates(report)),
        ("Expected conflicts", _conflicts(report)),
        ("At risk", passenger_lines.fewer_at_risk(report)),
        ("Fewer conflicts", _allowance_hint(report)),
        ("Robustness allowance", _allowance(report)),
        ("Guessed turns", _guesses(report)),
        ("One-sided turns", _one_sided(report)),
        ("Problems", _problems(report)),
        ("Run", f"{report.when:%Y-%m-%d %H:%M}, gate-xl {VERSION}: {size}, {day_text(problem)}."),
    ]
    return [(label, text) for label, text in found if text]


def for_terminal(report: PlanReport, written: bool) -> list[tuple[str, str]]:
    """The verdict, what to do, and the figures. The background is left to Summary, if that was `written`."""
    verdict, *rest = lines(report)
    brief = written and not report.exit_code
    rest = [line for line in rest if not (brief and line[0] in _ONLY_ON_SUMMARY)]
    return [verdict, *sorted(rest, key=lambda line: line[0] not in TO_ACT_ON)]


def _verdict(report: PlanReport) -> str:
    total, without = len(report.shown), unplaced(report.shown)
    text = f"All {total:,} turns have a gate." if total > 1 else "The turn has a gate."
    if without:
        text = f"{total - without:,} of {count(total, 'turn')} placed; {without:,} without a gate."
    if report.breaches:
        text += f" {count(len(report.breaches), 'rule is', 'rules are')} broken: see Problems."
    elif report.command == "check":
        text += " No rule is broken."
    if report.chosen_turn is not None:
        flight, place = report.problem.turns[report.chosen_turn].flight, report.shown[report.chosen_turn]
        text = f"{flight} is now at {describe(report.problem, place)}. {text}"
    if report.outcome and report.outcome.interrupted:
        text += " Stopped early: a better plan may exist."
    if report.undone:
        text += f" {count(len(report.undone), 'hand edit')} had to be undone."
    return text


def _status(report: PlanReport, outcome: Outcome) -> str:
    chosen = outcome.before_allowance or outcome.chosen
    if chosen.gap <= PROVEN and outcome.counts_proven:
        text = "Optimal: proven best" + (", to within 0.01% of its cost," if chosen.gap else "")
        text += " among the plans with the fewest moves" if report.mends else " for these weights"
        text += ", before the allowance was spent." if chosen is not outcome.chosen else "."
    else:
        text = f"Valid, but not proven optimal. A better plan could save at most {_rounded_up(chosen.gap)} of its cost"
        scale = (
            f", or {_rounded_up(chosen.cost - chosen.bound)} of the trade-off's 0 to 1 scale" if outcome.ranges else ""
        )
        text += f"{scale}."
        if chosen.gap > _WIDE_GAP and _weighs_transfers(report, chosen.weights):
            text += " That is wide because a transfer depends on two gates, which makes bounds weak."
        if not outcome.counts_proven:
            fewer = "leaves out or moves" if report.mends else "leaves out"
            text += (
                f" A plan that {fewer} fewer turns{', by Priority,' * change_lines.has_priorities(report)} may exist."
            )
        short = chosen.gap * 100 > report.problem.settings.target_gap_percent or not outcome.counts_proven
        if short and outcome.ending is Ending.TIME_LIMIT:
            text += " A longer Time limit may narrow that."
    if outcome.interrupted:
        text = f"Stopped early at your request; this is the best plan so far. {text}"
    return text


def _weighs_transfers(report: PlanReport, weights: Triple) -> bool:
    problem = report.problem
    return bool(problem.transfers and (weights[0] or (weights[2] and problem.settings.penalty_at_risk)))


def _rounded_up(share: float) -> str:
    """After "at most", rounding down would make it false."""
    return f"{math.ceil(round(share * 1e4, 6)) / 1e4:.2%}"


def _ending(outcome: Outcome) -> str:
    reason = "the plan is proven optimal." if outcome.ending is Ending.TARGET and outcome.optimal else ""
    text = f"Because {reason or _ENDING[outcome.ending]}"
    if outcome.compiling and not outcome.interrupted:
        text += " Much of the time went on preparing the search for large days, which is normally needed only once."
    return text


def _more_gates(report: PlanReport) -> str:
    wanted = report.command == "optimize" and unplaced(report.shown)
    return "Capacity works out how many gates to add, and of what kind." if wanted else ""


def _weights(report: PlanReport) -> str:
    if not report.problem.objectives:
        return "None: the Gates sheet has no walks, taxi times, sizes or remote gates, so only placing turns counts."
    if not report.weights:
        return ""
    outcome = report.outcome
    if outcome is None:
        why = "Those of the last run, which Objectives, Clusters and Weights still describe."
    elif outcome.study_cut:
        instead = "the weights that you picked" if outcome.basis is Basis.PICKED else "equal weights"
        why = f"{why_cut(outcome)} This is the plan for {instead}, not a recommendation."
    else:
        why = _BASIS[outcome.basis].format(sets=len(outcome.sweep), among=among_which(outcome))
    return f"{weights_text(report.problem, report.weights).capitalize()}. {why}"


def _figures(report: PlanReport) -> list[tuple[str, str]]:
    problem, served = report.problem, report.served
    averages = (
        f"{served.walk:,.0f} m per passenger. " if served.walk is not None else "",
        f"{served.taxi:,.1f} min per passenger. " if served.taxi is not None else "",
        "",
    )
    charged = ", with the charge for turns without a gate" if unplaced(report.shown) else ""
    found = [
        (OBJECTIVE_NAMES[k], f"{averages[k]}In all {amount(k, report.objectives[k])}{charged}.")
        for k in problem.objectives
    ]
    found += passenger_lines.lines(report)
    if problem.towing:
        towed = [tows(place) for place in report.shown if tows(place)]
        found.append(("Tows", f"{count(sum(towed), 'tow')}, of {len(towed):,} aircraft." if towed else "None."))
    return found


def _comparisons(report: PlanReport) -> list[tuple[str, str]]:
    problem, plan = report.problem, report.shown
    found = []
    if report.optimised:
        differing = sum(old != new for old, new in zip(report.optimised, plan, strict=True))
        was = costs.objectives(problem, report.optimised) if differing else report.objectives
        difference = changes_text(problem, report.objectives, was)
        text = f"{count(differing, 'turn differs', 'turns differ')}{': ' if difference else ''}{difference}."
        found.append(("Against the optimised plan", text if differing else "No gate differs."))
    simple, left_out = report.yardstick
    difference = changes_text(problem, report.objectives, simple)
    text = f"{difference.capitalize()}. " if difference else ""
    placing = f"leaves {count(left_out, 'turn')} without a gate" if left_out else "places every turn"
    found.append(("Against first come, first served", f"{text}That way {placing}."))
    current = current_plan(problem)
    if known := [position for position, place in enumerate(current) if place]:
        part = problem.with_only(known)
        new, old = (costs.objectives(part, tuple(one[position] for position in known)) for one in (plan, current))
        broken = sum(breach.rule != "Fixed gate" for breach in check_plan(problem, current))
        text = (
            f"For the {count(len(known), 'turn')} with one: {changes_text(problem, new, old) or 'no costs to compare'}."
        )
        found.append(
            ("Against Current gate", text + (f" Those gates break {count(broken, 'rule')}." if broken else ""))
        )
    return found


def _usual_gates(report: PlanReport) -> str:
    problem, outcome, now = report.problem, report.outcome, report.regularity
    if not now.of:
        return ""
    text = f"{now.at_usual:,} of the {count(now.of, 'turn')} with a usual gate got it."
    if report.command != "optimize" or not outcome:
        return text
    if not problem.settings.regularity_percent:
        return text + " For more, set Regularity allowance to 1 on Settings." * (now.at_usual < now.of)
    before, after = outcome.before_allowance, outcome.before_robustness or outcome.chosen
    if before is None or before is after:
        return f"{text} That cost nothing."
    paid = changes_text(problem, after.objectives, before.objectives) or "nothing"
    without = regularity(problem, before.plan).at_usual
    return f"{text} Without the Regularity allowance it was {without:,}. Paid: {paid}."


def _conflicts(report: PlanReport) -> str:
    text = f"{report.conflicts:.1f}: how often, on average, simulated delays bring two aircraft to one gate at once."
    return text + (" Results marks the tightest handovers." if report.tightest else "")


def _allowance_hint(report: PlanReport) -> str:
    unspent = report.command == "optimize" and not report.problem.settings.allowance_percent
    if not unspent or report.conflicts < _WORTH_AN_ALLOWANCE:
        return ""
    return (
        "Set Robustness allowance to 1 on Settings, and optimise again. Each objective may then get up to 1% worse, "
        "which usually spares more conflicts than any choice of weights."
    )


def _allowance(report: PlanReport) -> str:
    outcome = report.outcome
    if not outcome or not (before := outcome.before_robustness):
        return ""
    allowed = f"Up to {report.problem.settings.allowance_percent:g}% per weighted objective."
    if before is outcome.chosen:
        return f"{allowed} No plan with fewer conflicts was found within it, so nothing was paid."
    paid = changes_text(report.problem, outcome.chosen.objectives, before.objectives) or "nothing"
    return (
        f"{allowed} Paid: {paid}. Gained: "
        f"expected conflicts fall from {before.conflicts:.1f} to {outcome.chosen.conflicts:.1f}."
    )


def _guesses(report: PlanReport) -> str:
    turns = report.problem.turns
    if not (guessed := sum(turn.guessed for turn in turns)):
        return ""
    return (
        f"For {guessed:,} of the {count(len(turns), 'turn')}, the import guessed which arrival leaves as which "
        "departure. Linked by, on Flights, marks them."
    )


def _one_sided(report: PlanReport) -> str:
    turns = report.problem.turns
    there, staying = sum(turn.times[0] is None for turn in turns), sum(not turn.departs for turn in turns)
    kinds = ((there, "no arrival, and taken to be there already"), (staying, "no departure, and taken to stay"))
    return " ".join(f"{count(number, 'turn')} with {what}." for number, what in kinds if number)


def _problems(report: PlanReport) -> str:
    warnings = sum(finding.level == "warning" for finding in report.findings)
    text = f"{count(warnings, 'warning')}: please read the Problems sheet." if warnings else ""
    cancelled = sum(row.cancelled for row in report.problem.skipped)
    if marked := len(report.problem.skipped) - cancelled:
        text += f" {count(marked, 'row')} marked Skip."
    if cancelled:
        text += f" {count(cancelled, 'row')} cancelled."
    return text.strip()
