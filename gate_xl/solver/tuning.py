"""The tuned numbers of the solver, with their reasons. None of them can make a plan invalid or a bound false.

Costs are in units: about how much one turn's choice of gate matters to the goal (`Goal.unit`). Work is in steps,
never in seconds. The shares of the time limit are in `study/timetable.py`, and the numbers of the annealing in
`study/robust.py`. Tolerances, and the constants that a kernel reads directly, stay beside the code that uses them.
"""

import math
from typing import NamedTuple

# ---- When to stop


class Cooling(NamedTuple):
    """One round for a goal with links on a large day."""

    steps: int  # of annealing, for each turn that has a choice
    heat: float  # at first, in units
    bound_steps: int = 0
    from_flow: bool = False  # whether it starts from a new plan of the flow model


MELTED, SOFTENED, WARMED = 0.3, 0.08, 0.02  # heats at which a plan is lost, keeps its outline, or hardly changes


class Effort(NamedTuple):
    """How hard a search on a large day tries."""

    leeway: float  # it needs only this many times the Target gap; 0 asks for a proof
    progress: float  # a round is idle unless it narrows the gap by this share
    patience: float  # so many idle rounds in a row end it
    core_arcs: int = 0  # HiGHS gets the core, once, if it has no more arcs than this for each idle round
    nodes: int | None = None  # and may then branch this often; None for no limit
    anneal_above: float = 0.01  # with neighbours or lanes, a gap this wide is annealed
    most_steps: int = 2_000_000  # of one annealing: some seconds
    coolings: tuple[Cooling, ...] = (Cooling(300, WARMED, from_flow=True),)  # with links, in place of `ROUNDS`
    idle_coolings: float = 0  # the last is repeated until so many in a row have gained next to nothing

    def tireless(self) -> "Effort":
        """For a Target gap of 0, when only a proof or the clock ends a search."""
        core_arcs = COUNT.core_arcs if self.leeway <= 1 else TINY_CORE
        return self._replace(patience=math.inf, nodes=None, core_arcs=core_arcs, idle_coolings=math.inf)


# A turn without a gate outweighs any cost.
COUNT = Effort(leeway=0, progress=0.01, patience=12, core_arcs=8_000, most_steps=400_000)
# Each cooling is slower than the last, so that there is a fair plan whenever the clock stops them.
_EVER_SLOWER = (Cooling(800, MELTED, 20, True), Cooling(3_000, MELTED, 50), Cooling(10_000, MELTED, 150))
# The one plan that was asked for.
ONLY = Effort(
    leeway=1,
    progress=0.01,
    patience=15,
    core_arcs=4_000,
    nodes=200,
    coolings=(*_EVER_SLOWER, Cooling(5_000, SOFTENED)),
    idle_coolings=2,
)
# The study may yet choose another.
CHOSEN = Effort(leeway=1, progress=0.3, patience=1, core_arcs=2_500, nodes=20, coolings=(Cooling(3_000, SOFTENED, 60),))
CHOSEN_LATE = CHOSEN._replace(coolings=(Cooling(0, SOFTENED, 60),))
EARLY_CHOICES = 3  # with links, each annealing changes the idle times, and so may change the choice
# Plans that are only there to be compared.
OTHER = Effort(leeway=10, progress=0.15, patience=2, anneal_above=0.05, most_steps=50_000)
EXTREME = OTHER._replace(coolings=_EVER_SLOWER[:2])  # one objective alone
UNTANGLING = Effort(leeway=0, progress=0.01, patience=5, most_steps=200_000)  # finds gates for the kinds of a MIP
PASSENGERS = Effort(leeway=100, progress=0.1, patience=2, anneal_above=math.inf)  # among plans of equal cost

FAR = 0.003  # a gap this wide is mostly one turn at a poor gate, which a luckier attempt can mend
FAR_PATIENCE = 5  # so it gets at least this many idle rounds
TINY_CORE = 300  # a MIP this small cannot keep the other sets of weights waiting
CORE_GROWTH = 3  # idle rounds, after which the core that HiGHS may get grows no more
WORST_IN_A_STUDY = 0.05  # if the clock leaves a wider gap, plans differ more by luck than by their weights
BEFORE_FEWER_TOWS = 0.7  # of the time for a count on a tangled day, before the plans without tows are tried
FINE_GRAIN = 0.05  # of what an objective's least value may be missed by; finer steps than this do not show
HEAD_START = 4  # rounds for the weights that a cut study falls back on
TIE_ROUNDS = 4  # ties only move the objectives that have no weight, so they get no more
PASSENGER_ROUNDS = 6  # for the passengers left out, and again for those bused
FOR_LEFT_OUT = 0.5  # of the time for those ties
TIE_ARCS, TIE_NODES = 4_000, 50  # HiGHS breaks the ties of passengers among so few arcs, with so little branching
REWEIGHED_GAP = 2  # if a new scale widens a gap more than this many times, the old prices are not worth keeping
STEADYING_ONE, STEADYING_EACH = 10, 2  # passes of exchanges that even out idle times: for one plan, and in a study

