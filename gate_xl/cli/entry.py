"""The gate-xl command, and its exit codes."""

from collections.abc import Sequence

import click

from .._version import VERSION
from ..domain.findings import FileError, InputError
from . import addin, importing, learning, planning
from .options import debug_option
from .terminal import say, show_findings, unexpected


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="gate-xl")
@debug_option
def gate_xl() -> None:
    """Gives every aircraft a gate, from an Excel workbook.

    Exit codes: 0 all placed; 3 turns lack a gate or rules are broken; 2 bad input; 1 anything else.
    """


_PLANNING = (planning.optimize, planning.replan, planning.move, planning.check, planning.capacity, planning.compare)
for command in (importing.new, importing.import_, learning.learn, *_PLANNING, addin.addin):
    gate_xl.add_command(command)


def run(arguments: Sequence[str] | None = None) -> int:
    """The exit code."""
    state = {"debug": False}
    try:
        return int(gate_xl.main(arguments, "gate-xl", standalone_mode=False, obj=state) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except InputError as error:
        show_findings(error.problems, False)
        return 2
    except click.Abort:
        say("Stopped.", stderr=True)
    except Exception as error:
        if state["debug"]:
            raise
        say(f"Error: {error if isinstance(error, FileError | OSError) else unexpected(error)}", "red", True)
    return 1
