"""Which sheet of a workbook is which: the inputs, our own outputs, and the user's."""

import re

from ..domain.findings import Findings
from ..parsing.cells import Source, column_letters, key, quoted, suggestion
from ..parsing.headers import find_header
from ..parsing.layout import Layout
from ..parsing.table import Table
from .distances import grid_header
from .schema import AIRCRAFT, CLOSURES, DISTANCES, FLIGHTS, GATES, INPUTS, MAX_GATES, SINCE_FORMAT, USUAL_GATES
from .settings import format_of

MARK = "gate-xl ·"  # some cell in row 1 of each sheet that we may overwrite starts with this
RECORD = "gate-xl"  # the hidden sheet that remembers the last run
IMPORT_RECORD = "gate-xl import"  # and the one that remembers what the last import wrote
STALE_NOTE = "Note: OUT OF DATE"  # starts the header of the notes on Results, until it is written again
OUTPUTS = (
    "Summary",
    "Results",
    "Gantt",
    "Tows",
    "Connections",
    "Demand",
    "Objectives",
    "Clusters",
    "Weights",
    "Utilization",
    "Changes",
    "Problems",
)
_OF_OTHER_COMMANDS = ("Import", "Replaced", "Moves", "Capacity", "Scenarios", "History")
WHEN_NEEDED = ("Tows", "Connections", "Changes")  # a workbook gets these only once there is something to put on them


def is_ours(source: Source, name: str) -> bool:
    return any(isinstance(cell, str) and cell.startswith(MARK) for cell in source.first_row(name))


def output_name(source: Source, title: str) -> str:
    """The name under which an output sheet is or will be, stepping round the user's own sheets."""
    present = {name.casefold(): name for name in source.names}
    tried = [title, f"{title} (gate-xl)", *(f"{title} (gate-xl {n})" for n in range(2, len(present) + 3))]
    ours = (present[n.casefold()] for n in tried if n.casefold() in present and is_ours(source, present[n.casefold()]))
    return next(ours, None) or next(name for name in tried if name.casefold() not in present)


def output_names(source: Source) -> dict[str, str]:
    """Of the sheets that a plan writes."""
    return {title: output_name(source, title) for title in (*OUTPUTS, RECORD)}


def _sheet_key(name: str) -> str:
    """Apple's Numbers exports the sheet Gates as 'Gates - Table 1'."""
    return key(re.sub(r" - \S+ 1$", "", name))


def has_inputs(source: Source) -> bool:
    """Whether this is a gate workbook at all, however faulty."""
    if any(_sheet_key(name) in (*GATES.sheet_keys, *FLIGHTS.sheet_keys) for name in source.names):
        return True
    return {"Gates", "Flights"} <= open_tables(source, Findings()).keys()


def open_tables(source: Source, findings: Findings) -> dict[str, Table]:
    """The input tables that the workbook has, by their proper names."""
    named = {
        layout.name: [
            name
            for spelling in dict.fromkeys(layout.sheet_keys)
            for name in source.names
            if _sheet_key(name) == spelling
        ]
        for layout in INPUTS
    }
    taken = {name for names in named.values() for name in names}
    others = [name for name in source.names if name not in taken and not name.startswith((*OUTPUTS, RECORD))]
    others = [name for name in others if not (name.startswith(_OF_OTHER_COMMANDS) and is_ours(source, name))]
    tables: dict[str, Table] = {}
    for layout in INPUTS:
        required = layout.name in ("Gates", "Flights")
        name = named[layout.name][0] if named[layout.name] else _look_for(source, layout, others, required, findings)
        if name is None:
            continue
        if name in others:
            others.remove(name)
        for rival in named[layout.name][1:]:
            findings.warn(rival, "A1", f"This sheet is not used: {layout.name} were read from {quoted(name)}.", "")
        grid = source.grid(name)
        headers = ", ".join(column.header for column in layout.columns if column.required)
        header = find_header(grid, layout)
        if layout is DISTANCES and (not header or header.missing(layout)) and (square := grid_header(grid)):
            tables[layout.name] = Table(grid, layout, square, findings)
            continue
        may_be_own = layout in (AIRCRAFT, USUAL_GATES) or (
            layout in SINCE_FORMAT and format_of(tables.get("Settings")) < SINCE_FORMAT[layout]
        )
        if header and may_be_own and header.missing(layout):
            header = None  # such as a fleet list
        if header:
            table = tables[layout.name] = Table(grid, layout, header, findings)
            table.check_headings()
            table.check_hidden_rows()
            table.check_names()
        elif required:
            findings.error(name, "A1", "The sheet has no header row.", f"Put these headers above the data: {headers}.")
        elif grid.rows:
            findings.warn(name, "A1", "The sheet is not used: it lacks the headers.", f"To use it, add: {headers}.")
    return tables


def gate_list(source: Source) -> str:
    """Where a drop-down finds the names of the gates, with room for more; empty if there is no such column."""
    gates = open_tables(source, Findings()).get(GATES.name)
    if not gates or not (heading := gates.heading("Gate")):
        return ""
    column, top = column_letters(heading.number), gates.header.row + 1
    sheet = gates.sheet if gates.sheet == GATES.name else "'{}'".format(gates.sheet.replace("'", "''"))
    return f"{sheet}!${column}${top}:${column}${top + MAX_GATES - 1}"


def _look_for(source: Source, layout: Layout, others: list[str], required: bool, findings: Findings) -> str | None:
    close = [name for name in others if suggestion(name, {key(layout.name): ""}, 0.8)]
    if layout is CLOSURES:
        close += [name for name in others if re.search("closed|closure|maintenance|outage", key(name))]
    if not required:
        for name in close:
            findings.warn(name, "A1", "This sheet is not used.", f"Did you mean “{layout.name}”? Then rename it.")
        return None
    # Under another name, a sheet is taken only if its headers leave no doubt.
    headers = {name: find_header(source.grid(name), layout) for name in others}
    fits = [
        name for name, header in headers.items() if header and not header.missing(layout) and header.score(layout) > 4
    ]
    if len(fits) == 1:
        findings.warn(fits[0], "A1", f"This sheet was read as the {layout.name} sheet.", f"Rename it to {layout.name}.")
        return fits[0]
    containing = [name for name in others if key(layout.name) in key(name)]
    guess = next(iter(close + fits + containing), None)
    remedy = (
        f"Did you mean {quoted(guess)}? Then rename it." if guess else "Add one, or start from a new gate-xl workbook."
    )
    findings.error(layout.name, "", f"The workbook has no {layout.name} sheet.", remedy)
    return None
