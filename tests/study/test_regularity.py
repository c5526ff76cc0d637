"""Usual gates and the Regularity allowance."""

import random
from dataclasses import replace

import pytest

from gate_xl.domain.checker import check_plan
from gate_xl.domain.usual import regularity
from gate_xl.report.summary_lines import lines
from gate_xl.study import robust
from gate_xl.study.run import run

from ..support.books import gate_xl, gates_of, optimize, replan, save
from ..support.brute import every_plan, fullest, random_day

GATES = "Gate | Walk\n A | 100\n B | 103\n C | 103"
FLIGHTS = "Flight | Departure flight | Arrival | Departure | Pax\n ZQ100 | ZQ 0101 | 08:00 | 09:00 | 100"
USUAL = {"usual gates": "Flight | Gates\n ZQ101 | C, Gone\n ZQ100 | B"}


def allowing(percent, **others):
    return {"Regularity allowance (%)": percent, **others}


@pytest.mark.parametrize(("percent", "gate"), [(0.0, "A"), (2.0, "A"), (3.0, "C")])
def test_a_turn_gets_the_usual_gate_of_its_departure_if_the_allowance_pays_for_it(percent, gate):
    assert gates_of(optimize(GATES, FLIGHTS, allowing(percent), **USUAL)) == {"ZQ100": gate}


def test_summary_and_the_gap_say_what_it_cost(tmp_path):
    book = save(tmp_path / "day.xlsx", GATES, FLIGHTS, allowing(5, Format=3), **USUAL)
    said = (
        "1 of the 1 turn with a usual gate got it. Without the Regularity allowance it was 0. Paid: walking 3.0% higher"
    )
    assert said in gate_xl("optimize", book).out
    facts = gate_xl("optimize", book, "--json").json
    assert (facts["gap"], facts["usual_gates"]) == (pytest.approx(3 / 103), {"at_usual": 1, "of": 1})


def test_a_replan_spends_nothing_but_breaks_ties():
    assert gates_of(replan(GATES, FLIGHTS, allowing(50.0), **USUAL)) == {"ZQ100": "A"}
    at_a = {"results": "Flight | Gate\n ZQ100 | A", "closures": "Gate | From | To\n A | 07:00 | 10:00"}
    assert gates_of(replan(GATES, FLIGHTS, allowing(0.0), **at_a, **USUAL)) == {"ZQ100": "B"}
    assert gates_of(replan(GATES, FLIGHTS, allowing(50.0), **at_a, **USUAL)) == {"ZQ100": "C"}
    assert (
        gates_of(replan(GATES, FLIGHTS, allowing(50.0), results="Flight | Gate\n ZQ100 | B", **USUAL))["ZQ100"] == "B"
    )


def test_within_a_plan_of_several_days_a_flight_keeps_one_gate():
    flights = [["Flight", "Arrival", "Departure", "Pax"]]
    for day, (first, second) in enumerate([(100, 90), (90, 100), (100, 90)], 1):
        flights += [
            [name, f"2026-06-0{day} 08:00", f"2026-06-0{day} 09:00", pax]
            for name, pax in (("X1", first), ("X2", second))
        ]
    plans = [optimize("Gate | Walk\n A | 100\n B | 110", flights, allowing(percent)) for percent in (0.0, 1.0)]
    assert [report.plan for report in plans] == [((0,), (1,), (1,), (0,), (0,), (1,)), ((0,), (1,)) * 3]
    assert dict(lines(plans[1]))["Usual gates"].startswith("6 of the 6 turns")


def test_a_sheet_of_the_users_with_that_name_is_no_error():
    report = optimize(GATES, FLIGHTS, allowing(5.0), **{"usual gates": "Airline | Pier\n ZQ | A"})
    assert (gates_of(report), "lacks the headers" in str(report.findings)) == ({"ZQ100": "A"}, True)


def with_usual_gates(seed, **settings):
    pick = random.Random(seed)
    day = random_day(seed, "apron" if seed % 2 else True, turns=5, target_gap_percent=0, **settings)
    turns = (replace(turn, usual_gates=frozenset(pick.sample(range(3), pick.randrange(3)))) for turn in day.turns)
    return replace(day, turns=tuple(turns))


@pytest.mark.parametrize("seed", range(20))
def test_it_keeps_the_caps_and_on_a_small_day_finds_the_most_that_brute_force_does(seed, path):
    weights = [(1, 0, 0), (0.2, 0.5, 0.3), (0, 0.5, 0.5)][seed % 3]
    problem = with_usual_gates(seed, weights=weights, regularity_percent=15)
    outcome = run(problem)
    best = outcome.before_allowance or outcome.chosen
    within = [
        plan
        for plan, totals in fullest(every_plan(problem))
        if all(
            total <= least * 1.15 + 1e-6 for total, least, w in zip(totals, best.objectives, weights, strict=True) if w
        )
    ]
    found, most = regularity(problem, outcome.chosen.plan), max(regularity(problem, plan) for plan in within)
    assert outcome.chosen.plan in within
    assert found == most if path == "whole" else regularity(problem, best.plan) <= found <= most


@pytest.mark.parametrize("seed", range(6))
def test_the_robustness_allowance_takes_no_turn_from_its_usual_gate(seed, monkeypatch):
    monkeypatch.setattr(robust, "_PASSES", 60)
    problem = with_usual_gates(seed, weights=(1, 0, 0), regularity_percent=15, allowance_percent=30)
    outcome = run(problem)
    assert regularity(problem, outcome.chosen.plan) >= regularity(problem, outcome.before_robustness.plan)
    assert check_plan(problem, outcome.chosen.plan) == []
