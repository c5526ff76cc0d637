"""The ways that a link can go within a scope. A place is a gate, or several that no link tells apart, or no gate."""

from typing import NamedTuple

import numpy as np

from .arrays import Flags, Ints, Schedule
from .goal import Scope
from .network import Network


class Pairs(NamedTuple):
    link: Ints
    start: Ints
    end: Ints

    @classmethod
    def within(cls, network: Network, scope: Scope) -> "Pairs":
        (starts, ends), links, alone = _places_of_turns(network, scope), network.links, np.bincount(network.places) == 1
        alone[-1] = False  # any number of turns can have no gate
        rows = [np.zeros((3, 0), np.int64)]
        for link, apart in enumerate(network.kept_apart):
            start, end = np.nonzero(starts[links.arriving[link], :, None] & ends[links.departing[link]])
            possible = ~(apart & (start == end) & alone[start])
            rows.append(np.array([np.full(len(start), link), start, end])[:, possible])
        return cls(*np.hstack(rows))

    def used_by(self, network: Network, schedule: Schedule) -> Flags:
        (inward, outward), links = network.places[network.ends(schedule)], network.links
        return (inward[links.arriving[self.link]] == self.start) & (outward[links.departing[self.link]] == self.end)


def count_pairs(network: Network, scope: Scope) -> int:
    """About how many there are, without listing them."""
    starts, ends = _places_of_turns(network, scope).sum(axis=2)
    return int(starts[network.links.arriving] @ ends[network.links.departing])


def _places_of_turns(network: Network, scope: Scope) -> Flags:
    """2 × turns × places: where each can deboard, and board."""
    gates, places = network.by_side(scope.arcs, scope.may_leave) > 0, network.places
    return gates.astype(np.float32) @ (places[:, None] == np.arange(len(places))) > 0
