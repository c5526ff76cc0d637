"""Every button's VBA, with xlwings' own, for both platforms in an interpreter. Python is stood in for."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from lxml import etree
from pyopenvba.interpreter import NOTHING
from pyopenvba.interpreter._runtime import Slot

from gate_xl.addin import ribbon
from gate_xl.addin.calling_book import decoded
from gate_xl.addin.click import Click
from gate_xl.addin.install.addin_files import install
from gate_xl.addin.install.build import modules, xl_folder
from gate_xl.addin.machine import ALIVE, BLOCKED, ENDED, MAC, STOP, WINDOWS, Machine

from ..support.vba import Excel, Thing, failing

BUTTONS = {
    button.get("label"): button.get("onAction") for button in etree.parse(xl_folder() / "ribbon.xml").iter("{*}button")
}
TRACEBACK = "Traceback (most recent call last):\n  File \"<string>\", line 1\nImportError: No module named 'xlwings'\n"
MANUAL, AUTOMATIC = -4135, -4105
needs_posix = pytest.mark.skipif(sys.platform == WINDOWS, reason="the Mac's paths cannot be made on Windows")


def installed(platform, folder):
    python = folder / "home" / "env" / "python"
    python.parent.mkdir(parents=True)
    python.touch()
    machine = Machine(platform, folder / "home", python)
    install(machine)
    if platform == WINDOWS:  # the VBA knows only backslashes
        machine.config.write_bytes(machine.config.read_bytes().replace(b"/", b"\\"))
    return machine


@pytest.fixture
def windows(tmp_path):
    return installed(WINDOWS, tmp_path)


@pytest.fixture
def mac(tmp_path):
    return installed(MAC, tmp_path)


@pytest.fixture(params=[WINDOWS, pytest.param(MAC, marks=needs_posix)])
def machine(request, tmp_path):
    return installed(request.param, tmp_path)


def log_of(command):
    """Where Python's standard error goes."""
    return Path(command.split("|")[-1] if "|" in command else command.split('"')[-2].replace("\\", "/"))


def is_at_rest(excel):
    return excel.application["StatusBar"] is False and not excel.timers


def test_every_button_runs(machine):
    started, opened = {}, []
    for label, callback in BUTTONS.items():
        excel = Excel(machine, lambda command, label=label: started.update({label: command}))
        excel.application["Workbooks"] = Thing(Add=lambda path: opened.append(Path(path.replace("\\", "/"))))
        excel.application["GetOpenFilename"] = lambda *_: "day.csv"
        said = excel.click(callback).said
        assert [text[:10] for text in said] == {
            "Help": ["1. Click N"],
            "Stop": ["Nothing is"],
            "More sheets": ["None of ga"],
        }.get(label, []), label
    assert opened == [machine.folder / f"{name}.xlsx" for name in ("blank", "example", "regional")]
    assert sorted(re.search(r"addin\.main\('(\w+)'\)", line)[1] for line in started.values()) == sorted(ribbon.ACTIONS)


def test_import_hands_over_the_files_that_were_chosen_and_cancel_starts_nothing(machine):
    seen = []
    sources = modules()
    sources["GateXlRibbon"] += 'Function Two()\n Two = Array("a b.csv", "c.ssim")\nEnd Function\n'
    excel = Excel(machine, lambda command: seen.append(excel.run("GateXlArguments")), sources=sources)
    excel.application["GetOpenFilename"] = lambda *_: False
    assert (excel.click("GateXlImportFile").said, seen) == ([], [])
    several = excel.run("Two")
    excel.application["GetOpenFilename"] = lambda *options: several if options else "a b.csv"
    excel.click("GateXlImportFile")
    assert list(map(decoded, seen[0].split(";")[:-1])) == ["a b.csv", "c.ssim"][: 1 if machine.platform == MAC else 2]


def test_stop_is_shown_only_where_it_can_be_clicked(machine):
    excel, shown = Excel(machine, None), Slot()
    excel.run("GateXlStopIsShown", [Thing(), shown])
    assert shown.get() is (machine.platform == MAC)
    assert ("Click Stop" if shown.get() else "Press Esc") in excel.click("GateXlHelp").said[0]


def test_names_and_arguments_reach_python_but_no_shell(machine):
    name, files, seen = 'İzmir = "x" & $(y) 🛫.xlsx', ["C:\\a & b;%PATH%.csv", "", "航 `z`.xls"], []

    def python(command):
        app = SimpleNamespace(macro=lambda macro: lambda: excel.run(macro))
        seen.extend((command, Click(SimpleNamespace(app=app), None).arguments))

    sources = modules()
    sources["GateXlRibbon"] += 'Sub Pick(a, b, c)\n GateXlRunAction "check", Array(a, b, c)\nEnd Sub\n'
    excel = Excel(machine, python, "".join(map(chr, memoryview(name.encode("utf-16-le")).cast("H"))), sources=sources)
    excel.run("Pick", files)
    command, arguments = seen
    assert arguments == files
    assert decoded(re.search(r"[0-9A-F]{40,}", command)[0]) == name
    assert not any(part in command for part in ("zmir", "$(", "%PATH%", "`"))


