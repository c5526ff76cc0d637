"""Capacity: counts the gates that the schedule needs. It leaves the plan alone."""

from ..intake.reader import read_problem
from ..parsing.cells import Source
from ..report.sheet_report import SheetReport
from ..report.sheets import capacity as capacity_report
from ..study import capacity as capacity_study
from .command import Command, Options
from .notices import own_sheets


def capacity(source: Source, options: Options) -> SheetReport:
    reading = read_problem(source, options.settings)
    counts = capacity_study.capacity(reading.problem, options.progress, options.stop, options.cores)
    return capacity_report.report(counts, [*reading.warnings, *own_sheets(source, [capacity_report.TITLE])])


CAPACITY = Command(capacity, "capacity", capacity_report.TITLE)
