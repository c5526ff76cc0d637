"""The Connections sheet: the transfers with the least time."""

from ...domain.connections import Connection
from ...domain.words import count
from ...parsing.cells import Value, column_letters
from ..figure_formats import WHOLE, time_field
from ..passenger_lines import at_risk
from ..plan_report import PlanReport
from ..sheet import PALE_AMBER, Field, Rule, Sheet

TITLE = "Connections"
_BESIDES_THOSE_AT_RISK, _MOST_ROWS = 25, 2_000
_NOTE = Field("Note", 26)


def sheet(report: PlanReport) -> Sheet:
    problem = report.problem
    if not problem.transfers:
        return Sheet.headed(TITLE, "The plan has no transfers.")
    connections = report.transfers.connections
    shown = connections[: min(sum(one.at_risk for one in connections) + _BESIDES_THOSE_AT_RISK, _MOST_ROWS)]
    about = f"The {len(shown):,} tightest of {count(len(connections), 'transfer')}."
    page = Sheet.headed(TITLE, f"{about if len(shown) < len(connections) else 'The tightest first.'} {at_risk(report)}")
    fields = (
        *(Field("From flight", 11), time_field(problem, "Arrival"), Field("From gate", 9)),
        *(Field("To flight", 11), time_field(problem, "Departure"), Field("To gate", 9)),
        *(Field("Pax", 7, WHOLE), Field("Walk (m)", 9, WHOLE), Field("To spare (min)", 10, "#,##0.0"), _NOTE),
    )
    body = page.main_table(fields, [_row(report, one) for one in shown])
    page.portrait = True
    if shown:
        page.rules.append(Rule(body, f'${column_letters(len(fields))}{body.top}<>""', PALE_AMBER))
    return page


def _row(report: PlanReport, connection: Connection) -> list[Value]:
    problem, (arriving, departing, pax) = report.problem, connection.transfer
    first, second = problem.turns[arriving], problem.turns[departing]
    start, end = problem.gates[report.shown[arriving][0]], problem.gates[report.shown[departing][-1]]
    note = "At risk, whatever the gates." if connection.transfer in report.transfers.hopeless else "At risk."
    return [
        *(first.flight, problem.clock.moment(first.arrival), start.name),
        *(second.departure_flight or second.flight, problem.clock.moment(second.departure), end.name),
        *(pax, connection.walk, connection.spare, note if connection.at_risk else None),
    ]
