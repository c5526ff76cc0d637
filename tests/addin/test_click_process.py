"""The process that a click starts: finding the workbook, stopping, and failing in one line."""

import atexit
import os
import re
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from gate_xl.addin import calling_book, process, ribbon, signals
from gate_xl.addin.install.xlwings_vba import xlwings_file
from gate_xl.addin.locks import exclusive
from gate_xl.addin.machine import ALIVE, ENDED, FAILURE_LOG, MAC, STOP, Machine

NAME = "İzmir = 日 .xlsx"
ARGUMENTS = [f"--wb={NAME.encode('utf-16-be').hex()}", "--from_xl=1"]


class CommandError(Exception):
    """As appscript's."""

    errornumber = -1743


@pytest.fixture
def folder(tmp_path, monkeypatch):
    machine = Machine(MAC, tmp_path, tmp_path)
    machine.folder.mkdir(parents=True)
    monkeypatch.setattr(Machine, "here", lambda: machine)
    monkeypatch.setattr(sys, "argv", ["-c", *ARGUMENTS])
    return machine.folder


def excels_with(monkeypatch, *books):
    monkeypatch.setattr(calling_book, "_excels", lambda window: [SimpleNamespace(books=some) for some in books])


def test_the_workbook_is_found_by_its_exact_name(folder, monkeypatch):
    seen = []
    excels_with(monkeypatch, {NAME.lower(): "another"}, {NAME: "ours"})
    monkeypatch.setattr(ribbon, "perform", lambda action, book, stop: seen.append((action, book)))
    process.run_click("check")
    assert seen == [("check", "ours")]
    assert (folder / ENDED).exists()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (CommandError(), "gate-xl is not allowed to control Excel. In System Settings"),
        (OSError("two\nlines"), "gate-xl failed (OSError: two lines)"),
        (ImportError("DLL load failed"), "gate-xl cannot load a part of itself (ImportError: DLL load failed)"),
        (MemoryError(), "gate-xl ran out of memory"),
    ],
)
def test_a_failure_to_reach_excel_is_one_line_and_a_log(folder, monkeypatch, capsys, error, words):
    def unreachable(window):
        raise error

    monkeypatch.setattr(calling_book, "_excels", unreachable)
    with pytest.raises(SystemExit, match="1"):
        process.run_click("check")
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(words)
    assert "Traceback" in (folder / FAILURE_LOG).read_text(encoding="utf-8")
    assert (folder / ENDED).exists()


def test_what_excel_will_not_show_is_left_for_the_add_in_to_show(folder, monkeypatch, capsys):
    excels_with(monkeypatch, {NAME: SimpleNamespace(app=object())})
    monkeypatch.setitem(ribbon.ACTIONS, "check", lambda click: "The sheet is protected.")
    with pytest.raises(SystemExit):
        process.run_click("check")
    assert capsys.readouterr().err == "gate-xl says: The sheet is protected.\n"


def test_a_library_that_does_not_load_gives_no_traceback(tmp_path):
    code = "import sys; sys.modules['openpyxl'] = None; import gate_xl.addin; gate_xl.addin.main('check')"
    away = {name: str(tmp_path) for name in ("HOME", "USERPROFILE", "TMPDIR")}
    done = subprocess.run([sys.executable, "-c", code, *ARGUMENTS], capture_output=True, env=os.environ | away)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line[:36]) == (1, b"gate-xl cannot load a part of itself")


@pytest.mark.skipif(sys.platform == "win32", reason="Excel for Windows waits for Python")
def test_a_second_click_is_turned_away_and_leaves_the_first_alone(folder):
    with exclusive(process.lock_file()), pytest.raises(SystemExit, match="still working"):
        process.run_click("check")
    assert list(folder.iterdir()) == []


def test_a_run_shows_that_it_is_alive_and_hears_the_stop_button(tmp_path):
    with signals.listening(tmp_path, 0) as stop:
        for _ in range(2):
            deadline = time.monotonic() + 30
            while not (tmp_path / ALIVE).exists():
                assert time.monotonic() < deadline
                time.sleep(0.01)
            time.sleep(0.1)  # Windows cannot delete it while it is being made
            (tmp_path / ALIVE).unlink()
        assert not stop.is_set()
        (tmp_path / STOP).touch()
        assert stop.wait(30)
        assert not (tmp_path / ENDED).exists()
    assert (tmp_path / ENDED).exists()


@pytest.mark.parametrize("name", ["_xlwindows", "_xlmac"])
def test_xlwings_is_kept_from_touching_other_excels_at_exit(monkeypatch, name):
    source = xlwings_file(f"{name}.py").read_text(encoding="utf-8")
    assert re.findall(r"@atexit\.register\s+def (\w+)", source) == ["cleanup"]
    removed = []
    monkeypatch.setattr(atexit, "unregister", removed.append)
    monkeypatch.setitem(sys.modules, f"xlwings.{name}", SimpleNamespace(cleanup=name))
    calling_book.disarm_xlwings()
    assert name in removed
