"""Turns the relaxation's prices into a schedule, by belief propagation with reinforcement.

Each gate weighs all its paths through the day, the more profitable the likelier, and tells each stay the odds that it
wants it: its offer. Each stay answers with a factor that is small if other gates want it too. Overused conflict rows
raise their tolls. A growing push towards what is already likely makes them all agree on one schedule.

A gate's paths are kept as a Markov chain: at each of its arcs in turn it takes the arc or skips it. An update
multiplies the chances and normalises them again, so the inner loops need neither logarithms nor exponentials.
"""

from typing import NamedTuple

import numpy as np

from .. import tuning
from ..arrays import NOWHERE, Flags, Floats, Ints, Schedule
from ..goal import Goal
from ..greedy import place
from ..network import Network
from .compiler import kernel
from .lagrangian import Priced

_TINY = 1e-90  # no chance falls below this, so that a product of three is still an ordinary float
_DOUBT = 1e-10  # nothing is more certain than 1 less this, so that odds stay finite and sums keep their digits
_SETTLED = 0.1  # a chance this near to 0 or 1 is as good as decided
_MOST_RETREAT = 2.0  # as a logarithm: how much less likely leaving out gets in a sweep in which too many are


class _Chains(NamedTuple):
    """The shortlisted arcs, gate by gate in order of time. After each gate's arcs comes one slot that ends its day."""

    first: Ints  # gate g has the slots from first[g] up to first[g + 1]
    stay: Ints
    following: Ints  # the first slot that can come after this arc
    take: Floats  # the chance that the gate, once it has got to this slot, takes the arc
    skip: Floats
    run_slot: Ints  # the runs of conflict rows that the slots are in
    run_first: Ints
    run_last: Ints


class _Turns(NamedTuple):
    """The ways to serve each turn."""

    first_pattern: Ints  # turn t has the patterns from first_pattern[t] up to first_pattern[t + 1]
    first_stay: Ints  # and likewise, each pattern's entries in `stays`
    stays: Ints
    leaving: Floats  # per turn: the weight of leaving it out
    priority_rank: Ints
    quotas: Ints  # for each priority, the most turns that may be left out


class _Pace(NamedTuple):
    """See `tuning`."""

    sweeps: int
    first_push: float
    growth: float
    largest_change: float
    toll_rate: float


def settle(
    goal: Goal,
    priced: Priced,
    base: Schedule,
    turns: Flags,
    heat: float,
    sweeps: int,
    random: np.random.Generator,
    halt: Flags,
    shortlist: int = tuning.SHORTLIST,
) -> Schedule:
    """A valid schedule that places these turns round `base`. `heat` is the cost, in units, that is a toss-up."""
    network, temperature = goal.network, heat * goal.unit
    free = np.flatnonzero(turns[network.turn])
    extra = priced.reduced.arcs[free]  # what each arc would add to the bound
    if (base != NOWHERE).any():
        extra[network.blocked(free, base)] = np.inf
    gates, rows = _shortlist(extra, shortlist, temperature, random)
    stays = free[rows]
    # The logarithm of each arc's weight. The noise tells twin gates apart.
    field = priced.profit[stays, gates] / temperature + tuning.NOISE * random.random(len(stays))
    chains, slots = _chains(network, stays, gates, field)
    leaving = np.exp(np.clip(-priced.reduced.leaving / temperature, np.log(_TINY), -np.log(_DOUBT)))
    gone = np.bincount(network.priority_rank[network.left_out(base) & ~turns], minlength=len(goal.quotas))
    ways = _turns(network, turns, leaving, goal.quotas - gone)
    first_push = tuning.FIRST_PUSH / sweeps
    growth = (tuning.LAST_PUSH / first_push) ** (1 / sweeps)
    pace = _Pace(sweeps, first_push, growth, tuning.LARGEST_CHANGE, tuning.TOLL_RATE)
    chance = _propagate(chains, ways, network.n_stays, priced.tolls / temperature, pace, halt)[slots]
    return _decide(network, base, turns, stays, gates, chance, -priced.profit)


def _shortlist(extra: Floats, length: int, temperature: float, random: np.random.Generator) -> tuple[Ints, Ints]:
    """The gates and stays of the arcs worth weighing, gate by gate: for each stay, those that add least."""
    shaken = extra.astype(np.float32) / np.float32(temperature) + random.random(extra.shape, np.float32)
    last = min(length, extra.shape[1]) - 1
    cut_off = np.partition(shaken, last, axis=1)[:, last]
    stays, gates = np.nonzero((shaken <= cut_off[:, None]) & np.isfinite(shaken))
    order = np.argsort(gates.astype(np.uint16), kind="stable")  # short integers get a radix sort
    return gates[order], stays[order]


