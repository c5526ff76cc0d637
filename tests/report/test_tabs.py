"""Which tabs a workbook shows, and in what order."""

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from ..support.books import edit, gate_xl, save, table, text_on
from ..workbook.file.checks import assert_sound

INPUTS = ["Start", "Gates", "Flights", "Settings"]


def in_view(path):
    return [sheet.title for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]


def test_a_new_workbook_shows_four_and_the_examples_plan_twelve(planned_example):
    example, planned, _ = planned_example
    assert (in_view(example), openpyxl.load_workbook(example).active.title) == (INPUTS, "Start")
    assert "right-click any tab" in text_on(example, "Start")
    analysis = ["Demand", "Utilization", "Objectives", "Clusters", "Weights"]
    assert in_view(planned) == ["Summary", "Results", "Gantt", *INPUTS, *analysis]
    colours = {sheet.title: sheet.sheet_properties.tabColor for sheet in openpyxl.load_workbook(planned)}
    assert colours["Summary"].rgb == colours["Gantt"].rgb != colours["Gates"].rgb != colours["Demand"].rgb


def test_rows_bring_a_sheet_into_view_and_what_the_user_arranged_stays(tmp_path):
    gate_xl("new", path := tmp_path / "day.xlsx", "--example", "--set", "Walking weight=1")
    gate_xl("optimize", path, "--in-place")
    book = openpyxl.load_workbook(path)
    book["Demand"].sheet_state, book["Lanes"].sheet_state = "hidden", "visible"
    book.move_sheet("Flights", -book.sheetnames.index("Flights"))
    book["Settings"].defined_names["mine"] = DefinedName("mine", attr_text="Settings!$B$2")
    book.save(path)
    order = book.sheetnames
    edit(path, "Closures", A2=table(path, "Results")[0]["Gate"], B2="00:00", C2="23:00")
    edit(path, "Settings", A60="Bufer", B60=5)
    gate_xl("replan", path, "--in-place")
    book = openpyxl.load_workbook(path)
    assert [name for name in book.sheetnames if name != "Changes"] == order
    assert in_view(path)[:6] == ["Flights", "Summary", "Results", "Gantt", "Changes", "Problems"]
    assert {"Closures", "Lanes", "Demand", "Buffers"} & set(in_view(path)) == {"Closures", "Lanes"}
    assert (list(book["Settings"].defined_names), book["Gantt"].print_area[:7]) == (["mine"], "'Gantt'")
    assert_sound(path)


def test_in_the_users_own_workbook_our_sheets_follow_theirs(tmp_path):
    gate_xl("optimize", path := save(tmp_path / "day.xlsx"), "--in-place")
    assert in_view(path)[:5] == ["Gates", "Flights", "Summary", "Results", "Gantt"]
    assert "Problems" not in in_view(path)


def test_new_writes_the_settings_that_it_is_given(tmp_path):
    given = ("Buffer (h)=0.25", "Now=now", "Day start=05:00", "colour by=Airline")
    path = tmp_path / "day.xlsx"
    assert gate_xl("new", path, *(f"--set={one}" for one in given)).code == 0
    values = {row["Setting"]: row["Value"] for row in table(path, "Settings")}
    assert [values[name] for name in ("Buffer (min)", "Now", "Day start", "Colour by")] == [
        15,
        "now",
        "05:00",
        "Airline",
    ]
    assert list(values)[:6] == [
        "Buffer (min)",
        "Walking weight",
        "Taxi weight",
        "Gate cost weight",
        "Time limit (s)",
        "The day",
    ]
    for wrong in ("Buffer=soon", "Bufer=5", "Weight step=0.3"):
        assert gate_xl("new", tmp_path / "other.xlsx", "--set", wrong).code == 2
    assert not (tmp_path / "other.xlsx").exists()
