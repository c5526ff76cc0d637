"""Turns that are already there or stay, that have no number, or that are cancelled."""

import pytest

from ..support.books import edit, errors, gate_xl, gates_of, optimize, read, replan, save, table, text_on, warned

GATES = "Gate | Walk\n G1 | 100\n G2 | 200\n G3 | 300"
HEAD = "Flight | Departure flight | Arrival | Departure | Arriving pax | Departing pax"
NIGHT_STOPS = f"""{HEAD}
       | D1 |       | 06:30 |     | 100
       | D2 |       | 09:00 |     | 150
    A3 | D3 | 07:00 | 08:00 | 50  | 50
    A4 |    | 18:00 |       | 120 |
    A5 |    | 22:00 |       | 90  |
"""


def holds(reading):
    return {turn.flight: (turn.arrival, turn.departure) for turn in reading.problem.turns}


def test_a_missing_side_holds_the_gate_from_before_the_first_movement_or_until_after_the_last():
    reading = read(GATES, NIGHT_STOPS, {"Day start": "05:00", "Day end": "12:00"})
    assert holds(reading) == {
        "D1": (330, 390),
        "D2": (330, 540),
        "A3": (420, 480),
        "A4": (1080, 1365),
        "A5": (1320, 1365),
    }
    (warning,) = warned(reading).values()
    assert "D1 and D2" in warning
    assert "A4 and A5" in warning


def test_the_hold_is_capped_but_never_shorter_than_boarding_or_deboarding():
    assert holds(read(GATES, NIGHT_STOPS, {"Longest one-sided stay": 100}))["D2"] == (440, 540)
    short = holds(read(GATES, NIGHT_STOPS, {"Longest one-sided stay": 10}))
    assert (short["D2"], short["A4"]) == ((480, 540), (1080, 1125))


@pytest.mark.parametrize("word", ["N/S", "night stop", "RON", "ORIG", "term"])
def test_words_for_a_missing_side(word):
    (turn,) = read(GATES, f"{HEAD}\n A | {word} | 08:00 | {word} | 1 |").problem.turns
    assert (turn.times, turn.departure_flight) == ((480, None), "")


def test_a_lone_date_column_dates_a_first_departure():
    day = read(
        GATES, "Flight | Date | Arrival | Departure\n A | 2026-06-01 | 8:00 | 9:00\n B | 2026-06-02 | | 6:00"
    ).problem
    assert day.turns[1].times == (None, 1800)


def test_a_blank_time_is_an_error_when_both_flights_are_named_or_both_times_are_blank():
    found = errors(GATES, f"{HEAD}\n A | B | 08:00 | | 1 | 1\n C | | | | 1 | 1")
    assert set(found) == {"Flights!D2", "Flights!C3", "Flights!D3"}
    assert "clear Departure flight" in found["Flights!D2"]


def test_the_missing_side_has_no_passengers_costs_or_rules():
    gates = "Gate | Walk | Remote | Allowed Arrival sector\n G1 | 100 | yes | INT"
    account = optimize(gates, "Flight | Arrival | Departure | Pax | Arrival sector\n D1 | | 06:00 | 70 |")
    assert (gates_of(account), account.objectives) == ({"D1": "G1"}, (7000, 0, 1))
    row = account.turns.iloc[0]
    assert (row["arrival_walk"], row["arrival_gate_cost"]) == (0, 0)
    assert row[["arrival", "idle_before"]].isna().all()


def test_the_missing_side_is_never_late():
    flights = f"{HEAD}\n A | | 08:00 | | 1 |\n | D | | 10:00 | | 1"
    settings = {
        "Longest one-sided stay": 60,
        "Buffer": 0,
        "Arrival spread": 0,
        "Delayed arrivals": 0,
        "Departure delay": 30,
    }
    assert optimize("Gate\nG", flights, settings).conflicts == 0
    assert optimize("Gate\nG", flights.replace("A | | 08:00 |", "A | | 08:00 | 09:00"), settings).conflicts > 0.9


def test_a_night_stop_is_towed_once(tmp_path):
    gates = "Gate | Walk | Allowed Airline\n G | 100 |\n R | 900 | none"
    flights = (
        "Flight | Airline | Arrival | Departure\n D1 | X | | 12:00\n T | X | 08:00 | 09:00\n"
        " A | X | 14:00 |\n U | X | 18:00 | 19:00"
    )
    ran = gate_xl(
        "optimize", book := save(tmp_path / "day.xlsx", gates, flights, {"Tow stays over": 120}), "--in-place", "--json"
    )
    first, _, third, _ = ran.json["assignments"]
    assert [(part["part"], part["gate"]) for part in first["parts"]] == [("parking", "R"), ("boarding", "G")]
    assert [(part["part"], part["gate"]) for part in third["parts"]] == [("deboarding", "G"), ("parking", "R")]
    assert (ran.code, ran.json["objectives"]["gate_cost"]) == (0, 0.6)
    edit(book, "Results", B2="G", C2="R", D2=None, D4=None)  # the same tows, as a planner would type them
    assert gate_xl("check", book, "--json").json["assignments"] == ran.json["assignments"]


