"""Private. `capacity` and `compare`, as `gate_xl` exports them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.compare import QUESTIONS
from ..commands.on_file import Asked, ask_file
from ..commands.planning import Options
from ..domain.findings import Finding, InputError
from ..intake.settings import overrides
from .planning import Workbook, in_memory


@dataclass(frozen=True, eq=False)
class Capacity:
    """The fields mean what the same keys of `capacity --json` do."""

    gates_needed: dict[str, Any]
    to_add: dict[str, Any]
    contact_to_add: dict[str, Any]
    fit_nowhere: list[str]
    no_contact_gate: list[str]
    unplaced: int
    problems: list[Finding]
    output: Path | None


@dataclass(frozen=True, eq=False)
class Comparison:
    """`scenarios` has a row for each, Base first, with the keys of `compare --json` and a column per objective."""

    weights: dict[str, float]
    scenarios: pd.DataFrame
    problems: list[Finding]
    output: Path | None


def capacity(
    workbook: Workbook,
    *,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Capacity:
    """How many gates the schedule needs. Arguments are as for `optimize`."""
    facts, asked = _ask("capacity", workbook, overrides(settings, None, time_limit), output)
    del facts["interrupted"]
    return Capacity(**facts, problems=asked.findings, output=asked.output)


def compare(
    workbook: Workbook,
    *,
    weights: Sequence[float] | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Comparison:
    """Plans every scenario with the same weights. Arguments are as for `optimize`; the time is for all together."""
    facts, asked = _ask("compare", workbook, overrides(settings, weights, time_limit), output)
    table = pd.DataFrame([row | row["objectives"] for row in facts["scenarios"]]).drop(columns="objectives")
    return Comparison(facts["weights"], table, asked.findings, asked.output)


def _ask(
    question: str, workbook: Workbook, settings: dict[str, Any], output: str | PathLike[str] | None
) -> tuple[dict[str, Any], Asked]:
    if isinstance(workbook, Mapping):
        answer = QUESTIONS[question](in_memory(workbook, output), Options(settings, writes=False))
        asked = Asked(answer, answer.findings)
    else:
        asked = ask_file(question, Path(workbook), Options(settings), None if output is None else Path(output), False)
    if asked.answer is None:
        raise InputError(asked.findings)
    return dict(asked.answer.facts), asked
