"""Soft rules, and the piers and terminals that a list of gates may name."""

import pytest

from gate_xl.domain.costs import turn_cost

from ..support.books import errors, read, warned

NEW = {"Format": 3}
GATES = """
    Gate | Pier | Terminal
    A1   | A    | 1
    A2   | A    | 1, 2
    B    | C    | 2
    B1   | B    | 2
"""
FLIGHTS = """
    Flight | Arrival | Departure | Airline | Arrival sector | Departure sector | Arrival zone | Departure zone
    F1     | 08:00   | 09:00     | KL      | D              | I                | x            | y
    F2     | 08:00   | 09:00     | AF      | I              | I                | x            | x
"""
HEADER = "Column | Value | Gates | Penalty | Avoid | And column | And value\n"


def costs(row):
    """Of each turn, at each gate and at none."""
    problem = read(GATES, FLIGHTS, NEW, preferences=HEADER + row).problem
    places = [(0,), (1,), (2,), (3,), ()]
    return [[turn_cost(problem, turn, place).objectives[2] - (not place) for place in places] for turn in problem.turns]


@pytest.mark.parametrize(
    ("row", "first", "second"),
    [
        ("Airline | KL, AF | A | 2", [0, 0, 2, 2, 2], [0, 0, 2, 2, 2]),
        ("Airline | KL | B | 2", [2, 2, 0, 2, 2], [0] * 5),  # the gate of that name
        ("Airline | KL | Pier B, A1 | 2", [0, 2, 2, 0, 2], [0] * 5),
        ("Airline | KL | T2 | 2 | yes", [0, 2, 2, 2, 2], [0] * 5),
        ("Airline | KL, AF | 1 | 2 | | Arrival sector | I", [0] * 5, [0, 0, 2, 2, 2]),
        ("Sector | I | A1 | 2 | | Zone | x", [0] * 5, [0, 2, 2, 2, 2]),  # both must be so on one side
    ],
)
def test_what_a_row_costs(row, first, second):
    assert costs(row) == [first, second]


def test_half_a_second_condition_is_an_error():
    assert set(errors(GATES, FLIGHTS, NEW, preferences=HEADER + "Airline | KL | A | 1 | | Sector")) == {
        "Preferences!G2"
    }
    unknown = errors(GATES, FLIGHTS, NEW, preferences=HEADER + "Airline | KL | Pier Z | 1")
    assert "no gate, pier or terminal “Pier Z”" in unknown["Preferences!C2"]


def test_an_older_workbooks_own_avoid_column_is_left_alone():
    reading = read(GATES, FLIGHTS, preferences=HEADER + "Airline | KL | A1 | 1 | in winter")
    assert [wish.avoid for wish in reading.problem.preferences] == [False]
    assert "not used" in warned(reading)["Preferences!E1"]


def test_every_list_of_gates_may_name_a_pier():
    problem = read(
        GATES,
        FLIGHTS,
        closures="Gate | From | To\n A | 08:00 | 09:00",
        lanes="Gates | Apart\n Terminal 2 | 5",
        neighbours="Gate | Blocks gate\n A1 | A",
    ).problem
    assert [closure.gate for closure in problem.closures] == [0, 1]
    assert problem.lanes[0].gates == {1, 2, 3}
    assert [(rule.gate, rule.blocked_gate) for rule in problem.neighbours] == [(0, 1)]


def test_a_pier_that_is_only_in_a_scenario_has_no_gates_outside_it():
    gates = "Gate | Pier | Only in scenario\n A1 | A |\n N1 | N | New pier"
    assert not read(gates, FLIGHTS, closures="Gate | From | To\n N | 08:00 | 09:00").problem.closures


def test_a_column_whose_values_match_no_flight_is_named():
    reading = read(GATES, FLIGHTS, NEW, preferences=HEADER + "Airline | KLM | A | 1\n Airline | AFR | B | 1")
    assert (
        "No flight has any Airline that this column lists. Flights has AF and KL." in warned(reading)["Preferences!B2"]
    )
    assert not read(GATES, FLIGHTS, NEW, preferences=HEADER + "Airline | BA | A | 1\n Airline | AF | B | 1").warnings
