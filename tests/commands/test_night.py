"""Importing the next day: aircraft wake up where they went to sleep, and flights keep their usual gates."""

import pytest

from ..support.books import edit, table
from ..support.days import Airport, at, movements

FIRST = ["ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ3 A 21:00 320 G-AAAA", "YX5 A 22:00", "ZQ7 A 22:30 320 G-BBBB"]
SECOND = ["ZQ8 D 06:00 320 G-BBBB", "ZQ4 D 06:30 320 G-AAAA", "YX6 D 07:00", "ZQ1 A 08:00", "ZQ2 D 09:00"]
SEASON = movements(*FIRST) + movements(*SECOND, day=2)[len(movements()) :]


def day(number):
    return "--from", f"2026-06-0{number}", "--to", f"2026-06-0{number}"


def standing(airport):
    return {name: row["Standing at"] for name, row in airport.rows().items() if row["Standing at"]}


def by_hand(airport):
    airport.plan()
    for flight, gate in (("ZQ3", "R"), ("YX5", "C"), ("ZQ7", "B")):
        airport.type(flight, "Results", Gate=gate)
    return {"ZQ3": "R", "YX5": "C", "ZQ7": "B"}


def test_from_a_seasons_file(tmp_path):
    airport = Airport(tmp_path, SEASON, *day(1))
    asleep = by_hand(airport)
    assert "3 aircraft are where the old plan has them at midnight" in airport.load(SEASON, *day(2)).out
    assert standing(airport) == asleep
    assert airport.plan().gates.items() >= asleep.items()


def test_from_one_file_a_day_by_registration_or_by_guess(tmp_path):
    airport = Airport(tmp_path, movements(*FIRST), "--timezone=Europe/Berlin")
    asleep = by_hand(airport)
    airport.type("ZQ3", Handler="Swift")
    for _ in range(2):  # the same file again keeps them
        airport.load(movements(*SECOND, day=2))
        links = {name: (row["Departure flight"], row["Linked by"]) for name, row in airport.rows().items()}
        assert links.items() >= {"ZQ3": ("ZQ4", "registration"), "YX5": ("YX6", "guess")}.items()
        assert (standing(airport), airport.rows()["ZQ3"]["Handler"]) == (asleep, "Swift")
    assert airport.plan().gates.items() >= asleep.items()
    airport.load(movements(*SECOND, "ZQ9 A 15:00", "ZQ10 D 16:00", day=2))
    assert standing(airport) == asleep


def test_a_list_of_turns_by_their_day_of_arrival_keeps_the_morning_departure(tmp_path):
    header = "Date,Flight,Aircraft,Arrival,Departure\n"
    airport = Airport(tmp_path, f"{header}2026-06-01,ZQ1,320,08:00,09:00\n2026-06-01,ZQ3,320,21:00,10:30+1")
    airport.plan()
    airport.load(f"{header}2026-06-02,ZQ1,320,08:00,09:00")
    assert (standing(airport), airport.rows()["ZQ3"]["Departure"]) == ({"ZQ3": "A"}, at("10:30", 2))
    assert airport.plan().gates == {"ZQ3": "A", "ZQ1": "B"}


def test_an_aircraft_that_was_towed_wakes_up_where_it_was_parked(tmp_path):
    airport = Airport(tmp_path, SEASON, *day(1), Tow_stays_over=240)
    by_hand(airport)
    airport.type("ZQ3", "Results", Gate="A", Parking_gate="R", Boarding_gate="A")
    airport.load(SEASON, *day(2))
    assert standing(airport)["ZQ3"] == "R"
    (turn,) = (one for one in airport.plan("replan").json["assignments"] if one["flight"] == "ZQ3")
    assert [part["gate"] for part in turn["parts"]] == ["R", "R", "A"]


