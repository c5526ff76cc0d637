"""Who goes by bus, and what that costs, from the cells on."""

import pytest

from gate_xl.domain.costs import turn_cost
from gate_xl.domain.sides import bused_sides

from ..support.books import errors, gates_of, optimize, read, warned

NEW = {"Format": 3}
GATES = """
    Gate | Size | Remote | Taxi | Walk | Terminal | Bridge for Sector | Bus to 1 (min) | Bus (min) | Walk to T2 (m)
    A    | C    | no     | 5    | 100  | 1        | D                 | 4              | 9         |
    B    | E    | no     | 6    | 200  | T2       |                   | 11             | 3         |
    S    | C    | no     | 7    | 300  | 1        |                   |                |           | 800
    R    | E    | yes    | 8    | 50   |          |                   | 20             | 30        |
"""
FLIGHTS = """
    Flight | Size | Arrival | Departure | Pax | Arrival sector | Departure sector | Arrival terminal | Dep terminal
    F1     | C    | 08:00   | 09:00     | 10  | D              | I                | 1                | Terminal 2
    F2     | C    | 10:00   |           | 10  | D              |                  |                  |
"""


@pytest.mark.parametrize(
    ("place", "bused", "walk", "taxi", "gate_cost"),
    [
        ((0,), "departure", 100 + 100, 5 + 5 + 9, 0.5),
        ((1,), "arrival", 200 + 200, 6 + 11 + 6, 0.5 + 0.25),
        ((2,), "", 300 + 800, 7 + 7, 0),
        ((3,), "both", 50 + 50, 8 + 20 + 8 + 30, 1),
        ((0, 3, 1), "", 100 + 200, 5 + 6, 0.25 + 2 * 0.3),
        ((), "", 300 + 800, 8 + 20 + 8 + 30, 1),
    ],
)
def test_each_side_is_judged_alone(place, bused, walk, taxi, gate_cost):
    problem = read(GATES, FLIGHTS, NEW).problem
    assert bused_sides(problem, problem.turns[0], place) == bused
    assert turn_cost(problem, problem.turns[0], place).objectives == pytest.approx((10 * walk, 10 * taxi, gate_cost))


def test_a_side_without_a_terminal_may_use_any_bridge():
    problem = read(GATES, FLIGHTS, NEW).problem
    assert [bused_sides(problem, problem.turns[1], (gate,)) for gate in range(4)] == ["", "", "", "arrival"]


TWO = "Gate | Terminal | Walk\n A | 1 | 100\n B | 2 | 200"
ONE = "Flight | Arrival | Departure | Pax | Terminal\n F1 | 08:00 | 09:00 | 10 | {}"


def test_in_an_older_workbook_terminal_buses_nobody_and_says_so():
    assert gates_of(optimize(TWO, ONE.format(2), NEW | {"Gate cost weight": 1})) == {"F1": "B"}
    older = optimize(TWO, ONE.format(2), {"Format": 2})
    assert gates_of(older) == {"F1": "A"}
    assert "set Format to 3" in warned(read(TWO, ONE.format(2), {"Format": 2}))["Gates!B1"]
    assert not read(TWO, ONE.format(2), NEW).problem.gates[0].bridge_for


def test_a_terminal_that_nothing_serves_gets_its_cell_and_a_remedy():
    message = errors(TWO, ONE.format(3), NEW)["Flights!E2"]
    assert "No gate or bus serves the terminal “3”" in message
    assert "Bus to 3 (min)" in message
    with_a_bus = "Gate | Terminal | Bus to 3 (min)\n A | 1 | 12\n B | 2 | 7"
    assert gates_of(optimize(with_a_bus, ONE.format(3), NEW)) == {"F1": "B"}


def test_bad_cells_are_named():
    assert "more than one terminal" in errors(TWO, ONE.format("1, 2"), NEW)["Flights!E2"]
    assert set(errors("Gate | Bus to 1 (min)\n A | soon", ONE.format(1), NEW)) == {"Gates!B2"}
    assert set(errors("Gate | Bus to 1 | Bus to T1\n A | 1 | 2", ONE.format(1), NEW)) == {"Gates!C1"}
    assert set(errors("Gate | Bridge for Colour\n A | red", ONE.format(1), NEW)) == {"Gates!B1"}


@pytest.mark.parametrize(
    ("header", "cell", "settings"),
    [
        ("Bus", "yes", NEW),
        ("Bus", 1, NEW),
        ("Bus distance", 90, NEW),
        ("Bus to 1", "line 5", {}),
        ("Bridge for hire", "yes", {}),
    ],
)
def test_a_users_own_column_only_warns(header, cell, settings):
    reading = read(f"Gate | Remote | {header}\n A | yes | {cell}", ONE.format(1), settings)
    assert not reading.problem.has_terminals
    assert "not used" in warned(reading)["Gates!C1"]


def test_a_column_on_both_sheets_that_is_no_rule_is_named():
    flights = "Flight | Arrival | Departure | Handler\n F1 | 08:00 | 09:00 | Ace\n F2 | 10:00 | 11:00 | Best"
    assert "head it Allowed Handler" in warned(read("Gate | Handlers\n A | Ace", flights))["Gates!B1"]
    assert "head it Allowed Handler" in warned(read("Gate | Served by\n A | Ace, Best", flights))["Gates!B1"]
    assert not read("Gate | Handler | Allowed Handler\n A | Ace | Ace, Best", flights).warnings
    assert not read("Gate | Owner\n A | City", flights).warnings


def test_a_terminal_is_spelt_in_any_way_in_rules_too():
    gates = "Gate | Allowed Terminal\n A | T2\n B | Terminal 1"
    assert gates_of(optimize(gates, ONE.format(1), NEW)) == {"F1": "B"}


@pytest.mark.parametrize(("on_gates", "on_flights"), [("Terminals", "Term"), ("Terminal(s)", "Arr Term")])
def test_other_headers_for_a_terminal(on_gates, on_flights):
    problem = read(TWO.replace("Terminal", on_gates), ONE.format(2).replace("Terminal", on_flights), NEW).problem
    assert bused_sides(problem, problem.turns[0], (0,)) in ("arrival", "both")


@pytest.mark.parametrize("header", ["Bus T2 (min)", "Bus time 2", "bus_to_terminal_2"])
def test_other_headers_for_a_ride(header):
    assert read(f"Gate | Remote | {header}\n R | yes | 9", ONE.format(2), NEW).problem.gates[0].rides == {"2": 9}


@pytest.mark.parametrize(
    ("gates", "terminal", "cell", "message"),
    [
        ("Gate | Terminal\n A | 1+2\n B | 1", 1, "Gates!B2", "was read as one terminal"),
        ("Gate | Terminal | Bus (min)\n A | 2 | 5", "Terminal Two", "Flights!E2", "No bridge joins the terminal"),
        ("Gate | Terminal | Bus to 3 (min)\n A | 1 | 5", 1, "Gates!C1", "no flight has that terminal"),
        ("Gate | Bridge for Terminal\n A | North", 1, "Gates!B2", "No flight has any Terminal"),
        ("Gate | Terminal | Not in scenario\n A | 1 |\n B | 2 | Base", 2, "Flights!E2", "passengers go by bus"),
    ],
)
def test_what_would_put_passengers_on_a_bus_by_a_slip_is_named(gates, terminal, cell, message):
    assert message in warned(read(gates, ONE.format(terminal), NEW))[cell]


def test_piers_are_not_taken_for_sizes():
    assert "Gates!B1" not in warned(read("Gate | Pier\n A1 | A\n B1 | B", ONE.format(""), NEW))