# ---- HiGHS

WHOLE_MODEL_ARCS = 4_000  # up to here a day is small: its LP is quicker than loading Numba and searching
TANGLED_TOWS = 4  # with towing beside neighbours or lanes, an arc takes HiGHS as long as so many others
EXACT_BELOW = 1e-4  # at the default Target gap or less, a small day is solved to the very optimum,
NODES_FOR_EXACTNESS = 200  # unless that takes more branching than this
TANGLED_ARCS = 8_000  # with neighbours or lanes, HiGHS seldom counts the gates of a larger model within a minute
KIND_ARCS = 15_000  # of the MIP by kinds of gate; with so few different costs, HiGHS needs little branching
FOR_KINDS = 0.4  # of the time left, for that MIP
HIGHS_UNIT = 10  # its tolerances suit costs of about 1 to 100

# ---- Threads

MOST_THREADS = 8  # beyond this they mostly wait for Python's lock
ARCS_IN_MEMORY = 3_000_000  # over all threads, if more than two; an attempt takes about 80 bytes for each
ATTEMPTS_ALONE = 2  # for a lone goal, from WARM_ROUND on. It is fixed, so that plans do not depend on the machine.
WATCH_SECONDS = 0.05  # how often the calling thread looks at the clock and at Ctrl-C

# ---- Goals

SAMPLED_STAYS = 500  # enough to estimate the unit
LEAST_SPREAD = 1e-6  # costs that differ by less from gate to gate are the same but for rounding
LEAST_UNIT = 0.05  # of the cost of leaving a turn out, for days on which all gates cost much the same
LEVEL_PRICE = 20  # in an exchange, a move counts as this many units
LIMIT_PRICE = 4  # units for going one step over a limit; more makes the bound slow to climb
LEAST_OVERSTEP = 1e-3  # that step, in the limit's own units, if its costs have no grain
TIE_WEIGHT = 1e-6  # so slight that breaking a tie never outweighs a real difference
THRIFTS = (8, 1e6)  # in the first plan, what a gate that every turn can use counts for, in spreads of a cost

# ---- Rounds

SHORTLIST = 30  # gates that a stay considers; with a third of that, busy hours run out of choices


class Climb(NamedTuple):
    """How to improve the prices. They move far only at a wide blur, and the narrowest decides the last digits."""

    widest: int  # the blurs, in units, are BLUR_STEP to these powers
    narrowest: int
    steps: int  # at most, for each blur
    flat: float  # a blur is done with when the rows are missed by less than this, as a Euclidean length


class Round(NamedTuple):
    """What one attempt does."""

    climb: Climb | None  # None keeps the prices as they are
    sweeps: int  # of belief propagation, at most. More make a slower push and a better plan.
    heat: float | None = None  # the cost that is a toss-up in it; None to go by the gap
    windows: int = 0  # of some hours each, that `repair` then plans afresh
    shortlist: int = SHORTLIST


# The first rounds are rough and quick, so that a plan is fair whenever the clock stops the search.
# Most goals end at the third. The last is repeated.
ROUNDS = (
    Round(Climb(0, 3, 12, 1.0), 30, heat=0.02),
    Round(Climb(1, 5, 30, 0.5), 80, heat=0.003),
    Round(Climb(3, 5, 30, 1.0), 150, heat=0.0015, shortlist=18),
    Round(Climb(3, 6, 60, 0.5), 300, windows=2),
    Round(Climb(0, 6, 100, 0.5), 400, windows=4),
    Round(None, 600, windows=6),
    Round(Climb(1, 7, 300, 0.1), 1200, windows=8),
    *[Round(None, 1200, windows=8)] * 2,
    Round(Climb(0, 8, 1000, 0.03), 1200, windows=8),
    Round(None, 1200, windows=8),
)
WARM_ROUND = 2  # where a goal begins that has prices from others like it. Only later ones count as idle.
BLENDED_GOALS = 5  # whose prices it starts from

# ---- The Lagrangian bound

