"""The piers and terminals that the Gates sheet names. They group the Gantt, and may stand in any list of gates."""

import re
from collections.abc import Iterable

from ..parsing.cells import key, text_of
from ..parsing.headers import Heading
from ..parsing.names import PIER, TERMINAL, GateGroup, terminal_key, value_key
from ..parsing.table import Table
from ..parsing.values import parse_list

_LEVELS = {"Pier": PIER, "Concourse": PIER, "Terminal": TERMINAL}
_SHORT_NAME = 3  # characters; a longer one, like Apron or Terminal 2, speaks for itself


def headed(table: Table, *names: str) -> list[Heading]:
    """The filled columns that have one of these headers."""
    keys = set(map(key, names))
    return [heading for heading in table.header.headings if _spelt_out(heading) in keys and table.filled(heading)]


def _spelt_out(heading: Heading) -> str:
    return key(re.sub(r"(?i)(?<![a-z])(term|terminals|terminal\(s\))(?![a-z])", "terminal", heading.text))


def groups(table: Table) -> list[str]:
    """Like 'Pier A', from the first of those columns that tells any gates apart."""
    for name in _LEVELS:
        for heading in headed(table, name):
            values = [text_of(table.cell(row, heading)) for row in table.rows]
            if len(set(values)) > 1:
                return [f"{name} {value}" if 0 < len(value) <= _SHORT_NAME else value for value in values]
    return [""] * len(table.rows)


def read_areas(table: Table, every_row: Iterable[int]) -> list[GateGroup]:
    """Piers first. `every_row` has those outside the scenario too, so an area may be left with no gate."""
    position, areas = {row: number for number, row in enumerate(table.rows)}, []
    for name, level in _LEVELS.items():
        for heading in headed(table, name):
            found: dict[str, tuple[set[str], set[int]]] = {}
            for row in every_row:
                for value in parse_list(text_of(table.cell(row, heading))):
                    short = terminal_key(value) if level == TERMINAL else value_key(value)
                    spellings, gates = found.setdefault(short, (set(), set()))
                    spellings.add(value)
                    gates.update([position[row]] if row in position else [])
            for short, (spellings, gates) in found.items():
                longer = f"{name} {short}", *[f"T{short}"] * (level == TERMINAL and short[0].isdigit())
                areas.append(GateGroup(level, frozenset(gates), (*sorted(spellings), short, *longer)))
    return areas
