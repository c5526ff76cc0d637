"""`move_options` and `move`."""

import datetime
from collections.abc import Mapping
from os import PathLike
from typing import Any

import pandas as pd

from ..commands.move import Choice, listing_moves, moving
from ..commands.which_turn import Named
from ..domain.findings import InputError
from ..domain.problem import OBJECTIVES
from ..intake.settings import overrides
from .planning import Result, result_of
from .running import Workbook, run


def move_options(
    workbook: Workbook,
    flight: str,
    *,
    date: str | datetime.date | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """Every other gate for this flight, the best first, as `gate-xl move` lists them. Warnings are in its attrs."""
    report, done = run(listing_moves(Named(flight, str(date or ""))), workbook, overrides(settings), output)
    rows = [option | (option["objectives"] or {}) for option in report.facts["options"]]
    table = pd.DataFrame(rows, columns=["gate", "others_moved", *OBJECTIVES, "expected_conflicts", "moves", "reason"])
    table.attrs["problems"] = list(done.findings)
    return table


def move(
    workbook: Workbook,
    flight: str,
    gate: str,
    *,
    date: str | datetime.date | None = None,
    time_limit: float | None = None,
    settings: Mapping[str, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Result:
    """Gives the flight this gate, and moves the fewest others. Raises InputError, with the reason, if it cannot."""
    command = moving(Named(flight, str(date or "")), Choice(str(gate)))
    report, done = run(command, workbook, overrides(settings, None, time_limit), output)
    if report.refusal:
        raise InputError(done.findings)
    return result_of(report, done)
