"""The passenger counts of the Flights sheet."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from ..domain.problem import Turn
from ..domain.sizes import LETTERS, rank
from ..domain.words import count
from ..parsing.cells import quoted
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE
from ..parsing.table import Table
from ..parsing.values import PAX

PAX_COLUMNS = {ARRIVAL: "Arriving pax", DEPARTURE: "Departing pax"}


def with_passengers(table: Table, turns: list[Turn], matter: bool) -> list[Turn]:
    """`matter` is whether any objective counts passengers; if not, missing counts need no warning."""
    columns = [name if table.filled(name) else "Pax" for name in PAX_COLUMNS.values()]
    if not any(map(table.filled, columns)):
        if matter and turns:
            fault = "There are no passenger counts, so each turn counts as one passenger."
            table.warn(table.header.row, "Arriving pax", fault, "Fill in Arriving pax and Departing pax.")
        return turns
    arriving = _counts(table, columns[0], [turn for turn in turns if turn.arrives])
    departing = _counts(table, columns[1], [turn for turn in turns if turn.departs])
    if single := table.heading("Pax") if "Pax" in columns and table.filled("Pax") else None:
        sides = " and the ".join(
            side for side, name in zip(("arriving", "departing"), columns, strict=True) if name == "Pax"
        )
        table.warn_heading(single, f"{quoted(single.text)} was used for the {sides} passengers.", "")
    elif "Pax" in columns and matter and (arriving, departing)[columns.index("Pax")]:
        empty = ("Arriving pax", "Departing pax")[columns.index("Pax")]
        table.warn(table.header.row, empty, f"There are no {empty} counts, so they count as 0.", "Fill them in.")
    return [
        replace(turn, arriving_pax=arriving.get(turn.row, 0.0), departing_pax=departing.get(turn.row, 0.0))
        for turn in turns
    ]


def _counts(table: Table, name: str, turns: list[Turn]) -> dict[int, float]:
    """By row."""
    parse = table.number_parser(name, PAX)
    counts = [table.read(turn.row, name, parse) for turn in turns]
    groups = [rank(turn.size, LETTERS) if turn.size else -1 for turn in turns]
    known = defaultdict(list)
    for group, pax in zip(groups, counts, strict=True):
        if pax is not None:
            known[group].append(pax)
    if not known:
        return {turn.row: 0.0 for turn in turns}
    means = {group: fmean(figures) for group, figures in known.items()}
    overall = fmean(pax for pax in counts if pax is not None)
    for turn, group in zip(turns, groups, strict=True):
        if table.cell(turn.row, name) is None:
            basis = count(len(known[group]), "turn") + " of its size" if group in means else "all turns"
            fault = f"The count is blank, so the mean of {basis} was used: {means.get(group, overall):.0f}."
            table.warn(turn.row, name, fault, "Type the count, or 0 if nobody is on board.")
    filled = [means.get(group, overall) if pax is None else pax for group, pax in zip(groups, counts, strict=True)]
    return {turn.row: pax for turn, pax in zip(turns, filled, strict=True)}