@pytest.mark.parametrize(
    ("planned", "next_day", "why"),
    [(False, 3, "no plan"), (True, 4, "does not reach their first day"), (True, 1, "begins after these dates do")],
)
def test_with_no_plan_a_gap_or_earlier_dates_nothing_is_held(tmp_path, planned, next_day, why):
    season = movements(
        "ZQ1 A 1/08:00 320 G-AAAA",
        "ZQ2 D 5/09:00 320 G-AAAA",
        *(f"YX{n} {side} {n}/{time}" for n in range(1, 5) for side, time in (("A", "12:00"), ("D", "13:00"))),
    )
    airport = Airport(tmp_path, season, *day(2))
    if planned:
        airport.plan()
    said = airport.load(season, *day(next_day)).out
    assert (standing(airport), "None is held" in said, why in said) == ({}, True, True)


def test_a_now_from_another_day_and_a_day_still_running_are_warned_of(tmp_path):
    airport = Airport(tmp_path, SEASON, *day(1), Now=at("08:30"))
    airport.plan()
    said = airport.load(SEASON, *day(2)).err
    assert ("Now is left over from another day" in said, "still running, with 1 movement to come" in said) == (
        True,
        True,
    )


def test_each_flights_last_gate_becomes_its_usual_one_but_the_planners_rows_stay(tmp_path):
    def usual():
        return {row["Flight"]: row["Gates"] for row in table(airport.book, "Usual gates") if row["Flight"]}

    gates = "Gate,Walk\nA,100\nB,100.5\nC,100.6\nR,900"
    days = ["ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ3 A 12:00", "ZQ4 D 13:00", "ZQ5 A 16:00", "ZQ6 D 17:00"]
    airport = Airport(tmp_path, movements(*days), gates=gates)
    edit(airport.book, "Usual gates", A2="ZQ 06", B2="C")
    airport.plan()
    airport.type("ZQ1", "Results", Gate="B")
    airport.load(movements(*days, day=2))
    assert usual() == {"ZQ 06": "C", "ZQ2": "B", "ZQ4": "A"}
    assert airport.plan().gates == {"ZQ1": "B", "ZQ3": "A", "ZQ5": "C"}
    edit(airport.book, "Usual gates", B4="B, C")
    airport.type("ZQ1", "Results", Gate="R")
    airport.load(movements(*days, day=3))
    assert usual() == {"ZQ 06": "C", "ZQ2": "R", "ZQ4": "B, C"}
    airport.set(Regularity_allowance=0)
    airport.plan()
    airport.load(movements(*days, day=4))
    assert usual()["ZQ2"] == "R"


def test_an_aircraft_that_leaves_before_the_next_file_begins_still_holds_its_gate(tmp_path):
    header = "Flight,Aircraft,Arrival,Departure\n"
    airport = Airport(
        tmp_path, f"{header}ZQ1,320,2026-06-01 08:00,2026-06-01 09:00\nZQ3,320,2026-06-01 22:00,2026-06-02 05:30"
    )
    airport.plan()
    airport.load(f"{header}ZQ1,320,2026-06-02 05:35,2026-06-02 09:00")
    assert airport.plan().gates == {"ZQ3": "A", "ZQ1": "B"}


def test_a_departure_that_was_delayed_into_the_next_day_or_typed_is_kept(tmp_path):
    flights = ["ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ7 A 23:00 320 G-AAAA", "ZQ8 D 23:50 320 G-AAAA"]
    airport = Airport(tmp_path, movements(*flights))
    airport.update("Flight,ETD\nZQ8,07:00")
    airport.type("BIZ1", Arrival=at("20:00"), Departure=at("10:00", 2), Aircraft="320")
    gates = airport.plan().gates
    for _ in range(2):
        airport.load(movements(*flights, day=2))
        overnight = {
            row["Flight"]: (row["Standing at"], row["Departure"])
            for row in table(airport.book, "Flights")
            if row["Standing at"]
        }
        assert overnight == {"ZQ7": (gates["ZQ7"], at("07:00", 2)), "BIZ1": (gates["BIZ1"], at("10:00", 2))}
