"""`optimize`, `replan` and `check`, and the `Result` that they share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.check import CHECK
from ..commands.on_file import Done
from ..commands.optimize import OPTIMIZE
from ..commands.replan import REPLAN
from ..domain.findings import Finding
from ..domain.problem import OBJECTIVES
from ..intake.settings import overrides
from ..report.as_json import as_json
from ..report.plan_report import COST_PARTS, Change, PlanReport
from ..report.sheets.clusters import clusters_of
from ..study.outcome import Outcome
from .running import Workbook, run


@dataclass(frozen=True, eq=False)
class Result:
    """What a command found. The plain fields mean what the same keys of `--json` do."""

    status: str
    gap: float | None
    unplaced: int | None
    weights: dict[str, float] | None
    objectives: dict[str, float] | None
    ranges: dict[str, list[float]]
    idle_variance: float | None
    expected_conflicts: float | None
    assignments: pd.DataFrame
    utilization: pd.DataFrame
    study: pd.DataFrame
    clusters: pd.DataFrame
    changes: pd.DataFrame
    problems: list[Finding]
    output: Path | None
    ended: str | None = None
    study_cut: bool = False
    transfers: dict[str, float] | None = None

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, unplaced={self.unplaced}, objectives={self.objectives})"


def optimize(
    workbook: Workbook,
    *,
    weights: Sequence[float] | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Result:
    """Plans the gates.

    `workbook` is a path, or DataFrames by sheet name with the sheets' headers as columns. `weights` are
    walking, taxi and gate cost; without any, the study recommends some. `settings` override the Settings
    sheet. Nothing is written unless `output` is given, which needs a path as `workbook`.

    Raises InputError, with every fault, on bad input.
    """
    return result_of(*run(OPTIMIZE, workbook, overrides(settings, weights, time_limit), output))


def replan(
    workbook: Workbook,
    *,
    weights: Sequence[float] | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Result:
    """Mends the plan on Results, or in Current gate, with the fewest moves. Arguments are as for `optimize`."""
    return result_of(*run(REPLAN, workbook, overrides(settings, weights, time_limit), output))


def check(
    workbook: Workbook, *, settings: Mapping[str, Any] | None = None, output: str | PathLike[str] | None = None
) -> Result:
    """Checks the inputs, and the plan on Results if there is one. Broken rules are errors in `problems`."""
    return result_of(*run(CHECK, workbook, overrides(settings), output))


def _sweep_table(outcome: Outcome) -> pd.DataFrame:
    weights = [f"{name}_weight" for name in OBJECTIVES]
    return pd.DataFrame(
        [
            (*s.weights, *s.objectives, s.gap, s.idle_variance, s.conflicts, s.cluster, s is outcome.recommended)
            for s in outcome.sweep
        ],
        columns=[*weights, *OBJECTIVES, "gap", "idle_variance", "expected_conflicts", "cluster", "recommended"],
    )


def _cluster_table(outcome: Outcome) -> pd.DataFrame:
    rows = [(one.number, one.weight_sets, *one.centroid, one.steadiest) for one in clusters_of(outcome)]
    return pd.DataFrame(rows, columns=["cluster", "weight_sets", *OBJECTIVES, "steadiest"])


def result_of(report: PlanReport, done: Done[PlanReport]) -> Result:
    facts, outcome, nothing = as_json(report, [], None), report.outcome, pd.DataFrame()
    plain = ("status", "gap", "unplaced", "weights", "objectives", "ranges", "idle_variance", "expected_conflicts")
    planned = report.plan is not None
    return Result(
        **{name: facts[name] for name in plain},
        assignments=report.turns.drop(columns=["size_class", *COST_PARTS]) if planned else nothing,
        utilization=report.gates if planned else nothing,
        study=_sweep_table(outcome) if outcome else nothing,
        clusters=_cluster_table(outcome) if outcome and outcome.sweep else nothing,
        changes=pd.DataFrame(report.changes, columns=Change._fields),
        problems=list(done.findings),
        output=done.output,
        ended=facts["ended"],
        study_cut=facts["study_cut"],
        transfers=facts.get("transfers"),
    )
