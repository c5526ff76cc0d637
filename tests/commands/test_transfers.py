"""Transfers through the commands, and what the sheets say of them."""

import highspy
import openpyxl
import pytest

import gate_xl as api
from gate_xl.commands import solving
from gate_xl.domain.connections import Connections
from gate_xl.study.at_risk import transfers_in

from ..support.books import edit, gate_xl, save, table, text_on
from ..support.brute import every_plan, random_day

GATES = "Gate | Walk\n A | 100\n B | 110\n C | 120"
FLIGHTS = """
    Flight | Departure flight | Arrival | Departure | Arriving pax | Departing pax | Fixed gate
    F1     | G1               | 08:00   | 09:00     | 100          | 100           | A
    F2     | G2               | 07:30   | 08:30     | 100          | 100           |
    F3     | G3               | 07:20   | 08:20     | 150          | 150           |
"""
TRANSFERS = "From flight | To flight | Pax\n F1 | G2 | 40\n F1 | G3 | 3"
DISTANCES = "From | To | Walk (m)\n A | B | 70\n A | C | 700\n B | C | 300"


@pytest.fixture
def book(tmp_path):
    return save(tmp_path / "hub.xlsx", GATES, FLIGHTS, {"Format": 3}, transfers=TRANSFERS, distances=DISTANCES)


def test_the_plan_keeps_connecting_flights_together_and_lists_who_is_at_risk(book):
    ran = gate_xl("optimize", book, "--in-place", "--json")
    assert (ran.json["status"], ran.gates) == ("optimal", {"F1": "A", "F2": "B", "F3": "C"})
    assert ran.json["objectives"]["walking"] == 157 * 100 + 160 * 110 + 297 * 120 + 40 * 70 + 3 * 700
    assert ran.json["transfers"] == {"passengers": 43, "at_risk": 3, "unavoidable": 3}
    assert "3 of the 43 transfer passengers at risk of missing their flight. No plan could save them." in text_on(
        book, "Summary"
    )
    listed = [(r["To flight"], r["To gate"], r["To spare (min)"], r["Note"]) for r in table(book, "Connections", 4)]
    assert listed == [("G3", "C", -15, "At risk, whatever the gates."), ("G2", "B", 4, None)]


def test_check_and_move_count_the_transfers(book):
    before = gate_xl("optimize", book, "--in-place", "--json").json["objectives"]["walking"]
    swapped = 160 * 10 - 297 * 10 + 37 * 630
    option = next(one for one in gate_xl("move", book, "F2", "--json").json["options"] if one["gate"] == "C")
    assert (option["others_moved"], option["objectives"]["walking"]) == (1, swapped)
    edit(book, "Results", B3="C", B4="B")
    checked = gate_xl("check", book, "--in-place", "--json").json
    assert (checked["objectives"]["walking"], checked["transfers"]["at_risk"]) == (before + swapped, 43)
    assert "40 passengers at risk might be in time between other gates" in text_on(book, "Summary")


def test_the_penalty_prices_those_at_risk(tmp_path):
    transfers = "From flight | To flight | Pax\n F1 | G2 | 1"
    tables = {"transfers": transfers, "distances": DISTANCES}
    book = save(tmp_path / "hub.xlsx", GATES, FLIGHTS, {"Format": 3}, **tables)
    assert gate_xl("optimize", book, "--json").json["transfers"]["at_risk"] == 1
    assert api.optimize(book, weights=(1, 0, 2), settings={"Penalty at risk": 1}).transfers["at_risk"] == 0


def test_the_exported_model_has_the_same_optimum(tmp_path, monkeypatch):
    flights = FLIGHTS.replace("| A\n", "|\n")
    book = save(tmp_path / "hub.xlsx", GATES, flights, {"Format": 3}, transfers=TRANSFERS, distances=DISTANCES)
    ran = gate_xl("optimize", book, "--json", "--export-model", model := tmp_path / "hub.lp")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(model))
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(ran.json["objectives"]["walking"])
    monkeypatch.setattr(solving, "EXPORTED_PAIRS", 5)
    assert "too many to write" in gate_xl("optimize", book, "--export-model", model).err


def test_a_day_without_transfers_sees_none_of_their_sheets(planned_example):
    visible = [sheet.title for sheet in openpyxl.load_workbook(planned_example[1]) if sheet.sheet_state == "visible"]
    assert not {"Transfers", "Distances", "Connections"} & set(visible)
    assert "transfers" not in planned_example[2].json


@pytest.mark.parametrize("seed", range(15))
def test_no_plan_saves_those_who_are_said_to_be_beyond_saving(seed):
    problem = random_day(seed, "transfers", turns=4)
    plans, connections = [plan for plan, _ in every_plan(problem)], Connections(problem)
    saved = {
        one.transfer for plan in plans for one in connections.of(plan) if one.spare is not None and not one.at_risk
    }
    assert not transfers_in(problem, max(plans, key=lambda plan: -plan.count(()))).hopeless & saved
