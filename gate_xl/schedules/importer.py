"""Turns a foreign table into the columns of a template sheet. What cannot be read is carried over as it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta

from ..domain.clock import DAY
from ..domain.findings import Findings, InputError, refusal
from ..intake.flight_times import DATE_COLUMNS, check_time_columns, read_times, sides_meant
from ..intake.schema import FLIGHTS, GATES
from ..parsing.cells import Cell, Fault, Grid, Source, Unreadable, Value, key, quoted, suggestion, text_of
from ..parsing.headers import Header, Heading, find_header, recognise, split_unit
from ..parsing.layout import Column, Layout
from ..parsing.names import Types
from ..parsing.table import Table
from ..parsing.timeline import Entry, Timeline, moment
from ..parsing.times import is_dated
from ..parsing.values import METRES, parse_flag, parse_remote

_SHARED = {
    "Pax": ("Arriving pax", "Departing pax"),
    "Walk": ("Arrival walk", "Departure walk"),
    "Taxi": ("Taxi-in", "Taxi-out"),
    "Contact": ("Remote",),
}


@dataclass
class Imported:
    columns: dict[str, list[Value]] = field(default_factory=dict)  # by header
    matched: dict[str, str] = field(default_factory=dict)  # our header: theirs
    kept: list[str] = field(default_factory=list)
    rows: int = 0


def parse_mappings(options: Sequence[str]) -> dict[str, dict[str, str]]:
    """'Flights.Arrival=Date+Time' gives {'Flights': {'Arrival': 'Date+Time'}}."""
    mappings: dict[str, dict[str, str]] = {GATES.name: {}, FLIGHTS.name: {}}
    for option in options:
        target, _, theirs = option.partition("=")
        sheet, _, ours = target.partition(".")
        if sheet.strip().capitalize() not in mappings or not ours.strip() or not theirs.strip():
            raise refusal(
                f"--column {quoted(option)} is not understood.",
                "Write it like Flights.Arrival=STA or Gates.Gate=Stand.",
            )
        mappings[sheet.strip().capitalize()][ours.strip()] = theirs.strip()
    return mappings


def headers_named(mapping: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(part.strip() for theirs in mapping.values() for part in theirs.split("+"))


def pick_grid(source: Source, file: str, layout: Layout, sheet: str | None, mapping: Mapping[str, str]) -> Grid:
    option = f"--{layout.name.lower()}-sheet"
    names = [name for name in source.names if key(name) in ([key(sheet)] if sheet else layout.sheet_keys)]
    if sheet and not names:
        raise refusal(f"{file} has no sheet {quoted(sheet)}.", f"Give {option} one of: {', '.join(source.names)}.")
    if names or len(source.names) == 1:
        return source.grid((names or source.names)[0])
    foreign = frozenset(map(key, headers_named(mapping)))

    def fit(name: str) -> int:
        header = find_header(source.grid(name), layout, foreign)
        return header.score(layout, foreign) if header else 0

    fits = sorted((fit(name), name) for name in source.names)
    if len(fits) < 2 or fits[-1][0] == fits[-2][0]:
        raise refusal(
            f"It is not clear which sheet of {file} has the {layout.name.lower()}.",
            f"Give {option} one of: {', '.join(source.names)}.",
        )
    return source.grid(fits[-1][1])


def import_table(grid: Grid, layout: Layout, mapping: Mapping[str, str], findings: Findings) -> Imported:
    header = find_header(grid, layout, frozenset(map(key, (*headers_named(mapping), *mapping.values()))))
    if header is None:
        first = next(iter(grid.rows), 0)
        header = Header(first, [Heading(n, text_of(cell)) for n, cell in grid.rows.get(first, {}).items()])
    _check_line_lengths(grid, header)
    grid = replace(grid, rows={number: dict(row) for number, row in grid.rows.items()})
    extra, consumed = _apply(mapping, grid, layout, header)
    if missing := header.missing(layout):
        raise refusal(
            f"No column of {grid.name} was recognised as {' or '.join(column.name for column in missing)}.",
            f'Name it with --column "{layout.name}.{missing[0].name}=HEADER". '
            f"Its headers are: {', '.join(heading.text for heading in header.headings[:40]) or 'none'}.",
        )
    table = Table(grid, layout, header, noted := Findings(), every_row=True)
    table.check_headings()
    table.check_hidden_rows()
    times = _times(table) if layout is FLIGHTS else {}
    noted[:] = (replace(one, sheet="", cell="", fault=f"{grid.name}, {one.cell}: {one.fault}") for one in noted)
    if noted.errors:  # of whole columns, which the filled workbook would no longer show
        raise InputError(noted)
    findings += noted
    table.findings = Findings()  # faults in cells are found again, at their new places, in the filled workbook

    result = Imported(rows=len(table.rows))
    for name, heading in header.used.items():
        column = layout[name]
        shared = [target for target in _SHARED.get(name, ()) if not table.filled(target) and table.filled(name)]
        if column.hint or shared or column.kind == "date":
            consumed.add(heading.number)
        for target in shared or ([name] if column.hint and column.header not in result.columns else []):
            result.columns[layout[target].header] = times.get(name) or _convert(table, column, heading)
            dates = [header.used[date].text for date in DATE_COLUMNS.get(name, ()) if date in header.used]
            result.matched[layout[target].header] = " + ".join([*dates[:1], heading.text])
    for ours, heading in extra.items():
        result.columns[ours], result.matched[ours] = _as_they_are(table, heading), heading.text
    _keep_the_rest(table, consumed, result)
    return result


def _check_line_lengths(grid: Grid, header: Header) -> None:
    """A separator inside a value, as in 1,088, shifts everything after it."""
    for number, fields in grid.fields.items():
        if number > header.row and max(grid.rows[number]) > grid.fields[header.row]:
            fault = f"Line {number} of {grid.name} has {fields} fields, but the header has {grid.fields[header.row]}."
            raise refusal(fault, "Put quotation marks round any value that contains the separator.")


def _apply(
    mapping: Mapping[str, str], grid: Grid, layout: Layout, header: Header
) -> tuple[dict[str, Heading], set[int]]:
    """Points the header at the columns named. Returns those that the template lacks, and all that were named."""
    by_key = {key(heading.text): heading for heading in reversed(header.headings)}
    named = {}
    for ours, theirs in mapping.items():
        parts = [theirs] if key(theirs) in by_key and "+" in by_key[key(theirs)].text else theirs.split("+")
        for part in parts:
            if key(part) not in by_key:
                hint = suggestion(part, {k: heading.text for k, heading in by_key.items()}, 0.6)
                headers = ", ".join(heading.text for heading in header.headings[:40])
                raise refusal(f"{grid.name} has no column {quoted(part)}.", f"{hint}Its headers are: {headers}.")
        named[ours] = [by_key[key(part)] for part in parts]
    consumed = {heading.number for headings in named.values() for heading in headings}
    header.used = {name: heading for name, heading in header.used.items() if heading.number not in consumed}
    header.passed_over = [heading for heading in header.passed_over if heading.number not in consumed]
    extra = {}
    for ours, headings in named.items():
        target = recognise(layout, 0, ours)
        column = target.column
        if column and column.kind == "time" and len(headings) == 2:
            header.used[f"{column.name} date"] = headings.pop(0)
        if not column and (hint := suggestion(ours, {key(c.name): c.name for c in layout.columns}, 0.85)):
            raise refusal(f"{layout.name} has no column {quoted(ours)}.", hint.strip())
        heading = headings[0] if len(headings) == 1 else _joined(grid, header, headings)
        if column:
            unit = split_unit(heading.text)[1] or (target.unit if not column.quantity or ours != column.header else "")
            header.used[column.name] = replace(heading, column=column, unit=unit)
            header.passed_over = [other for other in header.passed_over if other.column is not column]
        else:
            extra[ours] = heading
    if "Departure date" in header.used and header.used["Departure date"] is header.used.get("Arrival date"):
        del header.used["Departure date"]  # one date for both: the departure follows the arrival
    header.headings = [heading for heading in header.headings if heading.number not in consumed]
    return extra, consumed | {heading.number for heading in extra.values()}


def _joined(grid: Grid, header: Header, headings: list[Heading]) -> Heading:
    """A new column with the others' texts run together, like an airline and a number."""
    number = 1 + max(max(row) for row in grid.rows.values())
    for row_number, row in grid.rows.items():
        if row_number >= header.row and (text := "".join(text_of(row.get(heading.number)) for heading in headings)):
            row[number] = text
    return Heading(number, " + ".join(heading.text for heading in headings))


