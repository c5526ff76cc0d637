"""Turns as the columns of a Flights sheet."""

from datetime import timedelta
from functools import lru_cache

from ...domain.clock import DAY
from ...domain.problem import BOARDING, parts_bound
from ...parsing.cells import Unreadable, Value, key, text_of
from ...parsing.names import Types
from ...parsing.schedule_cells import SIDES
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..movement import Basis, Cells, Movement, Rotation
from .local_time import datetime_of

Columns = dict[str, list[Value]]  # by header


def columns_of(turns: list[Rotation], types: Types, log: Log) -> Columns:
    offsets = {one.moment.offset for turn in turns for one in turn.movements if one.fault is None}
    # As plain times, stays and buffers across a change of the clocks would be an hour out.
    with_offsets = len(offsets) > 1 and None not in offsets
    if with_offsets:
        log.warn("The clocks change during these dates, so each time on Flights carries its offset from UTC.")
    rows = []
    for turn in turns:
        arrival, departure = (one.flight.origin.cells(one.flight) if one else {} for one in turn)
        cells = _joined(arrival, departure, types) if turn.arrival and turn.departure else arrival | departure
        cells |= {side: _time(one, with_offsets) if one else None for side, one in zip(SIDES, turn, strict=True)}
        cells["Linked by"] = _basis(turn, cells.get("Linked by"))
        rows.append(cells)
    _split_airline(rows, turns)
    headers = dict.fromkeys(header for row in rows for header in row)
    columns = {header: [row.get(header) for row in rows] for header in headers}
    in_turn_list = any(one.flight.in_turn_list for turn in turns for one in turn.movements)
    wanted = [h for h in columns if in_turn_list or h == "Linked by" or any(cell is not None for cell in columns[h])]
    return {header: columns[header] for header in _in_pairs(wanted)}


def _joined(arrival: Cells, departure: Cells, types: Types) -> Cells:
    cells = dict(arrival)
    for header, value in departure.items():
        if value is not None and (cells.get(header) is None or _is_of_departure(header)):
            cells[header] = value
    for header in ("Aircraft", "Size", "Current gate", "Terminal"):
        first, second = arrival.get(header), departure.get(header)
        if first is not None and second is not None and key(text_of(first)) != key(text_of(second)):
            if header in ("Aircraft", "Size"):
                cells[header] = max(first, second, key=lambda size: _span(size, header, types))
            sided = {f"{side} {header.lower()}": value for side, value in zip(SIDES, (first, second), strict=True)}
            cells |= {name: value for name, value in sided.items() if header != "Terminal" or not cells.get(name)}
    return cells


@lru_cache(maxsize=1024)
def _is_of_departure(header: str) -> bool:
    return parts_bound(header) == (BOARDING,) or meaning_of(header).known - {"airport"} == {"to"}


def _span(value: str | float | object, header: str, types: Types) -> float:
    """What is not known counts as the larger, so that the workbook's reader asks for its size."""
    assert isinstance(value, str | float)
    try:
        return (types.parse(value) if header == "Aircraft" else types.parse_size(value)).span
    except Unreadable:
        return float("inf")


def _split_airline(rows: list[Cells], turns: list[Rotation]) -> None:
    """Where an aircraft leaves for another airline than it came with, a rule on Airline must see both."""
    airlines = [[one.flight.airline if one and not one.flight.in_turn_list else "" for one in turn] for turn in turns]
    if any(all(pair) and pair[0] != pair[1] for pair in airlines):
        for row, pair in zip(rows, airlines, strict=True):
            plain = row.pop("Airline", None)
            row |= {f"{side} airline": airline or plain for side, airline in zip(SIDES, pair, strict=True)}


def _basis(turn: Rotation, stated: Value) -> str | None:
    """A Flights sheet that is imported again keeps what it said."""
    basis = turn.arrival.basis if turn.arrival else None
    if basis is Basis.LINK and stated in [one.value for one in Basis]:
        return str(stated)
    return basis.value if basis else None


def _time(movement: Movement, with_offset: bool) -> Value:
    moment = movement.moment
    if movement.fault is not None:
        return movement.fault or None
    if not moment.dated:
        days, minutes = divmod(moment.minute, DAY)
        return f"{text_of(timedelta(minutes=minutes))}{days:+d}" if days else timedelta(minutes=minutes)
    if with_offset and moment.offset is not None:
        sign = "-" if moment.offset < 0 else "+"
        return f"{text_of(datetime_of(moment.minute))}{sign}{text_of(timedelta(minutes=abs(moment.offset)))}"
    return datetime_of(moment.minute)


def _in_pairs(headers: list[str]) -> list[str]:
    """Linked by first, and each Departure column beside its Arrival column."""

    def place(header: str) -> tuple[int, bool]:
        partner = header.replace("Departure ", "Arrival ", 1)
        return -1 if header == "Linked by" else headers.index(
            partner if partner in headers else header
        ), header != partner

    return sorted(headers, key=place)
