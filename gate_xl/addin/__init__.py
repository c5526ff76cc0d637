"""Private. The Excel add-in: ribbon actions, worksheet functions, build and installation."""

from ..startup import tune_process


def main(action: str) -> None:
    """xl/GateXlRun.bas calls this in a new Python process."""
    tune_process()
    from .process import run_click

    run_click(action)
