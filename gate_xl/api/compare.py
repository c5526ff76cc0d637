"""`compare` and its `Comparison`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.compare import COMPARE
from ..domain.findings import Finding
from ..intake.settings import overrides
from .running import Workbook, run


@dataclass(frozen=True, eq=False)
class Comparison:
    """`scenarios` has a row for each, Base first, with the keys of `compare --json` and a column per objective."""

    weights: dict[str, float]
    scenarios: pd.DataFrame
    problems: list[Finding]
    output: Path | None


def compare(
    workbook: Workbook,
    *,
    weights: Sequence[float] | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Comparison:
    """Plans every scenario with the same weights. Arguments are as for `optimize`; the time is for all together."""
    report, done = run(COMPARE, workbook, overrides(settings, weights, time_limit), output)
    table = pd.DataFrame([row | row["objectives"] for row in report.facts["scenarios"]]).drop(columns="objectives")
    return Comparison(report.facts["weights"], table, done.findings, done.output)