def _raw(cell: Cell | None) -> Value:
    return text_of(cell) if isinstance(cell, Fault | bool) else cell


def _as_they_are(table: Table, heading: Heading) -> list[Value]:
    return [_raw(table.cell(row, heading)) for row in table.rows]


def _keep_the_rest(table: Table, consumed: set[int], result: Imported) -> None:
    headings = {heading.number: heading for heading in table.header.headings}
    for number in sorted({number for row in table.rows for number in table.grid.rows[row]} | set(headings)):
        if number not in consumed:
            heading = headings.get(number, Heading(number, f"Column {number}"))
            name = heading.text
            # Under its own name, a column that was passed over would compete with the one that was used.
            while key(name) in map(key, result.columns) or recognise(table.layout, 0, name).column:
                name = f"Original {name}"
            result.columns[name] = _as_they_are(table, heading)
            result.kept.append(name)


def _convert(table: Table, column: Column, heading: Heading) -> list[Value]:
    number = table.number_parser(column.name, column.quantity) if column.quantity else None
    foreign_unit = bool(column.quantity and heading.unit and column.quantity.units.get(heading.unit) != 1)

    def convert(cell: Cell) -> Value:
        if number and column.quantity:
            if foreign_unit and heading.unit not in column.quantity.units:
                return f"{text_of(cell)} {heading.unit}"
            return number(cell)
        if column.kind == "flag":
            yes = parse_flag(cell) if column.name == "Skip" else parse_remote(cell, column.name == "Contact")
            return "yes" if yes else "no"
        if column.kind == "size" and heading.unit in METRES:
            return Types().parse_size(cell, heading.unit).label
        return text_of(cell)

    values: list[Value] = []
    for row in table.rows:
        cell = table.cell(row, column.name)
        try:
            values.append(convert(cell) if cell is not None else "yes" if column.name == "Contact" else None)
        except Unreadable:  # with its unit, so that it cannot be read in the template's
            values.append(f"{text_of(cell)} {heading.unit}" if foreign_unit else text_of(cell))
    return values


