"""Builds the zip that staff unpack on Windows: Python, gate-xl, its libraries, and scripts to double-click."""

import re
import shutil
import struct
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ...domain.findings import FileError, refusal
from .build import build_addin, xl_folder
from .bundle_libraries import add_libraries, licences

_SCRIPTS = ("Install.cmd", "Uninstall.cmd", "gate-xl.cmd", "Read me.txt")
_OLDEST_PYTHON = (3, 11)
_AMD64 = 0x8664
_WHICH_ZIP = "Download the “Windows embeddable package (64-bit)” of Python 3.11 or later from python.org."


class _Header(NamedTuple):
    """Of a Windows program or library."""

    processor: int
    linker: tuple[int, int]

    @classmethod
    def of(cls, path: Path) -> "_Header":
        data = path.read_bytes()
        (start,) = struct.unpack_from("<I", data, 0x3C)
        processor, major, minor = struct.unpack_from("<4xH20xBB", data, start)
        return cls(processor, (major, minor))


def build_bundle(embeddable: Path, output: Path) -> None:
    """`embeddable` is python.org's embeddable zip. `output` is written whole or not at all."""
    if output.suffix.lower() != ".zip" or not output.absolute().parent.is_dir():
        raise refusal("The bundle must be named like gate-xl.zip, in a folder that exists.")
    if output.resolve() == embeddable.resolve():
        raise refusal("The bundle would replace Python's own zip: give it another name.")
    build_addin()  # what cannot be built here would only fail on a user's computer
    with TemporaryDirectory(prefix="gate-xl-") as folder:
        root = Path(folder)
        python, libraries = root / "python", root / "python/Lib/site-packages"
        search_path = _unpack_python(embeddable, python)
        add_libraries(libraries, _version_of(search_path))
        _wire_up(python, libraries, search_path)
        for name in _SCRIPTS:
            _write_text(root / name, (xl_folder() / name).read_text(encoding="ascii"))
        own_licence = (python / "LICENSE.txt").read_text(encoding="utf-8", errors="replace")
        _write_text(root / "Licences.txt", f"==== Python ====\n\n{own_licence}\n\n{licences(libraries)}")
        _pack(root, output)


def _unpack_python(embeddable: Path, python: Path) -> Path:
    """Returns the file that sets its search path."""
    try:
        with zipfile.ZipFile(embeddable) as archive:
            members = [PurePosixPath(name) for name in archive.namelist() if not name.endswith("/")]
            (search_path,) = (member for member in members if re.fullmatch(r"python3\d+\._pth", member.name))
            python.mkdir()
            for member in members:
                if member.parent == search_path.parent:  # it is flat, but may have been repacked in a folder
                    (python / member.name).write_bytes(archive.read(str(member)))
        processor = _Header.of(python / "python.exe").processor
        (python / "LICENSE.txt").stat()
    except (FileNotFoundError, IsADirectoryError, ValueError, struct.error, zipfile.BadZipFile, zlib.error):
        fault = "is not Python's embeddable zip" if embeddable.exists() else "does not exist"
        raise refusal(f"{embeddable} {fault}.", _WHICH_ZIP) from None
    version = _version_of(python / search_path.name)
    if processor != _AMD64:
        raise refusal(f"{embeddable} is not for 64-bit Intel or AMD processors.", _WHICH_ZIP)
    if tuple(map(int, version.split("."))) < _OLDEST_PYTHON:
        raise refusal(f"{embeddable} holds Python {version}, which is too old.", _WHICH_ZIP)
    return python / search_path.name


def _version_of(search_path: Path) -> str:
    return f"3.{search_path.stem.removeprefix('python3')}"


def _wire_up(python: Path, libraries: Path, search_path: Path) -> None:
    # Without "import site", which would let in whatever the user has installed for another Python.
    # So pywin32's folders are named here, and its DLLs go where Windows looks anyway.
    folders = [
        f"{search_path.stem}.zip",
        ".",
        *(rf"Lib\site-packages{more}" for more in ("", r"\win32", r"\win32\lib")),
    ]
    _write_text(search_path, "".join(f"{folder}\n" for folder in folders))
    for library in (*libraries.glob("xlwings*.dll"), *libraries.glob("pywin32_system32/*.dll")):
        library.rename(python / library.name)
    if not any(python.glob("xlwings64-*.dll")):
        raise FileError("xlwings came without the DLL that the worksheet functions need.")
    # Some wheels count on Microsoft's C++ runtime, which a new computer may lack and only an administrator can
    # install. Others bring a copy. The newest serves them all.
    runtimes = [path for path in libraries.rglob("msvcp140*.dll") if re.fullmatch(r"msvcp140(-\w+)?", path.stem)]
    if runtimes:
        shutil.copyfile(max(runtimes, key=lambda path: _Header.of(path).linker), python / "msvcp140.dll")
    # pywin32 then keeps what it generates here, where Uninstall finds it, and not among the temporary files.
    (libraries / "win32com/gen_py").mkdir(parents=True, exist_ok=True)
    (libraries / "win32com/gen_py/__init__.py").touch()


def _write_text(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8", newline="\r\n")


def _pack(root: Path, output: Path) -> None:
    draft = output.with_name(f".{output.name}.tmp")
    try:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(root.rglob("*")):
                if path.is_file():
                    archive.write(path, path.relative_to(root))
        draft.replace(output)
    finally:
        draft.unlink(missing_ok=True)
