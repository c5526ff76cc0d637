"""Puts imported rows in place of a workbook's Flights or Gates, and keeps what people had typed there."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ...domain.findings import Findings
from ...domain.words import count, listing
from ...intake.schema import NOT_IN, ONLY_IN
from ...parsing.cells import Cell, Fault, Grid, Value, key, quoted, text_of
from ...parsing.layout import Layout
from ...parsing.table import Table
from ...schedules.remembered_choices import fingerprint
from ...schedules.rotations.flights_sheet import Columns
from ..sheet import BODY, SECTION, TEXT, Area, Field, Sheet
from ..template.new_workbook import input_sheet

_HEADER_ROW = 4
_KINDS = ((datetime, 17, "yyyy-mm-dd hh:mm"), (timedelta, 10, "[hh]:mm"), (float, 10, "General"))  # width and format
_TEXT_WIDTH = 12


@dataclass
class Replacement:
    sheet: Sheet
    rows: set[str]  # the fingerprints of the new rows
    typed: Sheet | None = None  # the old rows that no import had written


def replace_sheet(
    layout: Layout,
    data: Columns,
    old: Table | None,
    imported: set[str],
    gate_list: str,
    findings: Findings,
) -> Replacement:
    """The old columns keep their places, so that formulas and rules that refer to them still do."""
    by_key = {key(header): header for header in data}
    places: dict[int, str] = {}
    if old:
        ours = {heading.number: layout[name].header for name, heading in old.header.used.items()}
        for heading in old.header.headings:
            places[heading.number] = ours.get(heading.number) or by_key.get(key(heading.text), heading.text)
        filled = {key(header) for header, cells in data.items() if any(cell is not None for cell in cells)}
        emptied = [
            quoted(places[heading.number])
            for heading in old.header.headings
            if old.filled(heading) and not {key(f"{side}{places[heading.number]}") for side in ("", "Arrival")} & filled
        ]
        if emptied:
            fault = f"The import has nothing for {listing(emptied)}, now left blank."
            findings.warn(old.sheet, "A1", fault, "If a rule uses one, fill it in again.")
    leading = [places.get(number, f"Column {number}") for number in range(1, max(places, default=0) + 1)]
    sheet = replace(input_sheet(layout, data, leading, gate_list), title=old.sheet if old else layout.name)
    rows = set(map(fingerprint, zip(*data.values(), strict=True)))
    return Replacement(sheet, rows, _typed_rows(old, imported | rows, findings) if old else None)


def _typed_rows(old: Table, imported: set[str], findings: Findings) -> Sheet | None:
    grid, noun = old.grid, old.layout.name.lower()
    typed = [
        number
        for number, row in grid.rows.items()
        if number != old.header.row and fingerprint(row.values()) not in imported
    ]
    if not typed:
        return None
    headers = {heading.number: heading.text for heading in old.header.headings}
    columns = range(1, max(max(headers), *(max(grid.rows[number]) for number in typed)) + 1)
    rows = [[_value(grid.rows[number].get(column)) for column in columns] for number in typed]
    fields = [_field(headers.get(column, ""), [row[column - 1] for row in rows]) for column in columns]
    about = f"An import replaced these rows of {old.sheet}, typed or changed by hand. Copy back any that you need."
    page = Sheet.headed(f"Replaced {noun}", about)
    page.table(_HEADER_ROW, fields, rows)
    names = [
        text_of(old.cell(number, old.layout.columns[0].name)) or f"row {number}"
        for number in typed
        if number in old.rows
    ]
    fault = f"{count(len(typed), 'row')} of {old.sheet} had been typed or changed by hand"
    fault += f": {listing(names)}." if names else "."
    if old.filled(ONLY_IN) or old.filled(NOT_IN):
        fault += " Their marks for scenarios went with them."
    findings.warn("", "", fault, f"The import replaced them, and keeps a copy on the sheet {page.title}.")
    return page


def keep_earlier(page: Sheet, earlier: Grid) -> None:
    """Below the rows just replaced come those that earlier imports had put on this sheet."""
    numbers = [number for number in sorted(earlier.rows) if number >= _HEADER_ROW]
    top = page.last_row + 2
    page.write(top, 1, [["Replaced earlier"]], SECTION)
    for row, number in enumerate(numbers, top + 1):
        page.cells |= {(row, column): _value(cell) for column, cell in earlier.rows[number].items()}
    for column in range(1, max((max(earlier.rows[number]) for number in numbers), default=0) + 1):
        field = _field("", [_value(earlier.rows[number].get(column)) for number in numbers])
        page.styles.append((Area(top + 1, column, top + len(numbers), column), replace(BODY, format=field.format)))
        page.widths[column] = max(page.widths.get(column, 0), field.width)


def _value(cell: Cell | None) -> Value:
    return text_of(cell) if isinstance(cell, Fault | bool) else cell


def _field(header: str, values: list[Value]) -> Field:
    for kind, width, shown in _KINDS:
        if any(isinstance(value, kind) for value in values):
            return Field(header, width, shown)
    return Field(header, _TEXT_WIDTH, TEXT)
