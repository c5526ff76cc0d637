"""The method from end to end: counts, the scale, the sweep, the choice and the clusters.

`_Run.outcome` reads from top to bottom. `timetable.py` gives each stage its time, and `solver/planner.py` solves.
"""

import math
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..domain import costs
from ..domain.costs import DECIMALS
from ..domain.plan import Plan
from ..domain.problem import Problem, Triple
from ..domain.usual import has_usual_gates, usual_gates
from ..solver import tuning
from ..solver.arrays import Schedule
from ..solver.goal import Scope
from ..solver.greedy import with_no_aircraft_stuck
from ..solver.levels import with_all_levels
from ..solver.measures import N_OBJECTIVES, PASSENGER_TIES, WALKING, only
from ..solver.model_file import write_model
from ..solver.network import Network
from ..solver.pairs import count_pairs
from ..solver.planner import Planner
from ..solver.search_state import Search
from .clusters import cluster, load_in_background
from .describe import Describer
from .outcome import PROVEN, Basis, Ending, Outcome, Ranges, Solved, normalised
from .regular import more_regular
from .robust import more_robust
from .timetable import Progress, Timetable
from .weights import equal_weights, on_scale, standing_weights, tie_breakers, weight_sets


@dataclass(frozen=True)
class Restart:
    """Where a re-plan starts from."""

    before: Plan
    pins: Plan
    weights: Triple | None = None
    ranges: Ranges = field(default_factory=dict)
    mends: bool = True  # false for a plan that is made afresh, and only borrows the weights and the scale
    edited: frozenset[int] = frozenset()  # the turns whose gates in `before` are hand edits


def run(
    problem: Problem,
    restart: Restart | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    pick: Triple | None = None,
    cores: int | None = None,
) -> Outcome:
    """Setting `stop` ends the search early, with the best plan so far.

    `pick` takes that set of the sweep in place of the recommended one. `cores` is None for all of the machine's.
    """
    settings = problem.settings
    timetable = Timetable(
        settings.time_limit, bool(settings.allowance_percent) or _spends_on_regularity(problem, restart), progress, stop
    )
    timetable.enter("Placing turns", 0.0)
    planner = Planner(_network(problem, restart), settings.target_gap_percent / 100, cores)
    return _outcome(planner, timetable, restart, pick)


def _outcome(planner: Planner, timetable: Timetable, restart: Restart | None, pick: Triple | None) -> Outcome:
    try:
        return _Run(planner, timetable, restart, pick).outcome()
    finally:
        planner.kernels.give_up()


def export_model(problem: Problem, restart: Restart | None, outcome: Outcome, path: Path) -> None:
    """Writes the flow model that the chosen plan answers, as an LP or MPS file."""
    network, chosen = _network(problem, restart), outcome.before_allowance or outcome.chosen
    write_model(network, on_scale(chosen.weights, outcome.ranges), network.totals(network.schedule(chosen.plan)), path)


def pairs_in_model(problem: Problem, restart: Restart | None) -> int:
    """How many variables the transfers would add to the model that `export_model` writes, at most."""
    if not problem.transfers:
        return 0
    network = _network(problem, restart)
    return count_pairs(network, Scope(network.open, ~network.on_the_ground, network.n_turns))


def _network(problem: Problem, restart: Restart | None) -> Network:
    if restart is None:
        return with_all_levels(with_no_aircraft_stuck(problem))
    return with_all_levels(with_no_aircraft_stuck(problem, restart.pins, restart.before), restart.edited)


def _spends_on_regularity(problem: Problem, restart: Restart | None) -> bool:
    mends = restart is not None and restart.mends
    return bool(problem.settings.regularity_percent) and not mends and has_usual_gates(problem)


def _weights(problem: Problem, restart: Restart | None, pick: Triple | None) -> tuple[Triple, Basis]:
    """The weights to solve for. In a study they are those to fall back on, should it be cut."""
    weights, basis = standing_weights(problem, restart.weights if restart else None)
    if restart is None and basis is Basis.EQUAL:
        return (pick, Basis.PICKED) if pick else (weights, Basis.STUDY)
    return weights, basis


