"""Capacity against brute force, which tries every set of gates and every choice of copies."""

import random
import threading
from dataclasses import replace
from itertools import combinations_with_replacement

import pytest

from gate_xl.domain.problem import Closure, Gate, Lane, Neighbours, Problem, Settings, Turn
from gate_xl.domain.sizes import CLASSES
from gate_xl.report.sheets.capacity import report
from gate_xl.solver import tuning
from gate_xl.study.capacity import capacity

from ..support.brute import clash, every_plan, fullest, goes_by_bus, placements, random_day, with_night_stop


def day(seed):
    """Crowded, so that gates must be added."""
    problem = random_day(seed, "terminals" if seed >= 1000 else "apron" if seed % 3 else True, turns=4)
    squeezed = (
        replace(
            turn,
            arrival=turn.arrival // 3,
            departure=turn.departure - turn.arrival + turn.arrival // 3,
            fixed_gate=None,
        )
        for turn in problem.turns
    )
    return replace(problem, turns=tuple(squeezed)) if seed % 2 else problem


def ways(problem, turn, contact):
    def by_bus(place):
        sides = [("Arrival", place[0])] * turn.arrives + [("Departure", place[-1])] * turn.departs
        return turn.fixed_gate is None and any(goes_by_bus(turn, side, problem.gates[gate]) for side, gate in sides)

    return [place for place in placements(problem, turn) if place and not (contact and by_bus(place))]


def all_fit(problem, turns, contact, placed=()):
    return not turns or any(
        all_fit(problem, turns[1:], contact, (*placed, (turns[0], place)))
        for place in ways(problem, turns[0], contact)
        if not any(clash(problem, turns[0], place, *other) for other in placed)
    )


def fewest_copies(problem, contact):
    """Their number, their least total of size ranks, and the turns that no copy takes."""
    models = [gate for gate in problem.gates if not (contact and (gate.remote or gate.parking_only))]
    spans = sorted({gate.size.span for gate in models})
    only_copies = replace(problem, gates=tuple(models), closures=())
    turns = [turn for turn in problem.turns if turn.fixed_gate is not None or ways(only_copies, turn, contact)]
    for number in range(8):
        ranks = [
            sum(spans.index(gate.size.span) for gate in copies)
            for copies in combinations_with_replacement(models, number)
            if all_fit(replace(problem, gates=(*problem.gates, *copies)), turns[::-1], contact)
        ]
        if ranks:
            return number, min(ranks), len(problem.turns) - len(turns), spans
    raise AssertionError("seven copies were not enough")


@pytest.mark.parametrize("seed", [*range(40), *range(1000, 1015)])
def test_every_count_is_that_of_brute_force(seed):
    problem = day(seed)
    found = capacity(problem)
    needed = min(len({gate for place in plan for gate in place}) for plan, _ in fullest(every_plan(problem)))
    assert (len(found.needed.gates), found.needed_is_proven) == (needed, True)
    for added, contact in ((found.to_add, False), (found.contact_to_add, True)):
        *expected, spans = fewest_copies(problem, contact)
        ranks = sum(spans.index(problem.gates[model].size.span) for model in added.gates)
        assert [len(added.gates), ranks, added.plan.count(())] == expected
        assert added.proven


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_model_too_tangled_to_solve_gives_true_bounds(seed, monkeypatch):
    problem = random_day(seed, "apron", turns=14, gates=5)
    exact = capacity(problem)
    monkeypatch.setattr(tuning, "TANGLED_ARCS", -1)
    rough = capacity(problem)
    for name in ("needed", "to_add", "contact_to_add"):
        assert getattr(rough, name).bound <= len(getattr(exact, name).gates) <= len(getattr(rough, name).gates)


@pytest.mark.parametrize("seed", range(200, 206))
def test_a_stopped_run_gives_true_bounds(seed):
    problem, stop = random_day(seed, "apron", turns=14, gates=4), threading.Event()
    exact = capacity(problem)
    stop.set()
    rough = capacity(problem, stop=stop)
    assert rough.interrupted
    assert rough.fit_nowhere == exact.fit_nowhere
    for name in ("to_add", "contact_to_add"):
        assert getattr(rough, name).bound <= len(getattr(exact, name).gates) <= len(getattr(rough, name).gates)


@pytest.mark.parametrize("seed", range(800, 815))
def test_the_gates_needed_include_the_one_where_an_aircraft_stands(seed):
    problem = with_night_stop(day(seed), seed)
    found, plans = capacity(problem), every_plan(problem)
    assert all(
        count.plan[0][:1] == problem.turns[0].begun for count in (found.needed, found.to_add) if problem.turns[0].begun
    )
    if plans:
        assert len(found.needed.gates) == min(len({g for place in plan for g in place}) for plan, _ in fullest(plans))


