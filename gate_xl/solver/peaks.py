"""A count of gates for the busiest moments alone. It keeps to Neighbours, and stays small on any day.

At each moment, every aircraft on the ground needs a place that takes it, but not the same one as at the next moment.
Lanes are left out. Every plan is a solution, so the least count is a bound; and its gates are the ones to try.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import pulp

from ..domain.plan import Plan
from .arrays import Flags, Floats, Ints
from .flow import Terms
from .gate_count import Range, Supplies, Supply
from .goal import Scope
from .network import Network

_MOMENTS_AT_ONCE = 12  # the most that one step adds; a few moments usually decide the count


class PeakModel(Supplies):
    def __init__(self, network: Network, scope: Scope, units: Range) -> None:
        self.network, self._scope = network, scope
        self.lp = pulp.LpProblem("peaks", pulp.LpMinimize)
        self.rows, self.idle = [], []
        self.moments: set[int] = set()
        self._whole_stay = network.whole[np.argsort(network.turn[network.whole])]  # by turn
        rules = ((r.gate, r.from_span, r.blocked_gate, r.blocked_from_span) for r in network.problem.neighbours)
        column = network.column.tolist()
        self._rules = sorted({tuple(sorted([(column[g], span), (column[h], other)])) for g, span, h, other in rules})
        self._limits: dict[int, set[float]] = defaultdict(set)  # by gate: the spans from which it blocks another
        for gate, span in (side for rule in self._rules for side in rule):
            self._limits[gate].add(span)

        pools = defaultdict(list)
        for gate in np.flatnonzero(scope.arcs.any(axis=0)).tolist():
            pools[gate if gate in self._limits else scope.arcs[:, gate].tobytes()].append(gate)
        self._leading = [gates[0] for gates in pools.values()]  # for each supply, one of its gates in the network
        self.supplies, self.whole = [], []
        for gates in pools.values():
            alike = [network.gates[gate] for gate in gates]
            least, most = units(alike)
            self.supplies.append(Supply(alike, self._whole_number(least, most), least))
        usable = np.asarray(scope.arcs.any(axis=1))
        self._hopeless = np.array([not any(usable[way].all() for way in ways) for ways in network.patterns], np.bool_)
        leavers = np.flatnonzero(scope.may_leave & ~self._hopeless).tolist()
        self._leave = {turn: self._whole_number(0, 1) for turn in leavers}
        if self._leave:
            spare = scope.most_left_out - int(self._hopeless.sum())
            self._at_most([(leave, 1) for leave in self._leave.values()], spare)
        self.add_peaks()

    def add_peaks(self, values: Floats | None = None) -> bool:
        """Adds for each size the moment with the most aircraft of that size or larger. Whether any was new.

        The turns that the solution `values` leaves out do not count.
        """
        network, known, counted = self.network, len(self.moments), ~self._hopeless
        if values is not None:
            counted[list(self._leave)] = values[len(self.supplies) :][: len(self._leave)].round() == 0
        stays, spans = self._whole_stay[counted], np.unique(network.stays.span)
        for span in spans[:: len(spans) // _MOMENTS_AT_ONCE + 1]:
            self._add_busiest(np.unique(network.start), stays[network.stays.span[stays] >= span])
        return len(self.moments) > known

    def add_crowds(self, plan: Plan) -> bool:
        """Adds a busy moment in the stay of some turns that this plan leaves out. Whether there was any to add."""
        network, known, spans = self.network, len(self.moments), self.network.stays.span
        without_gate = np.array([not plan[position] for position in network.positions], np.bool_)
        left_out = self._whole_stay[without_gate & ~self._hopeless]
        for stay in left_out[:: len(left_out) // _MOMENTS_AT_ONCE + 1]:
            during = (network.start[stay] <= network.start) & (network.start < network.end[stay])
            if fresh := sorted({*network.start[during].tolist()} - self.moments):
                self._add_busiest(np.array(fresh), network.whole[spans[network.whole] >= spans[stay]])
        return len(self.moments) > known

    def _add_busiest(self, moments: Ints, stays: Ints) -> None:
        network = self.network
        come, gone = (np.searchsorted(np.sort(at[stays]), moments, "right") for at in (network.start, network.end))
        if (busiest := int(moments[(come - gone).argmax()])) not in self.moments:
            self.moments.add(busiest)
            self._add_moment(busiest)

    def _add_moment(self, moment: int) -> None:
        crowds = self._crowds(moment)
        takes = np.array([np.frombuffer(gates, bool) for gates, _ in crowds], bool).reshape(-1, self.network.n_gates)
        served: list[Terms] = [[] for _ in crowds]
        for taken, places in self._places(takes, np.array([span for _, span in crowds])).items():
            shares: Terms = []
            for crowd in np.flatnonzero(np.frombuffer(taken, bool)):
                self.idle.append(self.lp.add_variable(f"share_{len(self.idle)}", 0, self.network.n_turns))
                shares.append((self.idle[-1], 1))
                served[crowd].append((self.idle[-1], -1))
            self._at_most(shares + [(place, -1) for place in places], 0)
        for turns, terms in zip(crowds.values(), served, strict=True):
            self._at_most(terms + [(self._leave[turn], -1) for turn in turns if turn in self._leave], -len(turns))

    def _crowds(self, moment: int) -> dict[tuple[bytes, float], list[int]]:
        """The turns on the ground, by the gates that could hold them just then and by their span."""
        network, stays = self.network, self.network.stays
        part = (stays.part_times[:, 1:-1] <= moment).sum(axis=1)
        there = (network.start <= moment) & (moment < network.end) & stays.parts[np.arange(len(part)), part]
        there &= ~self._hopeless[network.turn]
        spans = np.array(sorted({0.0}.union(*self._limits.values())))  # no rule tells apart those in between
        crowds = defaultdict(list)
        for turn in np.unique(network.turn[there]).tolist():
            gates = self._scope.arcs[there & (network.turn == turn)].any(axis=0)
            span = spans[spans <= stays.span[self._whole_stay[turn]]].max()
            crowds[gates.tobytes(), float(span)].append(turn)
        return crowds

    def _places(self, takes: Flags, spans: Floats) -> dict[bytes, list[Any]]:
        """The numbers of places at one moment, by the crowds that they take. `takes` is crowds × gates.

        A gate with neighbours offers one of several places: the larger the aircraft, the more it may block.
        """
        places, offers = defaultdict(list), defaultdict(list)
        for supply, gate in zip(self.supplies, self._leading, strict=True):
            if gate not in self._limits:
                places[takes[:, gate].tobytes()].append(supply.units)
                continue
            limits = sorted(self._limits[gate] | {0.0})
            for least, too_large in zip(limits, [*limits[1:], np.inf], strict=True):
                taken = takes[:, gate] & (spans < too_large)
                if (taken & (spans >= least)).any():
                    offers[gate].append((least, offer := self._whole_number(0, 1)))
                    places[taken.tobytes()].append(offer)
            self._at_most([*((offer, 1) for _, offer in offers[gate]), (supply.units, -1)], 0)
        for rule in self._rules:
            sides = [[(offer, 1.0) for least, offer in offers[gate] if least >= span] for gate, span in rule]
            if all(sides):
                self._at_most(sides[0] + sides[1], 1)
        return places

    def _whole_number(self, least: int, most: int) -> Any:
        self.whole.append(self.lp.add_variable(f"whole_{len(self.whole)}", least, most, pulp.LpInteger))
        return self.whole[-1]

    def _at_most(self, terms: Terms, most: int) -> None:
        self.rows.append(pulp.LpConstraint(pulp.LpAffineExpression(terms), pulp.LpConstraintLE, rhs=most))
