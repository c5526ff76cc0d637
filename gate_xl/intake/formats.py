"""An older workbook may use what later formats added, but the release that it is from would not notice."""

from ..domain.findings import Findings
from ..domain.problem import Problem
from ..domain.words import listing
from .flights import FlightRows
from .settings import OPTION, Given


def warn_of_old_format(
    problem: Problem, flights: FlightRows, given: Given, typed: dict[str, bool], typed_bars: bool, findings: Findings
) -> None:
    """One warning, with the first format that has it all.

    `typed` says of the things that an import also writes whether the user has typed any: ours need no warning.
    """

    def on_the_sheet(setting: str) -> bool:
        return given.places.get(setting, (OPTION,))[0] != OPTION

    added_by = {
        2: {
            "one-sided turns": any(None in turn.times for turn in problem.turns),
            "cancelled flights": bool(flights.cancelled),
            "Barred columns": typed_bars,
            "parking-only stands": any(gate.parking_only for gate in problem.gates),
            "Buffers": any(turn.buffer is not None for turn in problem.turns),
            "Lanes": bool(problem.lanes),
            "scenarios": bool(problem.scenario),
        },
        3: {
            **typed,
            "Bridge for columns": any(gate.bridge_for for gate in problem.gates),
            "bus rides": any(gate.rides for gate in problem.gates),
            "walks by terminal": any(gate.walks for gate in problem.gates),
            "Transfers": bool(problem.transfers),
            "Avoid": any(wish.avoid for wish in problem.preferences),
            "And column": any(wish.and_column for wish in problem.preferences),
            "a Regularity allowance": bool(problem.settings.regularity_percent) and on_the_sheet("regularity_percent"),
            "a Notice": bool(problem.settings.notice) and on_the_sheet("notice"),
            "a Shortest parking": bool(problem.settings.shortest_parking) and on_the_sheet("shortest_parking"),
        },
    }
    used = {name: version for version, names in added_by.items() for name, present in names.items() if present}
    if newer := {name: version for name, version in used.items() if version > given.format}:
        fault = f"This workbook has {listing(newer)}, which an older gate-xl does not understand."
        remedy = f"Set Format to {max(newer.values())} on the Settings sheet, so that an older one refuses it."
        findings.warn(*given.places.get("format", ("Settings", "")), fault, remedy)
