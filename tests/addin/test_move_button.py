"""The Move and More sheets buttons, on workbooks open in LibreOffice."""

import re

from gate_xl.addin.install.build import modules
from gate_xl.intake.sheets import OUTPUTS
from gate_xl.report.tabs import OPTIONAL_INPUTS

from ..commands.test_move import FLIGHTS, GATES
from ..support import engine
from ..support.books import gate_xl, save
from ..support.office import run_macro
from .desk import Desk


def in_view(live):
    return [name for name in live.document.Sheets.ElementNames if live[name].IsVisible]


def test_the_first_click_lists_and_the_second_takes(office, addin, tmp_path):
    gate_xl("replan", book := save(tmp_path / "day.xlsx", GATES, FLIGHTS), "--in-place")
    live = Desk(office, addin(), book)
    live.select("Gates!A2")
    assert live.click("move").seen.alerts.pop().startswith("First select a turn")
    row, column = next(place for place, text in live.cells("Gantt").items() if str(text).startswith("ZQ3"))
    live.document.CurrentController.select(live["Gantt"].getCellByPosition(column + 2, row - 1))
    assert live.click("move").text("Moves").count("ZQ3/ZQ4, 08:30 to 09:30, is at B") == 1
    live.select("Results!D2")
    assert (live.click("move").active, live["Moves!A7"].String) == ("Moves", "B")
    live["Results!B3"].String = "C"
    live.select("Moves!C7")
    assert "has changed since" in live.click("move").seen.alerts.pop()
    live.select("Moves!C6")
    engine.DRAWS.looks = True  # for the drop-down
    live.click("move")
    assert (live.seen.alerts, live["Results!B2"].String, "ZQ1 | A | B" in live.text("Changes")) == ([], "B", True)
    assert live["Results!B2"].Validation.Formula1.endswith("Gates.$A$2:$A$601")


def test_sheets_come_into_view_with_their_rows_or_at_a_click(office, addin, tmp_path):
    gate_xl("new", tmp_path / "day.xlsx", "--example", "--set", "Walking weight=1")
    live = Desk(office, addin(), tmp_path / "day.xlsx").click("optimize")
    inputs = ["Start", "Gates", "Flights", "Settings"]
    assert in_view(live) == ["Summary", "Results", "Gantt", *inputs, "Demand", "Utilization", "Objectives"]
    live["Demand"].IsVisible = False
    live.select("Results!A2")
    live.click("move").click("check")
    assert in_view(live) == ["Summary", "Results", "Gantt", "Moves", *inputs, "Utilization", "Objectives"]
    live.document.CurrentController.Frame.activate()
    run_macro(live.addin, "GateXlRibbon", "GateXlMoreSheets", live.addin)
    assert set(live.document.Sheets.ElementNames) - set(in_view(live)) == {"gate-xl"}
    assert set(re.findall(r"\|([\w ]+)", modules()["GateXlRibbon"])) - {" "} >= {*OPTIONAL_INPUTS, *OUTPUTS}
