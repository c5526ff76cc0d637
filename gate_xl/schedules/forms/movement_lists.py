"""A table with one row for each arrival or departure."""

import sys
from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from operator import attrgetter

from ...domain.findings import InputError, refusal
from ...domain.words import listing
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.passengers import PAX_COLUMNS
from ...intake.schema import FLIGHTS, NOT_IN, ONLY_IN
from ...parsing.cells import key, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, cancelled_sides, designator_of, is_absent
from ...parsing.vocabulary import meaning_of
from ..movement import Cells, Flight, Moment, Movement
from ..request import Choice, Question
from .conversion import free_name
from .own_terminals import NOT_OURS, TERMINAL
from .rows import TableReader, says_yes
from .table_times import DATE_ROLES, TIME_ROLES

SKIPPED = "marked Skip"
_OF_THE_AIRCRAFT = ("Airline", "Aircraft", "Size", "Registration", "Fixed gate", "Current gate", ONLY_IN, NOT_IN)
_OF_ONE_DAY = (*TIME_ROLES, *DATE_ROLES, "Link", "Pax", *PAX_COLUMNS.values(), "Seats")
_FIELDS = attrgetter(*(field.name for field in fields(Flight)))
_NAMED_BY_ROLE = ("Sector", "Seats", "Service")


class SingleFlights(TableReader):
    """Rows that are one flight each. What can differ between the two flights of a turn gets its side's name."""

    absorbed = (
        *TableReader.absorbed,
        *("Flight", "Departure flight", "Direction", "From", "To", "Route", "Airport", "Station", "Skip"),
        *("Onward flight", "Duration", "Day change", "Code share", "Operating flight", "Linked by"),
    )

    def single_flight(self, row: int, side: str, station: str) -> Flight:
        number = self.number(row, side) or self.number(row, ARRIVAL) or self.number(row, DEPARTURE)
        airline = key(self.text(row, "Airline")).upper()
        if (
            number[:1].isdigit()
            and len(airline) in (2, 3)
            and not number.startswith(airline)
            and not designator_of(number).airline
        ):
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
        # A plain Terminal comes last, as it is ours where a side's column may be the far end's.
        for header in sorted(self.conversion.readers, key=lambda header: header == TERMINAL):
            if header in (*_OF_THE_AIRCRAFT, *PAX_COLUMNS.values()):
                continue
            heading = self.conversion.kept.get(header)
            bare = roles.get(heading.number, "").lower() or heading.text if heading else header
            bare = bare.lower() if header in (TERMINAL, NOT_OURS) else bare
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
    def movements(self) -> Iterator[Movement]:
        self.times.check_clocks(*((role, "Date") for role in (*SIDES, "Time")), SIDES)
        table = self.table
        # A single column of times may be headed for either side.
        self._roles = {side: [role for role in (side, "Time") if table.heading(role)] or list(SIDES) for side in SIDES}
        self._dates = {side: [role for role in (f"{side} date", "Date") if table.heading(role)] for side in SIDES}
        telling = ("Direction",) if table.heading("Direction") else SIDES
        sides = dict(zip(table.rows, table.for_each_row(telling, self._side), strict=True))
        if unclear := [row for row, side in sides.items() if not side]:
            raise self._unclear(unclear)
        # A season repeats a few thousand flights, so each is worked out once and copied.
        of_flights = [role for role in table.header.used if role not in _OF_ONE_DAY]
        columns: list[str | Heading] = [*of_flights, *telling, *self.source.statuses, *self.cancellations.headings]
        columns += [*self.source.weekdays.values(), *filter(None, [self._far_end]), *["Date"] * self.times.in_series]
        flights = table.for_each_row(columns, lambda row: _FIELDS(self._flight(row, sides[row])))
        by_side = any(table.heading(role) for side in SIDES for role in (side, f"{side} date"))
        of_times = [*TIME_ROLES, *DATE_ROLES, *(telling if by_side else ())]
        moments = table.for_each_row(of_times, lambda row: self._moment(row, sides[row]))
        links = table.texts("Link")
        for row, facts, moment, link in zip(table.rows, flights, moments, links, strict=True):
            flight = Flight(*facts)
            flight.line, flight.link = row, link
            if moment:
                yield Movement(flight, moment)
            else:
                yield self.movement(flight, None, self._role(row, flight.side), *self._dates[flight.side])

    def _flight(self, row: int, side: str) -> Flight:
        return self.single_flight(row, side, self._station(row, side))

    def _role(self, row: int, side: str) -> str:
        """That of the column which has the row's time."""
        roles = self._roles[side]
        return roles[0] if len(roles) == 1 else next((one for one in roles if self.text(row, one)), roles[0])

    def _moment(self, row: int, side: str) -> Moment | None:
        moment = self.times.moment(row, self._role(row, side), *self._dates[side])
        return moment if moment and self.times.fits(moment) else None

    def _side(self, row: int) -> str:
        reading = self.source.reading
        if reading.has("Direction"):
            cell = self.table.cell(row, "Direction")
            # Where a status stands for the direction, a cancelled flight has none, and needs none.
            return reading.words.get(key(text_of(cell))) or next(iter(cancelled_sides(cell)), "")
        timed = [side for side in SIDES if not is_absent(self.table.cell(row, side))]
        return reading.side or (timed[0] if len(timed) == 1 else "")

    def _unclear(self, rows: list[int]) -> InputError:
        place = f"{self.source.name}, {'row' if len(rows) == 1 else 'rows'} {listing(map(str, rows))}"
        words = list(dict.fromkeys(filter(None, (self.text(row, "Direction") for row in rows))))
        if not words:
            return refusal(f"{place}: this is neither an arrival nor a departure.", "Correct or delete it.")
        ways = (self.request.how_to((choice, words[0])) for choice in (Choice.ARRIVAL_WORDS, Choice.DEPARTURE_WORDS))
        remedy = "If it means arrival, {}. If it means departure, {}. Otherwise correct or delete it.".format(*ways)
        fault = f"{place}: {listing(map(quoted, words))} is neither an arrival nor a departure."
        return Question(fault, remedy, Choice.ARRIVAL_WORDS, words)

    def _station(self, row: int, side: str) -> str:
        near, far = ("To", "From") if side == ARRIVAL else ("From", "To")
        if self.table.heading(far):
            return self.text(row, far)
        return self.text(row, "Station") or self.text(row, near) or self.text(row, "Route")
