"""The Weights sheet: every plan of the sweep."""

from dataclasses import replace

from ...parsing.cells import column_letters
from ...study.outcome import Basis, Outcome, Solved
from ..figure_formats import WEIGHTS
from ..sheet import LIGHT_BLUE, Area, Field, Rule, Sheet
from .objectives import PLAN_FIELDS, hide_if_no_gap, plan_figures

FIELDS = (*WEIGHTS, *PLAN_FIELDS, Field("Cluster", 9, "0"), Field("Choice", 15))
PICK_HINT = "To use another plan, select its row and click Use selected weights, or type its weights on Settings."

_NO_STUDY = {
    Basis.GIVEN: "There is no study, because weights were given. Clear the three weights on Settings to get one.",
    Basis.ONE_OBJECTIVE: (
        "There is no study, because the Gates sheet has data for only one objective, so nothing is traded."
    ),
    Basis.NONE: "There is no study, because the Gates sheet has no walks, taxi times, sizes or remote gates.",
}


def why_cut(outcome: Outcome) -> str:
    if outcome.interrupted:
        return "The study was cut, because the run was stopped before every set of weights had a good plan."
    return "The study was cut, because the Time limit is too short for a good plan for every set of weights."


def among_which(outcome: Outcome) -> str:
    """A clause on the plans that the recommendation was made from, if those were not all."""
    ignored = outcome.ignored_walking
    if ignored is None or all(one.objectives[0] <= ignored for one in outcome.sweep):
        return ""
    if all(one.objectives[0] > ignored for one in outcome.sweep):
        return ", among those that walk least"
    return ", among those that walk no more than the plan that ignores transfers"


def without_study(title: str, outcome: Outcome, replanned: bool) -> Sheet:
    if outcome.study_cut:
        why = f"There is no study. {why_cut(outcome)}"
    elif replanned:
        why = "There is no study, because a re-plan solves one set of weights. Optimize runs the study."
    else:
        why = _NO_STUDY[outcome.basis]
    return replace(Sheet.headed(title, why), empty=True)


def mark(outcome: Outcome, solved: Solved) -> str:
    picked = outcome.basis is Basis.PICKED and solved.weights == outcome.chosen.weights
    return "Recommended" if solved is outcome.recommended else "Your choice" if picked else ""


def choice_rule(body: Area) -> Rule:
    """Highlights the rows that have a mark in their last column."""
    return Rule(body, f'${column_letters(body.right)}{body.top}<>""', LIGHT_BLUE, bold=True)


def sheet(outcome: Outcome) -> Sheet:
    page = Sheet.headed(
        "Weights",
        "The best plan for each set of weights. "
        f"The one whose idle times vary least is recommended{among_which(outcome)}.",
        PICK_HINT,
    )
    rows = ([*one.weights, *plan_figures(outcome, one), one.cluster, mark(outcome, one)] for one in outcome.sweep)
    body = page.main_table(FIELDS, rows)
    page.rules.append(choice_rule(body))
    hide_if_no_gap(page, body, FIELDS)
    page.portrait = True
    return page
