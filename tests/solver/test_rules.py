"""One tiny day for each rule, with its optimum reasoned out."""

import pytest

from gate_xl.domain.plan import unplaced

from ..support.books import gates_of, optimize

NEAR_FAR = "Gate | Arrival walk (m)\n Near | 100\n Far | 500"
TIMES = "Flight | Arrival | Departure | Arriving pax | Departing pax"
TOWING = {"Tow stays over": 120, "Walking weight": 1}


@pytest.mark.parametrize(("arrival", "gate"), [("09:30", "Near"), ("09:29", "Far")])
def test_exactly_the_buffer_is_enough(arrival, gate):
    # Both want Near. If they cannot share it, the emptier one walks.
    plan = gates_of(optimize(NEAR_FAR, f"{TIMES}\n A | 08:00 | 09:00 | 200 | 0\n B | {arrival} | 10:30 | 100 | 0"))
    assert plan == {"A": "Near", "B": gate}


@pytest.mark.parametrize(
    ("gate", "aircraft", "cost"),
    [
        ("S", "S", 0),
        ("M", "S", 0.2),
        ("L", "S", 0.5),
        ("F", "C", 0.5),
        ("E", "D", 0.2),
        ("wide", "narrow", 0.2),
        (65, "B738", 0.5),
        ("S", "C", 0),
        (36, 35.8, 0),
    ],
)
def test_size_steps_count_on_the_gates_scale(gate, aircraft, cost):
    account = optimize(
        [["Gate", "Size"], ["G", gate]], [["Flight", "Size", "Arrival", "Departure"], ["A", aircraft, "8:00", "9:00"]]
    )
    assert (gates_of(account), account.objectives[2]) == ({"A": "G"}, cost)


def test_a_class_counts_as_its_largest_span_unless_the_type_is_given():
    account = optimize(
        "Gate | Size\n G | C",
        "Flight | Size | Aircraft | Arrival | Departure\n A | S | | 8:00 | 9:00\n B | S | A320 | 12:00 | 13:00",
    )
    assert gates_of(account) == {"A": "", "B": "G"}
    assert "give the aircraft type" in account.turns.note[0]


def test_a_remote_gate_costs_one_whatever_its_size():
    account = optimize(
        "Gate | Size | Remote\n R | L | yes", "Flight | Size | Arrival | Departure\n A | S | 8:00 | 9:00"
    )
    assert account.objectives[2] == 1


def test_placing_turns_comes_before_cost_and_the_emptier_turn_goes():
    # One gate: two short turns beat one long one, however full. Of B and C, B is charged less for going without.
    flights = (
        f"{TIMES}\n Long | 8:00 | 12:00 | 900 | 0\n A | 8:00 | 9:00 | 1 | 0\n B | 10:00 | 11:00 | 10 | 0\n C | 10:00 "
        "| 11:00 | 20 | 0"
    )
    account = optimize("Gate | Arrival walk (m) | Allowed Flight\n G | 100 |\n Shut | 500 | nobody", flights)
    assert gates_of(account) == {"Long": "", "A": "G", "B": "", "C": "G"}
    assert account.objectives[0] == 21 * 100 + 910 * 500
    assert account.exit_code == 3


def test_allowed_works_for_any_column():
    gates = "Gate | Arrival walk (m) | Allowed Handler\n Near | 100 | Swissport, dnata\n Far | 500 |"
    plan = gates_of(
        optimize(
            gates,
            "Flight | Arrival | Departure | Handler\n A | 8:00 | 9:00 | DNATA\n B | 12:00 | 13:00 | Menzies\n C "
            "| 15:00 | 16:00 |",
        )
    )
    assert plan == {"A": "Near", "B": "Far", "C": "Far"}


@pytest.mark.parametrize(("start", "gate"), [("09:00", "Near"), ("08:59", "Far")])
def test_a_closure_needs_no_buffer(start, gate):
    plan = gates_of(
        optimize(NEAR_FAR, f"{TIMES}\n A | 8:00 | 9:00 | 9 | 0", closures=f"Gate | From | To\n Near | {start} | 12:00")
    )
    assert plan == {"A": gate}


@pytest.mark.parametrize(("second", "gate"), [("E", "G3"), ("C", "G2")])
def test_wingtips_clash_only_from_the_sizes_named(second, gate):
    # The fuller A takes G1. B may have G2 next door only if it is smaller than D.
    gates = "Gate | Size | Arrival walk (m)\n G1 | E | 100\n G2 | E | 200\n G3 | E | 900"
    flights = (
        f"Flight | Size | Arrival | Departure | Pax\n A | E | 8:00 | 9:00 | 300\n B | {second} | 9:10 | 10:00 | 100"
    )
    rule = "Gate | From size | Blocks gate | Blocks from size\n G1 | E | G2 | D"
    assert gates_of(optimize(gates, flights, {"Walking weight": 1}, neighbours=rule)) == {"A": "G1", "B": gate}


