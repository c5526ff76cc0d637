"""The Buffers sheet: other buffers than the usual one, after certain turns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..domain.findings import Findings
from ..domain.problem import Turn
from ..domain.sizes import Size, is_within
from ..domain.words import listing
from ..parsing.cells import key
from ..parsing.names import size_class
from ..parsing.table import Table
from .rule_columns import BUFFER, Listed, Traits
from .rules import NEEDED, listed_values
from .schema import BUFFERS, FLIGHTS


@dataclass(frozen=True)
class BufferRule:
    minutes: int
    column: str = ""
    values: frozenset[str] = frozenset()
    sizes: tuple[Size, ...] = ()  # in place of a column: classes, which a turn may have by its type alone
    place: tuple[str, str] = ("", "")  # of those

    def matches(self, turn: Turn) -> bool:
        if self.sizes:
            return any(turn.size and is_within(turn.size, size) for size in self.sizes)
        return turn.traits.get(self.column) in self.values


def read_buffers(table: Table, traits: Traits) -> list[BufferRule]:
    quantity = BUFFERS["Buffer"].quantity
    assert quantity
    parse_minutes, rules = table.number_parser("Buffer", quantity), []
    for row in table.rows:
        name, value = table.text(row, "Column", NEEDED), table.text(row, "Value", NEEDED)
        minutes = table.read(row, "Buffer", parse_minutes, NEEDED)
        if not (name and value) or minutes is None:
            continue
        sizes = [size_class(one) for one in listed_values(value)]
        if FLIGHTS.headers.get(key(name), (None,))[0] is FLIGHTS["Size"] and all(sizes):
            rules.append(
                BufferRule(
                    round(minutes), sizes=tuple(filter(None, sizes)), place=(table.sheet, table.address(row, "Value"))
                )
            )
            continue
        for column in traits.columns(name, table.sheet, table.address(row, "Column")):
            listed = listed_values(value, traits, column)
            values = traits.covered(Listed(BUFFER, column, listed, (table.sheet, table.address(row, "Value"))))
            rules.append(BufferRule(round(minutes), column, values))
            traits.check_spelling(column, table.sheet, [(table.address(row, "Value"), listed)], name_all=True)
    return rules


def with_buffers(turns: Sequence[Turn], rules: Sequence[BufferRule], findings: Findings) -> list[Turn]:
    """The largest that matches counts, even if it is shorter than the usual one."""
    if not rules:
        return list(turns)
    for rule in (rule for rule in rules if rule.sizes and turns and not any(map(rule.matches, turns))):
        fault = f"No flight has the Size {listing(size.label for size in rule.sizes)}."
        findings.warn(*rule.place, fault, "Check it, unless no such aircraft comes today.")
    return [replace(turn, buffer=max((r.minutes for r in rules if r.matches(turn)), default=None)) for turn in turns]
