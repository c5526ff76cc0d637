"""The worksheet functions. xl/GateXlFunctions.bas hands over the values of each range."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import xlwings as xw

from ..commands.command import Options
from ..commands.optimize import optimize
from ..domain.checker import rules_covered
from ..domain.findings import Finding, Findings, InputError, refusal
from ..domain.plan import Plan
from ..domain.words import listing
from ..intake.previous_plan import read_earlier, shown_plan
from ..intake.reader import Reading, read_problem
from ..intake.settings import overrides
from ..parsing.cells import Grid, Grids, Unreadable, address, text_of
from ..parsing.names import GateNames
from ..report.figure_formats import COSTS
from ..report.plan_report import PlanReport, plain_rows
from ..workbook.live.reader import from_excel
from .calling_book import disarm_xlwings

Rows = list[list[Any]]

disarm_xlwings()  # xlwings' server imports this module, and nothing of ours runs earlier there


def _worksheet_function(function: Callable[..., Rows]) -> Callable[..., Rows]:
    """Every argument arrives as rows, with its error cells as text."""
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        function = xw.arg(name, ndim=2, err_to_str=True)(function)
    return xw.func(function)


@_worksheet_function
def gate_plan(
    flights: Any,
    gates: Any,
    weights: Any = None,
    buffer: Any = None,
    closures: Any = None,
    neighbours: Any = None,
    settings: Any = None,
    preferences: Any = None,
    aircraft: Any = None,
    buffers: Any = None,
    lanes: Any = None,
    transfers: Any = None,
    distances: Any = None,
) -> Rows:
    def answer() -> Rows:
        source = _source(
            Flights=flights,
            Gates=gates,
            Closures=closures,
            Neighbours=neighbours,
            Settings=settings,
            Preferences=preferences,
            Aircraft=aircraft,
            Buffers=buffers,
            Lanes=lanes,
            Transfers=transfers,
            Distances=distances,
        )
        report = optimize(source, Options(_options(buffer, weights)))
        headers = {"flight": "Flight", "gate": "Gate"}
        headers |= {"parking_gate": "Parking gate", "boarding_gate": "Boarding gate"} if report.problem.towing else {}
        # A turn with no arrival is known by its departure.
        times = ["arrival", *["departure"] * any(turn.times[0] is None for turn in report.problem.turns)]
        headers |= {name: name.capitalize() for name in (*times, "note")}
        table = report.turns.assign(**{t: [text_of(cell) for (cell,) in plain_rows(report.turns[[t]])] for t in times})
        remarks = [str(finding) for finding in report.findings]
        if report.status != "optimal":
            remarks.insert(0, "The plan is valid, but was not proven optimal within the time limit.")
        rows: Rows = [list(headers.values()), *plain_rows(table[list(headers)])]
        # Beside the plan, not below it, so that the spill stays a table.
        for row, remark in zip(
            rows,
            ["Warnings", *remarks[: len(rows) - 2], " ".join(remarks[len(rows) - 2 :])] if remarks else [],
            strict=False,
        ):
            row.append(remark)
        return rows

    return _readably(answer)


@_worksheet_function
def gate_costs(
    flights: Any,
    gates: Any,
    assigned: Any,
    settings: Any = None,
    preferences: Any = None,
    aircraft: Any = None,
    transfers: Any = None,
    distances: Any = None,
) -> Rows:
    def answer() -> Rows:
        report = _judge(
            assigned,
            {},
            Flights=flights,
            Gates=gates,
            Settings=settings,
            Preferences=preferences,
            Aircraft=aircraft,
            Transfers=transfers,
            Distances=distances,
        )
        return [[field.header for field in COSTS], list(report.objectives), *_lines(report.findings)]

    return _readably(answer)


@_worksheet_function
def gate_check(
    flights: Any,
    gates: Any,
    assigned: Any,
    buffer: Any = None,
    closures: Any = None,
    neighbours: Any = None,
    settings: Any = None,
    aircraft: Any = None,
    buffers: Any = None,
    lanes: Any = None,
) -> Rows:
    def answer() -> Rows:
        report = _judge(
            assigned,
            _options(buffer),
            Flights=flights,
            Gates=gates,
            Closures=closures,
            Neighbours=neighbours,
            Settings=settings,
            Aircraft=aircraft,
            Buffers=buffers,
            Lanes=lanes,
        )
        faults = [breach.text for breach in report.breaches]
        faults += [
            f"{turn.flight} has no gate."
            for turn, place in zip(report.problem.turns, report.shown, strict=True)
            if not place
        ]
        all_clear = f"No rule is broken. Checked: {listing(rules_covered(report.problem), 12)}."
        return [*([fault] for fault in faults or [all_clear]), *_lines(report.findings)]

    return _readably(answer)


def _readably(answer: Callable[[], Rows]) -> Rows:
    """A rectangle with no empty cells, which Excel would show as 0. Faults come back as text."""
    try:
        rows = answer()
    except InputError as error:
        rows = _lines(error.problems)
    except Exception as error:
        rows = [[f"gate-xl failed: {type(error).__name__}: {error}"]]
    width = max(map(len, rows))
    return [[_spilled(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _spilled(cell: Any) -> Any:
    """One text of over 255 characters would turn the whole spill into #VALUE!."""
    return f"{cell[:254]}…" if isinstance(cell, str) and len(cell) > 255 else "" if cell is None else cell