def _chains(network: Network, stays: Ints, gates: Ints, field: Floats) -> tuple[_Chains, Ints]:
    """The chains for arcs whose weights have the logarithms `field`; and the slot of each arc."""
    slots, n_slots = np.arange(len(stays)) + gates, len(stays) + network.n_gates
    keys = gates * (network.n_stays + 1)  # with a stay added, these sort by gate and then by time
    after = network.following[stays]
    stay, following, weight = np.zeros(n_slots, np.uint32), np.zeros(n_slots, np.uint32), np.zeros(n_slots)
    stay[slots], following[slots], weight[slots] = stays, np.searchsorted(keys + stays, keys + after) + gates, field
    every_gate = np.arange(network.n_gates + 1)
    runs, (which, run) = network.conflicts.space_runs, network.conflicts.runs_of(stays, gates)
    chains = _Chains(
        first=np.searchsorted(gates, every_gate) + every_gate,
        stay=stay,
        following=following,
        take=np.zeros(n_slots),
        skip=np.zeros(n_slots),
        run_slot=slots[which].astype(np.uint32),
        run_first=runs.first[run],
        run_last=runs.last[run],
    )
    _start_chains(chains, weight)
    return chains, slots


def _turns(network: Network, turns: Flags, leaving: Floats, quotas: Ints) -> _Turns:
    ways = [network.patterns[turn] for turn in np.flatnonzero(turns).tolist()]
    patterns = [pattern for own in ways for pattern in own]
    stays = np.array([stay for pattern in patterns for stay in pattern], np.int64)
    first_pattern, first_stay = (np.cumsum([0, *map(len, listed)]) for listed in (ways, patterns))
    return _Turns(first_pattern, first_stay, stays, leaving[turns], network.priority_rank[turns], quotas)


def _decide(
    network: Network, base: Schedule, turns: Flags, stays: Ints, gates: Ints, chance: Floats, score: Floats
) -> Schedule:
    """Keeps the likely arcs as far as they make a valid schedule, and places the other turns greedily."""
    likely = np.flatnonzero(chance > (1 + _SETTLED) / 2)  # over a half, so no two of one gate overlap
    likely = likely[np.argsort(chance[likely], kind="stable")]  # a stay's likeliest gate is written last, and wins
    schedule = base.copy()
    schedule[stays[likely]] = gates[likely]
    placed = np.flatnonzero(schedule != base)
    wrong = np.zeros(network.n_turns, bool)  # the turns that are not served once, or are in a conflict
    wrong[network.duty_turn[(schedule != NOWHERE) @ network.duties != 1]] = True
    wrong[network.turn[placed[network.conflicts.clashing(placed, schedule[placed])]]] = True
    schedule[wrong[network.turn]] = NOWHERE
    waiting = network.whole[(wrong & turns)[network.turn[network.whole]]]
    # The highest priority first, and then the longest.
    order = np.lexsort((network.start[waiting] - network.end[waiting], network.priority_rank[network.turn[waiting]]))
    return place(network, schedule, network.turn[waiting[order]], score)


@kernel
def _start_chains(chains: _Chains, field: Floats) -> None:
    """Weighs each choice against the best path from its slot on, which keeps the exponentials in range."""
    best = np.zeros(len(field))
    for gate in range(len(chains.first) - 1):
        for slot in range(chains.first[gate + 1] - 2, chains.first[gate] - 1, -1):
            take, skip = field[slot] + best[chains.following[slot]], best[slot + 1]
            best[slot] = max(take, skip)
            chains.take[slot] = max(np.exp(take - best[slot]), _TINY)
            chains.skip[slot] = max(np.exp(skip - best[slot]), _TINY)


@kernel
def _propagate(chains: _Chains, turns: _Turns, n_stays: int, tolls: Floats, pace: _Pace, halt: Flags) -> Floats:
    """The chance of each slot's arc, once all agree or the sweeps are over."""
    n_slots = len(chains.stay)
    stay, following, take, skip = chains.stay, chains.following, chains.take, chains.skip
    chance = np.zeros(n_slots)  # that the arc is on its gate's path
    offer = np.zeros(n_slots)  # from the gate to the stay
    answer = np.ones(n_slots)  # from the stay to the gate, as far as the chain has taken it in
    push = np.ones(n_slots)  # the factor from reinforcement and tolls that the chain has yet to take in
    onward = np.ones(n_slots)  # by how much this sweep has scaled the paths from this slot on
    reached = np.zeros(n_slots)  # the chance that the gate gets to this slot
    offers = np.zeros(n_stays)  # the sum of a stay's offers
    afresh = np.zeros(n_stays)  # the same, added up anew in each sweep, as taking offers off loses digits
    held = np.zeros(n_stays)  # the sum of its chances
    otherwise = np.ones(n_stays)  # on the same scale: the weight of its turn doing without this stay
    for sweep in range(pace.sweeps):
        reinforcement = pace.first_push * pace.growth**sweep
        largest = pace.largest_change if sweep else 1.0  # at first there are no offers to answer
        undecided = 0
        for gate in range(len(chains.first) - 1):
            first, last = chains.first[gate], chains.first[gate + 1] - 1
            # Backwards: take in the stays' answers, and normalise the chain.
            scale = 1.0
            for back in range(last - first):
                slot = np.uint64(last - 1 - back)
                rivals = max(offers[stay[slot]] - offer[slot], _DOUBT * offer[slot]) + otherwise[stay[slot]]
                change = min(max(1 / (rivals * answer[slot]), 1 / largest), largest)
                answer[slot] *= change
                taken = take[slot] * change * push[slot] * onward[following[slot]]
                skipped = skip[slot] * scale
                scale = onward[slot] = taken + skipped
                share = 1 / scale
                take[slot], skip[slot] = max(taken * share, _TINY), max(skipped * share, _TINY)
                reached[slot] = _TINY
            # Forwards: the chance of each arc. The offer is its odds without the stay's own answer.
            passing, reached[last] = 1.0, 0.0
            for number in range(first, last):
                slot = np.uint64(number)
                here = passing + reached[slot]
                likely = chance[slot] = here * take[slot]
                passing = here * skip[slot]
                reached[following[slot]] += likely
                new = min(likely / (max(1 - likely, _DOUBT) * answer[slot]), 1 / _TINY)
                own = stay[slot]
                offers[own] += new - offer[slot]
                afresh[own] += new
                offer[slot], push[slot] = new, 1 + reinforcement * likely
                undecided += (likely > _SETTLED) & (likely < 1 - _SETTLED)
        for each in range(n_stays):
            offers[each], afresh[each], held[each] = afresh[each] + _TINY, 0.0, 0.0
        if not undecided:  # only then can `held` end the sweeps
            for number in range(n_slots):
                held[stay[number]] += chance[number]
        undecided += _weigh_turns(turns, offers, held, otherwise, reinforcement)
        if len(tolls):
            undecided += _raise_tolls(chains, chance, tolls, push, pace.toll_rate)
        if halt[0] or not undecided:
            break
    return chance


