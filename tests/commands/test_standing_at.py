"""An aircraft that stayed the night is where it is, for every command."""

import pytest

from gate_xl.addin.functions import gate_check, gate_plan
from gate_xl.commands.capacity import CAPACITY
from gate_xl.commands.command import Options
from gate_xl.commands.compare import COMPARE

from ..support.books import edit, errors, gate_xl, gates_of, optimize, read, replan, rows, save, source, table, warned

GATES = "Gate | Walk | Parking only\n A | 100 | no\n B | 900 | no"
WITH_PARKING = "Gate | Walk | Parking only\n A | 100 | no\n P | | yes"
HEADER = "Flight | Arrival | Departure | Pax | Standing at"
NIGHT = f"{HEADER}\n N1 | 2026-06-01 22:00 | 2026-06-02 18:00 | 100 | {{}}"
NOON = "\n D1 | 2026-06-02 12:00 | 2026-06-02 13:00 | 10 |"
TOWING = {"Tow stays over": 240.0}


def test_it_keeps_its_gate_and_last_nights_passengers_count_for_nothing():
    report = optimize(GATES, NIGHT.format("B") + NOON)
    assert (gates_of(report), report.objectives[0]) == ({"N1": "B", "D1": "A"}, 100 * 900 + 2 * 10 * 100)
    assert str(report.turns["arrival"][0]) == "2026-06-01 22:00:00"


def test_without_an_arrival_it_holds_its_gate_from_midnight_with_no_warning():
    reading = read(GATES, f"{HEADER}\n N1 | | 06:00 | 100 | B\n D1 | 12:00 | 13:00 | 10 |")
    assert (reading.problem.turns[0].arrival, [c for c in warned(reading) if c != "Flights!D1"]) == (0, [])


def test_it_is_towed_away_and_back_to_place_another_turn():
    report = optimize(WITH_PARKING, NIGHT.format("A") + NOON, TOWING)
    assert (gates_of(report), report.breaches) == ({"N1": "A → P → A", "D1": "A"}, [])
    assert "Towed to P at 2 Jun 00:01 and to A at 2 Jun 17:00" in report.turns["note"][0]


def test_from_a_parking_stand_it_is_towed_to_board():
    report = optimize(WITH_PARKING, NIGHT.format("P") + NOON, TOWING)
    assert (gates_of(report)["N1"], report.breaches) == ("P → A", [])


def test_what_it_did_before_midnight_binds_nothing():
    gates = "Gate | Allowed Arrival sector\n A | D\n B |"
    flights = "Flight | Arrival | Departure | Arrival sector | Standing at"
    flights += "\n N1 | 2026-06-01 22:00 | 2026-06-02 08:00 | I | A\n N2 | 2026-06-01 22:01 | 2026-06-02 09:00 | I | B"
    lanes, closures = "Gates | Apart\n A, B | 10", "Gate | From | To\n A | 2026-06-01 21:00 | 2026-06-01 23:00"
    assert optimize(gates, flights, lanes=lanes, closures=closures).breaches == []


def test_one_that_neither_comes_nor_goes_holds_its_gate():
    report = optimize(GATES, f"{HEADER}\n N1 | 2026-06-01 22:00 | | 100 | A{NOON}")
    assert gates_of(report) == {"N1": "A", "D1": "B"}


@pytest.mark.parametrize("settings", [{}, TOWING])
def test_a_clash_is_a_warning_in_every_command(tmp_path, settings):
    flights = NIGHT.format("A") + "\n N2 | 2026-06-01 23:00 | 2026-06-02 07:00 | 100 | A" + NOON
    book = save(tmp_path / "day.xlsx", GATES, flights, {"Format": 3, **settings})
    for command in ("optimize", "check", "replan"):
        ran = gate_xl(command, book, "--in-place", "--json")
        clashes = [one for one in ran.json["problems"] if "overlap" in one["message"]]
        assert (ran.code, ran.gates["N1"], ran.gates["N2"]) == (3, "A", "A")
        assert {(one["level"], one["cell"][0]) for one in clashes} == {("warning", "E")}
    assert gate_xl("capacity", book).code == gate_xl("compare", book).code == 0


def test_capacity_compare_and_the_worksheet_functions_respect_it():
    flights = NIGHT.format("B")
    assert CAPACITY.run(source(GATES, flights), Options()).facts["gates_needed"]["gates"] == ["B"]
    assert COMPARE.run(source(GATES, flights), Options()).facts["scenarios"][0]["objectives"]["walking"] == 90_000
    assert gate_plan(rows(flights), rows(GATES))[1][:2] == ["N1", "B"]
    assert gate_check(rows(flights), rows(GATES), [["Gate"], ["A"]])[0] == ["N1 is not at B, where it is standing."]


def test_a_replan_believes_it_before_the_old_plan():
    report = replan(GATES, NIGHT.format("B"), {"Now": "2026-06-02 06:00"}, results="Flight | Gate\n N1 | A")
    assert gates_of(report) == {"N1": "B"}


def test_a_hand_edit_overrides_it_and_a_fixed_gate_does_so_with_a_warning(tmp_path):
    book = save(tmp_path / "day.xlsx", GATES, NIGHT.format("B"), {"Format": 3})
    gate_xl("optimize", book, "--in-place")
    edit(book, "Results", B2="A")
    assert gate_xl("check", book).code == 0
    for _ in range(2):
        assert (gate_xl("replan", book, "--in-place").code, table(book, "Results")[0]["Gate"]) == (0, "A")
    report = optimize(GATES, NIGHT.format("B | A").replace("Standing at", "Standing at | Fixed gate"))
    assert (gates_of(report), "stands at B" in str(report.findings)) == ({"N1": "A"}, True)


def test_an_older_workbooks_own_column_is_left_alone_and_one_of_gates_asks_for_format_3(tmp_path):
    assert "is not used" in warned(read(GATES, NIGHT.format("the hangar"), {"Format": 2.0}))["Flights!E1"]
    assert "no gate “the hangar”" in errors(GATES, NIGHT.format("the hangar"), {"Format": 3.0})["Flights!E2"]
    ran = gate_xl("optimize", save(tmp_path / "day.xlsx", GATES, NIGHT.format("B"), {"Format": 2}), "--json")
    assert (ran.gates, ran.err.count("Set Format to 3")) == ({"N1": "B"}, 1)


def test_an_aircraft_that_stood_the_night_does_not_park_too_briefly_either():
    gates, closures = "Gate | Parking only\n A | no\n P | yes", "Gate | From | To\n A | 00:01 | 00:20"
    flights = "Flight | Arrival | Departure | Standing at\n N1 | | 01:20 | A"

    def route(minutes):
        settings = {"Format": 3.0, "Tow stays over (min)": 30.0, "Shortest parking (min)": minutes}
        report = optimize(gates, flights, settings, closures=closures)
        return gates_of(report)["N1"], [breach.rule for breach in report.breaches]

    assert (route(19.0), route(20.0)) == (("A → P → A", []), ("A", ["Closures"]))
