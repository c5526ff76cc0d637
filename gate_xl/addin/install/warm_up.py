"""Run once by a newly installed Python: shows that everything loads and plans, and leaves it compiled.

Excel starts Python with -B, which saves nothing that it compiles. What is not compiled here would be at every click.
"""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from tempfile import TemporaryDirectory

import gate_xl

from ...commands.command import Options
from ...commands.new import new_file
from ...commands.on_file import run_file
from ...commands.optimize import OPTIMIZE
from ...report.summary_lines import lines
from ...solver import compile_kernels
from .build import build_addin


def warm_up() -> int:
    """The exit code. The last line on standard error says what failed."""
    for module in walk_packages(gate_xl.__path__, "gate_xl."):
        import_module(module.name)
    build_addin()
    compile_kernels()
    with TemporaryDirectory(prefix="gate-xl-") as folder:
        example = new_file(Path(folder, "example.xlsx"), with_example=True).path
        done = run_file(OPTIMIZE, example, Options(), None, beside=True)
    if done.report is None:
        print(done.findings[0], file=sys.stderr)
        return 1
    print(dict(lines(done.report))["Result"])
    return done.report.exit_code


if __name__ == "__main__":
    sys.exit(warm_up())
