"""The Tows sheet: the handler's list."""

from itertools import pairwise

from ...domain.plan import stays_of
from ...domain.problem import BOARDING, PARKING
from ...domain.words import count
from ...parsing.cells import Value
from ..figure_formats import day_text, time_field
from ..plan_report import PlanReport
from ..sheet import Field, Sheet

_FIELDS = (
    *(Field("Flight", 11), Field("Departure flight", 12), Field("Registration", 13), Field("Type", 10)),
    *(Field("From", 10), Field("To", 10), Field("Purpose", 14)),
)


def sheet(report: PlanReport) -> Sheet:
    problem = report.problem
    tows: list[tuple[int, str, list[Value]]] = []
    for position, (turn, place) in enumerate(zip(problem.turns, report.shown, strict=True)):
        stays = stays_of(problem, position, place)
        for here, there in pairwise(stays):
            boards = BOARDING in there.parts and turn.departs
            purpose = "Parking" if not boards else "Parking, then boarding" if PARKING in there.parts else "Boarding"
            kind = turn.aircraft or (turn.size.label if turn.size else None)
            gates = [problem.gates[stay.gate].name for stay in (here, there)]
            row: list[Value] = [turn.flight, turn.departure_flight, turn.registration, kind, *gates, purpose]
            tows.append((there.start, turn.flight, [problem.clock.moment(there.start), *row]))
    about = f"{count(len(tows), 'tow')}, {day_text(problem)}." if tows else "The plan has no tows."
    page = Sheet.headed("Tows", about if problem.towing or tows else "Towing is off: see Tow stays over on Settings.")
    page.main_table(
        (time_field(problem, "Time"), *_FIELDS), [row for _, _, row in sorted(tows, key=lambda tow: tow[:2])]
    )
    return page
