"""An airline's table of flights from one airport to another, of which our airport's ends are kept."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ...domain.clock import DAY
from ...domain.words import count, listing
from ...parsing.cells import Unreadable
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, is_absent, place_of, route_of
from ...parsing.table import Table
from ...parsing.values import MINUTES, Quantity, parse_number
from ..movement import Moment, Movement
from .movement_lists import SingleFlights

_DURATION = Quantity(MINUTES, "min", DAY, (10, DAY), whole=True)
# By the two local clocks, a short hop westwards lands up to this much before it left.
_LANDS_BEFORE = 90
_SURE_OF_THE_DAY = range(1, 16 * 60)  # minutes between the two local clocks


def ends_of(table: Table, row: int) -> tuple[str, str]:
    if route := route_of(table.cell(row, "Route")):
        return route[0], route[-1]
    return place_of(table.cell(row, "From")), place_of(table.cell(row, "To"))


class LegList(SingleFlights):
    airport = ""

    def movements(self) -> Iterator[Movement]:
        self.times.check_clocks((ARRIVAL, DEPARTURE, "Date"))
        self._unsure: list[str] = []
        vague = []
        for row in self.table.rows:
            origin, destination = ends_of(self.table, row)
            if self.airport not in (origin, destination):
                calls = self.airport in route_of(self.table.cell(row, "Route"))
                vague += [str(row)] if calls or not (origin and destination) else []
                self.log.elsewhere += 1
                continue
            if origin == self.airport:
                yield self._end(row, DEPARTURE, destination, self._departure(row))
            if destination == self.airport:
                yield self._end(row, ARRIVAL, origin, self._arrival(row))
        if vague:
            fault = (
                f"{count(len(vague), 'row')} of {self.source.name} left out, with no time at {self.airport} to be had"
            )
            self.log.warn(f"{fault}: row {listing(vague)}.", "Give each leg a row of its own, with both its airports.")
        if self._unsure:
            fault = f"Local times alone do not show on which day these land: {listing(self._unsure)}."
            self.log.warn(fault, "Check their Arrival on Flights.")

    def _role(self, side: str) -> str:
        """With a single column of times, it is the time at our airport."""
        return side if self.table.heading(side) else "Time"

    def _end(self, row: int, side: str, station: str, moment: Moment | None) -> Movement:
        flight = self.single_flight(row, side, station)
        return self.movement(flight, moment, self._role(side), f"{side} date", "Departure date", "Date")

    def _departure(self, row: int) -> Moment | None:
        departure = self.times.moment(row, self._role(DEPARTURE), "Departure date", "Date")
        arrival = self.times.moment(row, ARRIVAL, "Arrival date")
        if departure and arrival and arrival.dated and not departure.dated:
            return departure._replace(minute=arrival.minute - self._clock_difference(row, departure, arrival))
        return departure

    def _arrival(self, row: int) -> Moment | None:
        """The date of a leg is that of its departure, if it has one."""
        if is_absent(self.table.cell(row, DEPARTURE)):
            return self.times.moment(row, self._role(ARRIVAL), "Arrival date", "Date")
        arrival = self.times.moment(row, ARRIVAL, "Arrival date")
        if arrival is None or arrival.dated:
            return arrival
        departure, stamp = self._departure(row), self.times.stamp(row, ARRIVAL)
        if departure is None or stamp is None:
            return None
        midnight = departure.minute // DAY * DAY
        if stamp.day_given:
            return arrival.later(midnight)
        if self.source.has("Day change") and (days := self._day_change(row)) is not None:
            return arrival.later(midnight + days * DAY)
        return arrival._replace(minute=departure.minute + self._clock_difference(row, departure, arrival))

    def _day_change(self, row: int) -> int | None:
        text = self.text(row, "Day change").upper()
        if match := re.fullmatch(r"([+-]?\d)D?|", text):
            return int(match[1] or 0)
        return {"Y": 1, "YES": 1, "X": 1, "N": 0, "NO": 0, "A": -1}.get(text)

    def _clock_difference(self, row: int, departure: Moment, arrival: Moment) -> int:
        """Minutes from the clock where it leaves to the clock where it lands, from the offsets or the duration."""
        apart = arrival.minute - departure.minute
        if departure.offset is not None and arrival.offset is not None:
            zones = arrival.offset - departure.offset
            return (apart - zones) % DAY + zones
        with suppress(Unreadable):
            if (cell := self.table.cell(row, "Duration")) is not None:
                duration = round(parse_number(cell, _DURATION))
                return duration + (apart - duration + DAY // 2) % DAY - DAY // 2
        apart = (apart + _LANDS_BEFORE) % DAY - _LANDS_BEFORE
        if apart not in _SURE_OF_THE_DAY:
            self._unsure.append(self.number(row, ARRIVAL) or f"row {row}")
        return apart
