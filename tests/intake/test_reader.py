from dataclasses import replace
from datetime import datetime

import pytest

from gate_xl.intake.reader import read_problem
from gate_xl.parsing.cells import Fault, Grid, Grids, Percent

from ..support.books import FLIGHTS, GATES, errors, read, rows, source, warned

CLEAN = read().problem
BODY = rows(FLIGHTS)[1:]
TIMES = "Flight | Arrival | Departure"


def same_turns(problem):
    return [replace(turn, row=0, departure_flight="") for turn in problem.turns] == [
        replace(t, row=0) for t in CLEAN.turns
    ]


def stays(flights, settings=None):
    return [(turn.arrival, turn.departure) for turn in read("Gate\nG", flights, settings).problem.turns]


@pytest.mark.parametrize(
    "header",
    [
        [["FLT NO.", " size ", "STA", "S.T.D.", "Pax\nin", "pax_out"]],
        [["Flights for Monday"], [], ["Flight", "Size", "On-block (local)", "Off block", "Pax In", "Pax Out"]],
        [["Arrivals"], ["Flight", "Size", "ETA", "ETD", "Passengers", "Passengers"]],
        [["Flight", "Size", "Time", None, "Pax"], [None, None, "Arrival", "Departure", "In", "Out"]],
        [
            ["Flight", "Size", "Arrival", "Departure", "Arriving pax", "Departing pax"],
            [None, None, "(hh:mm)", "(hh:mm)"],
        ],
    ],
)
def test_headers_as_people_write_them(header):
    assert same_turns(read(GATES, header + BODY).problem)


def test_blank_rows_repeated_headers_and_totals_are_not_turns():
    header = rows(FLIGHTS)[0]
    for last in (["Total", None, None, None, 750, 700], [None, None, None, None, 750, 700]):
        reading = read(GATES, [header, *BODY[:2], [], header, *BODY[2:], last])
        assert same_turns(reading.problem)
        assert "total" in reading.warnings[0].message


def test_a_second_flight_column_is_the_departure():
    turn = read("Gate\nG", "Flight | STA | Flight | STD\n KL1 | 8:00 | KL2 | 9:00").problem.turns[0]
    assert (turn.flight, turn.departure_flight) == ("KL1", "KL2")


def test_of_two_possible_columns_the_one_used_is_named():
    reading = read("Gate\nG", "Flight | ETA | STA | STD\n A | 8:20 | 8:00 | 9:00")
    assert reading.problem.turns[0].arrival == 480
    assert "from “STA” in column C, not from “ETA”" in warned(reading)["Flights!C1"]


def test_sheets_are_found_by_synonym_or_by_their_headers():
    grids = Grids([Grid.of("STANDS ", rows(GATES)), Grid.of("Notes", [["hello"]]), Grid.of("Monday", rows(FLIGHTS))])
    reading = read_problem(grids)
    assert reading.problem == CLEAN
    assert "read as the Flights sheet" in warned(reading)["Monday!A1"]


def test_misspellings_get_a_did_you_mean():
    gates = GATES.replace("Arrival walk", "Arival walk").replace("Remote", "Alowed Airline")
    found = warned(read(gates, FLIGHTS, {"Bufer": 10}, closurs="Gate | From | To"))
    assert "Did you mean “Arrival walk (m)”?" in found["Gates!F1"]
    assert "Did you mean “Allowed Airline”?" in found["Gates!C1"]
    assert "Did you mean “Buffer (min)”?" in found["Settings!A2"]
    assert "Did you mean “Closures”?" in found["Closurs!A1"]
    assert "Did you mean “Departure”?" in errors(GATES, FLIGHTS.replace("Departure", "Depature"))["Flights!D1"]


def test_units_are_converted_or_refused():
    gate = read("Gate | Walk (ft) | Taxi-in [s] | Taxi-out in seconds\n G | 1000 | 90 | 30", FLIGHTS).problem.gates[0]
    assert (gate.arrival_walk, gate.departure_walk, gate.taxi_in, gate.taxi_out) == (304.8, 304.8, 1.5, 0.5)
    assert read("Gate | Walk (m) | Taxi | Size\n | m | s | -\n G | 100 | 90 | L").problem.gates[0].taxi_in == 1.5
    assert "unit" in errors("Gate | Walk (m)\n | ft\n G | 100")["Gates!B2"]
    assert "unit" in errors("Gate | Arrival walk (min)\n G | 5")["Gates!B1"]
    settings = read(
        settings={"Buffer (h)": 0.25, "Time limit (min)": 2, "Target gap (%)": Percent(0.01)}
    ).problem.settings
    assert (settings.buffer, settings.time_limit, settings.target_gap_percent) == (15, 120, 1)


