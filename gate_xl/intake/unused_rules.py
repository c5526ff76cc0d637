"""Warns of columns on Gates that look like rules or ways to a terminal, and have no effect as they stand."""

import re
from dataclasses import replace

from ..domain.words import listing
from ..parsing.cells import key, quoted, text_of
from ..parsing.headers import Heading, is_rule, split_unit
from ..parsing.names import terminal_key, value_key
from ..parsing.table import Table
from ..parsing.values import METRES, MINUTES, WALK, parse_list, parse_number
from .rule_columns import BRIDGE, Listed, Traits
from .terminals import way_to_terminal

_HAVE_THEIR_OWN_USE = ("terminal",)
_NOT_ABOUT_RULES = re.compile("note|comment|remark|status|column|gate|stand|scenario|flight|registration")
_SIDE = re.compile("^(arrival|departure|arriving|departing)|(arrival|departure)$")
_MOST_VALUES = 60  # of a column that a rule could be about
_ANY_FIGURE = replace(WALK, units={**METRES, **MINUTES})
_FEWEST_MATCHES = 2  # values, where the headers differ


def warn_of_unused_rules(gates: Table, flights: Table, traits: Traits) -> None:
    _warn_of_idle_bridges(gates, traits)
    ruled = {heading.number for heading in traits.headings.values()}
    spare = [
        heading
        for heading in gates.header.headings
        if not (heading.column or is_rule(heading) or way_to_terminal(heading) or _name(heading) in _HAVE_THEIR_OWN_USE)
        and not _NOT_ABOUT_RULES.search(_name(heading))
        and gates.filled(heading)
    ]
    _warn_of_bare_terminals(gates, _terminals(flights) | _terminals(gates), spare)
    theirs = {
        heading: _values(flights, heading)
        for heading in (flights.header.headings if spare else ())
        if (not heading.column or heading.column.kind == "text") and not _NOT_ABOUT_RULES.search(_name(heading))
    }
    for heading in spare:
        own = _values(gates, heading)
        alike = [other for other, values in theirs.items() if _look_alike(heading, own, other, values)]
        if alike and not ruled & {other.number for other in alike}:
            other = min(alike, key=lambda other: _name(other) != _name(heading))
            shared = listing((quoted(own[value]) for value in sorted(own.keys() & theirs[other].keys())), 3)
            name = re.sub("(?i)^(arrival|departure) ", "", other.text)
            fault = (
                f"{quoted(heading.text)} is not used as a rule, though {quoted(other.text)} on Flights has {shared}."
            )
            remedy = f"If it is meant as one, head it Allowed {name}, or Bridge for {name} if the others may go by bus."
            gates.warn_heading(heading, fault, remedy)


def _warn_of_idle_bridges(gates: Table, traits: Traits) -> None:
    """Bridges for D send Domestic flights by bus, even if the column's other values match."""
    listed: dict[str, list[Listed]] = {}
    for rule in (rule for rule in traits.rules if rule.kind == BRIDGE):
        listed.setdefault(rule.column, []).append(rule)
    named = {(finding.sheet, finding.cell) for finding in gates.findings}
    for column, rules in listed.items():
        if any(rule.place in named for rule in rules):
            continue
        flown, served = traits.values(column), set().union(*map(traits.keys_under, rules))
        idle = {
            quoted(value): rule.place
            for rule in reversed(rules)
            for value in rule.values
            if key(value) != "none" and not traits.keys_under(rule._replace(values=[value])) & flown.keys()
        }
        unserved = [quoted(text) if text else "a blank" for value, text in flown.items() if value not in served]
        if idle and unserved and (set(flown) == {""} or unserved != ["a blank"]):
            fault = (
                f"No flight has the {column} {listing(sorted(idle), 3)}, and no bridge lists {listing(unserved, 3)}."
            )
            remedy = "If they mean the same, spell them alike. Otherwise those flights go by bus from these gates."
            gates.findings.warn(*idle[min(idle)], fault, remedy)


def _terminals(table: Table) -> set[str]:
    """Their keys."""
    columns = (heading for heading in table.header.headings if _name(heading) == "terminal")
    return {terminal_key(name) for heading in columns for name in _values(table, heading).values()}


def _warn_of_bare_terminals(gates: Table, names: set[str], spare: list[Heading]) -> None:
    """Figures under a terminal's name alone could be rides or walks."""
    named = (heading for heading in spare if terminal_key(split_unit(heading.text)[0]) in names)
    if bare := [one for one in named if gates.holds_only(one, lambda cell: parse_number(cell, _ANY_FIGURE))]:
        first = bare[0].text
        name = terminal_key(split_unit(first)[0]).upper()
        headers = listing((quoted(one.text) for one in bare), 8)
        fault = f"The figures under {headers} are not used, though they are named for terminals."
        remedy = (
            f"Head each like Bus to {name} (min), or Walk to {name} (m). An import takes those names too: "
            f'under Read as on the Import sheet, or as --column "Gates.Bus to {name}={first}".'
        )
        gates.warn_heading(bare[0], fault, remedy)


def _name(heading: Heading) -> str:
    return _SIDE.sub("", key(heading.text)).removesuffix("s")


def _values(table: Table, heading: Heading) -> dict[str, str]:
    """By key. None if there are too many for a rule."""
    cells = table.distinct(heading)
    if len(cells) > len(table.rows) // 2 and len(cells) > _MOST_VALUES:
        return {}
    return {value_key(value): value for cell in cells for value in parse_list(text_of(cell))}


def _look_alike(heading: Heading, own: dict[str, str], other: Heading, values: dict[str, str]) -> bool:
    """Under one header, any value in common shows it. Otherwise most must be, and numbers or flags prove nothing."""
    shared = own.keys() & values.keys()
    if _name(heading) == _name(other):
        return bool(shared)
    telling = [value for value in shared if not value.isdigit() and value not in ("yes", "no", "y", "n")]
    is_area = _name(heading) in ("pier", "concourse") or _name(other) in ("size", *_HAVE_THEIR_OWN_USE)
    return not is_area and len(telling) >= _FEWEST_MATCHES and 2 * len(shared) > len(own)
