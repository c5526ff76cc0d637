"""The cells of someone else's table as those of our sheet. What cannot be read is carried over as it is."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial

from ...intake.schema import FLIGHTS, NOT_IN, ONLY_IN
from ...parsing.cells import Cell, Fault, Unreadable, Value, key, text_of
from ...parsing.headers import Heading, recognise
from ...parsing.layout import Column, Layout
from ...parsing.names import Types, built_in_type
from ...parsing.table import Table, code_text, undashed
from ...parsing.values import METRES, parse_flag, parse_remote
from ..recognition.source_table import SourceTable
from ..request import KEPT

Reader = Callable[[int], Value]  # a column of ours, by the source's row

_ALLOWED_AIRCRAFT = "Allowed Aircraft"
_TYPE_CODE = r"(?=.*\d)[A-Z0-9]{3,4}"  # one that is not built in

# A single column stands for whichever of these the source lacks.
_SHARED = {
    "Pax": ("Arriving pax", "Departing pax"),
    "Walk": ("Arrival walk", "Departure walk"),
    "Taxi": ("Taxi-in", "Taxi-out"),
    "Contact": ("Remote",),
}


class Conversion:
    """The source's columns under our headers, and the rest under their own. `absorbed` roles get no column."""

    def __init__(self, source: SourceTable, sheet: Layout, absorbed: Collection[str] = ()) -> None:
        table = source.table
        self.readers: dict[str, Reader] = {}
        self.matched: dict[str, str] = {}
        rest = source.spare()
        for role, heading in table.header.used.items():
            lacking = (name for name in _SHARED.get(role, ()) if key(name) in sheet.headers and not table.filled(name))
            shared = [name for name in lacking if table.filled(role)]
            in_template = any(
                column.name == role and (column.hint or role in ("Linked by", ONLY_IN, NOT_IN))
                for column in sheet.columns
            )
            if not (shared or in_template or role in absorbed):
                rest.append(heading)
            for header in (sheet[name].header for name in shared or [role] * (in_template and role not in absorbed)):
                if shared or header not in self.readers:
                    self.readers[header], self.matched[header] = converted(table, role), heading.text
        for header, heading in source.survey.said.renamed.items():
            self.readers[header], self.matched[header] = partial(as_it_is, table, heading), heading.text
        own = {heading.number for heading in source.survey.headings} - source.survey.said.by_column.keys()
        given = {heading.number: role for role, heading in table.header.used.items() if heading.number not in own}
        self.kept: dict[str, Heading] = {}
        for heading in sorted(rest, key=lambda one: one.number):
            # A rule may go by the name that the user gave it.
            role = given.get(heading.number) or source.survey.said.by_column.get(heading.number, [KEPT])[0]
            self.kept[name := free_name(heading.text if role == KEPT else role, self.readers, sheet)] = heading
            self.readers[name] = partial(as_it_is, table, heading)

    def fold_grid_of_types(self, source: SourceTable) -> None:
        """In a list of gates, a yes/no column for each type of aircraft becomes one list: Allowed Aircraft."""
        table = source.table
        marks = {name: set(map(text_of, table.distinct(heading))) for name, heading in self.kept.items()}
        flags = {name: self.kept[name] for name in marks if all(map(_is_mark, marks[name]))}
        flags = {name: heading for name, heading in flags.items() if heading.number not in source.survey.said.by_column}
        known = [name for name in flags if built_in_type(name)]
        grid = {name: heading for name, heading in flags.items() if name in known or re.fullmatch(_TYPE_CODE, name)}
        if len(known) < 2 or any(key(name) == key(_ALLOWED_AIRCRAFT) for name in self.readers):
            return

        def allowed(row: int) -> Value:
            cells = ((name, table.cell(row, heading)) for name, heading in grid.items())
            return ", ".join(name for name, cell in cells if cell is not None and parse_flag(cell)) or "none"

        for name in grid:
            self.drop(name)
        self.readers[_ALLOWED_AIRCRAFT], self.matched[_ALLOWED_AIRCRAFT] = allowed, ", ".join(grid)

    def drop(self, header: str) -> None:
        for columns in (self.readers, self.kept, self.matched):
            columns.pop(header, None)

    def rename(self, headers: Mapping[int, str], source: SourceTable) -> None:
        """For columns of names. `headers` are ours, by the source's columns."""
        named = {**self.kept, **source.survey.said.renamed}
        moved = {name: heading for name, heading in named.items() if heading.number in headers}
        for name in moved:
            self.drop(name)
        for heading in moved.values():
            header = free_name(headers[heading.number], self.readers, FLIGHTS)
            self.readers[header], self.matched[header] = partial(_name, source.table, heading), heading.text

    def row(self, number: int) -> dict[str, Value]:
        return {header: read(number) for header, read in self.readers.items()}


def _is_mark(text: str) -> bool:
    with suppress(Unreadable):
        parse_flag(text)
        return True
    return False


def free_name(name: str, taken: Collection[str], sheet: Layout) -> str:
    """Under its own name, a column that was passed over would compete with the one that was used."""
    while key(name) in map(key, taken) or recognise(sheet, 0, name).column:
        name = f"Original {name}"
    return name


def as_it_is(table: Table, heading: Heading, row: int) -> Value:
    cell = table.cell(row, heading)
    return text_of(cell) if isinstance(cell, Fault | bool) else cell


def _name(table: Table, heading: Heading, row: int) -> Value:
    return code_text(table.cell(row, heading)) or None


def converted(table: Table, role: str) -> Reader:
    return converted_column(table, table.layout[role], table.header.used[role])


def converted_column(table: Table, column: Column, heading: Heading) -> Reader:
    """In the template's units and words."""
    role = column.name
    with table.quietly():  # faults are found again, at their new places, in the filled workbook
        number = table.number_parser(heading, column.quantity) if column.quantity else None
    foreign_unit = bool(column.quantity and heading.unit and column.quantity.units.get(heading.unit) != 1)

    def convert(cell: Cell) -> Value:
        if number and column.quantity:
            if foreign_unit and heading.unit not in column.quantity.units:
                return f"{text_of(cell)} {heading.unit}"
            return number(cell)
        if column.kind == "flag":
            yes = parse_remote(cell, role == "Contact") if role in ("Remote", "Contact") else parse_flag(cell)
            return "yes" if yes else "no"
        if column.kind == "size" and heading.unit in METRES:
            return Types().parse_size(cell, heading.unit).label
        return text_of(cell)

    def read(row: int) -> Value:
        cell = undashed(table.cell(row, heading))
        try:
            return convert(cell) if cell is not None else "yes" if role == "Contact" else None
        except Unreadable:  # with its unit, so that it cannot be read in the template's
            return f"{text_of(cell)} {heading.unit}" if foreign_unit else text_of(cell)

    return read
