"""The ribbon, on workbooks open in LibreOffice. Our own VBA runs there; xlwings' does not."""

import ast
import re
import shutil
import sys
import threading
from importlib.resources import files
from pathlib import Path

import pytest

from gate_xl.intake.sheets import OUTPUTS
from gate_xl.report.sheet import stored
from gate_xl.workbook.file.book import FileBook

from ..benchmarks.days import hub_day
from ..support import engine
from ..support.books import FLIGHTS, GATES, gate_xl, rows, save
from ..support.office import run_macro
from .desk import Desk


@pytest.fixture
def desk(office, addin, tmp_path):
    loaded = addin()
    return lambda *tables, answer="yes", **more: Desk(
        office, loaded, save(tmp_path / "day.xlsx", *tables, **more), answer
    )


def _comparable(cells):
    """Without the time of the run and the seconds that solving took."""
    timed = [(r, c) for (r, c), value in cells.items() if value == "Solve time (s)"]
    return {
        (r, c): re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d", "", value)
        if isinstance(value, str)
        else pytest.approx(value, 1e-12)
        for (r, c), value in cells.items()
        if not any(c == column and r > row for row, column in timed)
    }


def assert_same_as_file(desk, path):
    source = FileBook(Path(path)).source
    for name in (name for name in OUTPUTS if name in source.names):
        grid = source.grid(name).rows
        expected = {(r, c): stored(value, False) for r, row in grid.items() for c, value in row.items()}
        found = {place: getattr(value, "expected", value) for place, value in _comparable(desk.cells(name)).items()}
        assert found == _comparable(expected), name


def test_the_optimize_macro_writes_what_the_command_line_writes(office, addin, tmp_path, planned_example):
    example, planned, _ = planned_example
    loaded = addin()
    desk = Desk(office, loaded, shutil.copy(example, tmp_path / "día 1 & $(x).xlsx"))
    desk.document.CurrentController.Frame.activate()
    run_macro(loaded, "GateXlRibbon", "GateXlOptimize", loaded)  # any object will do for the button
    assert (tmp_path / "stderr").read_text() == ""
    assert (tmp_path / "exit").read_text().strip() == "0"
    assert (tmp_path / "alerts").read_text() == ""
    assert not (tmp_path / "said").exists()
    assert_same_as_file(desk, planned)
    assert desk.active == "Summary"
    assert desk["Clusters"].Charts.Count == 3
    assert "Recommended" in desk.text("Weights")


def test_without_set_up_the_macro_says_so_and_starts_nothing(office, addin, tmp_path):
    loaded = addin(configured=False)
    office.open(save(tmp_path / "day.xlsx"))
    run_macro(loaded, "GateXlRibbon", "GateXlCheck", loaded)
    assert "not set up" in (tmp_path / "said").read_text()
    assert not (tmp_path / "command").exists()


def test_only_our_buttons_may_start_python(addin, tmp_path):
    run_macro(addin(), "xlwings", "RunPython", "print(1)")
    assert not (tmp_path / "command").exists()


def test_a_bare_workbook_gets_every_sheet_and_unsaved_edits_count(desk, looks, tmp_path):
    flights = rows(FLIGHTS)
    flights[1][0], flights[2][0], flights[3][0] = "=1+1", "6E123", "'001"
    live = desk(GATES, flights)
    live["Flights!E5"].Value = flights[4][4] = 400
    live.click("optimize")
    assert live.seen.alerts == []
    gate_xl("optimize", save(tmp_path / "same.xlsx", GATES, flights))
    assert_same_as_file(live, tmp_path / "same.plan.xlsx")
    assert [live[f"Results!A{row}"].String for row in (2, 3, 4)] == ["=1+1", "6E123", "'001"]
    assert not live["gate-xl"].IsVisible
    assert live["Gantt"].ConditionalFormats.Length
    assert any("Solving" in str(status) or "weights" in str(status) for status in live.seen.statuses)
    assert live.seen.statuses[-1] is False


def test_bad_input_lands_on_problems_and_marks_the_last_plan(desk):
    live = desk().click("optimize")
    plan = [live[f"Results!B{row}"].String for row in range(2, 6)]
    live["Flights!C3"].String = "soon"
    live.click("optimize")
    assert live.active == "Problems"
    assert "#'Flights'!C3" in live["Problems!C5"].Formula
    assert all("OUT OF DATE" in live.text(name) for name in ("Summary", "Gantt", "Results"))
    assert [live[f"Results!B{row}"].String for row in range(2, 6)] == plan
    live["Flights!C3"].String = "8:30"
    live.click("optimize")
    assert not any("OUT OF DATE" in live.text(name) for name in ("Summary", "Gantt", "Results"))