def _times(table: Table) -> dict[str, list[Value]]:
    """Proper times where they are certain; otherwise the text, for the reader to judge."""
    timeline = Timeline(doubts := Findings())
    with table.quietly():
        entries = [read_times(table, row, timeline, sides_meant(table, row)) for row in table.rows]
    certain = timeline.settle_dates(None) and not doubts.errors
    check_time_columns(table, [entry for pair in entries for entry in pair if entry])
    columns: dict[str, list[Value]] = {}
    for side, (name, dates) in enumerate(DATE_COLUMNS.items()):
        date = next((column for column in dates if table.heading(column)), "")
        cells = ((table.cell(row, date), table.cell(row, name)) for row in table.rows)
        columns[name] = [_time(pair[side], *typed, certain) for pair, typed in zip(entries, cells, strict=True)]
    return columns


def _time(entry: Entry | None, date: Cell | None, time: Cell | None, certain: bool) -> Value:
    day = text_of(date).removesuffix(" 00:00")
    if entry is None:
        # The question mark keeps a number that was ambiguous here from passing among tidied times.
        doubt = "?" if text_of(time).replace(".", "").isdigit() else ""
        return None if time is None else f"{day} {text_of(time)}{doubt}".strip()
    stamp = entry.stamp
    doubtful = not certain and stamp.day_first != stamp.month_first
    if not doubtful and stamp.offset is None and not stamp.day_given:
        return moment(entry)
    if is_dated(time):
        return text_of(time)
    days, minutes = divmod(round(stamp.minutes or 0), DAY)
    clock = text_of(timedelta(minutes=minutes)) + f"{days:+d}" * stamp.day_given
    day = entry.day.isoformat() if entry.day and not doubtful else day
    return f"{day} {clock if stamp.offset is None else text_of(time)}".strip() if days < 10 else moment(entry)
