import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from gate_xl.addin.install import addin_files
from gate_xl.addin.install.addin_files import install, uninstall
from gate_xl.addin.install.build import build_addin, xl_folder
from gate_xl.addin.install.doctor import examine
from gate_xl.addin.machine import BLOCKED, MAC, TRACES, WINDOWS, Machine
from gate_xl.domain.findings import FileError

from ...support.books import gate_xl

needs_shell = pytest.mark.skipif(sys.platform == WINDOWS, reason="the stand-in interpreter is a shell script")


@pytest.fixture(params=[pytest.param(platform, marks=needs_shell) for platform in (WINDOWS, MAC)])
def machine(request, tmp_path):
    """A user whose virtual environment, in their home folder, starts this Python."""
    home = tmp_path / "Zoë B"
    python = home / "my env" / "Scripts" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    (python.parents[1] / f"xlwings64-{version('xlwings')}.dll").touch()
    return Machine(request.param, home, python)


def faults(machine):
    return [check.link for check in examine(machine) if check.remedy]


def test_install_doctor_uninstall(machine):
    before = {path for path in machine.home.rglob("*") if path.is_file()}
    assert faults(machine) == ["Add-in", "Templates", "Interpreter"]
    install(machine)
    install(machine)
    expected = {WINDOWS: ("XLSTART", '"INTERPRETER_WIN","%USERPROFILE%'), MAC: ("Excel", '"INTERPRETER_MAC","$HOME')}[
        machine.platform
    ]
    assert (machine.addin.parent.name, machine.config.read_text()) == (
        expected[0],
        f'{expected[1]}/my env/Scripts/python"\n',
    )
    assert faults(machine) == []
    assert gate_xl("check", machine.folder / "example.xlsx").code == 0
    for name in TRACES:
        (machine.folder / name).touch()
    uninstall(machine)
    assert {path for path in machine.home.rglob("*") if path.is_file()} == before


def test_doctor_finds_each_broken_link(machine):
    install(machine)
    machine.addin.write_bytes(build_addin({"Old": 'Attribute VB_Name = "Old"\n'}))
    (machine.script if machine.platform == MAC else next(machine.home.rglob("*.dll"))).unlink()
    machine.python.write_text("#!/bin/sh\necho No module named xlwings >&2; exit 1\n")
    assert faults(machine) == ["Add-in", "AppleScript" if machine.platform == MAC else "xlwings DLL", "Packages"]


def test_the_users_own_applescript_is_left(tmp_path):
    machine = Machine(MAC, tmp_path, Path(sys.executable))
    machine.script.parent.mkdir(parents=True)
    machine.script.write_text("theirs")
    install(machine)
    uninstall(machine)
    assert machine.script.read_text() == "theirs"


def test_a_home_folder_that_vba_cannot_name_is_refused(tmp_path):
    with pytest.raises(FileError, match="cannot read the letters"):
        install(Machine(WINDOWS, tmp_path / "李ก", Path(sys.executable)))


def test_without_excel_install_says_so(tmp_path):
    with pytest.raises(FileError, match="Windows and macOS"):
        install(Machine("linux", tmp_path, Path(sys.executable)))


STORE = Path("C:/Program Files/WindowsApps/PythonSoftwareFoundation.Python.3.13_x64")


def test_a_python_from_the_store_is_refused_but_may_uninstall(tmp_path):
    machine = Machine(WINDOWS, tmp_path, tmp_path / "python.exe", base=STORE)
    with pytest.raises(FileError, match="Microsoft Store"):
        install(machine)
    assert list(tmp_path.iterdir()) == []
    install(Machine(WINDOWS, tmp_path, machine.python))
    assert "Microsoft Store" in examine(machine)[0].seen
    uninstall(machine)
    assert not machine.addin.exists()


@needs_shell
def test_files_that_windows_diverts_are_noticed_and_taken_back(tmp_path, monkeypatch):
    machine, cache = Machine(WINDOWS, tmp_path, Path(sys.executable)), tmp_path / "Packages/App/LocalCache"
    cache.mkdir(parents=True)
    write = addin_files.write_atomically

    def diverted(path, content):
        if path == machine.addin:
            path.symlink_to(cache / path.name)
        write(path, content)

    monkeypatch.setattr(addin_files, "write_atomically", diverted)
    with pytest.raises(FileError, match="hides its files"):
        install(machine)
    assert not machine.config.exists()


def test_an_install_that_fails_half_way_puts_everything_back(tmp_path):
    old = Machine(WINDOWS, tmp_path, tmp_path / "old.exe")
    install(old)
    old.addin.write_bytes(b"the version before")
    before = old.config.read_bytes()
    (old.folder / "example.xlsx").unlink()
    (old.folder / "example.xlsx").mkdir()
    with pytest.raises((OSError, FileError)):
        install(Machine(WINDOWS, tmp_path, tmp_path / "new.exe"))
    assert (old.addin.read_bytes(), old.config.read_bytes()) == (b"the version before", before)


def test_doctor_hears_that_excel_was_kept_from_starting_python(tmp_path):
    machine = Machine(WINDOWS, tmp_path, tmp_path / "gone.exe")
    install(machine)
    assert faults(machine) == ["Interpreter"]
    (machine.folder / BLOCKED).touch()
    assert faults(machine) == ["Rules", "Interpreter"]


# Logs its arguments, makes environments that hold itself, and fails where $FAIL is among them.
STAND_IN_PYTHON = """#!/bin/sh
echo "$*" >>"$HOME/log"
case "$*" in
*"$FAIL"*) exit 1 ;;
"-m venv "*) mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
esac
"""


def double_click_on_the_mac(home, fail="nothing"):
    (home / "python3").write_text(STAND_IN_PYTHON)
    (home / "python3").chmod(0o755)
    (home / "log").write_text("")
    environment = {"HOME": str(home), "PATH": f"{home}:{os.environ['PATH']}", "FAIL": fail}
    done = subprocess.run([xl_folder() / "Install.command"], env=environment, capture_output=True, text=True, cwd="/")
    return done, [line for line in (home / "log").read_text().splitlines() if not line.startswith("-c")]


@needs_shell
def test_the_macs_script_installs_upgrades_and_stops_at_a_failure(tmp_path):
    home = tmp_path / "Zoë & B"
    home.mkdir()
    steps = [
        f"-m venv {home}/gate-xl",
        f"-m pip install --quiet {xl_folder().parent}",
        "-P -m gate_xl.addin.install.warm_up",
    ]
    steps += ["-P -m gate_xl addin install", "-P -m gate_xl addin doctor"]
    assert double_click_on_the_mac(home)[1] == steps
    assert double_click_on_the_mac(home)[1] == steps[1:]
    done, ran = double_click_on_the_mac(home, "pip install")
    assert (done.returncode, ran, "Check the network" in done.stdout) == (1, steps[1:2], True)