def test_every_fault_is_reported_at_once_with_its_cell():
    gates, flights = rows(GATES), rows(FLIGHTS)
    gates[2][0], gates[3][3], gates[1][2] = "g1", None, "maybe"
    flights[1][2], flights[2][1], flights[3][4], flights[4][3] = "25:61", "XXL", Fault("#REF!"), Fault()
    found = errors(gates, flights, {"Buffer": -5, "Weight step": 0.3})
    assert set(found) == {
        "Gates!A3",
        "Gates!D4",
        "Gates!C2",
        "Flights!C2",
        "Flights!B3",
        "Flights!E4",
        "Flights!D5",
        "Settings!B2",
        "Settings!B3",
    }
    assert "no saved value" in found["Flights!D5"]


def test_a_flight_number_may_recur_but_not_with_the_same_arrival():
    assert len(stays(f"{TIMES}\n A | 8:00 | 9:00\n A | 12:00 | 13:00")) == 2
    assert "also in A2" in errors("Gate\nG", f"{TIMES}\n A | 8:00 | 9:00\n a | 0800 | 13:00")["Flights!A3"]


def test_past_midnight_without_dates():
    flights = f"{TIMES}\n Late | 23:00 | 01:10\n Early | 00:30 | 02:00"
    reading = read("Gate\nG", flights)
    assert "next day" in warned(reading)["Flights!C2"]
    assert "B3" in warned(reading)["Flights!B3"]
    assert "C2" in warned(reading)["Flights!B3"]
    assert stays(flights) == [(1380, 1510), (30, 120)]
    assert stays(flights, {"Day start": "05:00"}) == [(1380, 1510), (1470, 1560)]
    assert stays(f"{TIMES}\n A | 00:30+1 | 02:00\n B | 00:30 | 02:00+1", {"Day start": "5:00"}) == [
        (1470, 1560),
        (1470, 1560),
    ]


def test_with_dates_a_backward_turn_is_an_error():
    assert "before the arrival" in errors("Gate\nG", f"{TIMES}\n A | 2026-06-01 23:00 | 2026-06-01 01:10")["Flights!C2"]


def test_dates_in_columns_of_their_own():
    assert stays("Flight | Date | STA | STD\n A | 01JUN26 | 2300 | 110\n B | 02JUN26 | 30 | 200") == [
        (1380, 1510),
        (1470, 1560),
    ]
    assert stays("Flight | Date | STA | Date | STD\n A | 1.6.26 | 23:00 | 3.6.26 | 1:10") == [(1380, 2950)]


def test_day_and_month_are_told_apart_or_refused():
    def first_day(*dates, **settings):
        flights = [
            ["Flight", "Arrival", "Departure"],
            *([f"F{i}", f"{d} 8:00", f"{d} 9:00"] for i, d in enumerate(dates)),
        ]
        return read("Gate\nG", flights, settings).problem.clock.origin

    assert first_day("12/06/2026", "13/06/2026") == first_day("06/12/2026", "06/13/2026") == datetime(2026, 6, 12)
    assert first_day("01/06/2026", "03/06/2026") == datetime(2026, 6, 1)  # the other way is past the 31-day limit
    assert first_day("02/06/2026", "03/06/2026", **{"Date order": "month first"}) == datetime(2026, 2, 6)
    doubtful = f"{TIMES}\n A | 02/06/2026 8:00 | 02/06/2026 9:00\n B | 03/06/2026 8:00 | 03/06/2026 9:00"
    assert "day or the month first" in errors("Gate\nG", doubtful)["Flights!B2"]
    assert "Flights!B3" in errors("Gate\nG", doubtful.replace("02/06", "13/06").replace("03/06", "06/14"))


def test_offsets_give_true_durations_across_a_clock_change():
    problem = read("Gate\nG", f"{TIMES}\n A | 2026-03-29T01:30+01:00 | 2026-03-29T03:15+02:00").problem
    turn = problem.turns[0]
    assert (turn.departure - turn.arrival, problem.clock.time(turn.departure)) == (45, "03:15")
    assert "offset" in errors("Gate\nG", f"{TIMES}\n A | 2026-03-29T01:30Z | 2026-03-29 03:15")["Flights!C2"]


