"""One planning problem, as read from a workbook. Gates and turns are referred to by position."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

from . import sizes
from .clock import Clock
from .distances import Distances
from .sizes import Size

OBJECTIVES = ("walking", "taxi", "gate_cost")
EACH_OBJECTIVE = range(len(OBJECTIVES))
OBJECTIVE_NAMES = ("Walking", "Taxi", "Gate cost")

BASE = "Base"  # the scenario that the plain workbook is
ANY_TERMINAL = ""

Triple = tuple[float, float, float]  # one figure per objective

DEBOARDING, PARKING, BOARDING = range(3)  # the parts of a stay, between which an aircraft may be towed
_SIDE_WORDS = {
    **dict.fromkeys(("arrival", "arriving", "arr", "inbound"), DEBOARDING),
    **dict.fromkeys(("departure", "departing", "dep", "outbound"), BOARDING),
}


@cache
def parts_bound(column: str) -> tuple[int, ...]:
    """The parts of a stay that a gate's rule on this Flights column applies to."""
    if column == "Aircraft":  # like its size, the type decides whether it can stand there at all
        return DEBOARDING, PARKING, BOARDING
    first_word = column.replace("_", " ").casefold().partition(" ")[0]
    return (_SIDE_WORDS[first_word],) if first_word in _SIDE_WORDS else (DEBOARDING, BOARDING)


@dataclass(frozen=True)
class Gate:
    name: str
    size: Size | None = None
    remote: bool = False
    taxi_in: float = 0.0
    taxi_out: float = 0.0
    arrival_walk: float = 0.0
    departure_walk: float = 0.0
    allowed: Mapping[str, frozenset[str]] = field(default_factory=dict)  # Flights column: values taken
    barred: Mapping[str, frozenset[str]] = field(default_factory=dict)  # and values refused
    parking_only: bool = False
    group: str = ""  # its pier or terminal
    terminals: frozenset[str] = frozenset()  # that its bridge joins; empty for all
    bridge_for: Mapping[str, frozenset[str]] = field(default_factory=dict)  # as `allowed`, but the others go by bus
    rides: Mapping[str, float] = field(default_factory=dict)  # minutes by bus to a terminal, or to ANY_TERMINAL
    walks: Mapping[str, float] = field(default_factory=dict)  # to a terminal, in place of both usual walks


@dataclass(frozen=True)
class Turn:
    """One aircraft's stay, from on-block to off-block.

    A one-sided turn is already there, or stays. Its missing time is when its hold on a gate begins or ends.
    """

    flight: str
    arrival: int
    departure: int
    size: Size | None = None
    arriving_pax: float = 1.0
    departing_pax: float = 1.0
    traits: Mapping[str, str] = field(default_factory=dict)  # the Flights columns that rules look at
    fixed_gate: int | None = None
    current_gate: int | None = None
    departure_flight: str = ""
    aircraft: str = ""
    row: int = 0
    arrives: bool = True
    departs: bool = True
    registration: str = ""
    guessed: bool = False  # an import paired its two flights without the source saying so
    buffer: int | None = None  # after it leaves a gate, in place of the usual one
    tow_from: int | None = None  # it is kept at its first gate until then, past its deboarding
    held: tuple[int, ...] = ()  # in a re-plan: the gates of the parts that have begun, if a tow could still follow
    standing_at: int | None = None  # the gate where it is as the first day begins
    landed: int | None = None  # its arrival, if that was before then. It is history, so the turn does not arrive.
    number: str = ""  # the flight number that its usual gates go by, in one spelling
    usual_gates: frozenset[int] = frozenset()
    colour_value: str = ""  # of the column that the Gantt is coloured by
    priority: int = 0  # turns of a higher one are the last to be left out
    arrival_terminal: str = ANY_TERMINAL
    departure_terminal: str = ANY_TERMINAL
    arriving_transfers: float = 0.0  # of its arriving passengers, those who change planes
    departing_transfers: float = 0.0

    @property
    def passengers(self) -> float:
        return self.arriving_pax + self.departing_pax

    @property
    def sides(self) -> tuple[int, ...]:
        """The parts at which passengers get off or on."""
        return (DEBOARDING,) * self.arrives + (BOARDING,) * self.departs

    def pax(self, side: int) -> float:
        return self.arriving_pax if side == DEBOARDING else self.departing_pax

    def changing_pax(self, side: int) -> float:
        return self.arriving_transfers if side == DEBOARDING else self.departing_transfers

    def local_pax(self, side: int) -> float:
        """Those who walk to or from the hall."""
        return max(self.pax(side) - self.changing_pax(side), 0.0)

    def terminal(self, side: int) -> str:
        return self.arrival_terminal if side == DEBOARDING else self.departure_terminal

    @property
    def parts(self) -> tuple[int, ...]:
        return (DEBOARDING,) * self.arrives + (PARKING,) + (BOARDING,) * self.departs

    @property
    def overnight(self) -> bool:
        """Whether it is at a known gate before the plan begins. Standing there takes the place of its deboarding."""
        return self.standing_at is not None and not self.arrives

    @property
    def own_gate_parts(self) -> tuple[int, ...]:
        """The parts that a tow can put at gates of their own."""
        return (DEBOARDING,) * self.overnight + self.parts

    @property
    def begun(self) -> tuple[int, ...]:
        """The gates of its first parts, as far as they can no longer change."""
        return self.held or (() if self.standing_at is None else (self.standing_at,))

    @property
    def times(self) -> tuple[int | None, int | None]:
        """Its arrival and departure as the schedule has them."""
        return self.arrival if self.arrives else self.landed, self.departure if self.departs else None

    @property
    def movements(self) -> list[int]:
        return [self.arrival] * self.arrives + [self.departure] * self.departs

    @property
    def arrival_share(self) -> float:
        """How much of the gate cost falls on the gate where it deboards. The rest falls where it boards."""
        return self.arrives / 2 if self.departs else 1.0


