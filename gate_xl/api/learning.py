"""`learn`: the rules that a log of past gates shows, into a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..commands.learn import learn_into
from ..domain.findings import Finding
from ..report.sheets.history_words import facts
from .schedule import order_of


@dataclass(frozen=True, eq=False)
class Learning:
    """What `learn` found, under the keys of the command's JSON."""

    movements: int
    days: int
    gates: int
    trial: dict[str, float] | None
    set_aside: list[str]
    one_stand: list[list[str]]
    problems: list[Finding]
    output: Path


def learn(
    workbook: str | PathLike[str],
    history: str | PathLike[str] | Sequence[str | PathLike[str]],
    *,
    output: str | PathLike[str],
    **options: Any,
) -> Learning:
    """Learns gates, rules and delays from a log of past flights and their gates, as `gate-xl learn` does.

    `output` may be the workbook itself. The `options` are those of `read_schedule`, and so are the errors.
    """
    learned = learn_into(Path(workbook), order_of(history, options), Path(output))
    assert learned.output
    return Learning(**facts(learned.outcome), problems=learned.findings, output=learned.output)
