"""From our VBA to our Python and back, through cmd.exe, COM and xlwings' own code for Windows. There is no Excel."""

import ctypes
import sys
import time
from pathlib import Path

import pytest
import pythoncom
import win32api
import win32com.client
import win32con
import win32gui

from gate_xl.addin import signals
from gate_xl.addin.install.addin_files import install
from gate_xl.addin.machine import WINDOWS, Machine
from gate_xl.intake.sheets import MARK, OUTPUTS, RECORD

from ..support.books import save
from ..support.vba import Excel
from .excel_window import Window


@pytest.fixture
def machine(tmp_path):
    made = Machine(WINDOWS, tmp_path, Path(sys.executable))
    install(made)
    return made


@pytest.fixture
def window():
    made = Window()
    yield made
    made.close()


def open_in(window, machine, path):
    window.excel = Excel(machine, window.run, window=window.handle)
    window.excel.open(path)
    book = window.excel.book
    return lambda sheet, area: book.vba_get("Worksheets", [sheet]).vba_get("Range", [area]).vba_get("Value").items


def tap_escape():
    win32api.keybd_event(win32con.VK_ESCAPE, 0, 0, 0)
    time.sleep(0.5)
    win32api.keybd_event(win32con.VK_ESCAPE, 0, win32con.KEYEVENTF_KEYUP, 0)


def test_optimize_plans_the_workbook_and_esc_stops_it(window, machine, tmp_path):
    # Without Excel's type library, COM takes no named arguments. So the sheets exist, and some formats are refused.
    ours = {name: [[f"{MARK} {name}", 0], [0, 0]] for name in (*OUTPUTS, RECORD)}
    cells = open_in(window, machine, save(tmp_path / "İzmir = R&D %TEMP%.xlsx", settings={"Walking weight": 1}, **ours))

    def press_when_told(name, value):
        if name == "statusbar" and "Press Esc" in str(value):
            win32gui.SetForegroundWindow(window.handle)
            tap_escape()

    window.on_set = press_when_told
    assert window.excel.click("GateXlOptimize").said == []
    assert all(alert.startswith("The sheets are written") for alert in window.alerts), window.alerts
    assert cells("Results", "A2:A5") == ["F1", "F2", "F3", "F4"]
    assert set(cells("Results", "B2:B5")) <= {"G1", "G2", "G3"}
    assert "Stopped early" in str(cells("Summary", "A1:C20"))
    assert window.excel.application["StatusBar"] is False


def test_esc_in_another_program_stops_nothing(window, tmp_path):
    win32gui.SetForegroundWindow(window.handle)
    with signals.listening(tmp_path, win32gui.GetDesktopWindow()) as elsewhere:
        tap_escape()
    with signals.listening(tmp_path, window.handle) as here:
        tap_escape()
    assert (elsewhere.is_set(), here.is_set()) == (False, True)


def test_a_failure_to_reach_excel_is_one_sentence(window, machine):
    excel = Excel(machine, window.run, window=win32gui.GetDesktopWindow())
    (said,) = excel.click("GateXlCheck").said
    assert said.startswith("gate-xl failed (")
    assert "\n" not in said


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort), ("value", ctypes.c_void_p), ("more", ctypes.c_void_p))


def test_the_worksheet_functions_through_the_dll_and_the_com_server(machine):
    command = Excel(machine, None).run("XLPyCommand").encode("mbcs")
    activate = ctypes.WinDLL(str(next(machine.python.parent.glob("xlwings64-*.dll")))).XLPyDLLActivateAuto
    result = Variant()
    assert activate(ctypes.byref(result), command, 1) == 0, ctypes.wstring_at(result.value)
    try:
        server = win32com.client.Dispatch(pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch))

        def call(name, *arguments):
            return server.CallUDF("gate_xl.addin.functions", name, arguments, None, None)

        flights = (("Flight", "Arrival", "Departure", "Pax"), ("航 1", 1 / 3, 0.375, 50.0), ("B", 0.35, 0.4, 200.0))
        gates = (("Gate", "Walk"), ("Near", 100.0), ("Far", 900.0))
        plan = call("gate_plan", flights, gates, "", "")
        assert [row[:2] for row in plan] == [("Flight", "Gate"), ("航 1", "Far"), ("B", "Near")]
        assert call("gate_costs", flights, gates, plan)[1][0] == 2 * (50 * 900 + 200 * 100)
        assert "overlap" in call("gate_check", flights, gates, (("Gate",), ("Near",), ("Near",)))[0][0]
    finally:
        activate(ctypes.byref(Variant()), command, -1)
