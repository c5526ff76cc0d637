"""The ribbon's buttons and the worksheet functions. Read `ribbon.py` first.

An add-in stays in Excel when the package is upgraded. Its VBA calls `main`, the actions of `ribbon.py` and
`functions.py` by name, so those names must stay, and we may rely only on macros that every released add-in has.
"""

from ..startup import tune_process


def main(action: str) -> None:
    """xl/GateXlRun.bas calls this in a new Python process."""
    tune_process()
    from .process import run_click

    run_click(action)
