"""The rows under a header, read cell by cell. Every fault is recorded with its cell, and reading goes on."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cache, cached_property, partial
from itertools import repeat
from typing import TypeVar

from ..domain.findings import Findings
from ..domain.words import count, listing
from .cells import Cell, Grid, Unreadable, address, column_letters, key, quoted, sound, suggestion, text_of
from .headers import Header, Heading, is_rule, split_unit
from .layout import Layout
from .timeline import Entry, Timeline
from .times import Habit, Stamp, in_stated_order, is_date, parse_stamp, with_date
from .values import MINUTES, Quantity, decimal_mark, parse_number, unit_remedy

T = TypeVar("T")

_DASHES = frozenset("-–—")
_LONGEST_NUMBER = 100_000  # no gate or flight is numbered so high
_SAMPLE = 400  # rows; enough to tell what a column holds
_TOTAL = re.compile(
    r"(?:grand|sub)?(?:totals?|sum|summe|gesamt|totaal|average|合计|总计|合計|итого)(?:\d*|[a-z]{4,}\d*|\d+[a-z]+)"
)


def undashed(cell: Cell | None) -> Cell | None:
    """In a column that we know, a dash is a common way to leave a cell blank."""
    return None if isinstance(cell, str) and cell.strip() in _DASHES else cell


def code_text(cell: Cell | None) -> str:
    """Programs write flight 12 or type 320 as 12.0 and 320.0."""
    text = text_of(undashed(cell))
    return text[:-2] if text.endswith(".0") and re.fullmatch(r"[0-9]+\.0", text) else text


class Table:
    def __init__(self, grid: Grid, layout: Layout, header: Header, findings: Findings, every_row: bool = False) -> None:
        """Unless `every_row`, a row with nothing in the columns that we know is not part of the table."""
        self.grid, self.layout, self.header, self.findings = grid, layout, header, findings
        self.sheet = grid.name
        self._cells = {number: row for number, row in grid.rows.items() if number > header.row}
        self._fill_merges()
        ours = {heading.number for heading in header.used.values()}
        above = (grid.rows.get(header.row - back, {}) for back in (0, 1))
        self._header_keys = [{n: key(text_of(cell)) for n, cell in row.items()} for row in above if row]
        filled = [n for n, row in self._cells.items() if every_row or not ours.isdisjoint(row)]
        # Both kinds of row show in their first cell, which spares a season a closer look at each of its rows.
        firsts = [row[1] if 1 in row else row[min(row)] for row in map(self._cells.__getitem__, filled)]
        odd = set(filter(self._could_start_other_row, set(firsts)))
        suspects = (n for n, first in zip(filled, firsts, strict=True) if first in odd or n == filled[-1])
        others = {n for n in suspects if self._repeats_header(n) or self._is_total(n, n == filled[-1])}
        self.rows = [n for n in filled if n not in others]
        self._listed: tuple[list[int], list[dict[int, Cell]]] = [], []  # rows, and the cells of each
        self._distinct: dict[int, dict[Cell | None, int]] = {}

    @cached_property
    def sample(self) -> list[int]:
        """Rows spread evenly over the table."""
        many = min(len(self.rows), _SAMPLE)
        return [self.rows[index * len(self.rows) // many] for index in range(many)]

    def sampled(self, name: str | Heading) -> list[Cell]:
        return [cell for row in self.sample if (cell := self.cell(row, name)) is not None]

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Reads without recording faults."""
        findings, self.findings = self.findings, Findings()
        try:
            yield
        finally:
            self.findings = findings

    def check_hidden_rows(self) -> None:
        if hidden := [row for row in self.rows if row in self.grid.hidden_rows]:
            self.findings.warn(
                self.sheet,
                address(hidden[0], 1),
                f"{count(len(hidden), 'hidden or filtered row')} read like the rest: {listing(map(str, hidden))}.",
                "To leave a row out, delete it" + (" or mark it Skip." if "skip" in self.layout.headers else "."),
            )

    def check_names(self) -> None:
        """Excel makes a date of gate 1-2, and a number of flight 6E123."""
        for name in self.header.used:
            column = self.layout[name]
            for cell, row in self.distinct(name).items() if column.kind == "gate" or column.is_name else ():
                huge = cell >= _LONGEST_NUMBER if isinstance(cell, float) else self._is_saved_number(cell)
                if huge or isinstance(cell, datetime | timedelta):
                    what = "a number" if huge else "a date or a time"
                    fault = f"Excel seems to have turned this name into {what}: {quoted(cell)}."
                    self.warn(row, name, fault, "Format the column as Text, and type the name again.")

    def _is_saved_number(self, cell: Cell) -> bool:
        """Whether it is a huge number as Excel writes it into a text file."""
        return bool(self.grid.fields and re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+", text_of(cell)))

    def _fill_merges(self) -> None:
        last = max(self._cells, default=0)
        for top, left, bottom, _ in self.grid.merges:
            if (value := self._cells.get(top, {}).get(left)) is not None:
                for number in range(top + 1, min(bottom, last) + 1):
                    if number in self._cells:
                        self._cells[number] = {left: value, **self._cells[number]}

    def _could_start_other_row(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        word = key(cell)
        return not word or bool(_TOTAL.fullmatch(word)) or any(word in keys.values() for keys in self._header_keys)

    def _repeats_header(self, number: int) -> bool:
        row = self._cells[number]
        return any(
            len(row) >= min(len(header), 2)
            and all(isinstance(cell, str) and key(cell) == header.get(n, "") for n, cell in row.items())
            for header in self._header_keys
        )

    def _is_total(self, number: int, last: bool) -> bool:
        row = self._cells[number]
        first = row[min(row)]
        named = isinstance(first, str) and bool(_TOTAL.fullmatch(key(first)))
        if not named and not last:
            return False
        present = [self.layout[name] for name, heading in self.header.used.items() if heading.number in row]
        if named:
            total = not any(column.kind == "time" for column in present)
        else:
            total = len(self._cells) > 2 and all(column.kind == "number" for column in present) and self._sums(number)
        if total:
            self.findings.warn(
                self.sheet, address(number, min(row)), "This row was taken for a total and left out.", ""
            )
        return total

    def _sums(self, number: int) -> bool:
        def above(column: int) -> float:
            cells = (row.get(column) for n, row in self._cells.items() if n < number)
            return sum(cell for cell in cells if isinstance(cell, float))

        numbers = {column: cell for column, cell in self._cells[number].items() if isinstance(cell, float)}
        return bool(numbers) and all(abs(cell - above(column)) < 0.01 for column, cell in numbers.items())

    def check_headings(self) -> None:
        header, layout = self.header, self.layout
        absent = {
            k: c.header for k, (c, _) in layout.headers.items() if c.name not in header.used and (c.hint or c.required)
        }
        hints = {}
        for heading in header.headings:
            name = split_unit(heading.text)[0]
            if not heading.column and not is_rule(heading) and self.filled(heading):
                # Only the proper names are compared: a user's own column is often close to some synonym.
                hints[heading] = suggestion(name, {k: v for k, v in absent.items() if layout.headers[k][1] == 0}, 0.8)
        for column in header.missing(layout):
            near = next((heading for heading, hint in hints.items() if f"“{column.header}”" in hint), None)
            remedy = (
                f"{hints.pop(near)}Correct {quoted(near.text)}." if near else f"Add a column headed {column.header}."
            )
            cell = address(header.row, near.number if near else 1)
            self.findings.error(self.sheet, cell, f"There is no {column.header} column.", remedy)
        for heading, hint in hints.items():
            if hint:
                self.warn_heading(heading, f"The column {quoted(heading.text)} is not used.", hint.strip())
        for heading in header.passed_over:
            used = header.used.get(heading.column.name) if heading.column else None
            if used and heading.column and self.filled(heading):
                self.warn_heading(
                    used,
                    f"{heading.column.name} was read from {quoted(used.text)} in column {column_letters(used.number)}, "
                    f"not from {quoted(heading.text)} in column {column_letters(heading.number)}.",
                    "To use the other one, rename or delete this one.",
                )

    def warn_if_unused(self, looks_like: Callable[[Cell], object], name: str) -> None:
        """Warns of a column that is not understood, though all its cells look like those of the column `name`."""
        offered = {
            key(n) for one in self.layout.offered for n in (one.name, *one.synonyms.split(",")) if n
        }  # piers A and B are no sizes
        for heading in (one for one in self.header.headings if key(one.text) not in offered):
            cells = (cell for row in self.rows if (cell := self.cell(row, heading)) is not None)
            if not heading.column and not is_rule(heading) and self.filled(heading) and all(map(looks_like, cells)):
                fault = f"The column {quoted(heading.text)} is not used."
                self.warn_heading(heading, fault, f"If it is meant as {name}, head it so.")

    def check_dates(self, entries: Iterable[Entry | None]) -> None:
        """Times without dates beside a column of dates would fold several days into one."""
        if not any(entry and entry.stamp.dated for entry in entries):
            self.warn_if_unused(
                is_date, listing(c.name for c in self.layout.columns if c.kind == "date").replace(" and ", " or ")
            )

    def warn_heading(self, heading: Heading, fault: str, remedy: str) -> None:
        self.findings.warn(self.sheet, address(self.header.row, heading.number), fault, remedy)

    def heading(self, name: str | Heading) -> Heading | None:
        return self.header.used.get(name) if isinstance(name, str) else name

    def cell(self, row: int, name: str | Heading) -> Cell | None:
        if not isinstance(name, str):
            return self._cells[row].get(name.number)
        heading = self.header.used.get(name)
        return undashed(self._cells[row].get(heading.number)) if heading else None

    def text_reader(self, name: str) -> Callable[[int], str]:
        """A column's text by row, for a season's worth of rows. Equal texts come as one object."""
        if not (heading := self.heading(name)):
            return lambda _: ""
        cells, column, text = self._cells, heading.number, cache(code_text)
        return lambda row: text(cells[row].get(column))

    def texts(self, name: str) -> Iterator[str]:
        """A column's text for each row."""
        heading = self.heading(name)
        return map(cache(code_text), self._cells_of(heading)) if heading else repeat("", len(self.rows))

    def address(self, row: int, name: str | Heading) -> str:
        heading = self.heading(name)
        return address(row, heading.number if heading else 1)

    def filled(self, name: str | Heading) -> bool:
        if not (heading := self.heading(name)):
            return False
        cells = self._cells_of(heading)
        return any(cell is not None and (not isinstance(name, str) or undashed(cell) is not None) for cell in cells)

    def _cells_of(self, heading: Heading) -> Iterator[Cell | None]:
        if self._listed[0] is not self.rows:
            self._listed = self.rows, list(map(self._cells.__getitem__, self.rows))
        return map(dict.get, self._listed[1], repeat(heading.number))

    def for_each_row(self, names: Iterable[str | Heading], work: Callable[[int], T]) -> Iterator[T]:
        """`work` of each row. It may look only at these columns, as it is done once for rows that agree in them."""
        columns = [self._cells_of(heading) for heading in map(self.heading, names) if heading]
        done: dict[object, T] = {}
        keys = columns[0] if len(columns) == 1 else zip(*columns, strict=True) if columns else repeat(())
        for row, cells in zip(self.rows, keys, strict=False):
            yield done[cells] if cells in done else done.setdefault(cells, work(row))

    def _column(self, name: str | Heading) -> dict[Cell | None, int]:
        if not (heading := self.heading(name)):
            return {}
        if (column := heading.number) not in self._distinct:
            self._distinct[column] = dict(
                zip(reversed(list(self._cells_of(heading))), reversed(self.rows), strict=True)
            )
        return self._distinct[column]

    def distinct(self, name: str | Heading) -> dict[Cell, int]:
        """The different cells of a column, each with the first row that has it."""
        cells = self._column(name).items()
        return {cell: row for cell, row in cells if cell is not None and str(cell).strip() not in _DASHES}

    def keep(self, rows: list[int]) -> None:
        """Leaves the other rows out of the table."""
        if rows != self.rows:
            self.rows, self._distinct = rows, {}

    def error(self, row: int, name: str | Heading, fault: str, remedy: str) -> None:
        self.findings.error(self.sheet, self.address(row, name), fault, remedy)

    def warn(self, row: int, name: str | Heading, fault: str, remedy: str) -> None:
        self.findings.warn(self.sheet, self.address(row, name), fault, remedy)

    def read(self, row: int, name: str | Heading, parse: Callable[[Cell], T], needed: str = "") -> T | None:
        """None for a blank or faulty cell. `needed` is the remedy if it may not be blank."""
        cell = self.cell(row, name)
        if cell is None:
            if needed and (heading := self.heading(name)):
                self.error(row, name, f"{heading.text} is blank.", needed)
            return None
        try:
            return parse(cell)
        except Unreadable as problem:
            self.error(row, name, problem.fault, problem.remedy)
            return None

    def text(self, row: int, name: str | Heading, needed: str = "") -> str:
        return self.read(row, name, lambda cell: text_of(sound(cell)), needed) or ""

    def holds_only(self, name: str | Heading, parse: Callable[[Cell], object]) -> bool:
        """Whether every cell of the column can be read so."""
        try:
            for cell in self.distinct(name):
                parse(cell)
        except Unreadable:
            return False
        return True

    def number_parser(self, name: str | Heading, quantity: Quantity) -> Callable[[Cell], float]:
        """Knows the unit in the column's header and the decimal mark of its other cells."""
        heading = self.heading(name)
        unit = heading.unit if heading and self.filled(name) else ""
        if heading and unit and unit not in quantity.units and not (quantity.units is MINUTES and unit == "hh:mm"):
            fault = f"The unit of {quoted(heading.text)} is not one that can be converted."
            self.error(self.header.row, name, fault, f"{unit_remedy(quantity)[:-1]}, and correct the header.")
        mark = decimal_mark(self.distinct(name))
        return partial(parse_number, quantity=quantity, factor=quantity.units.get(unit, 1.0), mark=mark)

    @cached_property
    def _habit(self) -> Habit:
        times = [name for name in self.header.used if self.layout[name].kind == "time"]
        return Habit.of((cell for time in times for cell in self.distinct(time)), self.grid.date1904)

    def _parse_stamp(self, cell: Cell, heading: Heading) -> Stamp:
        return in_stated_order(parse_stamp(cell, self._habit), heading.text, cell)

    def stamps(self, name: str) -> dict[Cell, Stamp | None]:
        """Each different cell of a column of times or dates; None for one that cannot be read."""
        heading, found = self.header.used[name], dict[Cell, Stamp | None]()
        counts_minutes = MINUTES.get(heading.unit) == 1
        with self.quietly():
            for cell, row in self.distinct(name).items():
                try:
                    found[cell] = self.stamp(row, name) if counts_minutes else self._parse_stamp(cell, heading)
                except Unreadable:
                    found[cell] = None
        return found

    def peek_stamp(self, row: int, heading: Heading) -> Stamp | None:
        """Of a column that is not known to hold times."""
        with self.quietly():
            return self.read(row, heading, partial(self._parse_stamp, heading=heading))

    def stamp(self, row: int, name: str, dates: Iterable[str] = (), needed: str = "") -> Stamp | None:
        """A time, joined to the first of the `dates` columns that the sheet has."""
        if not (heading := self.heading(name)):
            return None
        if MINUTES.get(heading.unit) == 1:
            elapsed = Quantity(MINUTES, "min", 50_000, (0, 50_000))
            stamp = self.read(row, name, lambda cell: Stamp(parse_number(cell, elapsed), day_given=True), needed)
        else:
            stamp = self.read(row, name, partial(self._parse_stamp, heading=heading), needed)
        date = next((column for column in dates if self.heading(column)), None)
        if stamp and date and not stamp.dated and self.cell(row, date) is not None:
            timed, dating = stamp, self.header.used[date]
            return self.read(row, date, lambda cell: with_date(timed, self._parse_stamp(cell, dating), cell))
        return stamp

    def entry(self, row: int, name: str, stamp: Stamp | None, timeline: Timeline) -> Entry | None:
        return timeline.add(self.sheet, self.address(row, name), name, stamp) if stamp else None
