"""Installs the add-in for one user, and removes it. Excel need not be running, and nothing needs admin rights."""

from contextlib import ExitStack, suppress
from pathlib import Path

from ...commands.new import regional_workbook
from ...domain.findings import FileError
from ...report.template import examples, new_workbook
from ...workbook.file.render import render
from ...workbook.file.saving import write_atomically
from ..machine import MAC, TEMPLATES, TRACES, WINDOWS, Machine
from .build import build_addin
from .xlwings_vba import xlwings_file

HIDDEN = "This Python is from the Microsoft Store, or runs inside a Store app, so Windows hides its files from Excel."
NOT_FROM_STORE = "Install gate-xl from its zip for Windows, or with a Python from python.org."


def require_usable(machine: Machine) -> None:
    """Refuses a computer on which an install would seem to succeed, and leave Excel without a working tab."""
    _require_excel(machine)
    if machine.hides_files:
        raise FileError(f"{HIDDEN} {NOT_FROM_STORE}")
    _config(machine)


def _require_excel(machine: Machine) -> None:
    if not machine.has_excel:
        raise FileError("The add-in is for Excel on Windows and macOS. Here, use gate-xl optimize.")


def _config(machine: Machine) -> bytes:
    python = str(machine.python)
    if machine.python.is_relative_to(machine.home):
        python = machine.home_variable + python.removeprefix(str(machine.home))
    try:
        if machine.platform == WINDOWS:
            str(machine.home).encode(machine.encoding)  # VBA must be able to name the file, too
        ending = "\r\n" if machine.platform == WINDOWS else "\n"
        return f'"{machine.interpreter_key}","{python}"{ending}'.encode(machine.encoding)
    except UnicodeEncodeError as error:
        raise FileError(
            f"Excel's macros cannot read the letters in {error.object.strip()}. Use a folder with a plain name or, "
            "on Windows, set the language for non-Unicode programs to match. The command line works as it is."
        ) from None


def _scripts_record(machine: Machine) -> Path:
    """Names the AppleScripts that we put there, as opposed to those of the user's own xlwings."""
    return machine.folder / "scripts.txt"


def _our_scripts(machine: Machine) -> list[str]:
    record = _scripts_record(machine)
    return record.read_text(encoding="utf-8").split() if record.exists() else []


def install(machine: Machine) -> list[str]:
    """Changes every file or none, so that the add-in and its Python always match."""
    require_usable(machine)
    contents = {
        machine.addin: build_addin(),
        machine.config: _config(machine),
        machine.folder / TEMPLATES[0]: render(new_workbook.workbook({})),
        machine.folder / TEMPLATES[1]: render(new_workbook.workbook(examples.data(), examples.ABOUT)),
        machine.folder / TEMPLATES[2]: render(regional_workbook({})),
    }
    if machine.platform == MAC and not machine.script.exists():
        contents[machine.script] = xlwings_file(machine.script.name).read_bytes()
        contents[_scripts_record(machine)] = "\n".join({*_our_scripts(machine), machine.script.name}).encode()
    with ExitStack() as undo:
        for path, content in contents.items():
            try:
                _replace(path, content, undo)
            except PermissionError:
                raise _in_use(path) from None
        require_usable(machine)  # only a file that exists shows where it really went
        undo.pop_all()
    return [f"Installed {machine.addin}", f"It runs {machine.python}", "Restart Excel, and look for the gate-xl tab."]


def _replace(path: Path, content: bytes, undo: ExitStack) -> None:
    before = path.read_bytes() if path.exists() else None
    if before == content:  # so an open Excel is in the way only of a real change
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
    undo.callback(lambda: path.unlink() if before is None else write_atomically(path, before))


def uninstall(machine: Machine) -> list[str]:
    _require_excel(machine)
    paths = [machine.addin, machine.config, *(machine.folder / name for name in (*TEMPLATES, *TRACES))]
    paths += [*(machine.script.with_name(name) for name in _our_scripts(machine)), _scripts_record(machine)]
    present = [path for path in paths if path.exists()]
    for path in present:
        try:
            path.unlink()
        except PermissionError:
            raise _in_use(path) from None
    with suppress(OSError):  # unless the user has put something there
        machine.folder.rmdir()
    return [f"Removed {path}" for path in present] or ["The add-in was not installed."]


def _in_use(path: Path) -> FileError:
    return FileError(
        f"{path} is in use or protected. Close Excel and try again; on a Mac, allow the terminal access when asked."
    )
