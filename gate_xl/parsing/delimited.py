"""A text table, with whichever separator it has."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice

from ..domain.findings import refusal
from .cells import SCHEDULE_LIMITS, Grid, check_extent

_START = 200_000  # characters; enough to find the separator in
_NOTHING = ("NaN", "NaT", "NULL", "\\N")  # how programs write a blank


def _rows(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    # As bytes, since a StringIO would take four for each character.
    stream = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    return csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=strict)


def _unwrapped(field: str) -> str:
    """Programs write ="001" so that Excel keeps the zeros."""
    return "" if field in _NOTHING else field[2:-1] if field.startswith('="') and field.endswith('"') else field


def table_of(text: str, name: str) -> Grid:
    start, declared = text[:_START], re.match(r"sep=(.)\r?\n", text)

    def regularity(separator: str) -> int:
        """How many lines agree on a number of fields. A decimal comma cannot agree with the header too."""
        lengths = [len(row) for row in islice(_rows(start, separator), 200) if len(row) > 1]
        return max(Counter(lengths).values(), default=0)

    if text.count("\n") > SCHEDULE_LIMITS.rows:  # then say so before any time is spent
        check_extent(name, sum(1 for _ in re.finditer(r"\w[^\n]*", text)), 0, SCHEDULE_LIMITS)
    try:
        separator = declared[1] if declared else max("\t;|,", key=regularity)
        if not regularity(separator) and " " in start.partition("\n")[0].strip():
            gap = " {2,}" if re.search(r"\S {2,}\S", start) else " "
            return Grid.of(name, (re.split(gap, line.strip()) for line in text.splitlines()), limits=SCHEDULE_LIMITS)
        grid, wrapped = Grid(name, limits=SCHEDULE_LIMITS), any(mark in text for mark in ('="', *_NOTHING))
        for number, line in enumerate(_rows(text, separator), 1):
            grid.add_row(number, enumerate(map(_unwrapped, line) if wrapped else line, 1), all_text=True)
            if number in grid.rows:
                grid.fields[number] = len(line)
        # A stray quotation mark does no harm, unless it swallows the lines after it.
        cells = (cell for row in grid.rows.values() for cell in row.values())
        if '"' in text and any(isinstance(cell, str) and "\n" in cell for cell in cells):
            deque(_rows(text, separator, strict=True), 0)
        return grid
    except csv.Error:
        fault = f"{name} has a quotation mark that is never closed; mend it, or save the table as .xlsx."
        raise refusal(fault) from None
