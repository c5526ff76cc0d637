"""`capacity` and its `Capacity`."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..commands.capacity import CAPACITY
from ..domain.findings import Finding
from ..intake.settings import overrides
from .running import Workbook, run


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


def capacity(
    workbook: Workbook,
    *,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Capacity:
    """How many gates the schedule needs. Arguments are as for `optimize`."""
    report, done = run(CAPACITY, workbook, overrides(settings, None, time_limit), output)
    facts = {name: fact for name, fact in report.facts.items() if name != "interrupted"}
    return Capacity(**facts, problems=done.findings, output=done.output)
