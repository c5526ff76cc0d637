"""A table with one row for each arrival or departure."""

import sys
from collections.abc import Iterator
from functools import cached_property

from ...domain.findings import refusal
from ...domain.words import count, listing
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.passengers import PAX_COLUMNS
from ...intake.schema import FLIGHTS, NOT_IN, ONLY_IN
from ...parsing.cells import key, quoted
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, direction_words, is_absent
from ...parsing.times import is_date
from ...parsing.vocabulary import meaning_of
from ..movement import Cells, Flight, Movement
from .conversion import free_name
from .rows import TableReader, says_yes

SKIPPED = "marked Skip"
_OF_THE_AIRCRAFT = ("Airline", "Aircraft", "Size", "Registration", "Fixed gate", "Current gate", ONLY_IN, NOT_IN)
_NAMED_BY_ROLE = ("Sector", "Terminal", "Seats", "Service")


class SingleFlights(TableReader):
    """Rows that are one flight each. What can differ between the two flights of a turn gets its side's name."""

    absorbed = (
        *TableReader.absorbed,
        *("Flight", "Departure flight", "Direction", "From", "To", "Route", "Airport", "Station", "Skip"),
        *("Onward flight", "Duration", "Day change", "Code share", "Operating flight", "Linked by"),
    )

    def rows(self) -> Iterator[int]:
        """Without the notes that stand alone on a line."""
        notes = []
        for row in self.table.rows:
            cells = self.table.grid.rows[row]
            if len(cells) > 1 or not isinstance(alone := cells[min(cells)], str) or is_date(alone):
                yield row
            else:
                notes.append(f"{quoted(alone)} in row {row}")
        if notes:
            self.log.warn(
                f"{self.source.name}: {count(len(notes), 'line')} left out as no flight: {listing(notes, 3)}."
            )

    def single_flight(self, row: int, side: str, station: str) -> Flight:
        number = self.number(row, side) or self.number(row, ARRIVAL) or self.number(row, DEPARTURE)
        airline = key(self.text(row, "Airline")).upper()
        if number[:1].isdigit() and len(airline) in (2, 3) and not number.startswith(airline):
            number = sys.intern(airline + number)
        flight = self.flight(row, side, number, station)
        if says_yes(self.text(row, "Skip")):
            flight.dropped = flight.dropped or SKIPPED
        return flight

    @cached_property
    def _sided_names(self) -> dict[str, dict[str, str]]:
        """For each side, the header under which each of the other columns goes."""
        roles = {heading.number: role for role, heading in self.table.header.used.items() if role in _NAMED_BY_ROLE}
        names: dict[str, dict[str, str]] = {side: {} for side in SIDES}
        for header in self.conversion.readers:
            if header in (*_OF_THE_AIRCRAFT, *PAX_COLUMNS.values()):
                continue
            heading = self.conversion.kept.get(header)
            bare = roles.get(heading.number, "").lower() or heading.text if heading else header
            has_side = [side for side in SIDES if side.lower() in meaning_of(bare).known]
            for side in has_side if len(has_side) == 1 else SIDES:
                name = header if len(has_side) == 1 else f"{side} {bare}"
                is_ours = not heading or heading.number in roles
                names[side][header] = name if is_ours else free_name(name, names[side].values(), FLIGHTS)
        return names

    def cells(self, flight: Flight) -> Cells:
        row, side = self.conversion.row(flight.line), flight.side
        cells: Cells = {header: row.get(header) for header in _OF_THE_AIRCRAFT}
        cells["Airline"] = cells["Airline"] or flight.airline or None
        cells["Aircraft"] = flight.aircraft or None
        pax = row.get(PAX_COLUMNS[side])
        cells[PAX_COLUMNS[side]] = self.pax_from_seats(flight.line, side) if pax is None else pax
        cells |= {FLIGHT_COLUMNS[side]: flight.number or None, f"{side} station": flight.station or None}
        return cells | {name: row[header] for header, name in self._sided_names[side].items()}


class MovementList(SingleFlights):
    only_side = ""  # of a table that has only arrivals, or only departures

    def movements(self) -> Iterator[Movement]:
        self.times.check_clocks(*((role, "Date") for role in (*SIDES, "Time")), SIDES)
        words = direction_words(self.table.sampled("Direction"))
        # A single column of times may be headed for either side.
        roles = {side: [role for role in (side, "Time") if self.table.heading(role)] or list(SIDES) for side in SIDES}
        date_roles = {side: [role for role in (f"{side} date", "Date") if self.table.heading(role)] for side in SIDES}
        unclear = []
        for row in self.rows():
            side = self._side(row, words)
            if not side:
                unclear.append(row)
                continue
            role, *others = roles[side]
            role = next((one for one in roles[side] if self.text(row, one)), role) if others else role
            dates = date_roles[side]
            flight = self.single_flight(row, side, self._station(row, side))
            yield self.movement(flight, self.times.moment(row, role, *dates), role, *dates)
        if unclear:
            rows = f"{'row' if len(unclear) == 1 else 'rows'} {listing(map(str, unclear))}"
            raise refusal(
                f"{self.source.name}, {rows}: this is neither an arrival nor a departure.", "Correct or delete it."
            )

    def _side(self, row: int, words: dict[str, str]) -> str:
        if self.table.heading("Direction"):
            return words.get(key(self.text(row, "Direction")), "")
        timed = [side for side in SIDES if not is_absent(self.table.cell(row, side))]
        return self.only_side or (timed[0] if len(timed) == 1 else "")

    def _station(self, row: int, side: str) -> str:
        near, far = ("To", "From") if side == ARRIVAL else ("From", "To")
        if self.table.heading(far):
            return self.text(row, far)
        return self.text(row, "Station") or self.text(row, near) or self.text(row, "Route")
