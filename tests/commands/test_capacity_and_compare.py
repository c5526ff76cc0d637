"""Capacity, scenarios and compare, as users meet them."""

import zipfile
from dataclasses import replace

import pandas as pd
import pytest

import gate_xl
from gate_xl.report.scenario_differences import differences

from ..support import books
from ..support.books import errors, optimize, read, rows, save, text_on, warned

GATES = """
    Gate | Size | Remote | Walk | Taxi | Only in scenario | Not in scenario
    A1   | C    | no     | 100  | 9    |                  | Pier A closed
    B1   | E    | no     | 300  | 5    |                  |
    B2   | C    | no     | 150  | 6    | New stand        |
    R1   | C    | yes    | 900  | 4    |                  |
"""
FLIGHTS = """
    Flight | Size | Arrival | Departure | Pax | Only in scenario
    F1     | C    | 08:00   | 09:00     | 100 |
    F2     | C    | 08:10   | 09:00     | 150 |
    F3     | C    | 09:20   | 10:00     | 120 |
    Heavy  | F    | 12:00   | 13:00     | 500 | New airline
"""
SETTINGS = "Setting | Value | Only in scenario\n Format | 2 |\n Buffer | 30 |\n Buffer | 15 | Short buffer"
NAMES = ["Base", "Short buffer", "New stand", "Pier A closed", "New airline"]


def frames(**tables):
    return {name: pd.DataFrame(rows(table)[1:], columns=rows(table)[0]) for name, table in tables.items()}


@pytest.fixture
def book(tmp_path):
    path = save(tmp_path / "day.xlsx", GATES, FLIGHTS, other=SETTINGS)
    workbook = books.openpyxl.load_workbook(path)
    workbook["Other"].title = "Settings"
    workbook.save(path)
    return path


def test_capacity_answers_in_sentences_and_json(book):
    ran = books.gate_xl("capacity", book, "--json", "--set", "Scenario=New airline")
    assert ran.code == 0
    assert ran.json["gates_needed"] == {"count": 3, "proven": True, "bound": 3, "gates": ["A1", "B1", "R1"]}
    assert (ran.json["to_add"]["like"], ran.json["contact_to_add"]["like"]) == ({}, {"A1": 1})
    assert ran.json["fit_nowhere"] == ["Heavy"]
    text = text_on(book.with_name("day.capacity.xlsx"), "Capacity")
    assert "Capacity: New airline" in text
    assert "3 of the 3 gates, for the 3 of the 4 turns that can be placed. No fewer will do." in text
    assert "1 new contact gate (1 like gate A1) would give one to every turn that can use one." in text
    assert "Heavy | No gate is large enough." in text


def test_capacity_names_gates_that_could_close_and_copes_without_contact_gates(tmp_path):
    ran = books.gate_xl("capacity", save(tmp_path / "day.xlsx", "Gate | Remote\n R1 | yes\n R2 | yes\n R3 | yes"))
    assert "Gates needed: 2 of the 3 gates, for 4 turns." in ran.out
    assert "Could close together: R3." in ran.out
    assert "no contact gate to copy" in ran.out


@pytest.mark.parametrize("question", ["capacity", "compare"])
def test_a_question_leaves_the_plans_sheets_as_they_are(book, question):
    def sheets():
        with zipfile.ZipFile(book) as package:
            parts = (name for name in package.namelist() if name.startswith("xl/worksheets/sheet"))
            return {
                name: package.read(name).replace(b' tabSelected="1"', b"").replace(b' tabSelected="0"', b"")
                for name in parts
            }

    books.gate_xl("optimize", book, "--in-place")
    before = sheets()
    assert books.gate_xl(question, book, "--in-place").code == 0
    assert (before.items() <= sheets().items(), len(sheets())) == (True, len(before) + 1)


def test_a_scenario_gives_what_a_separate_workbook_does(book):
    found = gate_xl.compare(book, weights=(1, 0, 0)).scenarios.set_index("name")
    assert sorted(found.index) == sorted(NAMES)
    gates, flights = frames(Gates=GATES, Flights=FLIGHTS).values()
    gates, flights = gates.iloc[:, :5], flights.iloc[:, :5]
    separate = {
        "Base": ([0, 1, 3], 3, 30),
        "Short buffer": ([0, 1, 3], 3, 15),
        "New stand": ([0, 1, 2, 3], 3, 30),
        "Pier A closed": ([1, 3], 3, 30),
        "New airline": ([0, 1, 3], 4, 30),
    }
    for name, (used, turns, buffer) in separate.items():
        tables = {"Gates": gates.iloc[used], "Flights": flights.iloc[:turns]}
        alone = gate_xl.optimize(tables, weights=(1, 0, 0), settings={"Buffer": buffer})
        opened = gate_xl.optimize(book, weights=(1, 0, 0), settings={"Scenario": name})
        assert found.loc[name, list(alone.objectives)].to_dict() == alone.objectives == opened.objectives
        assert found.loc[name, "unplaced"] == alone.unplaced
    assert found["walking"].nunique() == len(NAMES)


