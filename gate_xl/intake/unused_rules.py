"""Warns of a column that Gates and Flights both have, which looks like a rule and is not used as one."""

import re

from ..domain.words import listing
from ..parsing.cells import key, quoted, text_of
from ..parsing.headers import Heading, is_rule
from ..parsing.names import value_key
from ..parsing.table import Table
from ..parsing.values import parse_list
from .rule_columns import Traits
from .terminals import way_to_terminal

_HAVE_THEIR_OWN_USE = ("terminal",)
_NOT_ABOUT_RULES = re.compile("note|comment|remark|status|column|gate|stand|scenario|flight|registration")
_SIDE = re.compile("^(arrival|departure|arriving|departing)|(arrival|departure)$")
_MOST_VALUES = 60  # of a column that a rule could be about
_FEWEST_MATCHES = 2  # values, where the headers differ


def warn_of_unused_rules(gates: Table, flights: Table, traits: Traits) -> None:
    ruled = {heading.number for heading in traits.headings.values()}
    spare = [
        heading
        for heading in gates.header.headings
        if not (heading.column or is_rule(heading) or way_to_terminal(heading) or _name(heading) in _HAVE_THEIR_OWN_USE)
        and not _NOT_ABOUT_RULES.search(_name(heading))
        and gates.filled(heading)
    ]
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
