"""Names each cell of Gates that is looser than the log shows, and why."""

from collections import defaultdict
from dataclasses import replace

from ...domain.findings import Findings
from ...domain.words import listing
from ...intake.schema import MAX_GATES
from ...parsing.cells import address, fold, text_of
from ...parsing.table import Table
from ...parsing.values import parse_list
from ...schedules.carry.lines import column_key
from ..hard_rules import SIZE, HardRules
from ..lessons import Lessons
from .gate_cells import GateList, gate_changes, header_for
from .typed import Typed


def eased_cells(typed: Typed, lessons: Lessons, gates: GateList, rules: HardRules, table: Table) -> Findings:
    """`table` is Gates with these `rules` written. Cells that changed alike are named together."""
    found, shown = Findings(), lessons.apron.rules
    barred = {column: shown.barred[column] for column in rules.barred}
    strict = replace(rules, barred=barred, sizes=shown.sizes if rules.largest else {})
    before, after = (gate_changes(typed, lessons, gates, one).entries for one in (strict, rules))
    rows = {text_of(table.cell(row, "Gate")): row for row in table.rows}
    columns = {column_key(heading.text): heading.number for heading in table.header.headings}
    if size := table.heading(SIZE):
        columns[column_key(SIZE)] = size.number
    causes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (gate, column), why in rules.eased.items():
        causes[gate, header_for(typed, column)] += why
    alike: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for (gate, header), why in causes.items():
        old, new = (entries.get((fold(gate), column_key(header)), "") for entries in (before, after))
        if old != new:
            lifted = listing(value for value in parse_list(old) if value not in parse_list(new))
            change = f"Size is {new} instead of {old}" if header == SIZE else f"{header} leaves out {lifted}"
            number = columns.get(column_key(header))  # a column that would be empty is not added
            alike[listing(dict.fromkeys(why), 3), change][gate] = address(rows[gate], number) if number else ""
    for (cause, change), cells in alike.items():
        named = listing((f"{gate} (cell {cell})" if cell else gate for gate, cell in cells.items()), MAX_GATES)
        fault = f"The learned rules were eased for {cause}: {change} at {named}."
        remedy = "That holds for every flight. If it is more than a gate can take, type the true rule there."
        found.warn(table.sheet, next(iter(cells.values())), fault, remedy)
    return found