@dataclass(frozen=True)
class Skipped:
    """A row marked Skip, or cancelled: listed with the results and otherwise ignored."""

    flight: str
    arrival: int | None
    departure: int | None
    row: int
    cancelled: bool = False

    @property
    def times(self) -> tuple[int | None, int | None]:
        return self.arrival, self.departure


@dataclass(frozen=True)
class Closure:
    gate: int
    start: int
    end: int
    reason: str = ""


@dataclass(frozen=True)
class Neighbours:
    """Aircraft of at least these spans at these two gates must be a buffer apart."""

    gate: int
    from_span: float
    blocked_gate: int
    blocked_from_span: float


@dataclass(frozen=True)
class Lane:
    """Movements of different aircraft at these gates are at least so many minutes apart."""

    gates: frozenset[int]
    apart: int
    departures_only: bool = False  # only off-blocks and tows away count


@dataclass(frozen=True)
class Preference:
    """Turns with this value, and the second one if there is any, should be at these gates, or should avoid them."""

    column: str
    value: str
    gates: frozenset[int]
    penalty: float
    avoid: bool = False
    and_column: str = ""
    and_value: str = ""
    about: str = ""  # whom it is for, in the planner's words

    def is_met(self, gate: int | None) -> bool:
        return gate is not None and (gate in self.gates) != self.avoid


class Transfer(NamedTuple):
    """Passengers who arrive with one turn and leave with another, or with the same."""

    arriving: int
    departing: int
    pax: float


@dataclass(frozen=True)
class Settings:
    buffer: int = 30
    weights: Triple | None = None
    weight_step: float = 0.1
    penalty_one_up: float = 0.2
    penalty_two_up: float = 0.5
    penalty_remote: float = 1.0
    day_start: int | None = None
    day_end: int | None = None
    time_limit: float = 60.0
    target_gap_percent: float = 0.01
    gantt_step: int | None = None
    tow_over: int | None = None
    deboarding: int = 45
    boarding: int = 60
    tow_penalty: float = 0.3
    shortest_parking: int = 0
    now: int | None = None
    by_the_clock: bool = False  # whether `now` is from the computer's clock
    notice: int = 0
    regularity_percent: float = 0.0
    allowance_percent: float = 0.0
    arrival_spread: float = 10.0
    late_percent: float = 20.0
    late_mean: float = 45.0
    shortest_turn: float = 40.0
    departure_delay: float = 5.0
    longest_one_sided: int = 1440
    shortest_guess: int = 25
    longest_guess: int = 1440
    load_factor_percent: float = 85.0
    colour_by: str = ""
    minimum_connection: float = 25.0
    walking_speed: float = 70.0
    penalty_at_risk: float = 0.0


