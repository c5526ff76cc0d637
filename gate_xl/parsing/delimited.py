"""A text table, with whichever separator it has."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import compress, islice

from ..domain.findings import refusal
from .cells import SCHEDULE_LIMITS, Cell, Grid, Limits, check_extent, to_cell

_START = 200_000  # characters; enough to find the separator in
_NOTHING = ("NaN", "NaT", "NULL", "\\N")  # how programs write a blank


def _rows(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    # As bytes, since a StringIO would take four for each character.
    stream = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    return csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=strict)


class _Cells(dict[str, Cell | None]):
    """The cell for each field. A season repeats its fields, and so has each only once in memory."""

    def __missing__(self, field: str) -> Cell | None:
        # Programs write ="001" so that Excel keeps the zeros.
        text = "" if field in _NOTHING else field[2:-1] if field.startswith('="') and field.endswith('"') else field
        self[field] = text if text[:1].isalnum() else to_cell(text)
        return self[field]


def check_lines(text: str, name: str, limits: Limits) -> None:
    """Refuses too long a table before any time is spent on it."""
    if text.count("\n") > limits.rows:
        check_extent(name, sum(1 for _ in re.finditer(r"\w[^\n]*", text)), 0, limits)


def table_of(text: str, name: str) -> Grid:
    start, declared = text[:_START], re.match(r"sep=(.)\r?\n", text)

    def regularity(separator: str) -> int:
        """How many lines agree on a number of fields. A decimal comma cannot agree with the header too."""
        lengths = [len(row) for row in islice(_rows(start, separator), 200) if len(row) > 1]
        return max(Counter(lengths).values(), default=0)

    check_lines(text, name, SCHEDULE_LIMITS)
    try:
        separator = declared[1] if declared else max("\t;|,", key=regularity)
        if not regularity(separator) and " " in start.partition("\n")[0].strip():
            gap = " {2,}" if re.search(r"\S {2,}\S", start) else " "
            return Grid.of(name, (re.split(gap, line.strip()) for line in text.splitlines()), limits=SCHEDULE_LIMITS)
        grid, cells, filled = Grid(name, limits=SCHEDULE_LIMITS), _Cells(), 0
        for number, line in enumerate(_rows(text, separator), 1):
            row = list(map(cells.__getitem__, line))
            if any(row):
                grid.rows[number], grid.fields[number] = dict(compress(enumerate(row, 1), row)), len(line)  # type: ignore[arg-type]
                filled += len(grid.rows[number])
                check_extent(name, len(grid.rows), filled, SCHEDULE_LIMITS)
        # A stray quotation mark does no harm, unless it swallows the lines after it.
        if '"' in text and any("\n" in field for field in cells):
            deque(_rows(text, separator, strict=True), 0)
        return grid
    except csv.Error:
        fault = f"{name} has a quotation mark that is never closed; mend it, or save the table as .xlsx."
        raise refusal(fault) from None
