"""A table with one row for each turn. Its columns stay as they are."""

from collections.abc import Iterator
from functools import cached_property

from ...domain.clock import DAY
from ...domain.words import count, listing
from ...intake.flight_times import DATE_COLUMNS, FLIGHT_COLUMNS, date_columns, sides_meant
from ...intake.passengers import PAX_COLUMNS
from ...parsing.cells import key, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, cancelled_sides, designator_of, is_absent
from ...parsing.times import is_date
from ...parsing.vocabulary import meaning_of
from ..movement import Basis, Cells, Flight, Moment, Movement, join
from ..recognition.cell_kinds import PARTS
from .rows import TableReader, says_yes
from .towed_parts import Piece, join_towed_parts

_NIGHT_HEADERS = ("ron", "nightstop", "nights", "overmidnight")
_SMALL_HOURS = 5 * 60  # an aircraft that lands before this may stop for the night and leave on the same date


class TurnList(TableReader):
    absorbed = (*TableReader.absorbed, "Part", "Departure aircraft")

    def movements(self) -> Iterator[Movement]:
        self.times.check_clocks((*SIDES, "Date"))
        self._overnight: list[str] = []
        self._long_stays: list[str] = []
        pieces = [self._piece(row) for row in self.table.rows]
        joined = join_towed_parts(pieces)
        self.log.joined_parts += len(pieces) - len(joined)
        for piece in joined:
            if piece.arrival and piece.departure:
                join(piece.arrival, piece.departure, Basis.LINK)
            yield from filter(None, (piece.arrival, piece.departure))
        if self._overnight:
            fault = f"{count(len(self._overnight), 'departure is', 'departures are')} before the arrival"
            self.log.warn(
                f"{fault}, and so read as the next day: {listing(self._overnight)}.", "Check them on Flights."
            )
        if self._long_stays and self._nights_column:
            fault = f"By {quoted(self._nights_column.text)}, these stay a day or more: {listing(self._long_stays)}."
            self.log.warn(fault, "Check them on Flights.")

    def _is_note(self, text: str) -> bool:
        """One word alone may be a flight whose times are missing."""
        return len(text.split()) > 1 and not is_date(text) and not designator_of(text).airline

    @cached_property
    def _nights_column(self) -> Heading | None:
        change = self.table.heading("Day change")
        if change and "arrival" not in meaning_of(change.text).known:
            return change
        return next((heading for heading in self.source.spare() if key(heading.text) in _NIGHT_HEADERS), None)

    def _nights(self, row: int, arrival: Moment) -> int:
        """The midnights that the source says the aircraft stays for."""
        mark = text_of(self.table.cell(row, self._nights_column)).removeprefix("+") if self._nights_column else ""
        if mark in list("1234567"):
            return int(mark)
        return int((says_yes(mark) or key(mark) == "ron") and arrival.minute % DAY >= _SMALL_HOURS)

    def _piece(self, row: int) -> Piece:
        sides = sides_meant(self.table, row)
        moments = self._moments(row)
        movements: list[Movement | None] = []
        for side, moment in zip(SIDES, moments, strict=True):
            number = self.number(row, side) or ("" if ARRIVAL in sides else self.number(row, ARRIVAL))
            flight = self.flight(row, side, number, self.text(row, "From" if side == ARRIVAL else "To"))
            flight.in_turn_list, flight.skipped = True, says_yes(self.text(row, "Skip"))
            dates = date_columns(self.table, row, side) if moment is None and side == ARRIVAL else DATE_COLUMNS[side]
            movements.append(self.movement(flight, moment, side, *dates) if side in sides else None)
        arrival, departure = movements
        if arrival and departure and (arrival.fault is not None or departure.fault is not None):
            arrival.flight.series = departure.flight.series = None
        return Piece(arrival, departure, PARTS.get(key(self.text(row, "Part"))))

    def _moments(self, row: int) -> tuple[Moment | None, Moment | None]:
        if self.times.order_in_doubt:
            return None, None
        arrival, departure = (self.times.moment(row, side, *date_columns(self.table, row, side)) for side in SIDES)
        stamp = self.times.stamp(row, DEPARTURE)
        if arrival and departure and stamp and stamp.day_given and departure.dated and departure.minute % DAY:
            own_date = self.times.day(row, DEPARTURE, *DATE_COLUMNS[DEPARTURE])
            if own_date != self.times.day(row, ARRIVAL, *DATE_COLUMNS[ARRIVAL]):
                return arrival, None  # a day may count twice, which the workbook's reader will say
        if not (arrival and departure and stamp) or departure.dated:
            return arrival, departure
        dated = self.times.day(row, ARRIVAL, *DATE_COLUMNS[ARRIVAL]) if arrival.dated else None
        if stamp.day_given:  # +1 counts from the arrival's date
            return arrival, departure.later(dated.toordinal() * DAY if dated else 0)
        departure = departure.later(arrival.minute // DAY * DAY)
        if nights := self._nights(row, arrival):
            departure = departure.later(nights * DAY)
            if departure.minute - arrival.minute >= DAY:
                self._long_stays.append(self.number(row, ARRIVAL) or f"row {row}")
        elif departure.minute < arrival.minute:
            self._overnight.append(self.number(row, ARRIVAL) or f"row {row}")
            departure = departure.later(DAY)
        return arrival, departure

    def cells(self, flight: Flight) -> Cells:
        """The whole row, but for the other side's flight and passengers."""
        cells, row = self.conversion.row(flight.line), flight.line
        other = DEPARTURE if flight.side == ARRIVAL else ARRIVAL
        cells |= {
            FLIGHT_COLUMNS[flight.side]: flight.number or None,
            FLIGHT_COLUMNS[other]: None,
            PAX_COLUMNS[other]: None,
        }
        if flight.aircraft:
            cells["Aircraft"] = flight.aircraft
        if cells.get(PAX_COLUMNS[flight.side]) is None:
            cells[PAX_COLUMNS[flight.side]] = self.pax_from_seats(row, flight.side)
        for header, heading in self.conversion.kept.items():
            # Left in place, these would say of the next flight what was said of the one that was dropped.
            stale = heading in self.source.statuses and (
                cancelled_sides(cells[header]) or self.cancellations.sides(row)
            )
            if stale or (is_absent(cells[header]) and heading in map(self.table.heading, ("From", "To"))):
                cells[header] = None
        return cells
