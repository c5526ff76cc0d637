"""What a command is: a function from a source of cells to a report, and where that report is written."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from ..domain.problem import Triple
from ..parsing.cells import Source
from ..report.plan_report import PlanReport
from ..report.sheet_report import SheetReport
from ..study.timetable import Progress

Report = TypeVar("Report", bound=PlanReport | SheetReport)


@dataclass(frozen=True)
class Options:
    settings: Mapping[str, Any] = field(default_factory=dict)  # override the Settings sheet
    progress: Progress | None = None
    stop: threading.Event | None = None
    writes: bool = True  # whether the sheets will be rewritten, which puts Results back in Flights order
    pick: Triple | None = None  # a set of the study's weights, to use in place of the recommended one
    cores: int | None = None  # that solving may use; None for all of the machine's
    model_file: Path | None = None  # where to write the flow model, as .lp or .mps


@dataclass(frozen=True)
class Command(Generic[Report]):
    run: Callable[[Source, Options], Report]  # raises InputError
    tag: str = ""  # its default output is NAME.tag.xlsx; without one, it writes only when told
    sheet: str = ""  # the one sheet that it writes; without one, it writes the plan's sheets and Problems
