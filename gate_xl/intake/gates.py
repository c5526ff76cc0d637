"""The Gates sheet."""

import re
from dataclasses import dataclass
from functools import partial
from statistics import median

from ..domain.problem import Gate
from ..domain.sizes import CLASSES
from ..parsing.cells import Cell, Unreadable, fold, key, quoted, suggestion, text_of
from ..parsing.headers import Heading, is_rule
from ..parsing.names import Types
from ..parsing.table import Table
from ..parsing.values import WALK, names_remoteness, parse_list, parse_remote
from .rule_columns import Traits
from .schema import GATES

_LONGEST_CELL = 32_000  # characters


@dataclass(frozen=True)
class _Rule:
    heading: Heading
    column: str


def read_gates(table: Table, types: Types, traits: Traits) -> list[Gate]:
    names = _names(table)
    size_heading = table.heading("Size")
    parse_size = partial(types.parse_size, unit=size_heading.unit if size_heading else "")
    needs_size = "Give its size, as for the other gates." if table.filled("Size") else ""
    sizes = [table.read(row, "Size", parse_size, needs_size) for row in table.rows]
    remote = _remote(table)
    _warn_of_unused(table, types)
    taxi_in, taxi_out = _pair(table, "Taxi-in", "Taxi-out", "Taxi")
    arrival_walk, departure_walk = _pair(table, "Arrival walk", "Departure walk", "Walk")
    rules = _rules(table, traits)
    allowed: list[dict[str, frozenset[str]]] = [{} for _ in table.rows]
    for rule in rules:
        cells = []
        for row, taken in zip(table.rows, allowed, strict=True):
            if listed := table.read(row, rule.heading, _parse_allowed):
                values = frozenset(traits.key(rule.column, value) for value in listed)
                taken[rule.column] = (
                    taken.get(rule.column, values) & values
                )  # Allowed X and Allowed Arrival X both hold
                cells.append((table.address(row, rule.heading), values))
        traits.check_spelling(rule.column, table.sheet, cells)
    columns = (names, sizes, remote, taxi_in, taxi_out, arrival_walk, departure_walk, allowed)
    return [Gate(*fields) for fields in zip(*columns, strict=True)]


def _remote(table: Table) -> list[bool]:
    if table.filled("Remote") or not table.filled("Contact"):
        return [bool(table.read(row, "Remote", parse_remote)) for row in table.rows]
    return [table.read(row, "Contact", partial(parse_remote, inverted=True)) is not False for row in table.rows]


def _parse_allowed(cell: Cell) -> list[str]:
    listed = parse_list(cell)
    if listed in (["-"], ["–"]):
        raise Unreadable("A dash could mean all or none.", "Leave the cell blank for all, or type none.")
    return [] if any(fold(value) in ("all", "any", "*") for value in listed) and len(listed) == 1 else listed


def _warn_of_unused(table: Table, types: Types) -> None:
    """Without these columns a plan still comes out, and would be wrong."""
    if not table.filled("Size"):
        table.warn_if_unused(lambda cell: text_of(cell) in CLASSES or types.find(text_of(cell)), "Size")
    if not table.filled("Remote") and not table.filled("Contact"):
        table.warn_if_unused(names_remoteness, "Remote")
    for word in ("walk", "taxi"):
        if not any(word in name.casefold() and table.filled(name) for name in table.header.used):
            for heading in table.header.headings:
                if (
                    not heading.column
                    and word in key(heading.text)
                    and table.filled(heading)
                    and "taxiway" not in key(heading.text)
                ):
                    table.warn_heading(
                        heading,
                        f"The column {quoted(heading.text)} is not used.",
                        f"To use it, head it {word.capitalize()}.",
                    )
    bare = [row for row in table.rows if len(table.grid.rows[row]) == 1]
    for row in bare if 4 * len(bare) <= len(table.rows) else ():
        if " " in (name := text_of(table.cell(row, "Gate"))):
            table.warn(row, "Gate", f"{quoted(name)} was read as a gate.", "If it is a heading or a note, delete it.")


def _names(table: Table) -> list[str]:
    names: list[str] = []
    first_row: dict[str, int] = {}
    for row in table.rows:
        names.append(name := table.text(row, "Gate", "Name the gate, or delete the row."))
        if name and first_row.setdefault(fold(name), row) != row:
            table.error(row, "Gate", f"Gate {name} is also in row {first_row[fold(name)]}.", "Keep one row for it.")
    # Results lists the gates that take a turn in one cell, to colour a wrong one red.
    if sum(len(name) + 1 for name in names) >= _LONGEST_CELL:
        longest = table.rows[names.index(max(names, key=len))]
        table.error(longest, "Gate", "This name is too long: all the names must fit in one cell.", "Shorten it.")
    return names


def _pair(table: Table, inward: str, outward: str, both: str) -> list[list[float]]:
    """The figures for arriving and for departing. A single column stands for whichever is not given."""
    sources = [name if table.filled(name) else both for name in (inward, outward)]
    if both not in sources and (unused := table.heading(both)) and table.filled(both):
        table.warn_heading(unused, f"{quoted(unused.text)} is not used, since {inward} and {outward} are given.", "")
    if sources.count(both) == 1 and not table.filled(both):
        given, blank = (inward, outward) if sources[0] == inward else (outward, inward)
        fault = f"There is {given} but no {blank}, which therefore counts as 0."
        table.warn_heading(
            table.header.used[given], fault, f"Fill in {blank}, or head this column {both} to use it for both."
        )
    figures = {name: _figures(table, name) for name in dict.fromkeys(sources)}
    return [figures[name] for name in sources]


def _figures(table: Table, name: str) -> list[float]:
    quantity = GATES[name].quantity
    assert quantity
    parse = table.number_parser(name, quantity)
    needed = "Fill it in like the other gates', or clear the whole column." if table.filled(name) else ""
    figures = [table.read(row, name, parse, needed) or 0.0 for row in table.rows]
    if quantity is WALK and figures and median(figures) > 50:
        for row, metres in zip(table.rows, figures, strict=True):
            if 0 < metres < 5:
                table.warn(row, name, f"A walk of {metres:g} m is far below the others.", "Check its decimal mark.")
    return figures


def _rules(table: Table, traits: Traits) -> list[_Rule]:
    rules: dict[tuple[str, ...], Heading] = {}
    for heading in table.header.headings:
        if not table.filled(heading):
            continue
        if not is_rule(heading):
            first_word, _, rest = heading.text.partition(" ")
            if rest and suggestion(first_word, {"allowed": ""}):
                table.warn_heading(
                    heading, f"The column {quoted(heading.text)} is not used.", f"Did you mean “Allowed {rest}”?"
                )
            continue
        name = re.sub("(?i)^allowed|allowed$", "", heading.text).strip(" _:-")
        columns = tuple(traits.columns(name, table.sheet, table.address(table.header.row, heading)))
        if columns and rules.setdefault(columns, heading) is not heading:
            table.error(table.header.row, heading, f"There are two columns for Allowed {name}.", "Keep one of them.")
    return [_Rule(heading, column) for columns, heading in rules.items() for column in columns]
