"""Checks each link from Excel to the solver, and says how to mend the broken ones."""

import csv
import io
import json
import subprocess
import sys
import zipfile
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from ..._version import VERSION
from ...domain.words import count
from ..machine import BLOCKED, MAC, TEMPLATES, WINDOWS, Machine
from . import policies
from .addin_files import HIDDEN, NOT_FROM_STORE
from .build import build_addin

_INSTALL = "Close Excel and double-click Install, or run: gate-xl addin install"

# Run by the interpreter that Excel would start. Of two overlapping turns, the fuller must get the nearer gate.
_PROBE = """
import json, xlwings, gate_xl, gate_xl.addin.ribbon, sklearn.cluster
from gate_xl.addin.functions import gate_plan
flights = [["Flight", "Arrival", "Departure", "Pax"], ["A", "08:00", "09:00", 50], ["B", "08:30", "09:30", 200]]
plan = gate_plan(flights, [["Gate", "Walk"], ["Near", 100], ["Far", 900]])
engines = [engine.name for engine in xlwings.engines]
print(json.dumps({"xlwings": xlwings.__version__, "gate-xl": gate_xl.__version__, "plan": plan, "engines": engines}))
"""


class Check(NamedTuple):
    link: str
    seen: str
    remedy: str = ""  # empty when all is well

    def __str__(self) -> str:
        return f"{'FAULT' if self.remedy else 'ok   '} {self.link}: {self.seen} {self.remedy}".rstrip()


def verdict(checks: list[Check]) -> str:
    if faults := sum(bool(check.remedy) for check in checks):
        return f"gate-xl is not ready: {count(faults, 'thing needs', 'things need')} mending, marked FAULT above."
    return "All is well: every check passed."


def last_words(errors: str) -> str:
    """Of a Python that failed."""
    return (errors.strip() or "It ended with an error.").splitlines()[-1]


def examine(machine: Machine) -> list[Check]:
    if not machine.has_excel:
        return [
            Check("Excel", "There is none for this system; the command line works without."),
            *_python(machine, machine.python),
        ]
    missing = [name for name in TEMPLATES if not (machine.folder / name).exists()]
    checks = [
        _addin(machine),
        *(_rules(machine) if machine.platform == WINDOWS else ()),
        Check("Templates", f"{' and '.join(missing)} missing.", _INSTALL)
        if missing
        else Check("Templates", str(machine.folder)),
    ]
    python = _configured_python(machine)
    if python is None:
        return [*checks, Check("Interpreter", f"None is set in {machine.config}.", _INSTALL)]
    if not python.is_file():
        return [*checks, Check("Interpreter", f"{python} is gone.", _INSTALL)]
    return [*checks, Check("Interpreter", str(python)), _transport(machine, python), *_python(machine, python)]


def _parts(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _rules(machine: Machine) -> list[Check]:
    """We run outside Excel, where the rules on Excel do not bite. So they are read, and Excel is heard."""
    checks = [Check("Rules", *obstacle) for obstacle in policies.obstacles()]
    if (machine.folder / BLOCKED).exists():
        seen = "At the last click, Windows did not let Excel start Python."
        checks.append(Check("Rules", seen, f"Click a button to see if that is still so. If it is: {policies.ASK_IT}"))
    return checks or [Check("Rules", "None of the known rules against add-ins is set.")]


def _addin(machine: Machine) -> Check:
    if machine.hides_files:
        return Check("Add-in", HIDDEN, NOT_FROM_STORE)
    try:
        current = _parts(machine.addin.read_bytes()) == _parts(build_addin())
    except (OSError, zipfile.BadZipFile):
        return Check("Add-in", f"{machine.addin} is missing or damaged.", _INSTALL)
    if not current:
        return Check("Add-in", "It was built from another version of gate-xl or xlwings.", _INSTALL)
    return Check("Add-in", str(machine.addin))


def _configured_python(machine: Machine) -> Path | None:
    try:
        lines = machine.config.read_text(encoding=machine.encoding, errors="replace").splitlines()
    except OSError:
        return None
    path = next(
        (row[1] for row in csv.reader(lines) if len(row) == 2 and row[0].upper() == machine.interpreter_key), ""
    )
    return Path(path.replace(machine.home_variable, str(machine.home), 1)) if path else None


def _transport(machine: Machine, python: Path) -> Check:
    if machine.platform == MAC:
        return (
            Check("AppleScript", str(machine.script))
            if machine.script.exists()
            else Check("AppleScript", f"{machine.script} is missing.", _INSTALL)
        )
    # xlwings' VBA looks beside the interpreter and, for a virtual environment, one folder up.
    name = f"xlwings64-{version('xlwings')}.dll"
    if found := next((folder / name for folder in python.parents[:2] if (folder / name).exists()), None):
        return Check("xlwings DLL", str(found))
    remedy = (
        "Double-click Install again or, in a virtual environment, run: "
        f'"{python}" -m pip install --force-reinstall --no-deps xlwings=={version("xlwings")}'
    )
    return Check("xlwings DLL", f"{name} is not beside {python}, so the worksheet functions cannot run.", remedy)


def run_to_its_end(command: list[str | Path], seconds: float) -> "subprocess.CompletedProcess[str]":
    """Through files. A pipe would be waited on for as long as any process that the command started holds it open."""
    with TemporaryFile() as out, TemporaryFile() as errors:
        code = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=out, stderr=errors, timeout=seconds).returncode
        out.seek(0)
        errors.seek(0)
        return subprocess.CompletedProcess(
            command, code, *(one.read().decode(errors="replace") for one in (out, errors))
        )


def _probe(python: Path) -> dict[str, Any] | str:
    """What the interpreter reports, or why it did not."""
    try:
        done = run_to_its_end([python, "-P", "-c", _PROBE], 180)
        return json.loads(done.stdout) if done.returncode == 0 else last_words(done.stderr)
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        return str(error)


def _python(machine: Machine, python: Path) -> list[Check]:
    reinstall = "Double-click Install again, or install gate-xl again in that Python and run: gate-xl addin install"
    facts = _probe(python)
    if isinstance(facts, str):
        return [Check("Packages", f"{python} cannot load gate-xl: {facts}", reinstall)]
    checks = [
        Check(name, facts[name])
        if facts[name] == ours
        else Check(name, f"Excel would run {facts[name]}, but this is {ours}.", _INSTALL)
        for name, ours in (("gate-xl", VERSION), ("xlwings", version("xlwings")))
    ]
    if machine.has_excel and machine.platform == sys.platform and "excel" not in facts["engines"]:
        checks.append(Check("Link to Excel", "xlwings cannot load pywin32 or appscript.", reinstall))
    solved = [row[:2] for row in facts["plan"][1:]] == [["A", "Far"], ["B", "Near"]]
    return [
        *checks,
        Check("Solver", "A tiny day was planned correctly.")
        if solved
        else Check("Solver", f"A tiny day gave {facts['plan'][0][0]}", reinstall),
    ]
