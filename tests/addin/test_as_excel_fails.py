"""What Excel does that LibreOffice does not: the stand-in and the interpreter do it too."""

import re
import sys
from types import SimpleNamespace

import openpyxl
import pytest
from openpyxl.worksheet.table import Table

from gate_xl.addin.click import Click
from gate_xl.addin.install.build import modules
from gate_xl.workbook.hexadecimal import decoded
from gate_xl.workbook.live.macros import MacroError, Macros
from gate_xl.workbook.live.reader import LiveSource

from ..support import engine
from ..support.books import edit, save
from ..support.days import movements
from ..support.vba import Excel, Thing
from .desk import Desk
from .test_vba_buttons import WINDOWS, installed
from .test_vba_sheets import excel_with

R1C1, EXPRESSION = -4150, 2


@pytest.fixture
def book(tmp_path):
    return save(tmp_path / "day.xlsx", settings={"Walking weight": 1})


@pytest.fixture
def choose(monkeypatch):
    return lambda path: monkeypatch.setattr(Click, "arguments", [str(path)])


def test_an_error_in_a_macro_reaches_python(office, addin, book):
    source = LiveSource(Desk(office, addin(), book).book)
    with pytest.raises(MacroError):
        source.macro("GateXlExtent", "No such sheet")
    untrapped = modules()
    untrapped["GateXlMacros"] = untrapped["GateXlMacros"].replace('GateXlDo = "!" & Err.Description', "")
    office.close_documents()
    with pytest.raises(pytest.fail.Exception, match="End/Debug"):
        LiveSource(Desk(office, addin(sources=untrapped), book).book).macro("GateXlExtent", "No such sheet")


def test_every_macro_of_the_sheets_is_a_job():
    sources = modules()
    public = re.findall(r"Public \w+ (\w+)", sources["GateXlSheets"] + sources["GateXlLooks"])
    assert set(public) <= set(re.findall(r'Case "(\w+)": (?:answer = )?\1\b', sources["GateXlMacros"]))


def test_on_windows_the_click_is_remembered_a_second_one_refused_and_keys_kept_out(tmp_path):
    seen = []

    def python(command):
        excel.application["ActiveCell"] = Thing(Row=1, Column=1)
        excel.click("GateXlCheck")
        excel.run("GateXlDo", ["GateXlShutOut", "day.xlsx"])
        seen.append((excel.run("GateXlDo", ["GateXlClicked", "day.xlsx"]), excel.application["Interactive"]))

    excel = Excel(installed(WINDOWS, tmp_path), python)
    excel.application["ActiveCell"], excel.application["ActiveSheet"] = Thing(Row=7, Column=3), Thing(Name="Wé")
    (said,) = excel.click("GateXlUseWeights").said
    ((place, interactive),) = seen
    assert ("still working" in said, place[:5], decoded(place[5:])) == (True, "+7;3;", "Wé")
    assert (interactive, excel.application["Interactive"]) == (False, True)


def test_typing_during_a_run_stops_the_write(office, addin, book, monkeypatch):
    live = Desk(office, addin(), book)
    monkeypatch.setattr(Click, "show_progress", lambda *_: setattr(live["Flights!C2"], "String", "07:55"))
    assert "was changed while" in live.click("optimize").seen.alerts[0]
    assert not live.document.Sheets.hasByName("Results")


def test_a_table_a_web_address_and_an_impossible_date_are_each_named(office, addin, book, choose, tmp_path):
    made = openpyxl.load_workbook(book)
    made["Flights"].add_table(Table(displayName="Day", ref=made["Flights"].dimensions))
    made["Flights"]["C3"].number_format = "dd/mm/yyyy"
    made["Flights"]["E2"].number_format = '0"\nmen"'
    made.save(book)
    edit(book, "Flights", C3=20260615)
    live = Desk(office, addin(), book)
    (day := tmp_path / "day.csv").write_text(movements("ZQ1 A 08:00", "ZQ2 D 09:00"))
    for chosen in (day, "https://example.invalid/sites/day.csv"):
        choose(chosen)
        live.click("import_files")
    table, address = live.seen.alerts
    assert ("table Day" in table, "Download a copy" in address, live["Flights!A2"].String) == (True, True, "F1")
    assert "Error | Flights | C3" in live.click("optimize").text("Problems")


