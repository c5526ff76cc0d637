"""A workbook of format 1 may use what format 2 added, but an older release would not notice."""

from ..domain.findings import Findings
from ..domain.problem import Problem
from ..domain.words import listing
from .flights import FlightRows
from .settings import FORMAT, Given


def warn_of_old_format(problem: Problem, flights: FlightRows, given: Given, findings: Findings) -> None:
    used = {
        "one-sided turns": any(len(turn.movements) < 2 for turn in problem.turns),
        "cancelled flights": bool(flights.cancelled),
        "Barred columns": any(gate.barred for gate in problem.gates),
        "parking-only stands": any(gate.parking_only for gate in problem.gates),
        "Buffers": any(turn.buffer is not None for turn in problem.turns),
        "Lanes": bool(problem.lanes),
        "scenarios": bool(problem.scenario),
    }
    if names := [name for name, present in used.items() if present]:
        fault = f"This workbook has {listing(names)}, which an older gate-xl does not understand."
        remedy = f"Set Format to {FORMAT} on the Settings sheet, so that an older one refuses it."
        findings.warn(*given.places.get("format", ("Settings", "")), fault, remedy)
