"""Private. The functions and the result that `gate_xl` exports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.on_file import Done, run_file
from ..commands.planning import COMMANDS, Options
from ..domain.findings import Finding, InputError
from ..intake.settings import overrides
from ..parsing.cells import Grid, Grids
from ..report.as_json import as_json
from ..report.plan_report import COST_PARTS, Change, PlanReport, plain_rows
from ..report.sheets.clusters import cluster_table, sweep_table

Workbook = str | PathLike[str] | Mapping[str, pd.DataFrame]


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
    return _run("optimize", workbook, overrides(settings, weights, time_limit), output)


def replan(
    workbook: Workbook,
    *,
    weights: Sequence[float] | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Result:
    """Mends the plan on Results, or in Current gate, with the fewest moves. Arguments are as for `optimize`."""
    return _run("replan", workbook, overrides(settings, weights, time_limit), output)


def check(
    workbook: Workbook, *, settings: Mapping[str, Any] | None = None, output: str | PathLike[str] | None = None
) -> Result:
    """Checks the inputs, and the plan on Results if there is one. Broken rules are errors in `problems`."""
    return _run("check", workbook, overrides(settings), output)


def _run(command: str, workbook: Workbook, settings: dict[str, Any], output: str | PathLike[str] | None) -> Result:
    if isinstance(workbook, Mapping):
        report = COMMANDS[command](in_memory(workbook, output), Options(settings, writes=False))
        done = Done(report, report.findings)
    else:
        done = run_file(command, Path(workbook), Options(settings), None if output is None else Path(output), False)
    if done.report is None:
        raise InputError(done.findings)
    return _result(done.report, done)


def in_memory(tables: Mapping[str, pd.DataFrame], output: object) -> Grids:
    if output is not None:
        raise ValueError("output needs a workbook file to copy; pass a path instead of DataFrames")
    return Grids(Grid.of(str(name), _rows(table)) for name, table in tables.items())


def _rows(table: pd.DataFrame) -> list[list[Any]]:
    table = table.reset_index() if any(table.index.names) else table
    return [list(table.columns), *plain_rows(table)]


def _result(report: PlanReport, done: Done) -> Result:
    facts, outcome, nothing = as_json(report, [], None), report.outcome, pd.DataFrame()
    plain = ("status", "gap", "unplaced", "weights", "objectives", "ranges", "idle_variance", "expected_conflicts")
    planned = report.plan is not None
    return Result(
        **{name: facts[name] for name in plain},
        assignments=report.turns.drop(columns=["size_class", *COST_PARTS]) if planned else nothing,
        utilization=report.gates if planned else nothing,
        study=sweep_table(outcome) if outcome else nothing,
        clusters=cluster_table(outcome) if outcome and outcome.sweep else nothing,
        changes=pd.DataFrame(report.changes, columns=Change._fields),
        problems=list(done.findings),
        output=done.output,
        ended=facts["ended"],
        study_cut=facts["study_cut"],
    )
