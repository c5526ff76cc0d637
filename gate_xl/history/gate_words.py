"""Tells the gates in a log's column from what else is typed there: a status, a placeholder, or two gates at once."""

import re

import pandas as pd

from ..domain.words import MANY, listing
from ..parsing.cells import bare, quoted
from ..parsing.names import GateNames
from ..parsing.schedule_cells import cancelled_sides, is_absent, registration_of
from ..parsing.values import parse_list
from ..schedules.log import Log

# Each says what became of a flight, or what kind of place it had, but not which. Without accents.
_NO_PLACE = re.compile(
    "(?:remote|rem|rmt|bus|bus+ed|bus+ing|coach|apron|ramp|hard|hangar|contact|bridge|walk|gate|stand|bay|parking|"
    "position|div|divert|diverted|diversion|delay|delayed|dly|closed|open|boarding|departed|arrived|landed|ontime|"
    "returned|rtn|hold|wait|pending|tow|towed|no|not|non|op|ops|un|assigned|allocated|available|known|tb[acd]|"
    "none|blank|empty|missing|other|various|test|dummy|error|vorfeld|aussen|offen|remot[oa]|large)+"
)
_BETWEEN = re.compile(r"(?i)[/\\|+&>→]|\s(?:and|or|to)\s|(?<=\d)[\s-]+(?=[a-z]{1,2}\d)")
_LETTERS = re.compile(r"\D*")
_LONGEST_NAME = 40  # characters; anything longer is a remark


def at_real_gates(table: pd.DataFrame, typed: GateNames, log: Log) -> pd.DataFrame:
    """Without the rows that name no gate. One that names several is at each, but does not count.

    Whatever the Gates sheet has is a gate.
    """
    uses = table.gate.value_counts()
    names = [name for name in uses.index if typed.find(name) is not None or not _is_no_gate(name)]
    known = GateNames(dict.fromkeys((*names, *typed.names)))
    gates = {name: [name] if typed.find(name) is not None else _gates_in(name, known) for name in names}
    words, lists = [name for name in uses.index if name not in gates], [one for one in gates if gates[one] != [one]]
    for found, fault in (
        (words, "These were read as no gate, so their movements were left out"),
        (lists, "These name more than one gate, so they teach no habit, but bar their airlines from neither"),
    ):
        if found:
            named = listing((f"{quoted(name)} ({uses[name]:,})" for name in found), MANY)
            log.warn(f"{fault}: {named}.", "If one is the name of a gate, add it to Gates and learn again.")
    table = table.assign(counts=table.counts & ~table.gate.isin(lists), gate=table.gate.map(gates))
    return table.explode("gate").dropna(subset="gate").reset_index(drop=True)


def _is_no_gate(name: str) -> bool:
    if len(name) > _LONGEST_NAME or is_absent(name) or not registration_of(name):
        return True
    return bool(cancelled_sides(name) or _NO_PLACE.fullmatch(bare(name)))


def _gates_in(name: str, known: GateNames) -> list[str]:
    """A1/A2 and A1/2 are two if the airport has both. Otherwise a slash may well be part of one name."""
    if (listed := parse_list(name)) != [name]:
        return [one for one in listed if known.find(one) is not None]
    parts = [part.strip(" -") for part in _BETWEEN.split(name)]
    letters = _LETTERS.findall(parts[0])[0] if parts[0][-1:].isdigit() else ""
    parts = [letters + part if part.isdigit() else part for part in parts if not _is_no_gate(part)]
    return parts if parts and all(known.find(part) is not None for part in parts) else [name]
