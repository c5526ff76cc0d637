"""A list of arrivals beside a list of departures, where sharing a row does not make two flights a turn."""

from dataclasses import replace
from itertools import pairwise

from ...parsing.cells import Grid, text_of
from ...parsing.schedule_cells import SIDES, registration_of, side_named
from ...parsing.vocabulary import meaning_of
from .cell_kinds import Looks
from .source_table import SourceTable

_SHORTLY = 4 * 60  # as a night stop, a departure this long before the arrival would be a stay of 20 hours


def halves_of(source: SourceTable) -> list[Grid]:
    """A table for each side, named for it; none unless the layout and the cells both say that there are two."""
    if source.survey.said.by_column or not source.has(*SIDES, "Flight", "Departure flight") or source.has("Direction"):
        return []
    table = source.table
    left, right = sorted(SIDES, key=lambda side: table.header.used[side].number)
    cut = _cut(source, left, right)
    titled = _titled(source, right) == cut
    if not cut or (source.reading.by_values & set(SIDES) and not titled):
        return []
    if not (_aircraft_differ(source, cut) or _run_apart(source, titled)):
        return []
    used = table.header.used
    dates = {used[role].number for role in ("Date", "Arrival date", "Departure date") if role in used}
    shared = dates if len(dates) == 1 else set()
    halves = []
    for side in SIDES:
        time = used[side]
        own = {h.number for h in source.survey.headings if (h.number < cut) == (side == left)} - shared
        top = table.grid.rows[table.header.row]
        # The time keeps the title above it, which names the side.
        names = {h.number: top.get(h.number, h.text) for h in source.survey.headings} | {time.number: time.text}
        rows = {table.header.row: {n: name for n, name in names.items() if n in own | shared}}
        for number in table.rows:
            if len(own & (row := table.grid.rows[number]).keys()) > (time.number not in row):  # not its count alone
                rows[number] = {n: cell for n, cell in row.items() if n in own | shared}
        halves.append(replace(table.grid, name=f"{side}s", rows=rows))
    return halves


def _titled(source: SourceTable, side: str) -> int:
    """The column above which a title names this side; 0 if none does."""
    above = source.table.grid.rows.get(source.table.header.row - 1, {})
    return next((column for column, cell in above.items() if side_named(text_of(cell)) == side), 0)


def _cut(source: SourceTable, left: str, right: str) -> int:
    """The column at which the second list starts: under its title, after an empty one, or with its flight."""
    header = source.table.header
    between = range(header.used[left].number + 1, header.used[right].number + 1)
    headed = {heading.number for heading in source.survey.headings}
    flight = header.used["Flight" if right == SIDES[0] else "Departure flight"].number
    titled = _titled(source, right)
    return (
        titled
        if titled in between
        else next((n for n in between if n not in headed), flight if flight in between else 0)
    )


def _aircraft_differ(source: SourceTable, cut: int) -> bool:
    """Each half names the aircraft or its type, and in many rows they are not the same."""
    survey = source.survey
    tails = [heading for heading in survey.headings if "registration" in meaning_of(heading.text).known]
    types = [heading for heading in survey.headings if survey.look(heading) & Looks.TYPE]
    for pair in (pair for pair in (tails, types) if [heading.number < cut for heading in pair] == [True, False]):
        rows = zip(*(map(registration_of, survey.cells(heading)) for heading in pair), strict=True)
        differ = [one != other for one, other in rows if one and other]
        return sum(differ) >= max(2, len(differ) / 4)
    return False


def _run_apart(source: SourceTable, titled: bool) -> bool:
    """Several rows would leave shortly before they arrive, and each side has its title or its own order of time."""
    table, pairs = source.table, []
    for row in table.rows:
        arrival, departure = (table.peek_stamp(row, table.header.used[side]) for side in SIDES)
        if arrival and departure and arrival.minutes is not None and departure.minutes is not None:
            pairs.append((arrival.minutes, departure.minutes))
    backwards = sum(0 < arrival - departure < _SHORTLY * (1 + titled) for arrival, departure in pairs)
    if backwards < max(2, len(pairs) / 5):
        return False
    # A new day starts with a long step back; a short one is disorder.
    steps = (a - b for one, other in pairwise(pairs) for a, b in zip(one, other, strict=True))
    return titled or not any(0 < step < _SHORTLY for step in steps)
