"""The Distances sheet: a list of routes, or a square grid as airports keep them."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product

from ..domain.distances import ANY_SECTOR, Area, Distances, Route
from ..parsing.cells import Cell, Grid, Unreadable, fold, key, quoted, text_of
from ..parsing.headers import Header, Heading, split_unit
from ..parsing.names import GateNames
from ..parsing.table import Table
from ..parsing.values import METRES, MINUTES, decimal_mark, parse_list, parse_number
from .rule_columns import Traits
from .rules import NEEDED
from .schema import DISTANCES

WALK, TIME = "Walk", "Time"
_SECTORS = ("Arrival sector", "Departure sector")
_ROWS_SEARCHED = 20  # for the top of a grid
_LIST_WIDTH = 3  # from, to and a figure
_NO_FIGURE = ("", "-", "–", "—", "x", "n/a")


def grid_header(grid: Grid) -> Header | None:
    """Of a square grid, in which most names of the top row are in the first column too. That column is From."""
    widest = 0
    for number, top in islice(grid.rows.items(), _ROWS_SEARCHED):
        # Under a header that is as wide, a row like 'A, B, 70' is one of a list.
        in_a_list, widest = widest >= max(len(top), _LIST_WIDTH), max(widest, len(top))
        if len(top) < 2 or in_a_list or not (below := [row for n, row in grid.rows.items() if n > number]):
            continue
        left = min(map(min, below[:_ROWS_SEARCHED]))
        down = {fold(text_of(row.get(left))) for row in below}
        across = [Heading(column, text_of(cell)) for column, cell in top.items() if column > left]
        if len(across) > 1 and 2 * sum(fold(heading.text) in down for heading in across) >= len(across):
            corner = Heading(left, text_of(top.get(left)) or "From", DISTANCES["From"])
            return Header(number, [corner, *across], {"From": corner})
    return None


def grid_measure(corner: str) -> tuple[str, str]:
    """Walk or Time, and the unit if the corner of a grid names one."""
    name, unit = split_unit(corner)
    unit = unit or (key(corner) if key(corner) in (*METRES, *MINUTES) else "")
    unit = "" if unit == "to" else unit
    timed = unit in MINUTES if unit else bool(re.search(r"\b(times?|mct)\b", name))
    return TIME if timed else WALK, unit


def is_no_figure(cell: Cell) -> bool:
    return isinstance(cell, str) and fold(cell) in _NO_FIGURE


class _Routes:
    """Collects the figures. A cell that lists several places stands for a route from or to each."""

    def __init__(self, table: Table, gates: GateNames) -> None:
        self._table, self._gates = table, gates
        self.areas: dict[Area, int] = {}
        self.figures: dict[str, dict[Route, float]] = {WALK: {}, TIME: {}}
        self._places: dict[Cell, list[int]] = {}

    def places(self, cell: Cell) -> list[int]:
        if cell not in self._places:
            areas = (Area(group.level, group.gates) for group in self._gates.parse_groups(cell) if group.gates)
            self._places[cell] = [self.areas.setdefault(area, len(self.areas)) for area in areas]
        return self._places[cell]

    def add(self, kind: str, routes: Iterator[Route], figure: float, row: int, column: str | Heading) -> None:
        for route in routes:
            if (earlier := self.figures[kind].setdefault(route, figure)) != figure:
                fault = f"The same way has another {kind.lower()} higher up: {earlier:g}."
                self._table.error(row, column, fault, "Keep one of the two.")
                return


def read_distances(table: Table, gates: GateNames, traits: Traits) -> Distances:
    routes = _Routes(table, gates)
    columns = _read_list(table, routes, traits) if table.heading("To") else _read_grid(table, routes)
    return Distances(tuple(routes.areas), routes.figures[WALK], routes.figures[TIME], columns)


def _parser(table: Table, kind: str) -> Callable[[Cell], float]:
    quantity = DISTANCES[kind].quantity
    assert quantity
    return table.number_parser(kind, quantity)


def _read_list(table: Table, routes: _Routes, traits: Traits) -> tuple[str, str]:
    """Returns the Flights columns of the two sectors."""
    kinds = {kind: _parser(table, kind) for kind in (WALK, TIME) if table.filled(kind)}
    if table.rows and not kinds:
        table.error(table.header.row, WALK, "There is no Walk and no Time.", "Fill in a column Walk (m) or Time (min).")
    arriving, departing = (_sector_column(table, traits, name) for name in _SECTORS)
    for row in table.rows if kinds else ():
        starts, ends = (table.read(row, name, routes.places, NEEDED) or [] for name in ("From", "To"))
        sectors = [
            [traits.key(column, one) for one in table.read(row, name, parse_list) or ()] if column else []
            for name, column in zip(_SECTORS, (arriving, departing), strict=True)
        ]
        for kind, parse in kinds.items():
            if (figure := table.read(row, kind, parse)) is not None:
                ways = product(starts, ends, sectors[0] or [ANY_SECTOR], sectors[1] or [ANY_SECTOR])
                routes.add(kind, map(Route._make, ways), figure, row, kind)
    return arriving, departing


def _sector_column(table: Table, traits: Traits, name: str) -> str:
    if not table.filled(name):
        return ""
    place = table.sheet, table.address(table.header.row, name)
    columns = traits.columns(name if traits.is_filled(name) or not traits.is_filled("Sector") else "Sector", *place)
    if columns:
        cells = [(table.address(row, name), parse_list(text_of(cell))) for cell, row in table.distinct(name).items()]
        traits.check_spelling(columns[0], table.sheet, cells, name_all=True)
    return columns[0] if columns else ""


def _read_grid(table: Table, routes: _Routes) -> tuple[str, str]:
    """Its corner, or a title above it, may name the unit. Minutes make it a grid of times."""
    corner, *across = table.header.headings
    titles = (
        text_of(cell) for number, row in table.grid.rows.items() if number < table.header.row for cell in row.values()
    )
    said = (one for one in map(grid_measure, titles) if one[1] in (*METRES, *MINUTES) or one == (TIME, ""))
    kind, unit = own if (own := grid_measure(corner.text)) != (WALK, "") else next(said, own)
    quantity = DISTANCES[kind].quantity
    assert quantity
    if unit and unit not in quantity.units:
        table.error(table.header.row, corner, f"The unit of {quoted(corner.text)} is not known.", "Use m, ft or min.")
    ends = {}
    for heading in filter(table.filled, across):
        try:
            ends[heading] = routes.places(heading.text)
        except Unreadable as problem:
            table.error(table.header.row, heading, problem.fault, problem.remedy)
    mark = decimal_mark(cell for heading in ends for cell in table.distinct(heading))

    def parse(cell: Cell) -> float | None:
        return None if is_no_figure(cell) else parse_number(cell, quantity, quantity.units.get(unit, 1.0), mark)

    for row in table.rows:
        starts = table.read(row, "From", routes.places) or []
        for heading, there in ends.items():
            if (figure := table.read(row, heading, parse)) is not None:
                routes.add(kind, (Route(start, end) for start in starts for end in there), figure, row, heading)
    return "", ""