def test_hidden_rows_merges_percentages_and_stray_formats_are_seen(desk):
    live = desk(settings={"Robustness allowance (%)": 0.02})
    run_macro(live.addin, "GateXlLooks", "GateXlNumberFormat", "day.xlsx", "Settings", "B2", "0%")
    live["Flights!A5"].Rows.IsVisible = False
    live["Flights!A900000:C900000"].CellBackColor = 0xFFFF00
    live["Gates!B4"].String = ""
    live["Gates!B3:B4"].merge(True)
    live.click("optimize")
    assert live.seen.alerts == []
    assert "hidden or filtered row" in live.text("Problems")
    assert "All 4 turns" in live.text("Summary")
    assert "Up to 2% per" in live.text("Summary")


def test_optimize_asks_before_it_replaces_hand_edits(desk):
    live = desk(answer="no").click("optimize")
    live["Results!B2"].String = "G3"
    live.click("optimize")
    assert "1 hand edit (F1)" in live.seen.alerts[0]
    assert live["Results!B2"].String == "G3"
    live.book, live.seen = engine.attach(live.document, live.addin, "yes")
    live.click("optimize")
    assert live["Results!B2"].String != "G3"
    assert "F1 | G3" in live.text("Changes")


def test_check_then_replan(desk):
    live = desk().click("optimize")
    live["Results!B2"].String = live["Results!B3"].String
    live.click("check")
    assert "1 rule is broken" in live.text("Summary")
    assert "! F1" in live.text("Gantt")
    live.click("replan")
    assert "1 turn moved" in live.text("Summary")
    assert live["Results!B2"].String != live["Results!B3"].String


@pytest.mark.parametrize("place", ["Weights!E6", "Clusters!A7"])
def test_use_selected_weights(desk, place):
    live = desk().click("optimize")
    sheet, row = place.split("!")[0], place[-1]
    weights = [live[f"{sheet}!{column}{row}"].Value for column in ("ABC" if sheet == "Weights" else "JKL")]
    live.select(place)
    live.click("use_weights")
    assert "Walking {:g}, taxi {:g}, gate cost {:g}. You picked".format(*weights) in live.text("Summary")
    assert len({r for r, _ in live.cells("Weights") if r > 5}) == 36


def test_each_obstacle_gets_one_sentence(desk, office, tmp_path):
    live = desk().click("optimize")
    live.select("Flights!A2")
    live.click("use_weights")
    live["Gantt"].protect("")
    live.click("optimize")
    for name in ("Gates", "Flights"):
        live[name].Name = f"Our {name[0]}"
        live[f"Our {name[0]}"].clearContents(1 + 4)
    live.click("optimize")
    expected = ("First select a cell", "The sheet Gantt is protected", "This workbook has no Gates or Flights")
    assert [alert[: len(start)] for alert, start in zip(live.seen.alerts, expected, strict=True)] == list(expected)
    assert all(alert.count(". ") == 0 for alert in live.seen.alerts)


def test_excel_is_restored_after_a_failure(desk, monkeypatch):
    live = desk()
    monkeypatch.setattr(engine.Range, "clear", lambda self: 1 / 0)
    live.click("optimize", failing=True)
    app = live.book.app
    assert "ZeroDivisionError" in live.seen.alerts[0]
    assert (app.screen_updating, app.calculation, app.enable_events) == (True, "automatic", True)
    assert live.seen.statuses[-1] is False


def test_a_write_that_ends_half_way_leaves_no_sheet_looking_current(desk, monkeypatch):
    live = desk().click("optimize")
    live["Results!B2"].String = "G3"
    write, failures = engine.Range._set_raw_value, []

    def fail_on_results(cells, values):
        if cells.sheet.name == "Results" and cells.shape[0] > 1 and not failures:
            failures.append(values)
            raise OSError("Excel is busy")
        write(cells, values)

    monkeypatch.setattr(engine.Range, "_set_raw_value", fail_on_results)
    live.click("optimize", failing=True)
    shown = [name for name in OUTPUTS if live.document.Sheets.hasByName(name)]
    assert "Excel is busy" in live.seen.alerts[-1]
    assert (
        [name for name in shown if "INCOMPLETE" in live.text(name)]
        == shown
        == [name for name in OUTPUTS if name not in ("Tows", "Connections")]
    )
    assert live["Results!B2"].String == "G3"
    sheets = live.document.Sheets.ElementNames
    live.seen.alerts.clear()
    live.click("replan")
    assert live.document.Sheets.ElementNames == sheets
    assert not any("INCOMPLETE" in live.text(name) for name in shown)
    assert live["Results!B2"].String == "G3"


def test_a_python_killed_while_writing_leaves_the_old_sheets_marked(desk, monkeypatch):
    live = desk().click("optimize")
    clear = engine.Range.clear
    monkeypatch.setattr(
        engine.Range, "clear", lambda cells: sys.exit() if cells.sheet.name == "Gantt" else clear(cells)
    )
    with pytest.raises(SystemExit):  # like a kill, it passes every handler
        live.click("optimize")
    marked = {name: "INCOMPLETE" in live.text(name) for name in ("Results", "Gantt", "Weights", "Summary")}
    assert marked == {"Results": False, "Gantt": True, "Weights": True, "Summary": True}


