"""Run once by a newly installed Python: shows that everything loads and plans, and leaves it compiled.

Excel starts Python with -B, which saves nothing that it compiles. What is not compiled here would be at every click.
"""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from tempfile import TemporaryDirectory

import gate_xl

from ..commands import Options
from ..files import new_file, run_file
from .build import build_addin


def warm_up() -> None:
    for module in walk_packages(gate_xl.__path__, "gate_xl."):
        import_module(module.name)
    build_addin()
    with TemporaryDirectory(prefix="gate-xl-") as folder:
        example = new_file(Path(folder, "example.xlsx"), with_example=True).path
        account = run_file("optimize", example, Options(), None, True).account
    if account is None or account.exit_code:
        sys.exit("the example day could not be planned")


if __name__ == "__main__":
    warm_up()
