"""A plain import keeps the plan, and all that the planner gave the same turns."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from gate_xl.workbook.file.book import FileBook

from ..support.books import gate_xl, save, table, text_on
from ..support.days import Airport, at, movements
from ..workbook.file.checks import assert_sound, parts

DAY = ["ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ3 A 08:10", "ZQ4 D 09:10", "ZQ5 A 12:00", "ZQ6 D 13:00"]


def changed(**rows):
    """The day, with another row for some flights, or none."""
    listed = {row.split()[0]: row for row in DAY} | {name: row and f"{name} {row}" for name, row in rows.items()}
    return movements(*filter(None, listed.values()))


@pytest.fixture
def airport(tmp_path):
    made = Airport(tmp_path, changed())
    made.gates = made.plan().gates
    return made


def test_the_same_turns_keep_their_gates_and_the_import_says_what_has_changed(airport):
    ran = airport.load(changed(ZQ2="D 09:20", ZQ3="A 08:10 321", ZQ5=None, ZQ6=None, ZQ7="A 15:00", ZQ8="D 16:00"))
    said = ["New: 1: ZQ7.", "Gone: 1: ZQ5.", "Retimed: 1: ZQ1.", "Of another type: 1: ZQ3.", "2 of the 3 turns keep"]
    assert [text for text in said if text not in ran.out] == []
    assert "ZQ1 | Departure from 09:00 to 09:20. | Retimed" in text_on(airport.book, "Import")
    again = airport.plan("replan")
    assert (again.json["changes"], again.gates["ZQ1"], again.gates["ZQ3"]) == (
        0,
        airport.gates["ZQ1"],
        airport.gates["ZQ3"],
    )
    assert "no longer on the Flights sheet" not in again.err


def test_the_same_file_again_changes_nothing(airport):
    airport.type("ZQ1", Fixed_gate=airport.gates["ZQ1"], Mine="x")
    sheets = FileBook(airport.book).source.package.sheets
    before = parts(airport.book)
    assert "None: Flights already had all this" in airport.load(changed()).out
    after = parts(airport.book)
    assert [
        name for name in ("Flights", "Results", "Summary") if before[sheets[name].part] != after[sheets[name].part]
    ] == []


def test_hand_edits_and_tows_last_through_two_imports_and_a_check(tmp_path):
    airport = Airport(tmp_path, changed(ZQ6="D 20:00"), Tow_stays_over=240)
    airport.plan()
    airport.type("ZQ5", "Results", Gate="B", Parking_gate="R", Boarding_gate="C")
    airport.load(changed(ZQ5="A 12:30", ZQ6="D 20:00"))
    airport.load(changed(ZQ5="A 12:40", ZQ6="D 20:10"))
    assert airport.plan("check").code == 0
    airport.load(changed(ZQ5="A 12:50", ZQ6="D 20:10"))
    assert [part["gate"] for part in airport.plan("replan").json["assignments"][2]["parts"]] == ["B", "R", "C"]
    assert "1 hand edit was replaced" in airport.run("optimize").err


def test_what_the_planner_gave_a_turn_follows_it(airport):
    airport.type("ZQ3", Fixed_gate="C", Handler="Swift", Only_in_scenario="Base", Stay="=G3-F3")
    airport.type("ZQ5", Skip="yes")
    airport.note("ZQ3", "Arrival", "Crew change <1> & é")
    airport.load(changed(YX1="A 06:00", YX2="D 07:00", ZQ4="D 09:30"))
    rows = airport.rows()
    kept = [rows["ZQ3"][name] for name in ("Fixed gate", "Handler", "Only in scenario", "Stay")]
    assert (kept, rows["ZQ5"]["Skip"]) == (["C", "Swift", "Base", "=G4-F4"], "yes")
    assert FileBook(airport.book).source.annotations("Flights").notes == {(4, 6): "Crew change <1> & é"}
    assert_sound(airport.book)


def test_a_column_of_formulas_keeps_its_values_and_is_filled_down(airport, office):
    for row, flight in enumerate(("ZQ1", "ZQ3", "ZQ5"), 2):
        airport.type(flight, Label=f'=A{row}&"/"&Gates!A2')
    shutil.copy(office.save(office.open(airport.book), airport.book.with_name("saved.xlsx")), airport.book)
    office.close_documents()
    airport.load(changed(YX1="A 06:00", YX2="D 07:00"))
    assert [row["Label"] for row in airport.rows().values()] == [f'=A{row}&"/"&Gates!A2' for row in range(2, 6)]
    column = list(airport.rows()["ZQ1"]).index("Label")
    saved = [row[column] for row in openpyxl.load_workbook(airport.book, data_only=True)["Flights"].values][1:]
    assert saved == [None, "ZQ1/A", "ZQ3/A", "ZQ5/A"]
    assert office.open(airport.book).Sheets.getByName("Flights").getCellByPosition(column, 1).String == "YX1/A"


def test_a_correction_stands_unless_the_file_has_changed_that_very_value(airport):
    airport.type("ZQ1", Arriving_pax=55, Aircraft="321", Departure=at("09:05"))
    airport.load(changed(ZQ1="A 08:05"))
    row = airport.rows()["ZQ1"]
    assert (row["Arriving pax"], row["Aircraft"], airport.times("ZQ1")) == (55, "321", ("08:05", "09:05"))
    ran = airport.load(changed(ZQ1="A 08:05", ZQ2="D 09:30"))
    assert (airport.rows()["ZQ1"]["Arriving pax"], airport.times("ZQ1")[1]) == (55, "09:30")
    assert "Your entry replaced: 1: ZQ1" in ran.out
    assert table(airport.book, "Replaced flights", 4)[0]["Departure"] == at("09:05")


def test_a_corrected_flight_number_stands(airport):
    airport.type("ZQ5", Departure_flight="ZQ66", Flight="ZQ55")
    ran = airport.load(changed(ZQ1="A 08:05"))
    assert (list(airport.rows()), "New" in ran.out) == (["ZQ1", "ZQ3", "ZQ55"], False)


def test_a_row_added_by_hand_stays_within_the_dates_and_one_deleted_is_named(airport):
    airport.type("VIP1", Aircraft="320", Arrival=at("18:00"), Departure=at("19:00"))
    airport.delete("ZQ5")
    ran = airport.load(changed(ZQ1="A 08:05"))
    assert (list(airport.rows()), "had deleted is back: ZQ5" in ran.err) == (["ZQ1", "ZQ3", "ZQ5", "VIP1"], True)
    ran = airport.load(movements(*DAY, day=2))
    assert ("VIP1" in airport.rows(), table(airport.book, "Replaced flights", 4)[0]["Flight"]) == (False, "VIP1")


def test_guessed_links_stay_unless_they_no_longer_fit_or_the_file_says_otherwise(airport):
    def links():
        return [(name, row["Departure flight"]) for name, row in airport.rows().items()][:2]

    airport.load(changed(ZQ2="D 09:20"))  # first in, first out would now pair ZQ1 with ZQ4
    assert links() == [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]
    ran = airport.load(changed(ZQ1="A 08:00 320 G-AAAA", ZQ4="D 09:10 320 G-AAAA"))
    assert (links(), "Linked anew: 2" in ran.out) == ([("ZQ1", "ZQ4"), ("ZQ3", "ZQ2")], True)
    airport.load(changed(ZQ1="A 08:00 320 G-AAAA", ZQ4="D 09:10 320 G-AAAA", ZQ3="A 08:55"))
    assert links() == [("ZQ1", "ZQ4"), ("ZQ3", None)]


def test_outside_the_dates_only_the_exact_time_is_the_same_flight(tmp_path):
    airport = Airport(tmp_path, movements("ZQ1 A 22:50", "ZQ2 D 23:40"))
    airport.type("ZQ1", Fixed_gate="R")
    airport.load(movements("ZQ1 A 07:55", "ZQ2 D 08:45", day=2))
    assert airport.rows()["ZQ1"]["Fixed gate"] is None


def test_fresh_carries_nothing_over(airport):
    airport.type("ZQ1", Fixed_gate="R")
    airport.load(changed(), "--fresh")
    assert (airport.rows()["ZQ1"]["Fixed gate"], airport.plan("check").json["assignments"]) == (None, [])
    assert table(airport.book, "Replaced flights", 4)[0]["Fixed gate"] == "R"


def test_a_file_without_dates_carries_over_only_if_it_is_the_same_file(tmp_path):
    undated = "Flight,Aircraft,Arrival,Departure\nZQ1,320,08:00,09:00"
    airport = Airport(tmp_path, undated)
    airport.plan()
    airport.type("ZQ1", Fixed_gate="A")
    airport.load(undated)
    assert (airport.rows()["ZQ1"]["Fixed gate"], airport.plan("check").gates) == ("A", {"ZQ1": "A"})
    assert "--update" in airport.load(undated.replace("09:00", "09:10")).out
    assert (airport.rows()["ZQ1"]["Fixed gate"], airport.plan("check").gates) == (None, {})


def test_a_typed_sheet_gives_its_plan_to_the_same_turns_and_the_rest_is_copied(tmp_path):
    airport = Airport(tmp_path, changed())
    flights = [["Flight", "Arrival", "Departure", "Fixed gate"], ["ZQ 001", at("08:00"), at("09:00"), "B"]]
    save(airport.book, "Gate | Walk\n A | 1\n B | 2", [*flights, ["VIP1", at("18:00"), at("19:00"), None]])
    airport.plan()
    airport.load(changed())
    assert (list(airport.rows()), airport.rows()["ZQ1"]["Fixed gate"]) == (["ZQ1", "ZQ3", "ZQ5"], "B")
    assert "VIP1" in text_on(airport.book, "Replaced flights")
    assert airport.plan("check").gates["ZQ1"] == "B"


def test_a_workbook_of_the_last_release_keeps_its_note_and_names_the_row_that_is_back(tmp_path):
    airport = Airport(tmp_path, changed())
    shutil.copy(Path(__file__).with_name("noted.xlsx"), airport.book)
    note = airport.note_on("ZQ1", "Flight")
    rows = ("ZQ1,ZQ,08:00,09:00", "YX2,YX,12:00,13:00", "ZQ3,ZQ,15:00,16:00")
    ran = airport.load("Date,Flight,Airline,Arrival,Departure" + "".join(f"\n2026-06-01,{row}" for row in rows))
    assert ("had deleted is back: ZQ3" in ran.err, airport.note_on("ZQ1", "Flight")) == (True, note) != (True, None)


def test_a_default_output_that_somebody_has_changed_is_not_overwritten(tmp_path):
    book, output = save(tmp_path / "day.xlsx"), tmp_path / "day.plan.xlsx"
    gate_xl("optimize", book)
    save(book, settings={"Buffer": 5})
    assert gate_xl("optimize", book, "--json").json["output"] == str(output)
    openpyxl.load_workbook(output).save(output)  # opened and saved, but not changed
    assert gate_xl("optimize", book, "--json").json["output"] == str(output)
    (changed_ := openpyxl.load_workbook(output)).create_sheet("Notes")["A1"] = "mine"
    changed_.save(output)
    assert gate_xl("optimize", book, "--json").json["output"] == str(tmp_path / "day.plan (2).xlsx")
    gate_xl("replan", output, "--in-place")
    assert "has been changed since it was written" in gate_xl("optimize", book).err
    assert text_on(output, "Notes") == "mine"
