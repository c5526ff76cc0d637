import re
from dataclasses import replace

import pytest

from gate_xl.domain import aircraft
from gate_xl.domain.bottleneck import bottleneck
from gate_xl.domain.checker import Board, check_plan
from gate_xl.domain.metrics import first_come_first_served
from gate_xl.domain.plan import Stay
from gate_xl.domain.reasons import placement_notes
from gate_xl.study.run import run

from ..support.books import optimize, read
from ..support.brute import random_day


def test_a_turn_left_out_is_told_every_obstacle():
    gates = "Gate | Size | Allowed Sector\n Small | S |\n Dom | L | Domestic\n Shut | L |\n Busy | L |\n Next | L |"
    flights = (
        "Flight | Size | Sector | Arrival | Departure | Fixed gate\n A | L | Int | 8:00 | 9:00 |\n B | L | Int | "
        "8:30 | 9:30 | Busy"
    )
    account = optimize(
        gates, flights, closures="Gate | From | To\n Shut | 7:00 | 12:00", neighbours="Gate | Blocks gate\n Busy | Next"
    )
    assert account.turns.note[0] == (
        "No gate. 2 gates that could take it are held: Busy (B is there) and Next (B is next door at Busy). "
        "Only Allowed Sector rules out Dom. Only Closures rules out Shut. Size rules out Small."
    )


def test_the_gate_that_one_change_would_open_comes_first():
    gates = "Gate | Allowed Airline | Allowed Aircraft\n G1 | KL | 738\n G2 | KL | 738\n G3 | KL | 388\n G4 | KL | 388"
    flights = at_eight("Airline | Aircraft | Fixed gate", "EK1 | EK | 388 |", "KL2 | KL | 388 | G3")
    assert optimize(gates, flights).turns.note[0] == (
        "No gate. Only Allowed Airline rules out G4. Allowed Airline rules out G3, which is also held. "
        "Allowed Airline and Allowed Aircraft each rule out G1 and G2."
    )


def test_a_flight_in_the_way_cannot_be_taken_for_a_gate():
    flights = "Flight | Arrival | Departure | Fixed gate\n AA1 | 7:00 | 8:02 | G2\n BB2 | 8:30 | 10:00 | G1"
    flights += "\n CC3 | 8:00 | 9:00 |"
    account = optimize("Gate | Remote\n G1 | no\n G2 | no\n R1 | yes", flights, lanes="Gates | Apart\n G1, G2 | 5")
    assert account.turns.note[2] == (
        "Remote. 2 contact gates that could take it are held: "
        "G2 (AA1 is there) and G1 (BB2 is there; AA1 uses its lane at G2)."
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_note_names_first_a_gate_that_one_change_would_open_if_there_is_one(seed):
    problem = random_day(seed, "apron", turns=14, gates=5)
    problem = replace(problem, settings=replace(problem.settings, tow_over=None))
    plan = first_come_first_served(problem)
    board = Board(problem, plan)
    for position, (turn, note) in enumerate(
        zip(problem.turns, placement_notes(problem, plan, frozenset()), strict=True)
    ):
        changes = {}
        for number, gate in enumerate(problem.gates):
            stay = Stay(turn.arrival, turn.departure, position, number)
            if "Size" not in (rules := list(board.bars(stay))):
                changes[gate.name] = len(rules) + len({other.turn for other in board.rivals(stay)})
        if not plan[position] and min(changes.values(), default=0) == 1:
            assert changes[re.search(r"G\d|Twin", note)[0]] == 1


def test_a_remote_turn_is_told_why_even_if_it_was_a_choice():
    gates = "Gate | Remote | Taxi-in\n Pier | no | 30\n Apron | yes | 5"
    account = optimize(gates, "Flight | Arrival | Departure\n A | 8:00 | 9:00", {"Taxi weight": 1})
    assert account.turns.note[0] == "Remote. Free for it, but not chosen: Pier."


@pytest.mark.parametrize("seed", range(15))
def test_in_an_optimal_plan_no_gate_is_free_for_a_turn_left_out(seed):
    problem = random_day(seed, True, turns=12, weights=(1, 0, 0))
    plan = run(problem).chosen.plan
    for place, note in zip(plan, placement_notes(problem, plan, frozenset()), strict=True):
        assert bool(
            re.match(r"No gate\. (Even if towed|\d+ gates? that could|.* rules? out|No gate is large)", note)
        ) == (not place)
    assert check_plan(problem, first_come_first_served(problem)) == []


def test_the_bottleneck_is_the_group_that_most_outnumbers_its_gates():
    flights = (
        "Flight | Size | Arrival | Departure\n A | L | 15:00 | 16:05\n B | L | 15:10 | 17:00\n C | S | 15:00 | 17:00"
    )
    problem = read("Gate | Size\n G1 | L\n G2 | S\n G3 | S", flights, {"Buffer": 0}).problem
    assert bottleneck(problem) == "15:10 to 16:05: 2 large aircraft, 1 gate that takes them (G1)."


def test_common_types_have_their_code_letters_span():
    spans = {code: known.span for code, known in aircraft.known_types().items()}
    assert [spans[code] for code in ("b738", "738", "73h", "a388", "77w", "a321neo")] == [
        35.8,
        35.8,
        35.8,
        79.8,
        64.8,
        35.8,
    ]
    assert all(8 < span < 80 for span in spans.values())


def at_eight(columns, *rows):
    return "\n".join([f"Arrival | Departure | Flight | {columns}", *(f"8:00 | 9:00 | {row}" for row in rows)])


def test_a_closure_during_a_stay_is_a_shortage():
    account = optimize("Gate\n A\n B", at_eight("Pax", "F | 1"), closures="Gate | From | To\n A, B | 8:15 | 8:45")
    assert account.bottleneck.startswith("08:00 to 09:30: 1 aircraft, 0 gates that take it, with A and B closed.")


def test_overlapping_lists_are_one_shortage():
    gates = "Gate | Allowed Airline\n A | KL\n B | KL, AF\n C | AF\n D | BA\n E | BA"
    account = optimize(gates, at_eight("Airline", "K1 | KL", "K2 | KL", "A1 | AF", "A2 | AF", "B1 | BA"))
    assert "4 aircraft with Airline AF or KL, 3 gates that take them (A, B and C)" in account.bottleneck


def test_a_fixed_gate_can_leave_an_aircraft_none():
    account = optimize("Gate | Size\n Big | E\n Small | C", at_eight("Size | Fixed gate", "C1 | C | Big", "E1 | E |"))
    assert "1 code E aircraft, 0 gates that take it; taken by a turn that cannot move: Big by C1" in account.bottleneck
    assert "E1 has no gate left" in account.bottleneck


def test_without_a_shortage_the_kind_of_rule_is_named():
    account = optimize("Gate\n A\n B", at_eight("Pax", "F | 1", "G | 1"), lanes="Gates | Apart\n A, B | 5")
    assert account.bottleneck.endswith("The cause is the rules between gates: Lanes.")


@pytest.mark.parametrize("seed", range(700, 760))
def test_a_turn_left_out_always_gets_a_shortage_or_a_cause(seed):
    problem = random_day(seed, True, turns=9, weights=(1, 0, 0))
    plan = run(problem).chosen.plan
    shortage = re.search(r": (\d+) .*?, (\d+) gates? that", text := bottleneck(problem, plan))
    excess = int(shortage[1]) - int(shortage[2]) if shortage else 0
    assert excess <= plan.count(())
    assert (excess > 0 or "The cause is" in text) == (() in plan)
