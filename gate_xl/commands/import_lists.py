"""The part of an import that replaces Gates, Transfers or Distances."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ..domain.findings import refusal
from ..domain.words import count
from ..intake.annotations import Annotations
from ..intake.schema import DISTANCES, FLIGHTS, GATES, TRANSFERS
from ..parsing.cells import Cell, Value, key, text_of
from ..parsing.layout import Layout
from ..report.sheets.imported_rows import imported_sheet
from ..report.template.new_workbook import GATE_LIST
from ..schedules.carry.lines import Lines, read_lines
from ..schedules.forms.stand_lists import Flown
from ..schedules.remembered_choices import fingerprint
from ..schedules.rotations.flights_sheet import Columns
from ..schedules.sources import lists
from .import_draft import Draft
from .import_order import Opened


def read_lists(draft: Draft, opened: Opened, flights: Columns | None = None) -> dict[Layout, Columns]:
    """`flights` are those of the same import."""
    data = {}
    if document := opened.lists.get(GATES):
        data[GATES] = lists.read_gates(document, opened.importer, _flown(draft, flights))
    for layout, read in ((TRANSFERS, lists.read_transfers), (DISTANCES, lists.read_distances)):
        if document := opened.lists.get(layout):
            data[layout] = read(document, opened.importer)
    return data


def _flown(draft: Draft, flights: Columns | None) -> Flown:
    table = draft.tables.get(FLIGHTS.name)
    typed = {heading.text: table.distinct(heading) for heading in table.header.headings} if table else {}

    def values(noun: str) -> set[str]:
        columns: Iterable[tuple[str, Iterable[Cell | Value]]] = (flights or typed).items()
        named = (cells for header, cells in columns if re.fullmatch(f"(arrival|departure)?{noun}", key(header)))
        return {text_of(cell) for cells in named for cell in cells} - {""}

    return Flown(values("sector"), values("terminal"))


def replace_sheet(draft: Draft, layout: Layout, data: Columns) -> str:
    """Rows that no import wrote are copied. Returns what the sheet then has, in words."""
    table, title = draft.tables.get(layout.name), title_of(draft, layout)
    old = read_lines(table, Annotations({}, {})) if table else Lines()
    # A grid of distances has no columns in common with a list, nor with the template.
    is_grid = layout is DISTANCES and "To" not in data
    was_grid = layout is DISTANCES and table is not None and not table.heading("To")
    shape = replace(layout, columns=()) if is_grid else layout
    draft.inputs.append(
        imported_sheet(shape, data, Lines() if is_grid or was_grid else old, title, GATE_LIST, draft.findings)
    )
    draft.report.rows[layout.name] = written = fingerprints(data)
    ours = draft.memory.rows.get(layout.name, set()) | written
    typed = [line for line in old.lines if fingerprint(line.cells.values()) not in ours]
    draft.copy_replaced(layout.name, typed, "import")
    return f"{layout.name} has {count(len(next(iter(data.values()))), 'gate' if layout is GATES else 'row')}"


def fingerprints(data: Columns) -> set[str]:
    return set(map(fingerprint, zip(*data.values(), strict=True)))


def title_of(draft: Draft, layout: Layout) -> str:
    """Of the sheet to write. One of that name whose headers are not known is replaced only if it is empty."""
    if layout.name in draft.tables:
        return draft.tables[layout.name].sheet
    name = next((name for name in draft.source.names if name.casefold() == layout.name.casefold()), "")
    if name and draft.source.grid(name).rows:
        fault = "This sheet has no headers that gate-xl knows, so it was not replaced."
        raise refusal(fault, "Rename or clear it, and import again.", name)
    return name or layout.name
