"""The same data give the same plan, whatever the order of the rows or the number of cores."""

import random
from dataclasses import replace

import pytest

from gate_xl.domain.plan import describe
from gate_xl.solver import compile_kernels, tuning
from gate_xl.study.outcome import Ending
from gate_xl.study.run import run

from ..benchmarks.days import hub_day, with_rules
from ..support.books import read
from ..support.brute import random_day


def shuffled(problem, seed):
    pick = random.Random(seed)

    def mixed(rows):
        return tuple(pick.sample(list(rows), len(rows)))

    order = mixed(range(len(problem.gates)))
    new = {old: position for position, old in enumerate(order)} | {None: None}
    return replace(
        problem,
        gates=tuple(problem.gates[old] for old in order),
        turns=mixed([replace(turn, fixed_gate=new[turn.fixed_gate]) for turn in problem.turns]),
        closures=mixed([replace(shut, gate=new[shut.gate]) for shut in problem.closures]),
        neighbours=mixed([replace(n, gate=new[n.gate], blocked_gate=new[n.blocked_gate]) for n in problem.neighbours]),
        preferences=mixed([replace(wish, gates=frozenset(map(new.get, wish.gates))) for wish in problem.preferences]),
    )


def findings(problem, cores):
    outcome = run(problem, cores=cores)
    assert outcome.ending is not Ending.TIME_LIMIT
    return [
        (
            {turn.flight: describe(problem, place) for turn, place in zip(problem.turns, one.plan, strict=True)},
            (one.weights, one.objectives, one.bound, one.idle_variance, one.conflicts, one.cluster),
        )
        for one in (outcome.chosen, *outcome.sweep, *outcome.alone.values())
    ]


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_day_with_every_rule(seed, large, monkeypatch):
    monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1 if large else 10**6)
    problem = random_day(seed, rules=True, turns=20, gates=5, weight_step=0.25, time_limit=3000)
    assert findings(problem, 1) == findings(shuffled(problem, seed), 3)


@pytest.mark.thorough
def test_a_hub_whose_gaps_stay_open():
    compile_kernels()
    day = with_rules(hub_day(220, 55, seed=5), closures=4, pairs=8, seed=5)
    settings = {"Buffer": 15, "Weight step": 0.2, "Time limit": 3000}
    problem = read(
        day["Gates"], day["Flights"], settings, closures=day["Closures"], neighbours=day["Neighbours"]
    ).problem
    assert findings(problem, 1) == findings(shuffled(problem, 0), 4)