def test_the_users_rows_are_copied_before_they_are_replaced(office, addin, book, choose, tmp_path, monkeypatch):
    live, cleared, clear = Desk(office, addin(), book), [], engine.Range.clear
    (day := tmp_path / "day.csv").write_text(movements("ZQ1 A 08:00", "ZQ2 D 09:00"))
    choose(day)
    monkeypatch.setattr(engine.Range, "clear", lambda cells: cleared.append(cells.sheet.name) or clear(cells))
    live.click("import_files")
    assert cleared[:2] == ["Replaced flights", "Flights"]


def test_on_the_mac_a_question_waits_for_ever(monkeypatch):
    def display_alert(title, message, buttons, timeout=60):
        if timeout > 0:  # appscript's meaning
            raise TimeoutError
        return {"button returned": buttons[-1]}

    additions = SimpleNamespace(activate=lambda: None, display_alert=display_alert)
    monkeypatch.setitem(sys.modules, "osax", SimpleNamespace(OSAX=lambda pid: additions))
    monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=SimpleNamespace(button_returned="button returned")))
    monkeypatch.setattr("gate_xl.addin.click.sys", SimpleNamespace(platform="darwin"))
    assert Click(SimpleNamespace(app=SimpleNamespace(pid=1)), None).agrees("Replace it?")


class Named(Thing):
    """Its members are given the named arguments."""

    def vba_get(self, name, args=(), named=None):
        return self[name](**{key.lower(): value for key, value in named.items()})


def test_a_rule_is_added_in_the_users_words_with_its_first_cell_selected():
    log = []
    rule = Thing(Interior=Thing(log=log), Font=Thing(log=log), SetFirstPriority=None, log=log)
    conditions = Named(Add=lambda type, formula1: log.append((int(type), formula1)) or rule)
    area = Thing(FormatConditions=conditions, Cells=lambda *_: Thing(Select=lambda: log.append("selected")))
    excel = excel_with(Range=lambda address: area, Activate=None)
    scratch = Thing(FormulaLocal="=UND(B2;1)", ClearContents=None)
    excel.application["ThisWorkbook"] = Thing(Worksheets=lambda index: Thing(Range=lambda address: scratch))
    assert excel.run("GateXlDo", ["GateXlAddRule", "day.xlsx", "Gantt", "B2:F9", "=AND(B2,1)", 255, 0, False]) == "+"
    assert log == ["selected", (EXPRESSION, "=UND(B2;1)"), ("Color", 255), ("Color", 0), ("StopIfTrue", True)]


def test_a_drop_down_allows_for_numbered_columns():
    added = []
    validation = Thing(Delete=None, Add=lambda *given: added.append(given[-1]))
    excel = excel_with(Range=lambda address: Thing(Validation=validation))
    excel.application["ReferenceStyle"] = R1C1
    excel.application["ConvertFormula"] = lambda formula, *_: f"numbered {formula}"
    for choices in ("=Gates!$A$2:$A$9", "yes,no"):
        excel.run("GateXlDo", ["GateXlValidate", "day.xlsx", "Results", "B2", "", "", choices, 0, 0, False])
    assert added == ["numbered =Gates!$A$2:$A$9", "yes,no"]


def test_a_table_is_found_and_one_sheet_is_added():
    excel = excel_with(ListObjects=lambda index=None: Thing(Count=1, Name="Day"))
    assert excel.run("GateXlDo", ["GateXlTable", "day.xlsx", "Flights"]) == "+Day"
    asked, added = [], Thing(Tab=Thing())
    sheets = Named(Add=lambda after, count: asked.append((after, int(count))) or added)
    excel.application["Workbooks"] = lambda name: Thing(Worksheets=sheets, Sheets=lambda name: name)
    excel.run("GateXlDo", ["GateXlAddSheet", "day.xlsx", "Tows", "Gantt", 255])
    assert (asked, added["Name"], added["Tab"]["Color"]) == ([("Gantt", 1)], "Tows", 255)


def test_grouped_tabs_are_parted_before_any_sheet_is_added(office, addin, book, monkeypatch):
    """Excel adds as many sheets as are selected."""
    jobs, ask = [], Macros.__call__
    monkeypatch.setattr(Macros, "__call__", lambda self, job, *rest: (jobs.append(job), ask(self, job, *rest))[1])
    Desk(office, addin(), book).click("check")
    assert jobs.index("GateXlUngroup") < jobs.index("GateXlAddSheet")
    selected, excel = ["Gates", "Flights"], excel_with()
    active = Thing(Select=lambda: selected.remove("Flights"))
    excel.application["Workbooks"] = lambda name: Thing(Activate=None, ActiveSheet=active)
    excel.run("GateXlDo", ["GateXlUngroup", "day.xlsx"])
    assert selected == ["Gates"]
