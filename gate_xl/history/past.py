"""Reads a log through the import, into one table of the movements that had a gate."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..domain.clock import DAY
from ..domain.findings import InputError, refusal
from ..domain.sizes import LETTERS
from ..domain.words import count, listing
from ..intake.schema import MAX_GATES
from ..intake.usual_gates import flight_key
from ..parsing.cells import fold, quoted
from ..parsing.names import GateNames, Types, value_key
from ..parsing.schedule_cells import SIDES, designator_of
from ..schedules.forms.rows import TableReader
from ..schedules.judgement import settle_doubts
from ..schedules.log import Log, period_text
from ..schedules.movement import Movement, Origin
from ..schedules.request import Choice, Question, Request
from ..schedules.rotations.code_shares import has_marketing_number
from ..schedules.rotations.screening import CODE_SHARE, flying
from ..schedules.schedule import movements_of, without_collection
from ..schedules.sources.documents import Document, Importer
from .gate_words import at_real_gates
from .log_columns import LogColumns, names_a_gate
from .terminals import by_terminal

NO_GATE, NO_TIME, OTHER_DATES = "with no gate", "with no time that can be read", "outside the dates"
_MOST_NAMES = 3 * MAX_GATES  # with room for slips, and for several spellings
_OTHER_CLOCK = 55  # minutes; no airport's typical flight is so far off its time, but a time zone is


class Row(NamedTuple):
    """The columns of the table of movements."""

    day: int  # a date's ordinal; in a list of turns, that of the arrival
    minute: int  # as scheduled
    delay: float | None
    arrives: bool
    gate: str
    terminal: str
    flight: str
    airline: str
    alias: str  # the airline as the flight number has it, or else the same
    sector: str
    aircraft: str
    span: float | None
    visit: str  # what the source links its arrivals and departures by
    shared: bool  # it may be another airline's flight under this one's number
    counts: bool  # false for a code share that only might be the flight itself, and at each of two gates


@dataclass
class PastGates:
    movements: pd.DataFrame  # as `Row`, and `size`: the code letter, or empty
    doubtful: pd.DataFrame  # the rows that do not count, but may well be true


def read_past(documents: Sequence[Document], importer: Importer, types: Types, typed: GateNames) -> PastGates:
    """Gates that are among the `typed` get their spelling. Raises a Question, or another InputError."""
    request, log = importer.request, importer.log
    with without_collection():
        read = _movements(documents, importer)
        origins = dict.fromkeys(one.flight.origin for one in read)
        columns: dict[Origin, LogColumns] = {
            origin: LogColumns(origin, typed) for origin in origins if isinstance(origin, TableReader)
        }
        _note_columns(list(columns.values()), request, log, bool(read))
        flown = _within_dates(flying(read, log, request), request, log)
        settle_doubts(request, log)
        shares = [one for one, why in log.left_out if why.startswith(f"{CODE_SHARE}:") and _may_be_operator(one)]
        rows = [*_rows(flown, columns, types, True), *_rows(shares, columns, types, False)]
        table = pd.DataFrame(rows, columns=list(Row._fields)).astype({"delay": float, "span": float})
    table = at_real_gates(table, typed, log) if len(table) else table
    if not len(table) or not table.counts.any():
        raise refusal("The log has no flight with both a time and a gate.", "Check that it is the right file.")
    if (gates := table.gate.nunique()) > _MOST_NAMES:
        remedy = f"If they are in another column, {request.how_to_name('Current gate', 'HEADER')}."
        raise Question(f"The log's column of gates has {gates:,} different names.", remedy, None, [], "Current gate")
    table["gate"] = _one_spelling(table.gate.map(cache(lambda name: _as_typed(name, typed))), _gate_key(typed))
    table = by_terminal(table, typed, log)
    log.dropped += Counter({NO_GATE: len(flown) - int(table.counts.sum())})
    table["flight"] = _one_spelling(table.flight, flight_key)
    for column in ("airline", "alias", "sector"):
        table[column] = _one_spelling(table[column], value_key)
    table["size"] = _letters(table.span)
    movements = _each_once(table, request, log)
    _check_clock(movements, log)
    return PastGates(movements, table[~table.counts])


def _movements(documents: Sequence[Document], importer: Importer) -> list[Movement]:
    """Unlike a schedule, a log may well have departures alone."""
    try:
        return movements_of(documents, importer)
    except Question as question:
        if question.role == "Direction":
            alone = importer.request.how_to((Choice.DEPARTURES_IN, documents[0].name))
            question.problems = [
                replace(one, remedy=f"{one.remedy} If all depart, {alone}.") for one in question.problems
            ]
        raise


def _note_columns(tables: list[LogColumns], request: Request, log: Log, has_flights: bool) -> None:
    """Refuses a log that has no gates."""
    notes = {note.name: note for note in log.sources}
    for table in tables:
        note = notes[table.reader.source.name]
        note.matched.pop("Current gate", None)
        for noun, found in (("gate", table.gates), ("delay", table.delays), ("actual time", table.actuals)):
            for side, heading in found.items():
                for_both = list(found.values()).count(heading) == len(SIDES)
                # The import has passed these columns over, and may have said so.
                log.findings[:] = [one for one in log.findings if not _calls_unused(one.fault, heading.text)]
                note.matched[noun.capitalize() if for_both else f"{side} {noun}"] = heading.text
        note.kept = []
    if not has_flights or any(table.gates for table in tables):
        return
    if not tables:
        fault = f"{listing(notes)} is a schedule, which does not say where flights were."
        raise refusal(fault, "Use a table of past flights that has a column of their gates.")
    raise _no_gate_column(tables[0].reader, request)


def _calls_unused(fault: str, header: str) -> bool:
    return f"{quoted(header)} is not used" in fault or f"not from {quoted(header)}" in fault


def _no_gate_column(reader: TableReader, request: Request) -> InputError:
    headers = reader.source.survey.headers
    lack = "nothing in its column of gates" if any(map(names_a_gate, headers)) else "no column of gates"
    fault = f"{reader.source.name} has {lack}. Its columns are {listing(map(quoted, headers), 40)}."
    remedy = f"If one of them has the gates, {request.how_to_name('Current gate', 'HEADER')}."
    return Question(fault, remedy, None, headers, "Current gate")


def _within_dates(movements: list[Movement], request: Request, log: Log) -> list[Movement]:
    timed = [one for one in movements if one.fault is None and not one.flight.skipped]
    first, last = (request.first or date.min).toordinal(), (request.last or date.max).toordinal()
    kept = [one for one in timed if first <= _day(one) <= last] if request.has_dates else timed
    if timed and not kept:
        days = [date.fromordinal(_day(one)) for one in timed]
        fault = f"The log has no flight on those dates. It runs from {period_text(min(days), max(days))}."
        raise Question(fault, "Give dates within it, or none.", Choice.FIRST, [])
    unread = sum(one.fault is not None for one in movements)
    log.dropped += Counter({NO_TIME: unread, OTHER_DATES: len(timed) - len(kept)})
    return kept


def _day(movement: Movement) -> int:
    """A night stop in a list of turns does not make the log a day longer."""
    first = movement.partner if movement.partner and not movement.arrives else movement
    return (first if first.fault is None else movement).moment.minute // DAY


def _may_be_operator(share: Movement) -> bool:
    return not has_marketing_number(share.flight) and not (share.flight.sharing and share.flight.sharing.marked)


def _rows(movements: list[Movement], columns: dict[Origin, LogColumns], types: Types, counts: bool) -> Iterator[Row]:
    for one in movements:
        flight, table = one.flight, columns.get(one.flight.origin)
        if table and (gate := table.gate(flight.line, flight.side)):
            arrival = one.partner if one.partner and not one.arrives else one
            yield Row(
                day=_day(one),
                minute=one.moment.minute,
                delay=table.delay(one),
                arrives=one.arrives,
                gate=gate,
                terminal=table.terminal(flight.line, flight.side),
                flight=flight.number,
                airline=flight.airline,
                alias=designator_of(flight.number).airline or flight.airline,
                sector=table.sector(flight.line, flight.side),
                aircraft=flight.aircraft,
                span=table.span(flight.line, flight.aircraft, types),
                visit=str(id(arrival)) if one.partner else flight.link or flight.registration,
                shared=bool(flight.sharing and flight.sharing.marked),
                counts=counts,
            )


def _one_spelling(names: pd.Series, key: Callable[[str], str]) -> pd.Series:
    """Of those with one key, the commonest."""
    spellings: dict[str, str] = {}
    return names.map({name: spellings.setdefault(key(name), name) for name in names.value_counts().index})


def _gate_key(typed: GateNames) -> Callable[[str], str]:
    """A 01 is A1, unless the Gates sheet has both."""
    return lambda name: name if name in typed.names else re.sub(r"(?<![\d.])0+(?=\d)", "", fold(name).replace(" ", ""))


def _as_typed(name: str, typed: GateNames) -> str:
    return name if (position := typed.find(name)) is None else typed.names[position]


def _letters(spans: pd.Series) -> pd.Series:
    ranks = np.searchsorted(list(LETTERS.values()), spans).clip(max=len(LETTERS) - 1)
    return pd.Series(np.array(list(LETTERS))[ranks], spans.index).where(spans.notna(), "")


def _each_once(table: pd.DataFrame, request: Request, log: Log) -> pd.DataFrame:
    """One flight at one minute counts once. Two airlines at one gate and minute may be one aircraft."""
    if not request.keep_code_shares:
        table["shared"] |= table.groupby(["gate", "arrives", "minute"]).airline.transform("nunique") > 1
    movements = table[table.counts]
    repeats = movements.duplicated(["flight", "gate", "arrives", "minute"])
    log.dropped += Counter({"listed twice": int(repeats.sum())})
    return movements[~repeats].sort_values(["minute", "gate", "flight"], ignore_index=True)


def _check_clock(movements: pd.DataFrame, log: Log) -> None:
    if movements.delay.notna().any() and abs(typical := movements.delay.median()) >= _OTHER_CLOCK:
        fault = f"The actual times are typically {count(round(abs(typical)), 'minute')} off the scheduled ones"
        log.warn(f"{fault}, so they were not used.", "Give both in local time, or both in UTC.")
        movements["delay"] = np.nan