@kernel
def _weigh_turns(turns: _Turns, offers: Floats, held: Floats, otherwise: Floats, reinforcement: float) -> int:
    """Weighs what each stay's turn could do `otherwise`. Counts the turns not served once."""
    # A pattern's weight is the product of its stays' offers. `with_stay` sums the patterns that have each stay.
    with_stay, weights = np.zeros(len(offers)), np.zeros(len(turns.first_stay))
    left_out, unserved = np.zeros(len(turns.quotas)), 0
    for turn in range(len(turns.leaving)):
        first, last = turns.first_pattern[turn], turns.first_pattern[turn + 1]
        total = turns.leaving[turn]
        for pattern in range(first, last):
            weights[pattern] = 1.0
            for entry in range(turns.first_stay[pattern], turns.first_stay[pattern + 1]):
                weights[pattern] *= offers[turns.stays[entry]]
            for entry in range(turns.first_stay[pattern], turns.first_stay[pattern + 1]):
                with_stay[turns.stays[entry]] += weights[pattern]
            total += weights[pattern]
        for entry in range(turns.first_stay[first], turns.first_stay[last]):
            stay = turns.stays[entry]
            unserved += abs(held[stay] - with_stay[stay] / total) > _SETTLED
            if last - first == 1:
                otherwise[stay] = turns.leaving[turn]
            else:
                without = max(total - with_stay[stay], _DOUBT * total)
                instead = min(max(offers[stay] / with_stay[stay] * without, _TINY), 1 / _TINY)
                otherwise[stay] = np.sqrt(otherwise[stay] * instead)  # damped, as all of a turn's stays move at once
        # Leaving out is pushed like an arc, and made less likely for all if too many turns choose it.
        out = turns.leaving[turn] / total
        left_out[turns.priority_rank[turn]] += out
        turns.leaving[turn] *= 1 + reinforcement * out
    retreat = np.zeros(len(left_out))
    for rank in range(len(left_out)):
        too_many = min(max(left_out[rank] - turns.quotas[rank], 0.0), _MOST_RETREAT)
        retreat[rank] = np.exp(-too_many)
        unserved += too_many > _SETTLED
    for turn in range(len(turns.leaving)):
        turns.leaving[turn] = min(max(turns.leaving[turn] * retreat[turns.priority_rank[turn]], _TINY), 1 / _TINY)
    return unserved


@kernel
def _raise_tolls(chains: _Chains, chance: Floats, tolls: Floats, push: Floats, rate: float) -> int:
    """Makes overused conflict rows dearer and the others cheaper, through `push`. Counts the overused."""
    steps, rises = np.zeros(len(tolls) + 1), np.zeros(len(tolls) + 1)
    for run in range(len(chains.run_slot)):
        steps[chains.run_first[run]] += chance[chains.run_slot[run]]
        steps[chains.run_last[run]] -= chance[chains.run_slot[run]]
    load, overused = 0.0, 0
    for row in range(len(tolls)):
        load += steps[row]
        overused += load > 1 + _SETTLED
        rise = max(rate * (load - 1), -tolls[row])
        tolls[row] += rise
        rises[row + 1] = rises[row] + rise
    for run in range(len(chains.run_slot)):
        rise = rises[chains.run_last[run]] - rises[chains.run_first[run]]
        push[chains.run_slot[run]] *= np.exp(-rise) if rise else 1.0
    return overused
