"""What the user has said that the columns of a table are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...domain.findings import refusal
from ...parsing.cells import Grid, column_letters, key, quoted, suggestion, text_of
from ...parsing.headers import Header, Heading, recognise, split_unit
from ..request import KEPT, Assignment
from .column_roles import STATUS, Subject

CONTINUED = ", continued"  # after a role: this column is run together with the one that has the role itself
_GATES_OF_A_LOG = ("arrivalgate", "departuregate")  # which are no slips for Arrival date and Departure date


class Said(NamedTuple):
    roles: dict[str, Heading]  # columns that were given a role of ours
    renamed: dict[str, Heading]  # those that were given another name
    by_column: dict[int, list[str]]


def by_letter(heading: Heading) -> str:
    """A name for a column whose header comes twice."""
    return f"Column {column_letters(heading.number)}"


def columns_named(assignment: Assignment, headings: Sequence[Heading]) -> list[Heading]:
    """Empty unless the table has them all."""
    by_key = {key(by_letter(heading)): heading for heading in headings}
    by_key |= {key(heading.text) or heading.text: heading for heading in reversed(headings)}
    whole = by_key.get(key(assignment.headers) or assignment.headers)
    if whole and ("+" in whole.text or "+" not in assignment.headers):
        return [whole]
    found = [by_key[key(part)] for part in assignment.headers.split("+") if key(part) in by_key]
    return found if len(found) == assignment.headers.count("+") + 1 else []


def said_of(grid: Grid, header: Header, subject: Subject, assignments: Sequence[Assignment]) -> Said:
    """Those of the assignments that fit this table. One that names a column which it lacks is for another."""
    given: dict[str, Heading] = {}
    renamed: dict[str, Heading] = {}
    assigned: dict[int, list[str]] = {}
    for assignment in assignments:
        if not (parts := columns_named(assignment, header.headings)):
            continue
        ours = assignment.role
        target = recognise(subject.layout, 0, ours)
        target = target if target.column else recognise(subject.sheet, 0, ours)
        column = target.column
        if column and column.kind == "time" and len(parts) == 2:
            date_role = "Date" if column.name == "Time" else f"{column.name} date"
            given[date_role] = parts.pop(0)
            assigned.setdefault(given[date_role].number, []).append(date_role)
        for position, part in enumerate(parts):
            assigned.setdefault(part.number, []).append((column.name if column else ours) + CONTINUED * bool(position))
        heading = parts[0] if len(parts) == 1 else _joined(grid, header, parts)
        if column:
            unit = split_unit(heading.text)[1] or (target.unit if not column.quantity or ours != column.header else "")
            given[column.name] = replace(heading, column=column, unit=unit)
        elif key(ours) in _GATES_OF_A_LOG:
            renamed[ours] = heading
        elif hint := suggestion(ours, {key(known.name): known.name for known in subject.sheet.columns}, 0.85):
            raise refusal(f"{subject.sheet.name} has no column {quoted(ours)}.", hint.strip())
        elif ours not in (KEPT, STATUS):
            renamed[ours] = heading
    if "Departure date" in given and given["Departure date"] is given.get("Arrival date"):
        del given["Departure date"]  # one date for both: the departure follows the arrival
    return Said(given, renamed, assigned)


def _joined(grid: Grid, header: Header, parts: list[Heading]) -> Heading:
    """A new column with the others' texts run together, like an airline and a number."""
    number = 1 + max(max(row) for row in grid.rows.values())
    for row_number, row in grid.rows.items():
        if row_number >= header.row and (text := "".join(text_of(row.get(part.number)) for part in parts)):
            row[number] = text
    return Heading(number, " + ".join(part.text for part in parts))
