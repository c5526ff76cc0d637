"""Someone else's square grid of distances. It stays a grid, in our units: as a list it could be past the limit."""

import re
from dataclasses import replace

from ...domain.findings import Findings, refusal
from ...domain.words import listing
from ...intake.distances import WALK, grid_measure, is_no_figure
from ...intake.schema import DISTANCES
from ...parsing.cells import Cell, Grid, Unreadable, Value, address, fold, quoted, text_of
from ...parsing.headers import Header, Heading
from ...parsing.table import Table
from ...parsing.values import METRES, MINUTES, decimal_mark, parse_number
from ..log import ColumnNote, Log, SourceNote
from ..recognition.header_row import check_line_lengths, titles_of
from ..request import Form, Request
from ..rotations.flights_sheet import Columns

MEASURES = ("Walk (m)", "Walk (ft)", "Walk (yd)", "Time (min)", "Time (s)")  # that a grid may be said to hold


def corner_of(grid: Grid, header: Header) -> Heading:
    """Under the name by which the user can say what the grid holds."""
    corner = header.headings[0]
    return replace(corner, text=text_of(grid.rows[header.row].get(corner.number)) or f"Column {corner.number}")


def grid_columns(name: str, grid: Grid, header: Header, told: str, request: Request, log: Log) -> Columns:
    """`told` is what the user has said that it holds, like Walk (ft)."""
    corner, across = corner_of(grid, header), header.headings[1:]
    table = Table(grid, DISTANCES, header, Findings(), every_row=True)
    kind, unit = grid_measure(told or corner.text)
    unit = unit or ("" if told else _unit_in(titles_of(grid, header)))
    column = DISTANCES[grid_measure(f"{kind} ({unit})")[0] if unit else kind]
    quantity = column.quantity
    assert quantity
    read_as = told or (f"{column.name} ({unit})" if unit else column.header)
    note = ColumnNote(corner.text, text_of(next(iter(table.sampled(corner)), None)), read_as, "" if told else read_as)
    log.sources.append(SourceNote(name, Form.GRID, [note], matched={column.header: read_as}, rows=len(table.rows)))
    how = request.how_to_name("Walk (ft)", corner.text, DISTANCES.name)
    if unit and unit not in quantity.units:
        raise refusal(f"{name}: the unit {quoted(unit)} is not known.", f"Name one that is: for example, {how}.")
    if not unit:
        log.warn(f"{name} does not name its unit, and was read as {column.header}.", f"For feet, {how}.")
    elif column.name != WALK and "walk" in fold(" ".join([corner.text, *titles_of(grid, header)])):
        fault = f"{name} was read as whole minimum connection times, though it speaks of walking."
        log.warn(fault, "If they are only the walks, give them in metres.")
    _check_shape(name, table, across)
    factor = quantity.units.get(unit, 1.0)
    mark = decimal_mark(cell for heading in across for cell in table.distinct(heading))

    def figure(cell: Cell | None) -> Value:
        try:
            return None if cell is None or is_no_figure(cell) else parse_number(cell, quantity, factor, mark)
        except Unreadable:  # with its unit, so that it cannot be read in ours
            return text_of(cell) if factor == 1 else f"{text_of(cell)} {unit}"

    figures = {heading.text: [figure(table.cell(row, heading)) for row in table.rows] for heading in across}
    return {column.header: [table.text(row, corner) or None for row in table.rows], **figures}


def _unit_in(titles: list[str]) -> str:
    """As in 'Walking distances, in feet'."""
    words = re.findall(r"(?:\bin |[(\[])(\w+)", fold(" ".join(titles)))
    units = {word for word in words if word in (*METRES, *MINUTES)}
    return units.pop() if len(units) == 1 else ""


def _check_shape(name: str, table: Table, across: list[Heading]) -> None:
    """A top row without its corner would put every figure under the wrong gate."""
    headed = {heading.number for heading in table.header.headings}
    for row in table.rows:
        if stray := [column for column in table.grid.rows[row] if column > min(headed) and column not in headed]:
            fault = f"{name}, {address(row, stray[0])}: this cell has no name above it."
            raise refusal(fault, "Start the top row with a corner cell, and name every column.")
        if table.cell(row, "From") is None and not all(map(is_no_figure, table.grid.rows[row].values())):
            raise refusal(f"{name}, row {row}: this row has no name.", "Name its gate, or delete the row.")
    check_line_lengths(table.grid, table.header)
    names = [heading.text for heading in across]
    if twice := sorted({one for one in names if names.count(one) > 1}):
        raise refusal(f"{name} has more than one column for {listing(map(quoted, twice))}.", "Keep one for each.")
