"""The Import, Capacity and Compare buttons, on workbooks open in LibreOffice."""

import pytest

from gate_xl.addin.click import Click
from gate_xl.report.sheet import stored
from gate_xl.workbook.file.book import FileBook
from gate_xl.workbook.live.reader import LiveSource

from ..support.books import GATES, gate_xl, save
from ..support.days import movements
from ..support.office import run_macro
from .desk import Desk

LEGS = (
    "Flight,From,To,STD,STA\nZQ1,AAA,BBB,07:00,08:00\nZQ2,BBB,AAA,09:00,10:00\n"
    "ZQ3,AAA,BBB,11:00,12:00\nZQ4,BBB,AAA,13:00,14:00\n"
)


@pytest.fixture
def opened(office, addin, tmp_path):
    def open_new(*options):
        gate_xl("new", tmp_path / "day.xlsx", *options)
        return Desk(office, addin(), tmp_path / "day.xlsx")

    return open_new


@pytest.fixture
def choose(monkeypatch):
    return lambda *paths: monkeypatch.setattr(Click, "arguments", list(map(str, paths)))


def in_file(path, sheet):
    rows = FileBook(path).source.grid(sheet).rows
    return {(r, c): stored(value, False) for r, row in rows.items() for c, value in row.items()}


def test_files_import_as_on_the_command_line_and_then_plan(opened, choose, tmp_path):
    gate_xl("new", tmp_path / "r.xlsx", "--regional")
    (gates := tmp_path / "stands & $(x).csv").write_text("Stand,Code\n" + "".join(f"00{n},E\n" for n in range(10)))
    live, flights = opened(), tmp_path / "r-movements.csv"
    choose(gates, flights)
    live.click("import_files")
    gate_xl("import", tmp_path / "day.xlsx", "--flights", flights, "--gates", gates)
    assert (live.seen.alerts, live.active) == ([], "Import")
    for sheet in ("Gates", "Flights"):
        assert live.cells(sheet) == pytest.approx(in_file(tmp_path / "day.imported.xlsx", sheet))
    assert "All 43 turns" in live.click("optimize").text("Summary")
    live.click("import_files")
    assert "OUT OF DATE" in live.text("Summary")
    assert not live.document.Sheets.hasByName("Replaced flights")


def test_a_question_goes_on_the_import_sheet_with_its_choices(opened, looks, choose, tmp_path):
    (legs := tmp_path / "legs.csv").write_text(LEGS)
    live = opened()
    choose(legs)
    live.click("import_files")
    assert "Nothing was imported" in live.seen.alerts[0]
    assert "--" not in live.seen.alerts[0] + live.text("Import")
    row = next(r for (r, c), value in live.cells("Import").items() if (c, value) == (1, "Airport"))
    answer = live[f"Import!C{row}"]
    choices = live["Import"].getCellRangeByName(answer.Validation.Formula1).getDataArray()
    assert sorted(choices) == [("AAA",), ("BBB",)]
    answer.String = "BBB"
    live.click("import_files")
    assert [live[f"Flights!A{row}"].String for row in (2, 3, 4)] == ["ZQ1", "ZQ3", ""]


def test_the_active_sheet_imports_and_can_be_imported_again_from_the_import_sheet(opened):
    live = opened("--regional")
    before = live.cells("Flights")
    live["Flights"].Rows.removeByIndex(1, 20)
    live.select("Movements!A1")
    assert live.click("import_sheet").cells("Flights") == pytest.approx(before)
    assert live.active == "Import"
    live["Movements!J2"].String = "99"
    assert 99 in live.click("import_sheet").cells("Flights").values()
    assert live.seen.alerts == []
    live.select("Settings!A1")
    assert live.click("import_sheet").seen.alerts[0].startswith("First select the sheet")


def test_a_file_that_cannot_be_read_changes_no_input(opened, choose, tmp_path):
    live = opened("--example")
    before = live.cells("Flights")
    choose(tmp_path / "gone.csv")
    assert "Nothing was imported" in live.click("import_files").seen.alerts[0]
    assert live.cells("Flights") == before


