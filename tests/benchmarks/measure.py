"""Runs one measurement in a process of its own, so that its time and peak memory are its own."""

import json
import os
import subprocess
import sys
import time
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from gate_xl.intake.reader import read_problem
from gate_xl.workbook.file.book import FileBook

from . import baselines

_PER_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


class Measured(NamedTuple):
    facts: dict
    seconds: float
    megabytes: float
    cpu: float  # seconds, on all cores


def _measure(*arguments, folder=None):
    began = time.perf_counter()
    command = [sys.executable, "-m", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=folder) as process:
        printed = process.stdout.read()
        used = os.wait4(process.pid, 0)[2]
    facts, peak = json.loads(printed) if printed.startswith(b"{") else {}, used.ru_maxrss / _PER_MEGABYTE
    return Measured(facts, time.perf_counter() - began, peak, used.ru_utime + used.ru_stime)


def product(command, book, output, *options, source=None):
    """The whole command: start-up, reading, solving and writing. `source` is a folder from `checked_out`."""
    return _measure("gate_xl", command, Path(book).resolve(), "-o", output, "--json", *options, folder=source)


def judged(book, source=None):
    """The whole of a check that writes nothing."""
    return _measure("gate_xl", "check", Path(book).resolve(), "--json", folder=source)


def options(book, flight):
    """The whole of a move without a gate."""
    measured = _measure("gate_xl", "move", book, flight, "--json")
    assert measured.facts["options"]
    return measured


def updated(book, news, output):
    output.unlink(missing_ok=True)
    measured = _measure("gate_xl", "import", book, "--flights", news, "--update", "-o", output)
    assert output.exists()
    return measured


def imported(output, *options, source=None):
    """The whole of `gate-xl new`, which prints no JSON."""
    measured = _measure("gate_xl", "new", output, *options, folder=source)
    assert output.exists()
    return measured


def checked_out(commit, folder):
    """A folder in which `python -m gate_xl` runs that commit."""
    if (source := folder / commit).exists():
        return source
    archive = ["git", "archive", "--format=zip", commit, "gate_xl", "xl"]
    zipped = subprocess.run(archive, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, check=True).stdout
    ZipFile(BytesIO(zipped)).extractall(source)
    found = subprocess.check_output([sys.executable, "-c", "import gate_xl; print(gate_xl.__file__)"], cwd=source)
    if not Path(os.fsdecode(found.strip())).resolve().is_relative_to(source.resolve()):
        raise RuntimeError(f"Python finds another gate_xl before that of {commit}.")
    if (source / "gate_xl/solver/search").exists():
        compile_kernels(source)
    return source


def compile_kernels(source=None):
    """As the installer does, so that no measurement includes it."""
    subprocess.run([sys.executable, "-c", "import gate_xl.solver as s; s.compile_kernels()"], cwd=source, check=True)


def baseline(model, book, weight_sets, left_out, seconds):
    """`facts` has the last solve's cost and bound, and the seconds that all the solves took."""
    return _measure(__name__, model, book, json.dumps(weight_sets), left_out, seconds)


def problem_of(book):
    return read_problem(FileBook(Path(book)).source).problem


def main(model, book, weight_sets, left_out, seconds):
    problem, began = problem_of(book), time.perf_counter()
    solve = getattr(baselines, model)
    found = [solve(problem, weights, int(left_out), float(seconds)) for weights in json.loads(weight_sets)]
    print(json.dumps(found[-1]._asdict() | {"seconds": time.perf_counter() - began}))


if __name__ == "__main__":
    main(*sys.argv[1:])
