"""Each rule of a real apron, from its cells to the plan."""

import pytest

from ..support.books import edit, errors, gate_xl, gates_of, optimize, read, save, table, warned

TIMES = "Flight | Arrival | Departure"
TOWING = {"Tow stays over": 240}
SECTOR_GATES = "Gate | Allowed Arrival sector | Allowed Departure sector\n INT1 | Intl | Intl\n DOM1 | Dom | Dom"
SECTOR_FLIGHTS = f"{TIMES} | Arrival sector | Departure sector\n ZQ1 | 06:00 | 18:00 | Intl | Dom"


def test_a_tow_may_change_sector_and_the_note_says_when_it_would():
    route = gates_of(optimize(SECTOR_GATES, SECTOR_FLIGHTS, TOWING))["ZQ1"]
    assert route == "INT1 → DOM1"
    note = optimize(SECTOR_GATES, SECTOR_FLIGHTS).turns.note[0]
    assert note.endswith("Towing it would place it: set Tow stays over to less than 720 min.")


def test_the_note_says_when_towing_another_turn_would_place_it():
    gates, flights = (
        "Gate | Allowed Airline\n G |\n R | none",
        f"{TIMES} | Airline | Pax\n Long | 06:00 | 18:00 | X | 200\n Short | 10:00 | 11:00 | X | 1",
    )
    account = optimize(
        gates.replace("Allowed Airline", "Allowed Airline | Walk")
        .replace("G |", "G | | 1")
        .replace("none", "none | 9"),
        flights,
    )
    assert "Towing Long would place it" in account.turns.note[1]
    assert all(gates_of(optimize(gates, flights, TOWING)).values())


def test_a_parking_only_stand_takes_only_parking_and_all_its_rules_bind_that():
    gates = "Gate | Walk | Parking only | Allowed Airline\n G | 100 | |\n P1 | | yes | KL\n P2 | | yes | AF"
    flights = f"{TIMES} | Airline\n Long | 06:00 | 18:00 | AF\n A | 10:00 | 11:00 | KL\n B | 10:00 | 11:00 | KL"
    plan = gates_of(optimize(gates, flights, TOWING))
    assert (plan["Long"], sorted([plan["A"], plan["B"]])) == ("G → P2 → G", ["", "G"])
    assert "Towing is off" in warned(read(gates, flights))["Gates!C1"]


def test_barred_is_the_opposite_of_allowed_and_a_blank_passes_with_a_warning():
    gates = "Gate | Walk | Barred Airline\n Near | 1 | KL, XX\n Far | 9 |"
    flights = f"{TIMES} | Airline\n A | 6:00 | 7:00 | kl\n B | 8:00 | 9:00 | AF\n C | 10:00 | 11:00 |"
    assert gates_of(optimize(gates, flights)) == {"A": "Far", "B": "Near", "C": "Near"}
    found = warned(read(gates, flights))
    assert ("Flights row 4" in found["Gates!C1"], "“XX”" in found["Gates!C2"]) == (True, True)


@pytest.mark.parametrize(
    ("listed", "aircraft", "allowed", "barred"),
    [
        ("738", "B738", True, True),
        ("B738", "73H", True, True),
        ("738", "739", False, False),
        ("777", "B77W", True, True),
        ("B777", "777", True, True),
        ("77W", "777", False, True),
        ("Q99", "q99", True, True),
    ],
)
def test_rules_on_aircraft_know_a_type_by_all_its_names(listed, aircraft, allowed, barred):
    flights = [["Flight", "Arrival", "Departure", "Aircraft"], ["A", "6:00", "7:00", aircraft]]
    for kind, taken in (("Allowed", allowed), ("Barred", not barred)):
        assert bool(gates_of(optimize([["Gate", f"{kind} Aircraft"], ["G", listed]], flights))["A"]) == taken


@pytest.mark.parametrize("rule", ["Allowed Aircraft\n G |\n Small | A320", "Barred Aircraft\n G |\n Small | 777"])
def test_a_rule_on_aircraft_binds_parking_too(rule):
    flights = f"{TIMES} | Aircraft\n Long | 06:00 | 18:00 | B77W\n Short | 10:00 | 11:00 | B77W"
    assert "Small" not in "".join(gates_of(optimize(f"Gate | {rule}", flights, TOWING)).values())


def test_a_grid_of_stands_by_type_imports_as_allowed_aircraft(tmp_path):
    (tmp_path / "gates.csv").write_text("Gate,A320,77W,Q99,Fuel\nP1,1,0,x,1\nP2,0,1,,1\nP3,0,0,,0")
    (tmp_path / "day.csv").write_text("Flight,Aircraft,STA,STD\nZQ1,B77W,06:00,07:00\nZQ2,320,06:00,07:00")
    gate_xl("new", book := tmp_path / "new.xlsx", "--flights", tmp_path / "day.csv", "--gates", tmp_path / "gates.csv")
    assert [row["Allowed Aircraft"] for row in table(book, "Gates")] == ["A320, Q99", "77W", "none"]
    assert gate_xl("optimize", book, "--json").gates == {"ZQ1": "P2", "ZQ2": "P1"}
    assert (
        "import this grid" in warned(read("Gate | A320 | B77W\n P1 | 1 | 0", f"{TIMES}\n A | 6:00 | 7:00"))["Gates!A1"]
    )


