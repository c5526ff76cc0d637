"""Puts imported rows in place of one of a workbook's input sheets, and keeps what people had typed there."""

from dataclasses import replace
from datetime import datetime, timedelta

from ...domain.findings import Findings
from ...domain.words import count, listing
from ...intake.schema import FLIGHTS, NOT_IN, ONLY_IN
from ...intake.standing import STANDING_AT
from ...parsing.cells import Cell, Fault, Grid, Value, quoted, text_of
from ...parsing.layout import Layout
from ...parsing.table import Table
from ...schedules.carry.formulas import filled_down, moved, refuse_table_formula
from ...schedules.carry.keeping import Kept
from ...schedules.carry.lines import Line, Lines, column_key
from ...schedules.carry.time_cells import OUR_COLUMNS, STATUSES
from ...schedules.rotations.flights_sheet import Columns
from ..sheet import BODY, SECTION, TEXT, Area, Field, Sheet
from ..template.new_workbook import input_sheet

_HEADER_ROW = 4
_KINDS = ((datetime, 17, "yyyy-mm-dd hh:mm"), (timedelta, 10, "[hh]:mm"), (float, 10, "General"))  # width and format
_TEXT_WIDTH, _NOTES_WIDTH = 12, 50
_COME_AND_GO = (STANDING_AT, *OUR_COLUMNS, *STATUSES)  # ours, which are blank on many a day


def imported_sheet(layout: Layout, data: Columns, old: Lines, title: str, gate_list: str, findings: Findings) -> Sheet:
    """The old columns keep their places, so that formulas and rules that refer to them still do."""
    spelt = {column_key(header): header for header in old.headers.values()}
    data = {spelt.get(column_key(header), header): cells for header, cells in data.items()}
    filled = {column_key(header) for header, cells in data.items() if any(cell is not None for cell in cells)}
    had = {column for line in old.lines for column, cell in line.cells.items() if column not in line.formulas}
    emptied = [
        quoted(header)
        for column, header in spelt.items()
        if column in had and not {column, column_key(f"Arrival {header}")} & filled and header not in _COME_AND_GO
    ]
    if emptied:
        fault = f"The import has nothing for {listing(emptied)}, now left blank."
        findings.warn(title, "A1", fault, "If a rule uses one, fill it in again.")
    leading = [old.headers[column] for column in sorted(old.headers)]
    return replace(input_sheet(layout, data, leading, gate_list), title=title)


def flights_sheet(rows: list[Kept], old: Lines, new: Lines, title: str, gate_list: str, findings: Findings) -> Sheet:
    """With the planner's notes and formulas. A column of formulas is filled down into the new rows."""
    known = {column_key(header): header for header in (*OUR_COLUMNS, STANDING_AT, *STATUSES)}
    headers = {column_key(header): header for header in new.headers.values()}
    known |= {column_key(header): header for header in old.headers.values()}
    headers |= {column: known[column] for row in rows for column in row.line.cells if column not in headers}
    data = {header: [row.line.cells.get(column) for row in rows] for column, header in headers.items()}
    page = imported_sheet(FLIGHTS, data, old, title, gate_list, findings)
    places = {column_key(str(header)): column for (row, column), header in page.cells.items() if row == 1}
    turns = [line for line in old.lines if any(line.legs)]
    for column in dict.fromkeys(column for line in turns for column in line.formulas):
        usual = filled_down({line.row: line.formulas[column] for line in turns if column in line.formulas}, len(turns))
        for number, row in enumerate(rows, 2):
            own = (row.formula_rows[column], row.line.formulas[column]) if column in row.line.formulas else None
            if formula := own or (usual if not row.was and row.line.cells.get(column) is None else None):
                refuse_table_formula(formula[1], title)
                page.formulas[number, places[column]] = moved(formula[1], number - formula[0])
    noted = [(1, line) for line in old.lines if not line.row] + [(n, row.line) for n, row in enumerate(rows, 2)]
    page.notes = {(number, places[column]): note for number, line in noted for column, note in line.notes.items()}
    return page


def replaced_rows(old: Table, lines: list[Line], by: str, findings: Findings) -> Sheet | None:
    """A copy of these lines, and of any title above the header. `by` is 'import' or 'update'."""
    grid, noun = old.grid, old.layout.name.lower()
    titles = [number for number in grid.rows if number < old.header.row] if by == "import" else []
    numbers, notes = (
        [*titles, *(line.row for line in lines)],
        {line.row: " ".join(line.notes.values()) for line in lines},
    )
    if not numbers:
        return None
    headers = {heading.number: heading.text for heading in old.header.headings}
    columns = range(1, max([*headers, *(column for number in numbers for column in grid.rows.get(number, ()))]) + 1)
    rows = [[_value(grid.rows.get(number, {}).get(column)) for column in columns] for number in numbers]
    fields = [_field(headers.get(column, ""), [row[column - 1] for row in rows]) for column in columns]
    if any(notes.values()):
        fields.append(Field("Cell notes", _NOTES_WIDTH, wrap=True))
        rows = [[*row, notes.get(number)] for row, number in zip(rows, numbers, strict=True)]
    about = f"An {by} replaced these rows of {old.sheet}, typed or changed by hand. Copy back any that you need."
    page = Sheet.headed(f"Replaced {noun}", about)
    page.is_copy = True
    page.table(_HEADER_ROW, fields, rows)
    in_table = set(old.rows)
    names = [line.text(old.layout.columns[0].name) or line.name for line in lines if line.row in in_table]
    fault = f"{count(len(numbers), 'row')} of {old.sheet} had been typed or changed by hand"
    fault += f": {listing(names)}." if names else "."
    if by == "import" and any(line[ONLY_IN] or line[NOT_IN] for line in lines):
        fault += " Their marks for scenarios went with them."
    findings.warn("", "", fault, f"The {by} replaced them, and keeps a copy on the sheet {page.title}.")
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