def test_first_departures_are_told_apart_and_matched_by_their_departures(tmp_path):
    flights = (
        f"{HEAD}\n | D | | 2026-06-01 06:00 | | 10\n | D | | 2026-06-02 05:00 | | 200\n D | | 2026-06-01 06:00 | | 5 |"
    )
    book = save(tmp_path / "day.xlsx", GATES, flights)
    planned = gate_xl("optimize", book, "--in-place", "--json").json["assignments"]
    assert [turn["gate"] for turn in planned] == ["G2", "G1", "G3"]
    assert [(row["Arrival"] is None, row["Departure"] is None) for row in table(book, "Results")] == [
        (True, False),
        (True, False),
        (False, True),
    ]
    edit(book, "Results", B2="G1", B3="G2")
    edit(book, "Flights", D2="2026-06-01 06:20")
    ran = gate_xl("replan", book, "--in-place", "--json")
    assert ([turn["gate"] for turn in ran.json["assignments"]], ran.json["changes"]) == (["G1", "G2", "G3"], 0)
    assert "same departure" in errors(GATES, f"{HEAD}\n | D | | 06:00 | | 1\n | D | | 06:00 | | 1")["Flights!A3"]


def test_an_aircraft_that_is_already_there_stays_in_a_replan():
    flights = "Flight | Arrival | Departure | Pax | Current gate\n D | | 09:00 | 1 | G1\n T | 08:00 | 08:40 | 300 | G1"
    assert gates_of(replan(GATES, flights, {"Now": "07:30"})) == {"D": "G1", "T": "G2"}


def test_a_turn_without_a_number_goes_by_what_it_has(tmp_path):
    flights = """Flight | Departure flight | Registration | Arrival | Departure | Pax
        | D1 | PH-A | 08:00 | 09:00 | 4
        |    | PH-B | 10:00 | 11:00 | 3
        |    |      | 12:00 | 13:00 | 1
        |    |      | 12:00 | 13:30 | 2"""
    reading = read(GATES, flights)
    assert list(holds(reading)) == ["D1", "PH-B", "Unnamed 1", "Unnamed 2"]
    assert "4 turns have no Flight" in warned(reading)["Flights!A2"]
    gate_xl("optimize", book := save(tmp_path / "day.xlsx", GATES, flights), "--in-place")
    assert gate_xl("check", book).code == 0
    edit(book, "Flights", D4="12:10")  # now the other one is first
    assert list(gate_xl("check", book, "--json").gates.values())[2:] == ["G2", "G1"]


def test_cancelled_flights_count_as_skip_and_a_cancelled_side_as_missing():
    flights = """Flight | Departure flight | Arrival | Departure | Status | Departure remark
        A1 | D1 | 08:00 | 09:00 | Cancelled |
        A2 | D2 | 08:00 | 09:00 | On time   | CXL
        A3 | D3 | 23:00 | 06:00 | ARR CNX   |
        A4 | D4 | 10:00 | 11:00 | May be cancelled |
        A5 | D5 | CNX   | 12:00 | |"""
    reading = read(GATES, flights)
    assert {turn.flight: turn.times for turn in reading.problem.turns} == {
        "A2": (480, None),
        "D3": (None, 1800),
        "A4": (600, 660),
        "D5": (None, 720),
    }
    assert [(row.flight, row.cancelled) for row in reading.problem.skipped] == [("A1", True)]
    assert "A1, A2 (departure only), A3 (arrival only) and A5 (arrival only)" in warned(reading)["Flights!A2"]
    assert "the turn was planned" in warned(reading)["Flights!E5"]


def test_a_workbook_of_format_1_is_told_to_move_on(tmp_path):
    for version, told in ((1, True), (2, False)):
        book = save(tmp_path / "day.xlsx", GATES, NIGHT_STOPS, {"Format": version})
        assert gate_xl("optimize", book, "--in-place").code == 0
        assert ("Set Format to 2" in text_on(book, "Problems")) == told


def test_an_unknown_type_gets_one_error():
    flights = "Flight | Aircraft | Arrival | Departure\n" + "".join(
        f"F{n} | Q99 | {n}:00 | {n}:30\n" for n in range(3, 9)
    )
    (message,) = errors("Gate | Size\n G | F", flights).values()
    assert "6 rows have it" in message


@pytest.mark.parametrize(
    ("code", "span"),
    [
        ("B777", 64.8),
        ("747", 64.9),
        ("32X", 35.8),
        ("32S", 35.8),
        ("76F", 51.9),
        ("76V", 50.9),
        ("208", 15.9),
        ("LJ45", 14.6),
    ],
)
def test_family_codes_freighters_and_business_jets_are_known(code, span):
    flights = f"Flight | Aircraft | Arrival | Departure\n F | {code} | 8:00 | 9:00"
    assert read("Gate | Size\n G | F", flights).problem.turns[0].size.span == span
