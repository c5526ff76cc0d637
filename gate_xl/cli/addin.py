"""The commands that set up the Excel add-in."""

from pathlib import Path

import click

from ..domain.findings import refusal
from .options import FILE, debug_option
from .terminal import say


@click.group()
def addin() -> None:
    """Set up the Excel add-in."""


@addin.command()
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help="Where to write the .xlam.")
@debug_option
def build(output: Path) -> int:
    """Build the add-in file without installing it."""
    from ..addin.install.build import build_addin
    from ..workbook.file.saving import write_atomically

    if output.suffix.lower() != ".xlam" or not output.absolute().parent.is_dir():
        raise refusal("The add-in must be named like gate-xl.xlam, in a folder that exists.")
    write_atomically(output, build_addin())
    say(f"Wrote {output}")
    return 0


@addin.command()
@click.option("--python", type=FILE, required=True, metavar="ZIP", help="Python's Windows embeddable package (64-bit).")
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help="Where to write the .zip.")
@debug_option
def bundle(python: Path, output: Path) -> int:
    """Build the zip that staff unpack and install on Windows."""
    from ..addin.install.bundle import build_bundle

    say("Fetching the libraries with pip, and packing them. This takes a minute or two.", stderr=True)
    build_bundle(python, output)
    say(f"Wrote {output} ({output.stat().st_size / 1e6:.0f} MB)")
    return 0


@addin.command()
@debug_option
def install() -> int:
    """Install the add-in for this user and this Python."""
    from ..addin.install.addin_files import install
    from ..addin.machine import Machine

    for line in install(Machine.here()):
        say(line)
    return 0


@addin.command()
@debug_option
def uninstall() -> int:
    """Remove the add-in."""
    from ..addin.install.addin_files import uninstall
    from ..addin.machine import Machine

    for line in uninstall(Machine.here()):
        say(line)
    return 0


@addin.command()
@debug_option
def doctor() -> int:
    """Check each link from Excel to the solver."""
    from ..addin.install.doctor import examine, verdict
    from ..addin.machine import Machine

    checks = examine(Machine.here())
    for one in checks:
        say(str(one), "red" if one.remedy else "")
    say(verdict(checks), "bold")
    return int(any(one.remedy for one in checks))
