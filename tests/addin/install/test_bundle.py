"""Building the bundle, with the real pip but a Python and wheels of a few bytes. tests/windows builds the real one."""

import os
import struct
import zipfile
from importlib.util import find_spec

import pytest

from gate_xl.addin.install import bundle_libraries

from ...support.books import gate_xl

needs_pip = pytest.mark.skipif(find_spec("pip") is None, reason="this Python has no pip")


def program(processor=0x8664, linker=0):
    return struct.pack("<60xI4sH20xBB", 64, b"PE\0\0", processor, 14, linker)


def pack(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def embeddable(folder, version="313", processor=0x8664):
    files = {"python.exe": program(processor), f"python{version}._pth": "", "LICENSE.txt": "Python's licence"}
    return pack(folder / "python.zip", files)


def wheel(folder, name, version, files, *needs):
    record = f"{name}-{version}.dist-info"
    facts = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}", *(f"Requires-Dist: {n}" for n in needs)]
    own = {"METADATA": "\n".join(facts), "WHEEL": "Wheel-Version: 1.0", "RECORD": "", "LICENSE": f"{name}'s licence"}
    pack(folder / f"{name}-{version}-cp313-cp313-win_amd64.whl", files | {f"{record}/{n}": own[n] for n in own})


@pytest.fixture
def wheels(tmp_path, monkeypatch):
    """pip's only source, as its own settings say."""
    markers = ("pywin32; platform_system == 'Windows'", "appscript; sys_platform != 'win32'")
    files = {"xlwings64-1.dll": "", "xlwings/main.py": "", "xlwings/tests/a.py": "", "xlwings/pro/a.py": ""}
    wheel(tmp_path, "xlwings", "1", files | {"a/msvcp140-1f.dll": program(linker=50)}, *markers)
    for version in ("1", "2"):
        wheel(tmp_path, "pywin32", version, {"pywin32_system32/pythoncom.dll": "", "b/msvcp140.dll": program()})
    monkeypatch.setattr(bundle_libraries, "requirements", lambda: ["xlwings"])
    (tmp_path / "pip.ini").write_text(f"[global]\nno-index = yes\nfind-links = {tmp_path.as_uri()}\n")
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.ini"))
    monkeypatch.setenv("PIP_CONSTRAINT", (tmp_path / "constraints.txt").as_uri())
    return tmp_path / "constraints.txt"


@needs_pip
def test_the_bundle_holds_what_windows_needs_under_pips_constraints(tmp_path, wheels):
    wheels.write_text("pywin32<2")
    assert gate_xl("addin", "bundle", "--python", embeddable(tmp_path), "-o", tmp_path / "out.zip").code == 0
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        files = {name.replace("python/Lib/site-packages/", "*"): archive.read(name) for name in archive.namelist()}
    assert {"Install.cmd", "Uninstall.cmd", "gate-xl.cmd", "Read me.txt", "python/python.exe"} <= files.keys()
    assert {"python/xlwings64-1.dll", "python/pythoncom.dll", "*pywin32-1.dist-info/METADATA"} <= files.keys()
    assert {"*gate_xl/__main__.py", "*gate_xl/xl/ribbon.xml", "*gate_xl/domain/aircraft.csv"} <= files.keys()
    assert [name for name in files if name.startswith("*xlwings/")] == ["*xlwings/main.py"]
    assert files["python/msvcp140.dll"] == program(linker=50)
    assert files["Install.cmd"].count(b"\n") == files["Install.cmd"].count(b"\r\n")
    assert all(f"{name}'s licence".encode() in files["Licences.txt"] for name in ("Python", "xlwings", "pywin32"))


@needs_pip
def test_what_pip_cannot_find_is_named_and_the_last_bundle_kept(tmp_path, wheels):
    wheels.write_text("pywin32>2")
    (tmp_path / "out.zip").write_text("the last one")
    ran = gate_xl("addin", "bundle", "--python", embeddable(tmp_path), "-o", tmp_path / "out.zip")
    assert (ran.code, (tmp_path / "out.zip").read_text()) == (1, "the last one")
    assert "pip could not fetch the libraries" in ran.err


def test_the_libraries_are_those_of_the_installed_gate_xl():
    needed = " ".join(bundle_libraries.requirements())
    assert ("openpyxl" in needed, "xlwings==" in needed, "pytest" in needed) == (True, True, False)


@pytest.mark.parametrize(
    ("make", "output", "words"),
    [
        (lambda folder: folder / "gone.zip", "out.zip", "does not exist"),
        (lambda folder: pack(folder / "a.zip", {"python.exe": program()}), "out.zip", "not Python's embeddable zip"),
        (lambda folder: embeddable(folder, processor=0x14C), "out.zip", "not for 64-bit"),
        (lambda folder: embeddable(folder, version="39"), "out.zip", "Python 3.9, which is too old"),
        (embeddable, "out.exe", "must be named like"),
        (embeddable, "python.zip", "would replace Python's own zip"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, make, output, words):
    python = make(tmp_path)
    before = list(tmp_path.iterdir())
    ran = gate_xl("addin", "bundle", "--python", python, "-o", tmp_path / output)
    assert (ran.code, words in ran.err, list(tmp_path.iterdir())) == (2, True, before)