def test_the_largest_buffer_that_matches_counts_after_the_turn_that_leaves():
    flights = (
        f"{TIMES} | Aircraft | Airline\n A | 6:00 | 7:00 | 320 | KL\n B | 8:00 | 9:00 | 77W | KL\n"
        f" C | 9:44 | 10:00 | 320 | AF\n D | 12:00 | 13:00 | E90 | XX"
    )
    buffers = "Column | Value | Buffer (min)\n Size | E | 45\n Airline | KL, AF | 10\n Aircraft | 32S | 15"
    day = read("Gate\nG", flights, buffers=buffers).problem
    assert [day.buffer_after(turn) for turn in day.turns] == [15, 45, 15, 30]
    for arrival, left_out in (("9:44", 1), ("9:45", 0)):
        assert (
            list(gates_of(optimize("Gate\nG", flights.replace("9:44", arrival), buffers=buffers)).values()).count("")
            == left_out
        )


@pytest.mark.parametrize(
    ("second", "applies", "gate"),
    [
        ("8:04 | 9:30", "", "G3"),
        ("8:05 | 9:30", "", "G2"),
        ("8:04 | 9:30", "departures", "G2"),
        ("8:20 | 9:04", "departures", "G3"),
        ("9:04 | 9:30", "all", "G3"),
    ],
)
def test_movements_in_one_lane_keep_apart(second, applies, gate):
    gates, lanes = (
        "Gate | Walk\n G1 | 1\n G2 | 2\n G3 | 9",
        f"Gates | Apart (min) | Applies to\n G1, G2 | 5 | {applies}",
    )
    assert gates_of(optimize(gates, f"{TIMES} | Pax\n A | 8:00 | 9:00 | 99\n B | {second} | 1", lanes=lanes)) == {
        "A": "G1",
        "B": gate,
    }


def test_check_names_the_two_movements_of_a_broken_lane(tmp_path):
    flights = f"{TIMES} | Pax\n A | 8:00 | 9:00 | 99\n B | 9:04 | 9:30 | 1"
    book = save(
        tmp_path / "day.xlsx", "Gate | Walk\n G1 | 1\n G2 | 2\n G3 | 9", flights, lanes="Gates | Apart\n G1, G2 | 5"
    )
    gate_xl("optimize", book, "--in-place")
    edit(book, "Results", B3="G2")
    assert (
        "A leaves G1 at 09:00 and B arrives at G2 at 09:04, but movements in their lane must be 5 min apart"
        in gate_xl("check", book).err
    )


def test_the_handler_gets_the_tows_by_time(tmp_path):
    gates = "Gate | Walk | Parking only\n G | 100 |\n P | | yes"
    flights = (
        f"{TIMES} | Registration | Aircraft\n Long | 06:00 | 18:00 | X-AAA | 320\n Short | 10:00 | 11:00 | X-BBB | 320"
    )
    gate_xl("optimize", book := save(tmp_path / "day.xlsx", gates, flights, TOWING), "--in-place")
    rows = [(f"{row['Time']:%H:%M}", *list(row.values())[1:]) for row in table(book, "Tows", 4)]
    assert rows == [
        ("06:45", "Long", None, "X-AAA", "320", "G", "P", "Parking"),
        ("17:00", "Long", None, "X-AAA", "320", "P", "G", "Boarding"),
    ]
    assert len(table(book, "Results")) == 2


def test_a_rule_that_names_something_unknown_gets_its_cell():
    found = errors(
        "Gate | Barred Colour\n G1 | red\n G2 |",
        f"{TIMES} | Airline\n A | 6:00 | 7:00 | KL",
        {"Format": 2},
        lanes="Gates | Apart | Applies to\n G1, G9 | 5 | arrivals",
        buffers="Column | Value | Buffer\n Airlin | KL | 5\n Airline | KL | soon",
    )
    assert set(found) == {"Gates!B1", "Lanes!A2", "Lanes!C2", "Buffers!A2", "Buffers!C3"}
    assert "Did you mean “Airline”" in found["Buffers!A2"]
    unknown = read(
        "Gate\nG", f"{TIMES} | Airline\n A | 6:00 | 7:00 | KL", buffers="Column | Value | Buffer\n Airline | LK | 5"
    )
    assert "No flight has the Airline “LK”" in warned(unknown)["Buffers!B2"]


def test_in_format_1_the_users_own_columns_and_sheets_are_left_alone():
    gates = "Gate | Barred until | Parking only | Parking only: at night\n G | May | ask Bob | yes"
    reading = read(
        gates, f"{TIMES}\n A | 6:00 | 7:00", lanes="Gates | Painted\n G | 2024", buffers="Column | Stock\n A | 3"
    )
    (gate,) = reading.problem.gates
    assert (gate.barred, gate.parking_only, reading.problem.lanes) == ({}, False, ())
    assert {"Gates!B1", "Gates!C1", "Lanes!A1", "Buffers!A1"} <= set(warned(reading))


def test_a_rule_on_size_sees_the_code_letter_of_a_type():
    gates = "Gate | Size | Walk | Barred Size\n Near | E | 100 | C\n Far | E | 900 |"
    flights = (
        "Flight | Size | Aircraft | Arrival | Departure\n Small | | A320 | 08:00 | 09:00\n Big | | B789 | 12:00 | 13:00"
    )
    account = optimize(gates, flights, buffers="Column | Value | Buffer (min)\n Size | F | 60")
    assert gates_of(account) == {"Small": "Far", "Big": "Near"}
    assert [(one.sheet, one.cell) for one in account.findings if "Size" in one.fault] == [("Buffers", "B2")]
