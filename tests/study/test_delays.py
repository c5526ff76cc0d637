import math

import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.plan import unplaced
from gate_xl.report.summary_lines import lines
from gate_xl.study import robust
from gate_xl.study.delays import Delays
from gate_xl.study.run import run

from ..support.books import gates_of, optimize, read
from ..support.brute import random_day

CALM = {"Arrival spread": 0, "Delayed arrivals": 0, "Departure delay": 0, "Buffer": 0}
PAIR = "Flight | Arrival | Departure | Pax\n A | 8:00 | 9:00 | 100\n B | 9:10 | 19:00 | 100"
SHARED = ((0,), (0,))


def conflicts(flights=PAIR, plan=SHARED, **settings):
    return Delays(read("Gate\nG\nH", flights, CALM | settings).problem).conflicts(plan)


def test_no_delays_or_no_shared_gate_means_no_conflicts():
    assert conflicts() == 0
    assert conflicts(plan=((0,), (1,)), **{"Arrival spread": 60}) == 0


def test_a_departure_delay_beats_the_gap_as_often_as_its_distribution_says():
    assert conflicts(**{"Departure delay": 10}) == pytest.approx(math.exp(-1), abs=0.05)


def test_a_late_arrival_carries_into_its_departure_once_the_slack_is_used():
    # A has 20 minutes of slack and 10 of gap, so its delay must exceed B's by 30.
    late = {"Delayed arrivals": 100, "Mean delay": 30}
    assert conflicts(**late) == pytest.approx(math.exp(-1) / 2, abs=0.04)
    assert conflicts(**late, **{"Shortest turn": 60}) == pytest.approx(math.exp(-1 / 3) / 2, abs=0.04)


def test_the_allowance_buys_what_it_can_afford():
    # Parting the pair costs 1% more walking.
    gates, settings = "Gate | Walk\n G | 100\n H | 102", {"Buffer": 10}
    for allowance, apart in ((0, False), (0.9, False), (1.1, True)):
        account = optimize(gates, PAIR, settings | {"Robustness allowance": allowance})
        assert (len(set(gates_of(account).values())) == 2) == apart
    assert (
        "Paid: walking 1.0% higher. Gained: expected conflicts fall from 0.3 to 0.0."
        in dict(lines(account))["Robustness allowance"]
    )
    assert account.status == "feasible"


@pytest.mark.parametrize("seed", range(8))
def test_a_robust_plan_keeps_every_rule_and_the_allowance(seed, monkeypatch):
    monkeypatch.setattr(robust, "_PASSES", 60)
    problem = random_day(seed, True, turns=24, gates=8, weights=(0.5, 0.2, 0.3), allowance_percent=10)
    outcome = run(problem)
    before, after = outcome.before_allowance, outcome.chosen
    assert check_plan(problem, after.plan) == []
    assert unplaced(after.plan) == unplaced(before.plan)
    assert all(new <= old * 1.1 + 1e-6 for new, old in zip(after.objectives, before.objectives, strict=True))
    assert after.conflicts <= before.conflicts


def test_the_tightest_handover_is_marked():
    account = optimize("Gate\nG", f"{PAIR}\n C | 23:00 | 23:50 | 1", {"Buffer": 10})
    assert account.turns.note.tolist() == ["", "Tight handover from A.", ""]
