"""Writes where each flight boarded in the plan that an import replaces, as its usual gate."""

from ...intake.flights import UNNAMED
from ...intake.usual_gates import BY_IMPORT, flight_key, import_mark
from ...parsing.cells import Value
from .lines import OUT, Line, column_key
from .old_plan import OldPlan


def usual_rows(old: OldPlan, lines: list[Line]) -> dict[int | str, dict[str, Value]]:
    """The cells to write on Usual gates, by the row's number or, for a new row, by its flight.

    `lines` are those of that sheet. A flight that has a row which the planner typed or edited is left alone.
    """
    ours, theirs = {}, set()
    for line in lines:
        if line.text(BY_IMPORT) == import_mark(line.text("Flight"), line.text("Gates")):
            ours[flight_key(line.text("Flight"))] = line
        else:
            theirs.add(flight_key(line.text("Flight")))
    latest = {}
    for turn in sorted(old.placed, key=lambda line: max(leg.minute for leg in line.legs if leg)):
        flight = (turn.text("Departure flight") if turn.legs[OUT] else "") or turn.label.flight
        if not flight.startswith(f"{UNNAMED} "):
            latest[flight_key(flight)] = flight, old.rows[turn].gates[-1]
    rows: dict[int | str, dict[str, Value]] = {}
    for number, (flight, gate) in sorted(latest.items()):
        if number not in theirs and not (number in ours and ours[number].text("Gates") == gate):
            cells = {"Flight": flight, "Gates": gate, BY_IMPORT: import_mark(flight, gate)}
            rows[ours[number].row if number in ours else flight] = {column_key(k): text for k, text in cells.items()}
    return rows
