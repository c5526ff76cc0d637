"""Solves for a command, and checks the plan that comes out."""

from collections.abc import Set

import numpy as np

from ..domain.checker import is_unavoidable
from ..domain.findings import FileError, refusal
from ..domain.problem import Problem, Triple
from ..report.plan_report import PlanReport
from ..solver.tuning import EXPORTED_PAIRS
from ..study.outcome import Outcome
from ..study.run import Restart, export_model, pairs_in_model, run
from .command import Options

_SAME_COST = 1e-5  # both as a share and as a figure, for rounding


def solve(problem: Problem, restart: Restart | None, pick: Triple | None, options: Options) -> Outcome:
    if options.model_file and (pairs := pairs_in_model(problem, restart)) > EXPORTED_PAIRS:
        fault = f"With these transfers the model has up to {pairs:,} variables, too many to write."
        raise refusal(fault, f"Export a day with fewer turns or gates, or none. The limit is {EXPORTED_PAIRS:,}.")
    outcome = run(problem, restart, options.progress, options.stop, pick, options.cores)
    if options.model_file:
        try:
            export_model(problem, restart, outcome, options.model_file)
        except OSError as error:
            raise FileError(f"The model could not be written to {options.model_file}: {error.strerror}.") from error
    return outcome


def vetted(report: PlanReport, pinned: Set[int] = frozenset()) -> PlanReport:
    """No plan leaves here unchecked. Only stays that could not be moved may break a rule."""
    for breach in report.breaches:
        if not is_unavoidable(report.problem, breach, pinned):
            raise RuntimeError(f"The plan failed its check and was not written: {breach.text}")
    claimed = report.outcome.chosen.objectives if report.outcome else report.objectives
    if not np.allclose(claimed, report.objectives, _SAME_COST, _SAME_COST):
        raise RuntimeError(f"The plan was not written: it costs {report.objectives}, but the solver counted {claimed}.")
    return report
