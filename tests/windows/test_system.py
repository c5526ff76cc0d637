"""The registry and Windows' locks. The registry that these tests see is an empty one of their own."""

import ctypes
import sys
import uuid
import winreg
from pathlib import Path

import pytest
import win32api
import win32con
import win32file

from gate_xl.addin.install import policies, registration
from gate_xl.addin.install.addin_files import install
from gate_xl.addin.locks import in_use
from gate_xl.addin.machine import WINDOWS, Machine
from gate_xl.domain.findings import FileError

from ..support.books import gate_xl, save

USER, COMPUTER = winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE
RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
RULES = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
OFFICE, OFFICE_POLICY = r"Software\Microsoft\Office\16.0", r"Software\Policies\Microsoft\Office\16.0"


@pytest.fixture
def registry():
    name = rf"Software\gate-xl test {uuid.uuid4().hex}"
    stand_ins = {hive: winreg.CreateKey(USER, rf"{name}\{hive}") for hive in (USER, COMPUTER)}
    override = ctypes.windll.advapi32.RegOverridePredefKey
    for hive, key in stand_ins.items():
        assert override(ctypes.c_void_p(hive), ctypes.c_void_p(int(key))) == 0
    yield
    for hive in stand_ins:
        override(ctypes.c_void_p(hive), None)
    win32api.RegDeleteTree(win32con.HKEY_CURRENT_USER, name)


def put(hive, key, name, value):
    kind = {int: winreg.REG_DWORD, str: winreg.REG_EXPAND_SZ, bytes: winreg.REG_BINARY}[type(value)]
    winreg.SetValueEx(winreg.CreateKey(hive, key), name, 0, kind, value)


@pytest.mark.parametrize(
    ("hive", "key", "name", "harmless", "harmful", "words"),
    [
        (COMPUTER, RULES, RULE, "2", "1", "child processes"),
        (COMPUTER, RULES.replace(r"\Policies", ""), RULE.lower(), 0, 6, "child processes"),
        (COMPUTER, rf"{DEFENDER}\Policy Manager", "ASRRules", f"x=1|{RULE}=2", f"x=0|{RULE}=1", "child processes"),
        (COMPUTER, RULES, "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B", "2", "1", "Win32"),
        (COMPUTER, r"System\CurrentControlSet\Control\CI\Policy", "VerifiedAndReputablePolicyState", 2, 1, "Smart App"),
        (USER, rf"{OFFICE_POLICY}\Excel\Security", "VBAWarnings", 2, 4, "disables macros"),
        (USER, rf"{OFFICE}\Excel\Security\Trusted Locations", "AllLocationsDisabled", 0, 1, "trusted locations"),
        (USER, r"Software\Policies\Microsoft\Windows\System", "DisableCMD", 0, 1, "cmd.exe"),
        (COMPUTER, rf"{OFFICE_POLICY}\Common", "VBAOff", 0, 1, "switches off VBA"),
        (USER, rf"{OFFICE}\Excel\Security", "RequireAddinSig", 0, 1, "unsigned"),
        (USER, rf"{OFFICE}\Excel\Resiliency\DisabledItems", "1", b"x", "C:\\Gate-XL.xlam".encode("utf-16"), "disabled"),
    ],
    ids=["group", "local", "managed", "win32", "smart", "macros", "locations", "cmd", "vba", "signature", "disabled"],
)
def test_each_rule_against_the_add_in_is_found(registry, hive, key, name, harmless, harmful, words):
    put(hive, key, name, harmless)
    assert list(policies.obstacles()) == []
    put(hive, key, name, harmful)
    ((seen, _),) = policies.obstacles()
    assert words in seen


def test_the_users_path_comes_back_as_it_was(registry):
    def path():
        return winreg.QueryValueEx(winreg.OpenKey(USER, "Environment"), "Path")

    theirs, ours = r"%USERPROFILE%\bin;C:\R&D;", Path(r"C:\Zoë\bin")
    put(USER, "Environment", "Path", theirs)
    for _ in range(2):
        registration.register(ours, ours / "Uninstall.cmd")
    assert path() == (f"{theirs};{ours}", winreg.REG_EXPAND_SZ)
    for _ in range(2):
        registration.unregister(ours)
    assert path() == (theirs, winreg.REG_EXPAND_SZ)


def held_as_by_excel(path):
    share, existing = win32con.FILE_SHARE_READ, win32con.OPEN_EXISTING
    return win32file.CreateFile(str(path), win32con.GENERIC_READ, share, None, existing, 0, None)


def test_a_running_python_is_in_use(tmp_path):
    (tmp_path / "idle.exe").touch()
    assert [in_use(path) for path in (Path(sys.executable), tmp_path / "idle.exe", tmp_path / "gone")] == [1, 0, 0]


def test_an_add_in_that_excel_holds_is_left_whole(tmp_path):
    machine = Machine(WINDOWS, tmp_path, Path(sys.executable))
    machine.addin.parent.mkdir(parents=True)
    machine.addin.write_bytes(b"old")
    handle = held_as_by_excel(machine.addin)
    assert in_use(machine.addin)
    with pytest.raises(FileError, match="Close Excel"):
        install(machine)
    handle.Close()
    assert [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()] == [b"old"]


def test_a_plan_that_excel_holds_is_saved_beside_it(tmp_path):
    book = save(tmp_path / "day.xlsx", settings={"Walking weight": 1})
    gate_xl("optimize", book)
    handle = held_as_by_excel(tmp_path / "day.plan.xlsx")
    ran = gate_xl("optimize", book)
    handle.Close()
    assert (ran.code, (tmp_path / "day.plan (2).xlsx").exists()) == (0, True)
