"""Installs the Windows bundle for one user, upgrades it and removes it.

Each install gets a new folder, and Excel is pointed at it only when it has planned the example. Until then the
version before is not touched, so a failure or a power cut leaves that one working.
"""

import re
import shutil
import subprocess
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from ..._version import VERSION
from ...domain.findings import FileError
from ...workbook.file.saving import write_atomically
from ..locks import in_use
from ..machine import Machine
from . import addin_files, registration
from .doctor import Check, examine, last_words, run_to_its_end
from .policies import after_a_failed_start

_VERSION_FOLDER = re.compile(r"v\d[\w.+!]*-\d+")
_PYTHON = Path("python", "python.exe")
_SECONDS_TO_WARM_UP = 1800  # a virus scanner reads every new file first


@dataclass(frozen=True)
class Installer:
    bundle: Path  # the folder that Install was clicked in
    root: Path  # holds the installed versions
    machine: Machine
    say: Callable[[str], None]
    wait: Callable[[str], bool]  # asks the user to do something; False if there is nobody to ask

    @property
    def _commands(self) -> Path:
        """The folder that goes on PATH."""
        return self.root / "bin"

    def install(self) -> list[Check]:
        """Returns the doctor's checks. If it raises, nothing has changed."""
        addin_files.require_usable(replace(self.machine, python=self.root / _PYTHON))
        self._wait_for_excel([self.machine.addin])
        folder = next(path for n in count(1) if not (path := self.root / f"v{VERSION}-{n}").exists())
        machine = replace(self.machine, python=folder / _PYTHON)
        try:
            self.say("Copying the files...")
            self._copy_to(folder)
            self.say("Trying it out on an example day. This takes a few minutes...")
            _warm_up(machine.python)
            self._wait_for_excel([machine.addin])
            addin_files.install(machine)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            with suppress(OSError):
                self.root.rmdir()
            raise
        checks = self._register(folder)
        for old in self._versions():
            if old not in (folder, self.bundle) and not any(map(in_use, _held_while_running(old))):
                shutil.rmtree(old, ignore_errors=True)  # what stays is removed next time
        self.say("Checking every link...")
        return [*examine(machine), *checks]

    def uninstall(self) -> bool:
        """Returns whether this Python's own folder is still to be removed, which it cannot do itself."""
        versions = self._versions()
        held = [path for folder in versions for path in _held_while_running(folder) if path != self.bundle / _PYTHON]
        self._wait_for_excel([self.machine.addin, *held])
        addin_files.uninstall(self.machine)
        registration.unregister(self._commands)
        (self._commands / "gate-xl.cmd").unlink(missing_ok=True)
        for folder in versions:
            if folder != self.bundle:
                shutil.rmtree(folder)
        for folder in (self._commands, self.root):
            with suppress(OSError):  # unless something is left in it
                folder.rmdir()
        return self.bundle in versions

    def _versions(self) -> list[Path]:
        return [path for path in self.root.glob("v*") if _VERSION_FOLDER.fullmatch(path.name)]

    def _wait_for_excel(self, paths: list[Path]) -> None:
        while any(map(in_use, paths)):
            if not self.wait("Excel is using gate-xl. Save your work, close every Excel window, then press Enter."):
                raise FileError("Excel is using gate-xl. Close Excel and try again.")

    def _copy_to(self, folder: Path) -> None:
        """Only what the bundle brought, since it may have been unpacked among other files. Only contents are
        copied, which leaves behind Windows' mark on downloads."""
        try:
            shutil.copytree(self.bundle / _PYTHON.parent, folder / _PYTHON.parent, copy_function=shutil.copyfile)
        except shutil.Error as errors:  # one for each file
            raise FileError(f"The files could not be copied: {errors.args[0][0][-1]}") from None
        for name in ("Uninstall.cmd", "Licences.txt"):
            shutil.copyfile(self.bundle / name, folder / name)

    def _register(self, folder: Path) -> list[Check]:
        """The add-in works by now, so a failure here is a fault to report, not a failed install."""
        command = f'@"%~dp0..\\{folder.name}\\python\\python.exe" -m gate_xl %*\r\n'
        try:
            self._commands.mkdir(exist_ok=True)
            write_atomically(self._commands / "gate-xl.cmd", command.encode("ascii"))
            registration.register(self._commands, folder / "Uninstall.cmd")
        except OSError as error:
            return [Check("Command", f"It could not be set up: {error}.", "Excel does not need it. Show this to IT.")]
        return []


def _held_while_running(folder: Path) -> list[Path]:
    """Excel keeps both from its first worksheet function until it closes."""
    return [folder / _PYTHON, *(folder / _PYTHON.parent).glob("xlwings*.dll")]


def _warm_up(python: Path) -> None:
    try:
        done = run_to_its_end([python, "-m", "gate_xl.addin.install.warm_up"], _SECONDS_TO_WARM_UP)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise FileError(f"Windows would not run {python} ({error}). Ask IT to allow programs there.") from None
    if done.returncode:
        raise FileError(f"The new version does not work ({last_words(done.stderr)}). {after_a_failed_start()}")
