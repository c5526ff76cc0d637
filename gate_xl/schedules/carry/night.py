"""The links that were guessed before, and the aircraft that are still on the ground when a new day's file begins."""

from dataclasses import dataclass

from ...domain.clock import DAY
from ...domain.problem import Settings
from ...intake.standing import STANDING_AT
from ...intake.usual_gates import flight_key
from ...parsing.names import built_in_type, type_key
from ...parsing.schedule_cells import SIDES, designator_of, registration_of
from ..movement import Basis, Cells, Flight, Moment, Movement, Past, join
from .entries import Entry, Origin
from .lines import EACH_SIDE, IN, OUT, Leg, Line, column_key, is_dated, side_of
from .old_plan import OldPlan
from .same_flight import SAME_WITHIN, first_day, same_movements
from .time_cells import OUR_COLUMNS

_NOT_CARRIED = {column_key(header) for header in (*SIDES, *OUR_COLUMNS, "Linked by", STANDING_AT)}


@dataclass
class Night(Past):
    old: OldPlan
    settings: Settings  # of the import
    same_files: bool  # without dates, only then is it the same day

    def __post_init__(self) -> None:
        self._carried: dict[int, Line] = {}  # by row

    def still_here(self, movements: list[Movement]) -> list[Movement]:
        timed = [one for one in movements if one.fault is None and one.moment.dated]
        day = first_day(*([one.moment.minute for one in timed if one.arrives == side] for side in (True, False)))
        if day is None:
            return []
        first = min(timed, key=lambda one: one.moment.minute)
        opens, reached = max(first.moment.minute, day * DAY), self.old.reaches(day)
        lines = [
            line
            for line, entry in self.old.history.entries.items()
            if (reached and line in self.old.rows) or (day == self.old.first_day and self._came_with_the_night(line))
            if self._stays(line, entry, first.moment.minute, day * DAY)
        ]
        departures = [_leg(one) for one in timed if not one.arrives and one.moment.minute < opens + DAY + SAME_WITHIN]
        listed = same_movements(departures, [self.old.history.entries[line].legs[OUT] for line in lines])
        carried = []
        for place, line in enumerate(lines):
            entry, self._carried[line.row] = self.old.history.entries[line], line
            outbound, scheduled = line.legs[OUT] if place not in listed else None, entry.legs[OUT]
            if outbound and entry.origin in (Origin.HAND, Origin.UPDATE):
                continue  # it stays as a row of its own
            carried.append(self._movement(line, IN, first.moment, entry.legs[IN]))
            # A list of movements has every departure that is scheduled for its hours, and so none that was delayed
            # into them or typed. A list of turns may go by the day of arrival.
            is_due = scheduled is not None and scheduled.minute >= day * DAY
            by_arrival = first.flight.in_turn_list and not entry.guessed
            if outbound and (by_arrival or not scheduled or scheduled.minute < opens):
                carried.append(self._movement(line, OUT, first.moment, scheduled if is_due else outbound))
                join(carried[-2], carried[-1], Basis.GUESS if entry.guessed else Basis.LINK)
        return carried

    def _came_with_the_night(self, line: Line) -> bool:
        """An import of the same day again must keep what the first one carried over."""
        inbound = self.old.history.entries[line].legs[IN]
        before_midnight = bool(inbound and inbound.minute < (self.old.first_day or 0) * DAY)
        return self.old.history.entries[line].origin is Origin.FILE and (
            before_midnight or line[STANDING_AT] is not None
        )

    def _stays(self, line: Line, entry: Entry, file_begins: int, midnight: int) -> bool:
        """Whether it came before the file's first movement, and has not left by midnight."""
        inbound, outbound = entry.legs[IN], line.legs[OUT]
        if not inbound or not line.legs[IN] or not is_dated(inbound.minute) or inbound.minute >= file_begins:
            return False
        return not outbound or outbound.minute >= midnight

    def _movement(self, line: Line, side: int, like: Moment, leg: Leg | None) -> Movement:
        assert leg
        number = line.text("Flight" if side == IN else "Departure flight")
        airline = line.text("Airline") or line.text(f"{SIDES[side]} airline") or designator_of(number).airline
        flight = Flight(self, line.row, SIDES[side], number, airline.upper(), line.text("Aircraft"), carried=True)
        flight.registration = registration_of(line["Registration"])
        return Movement(flight, Moment(leg.minute, like.offset))

    def place(self, line: int) -> str:
        return f"Flights, row {line}"

    def cells(self, flight: Flight) -> Cells:
        """What the file said of that side. The planner's own cells come back when the turns are matched."""
        line, other = self._carried[flight.line], OUT if flight.side == SIDES[IN] else IN
        entry = self.old.history.entries[line]
        return {
            header: line[header]
            for header in self.old.sheet.headers.values()
            if side_of(header) != other and column_key(header) not in _NOT_CARRIED and line[header] is not None
            if column_key(header) in entry.said or (not entry.said and column_key(header) not in line.formulas)
        }

    def link_again(self, movements: list[Movement]) -> None:
        if not movements or not (movements[0].moment.dated or self.same_files):
            return
        carried = {self.old.history.entries[line].legs for line in self._carried.values()}
        entries = (*self.old.history.entries.values(), *self.old.history.deleted)
        links = [entry for entry in entries if all(entry.legs) and (entry.guessed or entry.legs in carried)]
        if not links:
            return
        ends = []
        for side in EACH_SIDE:
            legs = [entry.legs[side] for entry in links]
            start, end = (pick(leg.minute for leg in legs if leg) for pick in (min, max))
            near = [one for one in movements if start - SAME_WITHIN <= one.moment.minute <= end + SAME_WITHIN]
            near = [one for one in near if one.arrives == (side == IN)]
            ends.append({place: near[at] for place, at in same_movements(list(map(_leg, near)), legs).items()})
        for place in sorted(ends[IN].keys() & ends[OUT].keys()):
            if self._fits(ends[IN][place], ends[OUT][place], links[place].guessed):
                join(ends[IN][place], ends[OUT][place], Basis.GUESS if links[place].guessed else Basis.LINK)

    def _fits(self, arrival: Movement, departure: Movement, guessed: bool) -> bool:
        """A delay that takes a stay past the longest that is guessed is no reason to think it another aircraft."""
        flights = arrival.flight, departure.flight
        if len({one.registration for one in flights} - {""}) > 1:
            return False
        families = {
            known.family if (known := built_in_type(one.aircraft)) else type_key(one.aircraft) for one in flights
        }
        stay = departure.instant - arrival.instant
        return stay >= self.settings.shortest_guess and len(families - {""}) < 2 if guessed else stay > 0


def _leg(movement: Movement) -> Leg:
    return Leg(flight_key(movement.flight.number) or movement.flight.registration, movement.moment.minute)
