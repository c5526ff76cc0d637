"""Run once by a newly installed Python: shows that everything loads and plans, and leaves it compiled.

Excel starts Python with -B, which saves nothing that it compiles. What is not compiled here would be at every click.
"""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from tempfile import TemporaryDirectory

import gate_xl

from ...cli import run
from ...solver import compile_kernels
from .build import build_addin


def warm_up() -> int:
    """The exit code. It goes through the commands, which print their own failures."""
    for module in walk_packages(gate_xl.__path__, "gate_xl."):
        import_module(module.name)
    build_addin()
    compile_kernels()
    with TemporaryDirectory(prefix="gate-xl-") as folder:
        example = str(Path(folder, "example.xlsx"))
        return run(["new", example, "--example"]) or run(["optimize", example])


if __name__ == "__main__":
    sys.exit(warm_up())
