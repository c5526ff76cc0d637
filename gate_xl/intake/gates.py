"""The Gates sheet."""

from dataclasses import replace
from functools import partial
from statistics import median

from ..domain.problem import Gate
from ..domain.sizes import CLASSES
from ..parsing.cells import fold, key, quoted, text_of
from ..parsing.names import Types
from ..parsing.table import Table
from ..parsing.values import WALK, names_remoteness, parse_flag, parse_remote
from .areas import groups
from .gate_rules import read_gate_rules
from .rule_columns import ALLOWED, BARRED, BRIDGE, Traits
from .schema import GATES
from .terminals import way_to_terminal

_LONGEST_CELL = 32_000  # characters


def read_gates(table: Table, types: Types, traits: Traits, format_: int) -> list[Gate]:
    names, parking_only = _names(table), _parking_only(table, format_ == 1)
    size_heading = table.heading("Size")
    parse_size = partial(types.parse_size, unit=size_heading.unit if size_heading else "")
    needs_size = "Give its size, as for the other gates." if table.filled("Size") else ""
    sizes = [table.read(row, "Size", parse_size, needs_size) for row in table.rows]
    remote = _remote(table)
    _warn_of_unused(table, types)
    taxi_in, taxi_out = _pair(table, "Taxi-in", "Taxi-out", "Taxi", parking_only)
    arrival_walk, departure_walk = _pair(table, "Arrival walk", "Departure walk", "Walk", parking_only)
    rules = read_gate_rules(table, traits, format_)
    figures = (taxi_in, taxi_out, arrival_walk, departure_walk)
    columns = (names, sizes, remote, *figures, rules[ALLOWED], rules[BARRED], parking_only, groups(table))
    gates = (Gate(*fields) for fields in zip(*columns, strict=True))
    return [replace(gate, bridge_for=lists) for gate, lists in zip(gates, rules[BRIDGE], strict=True)]


def _parking_only(table: Table, old_format: bool) -> list[bool]:
    """Before this was a rule, a column of that name could hold the user's own notes."""
    heading = table.heading("Parking only")
    if old_format and heading and (heading.unit or not table.holds_only(heading, parse_flag)):
        fault = f"The column {quoted(heading.text)} is not used."
        table.warn_heading(heading, fault, "To use it, head it Parking only, and fill it with yes or no.")
        return [False] * len(table.rows)
    return [bool(table.read(row, "Parking only", parse_flag)) for row in table.rows]


def _remote(table: Table) -> list[bool]:
    if table.filled("Remote") or not table.filled("Contact"):
        return [bool(table.read(row, "Remote", parse_remote)) for row in table.rows]
    return [table.read(row, "Contact", partial(parse_remote, inverted=True)) is not False for row in table.rows]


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
                    and not way_to_terminal(heading)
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


def _pair(table: Table, inward: str, outward: str, both: str, parking_only: list[bool]) -> list[list[float]]:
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
    figures = {name: _figures(table, name, parking_only) for name in dict.fromkeys(sources)}
    return [figures[name] for name in sources]


def _figures(table: Table, name: str, parking_only: list[bool]) -> list[float]:
    quantity = GATES[name].quantity
    assert quantity
    parse = table.number_parser(name, quantity)
    needed = "Fill it in like the other gates', or clear the whole column." if table.filled(name) else ""
    rows = zip(table.rows, parking_only, strict=True)  # where nobody boards, a blank is natural
    figures = [table.read(row, name, parse, "" if parking else needed) or 0.0 for row, parking in rows]
    if quantity is WALK and figures and median(figures) > 50:
        for row, metres in zip(table.rows, figures, strict=True):
            if 0 < metres < 5:
                table.warn(row, name, f"A walk of {metres:g} m is far below the others.", "Check its decimal mark.")
    return figures
