"""gate-xl and what it depends on, as a site-packages folder for 64-bit Windows."""

import shutil
import subprocess
import sys
from importlib.metadata import Distribution, distribution, distributions, version
from importlib.util import find_spec
from pathlib import Path

from ..._version import VERSION
from ...domain.findings import FileError
from ..machine import PROJECT
from .build import xl_folder

# Never run by gate-xl. Each is a pattern under site-packages.
_UNUSED = (
    "**/tests",
    "**/__pycache__",
    # For compilers and type checkers.
    *(f"**/*.{kind}" for kind in ("pyi", "pyx", "pxd", "pxi", "tp", "lib", "a", "h", "hpp", "c", "cpp", "whl")),
    "bin",
    "Scripts",
    "pulp/solverdir/cbc",  # we solve with HiGHS
    *("PyWin32.chm", "pythonwin", "adodbapi", "isapi", "win32comext", "win32/Demos", "win32/test", "win32com/test"),
    # xlwings' paid part may not be passed on, and its samples hold macros that virus scanners dislike.
    *("xlwings/pro", "xlwings/xlwingslib*", "xlwings/quickstart*", "xlwings/addin/*.xlam"),
)
_PIP_LINES_SHOWN = 12


def add_libraries(target: Path, python_version: str) -> None:
    _install_dependencies(target, python_version)
    for pattern in _UNUSED:
        for path in list(target.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
    _copy_gate_xl(target)


def requirements() -> list[str]:
    """Those of the installed gate-xl, with the very xlwings whose VBA it is known to be able to make safe."""
    needed = [line for line in distribution(PROJECT).requires or () if "extra ==" not in line]
    return [*needed, f"xlwings=={version('xlwings')}"]


def _install_dependencies(target: Path, python_version: str) -> None:
    """pip reads its own configuration and environment, so an index, a proxy and constraints apply as usual."""
    if find_spec("pip") is None:
        raise FileError(f'The bundle is built with pip. Run: "{sys.executable}" -m ensurepip')
    pip = [sys.executable, "-P", str(Path(__file__).with_name("pip_for_windows.py")), python_version]
    options = ["--target", str(target), "--platform", "win_amd64", "--python-version", python_version]
    options += ["--implementation", "cp", "--only-binary", ":all:", "--no-compile", "--no-user", "--no-warn-conflicts"]
    done = subprocess.run(
        [*pip, "install", *options, *requirements()], capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise FileError(f"pip could not fetch the libraries: {' '.join(done.stderr.splitlines()[-_PIP_LINES_SHOWN:])}")
    if not any(distributions(name="pywin32", path=[str(target)])):
        raise FileError(f"pip {version('pip')} did not choose the libraries for Windows. Try another version of pip.")


def _copy_gate_xl(target: Path) -> None:
    """The code that is running, so neither a checkout nor a wheel is needed."""
    package, caches = target / "gate_xl", shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(__file__).parents[2], package, ignore=caches)
    shutil.copytree(xl_folder(), package / "xl", ignore=caches, dirs_exist_ok=True)
    ours, record = distribution(PROJECT), target / f"gate_xl-{VERSION}.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(ours.read_text("METADATA") or ours.read_text("PKG-INFO") or "", encoding="utf-8")


def licences(target: Path) -> str:
    """Each library's name and version, with the licence texts that came with it."""
    sections = []
    for record in sorted(target.glob("*.dist-info"), key=lambda path: path.name.lower()):
        facts = Distribution.at(record).metadata
        if facts["Name"] == PROJECT:
            continue
        paths = [path for path in sorted(record.rglob("*")) if path.is_file() and _is_licence(path.relative_to(record))]
        texts = [path.read_text(encoding="utf-8", errors="replace") for path in paths]
        stated = [line for key in ("License-Expression", "License") for line in facts.get_all(key) or ()]
        sections.append("\n\n".join([f"==== {facts['Name']} {facts['Version']} ====", *(texts or stated)]))
    return "\n\n".join(sections)


def _is_licence(path: Path) -> bool:
    return any(word in str(path).lower() for word in ("licen", "copying", "notice"))
