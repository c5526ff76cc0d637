"""What `learn` has to report."""

from dataclasses import dataclass

from ...domain.findings import Finding
from ...domain.problem import Settings
from ...schedules.log import Log
from ..hard_rules import HardRules
from ..lessons import Lessons
from .gate_cells import GateList
from .record import Changes


@dataclass(frozen=True)
class Outcome:
    log: Log  # how the files were read
    movements: int  # that have a gate, on any day
    lessons: Lessons
    rules: HardRules  # as they were written
    gates: GateList
    changes: dict[str, Changes]  # by input sheet
    settings: Settings  # of the workbook afterwards
    disagreements: list[Finding]  # between the log and typed rules
    others: list[Finding]
    typed_columns: set[str]  # those of Gates that the planner has filled

    @property
    def findings(self) -> list[Finding]:
        return [*self.others, *self.disagreements]