@dataclass(frozen=True)
class Problem:
    gates: tuple[Gate, ...]
    turns: tuple[Turn, ...]
    settings: Settings = Settings()
    closures: tuple[Closure, ...] = ()
    neighbours: tuple[Neighbours, ...] = ()
    preferences: tuple[Preference, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    clock: Clock = field(default_factory=Clock)
    lanes: tuple[Lane, ...] = ()
    scenario: str = ""  # empty for a workbook that has none
    transfers: tuple[Transfer, ...] = ()
    distances: Distances = field(default_factory=Distances)

    def with_only(self, positions: Sequence[int]) -> "Problem":
        """With these turns, and the transfers among them."""
        new = {old: position for position, old in enumerate(positions)}
        among = (one for one in self.transfers if one.arriving in new and one.departing in new)
        transfers = tuple(Transfer(new[one.arriving], new[one.departing], one.pax) for one in among)
        return replace(self, turns=tuple(self.turns[old] for old in positions), transfers=transfers, skipped=())

    @cached_property
    def scale(self) -> sizes.Scale:
        return sizes.scale_of(gate.size for gate in self.gates if gate.size)

    @cached_property
    def movements(self) -> list[int]:
        """The minute of every arrival and departure. Where nothing moves, those of the first holds stand in."""
        return [minute for turn in self.turns for minute in turn.movements] or [turn.arrival for turn in self.turns]

    @cached_property
    def day(self) -> tuple[int, int]:
        """Start and end of the day that utilisation and idle times refer to."""
        start, end = self.settings.day_start, self.settings.day_end
        movements = self.movements
        if start is None:
            start = min(movements, default=0) // 60 * 60
        if end is None:
            end = -(-max(movements, default=0) // 60) * 60
        return start, max(end, start + 1)

    @cached_property
    def horizon(self) -> tuple[int, int]:
        """From when until when any gate is held."""
        return min(turn.arrival for turn in self.turns), max(turn.departure for turn in self.turns)

    @cached_property
    def objectives(self) -> tuple[int, ...]:
        """Positions of the objectives that the workbook has data for."""
        has_data = (
            any(gate.arrival_walk or gate.departure_walk or any(gate.walks.values()) for gate in self.gates)
            or bool(self.transfers and self.distances.longest_walk),
            any(gate.taxi_in or gate.taxi_out or any(gate.rides.values()) for gate in self.gates),
            any(gate.size or gate.remote or gate.terminals or gate.bridge_for for gate in self.gates)
            or bool(self.preferences or (self.transfers and self.settings.penalty_at_risk))
            or self.towing,
        )
        return tuple(objective for objective, present in enumerate(has_data) if present)

    @cached_property
    def has_terminals(self) -> bool:
        """Whether more than Remote decides who goes by bus, or for how long."""
        return any(gate.terminals or gate.bridge_for or gate.rides for gate in self.gates)

    @cached_property
    def has_buses(self) -> bool:
        return any((g.remote or g.terminals or g.bridge_for) and not g.parking_only for g in self.gates)

    @cached_property
    def _preferences_by_values(self) -> dict[tuple[str, str], dict[tuple[str, str], list[Preference]]]:
        """By their two columns, and then by their two values. Sorted, so that rounding does not follow the rows."""
        found: dict[tuple[str, str], dict[tuple[str, str], list[Preference]]] = {}
        for wish in sorted(self.preferences, key=lambda wish: (wish.column, wish.and_column, wish.penalty)):
            by_values = found.setdefault((wish.column, wish.and_column), {})
            by_values.setdefault((wish.value, wish.and_value), []).append(wish)
        return found

    def preferences_of(self, turn: Turn) -> list[Preference]:
        return [
            wish
            for (column, and_column), by_values in self._preferences_by_values.items()
            for wish in by_values.get((turn.traits.get(column, ""), turn.traits.get(and_column, "")), ())
        ]

    @cached_property
    def towing(self) -> bool:
        return any(self.may_tow(turn) for turn in self.turns)

    @cached_property
    def listing(self) -> list[int | Skipped]:
        """Every row in Flights order: a turn's position, or the skipped row itself."""
        rows: list[int | Skipped] = [*range(len(self.turns)), *self.skipped]
        return sorted(rows, key=lambda row: self.turns[row].row if isinstance(row, int) else row.row)

    def buffer_after(self, turn: Turn) -> int:
        return self.settings.buffer if turn.buffer is None else turn.buffer

    def is_imminent(self, turn: Turn) -> bool:
        """Whether it is due within the Notice after Now."""
        now = self.settings.now
        return now is not None and now < turn.arrival <= now + self.settings.notice

    def may_tow(self, turn: Turn) -> bool:
        over = self.settings.tow_over
        if over is None or turn.fixed_gate is not None:
            return False
        _, parking, boarding, _ = self.part_times(turn)
        came = turn.arrival if turn.landed is None else turn.landed
        since_nobody_knows = turn.overnight and turn.landed is None
        return (turn.departure - came > over or since_nobody_knows) and parking < boarding

    def part_times(self, turn: Turn) -> tuple[int, int, int, int]:
        """When deboarding, parking and boarding begin, and when boarding ends. A missing side takes no time."""
        parking = min(turn.arrival + (self.settings.deboarding if turn.arrives else 0), turn.departure)
        parking = parking if turn.tow_from is None else max(parking, turn.tow_from)
        boarding = max(turn.departure - (self.settings.boarding if turn.departs else 0), parking)
        return turn.arrival, parking, boarding, turn.departure