def with_neighbours(problem, seed):
    pick, spans = random.Random(seed), [0.0, CLASSES["M"].least, CLASSES["L"].least]
    pairs = (pick.sample(range(len(problem.gates)), 2) for _ in problem.gates)
    rules = (Neighbours(one, pick.choice(spans), other, pick.choice(spans)) for one, other in pairs)
    return replace(problem, neighbours=tuple(rules))


@pytest.mark.parametrize("seed", range(300, 340))
def test_what_the_busiest_moments_prove_is_what_brute_force_finds(seed, monkeypatch):
    problem = with_neighbours(day(seed), seed)
    monkeypatch.setattr(tuning, "TANGLED_ARCS", -1)
    found = capacity(problem)
    needed = min(len({gate for place in plan for gate in place}) for plan, _ in fullest(every_plan(problem)))
    assert found.needed.bound <= needed <= len(found.needed.gates)
    for added, contact in ((found.to_add, False), (found.contact_to_add, True)):
        number, _, misfits, _ = fewest_copies(problem, contact)
        assert added.bound <= number <= len(added.gates)
        assert added.plan.count(()) == misfits


@pytest.mark.parametrize("seed", range(400, 416))
def test_the_busiest_moments_respect_an_aircraft_that_stands_at_a_gate(seed, monkeypatch):
    problem = with_night_stop(with_neighbours(random_day(seed, "apron", turns=10, gates=5), seed), seed)
    exact = capacity(problem)
    monkeypatch.setattr(tuning, "TANGLED_ARCS", -1)
    rough = capacity(problem)
    for name in ("needed", "to_add", "contact_to_add"):
        count = getattr(rough, name)
        assert count.bound <= len(getattr(exact, name).gates) <= len(count.gates)
        assert count.plan[0][: len(problem.turns[0].begun)] == problem.turns[0].begun


def split_stands(aircraft):
    """Six stands that each take one wide-body or two narrow-bodies, and three waves of each kind at once."""
    gates = [Gate(f"{n}{side}", CLASSES["C" if side else "E"]) for n in range(6) for side in ("", "L", "R")]
    rules = [Neighbours(3 * n, 0.0, 3 * n + side, 0.0) for n in range(6) for side in (1, 2)]
    turns = [
        Turn(f"F{wave}{n}", 200 * wave + n, 200 * wave + n + 60, CLASSES[size])
        for wave in range(3)
        for n, size in enumerate(aircraft)
    ]
    return Problem(tuple(gates), tuple(turns), Settings(), neighbours=tuple(rules))


@pytest.mark.parametrize(("aircraft", "needed", "to_add"), [("EEECCCCC", 8, 0), ("EEEEECCCCC", 8, 2)])
def test_counts_with_neighbours_are_proven_without_the_whole_model(aircraft, needed, to_add, monkeypatch):
    monkeypatch.setattr(tuning, "TANGLED_ARCS", -1)
    found = capacity(split_stands(aircraft))
    assert (len(found.needed.gates), found.needed_is_proven) == (needed, True)
    assert (len(found.to_add.gates), found.to_add.proven) == (to_add, True)


def test_a_longer_time_limit_is_offered_only_if_time_ran_out(monkeypatch):
    def said(problem, stop=None):
        return dict(report(capacity(problem, stop=stop), []).lines)["Gates to add"]

    # Only the whole model sees that a lane keeps these four apart, and it is not tried.
    monkeypatch.setattr(tuning, "TANGLED_ARCS", -1)
    turns = tuple(Turn(f"F{n}", 0, 60) for n in range(4))
    problem = Problem(tuple(Gate(f"G{n}") for n in range(4)), turns, lanes=(Lane(frozenset(range(4)), 5),))
    assert said(problem).endswith("not fewer than 1. The search came to its end, so more time would not change that.")
    assert "a longer Time limit may" in said(replace(problem, settings=Settings(time_limit=1e-9)))
    (stop := threading.Event()).set()
    assert "ime" not in said(problem, stop)


@pytest.mark.parametrize("seed", [404, 417, 419, 473])
def test_an_aircraft_that_is_stuck_in_a_closure_is_no_reason_to_add_a_gate(seed):
    problem = with_night_stop(with_neighbours(random_day(seed, "apron", turns=7, gates=4), seed), seed)
    found = capacity(replace(problem, closures=(*problem.closures, Closure(problem.turns[0].standing_at, 20, 40))))
    assert [len(count.gates) - count.bound for count in (found.to_add, found.contact_to_add)] == [0, 0]
