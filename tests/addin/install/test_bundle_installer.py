"""Install and Uninstall, on a bundle of a few bytes. tests/windows runs the real one."""

import io
import shutil
import sys
from dataclasses import replace

import pytest

from gate_xl.addin.install import addin_files, bundle_installer, double_click, registration
from gate_xl.addin.install.doctor import Check
from gate_xl.addin.install.warm_up import warm_up
from gate_xl.addin.locks import exclusive
from gate_xl.addin.machine import WINDOWS, Machine
from gate_xl.domain.findings import FileError


class Computer:
    def __init__(self, folder):
        self.home, self.bundle = folder / "Zoë R&D", folder / "Downloads"
        self.root = self.home / "Programs/gate-xl"
        self.machine = Machine(WINDOWS, self.home, self.bundle / "python/python.exe")
        self.held, self.registered = set(), []
        for name in ("python/python.exe", "python/xlwings64.dll", "Uninstall.cmd", "Licences.txt", "holiday.jpg"):
            (self.bundle / name).parent.mkdir(parents=True, exist_ok=True)
            (self.bundle / name).touch()

    def files(self):
        return {path: path.read_bytes() for path in self.home.rglob("*") if path.is_file()}

    def versions(self):
        return sorted(self.root.glob("v*"))

    def runs(self, folder):
        """Whether both Excel and the command do."""
        pointers = self.machine.config, self.root / "bin/gate-xl.cmd"
        return all(folder.name.encode() in path.read_bytes() for path in pointers)


@pytest.fixture
def computer(tmp_path, monkeypatch):
    made = Computer(tmp_path)
    monkeypatch.setenv("LOCALAPPDATA", str(made.home))
    monkeypatch.setattr(Machine, "here", lambda: made.machine)
    monkeypatch.setattr(bundle_installer, "in_use", lambda path: path in made.held)
    monkeypatch.setattr(bundle_installer, "_warm_up", lambda python: python.stat())
    monkeypatch.setattr(bundle_installer, "examine", lambda machine: [Check("Interpreter", str(machine.python))])
    monkeypatch.setattr(registration, "register", lambda *paths: made.registered.append(paths))
    monkeypatch.setattr(registration, "unregister", lambda commands: made.registered.clear())
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    return made


def test_install_upgrade_and_uninstall(computer, capsys):
    addin_files.install(
        replace(computer.machine, python=computer.home / "gate-xl/Scripts/python.exe")
    )  # without a bundle
    assert double_click.main("install") == double_click.DONE
    assert "All is well" in capsys.readouterr().out
    (first,) = computer.versions()
    assert computer.runs(first)
    assert not (first / "holiday.jpg").exists()
    assert double_click.main("install") == double_click.DONE
    (second,) = computer.versions()
    assert (second != first, computer.runs(second)) == (True, True)
    assert computer.registered[-1] == (computer.root / "bin", second / "Uninstall.cmd")
    assert double_click.main("uninstall") == double_click.DONE
    assert (computer.files(), computer.root.exists(), computer.registered) == ({}, False, [])


@pytest.mark.parametrize("error", [FileError("It does not work."), OSError("Disk full"), KeyboardInterrupt()])
@pytest.mark.parametrize(
    "step", [(shutil, "copyfile"), (bundle_installer, "_warm_up"), (addin_files, "write_atomically")]
)
def test_a_failed_upgrade_changes_nothing(computer, monkeypatch, capsys, step, error):
    def fail(*_):
        raise error

    double_click.main("install")
    before = computer.files()
    monkeypatch.setattr(*step, fail)
    assert double_click.main("install") == double_click.EXPLAINED
    assert "it still does" in capsys.readouterr().out
    assert computer.files() == before


@pytest.mark.parametrize("verb", ["install", "uninstall"])
def test_an_open_excel_is_waited_for(computer, monkeypatch, capsys, verb):
    double_click.main("install")
    before = computer.files()
    computer.held.add(computer.machine.addin)
    assert double_click.main(verb) == double_click.EXPLAINED  # nobody is there to close it
    assert "close every Excel window" in capsys.readouterr().out
    assert computer.files() == before
    monkeypatch.setattr(sys.stdin, "readline", lambda: computer.held.clear() or "\n")
    assert double_click.main(verb) == double_click.DONE


def test_a_version_that_is_running_stays_whole_until_next_time(computer):
    double_click.main("install")
    (old,) = computer.versions()
    computer.held.add(old / "python/xlwings64.dll")
    double_click.main("install")
    assert (len(computer.versions()), (old / "python/python.exe").exists(), computer.runs(old)) == (2, True, False)
    computer.held.clear()
    double_click.main("install")
    assert len(computer.versions()) == 1


def test_uninstall_leaves_what_is_not_ours_and_its_own_folder_to_the_script(computer):
    double_click.main("install")
    (installed,) = computer.versions()
    (computer.root / "valuable plans").mkdir()
    computer.machine = replace(computer.machine, python=installed / "python/python.exe")
    computer.held.add(computer.machine.python)
    assert double_click.main("uninstall") == double_click.REMOVE_THIS_FOLDER
    assert {path.name for path in computer.root.iterdir()} == {installed.name, "valuable plans"}


def test_a_fault_that_the_doctor_finds_is_the_last_word(computer, monkeypatch, capsys):
    monkeypatch.setattr(bundle_installer, "examine", lambda machine: [Check("Rules", "VBA is off.", "Ask IT.")])
    assert double_click.main("install") == double_click.EXPLAINED
    *_, fault, verdict = capsys.readouterr().out.splitlines()
    assert (fault, verdict[:34]) == ("FAULT Rules: VBA is off. Ask IT.", "gate-xl is not ready: 1 thing need")


def test_a_second_double_click_waits_its_turn(computer, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(double_click, "gettempdir", lambda: tmp_path)
    with exclusive(tmp_path / "gate-xl-install.lock"):
        assert double_click.main("install") == double_click.EXPLAINED
    assert "already running" in capsys.readouterr().out
    assert computer.files() == {}


@pytest.mark.thorough  # Install runs it under Wine
def test_the_warm_up_plans_the_example(capsys):
    assert warm_up() == 0
    assert "All 88 turns have a gate" in capsys.readouterr().out
