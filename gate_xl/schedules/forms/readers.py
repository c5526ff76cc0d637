"""Sets up the reader for a table's form, on the rows that are about our airport."""

from ...domain.problem import Settings
from ...parsing.cells import key, text_of
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, airport_of, is_absent
from ...parsing.table import Table
from ..log import Log
from ..recognition.reading import SideBy
from ..recognition.source_table import SourceTable
from ..request import Form, Request
from .airports import our_airport
from .legs import LegList, ends_of
from .movement_lists import MovementList
from .rows import TableReader
from .table_times import TableTimes
from .turn_lists import TurnList


def reader_for(source: SourceTable, request: Request, settings: Settings, log: Log) -> TableReader:
    """Raises a Question about the times, or about which airport is ours."""
    form, table, times = source.reading.form, source.table, TableTimes(source, request, log)
    times.check_readable()
    # A list of turns can go to the sheet with its dates as typed, and be settled there.
    if times.order_in_doubt and (form is not Form.TURNS or times.in_series or request.has_dates or request.busiest_day):
        raise times.order_question()
    if form is not Form.LEGS:
        _keep_our_rows(source, request, log)
        return (TurnList if form is Form.TURNS else MovementList)(source, times, request, settings, log)
    legs = LegList(source, times, request, settings, log)
    ends = [ends_of(table, row) for row in table.rows]
    legs.airport = our_airport(source.name, [pair for pair in ends if any(pair)], request, log)
    for side, position in ((ARRIVAL, 1), (DEPARTURE, 0)):
        if not table.heading(side) and not table.heading("Time") and any(p[position] == legs.airport for p in ends):
            fault = f"No column of {source.name} was recognised as {side}."
            raise request.ask_for_column(fault, "Flights", side, source.survey.headers)
    return legs


def _keep_our_rows(source: SourceTable, request: Request, log: Log) -> None:
    """A list may cover several airports."""
    table, words = source.table, source.reading.words
    if source.has("Airport"):
        here = list(table.for_each_row(["Airport"], lambda row: airport_of(table.cell(row, "Airport"))))
    elif source.has("Direction") and any(all(map(airport_of, ends_of(table, row))) for row in table.sample):
        arrives = (words.get(key(text_of(table.cell(row, "Direction")))) == ARRIVAL for row in table.rows)
        here = [airport_of(ends_of(table, row)[end]) for row, end in zip(table.rows, arrives, strict=True)]
    elif source.reading.side_by is SideBy.FILLED_TIME and request.airport.upper() in _places(table):
        here = [ends_of(table, row)[not is_absent(table.cell(row, ARRIVAL))] for row in table.rows]
    else:
        log.airport = log.airport or request.airport.upper()
        return
    airport = our_airport(source.name, [(code,) for code in here if code], request, log)
    ours = [row for row, code in zip(table.rows, here, strict=True) if code in (airport, "")]
    log.elsewhere += len(table.rows) - len(ours)
    table.keep(ours)


def _places(table: Table) -> set[str]:
    """Those of the rows that have two ends."""
    return {place for row in table.sample if all(ends := ends_of(table, row)) for place in ends}