def _lines(findings: Iterable[Finding]) -> Rows:
    return [[f"{finding.level.capitalize()}: {finding}"] for finding in findings]


def _grid(name: str, value: Any) -> Grid:
    rows = value if isinstance(value, list | tuple) else [value]
    rows = rows if any(isinstance(row, list | tuple) for row in rows) else [rows]
    return Grid.of(name, (map(from_excel, row if isinstance(row, list | tuple) else [row]) for row in rows))


def _source(**ranges: Any) -> Grids:
    grids = (_grid(name, value) for name, value in ranges.items())
    return Grids(grid for grid in grids if grid.rows or grid.name in ("Flights", "Gates"))


def _options(buffer: Any, weights: Any = None) -> dict[str, Any]:
    buffers, given = (
        [cell for row in _grid("", value).rows.values() for cell in row.values()] for value in (buffer, weights)
    )
    if len(buffers) > 1:
        raise refusal("The buffer must be one number of minutes.")
    if len(given) == 6:  # with their labels
        given = [cell for cell in given if not isinstance(cell, str)]
    return overrides({"Buffer": buffers[0]} if buffers else {}, given or None)


def _judge(assigned: Any, settings: Mapping[str, Any], **ranges: Any) -> PlanReport:
    # As for a re-plan: Fixed gates that clash are for the check to list.
    reading = read_problem(_source(**ranges), settings, replanning=True)
    findings, grid = Findings(reading.warnings), _grid("Results", assigned)
    earlier = read_earlier(Grids([grid]))
    plan = (
        shown_plan(reading.problem, earlier, findings, False)[0] if earlier.shown else _by_row(reading, grid, findings)
    )
    if findings.errors:
        raise InputError(replace(f, sheet="assigned") if f.sheet == grid.name else f for f in findings)
    return PlanReport("check", reading.problem, plan, findings)


def _by_row(reading: Reading, grid: Grid, findings: Findings) -> Plan:
    """One column of gates, row for row beside the flights."""
    names = GateNames(gate.name for gate in reading.problem.gates)
    top = grid.rows.get(reading.flights.header.row, {}).get(1)
    if any(set(row) != {1} for row in grid.rows.values()) or top is None or names.find(text_of(top)) is not None:
        raise refusal(
            "The assigned range must be one column, level with the flights and with its header, "
            "or a table with Flight and Gate columns."
        )
    plan = []
    for turn in reading.problem.turns:
        cell = grid.rows.get(turn.row, {}).get(1)
        try:
            plan.append(() if cell is None else (names.parse(cell),))
        except Unreadable as problem:
            findings.error(grid.name, address(turn.row, 1), problem.fault, problem.remedy)
    return tuple(plan)