def test_capacity_and_compare_write_their_sheets_and_leave_the_plan(opened, tmp_path):
    live = opened("--regional").click("optimize")
    plan = live.cells("Results"), live.cells("Summary")
    assert "8 of the 11 gates" in live.click("capacity").text("Capacity")
    assert "Pier A closed" in live.click("compare").text("Scenarios")
    assert (live.active, live["Scenarios"].Charts.Count, live["Scenarios!B5"].IsMerged) == ("Scenarios", 2, True)
    live["Gates!B9"].String = "huge"
    assert "In scenario “Two new stands”" in live.click("compare").text("Problems")
    assert (live.cells("Results"), live.cells("Summary")) == plan


def test_formats_that_change_what_a_number_means_are_seen(office, addin, tmp_path):
    flights = [["Flight", "Arrival", "Departure"], [7.0, 0.5, 1.25], ["B", 46174.0, 46174.5]]
    live = Desk(office, addin(), save(tmp_path / "day.xlsx", GATES, flights))
    for cells, code in (("A2", "000"), ("B2:C2", "[h]:mm"), ("B3", "yyyy-mm-dd"), ("C3", "yyyy-mm-dd hh:mm")):
        run_macro(live.addin, "GateXlLooks", "GateXlNumberFormat", "day.xlsx", "Flights", cells, code)
    seen = LiveSource(live.book).grid("Flights").rows
    saved = FileBook(office.save(live.document, tmp_path / "saved.xlsx", "Calc MS Excel 2007 XML")).source
    assert repr(seen) == repr(saved.grid("Flights").rows)
    assert seen[2][1] == "007"


def test_update_goes_straight_on_to_a_replan_and_names_what_it_cannot_find(opened, choose, tmp_path):
    (day := tmp_path / "day.csv").write_text(movements("ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ3 A 10:00", "ZQ4 D 11:00"))
    (gates := tmp_path / "gates.csv").write_text("Gate,Walk\nA,100\nB,200")
    live = opened("--flights", day, "--gates", gates).click("optimize")
    (news := tmp_path / "news.csv").write_text("Flight,ETA,Status\nZQ1,09:30,\nQQ9,,Cancelled")
    choose(news)
    live.click("update_files")
    assert (live.active, "1 turn moved" in live.text("Summary"), "QQ9" in live.seen.alerts[0]) == (
        "Summary",
        True,
        True,
    )
    assert live["Flights!G2"].String == "2026-06-01 10:10"
    assert live.click("update_sheet").seen.alerts[1].startswith("First paste the news")
    live.document.Sheets.insertNewByName("News", 0)
    live["News!A1:B2"].setDataArray([["Flight", "ETD"], ["ZQ4", "11:45"]])
    live.select("News!A1")
    assert "0 turns moved" in live.click("update_sheet").text("Summary")
    assert live["Flights!G3"].String == "2026-06-01 11:45"


def test_an_import_keeps_formulas_and_notes_with_their_turns(opened, choose, tmp_path):
    rows = ["ZQ1 A 08:00", "ZQ2 D 09:00", "ZQ3 A 10:00", "ZQ4 D 11:00"]
    (day := tmp_path / "day.csv").write_text(movements(*rows))
    live = opened("--flights", day)
    live["Flights!T1"].String, live["Flights!T3"].Formula, live["Flights!T2"].String = "Mine", '=A3&"!"', "=text"
    live["Flights"].Annotations.insertNew(live["Flights!A3"].CellAddress, "Crew 日")
    day.write_text(movements("YX1 A 06:00", "YX2 D 07:00", *rows))
    choose(day)
    live.click("import_files")
    assert [live[f"Flights!T{row}"].String for row in (3, 4)] == ["=text", "ZQ3!"]
    assert (live["Flights!T4"].Formula, live["Flights!A4"].Annotation.String) == ('=A4&"!"', "Crew 日")
    assert live["Flights"].Annotations.Count == 1


def test_transfers_and_distances_are_told_by_their_content_and_come_into_view(opened, choose, tmp_path):
    (one := tmp_path / "one.csv").write_text("Inbound,Outbound,Passengers\nZQ1,ZQ2,12\n")
    (two := tmp_path / "two.csv").write_text("ft,001,002\n001,0,1000\n002,1000,0\n")
    live = opened()
    choose(one, two)
    live.click("import_files")
    assert [live[f"Transfers!{column}2"].String for column in "ABC"] == ["ZQ1", "ZQ2", "12"]
    assert (live["Distances!C1"].String, live["Distances!C2"].Value) == ("002", 304.8)
    assert (live.seen.alerts, live["Transfers"].IsVisible, live["Distances"].IsVisible) == ([], True, True)
