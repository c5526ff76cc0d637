"""The Preferences sheet. It may have thousands of rows, so nothing here looks at every flight for each of them."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from ..domain.problem import Preference, parts_bound
from ..domain.words import listing
from ..parsing.cells import quoted
from ..parsing.names import GateNames
from ..parsing.table import Table
from ..parsing.values import FACTOR, parse_flag
from .rule_columns import PREFERENCE, Listed, Traits
from .rules import NEEDED, listed_values

_VALUES_NAMED = 3


class _Condition(NamedTuple):
    about: str
    values: dict[str, list[str]]  # by Flights column; there are two where each side has its own


_ALWAYS = _Condition("", {"": [""]})


class _Conditions:
    """Reads one of the sheet's two pairs of a column and its values."""

    def __init__(self, table: Table, traits: Traits, column: str, value: str, lenient: bool = False) -> None:
        self._table, self._traits, self._column, self._value, self._lenient = table, traits, column, value, lenient
        self._columns: dict[str, list[str]] = {}
        self._known: dict[tuple[str, str], _Condition] = {}
        self._typed: dict[str, list[tuple[str, list[str]]]] = defaultdict(list)

    def read(self, row: int) -> _Condition | None:
        table, traits, needed = self._table, self._traits, "" if self._lenient else NEEDED
        name, value = table.text(row, self._column, needed), table.text(row, self._value, needed)
        if name and not self._columns.get(name):  # each cell with a wrong one gets its error
            self._columns[name] = traits.columns(name, table.sheet, table.address(row, self._column), self._lenient)
        if not (name and value and self._columns[name]):
            return None
        if (name, value) not in self._known:
            cell, values = table.address(row, self._value), {}
            for column in self._columns[name]:
                listed = listed_values(value, traits, column)
                values[column] = sorted(traits.covered(Listed(PREFERENCE, column, listed, (table.sheet, cell))))
                self._typed[column].append((cell, listed))
            self._known[name, value] = _Condition(f"{name} {listing(listed, _VALUES_NAMED)}", values)
        return self._known[name, value]

    def check_spelling(self) -> None:
        for column, cells in self._typed.items():
            self._traits.check_spelling(column, self._table.sheet, cells)
        for columns in self._columns.values():
            self._traits.check_any_matches(PREFERENCE, columns, "Spell them alike, unless none of these flies today.")


def read_preferences(table: Table, gates: GateNames, traits: Traits, old_format: bool) -> list[Preference]:
    """In an `old_format`, the columns that came later may be the user's own."""
    parse_penalty, avoided = table.number_parser("Penalty", FACTOR), _avoided(table, old_format)
    firsts = _Conditions(table, traits, "Column", "Value")
    seconds = _Conditions(table, traits, "And column", "And value", old_format)
    has_seconds, wishes = _has_second_conditions(table, old_format), []
    for row in table.rows:
        first, second = firsts.read(row), _ALWAYS
        if has_seconds and (table.cell(row, "And column"), table.cell(row, "And value")) != (None, None):
            second = seconds.read(row) or _ALWAYS
        preferred = table.read(row, "Gates", gates.parse_list, NEEDED)
        penalty = table.read(row, "Penalty", parse_penalty, NEEDED)
        if first and preferred is not None and penalty is not None:
            about, pairs = listing(filter(None, (first.about, second.about))), _column_pairs(first, second)
            share, own = penalty / len(pairs), frozenset(preferred)
            wishes += [
                Preference(column, value, own, share, row in avoided, and_column, and_value, about)
                for column, and_column in pairs
                for value, and_value in product(first.values[column], second.values[and_column])
            ]
    firsts.check_spelling()
    seconds.check_spelling()
    return wishes


def _column_pairs(first: _Condition, second: _Condition) -> list[tuple[str, str]]:
    """Where both conditions have a column for each side, they are about the same side."""
    pairs = list(product(first.values, second.values))
    both_sided = len(first.values) > 1 and len(second.values) > 1
    return [pair for pair in pairs if not both_sided or parts_bound(pair[0]) == parts_bound(pair[1])]


def _has_second_conditions(table: Table, old_format: bool) -> bool:
    for name, other in (("And column", "And value"), ("And value", "And column")):
        if table.filled(name) and not table.heading(other):
            report = table.warn if old_format else table.error
            report(table.header.row, name, f"There is {name} but no {other}.", f"Add a column headed {other}.")
            return False
    return table.filled("And column") or table.filled("And value")


def _avoided(table: Table, old_format: bool) -> set[int]:
    heading = table.heading("Avoid")
    if heading and old_format and not table.holds_only(heading, parse_flag):
        fault = f"The column {quoted(heading.text)} is not used."
        table.warn_heading(heading, fault, "To use it, fill it with yes or no.")
        return set()
    return {row for row in table.rows if table.read(row, "Avoid", parse_flag)} if heading else set()
