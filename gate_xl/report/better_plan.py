"""Whether the plan that a workbook already holds beats the one just made, as it may after a run is cut short."""

from ..domain import costs
from ..domain.checker import check_plan
from ..domain.findings import Findings
from ..domain.problem import Triple
from ..domain.words import count
from ..intake.previous_plan import Earlier, shown_plan
from ..solver.rounding import ROUNDING
from ..study.outcome import Outcome
from ..study.weights import on_scale
from .change_lines import has_priorities
from .plan_report import PlanReport

_LEAST_SHOWN = 1e-4  # as a percentage with two decimals


def why_earlier_is_better(report: PlanReport, earlier: Earlier) -> str:
    """A clause such as "it leaves out 2 turns fewer", or "" if nothing is lost by replacing the plan on Results.

    That plan counts only if it breaks no rule under the new run's inputs. Fewer turns left out come first, by
    priority, then the lower cost by the new run's weights and scale.
    """
    problem, outcome = report.problem, report.outcome
    if outcome is None or not earlier.shown:
        return ""
    if report.command == "replan" and not outcome.interrupted:
        return ""  # it started from that plan, and what it moved had to move
    findings = Findings()
    plan, _ = shown_plan(problem, earlier, findings, replanning=False)
    if findings.errors or check_plan(problem, plan):
        return ""
    for priority in sorted({turn.priority for turn in problem.turns}, reverse=True):
        alike = [position for position, turn in enumerate(problem.turns) if turn.priority == priority]
        if fewer := sum(bool(plan[position]) - bool(report.shown[position]) for position in alike):
            of_them = f" of Priority {priority}" * has_priorities(report)
            return f"it leaves out {count(fewer, 'turn')} fewer{of_them}" if fewer > 0 else ""
    # A robustness allowance is spent on purpose, so it is not held against the new plan.
    new = _cost((outcome.before_allowance or outcome.chosen).objectives, outcome)
    old = _cost(costs.objectives(problem, plan), outcome)
    if new - old <= ROUNDING * new:
        return ""
    saved = (new - old) / new
    return f"it costs {f'{saved:.2%}' if saved >= _LEAST_SHOWN else 'slightly'} less for these weights"


def _cost(objectives: Triple, outcome: Outcome) -> float:
    return float(on_scale(outcome.chosen.weights, outcome.ranges)[: len(objectives)] @ objectives)
