import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from gate_xl.addin.build import build_addin
from gate_xl.addin.doctor import examine
from gate_xl.addin.machine import MAC, WINDOWS, Machine
from gate_xl.addin.setup import install, uninstall
from gate_xl.domain.findings import FileError

from ..support.books import gate_xl


@pytest.fixture(params=[WINDOWS, MAC])
def machine(request, tmp_path):
    """A user whose virtual environment, in their home folder, starts this Python."""
    if sys.platform == WINDOWS:
        pytest.skip("the stand-in interpreter is a shell script")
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