def test_compare_takes_the_weights_given_else_the_last_runs_else_equal(book):
    assert list(gate_xl.compare(book).weights.values()) == pytest.approx([1 / 3] * 3)
    books.gate_xl("optimize", book, "--in-place", "--weights", "2,1,1")
    assert books.gate_xl("compare", book, "--json").json["weights"] == {"walking": 0.5, "taxi": 0.25, "gate_cost": 0.25}
    assert gate_xl.compare(book, weights=(0, 3, 1)).weights["taxi"] == 0.75


def test_the_sheet_tells_each_difference_from_base(book):
    books.gate_xl("compare", book, "--in-place", "--weights", "1,0,0")
    text = text_on(book, "Scenarios")
    base, new = (150 * 100 + 120 * 300 + 100 * 900) / 370, (150 * 100 + 120 * 150 + 100 * 300) / 370
    assert f"3 turns on 4 gates: walk per passenger down from {base:.0f} m to {new:.0f} m;" in text
    assert f"contact share up from {270 / 370:.1%} to 100.0%" in text
    assert "New airline | 4 turns on 3 gates: turns without a gate up from 0 to 1." in text


def test_a_difference_within_the_gaps_is_no_finding():
    flights = "Flight | Arrival | Departure\n F | 08:00 | 09:00"
    base, other = (optimize(f"Gate | Walk\n G | {walk}", flights) for walk in (1000, 990))
    assert differences(base, other)[1] == -10
    base.outcome.chosen = replace(base.outcome.chosen, bound=base.outcome.chosen.cost * 0.98)
    assert differences(base, other)[1] is None


def test_every_sheet_of_an_opened_scenario_names_it(book):
    books.gate_xl("optimize", book, "--in-place", "--set", "Scenario=new STAND")
    for sheet in (
        "Summary",
        "Results",
        "Gantt",
        "Demand",
        "Objectives",
        "Clusters",
        "Weights",
        "Utilization",
        "Problems",
    ):
        assert "New stand" in "".join(text_on(book, sheet).splitlines()[:2]), sheet


def test_a_fault_in_one_scenario_names_it(tmp_path):
    book = save(tmp_path / "day.xlsx", GATES, FLIGHTS.replace("12:00", "noon"))
    ran = books.gate_xl("compare", book)
    assert (ran.code, "Flights!C5: In scenario “New airline”: “noon” is not a time." in ran.err) == (2, True)
    assert books.gate_xl("optimize", book).code == 0


def test_a_misspelt_scenario_gets_a_did_you_mean():
    assert "Did you mean “New stand”?" in errors(GATES, FLIGHTS, {"Scenario": "New stnd"})["Settings!B2"]
    slip = FLIGHTS.replace("New airline", "Pier A closd")
    assert "Did you mean “Pier A closed”?" in warned(read(GATES, slip))["Flights!F5"]


def test_a_gate_outside_the_scenario_is_struck_from_its_rules():
    flights = "Flight | Size | Arrival | Departure | Fixed gate\n F1 | C | 08:00 | 09:00 | A1"
    lanes = "Gates | Apart (min)\n A1, B1, R1 | 5"
    reading = read(
        GATES, flights, {"Scenario": "Pier A closed"}, lanes=lanes, closures="Gate | From | To\n A1 | 8:00 | 9:00"
    )
    problem = reading.problem
    assert (problem.turns[0].fixed_gate, problem.closures, problem.lanes[0].gates) == (None, (), {0, 1})
    assert "Flights!E2" in warned(reading)


def test_there_are_at_most_twenty_scenarios():
    def compared(number):
        gates = "Gate | Only in scenario\n G |\n" + "\n".join(f"N{n} | S{n}" for n in range(number))
        return gate_xl.compare(frames(Gates=gates, Flights=books.FLIGHTS))

    assert len(compared(20).scenarios) == 21
    with pytest.raises(gate_xl.InputError, match="The limit is 20"):
        compared(21)


def test_a_misspelt_scenario_header_cannot_put_a_what_if_into_the_real_plan():
    slip = GATES.replace("Only in scenario", "Only in senario")
    assert "Did you mean “Only in scenario”?" in errors(slip, FLIGHTS, {"Format": 2.0})["Gates!F1"]
    assert "count in every scenario" in warned(read(slip, FLIGHTS))["Gates!F1"]
    assert "head it Only in scenario" in warned(read(GATES, FLIGHTS.replace("Only in s", "S")))["Flights!F1"]


def test_an_import_marks_old_answers_and_never_loses_rows_that_it_replaced_earlier(book, tmp_path):
    books.gate_xl("capacity", book, "--in-place")
    books.gate_xl("compare", book, "--in-place")
    (file := tmp_path / "next.csv").write_text("Flight,Size,STA,STD\nN1,C,08:00,09:00\nN2,C,10:00,11:00")
    assert "marks for scenarios" in books.gate_xl("import", book, "--flights", file, "--in-place").err
    assert all("OUT OF DATE" in text_on(book, sheet) for sheet in ("Capacity", "Scenarios"))
    for name in ("Typed1", "Typed2"):
        books.edit(book, "Flights", A2=name)
        books.gate_xl("import", book, "--flights", file, "--in-place", "--fresh")
    assert all(name in text_on(book, "Replaced flights") for name in ("Heavy", "New airline", "Typed1", "Typed2"))
    books.gate_xl("capacity", book, "--in-place")
    assert "OUT OF DATE" not in text_on(book, "Capacity")