class _Run:
    """`sets` are the study's weights, and are emptied if it is cut. `weights` are those to solve for without one."""

    def __init__(self, planner: Planner, timetable: Timetable, restart: Restart | None, pick: Triple | None) -> None:
        self.planner, self.timetable, self.problem = planner, timetable, planner.network.problem
        self.weights, self.basis = _weights(self.problem, restart, pick)
        self.studying = self.basis in (Basis.STUDY, Basis.PICKED)
        self.sets = weight_sets(self.problem.objectives, self.problem.settings.weight_step) if self.studying else []
        self.describer = Describer(planner)
        self.spends_on_regularity = _spends_on_regularity(self.problem, restart)
        self.needs_scale = np.count_nonzero(self.weights) > 1
        inherited = restart.ranges if restart and self.needs_scale else {}
        self.ranges: Ranges = inherited if set(inherited) == set(self.problem.objectives) else {}
        self.alone: dict[int, Search] = {}  # by objective
        self.searches: dict[Triple, Search] = {}  # by weights, on the present scale
        self.ignored_walking: float | None = None

    def outcome(self) -> Outcome:
        planner, timetable = self.planner, self.timetable
        compiling = not planner.kernels.wait(timetable.kernels())
        timetable.seconds_per_plan = self.describer.seconds_for(planner.pool.any_one)
        importing_sklearn = load_in_background() if self.studying else None

        left_out, moves = self._hold_levels()
        if self.studying and self.problem.transfers and WALKING in self.problem.objectives:
            self._ignore_transfers()
        if self.needs_scale and not self.ranges:
            self._find_scale()
        outcome = self._solve()
        while self._lower_scale():  # seldom, and only if the scale was not proven
            outcome = self._solve()

        if self.problem.settings.regularity_percent and has_usual_gates(self.problem):
            self._spend_on_regularity(outcome)
        if self.problem.settings.allowance_percent:
            self._spend_on_robustness(outcome)
        if importing_sklearn:
            importing_sklearn.join()
        if outcome.sweep:
            _cluster(outcome)
        outcome.ignored_walking = self.ignored_walking
        outcome.compiling, outcome.interrupted = compiling, timetable.interrupted
        outcome.least_left_out = round(sum(level.bound for level in left_out))
        totals = planner.network.totals(planner.network.schedule(outcome.chosen.plan))
        proven = [level.goal.weights @ totals <= level.bound for level in (*left_out, *moves)]
        outcome.left_out_proven, outcome.counts_proven = all(proven[: len(left_out)]), all(proven)
        outcome.ending, outcome.seconds = self._ending(outcome), timetable.elapsed
        return outcome

    def _hold_levels(self) -> tuple[list[Search], list[Search]]:
        """The levels of turns left out, then those of moves. Each is held while the next is minimised."""
        network, no_costs = self.planner.network, self.basis is Basis.NONE
        moves = network.levels[len(network.leaving_levels) :]

        def hold(levels: list[int], last: bool) -> list[Search]:
            end = self.timetable.counts(last)
            return [self.planner.hold(level, self.timetable.level(end, level == levels[-1])) for level in levels]

        return hold(network.leaving_levels, no_costs and not moves), hold(moves, no_costs)

    def _ending(self, outcome: Outcome) -> Ending:
        if outcome.interrupted:
            return Ending.INTERRUPTED
        if self.planner.cut_short or outcome.study_cut or outcome.compiling:
            return Ending.TIME_LIMIT
        search = self.searches[outcome.chosen.weights]
        reached = search.gap <= self.planner.target or (search.solved and search.gap <= PROVEN)
        return Ending.TARGET if reached and outcome.counts_proven else Ending.NO_PROGRESS

    def _ignore_transfers(self) -> None:
        """Finds what the recommended plan would walk, had nobody typed in the transfers. It must not walk more now."""
        self.timetable.enter("Planning without the transfers", 0.05)
        problem, planner = self.problem, self.planner
        turns = tuple(replace(turn, arriving_transfers=0.0, departing_transfers=0.0) for turn in problem.turns)
        settings = replace(problem.settings, regularity_percent=0, allowance_percent=0)
        ignoring = replace(problem, turns=turns, transfers=(), settings=settings)
        other = Planner(_network(ignoring, None), planner.target, planner.threads)
        outcome = _outcome(other, self.timetable.aside(), None, None)
        planner.cut_short |= outcome.ending is Ending.TIME_LIMIT
        self.ignored_walking = costs.objectives(problem, outcome.chosen.plan)[WALKING]

    def _recommended(self, sweep: list[Solved]) -> Solved:
        """Many sets give the same plan. The most even weights then name it."""
        most = max(self.ignored_walking or math.inf, min(one.objectives[WALKING] for one in sweep))
        short_enough = (one for one in sweep if one.objectives[WALKING] <= most)
        return min(short_enough, key=lambda one: (one.idle_variance, max(one.weights)))

    def _find_scale(self) -> None:
        """Each objective's least value, and its worst among the plans that minimise one alone."""
        self.timetable.enter("Minimising each objective alone", 0.1)
        planner, objectives = self.planner, self.problem.objectives
        for_least, for_ties = self.timetable.scale()
        self.alone = {objective: planner.search(only(objective), tuning.EXTREME) for objective in objectives}
        planner.find_extremes(self.alone, for_least)
        least = np.array([self.alone[k].cost if k in objectives else 0.0 for k in range(N_OBJECTIVES)])
        for objective, search in self.alone.items():
            planner.break_ties(search, tie_breakers(equal_weights((objective,)), objectives, least), for_ties)
        totals = np.array([search.best.totals for search in self.alone.values()]).round(DECIMALS)
        self.ranges = {k: (float(totals[:, k].min()), float(totals[:, k].max())) for k in objectives}

    def _lower_scale(self) -> bool:
        """If a later plan has undercut an objective's least value, starts the scale there. Returns whether so."""
        least = {k: float(search.best.totals[k].round(DECIMALS)) for k, search in self.alone.items()}
        if all(least[k] >= self.ranges[k][0] for k in least):
            return False
        self.ranges = {k: (min(least[k], self.ranges[k][0]), self.ranges[k][1]) for k in least}
        for weights, search in self.searches.items():
            self.searches[weights] = self.planner.reweigh(search, on_scale(weights, self.ranges))
        return True

    def _search(self, weights: Triple, effort: tuning.Effort) -> Search:
        if weights not in self.searches:
            self.searches[weights] = self.planner.search(on_scale(weights, self.ranges), effort)
        return self.searches[weights]

    def _plans_for(self, sets: int) -> int:
        """How many plans there will be to describe: these, equal weights, and each objective alone."""
        return sets + 1 + len(self.alone)

    def _solve(self) -> Outcome:
        """The study, or the one set of weights; and beside them equal weights and each objective alone."""
        if self.sets and not self._sweep():
            self.sets = []
        outcome = self._choose() if self.sets else Outcome(self._solve_one(), self.basis, study_cut=self.studying)
        outcome.ranges, end = self.ranges, self.timetable.rest(0)
        outcome.alone = {k: self.describer.solved(equal_weights((k,)), one, end) for k, one in self.alone.items()}
        if self.alone:
            equal = equal_weights(self.problem.objectives)
            outcome.equal = self.describer.solved(equal, self.searches[equal], end)
        return outcome

    def _solve_one(self) -> Solved:
        """One set of weights as well as can be; then equal weights to compare with; then its ties."""
        self.timetable.enter("Solving", 0.4)
        planner, objectives, plans = self.planner, self.problem.objectives, self._plans_for(1)
        main = self._search(self.weights, tuning.ONLY)
        planner.aim(main, tuning.ONLY)  # a cut study has begun it already, with less effort
        equal = self._search(equal_weights(objectives), tuning.OTHER) if self.alone else main
        has_ties = any(not self.weights[k] for k in objectives) or main.best.totals[PASSENGER_TIES].any()
        planner.minimise([main], self.timetable.main_plan(plans, last=equal is main and not has_ties))
        if equal is not main:
            planner.minimise([equal], self.timetable.main_plan(plans, last=not has_ties))
        planner.break_ties(main, tie_breakers(self.weights, objectives, main.best.totals), self.timetable.rest(plans))
        planner.favour_passengers(main, self.timetable.rest(plans))
        planner.share_bounds([main, equal])
        self.describer.steady([main], tuning.STEADYING_ONE, self.timetable.rest(plans))
        return self.describer.solved(self.weights, main, self.timetable.rest(0))

    def _sweep(self) -> bool:
        """Solves for every set of weights. Returns whether the time was enough to do that well."""
        planner, timetable = self.planner, self.timetable
        timetable.enter(f"Trying {len(self.sets)} sets of weights", 0.3)
        # The weights to fall back on go first, so that there is one good plan whatever the clock does.
        fallback = self._search(self.weights, tuning.OTHER)
        planner.head_start(fallback, timetable.rest(self._plans_for(1)))
        all_sets = dict.fromkeys([*self.sets, equal_weights(self.problem.objectives)])
        searches = [self._search(weights, tuning.OTHER) for weights in all_sets]
        planner.minimise(searches, timetable.sweep(self._plans_for(len(self.sets))))
        planner.share_bounds(searches)
        fair = all(search.over or search.gap <= tuning.WORST_IN_A_STUDY for search in searches)
        return fair and timetable.can_describe(self.describer.count_new(searches))

    def _choose(self) -> Outcome:
        """Works on whichever plan is chosen. That changes its idle times, so the choice is made anew each round."""
        self.timetable.enter("Comparing plans", 0.8)
        planner, timetable, sets = self.planner, self.timetable, self.sets
        searches, to_describe = [self.searches[weights] for weights in sets], self._plans_for(len(sets))
        untied: set[Search] = set()
        choices: list[Search] = []
        passes = tuning.STEADYING_EACH
        steady_all = not planner.is_large or self.describer.gains_by_steadying(
            searches, passes, timetable.rest(to_describe)
        )
        while True:
            steadied = [search for search in searches if steady_all or search in untied]
            self.describer.steady(steadied, passes, timetable.rest(to_describe))
            sweep = [self.describer.solved(weights, self.searches[weights], timetable.rest(0)) for weights in sets]
            recommended = self._recommended(sweep)
            chosen = sweep[sets.index(self.weights)] if self.basis is Basis.PICKED else recommended
            search = self.searches[chosen.weights]
            to_describe = self._plans_for(1)  # the other sets' figures are known by now
            choices += [search] * (search not in choices)
            planner.aim(search, tuning.CHOSEN if search in choices[: tuning.EARLY_CHOICES] else tuning.CHOSEN_LATE)
            if search.over and search not in untied:
                untied.add(search)
                planner.favour_passengers(search, timetable.rest(to_describe))
                continue
            if search.over or timetable.rest(to_describe).over:
                planner.cut_short |= not search.over
                return Outcome(chosen, self.basis, sweep=sweep, recommended=recommended)
            planner.minimise([search], timetable.rest(to_describe), rounds=1)

    def _spend_on_regularity(self, outcome: Outcome) -> None:
        """A re-plan spends nothing: it only breaks ties, among the turns that it gives a gate."""
        settings, start = self.problem.settings, outcome.chosen
        if self.spends_on_regularity:
            outcome.before_allowance = start
            room = 1 + settings.regularity_percent / 100
            caps = {k: start.objectives[k] * room for k, weight in enumerate(start.weights) if weight}
        elif start.plan != self.planner.network.before:
            caps = {k: start.objectives[k] for k in self.problem.objectives}
        else:
            return
        self.timetable.enter("Keeping flights at their usual gates", 0.8)
        deadline = self.timetable.allowance(last=not settings.allowance_percent)
        weights = on_scale(start.weights, self.ranges) if self.spends_on_regularity else None
        plan = more_regular(self.planner, start.plan, caps, weights, deadline)
        if plan != start.plan:
            outcome.chosen = self._instead(start, self.planner.network.schedule(plan))

    def _spend_on_robustness(self, outcome: Outcome) -> None:
        """Keeps the annealed plan only if the simulation, which the annealing never saw, finds it better."""
        self.timetable.enter("Making the plan more robust", 0.85)
        network, settings = self.planner.network, self.problem.settings
        start = outcome.before_robustness = outcome.chosen
        outcome.before_allowance = outcome.before_allowance or start
        if settings.regularity_percent:
            network = network.with_usual_gates(usual_gates(self.problem, start.plan))
        weighted = [objective for objective, weight in enumerate(start.weights) if weight]
        schedule, hurried = more_robust(
            network,
            network.schedule(start.plan),
            weighted,
            settings.allowance_percent / 100,
            self.timetable.allowance(),
        )
        self.planner.cut_short |= hurried
        if self.describer.figures(schedule).conflicts < start.conflicts:
            outcome.chosen = self._instead(start, schedule)

    def _instead(self, start: Solved, schedule: Schedule) -> Solved:
        """It keeps the bound of `start`, so its gap includes what was paid."""
        figures = self.describer.figures(schedule)
        cost = float(on_scale(start.weights, self.ranges)[:N_OBJECTIVES] @ figures.objectives)
        return replace(start, cost=cost, **figures._asdict())


def _cluster(outcome: Outcome) -> None:
    points = np.array([list(normalised(one.objectives, outcome.ranges).values()) for one in outcome.sweep])
    labels, outcome.silhouettes = cluster(points)
    for one, label in zip(outcome.sweep, labels, strict=True):
        one.cluster = label
