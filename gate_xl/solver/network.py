"""The problem as arrays. An arc is one stay at one gate; a schedule gives each stay its gate.

Stays are in order of their start. Turns and gates are in an order of their own data, never that of the sheets, so
sorting a sheet changes no plan. `plan` and `schedule` translate to and from the problem's positions.
"""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from math import fsum

import numpy as np

from ..domain.plan import Placement, Plan, fixed_plan, placement, stays_of, tows
from ..domain.problem import BOARDING, DEBOARDING, Problem
from . import tuning
from .arrays import NOWHERE, Flags, Floats, Ints, Schedule, incidence, spread_out
from .bars import barred
from .conflicts import Claims, Conflicts, shared_spaces
from .links import Links, fold_in, links_of
from .measures import (
    GATE_COST,
    LEFT_OUT,
    MEASURES,
    MOVE_COUNTS,
    MOVES,
    N_OBJECTIVES,
    NEW_TOWS,
    PAX_BUSED,
    PAX_LEFT_OUT,
    UNUSUAL,
    WALKING,
    only,
)
from .order import turn_order
from .stays import WHOLE, Stays, options, patterns
from .tariff import side_table, tariff

__all__ = ["LEFT_OUT", "Network"]


class Network:
    """Pinned turns are not in the network: they close the arcs in their way and add a constant cost."""

    def __init__(self, problem: Problem, pins: Plan | None = None, before: Plan | None = None) -> None:
        self.problem = problem
        self.pins = pins or fixed_plan(problem)
        self.before = before or tuple(() for _ in problem.turns)
        order = turn_order(problem, self.pins, self.before)
        self.positions = [position for position in order if not self.pins[position]]  # of each turn in the problem
        self.gates = sorted(range(len(problem.gates)), key=lambda gate: problem.gates[gate].name)  # and of each gate
        self.column = np.argsort(self.gates)  # the other way round
        self.n_turns, self.n_gates = len(self.positions), len(self.gates)
        pinned = [stay for position in order for stay in stays_of(problem, position, self.pins[position])]
        self.pinned = Stays.of(problem, [(stay.turn, stay.parts) for stay in pinned])
        self.pinned_gate = self.column[[stay.gate for stay in pinned]]
        self._sides = side_table(problem, DEBOARDING), side_table(problem, BOARDING)
        self._lay_out_stays()
        self._open_arcs()
        self._find_conflicts()
        self._price_arcs()
        self._count_turns()

    def _lay_out_stays(self) -> None:
        problem = self.problem
        choices = [tuple(options(problem, position, self.before[position])) for position in self.positions]
        times = [problem.part_times(problem.turns[position]) for position in self.positions]
        listed = sorted(
            (times[turn][option.parts[0]], times[turn][option.parts[-1] + 1], turn, index)
            for turn, own in enumerate(choices)
            for index, option in enumerate(own)
        )
        self.turn = np.array([turn for _, _, turn, _ in listed], np.int64)
        self.options = [choices[turn][index] for _, _, turn, index in listed]
        self.stays = Stays.of(problem, [(self.positions[turn], choices[turn][i].parts) for _, _, turn, i in listed])
        self.n_stays, self.start, self.end = len(listed), self.stays.start, self.stays.end
        self.following = np.searchsorted(self.start, self.end)  # the first stay that can come after each at a gate
        self.whole = np.flatnonzero(self.stays.parts.all(axis=1))  # the stays without a tow, one for each turn
        number = {(turn, index): stay for stay, (_, _, turn, index) in enumerate(listed)}
        # For each turn, every set of stays that serves it.
        self.patterns = [
            [[number[turn, index] for index in group] for group in patterns(own)] for turn, own in enumerate(choices)
        ]
        n_duties = np.array([1 + max(max(option.duties) for option in own) for own in choices], int)
        self.duty_turn = np.repeat(np.arange(self.n_turns), n_duties)
        first = np.cumsum([0, *n_duties]).tolist()
        done = [[first[turn] + duty for duty in choices[turn][index].duties] for _, _, turn, index in listed]
        self.duties = incidence(done, len(self.duty_turn))  # stays × duties

    def _open_arcs(self) -> None:
        """What has already happened is held, and is forgiven whatever rule it breaks."""
        stays, held = self.stays, np.full((self.n_turns, len(WHOLE)), NOWHERE)
        for turn, position in enumerate(self.positions):
            gates = self.problem.turns[position].begun
            held[turn, : len(gates)] = gates
        self.on_the_ground: Flags = held[:, 0] != NOWHERE  # these turns cannot be left out
        held = held[self.turn]
        begun, ahead = (held != NOWHERE).sum(axis=1), stays.parts & (held == NOWHERE)
        # Rules bind a stay from the first part of its turn that has not begun.
        self._judged_from = np.where(begun, stays.part_times[np.arange(self.n_stays), begun], np.iinfo(np.int64).min)
        closed = barred(self.problem, stays._replace(parts=ahead, real_parts=stays.real_parts & ahead))
        self.open: Flags = np.ascontiguousarray(~closed[:, self.gates])  # stays × gates
        self.open[~ahead.any(axis=1)] = True

        kept = np.array([option.kept_gate for option in self.options], int)
        self._repeats_a_tow = kept != NOWHERE
        for required in (kept, *np.where(stays.parts, held, NOWHERE).T):
            bound = np.flatnonzero(required != NOWHERE)
            self.open[bound] &= required[bound, None] == self.gates
        first = np.maximum(self.start, self._judged_from)
        for start, end, gate in zip(self.pinned.start, self.pinned.end, self.pinned_gate, strict=True):
            self.open[np.maximum(first, start) < np.minimum(self.end, end), gate] = False

    def _find_conflicts(self) -> None:
        """The claims of pinned turns close arcs. The claims of the arcs that remain make the rows."""
        spaces: list[Claims] = []
        everyone = Stays._make(map(np.concatenate, zip(self.stays, self.pinned, strict=True)))
        gate_of = np.concatenate([np.full(self.n_stays, NOWHERE), self.pinned_gate])
        for claims in shared_spaces(self.problem, everyone, self.column):
            free, pinned = claims.only(claims.stay < self.n_stays), claims.only(gate_of[claims.stay] == claims.gate)
            first = np.maximum(free.start, self._judged_from[free.stay])
            meets = (first[:, None] < pinned.end) & (free.end[:, None] > pinned.start)
            in_the_way = free.only(meets.any(axis=1) & (first < free.end))
            self.open[in_the_way.stay, in_the_way.gate] = False
            spaces.append(free)
        spaces = [claims.only(self.open[claims.stay, claims.gate]) for claims in spaces]
        self.conflicts = Conflicts(spaces, self.stays, self.n_gates)

    def _price_arcs(self) -> None:
        tow_penalty, parts = self.problem.settings.tow_penalty, self.stays.parts
        arriving, departing = tariff(self.problem, *self._sides)
        self.links = self._link_turns(arriving, departing)
        self.arc_costs = np.zeros((N_OBJECTIVES, self.n_stays, self.n_gates))
        for side, part in ((arriving, 0), (departing, 2)):
            stays = np.flatnonzero(parts[:, part])
            self.arc_costs[:, stays] += side[:, self.stays.position[stays]].take(self.gates, axis=2)
        towed_away = (parts[:, :2] & ~parts[:, 1:]).sum(axis=1)
        self.arc_costs[GATE_COST] += tow_penalty * towed_away[:, None]

        self.out_costs: Floats = np.zeros((len(MEASURES), self.n_turns))  # measures × turns: of leaving each out
        self.out_costs[:N_OBJECTIVES] = arriving[:, self.positions, -1] + departing[:, self.positions, -1]
        self.arc_unusual: Flags = np.zeros(self.open.shape, bool)  # until `with_usual_gates`
        pins = [(position, pin) for position, pin in enumerate(self.pins) if pin]
        self.constant: Floats = np.zeros(len(MEASURES))
        for k in range(N_OBJECTIVES):
            self.constant[k] = fsum(arriving[k, turn, pin[0]] + departing[k, turn, pin[-1]] for turn, pin in pins)
        self.constant[GATE_COST] += tow_penalty * sum(tows(pin) for _, pin in pins)

    def _link_turns(self, arriving: Floats, departing: Floats) -> Links:
        """The links between two turns of the network. The others go into the tariffs."""
        problem, links = self.problem, links_of(self.problem, *self._sides)
        turn_of = np.full(len(problem.turns), NOWHERE)
        turn_of[self.positions] = np.arange(self.n_turns)
        if len(links):
            links = links.only(np.lexsort((links.minutes, links.pax)))  # rounding must not follow the rows
            pinned = np.array([(pin[0], pin[-1]) if pin else (NOWHERE, NOWHERE) for pin in self.pins]).T
            links = fold_in(links, pinned, ~np.array(list(map(problem.may_tow, problem.turns))), arriving, departing)
        return links.renumbered(turn_of, self.gates)

    def _count_turns(self) -> None:
        """The measures that count turns or passengers. `levels.py` adds those that tell turns apart."""
        parts, before = self.stays.parts, [self.before[position] for position in self.positions]
        had_gate = np.array([bool(place) for place in before], bool)
        was_at = np.array([place[0] if len(place) == 1 else NOWHERE for place in before], int)
        in_place = parts.all(axis=1, keepdims=True) & (was_at[self.turn, None] == self.gates)
        in_place |= self._repeats_a_tow[:, None]
        self.arc_moves = (had_gate[self.turn] & parts[:, 0])[:, None] & ~in_place  # counted on a turn's first stay
        # Leaving a turn out moves it, so these rows also say which turns each count of moves is about.
        self.out_costs[MOVES] = had_gate
        self.out_costs[NEW_TOWS] = self.on_the_ground & (was_at != NOWHERE)
        # Leaving out an aircraft on the ground counts for more than all the others together.
        self.out_costs[LEFT_OUT] = np.where(self.on_the_ground, self.n_turns, 1)
        self.leaving_levels = [LEFT_OUT]  # one measure for each priority, the highest first
        self.priority_rank = np.zeros(self.n_turns, np.int64)  # each turn's place in that list

        turns = [self.problem.turns[position] for position in self.positions]
        pax = np.array([(turn.arriving_pax, 0.0, turn.departing_pax) for turn in turns]).reshape(-1, len(WHOLE))
        self.out_costs[PAX_LEFT_OUT] = pax.sum(axis=1)
        self._stay_pax = (pax[self.turn] * parts)[:, [DEBOARDING, BOARDING]].T

    def _pax_bused(self, stays: Ints, gates: Ints) -> Floats:
        """At these arcs. The two arrays are broadcast together."""
        positions, own_gates = self.stays.position[stays], np.take(self.gates, gates)
        arriving, departing = (side.bused[side.kind[positions], own_gates] for side in self._sides)
        return self._stay_pax[0, stays] * arriving + self._stay_pax[1, stays] * departing

    @property
    def levels(self) -> list[int]:
        """The measures that count before any cost, in their order."""
        return [*self.leaving_levels, *(count for count in MOVE_COUNTS if self.out_costs[count].any())]

    @property
    def has_tangled_tows(self) -> bool:
        """Towing beside neighbours or lanes, which makes a model far harder than its size says."""
        return bool(self.conflicts.n_spaces) and self.n_stays > self.n_turns

    def widened(self, weights: Floats) -> Floats:
        """With a 0 for each further measure of this network."""
        return np.pad(weights, (0, len(self.out_costs) - len(weights)))

    def with_usual_gates(self, usual: Sequence[frozenset[int]]) -> "Network":
        """A copy that counts the turns which do not board at one of these gates. `usual` is by the problem's turns.

        Only such a copy does, as that tells apart gates which are otherwise alike.
        """
        network, away = copy(self), np.zeros((self.n_turns, self.n_gates), bool)
        for turn, position in enumerate(self.positions):
            away[turn] = bool(usual[position])
            away[turn, self.column[list(usual[position])]] = False
        network.arc_unusual = away[self.turn] & self.stays.parts[:, -1:]
        network.out_costs = self.out_costs.copy()
        network.out_costs[UNUSUAL] = [bool(usual[position]) for position in self.positions]
        vars(network).pop("twins", None)
        return network

    def costs(self, weights: Floats, stays: Ints | slice = slice(None)) -> Floats:
        """Stays × gates: the weighted cost of each arc, open or not. The links come on top of that."""
        total = np.zeros((len(self.turn[stays]), self.n_gates))
        if weights[MOVE_COUNTS].any():
            per_move = weights[MOVE_COUNTS] @ self.out_costs[MOVE_COUNTS]
            total += per_move[self.turn[stays], None] * self.arc_moves[stays]
        if weights[PAX_BUSED]:
            total += weights[PAX_BUSED] * self._pax_bused(np.arange(self.n_stays)[stays, None], np.arange(self.n_gates))
        if weights[UNUSUAL]:
            total += weights[UNUSUAL] * self.arc_unusual[stays]
        for objective in np.flatnonzero(weights[:N_OBJECTIVES]):
            total += weights[objective] * self.arc_costs[objective, stays]
        return total

    def costs_near(self, schedule: Schedule, weights: Floats, stays: Ints) -> Floats:
        """As `costs`, with what the links of each stay would cost there if all others kept their gates."""
        costs = self.costs(weights, stays)
        if self.links.weighed_by(weights):
            turns = np.bincount(self.turn[stays], minlength=self.n_turns) > 0
            costs += self.by_stay(*self.links.pulls(weights, self.ends(schedule), turns), stays)
        return costs

    def by_stay(self, deboarding: Floats, boarding: Floats, stays: Ints | slice = slice(None)) -> Floats:
        """Stays × gates, from figures for each turn's sides. Those have a last column for no gate."""
        turns, parts = self.turn[stays], self.stays.parts[stays]
        return deboarding[turns, :-1] * parts[:, :1] + boarding[turns, :-1] * parts[:, -1:]

    def by_side(self, figures: Floats | Flags, leaving: Floats | Flags) -> Floats:
        """The other way round: 2 × turns × gates, from figures for the arcs and for leaving each turn out."""
        sides = np.zeros((2, self.n_turns, self.n_gates + 1))
        for side, part in zip(sides, (DEBOARDING, BOARDING), strict=True):
            stays = np.flatnonzero(self.stays.parts[:, part])
            if len(stays) == self.n_turns:
                side[self.turn[stays], :-1] = figures[stays]
            else:
                np.add.at(side[:, :-1], self.turn[stays], figures[stays])
            side[:, -1] = leaving
        return sides

    def ends(self, schedule: Schedule) -> Ints:
        """2 × turns: where each deboards, and where it boards."""
        ends = np.full((2, self.n_turns), NOWHERE)
        for gates, part in zip(ends, (DEBOARDING, BOARDING), strict=True):
            stays = np.flatnonzero((schedule != NOWHERE) & self.stays.parts[:, part])
            gates[self.turn[stays]] = schedule[stays]
        return ends

    @cached_property
    def kept_apart(self) -> Flags:
        """The links whose two turns can never have one gate, as both are there at once."""
        links, whole = self.links, self.whole[np.argsort(self.turn[self.whole])]
        untowed = np.bincount(self.turn, minlength=self.n_turns) == 1
        first, second = whole[links.arriving], whole[links.departing]
        at_once = (self.start[first] < self.end[second]) & (self.start[second] < self.end[first])
        return at_once & (first != second) & untowed[links.arriving] & untowed[links.departing]

    def arc_measures(self, stays: Ints, gates: Ints) -> Floats:
        """Measures × these arcs."""
        figures = np.zeros((len(self.out_costs), len(stays)))
        figures[:N_OBJECTIVES] = self.arc_costs[:, stays, gates]
        if (moved := self.arc_moves[stays, gates]).any():
            figures[MOVE_COUNTS] = self.out_costs[MOVE_COUNTS][:, self.turn[stays]] * moved
        figures[UNUSUAL] = self.arc_unusual[stays, gates]
        figures[PAX_BUSED] = self._pax_bused(stays, gates)
        return figures

    def left_out(self, schedule: Schedule) -> Flags:
        return np.bincount(self.turn[schedule != NOWHERE], minlength=self.n_turns) == 0

    def totals(self, schedule: Schedule) -> Floats:
        """The schedule's figure for each measure."""
        stays = np.flatnonzero(schedule != NOWHERE)
        placed = self.arc_measures(stays, schedule[stays]).sum(axis=1)
        if len(self.links):
            placed[:N_OBJECTIVES] += self.links.totals(self.ends(schedule))
        return self.constant + placed + self.out_costs[:, self.left_out(schedule)].sum(axis=1)

    def blocked(self, stays: Ints, schedule: Schedule) -> Flags:
        """These stays, in rising order, × gates: where the stays that a schedule has placed are in the way."""
        placed = np.flatnonzero(schedule != NOWHERE)
        first = np.searchsorted(np.maximum.accumulate(self.end[stays]), self.start[placed], "right")
        last = np.searchsorted(self.start[stays], self.end[placed])
        holder, near = spread_out(first, np.maximum(last, first))
        overlaps = self.end[stays[near]] > self.start[placed[holder]]
        blocked = np.zeros((len(stays), self.n_gates), bool)
        blocked[near[overlaps], schedule[placed[holder[overlaps]]]] = True
        return blocked | self.conflicts.barred(stays, ~blocked, schedule)

    @cached_property
    def twins(self) -> Ints:
        """For each gate, the first gate that no rule or cost tells apart from it."""
        seen: dict[object, int] = {}

        def marks(gate: int) -> object:
            is_open = self.open[:, gate]
            figures = is_open, self.arc_costs[:, is_open, gate], self.arc_moves[:, gate], self.arc_unusual[:, gate]
            buses = (side.bused[:, self.gates[gate]] for side in self._sides)
            figures_as_bytes = (array.tobytes() for array in (*figures, *buses))
            return gate if self.conflicts.gates[gate] else (len(self.links) and self.places[gate], *figures_as_bytes)

        return np.array([seen.setdefault(marks(gate), gate) for gate in range(self.n_gates)])

    @cached_property
    def places(self) -> Ints:
        return self.links.places()

    @cached_property
    def spreads(self) -> Floats:
        """For each measure, about how much it differs from gate to gate. It makes weights comparable."""
        spreads = np.ones(len(self.out_costs))
        if self.n_stays:
            sample = self.arc_costs[:, :: self.n_stays // tuning.SAMPLED_STAYS + 1]
            spreads[:N_OBJECTIVES] = [costs.std(axis=1).mean() for costs in sample]
            spreads[WALKING] += self.links.spread(only(WALKING)) / self.n_turns
        return np.where(spreads > tuning.LEAST_SPREAD, spreads, 1.0)

    def plan(self, schedule: Schedule) -> Plan:
        gates = np.full((self.n_turns, 3), NOWHERE)
        for part in WHOLE:
            used = (schedule != NOWHERE) & self.stays.parts[:, part]
            gates[self.turn[used], part] = np.take(self.gates, schedule[used])
        plan = list(self.pins)
        for position, three in zip(self.positions, gates.tolist(), strict=True):
            plan[position] = () if three[0] == NOWHERE else placement(three)
        return tuple(plan)

    def schedule(self, plan: Plan) -> Schedule:
        """The cheapest way to write a valid plan: stays that repeat an earlier tow if they match, else the fewest."""
        schedule = np.full(self.n_stays, NOWHERE)
        for turn, position in enumerate(self.positions):
            if plan[position]:
                ways = [arcs for pattern in self.patterns[turn] if (arcs := self._arcs(pattern, plan[position]))]
                for stay, gate in min(ways, key=lambda arcs: (not self._repeats_a_tow[arcs[0][0]], len(arcs))):
                    schedule[stay] = gate
        return schedule

    def _arcs(self, pattern: list[int], place: Placement) -> list[tuple[int, int]]:
        """The arcs by which these stays make this placement; none if they cannot."""
        three, arcs = place if len(place) == len(WHOLE) else place * len(WHOLE), []
        for stay in pattern:
            gate, *others = {self.column[three[part]] for part in self.options[stay].parts}
            if others or not self.open[stay, gate]:
                return []
            arcs.append((stay, gate))
        return arcs