@pytest.mark.parametrize(
    ("member", "value", "words"),
    [("ActiveWorkbook", NOTHING, "No workbook is open"), ("ActiveProtectedViewWindow", Thing(), "Enable Editing")],
)
def test_without_a_workbook_to_edit_nothing_starts(windows, member, value, words):
    excel = Excel(windows, pytest.fail)
    excel.application[member] = value
    assert words in excel.click("GateXlOptimize").said[0]


def test_a_formula_can_start_nothing(machine):
    excel = Excel(machine, pytest.fail)
    excel.run("RunPython", ["print(1)"])
    excel.application["Caller"] = excel.model.vba_get("Range", ["A1"])
    assert excel.click("GateXlOptimize").said == []


def test_new_workbook_tells_a_missing_template_from_other_failures(machine):
    excel = Excel(machine, None)
    excel.application["Workbooks"] = Thing(Add=failing(1004, "Not enough memory"))
    (machine.folder / "blank.xlsx").unlink()
    missing, other = excel.click("GateXlNew").click("GateXlExample").said
    assert "not set up" in missing
    assert other == "Excel could not open a new workbook (Not enough memory)."


@pytest.mark.parametrize(
    ("written", "words"),
    [
        (TRACEBACK, "gate-xl could not run (ImportError: No module named 'xlwings'). Close Excel"),
        ("noise\ngate-xl cannot find the workbook.\nmore noise\n", "gate-xl cannot find the workbook."),
        ("", "gate-xl ended before it had finished."),
    ],
    ids=["traceback", "sentence", "killed"],
)
def test_a_python_that_dies_leaves_one_sentence_and_excel_as_it_was(machine, written, words):
    def python(command):
        log_of(command).write_text(written)
        for name, value in (("ScreenUpdating", False), ("EnableEvents", False), ("Calculation", MANUAL)):
            excel.application[name] = value
        return machine.platform == WINDOWS and 1

    excel = Excel(machine, python)
    excel.click("GateXlOptimize")
    for _ in range(30):
        excel.tick()
    (said,) = excel.said
    assert said.startswith(words)
    assert is_at_rest(excel)
    assert [excel.application[name] for name in ("ScreenUpdating", "EnableEvents", "Calculation")] == [1, 1, AUTOMATIC]


def test_a_block_on_child_processes_is_named_and_noted_for_the_doctor(windows):
    excel = Excel(windows, failing(70, "Permission denied")).click("GateXlOptimize")
    assert "a security rule" in excel.said[0]
    assert is_at_rest(excel)
    assert (windows.folder / BLOCKED).exists()
    Excel(windows, lambda command: 0).click("GateXlOptimize")
    assert not (windows.folder / BLOCKED).exists()


def test_missing_parts_send_nobody_to_a_terminal(windows):
    windows.python.unlink()
    assert "(its Python is missing). Close Excel" in Excel(windows, pytest.fail).click("GateXlCheck").said[0]
    windows.config.unlink()
    assert "not set up" in Excel(windows, pytest.fail).click("GateXlCheck").said[0]


@needs_posix
def test_on_the_mac_a_missing_applescript_is_named(mac):
    excel = Excel(mac, failing(5, "Invalid procedure call")).click("GateXlCheck")
    assert "(its AppleScript is missing). Close Excel" in excel.said[0]
    assert is_at_rest(excel)


def test_esc_cannot_break_into_the_macro(windows):
    seen = []
    excel = Excel(windows, lambda command: seen.append(excel.application["EnableCancelKey"]))
    excel.click("GateXlOptimize")
    assert seen == [0]  # xlDisabled


@needs_posix
def test_on_the_mac_a_live_run_is_waited_for_and_can_be_stopped(mac):
    (mac.folder / STOP).touch()  # from the run before
    started = []
    excel = Excel(mac, started.append).click("GateXlOptimize")
    assert not (mac.folder / STOP).exists()
    log_of(started[0]).write_text("a library's warning\n")
    for _ in range(40):
        (mac.folder / ALIVE).touch()
        excel.tick()
    assert (excel.said, len(excel.timers)) == ([], 1)
    assert "still working" in excel.click("GateXlCheck").said.pop()
    excel.dialogs.clear()
    excel.click("GateXlStop")
    assert (mac.folder / STOP).exists()
    (mac.folder / ENDED).touch()
    excel.tick()
    assert (excel.said, len(started), is_at_rest(excel)) == ([], 1, True)


@needs_posix
def test_on_the_mac_a_click_straight_after_a_run_starts_the_next(mac):
    started = []
    excel = Excel(mac, started.append).click("GateXlOptimize")
    (mac.folder / ENDED).touch()
    excel.click("GateXlCheck")
    assert (excel.said, len(started), len(excel.timers)) == ([], 2, 1)