def test_gate_names_match_as_numbers_or_text():
    flights = [
        ["Flight", "Arrival", "Departure", "Fixed gate"],
        ["A", "8:00", "9:00", 101],
        ["B", "8:00", "9:00", 7],
        ["C", "8:00", "9:00", "机位 1"],
    ]
    problem = read([["Gate"], ["101"], ["007"], ["机位1"]], flights).problem
    assert [problem.gates[turn.fixed_gate].name for turn in problem.turns] == ["101", "007", "机位1"]


def test_passenger_counts_that_are_missing():
    flights = rows(FLIGHTS)
    flights[4][4] = None
    reading = read(GATES, flights)
    assert reading.problem.turns[3].arriving_pax == 100  # the other small aircraft's
    assert "mean" in warned(reading)["Flights!E5"]
    reading = read(GATES, [row[:4] for row in flights])
    assert {(turn.arriving_pax, turn.departing_pax) for turn in reading.problem.turns} == {(1, 1)}
    assert "one passenger" in reading.warnings[0].message


def test_an_unknown_type_gets_a_suggestion_never_a_guess():
    flights = "Flight | A/C type | Arrival | Departure\n A | B7388 | 8:00 | 9:00"
    assert "“B738” or “B7878”? Add the type to the Aircraft sheet" in errors(GATES, flights)["Flights!B2"]
    assert read(GATES, flights, aircraft="Aircraft | Size\n b7388 | 40").problem.turns[0].size.span == 40
    assert read("Gate\nG", flights).problem.turns[0].size is None


def test_fixed_gates_that_break_a_rule_name_their_cells():
    flights = (
        "Flight | Size | Arrival | Departure | Fixed gate\n A | S | 8:00 | 9:00 | G2\n B | S | 9:20 | 10:00 | G2\n "
        "C | L | 8:00 | 9:00 | G1\n D | S | 8:00 | 9:00 | G22"
    )
    found = errors(GATES, flights)
    assert "20 min apart" in found["Flights!E3"]
    assert "E2 or E3" in found["Flights!E3"]
    assert "too large" in found["Flights!E4"]
    assert "Did you mean “G2”?" in found["Flights!E5"]


def test_rules_must_refer_to_things_that_exist():
    found = errors(
        "Gate | Allowed Sectr\n G | Dom",
        f"{TIMES} | Sector\n A | 8:00 | 9:00 | Dom",
        closures="Gate | From | To\n H | 8:00 | 9:00\n G | 2026-06-01 8:00 | 9:00",
        neighbours="Gate | Blocks gate\n G | G",
        preferences="Column | Value | Gates | Penalty\n Airline | KL | G | 1",
    )
    assert set(found) == {"Gates!B1", "Closures!A2", "Closures!B3", "Neighbours!B2", "Preferences!A2"}


def test_a_closure_without_a_date_falls_on_the_day_of_the_schedule():
    flights = f"{TIMES}\n A | 2026-06-01 05:00 | 2026-06-01 09:00\n B | 2026-06-01 23:00 | 2026-06-02 02:00"
    closures = read(
        "Gate\nG", flights, closures="Gate | From | To\n G | 1:00 | 3:00\n G | 22:00 | 0:30"
    ).problem.closures
    assert [(closure.start, closure.end) for closure in closures] == [(1500, 1620), (1320, 1470)]


def test_hidden_rows_are_read_with_a_warning_and_merged_cells_fill_down():
    grids = source("Gate | Allowed Flight\n G | F1\n H |")
    grids.grid("Flights").hidden_rows, grids.grid("Gates").merges = {3}, [(2, 2, 3, 2)]
    reading = read_problem(grids)
    assert (len(reading.problem.turns), reading.problem.gates[1].allowed) == (4, {"Flight": {"f1"}})
    assert "hidden" in warned(reading)["Flights!A3"]


def test_the_limits_are_named():
    assert "600 gates" in errors([["Gate"], *([f"G{n}"] for n in range(601))])["Gates!"]
    assert "10,000 turns" in errors(GATES, [rows(FLIGHTS)[0], *[BODY[0]] * 10_001])["Flights!"]
    assert (
        "31 days"
        in errors(
            "Gate\nG", f"{TIMES}\n A | 2026-06-01 8:00 | 2026-06-01 9:00\n B | 2026-06-01 8:00 | 2026-08-01 9:00"
        )["Flights!C3"]
    )
    assert "newer" in errors(settings={"Format": 4})["Settings!B2"]
