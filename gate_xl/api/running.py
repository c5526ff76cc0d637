"""Runs a command on a path, or on DataFrames."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.command import Command, Options, Report
from ..commands.on_file import Done, run_file
from ..domain.findings import InputError
from ..parsing.cells import Grid, Grids
from ..report.plan_report import plain_rows

Workbook = str | PathLike[str] | Mapping[str, pd.DataFrame]


def run(
    command: Command[Report], workbook: Workbook, settings: dict[str, Any], output: str | PathLike[str] | None
) -> tuple[Report, Done[Report]]:
    """Raises InputError."""
    if isinstance(workbook, Mapping):
        if output is not None:
            raise ValueError("output needs a workbook file to copy; pass a path instead of DataFrames")
        source = Grids(Grid.of(str(name), _rows(table)) for name, table in workbook.items())
        report = command.run(source, Options(settings, writes=False))
        return report, Done(report, report.findings)
    done = run_file(command, Path(workbook), Options(settings), None if output is None else Path(output), False)
    if done.report is None:
        raise InputError(done.findings)
    return done.report, done


def _rows(table: pd.DataFrame) -> list[list[Any]]:
    table = table.reset_index() if any(table.index.names) else table
    return [list(table.columns), *plain_rows(table)]
