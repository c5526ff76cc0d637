"""The Results sheet: the plan, turn by turn, and the place to change it by hand."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from ...domain.checker import Board
from ...domain.clock import DAY
from ...domain.plan import Stay, loose_stays
from ...domain.problem import DEBOARDING, Problem, Skipped
from ...domain.sizes import class_name
from ...intake.sheets import MARK
from ...parsing.cells import Value, column_letters
from ..figure_formats import COSTS, SHARE, WHOLE, time_field
from ..plan_report import PlanReport
from ..sheet import PALE_AMBER, RED, WHITE, Area, Field, Rule, Sheet, Validation, anchored

_FIELDS = {
    "flight": Field("Flight", 10),
    "gate": Field("Gate", 8),
    "parking_gate": Field("Parking gate", 11),
    "boarding_gate": Field("Boarding gate", 12),
    "departure_flight": Field("Departure flight", 12),
    "aircraft": Field("Aircraft", 10),
    "arrival": Field("Arrival", 11, "hh:mm"),
    "departure": Field("Departure", 11, "hh:mm"),
    "size": Field("Size", 8),
    "gate_size": Field("Gate size", 8),
    "walking": COSTS[0],
    "taxi": COSTS[1],
    "gate_cost": COSTS[2],
    "idle_before": Field("Idle before (min)", 12, WHOLE),
    "conflict_risk": Field("Conflict risk", 10, SHARE),
    "note": Field("Note", 76, wrap=True),
    "by_bus": Field("By bus", 11),
    "free": Field("Free gates, at the last run", 16),
    # Hidden. The conditional formats need them, and they travel with their row in a sort.
    "takers": Field(f"{MARK} gates that take it", 0),
    "parked": Field(f"{MARK} parked from", 0, "hh:mm"),
    "boarding": Field(f"{MARK} boarding from", 0, "hh:mm"),
    "held": Field(f"{MARK} held from", 0, "hh:mm"),
    "freed": Field(f"{MARK} held until", 0, "hh:mm"),
    "buffer": Field(f"{MARK} buffer", 0, "General"),
    "parking_takers": Field(f"{MARK} gates where it can park", 0),
    "boarding_takers": Field(f"{MARK} gates where it can board", 0),
}
COLUMN = {name: number for number, name in enumerate(_FIELDS, 1)}
_NARROWEST_NOTE, _WIDEST_UPRIGHT = 40, 180  # characters
_USUAL_NOTES = 0.9  # the share of the notes that fit on one line
_A_SECOND = 1 / 60  # in minutes
_GATES = ("gate", "parking_gate", "boarding_gate")
_TAKERS = ("takers", "parking_takers", "boarding_takers")
_MOMENTS = ("held", "parked", "boarding", "freed")  # a one-sided turn shows only one of its times


def _page(fields: Sequence[Field], rows: list[list[Value]]) -> tuple[Sheet, Area]:
    page = Sheet("Results", frozen=(1, 2), padding=2, portrait=sum(field.width for field in fields) <= _WIDEST_UPRIGHT)
    body = page.table(1, fields, rows)
    page.filtered = body._replace(top=1)
    return page, body


def empty() -> Sheet:
    unused = ("parking_gate", "boarding_gate", "by_bus")
    return _page([field._replace(width=0) if name in unused else field for name, field in _FIELDS.items()], [])[0]


def sheet(report: PlanReport, gate_list: str) -> Sheet:
    """`gate_list` is where the drop-down finds the names of the gates."""
    problem = report.problem
    times = [problem.part_times(problem.turns[item]) if isinstance(item, int) else None for item in problem.listing]
    moments = {name: [marks and problem.clock.moment(marks[k]) for marks in times] for k, name in enumerate(_MOMENTS)}
    towing = problem.towing or any(row["parking_gate"] for row in report.rows)
    takers = dict(zip(_TAKERS, _gates_that_take(problem, towing), strict=True))
    # In days, and less a second, so that rounding cannot touch an exact fit.
    buffers = [
        (problem.buffer_after(problem.turns[i]) - _A_SECOND) / DAY if isinstance(i, int) else None
        for i in problem.listing
    ]
    own: dict[str, Sequence[Value]] = {**takers, **moments, "buffer": buffers, "free": _free_gates(report)}
    own["size"] = [_size(problem, item) for item in problem.listing]
    table = {name: own.get(name) or [row[name] for row in report.rows] for name in _FIELDS}
    fields = _FIELDS | {name: time_field(problem, name.capitalize()) for name in ("arrival", "departure")}
    # Most notes are short or blank. A few long ones can wrap, and so spare every page a blank half.
    usual = float(np.quantile([len(row["note"]) for row in report.rows], _USUAL_NOTES))
    fields["note"] = fields["note"]._replace(width=min(max(usual, _NARROWEST_NOTE), fields["note"].width))
    if problem.scenario:
        fields["note"] = fields["note"]._replace(header=f"Note (scenario {problem.scenario})")
    # Unused columns are hidden, not dropped, so that users' formulas keep pointing at the right ones.
    unused = [name for name in ("departure_flight", "aircraft", "size", "gate_size") if not any(table[name])]
    unused += [name for k, name in enumerate(("walking", "taxi", "gate_cost")) if k not in problem.objectives]
    unused += [] if towing else ["parking_gate", "boarding_gate"]
    unused += [] if problem.has_terminals else ["by_bus"]
    page, body = _page(
        [field._replace(width=0) if name in unused else field for name, field in fields.items()],
        [list(row) for row in zip(*table.values(), strict=True)],
    )
    page.printed = body._replace(top=1, right=COLUMN["by_bus" if problem.has_terminals else "note"])
    gates = body._replace(left=COLUMN["gate"], right=COLUMN["boarding_gate"])
    page.validations += [Validation(gates, "", "", choices=gate_list)] if gate_list else []
    page.rules += [Rule(gates, formula, RED, WHITE, True) for formula in _clashes(body, towing)]
    gate, allowed = _cell(body, "gate"), _cell(body, "takers")
    page.rules.append(Rule(body._replace(right=COLUMN["gate"]), f'AND({gate}="",{allowed}<>"")', PALE_AMBER))
    tight = f'ISNUMBER(FIND("Tight handover",{_cell(body, "note")}))'
    page.rules.append(
        Rule(body._replace(left=COLUMN["conflict_risk"], right=COLUMN["conflict_risk"]), tight, PALE_AMBER, bold=True)
    )
    return page


def _free_gates(report: PlanReport) -> list[str | None]:
    problem = report.problem
    each = (() if isinstance(item, Skipped) else report.free_gates[item] for item in problem.listing)
    return [", ".join(problem.gates[gate].name for gate in gates) or None for gates in each]


def _size(problem: Problem, item: int | Skipped) -> str | None:
    """Its class, on the scale that the gates use."""
    if isinstance(item, Skipped) or not (size := problem.turns[item].size):
        return None
    return size.label if size.is_class else class_name(size, problem.scale)


def _cell(body: Area, name: str) -> str:
    return f"${column_letters(COLUMN[name])}{body.top}"


def _gates_that_take(problem: Problem, towing: bool) -> list[list[str | None]]:
    """For each part of a stay, '|G1|G2|' for each turn. Without towing, only the first is needed."""
    board, closable = Board(problem), {closure.gate for closure in problem.closures}

    def takers(stay: Stay) -> str:
        turn = problem.turns[stay.turn]
        shut = {gate for gate in closable if any(board.bars(stay._replace(gate=gate)))}
        gates = [gate for gate in board.takers(stay) if gate not in shut and turn.fixed_gate in (None, gate)]
        if turn.standing_at is not None and stay.parts[0] == DEBOARDING:
            gates = sorted({*gates, turn.standing_at})  # it is there, whatever the rules say
        return "|" + "".join(f"{problem.gates[gate].name}|" for gate in gates)

    anywhere = "|" + "".join(f"{gate.name}|" for gate in problem.gates)
    rows: list[list[str | None]] = []
    for item in problem.listing:
        stays = [] if isinstance(item, Skipped) else loose_stays(problem, item)
        if len(stays) < 2:
            whole = takers(stays[0]) if stays else None
            rows.append([whole, *[whole if towing else None] * 2])
        else:  # the missing side of a one-sided turn binds no gate
            by_part = {stay.parts[0]: takers(stay) for stay in stays}
            rows.append([by_part.get(part, anywhere) for part in range(len(_TAKERS))])
    return [list(column) for column in zip(*rows, strict=True)]


def _clashes(body: Area, towing: bool) -> list[str]:
    """Formulas of which one is true where a gate cannot take the turn, or another turn is too close there.

    They are many and short, since Excel may refuse a long one from a macro.
    """
    own = {name: _cell(body, name) for name in COLUMN}
    every = {name: anchored(body, column) for name, column in COLUMN.items()}
    periods = list(pairwise(_MOMENTS)) if towing else [("held", "freed")]

    def gate(cells: dict[str, str], part: int) -> str:
        typed = cells[_GATES[part]]
        return f'TRIM(IF({typed}="",{cells["gate"]},{typed}))' if part else f"TRIM({typed})"

    formulas = [
        f'AND({own["gate"]}<>"",{own[takers]}<>"",ISERROR(FIND("|"&UPPER({gate(own, part)})&"|",UPPER({own[takers]}))))'
        for part, takers in enumerate(_TAKERS if towing else _TAKERS[:1])
    ]
    for (part, (start, end)), (other, (their_start, their_end)) in product(enumerate(periods), repeat=2):
        same_gate = f"({gate(every, other)}={gate(own, part)})"
        close = f"({every[their_start]}<{own[end]}+{own['buffer']})*({every[their_end]}+{every['buffer']}>{own[start]})"
        formulas.append(
            f'({own["gate"]}<>"")*SUMPRODUCT({same_gate}*{close}*(ROW({every["gate"]})<>ROW({own["gate"]})))>0'
        )
    return formulas
