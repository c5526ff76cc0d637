"""A report that lists its arrivals and then its departures, each under a title and a header of its own."""

from dataclasses import replace

from ...parsing.cells import Grid, text_of
from ...parsing.schedule_cells import SIDES
from ...parsing.vocabulary import Meaning, meaning_of

_TITLES = {Meaning(frozenset([side.lower()]), 0): side for side in SIDES}


def sections_of(grid: Grid) -> list[Grid]:
    """A table for each side, named for it; or else the whole."""
    alone = ((number, text_of(*row.values())) for number, row in grid.rows.items() if len(row) == 1)
    titles = [(number, _TITLES[meaning_of(text)]) for number, text in alone if meaning_of(text) in _TITLES]
    if sorted(side for _, side in titles) != list(SIDES):
        return [grid]
    (first, _), (second, _) = titles
    tables = (
        {number: row for number, row in grid.rows.items() if number < second and number != first},
        {number: row for number, row in grid.rows.items() if number > second},
    )
    for rows, (title, _) in zip(tables, titles, strict=True):
        header = next((row for number, row in rows.items() if number > title), None)
        if not header or any(mark.isdigit() for cell in header.values() for mark in text_of(cell)):
            return [grid]
    return [replace(grid, name=f"{side}s", rows=rows) for rows, (_, side) in zip(tables, titles, strict=True)]
