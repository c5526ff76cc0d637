"""Simulates early and late running, to say how many gate conflicts a plan should expect."""

from functools import cached_property, lru_cache

import numpy as np

from ..domain.plan import Plan, fixed_plan
from ..domain.problem import BOARDING, DEBOARDING, Problem, Settings
from ..domain.stay_table import StayTable
from ..solver.arrays import Floats
from ..solver.order import turn_order

DAYS = 1000


def draw(settings: Settings, shape: tuple[int, ...], seed: int) -> tuple[Floats, Floats]:
    """Minutes by which arrivals are off, and by which departures are held up for reasons of their own."""
    random = np.random.default_rng(seed)
    arrival = settings.arrival_spread * random.standard_normal(shape, np.float32)
    delayed = random.random(shape, np.float32) < settings.late_percent / 100
    arrival += delayed * (settings.late_mean * random.standard_exponential(shape, np.float32))
    return arrival, settings.departure_delay * random.standard_exponential(shape, np.float32)


def departure_delay(settings: Settings, stay: Floats, arrival: Floats, own: Floats) -> Floats:
    """A late arrival carries into its departure once the slack in its stay is used up."""
    return np.maximum(arrival - np.maximum(stay - settings.shortest_turn, 0), 0) + own


class Delays:
    """The same simulated days serve every plan, so that plans can be compared."""

    def __init__(self, problem: Problem, seed: int = 0) -> None:
        self._problem, self._seed = problem, seed
        self._pairs = lru_cache(maxsize=1)(self._find_pairs)  # a report asks for a plan's conflicts and its risks

    @cached_property
    def _actual(self) -> tuple[Floats, Floats]:
        """Turns × days: actual arrivals and departures."""
        turns, settings = self._problem.turns, self._problem.settings
        arrival = np.array([[turn.arrival] for turn in turns], np.float32)
        departure = np.array([[turn.departure] for turn in turns], np.float32)
        place = np.argsort(turn_order(self._problem, fixed_plan(self._problem)))  # sorting Flights changes nothing
        off, own = (drawn[place] for drawn in draw(settings, (len(turns), DAYS), self._seed))
        off[[not turn.arrives for turn in turns]] = 0
        late = departure_delay(settings, departure - arrival, off, own)
        late[[not turn.departs for turn in turns]] = 0
        return arrival + off, departure + late

    def simulate(self) -> None:
        """Draws the days now, rather than for the first plan."""
        _ = self._actual

    @cached_property
    def _extremes(self) -> tuple[Floats, Floats]:
        """Each turn's earliest arrival and latest departure."""
        return self._actual[0].min(axis=1), self._actual[1].max(axis=1)

    def _times(self, stays: StayTable) -> tuple[Floats, Floats]:
        start, end = (times[stays.turn] for times in self._actual)
        # Deboarding follows the actual arrival. The tow back for boarding is on time if the aircraft is.
        for index in np.flatnonzero((stays.first_part != DEBOARDING) | (stays.last_part != BOARDING)):
            arrival, parking, boarding, _ = self._problem.part_times(self._problem.turns[stays.turn[index]])
            deboarded = start[index] + (parking - arrival)
            marks = (start[index].copy(), deboarded, np.maximum(deboarded, boarding), end[index].copy())
            start[index], end[index] = marks[stays.first_part[index]], marks[stays.last_part[index] + 1]
        return start, end

    def _find_pairs(self, plan: Plan) -> list[tuple[int, int, float]]:
        """Two turns with stays at one gate, the earlier first, and the chance that they are there at once."""
        stays = StayTable.of(self._problem, plan)
        gate, turn = stays.gate, stays.turn
        if stays.first_part.any():
            (start, end), row = self._times(stays), np.arange(len(turn))
            earliest, latest = start.min(axis=1), end.max(axis=1)
        else:  # which spares each plan of a study a copy of all the days
            (start, end), row = self._actual, turn
            earliest, latest = (times[turn] for times in self._extremes)
        pairs: list[tuple[int, int, float]] = []
        for lag in range(1, int(np.bincount(gate).max(initial=0))):
            first = np.flatnonzero(
                (gate[:-lag] == gate[lag:]) & (earliest[lag:] < latest[:-lag]) & (turn[:-lag] != turn[lag:])
            )
            one, other = row[first], row[first + lag]
            meet = (start[other] < end[one]) & (start[one] < end[other])
            chances = np.bitwise_count(np.packbits(meet, axis=1)).sum(axis=1) / DAYS  # far quicker than counting flags
            pairs += zip(turn[first].tolist(), turn[first + lag].tolist(), chances.tolist(), strict=True)
        return pairs

    def conflicts(self, plan: Plan) -> float:
        """Pairs of aircraft due at one gate at once, on an average day."""
        return round(sum(chance for _, _, chance in self._pairs(plan)), 6)

    def risks(self, plan: Plan) -> dict[int, tuple[float, int]]:
        """For each turn, the likeliest conflict with an earlier one: its chance, and that turn."""
        risks: dict[int, tuple[float, int]] = {}
        for earlier, later, chance in self._pairs(plan):
            if chance > risks.get(later, (0.0, 0))[0]:
                risks[later] = (chance, earlier)
        return risks