BLUR_STEP = 0.25  # finer steps take longer in all, and coarser ones lose the way
FIRST_TOLL = 4.0  # in units, on leaving a turn out. Too high does less harm than too low.
MEMORY = 8  # steps that L-BFGS remembers; twice as many gain no more than they cost

# ---- Belief propagation

# Too cold, and the tolls cannot move far enough; too warm, and costs blur. Days differ, so attempts take turns.
HEAT_PER_GAP = (2.0, 0.5, 6.0, 1.0, 3.0)  # times the gap per turn, in units
HEAT_RANGE = (0.0005, 0.1)  # in units; a heat that goes by the gap is kept within these
FIRST_PUSH = 10.0  # divided by the number of sweeps. The push grows from there by a fixed factor each sweep,
LAST_PUSH = 2.0  # to this, which makes even a day full of ties decide
NOISE = 0.5  # in toss-ups; without it, gates that are alike never settle which takes what
LARGEST_CHANGE = 1000.0  # of an answer in one sweep; it keeps the products along a path in range
TOLL_RATE = 0.6  # how fast an overused conflict row gets dearer; much faster, and the tolls swing

# ---- Annealing, on days with neighbours or lanes

IDLE_BEFORE_ANNEALING = 2  # rounds; by then HiGHS has had the core, if that is small enough
FIRST_ANNEALING = 3  # with towing too, it begins in this round,
LOST = 0.15  # or in the second if the gap is this wide
STEPS_PER_TURN = 1000  # in round FIRST_ANNEALING. They double with each, as one slow cooling beats two quick ones,
MOST_DOUBLINGS = 3  # so many times
GUIDE = Climb(0, 0, 200, 0.1)  # prices at a wide blur value room more, and so put turns back better than the best do
ANNEALING_PER_GAP = (10.0, 4.0, 7.0)  # the first heat, times the gap per turn, in units. Attempts take turns.
HOTTEST_ANNEALING = 2.5  # in units; any hotter, and there are too few steps to cool down
COUNT_HEAT = 0.25  # in turns, for a count
COOLING = 0.12  # the last heat, as a share of the first
IMPATIENCE = 0.01  # of the heat: what a turn's fine grows by each time that a step finds it left out
LOOKS = 10  # at random turns, for one that is left out, before a step starts from any other
OTHERS_TAKEN_OFF = 4  # at most, beyond those in the way; more make a step slower and no better
BLINK = 0.02  # the chance of passing over a free arc, which keeps steps from repeating

# ---- Neighbourhoods

WINDOWS_PER_MISSING, MOST_MISSING = 2, 4  # for each turn that a new plan leaves out beyond the best's, up to so many
WINDOW_REACH = (0.5, 2.5)  # either way from its centre, in mean stays
WINDOW_SWEEPS = 200  # of belief propagation in one window, at most
LEAST_REGRET = 1e-4  # gives every stay some chance of being a centre

# ---- Exchanges

POLISH_PASSES = 3  # over the day; a fourth seldom finds more
NARROWEST_WINDOW, MEAN_WINDOW = 0.2, 1.5  # in mean stays: the least width, and the mean of what is added to it
EXCHANGE_TRIES = 6  # to find an assignment whose pieces share no conflict row

# ---- Transfers

WHOLE_MODEL_PAIRS = 1_000  # with more pairs of gates than this, annealing is quicker than the LP,
CORE_PAIRS = 12_000  # and up to here, HiGHS may well prove afterwards that its plan is the best
TIRELESS_PAIRS = 40_000  # or with a Target gap of 0, in some minutes
LINKED_NODES = 3  # times the effort's: nothing else can close such a gap
EXPORTED_PAIRS = 1_000_000  # more take PuLP gigabytes
BOUND_PRICES = 12_000_000  # links times gates; each takes ten bytes
FROZEN = 0.004  # the last heat, in units
FEWEST_ANNEALED = 150  # turns; a smaller day gets as many steps as one of these, which takes a moment
LEAST_GAIN = 0.001  # of the cost; a cooling that gains less is idle
FEW_PUSHES, MANY_PUSHES = 0.01, 0.04  # of the steps; one takes as long as ten swaps
LINK_STRIDE = 0.2  # of the bound's prices at first, in what a passenger's way differs by
LINK_MOMENTUM = 0.8
LINK_BLUR = 0.3  # at first, in units
LINK_FADING = 15  # steps, after which the stride and the blur are halved
LINK_CLIMB = 6  # steps of the turns' own prices, for each step of the links'
LINK_PROOF = Climb(2, 6, 30, 0.5)
LINK_START = Climb(1, 1, 30, 0.5)