def test_a_split_stand_takes_one_wide_or_two_narrow():
    gates = "Gate | Size\n 10 | E\n 10L | C\n 10R | C"
    flights = "Flight | Size | Arrival | Departure\n W | E | 8:00 | 9:00\n N1 | C | 8:00 | 9:00\n N2 | C | 8:00 | 9:00"
    plan = gates_of(optimize(gates, flights, neighbours="Gate | Blocks gate\n 10 | 10L, 10R"))
    assert (plan["W"], {plan["N1"], plan["N2"]}) == ("", {"10L", "10R"})


@pytest.mark.parametrize(("penalty", "gate", "cost"), [(0.1, "Small", 0.1), (0.3, "Medium", 0.2)])
def test_a_preference_is_weighed_against_fit(penalty, gate, cost):
    account = optimize(
        "Gate | Size\n Small | S\n Medium | M",
        "Flight | Airline | Size | Arrival | Departure\n A | KL | S | 8:00 | 9:00",
        preferences=f"Column | Value | Gates | Penalty\n Airline | kl | Medium | {penalty}",
    )
    assert (gates_of(account), account.objectives[2]) == ({"A": gate}, cost)


def test_a_fixed_gate_holds_even_if_two_others_lose_theirs():
    flights = (
        "Flight | Arrival | Departure | Fixed gate\n F | 8:00 | 12:00 | G\n A | 8:00 | 9:00 |\n B | 11:00 | 12:00 |"
    )
    assert gates_of(optimize("Gate\nG", flights)) == {"F": "G", "A": "", "B": ""}


def test_a_skipped_row_is_listed_and_counts_for_nothing():
    account = optimize(NEAR_FAR, f"{TIMES} | Skip\n S | never | 9:00 | lots | | yes\n A | 8:00 | 9:00 | 10 | 0 |")
    assert account.turns[["flight", "note"]].to_numpy().tolist() == [["S", "Skipped."], ["A", ""]]
    assert (account.objectives[0], account.exit_code) == (1000, 0)
    assert not [finding for finding in account.findings if finding.sheet == "Flights"]


def test_towing_frees_the_contact_gate():
    # Long boards and deboards at Near and parks at Far for free, so B has Near too. Two tows cost 0.6.
    account = optimize(
        NEAR_FAR,
        f"{TIMES}\n Long | 6:00 | 18:00 | 100 | 0\n B | 10:00 | 11:00 | 100 | 0\n C | 19:00 | 20:00 | 1 | 0",
        TOWING,
    )
    assert gates_of(account)["Long"] == "Near → Far"  # nobody boards, so it need not come back: one tow
    assert account.objectives == (20_100, 0, 0.3)
    gates = "Gate | Walk | Remote\n Near | 100 | no\n Far | 500 | yes"
    account = optimize(gates, f"{TIMES}\n Long | 6:00 | 18:00 | 100 | 100\n B | 10:00 | 11:00 | 100 | 0", TOWING)
    assert gates_of(account) == {"Long": "Near → Far → Near", "B": "Near"}
    assert account.objectives == (30_000, 0, 0.6)
    assert "Towed to Far at 06:45 and to Near at 17:00." in account.turns.note[0]


def test_parking_needs_a_gate_that_fits_and_is_open_but_not_one_that_allows_it():
    gates = "Gate | Size | Allowed Flight\n Pier | E |\n Tiny | A |\n Cargo | E | nobody"
    flights = "Flight | Size | Arrival | Departure\n Long | E | 6:00 | 18:00\n B | E | 10:00 | 11:00"
    assert gates_of(optimize(gates, flights, {"Tow stays over": 120}))["Long"] == "Pier → Cargo → Pier"
    shut = "Gate | From | To\n Cargo | 12:00 | 13:00"
    assert unplaced(optimize(gates, flights, {"Tow stays over": 120}, closures=shut).plan) == 1


def test_a_stay_of_exactly_the_threshold_is_not_towed():
    flights = f"{TIMES}\n Long | 6:00 | 18:00 | 100 | 0\n B | 10:00 | 11:00 | 50 | 0"
    assert gates_of(optimize(NEAR_FAR, flights, {"Tow stays over": 720})) == {"Long": "Near", "B": "Far"}


def test_no_buffer_falls_between_an_aircrafts_own_parts():
    # G closes for ten minutes of the parking, so the aircraft steps aside and is back within the buffer.
    account = optimize(
        "Gate | Allowed Flight\n G |\n P | nobody",
        "Flight | Arrival | Departure\n A | 8:00 | 10:00",
        {"Tow stays over": 60},
        closures="Gate | From | To\n G | 8:46 | 8:56",
        neighbours="Gate | Blocks gate\n G | P",
    )
    assert gates_of(account) == {"A": "G → P → G"}
