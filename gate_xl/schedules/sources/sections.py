"""A report that lists its arrivals and then its departures, each under a title and a header of its own."""

from dataclasses import replace

from ...parsing.cells import Cell, Grid, text_of
from ...parsing.schedule_cells import SIDES, side_named
from ..recognition.day_headings import date_in

_LONGEST_TITLE = 8  # words


def sections_of(grid: Grid) -> list[Grid]:
    """A table for each side, named for it; or else the whole. The sides may take turns, day by day."""
    alone = {number: text_of(*row.values()) for number, row in grid.rows.items() if len(row) == 1}
    titles = {
        n: side for n, text in alone.items() if len(text.split()) <= _LONGEST_TITLE and (side := side_named(text))
    }
    titles = {n: side for n, side in titles.items() if _is_header(grid.rows.get(n + 1) or grid.rows.get(n + 2, {}))}
    if set(titles.values()) != set(SIDES):
        return [grid]
    tables: dict[str, dict[int, dict[int, Cell]]] = {side: {} for side in titles.values()}
    side = ""
    for number, row in grid.rows.items():
        side = titles.get(number, side)
        is_day = number in alone and date_in(alone[number])
        if number not in titles or is_day:
            # What stands above the first title, and a date on a line of its own, is said of both.
            for name in [side] if side and (number in titles or not is_day) else tables:
                tables[name][number] = row
    return [replace(grid, name=f"{side}s", rows=rows) for side, rows in tables.items()]


def _is_header(row: dict[int, Cell]) -> bool:
    return len(row) > 1 and not any(mark.isdigit() for cell in row.values() for mark in text_of(cell))