def test_marking_a_scenarios_results_as_incomplete_spares_its_first_flight(desk, monkeypatch):
    live = desk("Gate | Only in scenario\n G1 |\n G2 |\n G3 | More").click("optimize")
    monkeypatch.setattr(engine.Range, "clear", lambda cells: 1 / 0)
    live.click("optimize", failing=True)
    assert ("INCOMPLETE" in live.text("Results"), live["Results!A2"].String) == (True, "F1")


def test_no_format_or_chart_that_excel_refuses_can_stop_the_write(desk, looks, monkeypatch, tmp_path):
    def refuse(*_, **__):
        raise OSError("Unable to set the property")

    def only_contents(app, macro, given):
        needed = ("IsProtected", "Table", "Extent", "Oddities", "AddSheet", "Unfilter", "NumberFormat")
        return run(app, macro, given) if macro == "GateXlBookFacts" or given[0][6:] in needed else "!Refused"

    run = engine.App.run
    monkeypatch.setattr(engine.App, "run", only_contents)
    for owner, member in (("Font", "_set_color"), ("Range", "_set_column_width"), ("App", "_set_screen_updating")):
        monkeypatch.setattr(getattr(engine, owner), member, refuse)
    live = desk().click("optimize", failing=True)
    (alert,) = live.seen.alerts
    assert alert.startswith("The sheets are written, but Excel refused some formats or charts on Summary")
    gate_xl("optimize", tmp_path / "day.xlsx")
    assert_same_as_file(live, tmp_path / "day.plan.xlsx")
    assert live["Clusters"].Charts.Count == 0  # rather than charts of whatever Excel guessed


def test_a_stopped_run_writes_its_plan_but_asks_before_it_replaces_a_better_one(desk):
    day, stop = hub_day(30, 12, seed=1), threading.Event()
    stop.set()
    live = desk(day["Gates"], day["Flights"], {"Walking weight": 1}, answer="no").click("optimize", stop=stop)
    assert "Stopped early" in live.text("Summary")
    assert "gate-xl: stopping, with the best plan so far" in live.seen.statuses
    live.click("optimize")
    assert "Click Stop to end early" in " ".join(map(str, live.seen.statuses))
    assert live.seen.alerts == []
    best = live.cells("Results"), live.cells("Summary")
    live.click("optimize", stop=stop)
    assert "better than the new one" in live.seen.alerts[0]
    assert (live.cells("Results"), live.cells("Summary")) == best
    live.book, live.seen = engine.attach(live.document, live.addin, "yes")
    assert "Stopped early" in live.click("optimize", stop=stop).text("Summary")


def test_calls_do_not_grow_with_the_day_and_nothing_stale_is_left(office, addin, tmp_path):
    loaded, calls, settings = addin(), [], {"Walking weight": 1}
    days = [hub_day(turns, 30, seed=1) for turns in (12, 90)]
    paths = [save(tmp_path / f"{i}.xlsx", day["Gates"], day["Flights"], settings) for i, day in enumerate(days)]
    for path in paths:
        gate_xl("optimize", path, "--in-place")
        live = Desk(office, loaded, path)
        engine.CALLS.clear()
        live.click("optimize")
        calls.append(sum(member != "status_bar=" for _, member in engine.CALLS))
    assert calls[1] - calls[0] < 90 - 12  # Summary has more to say, but no call is made for each turn
    assert live["Results!K91"].String.count(",") == 1  # the last row is formatted like the first
    live["Flights"].Rows.removeByIndex(13, 78)
    live["Flights!A1:F13"].setDataArray([[stored(value, False) for value in row] for row in days[0]["Flights"]])
    live.click("optimize").click("optimize")  # the first lists what it changed of the larger day's plan
    assert_same_as_file(live, gate_xl("optimize", paths[0], "--json").json["output"])


def _implemented(module):
    found = set()
    for owner in ast.parse(files("xlwings").joinpath(module).read_text(encoding="utf-8")).body:
        for member in owner.body if isinstance(owner, ast.ClassDef) else ():
            if isinstance(member, ast.FunctionDef) and not isinstance(member.body[-1], ast.Pass):
                refuses = len(member.body) == 1 and isinstance(member.body[0], ast.Raise)
                setter = any(getattr(decorator, "attr", "") == "setter" for decorator in member.decorator_list)
                found |= set() if refuses else {(owner.name, member.name + "=" * setter)}
    return found


def test_every_call_is_implemented_on_windows_and_on_the_mac(desk):
    engine.CALLS.clear()
    live = desk().click("optimize")
    live.select("Weights!A6")
    live.click("use_weights")
    live["Flights!C3"].String = "soon"
    live.click("check").click("use_weights")
    plain_attributes = {"max_cells_per_read", "max_cells_per_write", "options=", "sheet"}
    used = {call for call in engine.CALLS if call[1] not in plain_attributes}
    assert len(used) > 50
    assert used - (_implemented("_xlwindows.py") & _implemented("_xlmac.py")) == set()
