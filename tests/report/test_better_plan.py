from dataclasses import replace

import pytest

from gate_xl.domain import costs
from gate_xl.intake.previous_plan import read_earlier
from gate_xl.report.better_plan import why_earlier_is_better

from ..support.books import optimize, replan, source

GATES = "Gate | Walk | Taxi (min)\n Near | 100 | 20\n Far | 900 | 10"
FLIGHTS = "Flight | Arrival | Departure | Pax\n Full | 8:00 | 9:00 | 200\n Thin | 8:30 | 9:30 | 50"
BEST, SWAPPED, ONE_OUT = ((0,), (1,)), ((1,), (0,)), ((0,), ())


def verdict(results, new, settings=None, flights=FLIGHTS):
    """What is said of the gates on Results, if the run had ended with the plan `new`."""
    account = optimize(GATES, flights, settings or {"Walking weight": 1})
    problem = account.problem
    account.plan = account.outcome.chosen.plan = new
    account.outcome.chosen.objectives = costs.objectives(problem, new)
    return why_earlier_is_better(account, read_earlier(source(GATES, flights, results=table(results))))


def table(gates):
    return [["Flight", "Gate"], *zip(("Full", "Thin"), gates, strict=True)]


def test_a_cheaper_plan_is_better():
    assert verdict(("Near", "Far"), SWAPPED) == "it costs 64.86% less for these weights"


def test_fewer_left_out_counts_before_cost():
    assert verdict(("Far", "Near"), ONE_OUT) == "it leaves out 1 turn fewer"
    assert verdict(("Near", None), SWAPPED) == ""


@pytest.mark.parametrize("gates", [("Near", "Far"), ("Far", "Near")], ids=["equal", "worse"])
def test_a_plan_that_is_no_better_may_go(gates):
    assert verdict(gates, BEST) == ""


@pytest.mark.parametrize("gates", [("Near", "Near"), ("Near", "Gone")], ids=["clash", "unknown gate"])
def test_a_plan_that_no_longer_holds_may_go(gates):
    assert verdict(gates, ONE_OUT) == ""


def test_cost_is_judged_by_the_new_runs_weights_and_scale():
    flights = FLIGHTS.replace("8:30 | 9:30", "12:00 | 13:00")
    for_walking, for_taxi = ({"Walking weight": share, "Taxi weight": 1 - share} for share in (0.9, 0.1))
    near, far = ((0,), (0,)), ((1,), (1,))
    assert "costs" in verdict(("Near", "Near"), far, for_walking, flights)
    assert verdict(("Near", "Near"), far, for_taxi, flights) == ""  # unscaled, walking would outweigh taxi time
    assert "costs" in verdict(("Far", "Far"), near, for_taxi, flights)


def test_an_allowance_spent_on_robustness_is_not_held_against_the_new_plan():
    account = optimize(GATES, FLIGHTS, {"Walking weight": 1})
    outcome = account.outcome
    outcome.before_allowance, account.plan = outcome.chosen, SWAPPED
    outcome.chosen = replace(outcome.chosen, plan=SWAPPED, objectives=costs.objectives(account.problem, SWAPPED))
    assert why_earlier_is_better(account, read_earlier(source(GATES, FLIGHTS, results=table(("Near", "Far"))))) == ""


def test_a_re_plan_is_questioned_only_if_it_was_stopped():
    results = table(("Near", "Far"))
    account, earlier = replan(GATES, FLIGHTS, results=results), read_earlier(source(GATES, FLIGHTS, results=results))
    account.plan = ONE_OUT
    assert why_earlier_is_better(account, earlier) == ""
    account.outcome.interrupted = True
    assert why_earlier_is_better(account, earlier) == "it leaves out 1 turn fewer"
