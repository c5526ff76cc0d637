"""Inputs that could give a wrong plan without a word. Each is read right, refused, or warned of."""

from datetime import datetime, timedelta

import pytest

from ..support.books import FLIGHTS, GATES, errors, read, warned

TIMES = "Flight | Arrival | Departure"
NIGHT_STOP = f"{TIMES}\n A | 07:00 | 09:00\n B | 22:00 | 07:00+1"


def stays(flights):
    return [(turn.arrival, turn.departure) for turn in read("Gate\nG", flights).problem.turns]


@pytest.mark.parametrize("times", ["24:30 | 25:30", "00:30+1 | 01:30+1", "24:30 | 01:30"])
def test_past_midnight_counts_once_beside_a_date(times):
    assert stays(f"Flight | Date | STA | STD\n A | 2026-06-01 | {times}") == [(1470, 1530)]


def test_a_later_date_and_a_plus_one_together_are_refused():
    flights = "Flight | Arr date | STA | Dep date | STD\n A | 2026-06-01 | 23:00 | 2026-06-02 | 01:10+1"
    assert "count twice" in errors("Gate\nG", flights)["Flights!E2"]


def test_an_arrival_on_the_day_before_needs_no_advice():
    reading = read("Gate\nG", f"{TIMES}\n A | 22:00-1 | 06:00")
    assert (reading.problem.turns[0].departure, reading.warnings) == (360, [])


@pytest.mark.parametrize("settings", [{}, {"Day start": "06:45"}])
def test_a_night_stop_does_not_pull_this_morning_into_tomorrow(settings):
    reading = read("Gate\nG", NIGHT_STOP, settings | {"Now": "06:30"}, closures="Gate | From | To\n G | 04:00 | 10:00")
    assert (reading.problem.settings.now, reading.problem.closures[0].start) == (390, 240)
    assert "read as 04:00 on day 1" in warned(reading)["Closures!B2"]
    assert read("Gate\nG", NIGHT_STOP, {"Now": "06:30+1"}).problem.settings.now == 1830


def test_closures_with_date_columns_or_for_a_whole_day():
    flights, june = f"{TIMES}\n A | 2026-06-01 8:00 | 2026-06-01 9:00", datetime(2026, 6, 1)

    def period(closures):
        (closure,) = read("Gate\nG", flights, closures=closures).problem.closures
        return closure.start / 60, closure.end / 60

    assert period("Gate | Date | From | To\n G | 2026-06-03 | 8:00 | 12:00") == (56, 60)
    assert period("Gate | Start date | Start time | End date | End time\n G | 31MAY26 | 10:00 | 02JUN26 | 12:00") == (
        -14,
        36,
    )
    assert period([["Gate", "From", "To"], ["G", june, june]]) == (0, 24)


@pytest.mark.parametrize(
    ("tables", "place", "message"),
    [
        (
            {"flights": "Flight | Datum | STA | STD\n A | 1.6.2026 | 8:00 | 9:00", "gates": "Gate\nG"},
            "Flights!B1",
            "Arrival date",
        ),
        ({"gates": "Gate | Limit\n G | C\n H | F"}, "Gates!B1", "meant as Size"),
        ({"gates": "Gate\nG"}, "Gates!A1", "every aircraft fits every gate"),
        ({"gates": "Gate | Type\n G | Contact\n H | remote"}, "Gates!B1", "meant as Remote"),
        ({"gates": "Gate | Walking distance to gate\n G | 100"}, "Gates!B1", "head it Walk"),
        ({"gates": "Gate | Remote\n Terminal 1\n A | no\n B | no\n C | no"}, "Gates!A2", "read as a gate"),
        ({"gates": "Gate | Allowed Flight\n G | F1/F9"}, "Gates!B2", "one value"),
        ({"flights": "Flight | Class | Aircraft | STA | STD\n A | F | B738 | 8:00 | 9:00"}, "Flights!B2", "35.8 m"),
        ({"flights": f"{TIMES}\n A | 2:00 | 3:00 PM", "gates": "Gate\nG"}, "Flights!B2", "no am or pm"),
        ({"maintenance": "Gate | From | To"}, "Maintenance!A1", "Closures"),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_warning(tables, place, message):
    assert message in warned(read(**tables))[place]


def test_what_has_two_readings_is_refused():
    typed = [["Flight", "Arrival", "Departure"], ["A", timedelta(minutes=20), timedelta(days=1.15)]]
    assert "typed with a dot" in warned(read("Gate\nG", typed))["Flights!C2"]
    assert "more than one time" in errors("Gate\nG", [*typed, ["B", 8.05, 9.05]])["Flights!C2"]
    assert "hours or minutes" in errors([["Gate", "Taxi"], ["G", timedelta(hours=1.5)]])["Gates!B2"]
    assert "whole" in errors(settings={"Buffer": 0.25})["Settings!B2"]
    assert "all or none" in errors("Gate | Allowed Flight\n G | -")["Gates!B2"]


def test_rules_in_other_words():
    problem = read(
        "Gate | Max aircraft size | Flights allowed\n G | L | Any\n H | L | F1",
        neighbours="Gate | Size | Blocks gate | Size\n G | 60 | H | 70",
        preferences="Column | Value | Gates | Penalty\n Flight | F1, F2 | G | 1",
    ).problem
    assert [(gate.size.label, gate.allowed) for gate in problem.gates] == [("L", {}), ("L", {"Flight": {"f1"}})]
    assert (problem.neighbours[0].from_span, problem.neighbours[0].blocked_from_span) == (60, 70)
    assert [wish.value for wish in problem.preferences] == ["f1", "f2"]


def test_the_departure_block_may_come_first():
    turn = read("Gate\nG", "Flight | STD | Pax | Flight | STA | Pax\n OUT | 9:00 | 20 | IN | 8:00 | 10").problem.turns[
        0
    ]
    assert (turn.flight, turn.departure_flight, turn.arriving_pax, turn.departing_pax) == ("IN", "OUT", 10, 20)


def test_units_above_the_header_and_in_a_column_of_their_own():
    assert read([[None, "feet"], ["Gate", "Walk"], ["G", 1000]]).problem.gates[0].arrival_walk == 304.8
    settings = "Setting | Value | Unit\n Tow stays over | 3 | h"
    assert read(GATES, FLIGHTS, setting=settings).problem.settings.tow_over == 180


@pytest.mark.parametrize("arrival", [202606010805, "08:05 01.06.2026", "01-JUN-26 08.05.00"])
def test_more_ways_to_write_a_moment(arrival):
    assert stays([["Flight", "STA", "STD"], ["A", arrival, "PT25H30M00S"], ["Total flights: 1"]]) == [(485, 1530)]
