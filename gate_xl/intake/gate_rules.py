"""The Allowed, Barred and Bridge for columns of the Gates sheet."""

import re
from dataclasses import dataclass
from itertools import groupby

from ..domain.words import count, listing
from ..parsing.cells import Cell, Unreadable, fold, key, quoted, suggestion, text_of
from ..parsing.headers import Heading, rule_kind
from ..parsing.names import built_in_type
from ..parsing.table import Table
from ..parsing.values import parse_list
from .rule_columns import ALLOWED, BARRED, BRIDGE, Listed, Traits

Lists = dict[str, frozenset[str]]  # by Flights column

_SINCE_FORMAT = {ALLOWED: 1, BARRED: 2, BRIDGE: 3}


@dataclass(frozen=True)
class _Rule:
    kind: str
    heading: Heading
    column: str


def read_gate_rules(table: Table, traits: Traits, format_: int) -> dict[str, list[Lists]]:
    """For each kind of column, each gate's lists."""
    found: dict[str, list[Lists]] = {kind: [{} for _ in table.rows] for kind in _SINCE_FORMAT}
    rules = _rules(table, traits, format_)
    for heading in (rule.heading for rule in rules if rule.column == "Aircraft"):
        traits.note_variants(value for cell in table.distinct(heading) for value in parse_list(text_of(cell)))
    for rule in rules:
        cells = []
        for row, lists in zip(table.rows, found[rule.kind], strict=True):
            if listed := table.read(row, rule.heading, _parse_barred if rule.kind == BARRED else _parse_allowed):
                cell = table.address(row, rule.heading)
                values = traits.covered(Listed(rule.kind, rule.column, listed, (table.sheet, cell)))
                earlier = lists.get(rule.column, values)  # a rule on X and one on Arrival X both hold
                lists[rule.column] = earlier | values if rule.kind == BARRED else earlier & values
                is_learned = (key(rule.heading.text), text_of(table.cell(row, rule.heading))) in traits.learned
                cells += [] if is_learned else [(cell, listed)]
                traits.has_typed_bars |= rule.kind == BARRED and not is_learned
        # A misspelt value lets through what it was meant to bar, so there every unknown one is named.
        traits.check_spelling(rule.column, table.sheet, cells, name_all=rule.kind == BARRED)
        if rule.kind == BARRED and cells and (blank := traits.blank_rows(rule.column)):
            fault = f"{count(len(blank), 'turn has', 'turns have')} no {rule.column}, and no gate bars a blank"
            table.warn_heading(rule.heading, f"{fault}: Flights row {listing(map(str, blank))}.", "Fill it in there.")
    bridged = list(dict.fromkeys(rule.column for rule in rules if rule.kind == BRIDGE))
    for _, sides in groupby(bridged, key=lambda column: column.split()[-1].casefold()):
        traits.check_any_matches(BRIDGE, list(sides), "Spell them alike, or every flight goes by bus there.")
    grid = [quoted(h.text) for h in table.header.headings if not h.column and built_in_type(h.text) and table.filled(h)]
    if len(grid) > 1:
        fault = f"The columns {listing(grid, 3)} are not used."
        table.warn(
            table.header.row, "Gate", fault, "List the types under Allowed Aircraft, or import this grid as gates."
        )
    return found


def _parse_allowed(cell: Cell) -> list[str]:
    listed = parse_list(cell)
    if listed in (["-"], ["–"]):
        raise Unreadable("A dash could mean all or none.", "Leave the cell blank for all, or type none.")
    return [] if _says_all(listed) else listed


def _parse_barred(cell: Cell) -> list[str]:
    listed = parse_list(cell)
    if _says_all(listed):
        raise Unreadable("A gate cannot bar everything here.", "List the values, or close the gate on Closures.")
    return [] if [fold(value) for value in listed] in (["-"], ["–"], ["none"]) else listed


def _says_all(listed: list[str]) -> bool:
    return len(listed) == 1 and fold(listed[0]) in ("all", "any", "*")


def _rules(table: Table, traits: Traits, format_: int) -> list[_Rule]:
    rules: dict[tuple[str, tuple[str, ...]], Heading] = {}
    for heading in filter(table.filled, table.header.headings):
        if not (kind := rule_kind(heading)):
            first_word, _, rest = heading.text.partition(" ")
            for known in (ALLOWED, BARRED):
                if rest and suggestion(first_word, {known.casefold(): ""}):
                    fault = f"The column {quoted(heading.text)} is not used."
                    table.warn_heading(heading, fault, f"Did you mean “{known} {rest}”?")
            continue
        name = re.sub(f"(?i)^{kind}|{kind}$".replace(" ", "[ _]"), "", heading.text).strip(" _:-")
        # Before Barred was a rule, 'Barred until' could be a column of the user's own.
        lenient = format_ < _SINCE_FORMAT[kind]
        columns = tuple(traits.columns(name, table.sheet, table.address(table.header.row, heading), lenient))
        if columns and rules.setdefault((kind, columns), heading) is not heading:
            report = table.warn if lenient else table.error
            report(table.header.row, heading, f"There are two columns for {kind} {name}.", "Keep one of them.")
    return [_Rule(kind, heading, column) for (kind, columns), heading in rules.items() for column in columns]
